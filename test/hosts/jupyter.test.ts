import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { jupyterDataFolder } from '../../kernel/jupyter/install'
import { describeWith, root, scratch } from '../support/environment'
import { jupyterEnvironment, openInJupyterLab, runPython } from '../support/hosts'
import { notebookOf, SMALL_PEKO } from '../support/session'

const QUICK_START = join(root, 'notebooks/01-quick-start.ipynb')

describeWith(['jupyter'], 'the real Jupyter', () => {
  let env
  before(() => (env = jupyterEnvironment()))

  it('passes jupyter_kernel_test, with nothing skipped', () => {
    assert.match(runPython([join(__dirname, 'protocol_test.py')], env), /Ran 1\d tests.*\s+OK\s*$/)
  })

  it('can interrupt a busy kernel, ask for input, and leave no process behind', () => {
    assert.match(runPython([join(__dirname, 'client_test.py')], env), /Ran 7 tests.*\s+OK\s*$/)
  })

  it('looks for kernels where they are installed, on each system and with JUPYTER_PLATFORM_DIRS', () => {
    const script = `import sys, platformdirs, platformdirs.macos, platformdirs.windows as windows
sys.platform = sys.argv[1]
windows.get_win_folder = windows.get_win_folder_from_env_vars
platformdirs.PlatformDirs = {'darwin': platformdirs.macos.MacOS, 'win32': windows.Windows}.get(sys.platform, platformdirs.PlatformDirs)
from jupyter_core.paths import jupyter_data_dir
print(jupyter_data_dir())`
    for (const platform of ['linux', 'darwin', 'win32']) {
      for (const JUPYTER_PLATFORM_DIRS of ['1', 'off']) {
        const folders = {
          APPDATA: '/roaming',
          LOCALAPPDATA: '/local',
          ALLUSERSPROFILE: '/all',
          JUPYTER_DATA_DIR: undefined,
        }
        const own = { ...env, ...folders, JUPYTER_PLATFORM_DIRS }
        assert.equal(jupyterDataFolder(own, platform), runPython(['-c', script, platform], own).trim())
      }
    }
  })

  it('converts a notebook that prints half a surrogate pair', () => {
    const folder = scratch({ 'half.ipynb': notebookOf("console.log('😀'[0]); '😀'[1]") })
    runPython(['-m', 'nbconvert', '--execute', '--to', 'markdown', join(folder, 'half.ipynb')], env)
    assert.match(readFileSync(join(folder, 'half.md'), 'utf8'), /\uFFFD/)
  })

  it("takes papermill's parameters, and refuses one that the notebook does not have", () => {
    const notebook = JSON.parse(
      notebookOf(
        "let seeds = 1, name = '', full = false, list: unknown[] = []",
        'JSON.stringify([seeds, name, full, list])',
      ),
    )
    notebook.cells[0].metadata = { tags: ['parameters'] }
    const folder = scratch({ 'in.ipynb': JSON.stringify(notebook) })
    const call = [
      '-m',
      'papermill',
      join(folder, 'in.ipynb'),
      join(folder, 'out.ipynb'),
      '-k',
      'placelab',
      '-l',
      'python',
    ]
    runPython(
      [
        ...call,
        '-p',
        'seeds',
        '3',
        '-p',
        'name',
        'True "é😀\\U',
        '-p',
        'full',
        'True',
        '-y',
        'list: [null, {a: .inf}]',
      ],
      env,
    )
    const [{ data }] = JSON.parse(
      readFileSync(join(folder, 'out.ipynb'), 'utf8').replace('"a": Infinity', '"a": null'),
    ).cells.at(-1).outputs
    assert.ok(
      String(data['text/plain']).includes(inspect(JSON.stringify([3, 'True "é😀\\U', true, [null, { a: Infinity }]]))),
    )
    assert.throws(() => runPython([...call, '-p', 'seed', '3'], env), /Cannot find name 'seed'/)
  })

  const runners = {
    nbconvert: (out) => ['-m', 'nbconvert', '--execute', '--to', 'notebook', QUICK_START, '--output', out],
    papermill: (out) => ['-m', 'papermill', QUICK_START, out],
  }
  for (const [name, command] of Object.entries(runners)) {
    it(`runs the quick start under ${name}`, () => {
      const out = join(scratch(), 'out.ipynb')
      runPython(command(out), env)
      // The committed notebook has no interactive figures, so this one comes from the run.
      assert.match(readFileSync(out, 'utf8'), /application\/vnd\.plotly\.v1\+json[^]*Ratio: +1\.[12]/)
    })
  }
})

