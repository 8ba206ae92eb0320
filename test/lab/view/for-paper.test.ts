import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Figure, flows, formatTable, paperTable, peko, place, plot, saveTable, study, wireDemand } from '../../../lib'
import { textCells } from '../../../lib/lab/view/table'
import { describeWith, scratch } from '../../support/environment'
import { openPage } from '../../support/hosts'

const run = (design, flow, hpwl, seconds, seed = 1) => ({
  design,
  flow,
  seed,
  status: hpwl ? 'ok' : 'timeout',
  hpwl: hpwl ?? NaN,
  seconds,
})
const RUNS = [
  run('iccad04/ibm01', 'ours', 2e6, 1),
  run('iccad04/ibm01', 'ours', 8e6, 4, 2),
  run('iccad04/ibm01', 'a_b & c', 1e6, 10),
  run('iccad04/ibm01', 'a_b & c', undefined, 99, 2),
  run('iccad04/ibm02', 'ours', 5e6, 3),
  run('iccad04/ibm02', 'a_b & c', 4e6, 12),
  run('50%', 'ours', 9e6, 5),
  run('50%', 'a_b & c', undefined, 99),
]

describe('paperTable', () => {
  it('bolds the best whole result, marks failures, and takes ratios only where both have every result', () =>
    assert.equal(
      formatTable(
        paperTable(RUNS, { published: { Theirs: { ibm02: { hpwl: 4.5e6, seconds: 1 }, ibm09: 7 } } }),
        'markdown',
      ),
      `| Design | ours HPWL (×10⁶) | ours Time (s) | a\\_b \\& c HPWL (×10⁶) | a\\_b \\& c Time (s) | Theirs (d) HPWL (×10⁶) | Theirs (d) Time (s) |
| :-- | --: | --: | --: | --: | --: | --: |
| iccad04/ibm01 | 4.000 | 2 | 1.000 (a) | 10 | – | – |
| iccad04/ibm02 | 5.000 | **3** | **4.000** | 12 | 4.500 | 1 |
| 50% | 9.000 | 5 | failed (b) | – | – | – |
| Ratio | 1.000 | 1.000 | 0.800 (c) | 4.000 (c) | 0.900 (c) | 0.333 (c) |

(a) 1 of 2 runs failed (timeout).

(b) 1 of 1 run failed (timeout).

(c) Over 1 of the 3 designs: those on which it and the baseline have every result.

(d) As published. Times are from other machines.
`,
    ))

  it("takes several studies, and the papers' own columns", () => {
    const table = paperTable([RUNS.slice(0, 2), RUNS.slice(4, 5)], {
      published: true,
      metrics: ['hpwl'],
      baseline: 'NTUplace3',
    })
    assert.match(
      formatTable(table, 'csv'),
      /^design,ours hpwl,NTUplace3 hpwl,.*\niccad04\/ibm01,[\d.]+,2\d{6},[^]*Ratio,1\.\d+,1,/,
    )
  })

  it('refuses a baseline, a metric or a published column that is not there', () => {
    assert.throws(() => paperTable(RUNS, { baseline: 'our' }), /Did you mean 'ours'/)
    assert.throws(() => paperTable(RUNS, { metrics: ['hwpl'] }), /Did you mean 'hpwl'/)
    assert.throws(() => paperTable(RUNS, { published: { Theirs: { adaptec1: 1 } } }), /No published figure of Theirs/)
  })

  describeWith(['latex', 'poppler'], 'in LaTeX', () => {
    it('compiles, beside a figure, and fits the page', async () => {
      const cwd = scratch({
        'paper.tex': String.raw`\documentclass{article}\usepackage{booktabs,graphicx}\textwidth 7in
\begin{document}\noindent\input{table}\par\noindent\includegraphics{figure}\end{document}`,
      })
      await saveTable(paperTable(RUNS, { published: { 'Theirs [3]': { ibm02: 4.5e6 } } }), join(cwd, 'table.tex'))
      await new Figure({ data: [{ x: [1, 2], y: [2, 1] }], layout: { 'xaxis.title': 'penalty λ' } })
        .forPaper()
        .save(join(cwd, 'figure.pdf'))
      execFileSync('pdflatex', ['-halt-on-error', '-interaction=nonstopmode', 'paper.tex'], { cwd })
      assert.doesNotMatch(readFileSync(join(cwd, 'paper.log'), 'utf8'), /Overfull|Missing character/)
      const text = execFileSync('pdftotext', ['-layout', 'paper.pdf', '-'], { cwd, encoding: 'utf8' })
      assert.match(text, /a.?b ?& ?c +Theirs \[3\][^]*50% +9\.000 +5 +failed[^]*penalty λ/)
    })
  })
})

