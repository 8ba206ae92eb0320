import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describeWith, placelab, root, scratch } from '../support/environment'
import { openPage, runPython } from '../support/hosts'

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
    it('draws its figures and plays its animation, with no network', async () => {
      const url = pathToFileURL(report.html).href
      const { browser, page, problems } = await openPage(url)
      try {
        await page.goto(url)
        await page.locator('.js-plotly-plot').nth(3).waitFor()
        await page.locator('.updatemenu-button').click()
        await page.getByText(/peko01, after detail/).waitFor()
        assert.deepEqual(problems, [])
      } finally {
        await browser.close()
      }
    })
  })
})

describe('the ISPD notebook', () => {
  it('says what is missing without the benchmarks, and goes on', () => {
    const { text } = execute('02-ispd-placement', [], { PATH: '' })
    assert.match(text, /needs PLACELAB_DATA[^]*generated circuit[^]*Violations: 0/)
  })

  describeWith(['benchmarks'], 'with the benchmarks', () => {
    it('places a real design', () =>
      assert.match(execute('02-ispd-placement').text, /^iccad04\/ibm01[^]*not legal[^]*Violations: 0/))
  })
})
