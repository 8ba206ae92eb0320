// What the layout viewer adds to a notebook, and how long a real browser takes to open and redraw it.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { median } from 'simple-statistics'
import { InputError, load, loadFlow, place, plot } from '../../lib'
import { inTemporaryFolder } from '../../lib/core/formats/temporary'
import { htmlPage } from '../../lib/lab/view/plotly-page'
import { render } from '../../lib/lab/view/render'
import { tableOf, textTable } from '../../lib/lab/view/table'
import type { BenchOptions } from './placers'

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'chrome']
const PATIENCE_MILLISECONDS = 60000

/** Runs in the page. The clock starts as the browser begins to load it, and stops once a frame with the layout is on the screen. */
const PROBE = `<script>addEventListener('placelab-viewer', async ({ detail: state }) => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
  await frame()
  const open = performance.now()
  for (let i = 0; i < 20; i++) await (state.zoom(i < 10 ? 1.5 : 1 / 1.5), frame())
  const { shape, nets } = state.scene
  console.log('FIGURES', [open, (performance.now() - open) / 20, shape.length, nets ? nets.degree.length : 0].join())
})</script>`

export async function benchViewer(sources: string[], browser: true | string, options: BenchOptions): Promise<void> {
  const program = browser === true ? findBrowser() : browser
  const flow = (await loadFlow(options.flow)).with(options.set ?? {})
  const rows = []
  for (const source of sources) {
    console.error(`${source}: placing`)
    const result = await place(await load(source), { flow, seed: options.seed, threads: options.threads })
    const began = performance.now()
    const bundle = await render(plot.layout(result))
    const kernel = (performance.now() - began) / 1000
    const samples: number[][] = []
    for (let turn = 0; turn < options.repeat; turn++)
      samples.push(await openOnce(program, bundle['text/html'] as string))
    const [open, redraw, cells, nets] = samples[0].map((_, i) => median(samples.map((sample) => sample[i])))
    rows.push({
      ...{ design: source, cells: result.design.cellCount, 'cells in detail': cells, nets },
      'MB in the notebook': Buffer.byteLength(JSON.stringify(bundle)) / 1e6,
      ...{ 'seconds to make': kernel, 'seconds to open': open / 1000, 'ms a frame': redraw },
    })
  }
  console.log(options.json ? JSON.stringify(rows) : `${textTable(tableOf(rows))}\n`)
}

function findBrowser(): string {
  const paths = BROWSERS.flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  )
  const found = paths.find((path) => existsSync(path))
  if (!found) throw new InputError('No Chromium is on the PATH. Give its path after --viewer.')
  return found
}

function openOnce(program: string, html: string): Promise<number[]> {
  return inTemporaryFolder('placelab-bench-', async (folder) => {
    const page = join(folder, 'viewer.html')
    await writeFile(page, htmlPage('Viewer', PROBE + html))
    const flags = [
      '--headless',
      '--enable-logging=stderr',
      '--disable-background-networking',
      '--disable-component-update',
      '--remote-debugging-pipe',
      `--user-data-dir=${folder}`,
    ]
    // Chromium refuses to start its sandbox as root, as in a container.
    const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : []
    // With a debugging pipe open, it stays on the page, and it ends when that is closed.
    const child = spawn(program, [...flags, ...sandbox, '--window-size=1300,1000', pathToFileURL(page).href], {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
      timeout: PATIENCE_MILLISECONDS,
    })
    let log = ''
    child.stderr!.on('data', (text) => /FIGURES [\d.,]+\D/.test((log += String(text))) && child.stdio[3]!.destroy())
    await once(child, 'close').catch(() => Promise.reject(new InputError(`${program}: it cannot be started.`)))
    const figures = /FIGURES ([\d.,]+)/.exec(log)?.[1]
    if (!figures) throw new Error(`The viewer did not open. ${log.slice(-500)}`)
    return figures.split(',').map(Number)
  })
}
