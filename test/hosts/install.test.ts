import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { existsSync, lstatSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describeWith, root, scratch } from '../support/environment'
import { notebookOf } from '../support/session'

const megabytesIn = (folder) =>
  readdirSync(folder, { recursive: true }).reduce((sum, file) => sum + lstatSync(join(folder, file)).size, 0) / 1e6

describeWith(['PLACELAB_TEST_ALL=1'], 'a fresh clone', function () {
  this.timeout(600000)
  it('installs, builds and writes its first report with `npm start` alone', () => {
    const cwd = scratch()
    execFileSync('git', ['clone', '--quiet', root, cwd])
    const output = execFileSync('npm', ['start'], {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, PLACELAB_DATA: '' },
    })
    assert.match(output, /To go on in Jupyter/)
    assert.ok(existsSync(join(cwd, 'reports/01-quick-start.html')))
  })
})

describeWith(['PLACELAB_TEST_ALL=1'], 'the package, installed outside the checkout', function () {
  this.timeout(600000)
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' })
  const sources = {
    'npm pack': (folder) => join(folder, run(root, 'npm', 'pack', '--silent', '--pack-destination', folder).trim()),
    'a git URL': () => `git+${pathToFileURL(root).href}`,
  }
  for (const [name, source] of Object.entries(sources)) {
    it(`places from the shell, a module and a notebook in another folder, from ${name}`, () => {
      const script = "import { load, place } from 'placelab'\nconsole.log((await place(await load('peko01'))).hpwl)"
      const project = scratch({ 'package.json': '{}', 'script.mjs': script })
      run(project, 'npm', 'install', '--prefer-offline', source(project))
      assert.ok(megabytesIn(join(project, 'node_modules')) < 400)
      const bin = join(project, 'node_modules/.bin/placelab')
      const { hpwl } = JSON.parse(run(project, bin, 'place', 'peko01', '--json'))
      assert.equal(Number(run(project, process.execPath, 'script.mjs')), hpwl)

      run(project, bin, 'notebooks', 'course')
      assert.ok(existsSync(join(project, 'course/01-quick-start.ipynb')))

      const cells = [
        "import { load, place, plot, z } from 'placelab'\nconst result = await place(await load('peko01'))",
        'const table = result.stageTable(), layout = result.placement.layout(), schema = z.object({ a: z.int() })',
        'console.log(table.column("hpwl").values.at(-1), layout.x.length); plot.layout(result)',
      ]
      const elsewhere = scratch({ 'n.ipynb': notebookOf(...cells) })
      assert.match(run(elsewhere, bin, 'run', 'n.ipynb'), new RegExp(`${hpwl} 12506\nFigure: peko01`))
    })
  }
})
