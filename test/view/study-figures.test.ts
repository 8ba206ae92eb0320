import assert from 'node:assert/strict'
import { interact, place, plot, reopen, study, flows } from '../../lib'
import { recordsOf } from '../../lib/run/data-frame'
import { assertClose, smallPeko } from '../support/designs'

describe('figures of a study', () => {
  const HOSTILE = '<a href="x">y</a>'
  const [GROWTH, BINS] = ['global.penalty.growth', 'global.binsPerCell']
  let table, rows
  before(async () => {
    table = await study({
      designs: { [HOSTILE]: smallPeko(100), large: smallPeko(400) },
      params: { [GROWTH]: [1.1, 1.2], [BINS]: [1, 2, 3] },
      seeds: 2,
    })
    rows = recordsOf(table)
  })

  for (const kind of ['ablation', 'bands', 'browse', 'gap', 'heatmap', 'parallel', 'scaling', 'tradeoff']) {
    it(`plot.${kind} draws with no browser, with labelled axes and names as text`, async () => {
      const figure = plot[kind](table)
      const svg = await figure.svg()
      assert.ok(kind === 'parallel' || (svg.includes('class="xtitle"') && svg.includes('class="ytitle"')))
      assert.doesNotMatch(svg + JSON.stringify(figure.spec), /<a |NaN|\bundefined/)
    })
  }

  it('put the figures of the table where they belong', () => {
    const large = rows.filter(({ design }) => design === 'large')
    const typical = (growth, bins) =>
      Math.sqrt(
        large
          .filter((row) => row[GROWTH] === growth && row[BINS] === bins)
          .reduce((product, { hpwl }) => product * hpwl, 1),
      )
    assertClose(plot.heatmap(large, { x: BINS, y: GROWTH }).spec.data[0].z[1][2], typical(1.2, 3), 1)
    const bars = plot.ablation(
      large.filter((row) => row[GROWTH] === 1.1),
      { baseline: 2 },
    ).spec.data[0]
    assert.deepEqual(bars.y, ['1', '3'])
    assertClose(bars.x[1], 100 * (typical(1.1, 3) / typical(1.1, 2) - 1), 1e-9)
    assertClose(plot.bands(large).spec.data[1].y.at(-1), (large[0].hpwl + large[1].hpwl) / 2, 1)
  })

  it('draw the Pareto front through the points that nothing beats', () => {
    const points = [
      [1, 9],
      [2, 5],
      [3, 7],
      [4, 2],
    ].map(([seconds, hpwl], flow) => ({ design: 'd', flow, seconds, hpwl }))
    assert.deepEqual(plot.tradeoff(points).spec.data[0].x.map(Math.round), [1, 2, 4])
  })

  it('colour a reopened PEKO result by its optimum', async () =>
    assert.match(await plot.folds(reopen(table, 12)).svg(), /× the optimum/))
})

describe('an interaction', () => {
  it('cancels its run on a change, keeps ghosts, and gives back the chosen flow', async () => {
    const design = smallPeko(400)
    const knobs = await interact(design, flows.default, ['global.targetDensity'])
    const first = knobs.result
    knobs.set({ 'global.targetDensity': 0.95 })
    const abandoned = knobs.run
    await abandoned.until(({ overflow }) => overflow < 0.5)
    knobs.set({ 'global.targetDensity': 0.9 })
    await knobs.run
    assert.deepEqual([abandoned.state, knobs.ghosts.map(({ hpwl }) => hpwl)], ['cancelled', [first.hpwl, NaN]])
    assert.equal(knobs.result.hpwl, (await place(design, { flow: knobs.flow })).hpwl)
    assert.equal(knobs.html().match(/class="ghost"/g).length, 4)

    knobs.set({ 'global.targetDensity': 0.1 })
    await knobs.run.catch(() => {})
    assert.match(knobs.html(), /Use 0.85 or more/)
  })
})
