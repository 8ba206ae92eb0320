import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join, resolve } from 'node:path'

export const root = resolve(__dirname, '../..')
export const cli = join(root, 'dist/kernel/cli/main.js')

// The tests use the folder of the benchmarks alone, and by its full path, since child processes work in other folders.
const dataFolders = (process.env.PLACELAB_DATA ?? '')
  .split(delimiter)
  .filter(Boolean)
  .map((folder) => resolve(folder))
const benchmarks = dataFolders.find((folder) => existsSync(join(folder, 'ispd04')))
/** The folder of today's designs, with their Liberty and SDC files. It may also lie beside the benchmarks. */
export const designs = [...dataFolders, ...(benchmarks ? [join(benchmarks, '../designs')] : [])].find((folder) =>
  existsSync(join(folder, 'nangate45')),
)
if (benchmarks) process.env.PLACELAB_DATA = benchmarks
else delete process.env.PLACELAB_DATA

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
}

export const chromiumPath = findProgram('chromium', 'chromium-browser', 'google-chrome')
const jupyter = findProgram('jupyter-lab')
export const python = jupyter && join(dirname(jupyter), 'python')
const JUPYTER_MODULES = 'import ipywidgets, jupyter_kernel_test, jupyterlab, nbconvert, notebook, papermill, psutil'

const NEEDS = {
  benchmarks: () => benchmarks,
  designs: () => designs,
  chromium: () => chromiumPath,
  klayout: () => findProgram('klayout'),
  gpmetis: () => findProgram('gpmetis'),
  coloquinte: () => findProgram('coloquinte'),
  mtkahypar: () => python && spawnSync(python, ['-c', 'import mtkahypar']).status === 0,
  latex: () => findProgram('pdflatex'),
  poppler: () => findProgram('pdftotext'),
  numpy: () => python && spawnSync(python, ['-c', 'import numpy, pandas']).status === 0,
  opensta: () => findProgram('sta'),
  yosys: () => findProgram('yosys'),
  qrouter: () => findProgram('qrouter'),
  redis: () => findProgram('redis-server'),
  jupyter: () => python && spawnSync(python, ['-c', JUPYTER_MODULES]).status === 0,
  'PLACELAB_TEST_ALL=1': () => process.env.PLACELAB_TEST_ALL,
}

/** A `describe` whose tests are listed as skipped, with the reason, where something is absent. */
export function describeWith(needs, title, body) {
  const missing = needs.filter((need) => !NEEDS[need]())
  if (missing.length === 0) describe(title, body)
  else describe.skip(`${title} (skipped: needs ${missing.join(' and ')})`, body)
}

const scratchRoot = mkdtempSync(join(tmpdir(), 'placelab-test-'))
process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }))

// No test may touch the user's own store or cache, or reach the internet.
const SEALED = { PLACELAB_CACHE: join(scratchRoot, 'cache'), PLACELAB_OFFLINE: '1' }
Object.assign(process.env, SEALED, { PLACELAB_STORE: join(scratchRoot, 'store') })

/** A new folder outside the checkout, holding the files given. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(scratchRoot, 'case-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

export function placelab(args, options = {}) {
  const env = { ...SEALED, ...(options.env ?? process.env) }
  return spawnSync(process.execPath, [cli, ...args], { encoding: 'utf8', maxBuffer: 1 << 28, ...options, env })
}
