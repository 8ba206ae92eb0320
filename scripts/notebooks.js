// Executes the notebooks in place, with pictures for figures. Arguments, such as 03, choose some by the start of their names.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { FOLDER, notebookNames } = require('./pages/course')

const prefixes = process.argv.slice(2)
const chosen = notebookNames().filter(
  (name) => prefixes.length === 0 || prefixes.some((start) => name.startsWith(start)),
)
// A store of its own, so that every figure is measured anew.
const store = fs.mkdtempSync(path.join(os.tmpdir(), 'placelab-store-'))
try {
  for (const file of chosen.map((name) => path.join(FOLDER, name))) {
    const args = [path.join(__dirname, '../dist/kernel/cli/main.js'), 'run', file, '--out', file, '--static']
    execFileSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, PLACELAB_STORE: store } })
  }
} finally {
  fs.rmSync(store, { recursive: true })
}
