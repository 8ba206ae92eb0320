// Installs and builds what is missing. Plain JavaScript that imports from npm only after that, since it runs on a fresh clone.
const { spawnSync } = require('node:child_process')
const { createHash } = require('node:crypto')
const fs = require('node:fs')
const path = require('node:path')

const TSC = 'node_modules/typescript/bin/tsc'
const ASC = 'node_modules/assemblyscript/bin/asc.js'
const STAMP = 'dist/.built'

process.chdir(path.join(__dirname, '..'))
if (![TSC, ASC, 'node_modules/esbuild'].every((tool) => fs.existsSync(tool))) install()
const digest = sourceDigest()
const isCurrent = fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === digest
if (!isCurrent || !process.argv.includes('--if-stale')) build()

function install() {
  console.error('Installing dependencies...')
  const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm']
  run(...npm, 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error')
}

function build() {
  console.error('Building placelab...')
  fs.rmSync('dist', { recursive: true, force: true })
  run(process.execPath, TSC)
  const options = ['--config', 'lib/core/kernels/assembly/asconfig.json', '--transform', './scripts/inline-helpers.mjs']
  run(process.execPath, ASC, ...options, '--outFile', 'dist/kernels.wasm')
  bundleViewer()
  bundleTensorflow()
  fs.chmodSync('dist/kernel/cli/main.js', 0o755)
  fs.writeFileSync(STAMP, digest)
}

function bundleViewer() {
  const entryPoints = ['lib/lab/view/viewer/browser/main.ts']
  const options = {
    bundle: true,
    minify: true,
    globalName: 'placelabViewer',
    target: 'es2022',
    outfile: 'dist/viewer.js',
  }
  require('esbuild').buildSync({ entryPoints, ...options })
}

/** lib/core/tables/danfo/tensorflow.ts says why. The bundle keeps the library's licence notices. */
function bundleTensorflow() {
  const entryPoints = [require.resolve('tfjs-whole')]
  const options = { bundle: true, minify: true, platform: 'node', legalComments: 'eof', outfile: 'dist/tensorflow.js' }
  require('esbuild').buildSync({ entryPoints, ...options })
}

function sourceDigest() {
  const inFolder = (folder) => fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file))
  const files = ['package.json', 'tsconfig.json', ...['lib', 'datasets', 'kernel', 'scripts'].flatMap(inFolder)]
  const hash = createHash('sha256')
  for (const file of files.sort()) if (fs.statSync(file).isFile()) hash.update(file).update(fs.readFileSync(file))
  return hash.digest('hex')
}

function run(command, ...args) {
  // Standard output stays clean for `npm pack --json`.
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] })
  if (error) console.error(error.message)
  if (status !== 0) process.exit(status ?? 1)
}
