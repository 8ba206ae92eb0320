import assert from 'node:assert/strict'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describeWith, placelab, root, scratch } from '../support/environment'
import { openPage, runPython } from '../support/hosts'
import { SAMPLES } from '../support/samples'
import { notebookOf, SMALL_PEKO, useKernel } from '../support/session'

function execute(name, args = [], env = process.env) {
  const folder = scratch()
  const [out, html] = [join(folder, 'out.ipynb'), join(folder, 'out.html')]
  const { status, stderr } = placelab(
    ['run', join(root, 'notebooks', `${name}.ipynb`), '--out', out, '--html', html, ...args],
    { env },
  )
  assert.equal(status, 0, stderr)
  const outputs = JSON.parse(readFileSync(out, 'utf8')).cells.flatMap((cell) => cell.outputs ?? [])
  return { out, html, text: outputs.map((output) => output.text ?? output.data['text/plain']).join('\n') }
}

describe('the quick start, run headless', () => {
  let report
  // An empty PATH shows that it needs no Python.
  before(() => (report = execute('01-quick-start', [], { PATH: '' })))

  it('reports its distance from the optimum', () =>
    assert.match(report.text, /Optimal: +814368 \(legal: true\)\nRatio: +1\.[12]/))

  describeWith(['jupyter'], 'as a notebook', () => {
    it('is valid nbformat 4', () => {
      runPython([
        '-W',
        'error',
        '-c',
        'import json, nbformat, pathlib, sys; nbformat.validate(json.loads(pathlib.Path(sys.argv[1]).read_bytes()))',
        report.out,
      ])
    })
  })

  describeWith(['chromium'], 'as a report', () => {
    it('fits a phone', async () => {
      const url = pathToFileURL(report.html).href
      const { browser, page } = await openPage(url)
      try {
        await page.setViewportSize({ width: 360, height: 740 })
        await page.goto(url)
        await page.locator('[data-ready] canvas').waitFor()
        const edges = await page
          .locator('.js-plotly-plot .svg-container, canvas')
          .evaluateAll((all) => all.map((figure) => figure.getBoundingClientRect().right))
        assert.ok(edges.length >= 4 && edges.every((right) => right > 200 && right <= 360), String(edges))
        assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 360)
      } finally {
        await browser.close()
      }
    })

    it('draws its figures and plays its animation, with no network', async () => {
      const url = pathToFileURL(report.html).href
      const { browser, page, problems } = await openPage(url)
      try {
        await page.goto(url)
        await page.locator('.js-plotly-plot').nth(2).waitFor()
        await page.locator('[data-placelab=viewer][data-ready]').waitFor()
        await page.locator('.updatemenu-button', { hasText: 'Play' }).click()
        await page.getByText(/peko01, after detail/).waitFor()
        assert.deepEqual(problems, [])
      } finally {
        await browser.close()
      }
    })
  })
})

describe('the notebooks of studies, at a small size and with nothing but Node', () => {
  const cases = {
    '04-ablation': [['--param', 'seeds=1'], /peko01 in its place[^]*too few seeds[^]*\\toprule/],
    '07-cluster': [[], /redis-server is missing[^]*to the bit: true[^]*same table: true/],
  }
  for (const [name, [args, expected]] of Object.entries(cases)) {
    it(`${name} says what is missing, and goes on`, () =>
      assert.match(execute(name, args, { PATH: '', PLACELAB_STORE: scratch() }).text, expected))
  }
})

describe('the committed notebooks', () => {
  const kernel = useKernel()
  for (const name of readdirSync(join(root, 'notebooks')).filter((file) => file.endsWith('.ipynb'))) {
    it(`${name} is executed, small, and still fits the API`, async () => {
      const text = readFileSync(join(root, 'notebooks', name), 'utf8')
      const cells = JSON.parse(text).cells.filter((cell) => cell.cell_type === 'code')
      assert.ok(text.length < 1e6)
      assert.ok(
        cells.every((cell) => cell.execution_count && cell.outputs.every((output) => output.output_type !== 'error')),
      )
      // The whole source is checked for types, and then the first statement ends the cell.
      const { reply, traceback } = await kernel.run(
        ['if (Date.now()) throw 0', ...cells.map((cell) => cell.source.join(''))].join('\n;'),
      )
      assert.equal(reply.ename, 'Uncaught', traceback)
    })
  }
})

describe('the ISPD notebook', () => {
  it('says what is missing without the benchmarks, and goes on', () => {
    const { text } = execute('02-ispd-placement', [], { PATH: '' })
    assert.match(text, /not under PLACELAB_DATA[^]*peko01-suite3 in its place[^]*Violations: 0/)
  })

  describeWith(['benchmarks'], 'with the benchmarks', () => {
    it('places a real design', () =>
      assert.match(execute('02-ispd-placement').text, /^iccad04\/ibm01[^]*not legal[^]*Violations: 0/))
  })
})

describe('the notebooks on files of your own', () => {
  it('go from DEF to DEF', () => {
    const { files } = SAMPLES['LEF/DEF']
    const folder = scratch(files)
    const { text } = execute('25-def-to-def', [
      '--param',
      `def=${join(folder, 'd.def')}`,
      `out=${join(folder, 'out.def')}`,
    ])
    assert.match(text, /Read back: legal true, the same HPWL true/)
  })

  it("set a contest's published figures beside ours, at its density", () => {
    const { files } = SAMPLES.Bookshelf
    const data = scratch(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`ispd2006/adaptec5/${name}`, text])),
    )
    const args = ['--param', 'suite=ispd2006', 'circuits=["adaptec5","newblue1"]']
    const { text } = execute('26-ispd-contests', args, { PLACELAB_DATA: data, PLACELAB_STORE: scratch() })
    assert.match(text, /newblue1\.tar\.gz[^]*our default[^]*NTUplace3 +448\.580* +61\.1\n/)
  })
})

describeWith(['chromium'], 'a sweep in a static report', () => {
  it('is browsed with its slider, and an interaction shows its first run', async () => {
    const cells = [
      `import { flows, interact, peko, plot, study } from 'placelab'\nconst design = ${SMALL_PEKO}`,
      "await interact(design, flows.default, ['global.targetDensity'])",
      "plot.browse(await study({ designs: design, params: { 'detail.sweeps': [0, 10, 20] } }))",
    ]
    const cwd = scratch({ 'sweep.ipynb': notebookOf(...cells) })
    assert.equal(placelab(['run', 'sweep.ipynb', '--html', 'sweep.html'], { cwd }).status, 0)
    const url = pathToFileURL(join(cwd, 'sweep.html')).href
    const { browser, page, problems } = await openPage(url)
    try {
      await page.goto(url)
      await page.getByText(/peko, 0: HPWL/).waitFor()
      await page.locator('.slider-rail-touch-rect').click()
      await page.getByText(/peko, 10: HPWL/).waitFor()
      assert.deepEqual([await page.getByText('peko · done ·').count(), problems], [1, []])
    } finally {
      await browser.close()
    }
  })
})