describe("a column's numbers", () => {
  const cases = [
    [
      [1234567, 12.5],
      ['1,234,567', '13'],
    ],
    [
      [1500, 0.25],
      ['1,500.00', '0.25'],
    ],
    [
      [0.5, 0.00025, 0],
      ['0.50000', '0.00025', '0.00000'],
    ],
    [
      [3, 2e-9],
      ['3.00e+0', '2.00e-9'],
    ],
    [
      [0.985, 1, -1e-17],
      ['0.985', '1.000', '0.000'],
    ],
  ]
  for (const [values, expected] of cases)
    it(`have one format: ${expected.join('  ')}`, () =>
      assert.deepEqual(textCells({ columns: ['a'], rows: values.map((value) => [value]) }).flat(), expected))
})

describe('figures for a paper', () => {
  let figures
  before(async () => {
    const sized = (cells, options) => peko({ cells, netsByDegree: { 2: cells, 3: cells / 4 } }, options)
    const broken = flows.fast.without('legalize').without('detail').named('broken')
    const runs = await study({
      designs: { a: sized(100), b: sized(400) },
      flows: [flows.fast, flows.kraftwerk2, broken],
      seeds: 2,
    })
    const sweep = await study({
      designs: sized(100),
      flows: flows.fast,
      params: { 'detail.sweeps': [0, 20], 'global.stopOverflow': [0.1, 0.2] },
    })
    const design = sized(400, { macros: 3 })
    const [ours, theirs] = await Promise.all([flows.fast, flows.mpl5Fast].map((flow) => place(design, { flow })))
    figures = {
      convergence: plot.convergence({ ours, theirs }),
      ...Object.fromEntries(['ablation', 'tradeoff', 'gap', 'scaling'].map((kind) => [kind, plot[kind](runs)])),
      ...Object.fromEntries(['heatmap', 'parallel'].map((kind) => [kind, plot[kind](sweep)])),
      ...Object.fromEntries(
        ['layout', 'density', 'replay', 'animation', 'folds'].map((kind) => [kind, plot[kind](ours)]),
      ),
      ...Object.fromEntries(['layouts', 'compare'].map((kind) => [kind, plot[kind]({ ours, theirs })])),
      longCaptions: plot.compare({ 'our own flow, with a long name': ours, 'their flow, with a longer name': theirs }),
      slack: plot.slack(ours),
      congestion: plot.congestion(wireDemand(ours), { capacity: 9 }),
    }
  })

  it('tell curves apart by their dashes, and still say which runs failed', async () => {
    const { data } = figures.convergence.forPaper().spec
    assert.notEqual(...['ours', 'theirs'].map((label) => data.find(({ name }) => name === label).line.dash))
    assert.match(await figures.gap.forPaper().svg(), /broken: 4 of 4 runs failed/)
    assert.throws(() => figures.gap.forPaper({ columns: 3 }), /expected 1 or 2/)
  })

  describeWith(['poppler'], 'as PDF', () => {
    const inspect = (tool, bytes, ...args) => {
      const path = join(scratch(), 'figure.pdf')
      writeFileSync(path, bytes)
      return execFileSync(tool, tool === 'pdftotext' ? [path, '-'] : [...args, path], { encoding: 'utf8' })
    }
    it('are a column wide, with embedded fonts, no title and no bitmap', async () => {
      for (const kind of ['convergence', 'layout']) {
        const pdf = await figures[kind].forPaper().pdf()
        assert.match(inspect('pdfinfo', pdf), /Page size: +252 x/)
        assert.match(inspect('pdffonts', pdf), /Arimo.* yes +yes +yes/)
        assert.equal(inspect('pdfimages', pdf, '-list').trim().split('\n').length, 2)
        assert.doesNotMatch(inspect('pdftotext', pdf), /peko/)
      }
      assert.match(inspect('pdftotext', await figures.convergence.pdf()), /Convergence on peko/)
    })
  })

  describeWith(['chromium'], 'as a browser lays them out', () => {
    it('have no text that is small, cut off or on other text', async () => {
      const { browser, page } = await openPage('about:')
      const faults = []
      try {
        for (const columns of [1, 2]) {
          for (const [kind, figure] of Object.entries(figures)) {
            await page.setContent(`<body style="margin:0">${await figure.forPaper({ columns }).svg()}`)
            const frame = await page.locator('svg').first().boundingBox()
            const texts = await page.locator('text').evaluateAll((all) =>
              all.map((text) => ({
                ...text.getBoundingClientRect().toJSON(),
                text: text.textContent,
                size: parseFloat(text.style.fontSize),
              })),
            )
            const shown = texts.filter(({ text, width }) => text && width > 0)
            const meets = (a, b) =>
              Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
              Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3
            for (const own of shown) {
              const isCut =
                own.left < -1 || own.top < -2 || own.right > frame.width + 1 || own.bottom > frame.height + 2
              const other = shown.find((some) => some !== own && meets(some, own))
              if (isCut || other || own.size < 9.3)
                faults.push(
                  `${kind} in ${columns}: '${own.text}' ${other ? `on '${other.text}'` : isCut ? 'is cut' : 'is small'}`,
                )
            }
          }
        }
      } finally {
        await browser.close()
      }
      assert.deepEqual(faults, [])
    })
  })
})