describeWith(['jupyter', 'chromium'], 'a stock JupyterLab', () => {
  let lab
  before(async () => {
    const notebook = JSON.parse(readFileSync(QUICK_START, 'utf8'))
    const code = notebook.cells.filter((cell) => cell.cell_type === 'code')
    const more = [
      "await place(await load('peko05'), { flow: flows.default.with({ 'global.penalty.growth': 1.001 }) })",
      'design.cellCount + 1',
      'plot.layout(result)',
    ]
    const extra = more.map((source, i) => ({ ...code[0], id: `extra-${i}`, metadata: {}, source }))
    lab = await openInJupyterLab(
      JSON.stringify({ ...notebook, cells: [...code.slice(0, 4), ...extra].map((cell) => ({ ...cell, outputs: [] })) }),
    )
    await lab.ready()
  })
  after(() => lab?.close())

  it('runs the quick start and draws a plot that answers the mouse', async () => {
    for (const index of [0, 1, 2]) await lab.runCell(index)
    const cell = await lab.runCell(3)
    await cell.locator('.js-plotly-plot .scatterlayer path.js-line').first().waitFor()
    await cell.locator('.legendtoggle').first().click()
    await cell.locator('.legend .traces[style*="opacity: 0.5"]').waitFor()
  })

  it('interrupts a run, and keeps the variables', async () => {
    const cell = await lab.runCell(4)
    await cell.getByText(/global · HPWL/).waitFor()
    await lab.page.locator('[data-command="notebook:interrupt-kernel"]').click()
    await cell.getByText('The cell was interrupted').waitFor()
    await cell.getByText(/cancelled in global/).waitFor()
    await (await lab.runCell(5)).locator('.jp-OutputArea').getByText('12507').waitFor()
  })

  it('shows the layout viewer, whose keys are its own, and which works with no kernel', async () => {
    const cell = await lab.runCell(6)
    await cell.getByRole('searchbox').click()
    await lab.page.keyboard.type('a12\n')
    await cell
      .getByRole('status')
      .getByText(/^a12 is on/)
      .waitFor()
    assert.equal(await lab.page.locator('.jp-Notebook .jp-CodeCell').count(), 7)
    await lab.restart()
    await cell.locator('canvas').hover()
    await cell
      .getByRole('tooltip')
      .getByText(/^a12\nstandard cell/)
      .waitFor()
  })
})

describeWith(['jupyter', 'chromium'], 'Notebook 7', () => {
  it('opens a saved viewer again, and no cell has to run for that', async () => {
    const lab = await openInJupyterLab(
      notebookOf(
        `import { place, peko, plot } from 'placelab'\nplot.layout(await place(${SMALL_PEKO}, { live: false }))`,
      ),
      'notebook',
    )
    try {
      await lab.ready()
      await (await lab.runCell(0)).locator('[data-ready] canvas').waitFor()
      await lab.save()
      await lab.restart()
      await lab.ready()
      await lab.codeCell(0).getByRole('searchbox').fill('a1*')
      await lab.page.keyboard.press('Enter')
      await lab
        .codeCell(0)
        .getByText(/\d+ cells match/)
        .waitFor()
    } finally {
      await lab.close()
    }
  })
})
