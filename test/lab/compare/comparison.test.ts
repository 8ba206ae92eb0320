import assert from 'node:assert/strict'
import { comparePlacements, flows, optimalPlacement, peko, place, Placement } from '../../../lib'
import { recordsOf } from '../../../lib/core/tables/data-frame'
import { DesignBuilder } from '../../../lib/core/model/design-builder'
import { randomDesign } from '../../support/designs'

const near = (value, expected, slack = 1e-6) =>
  assert.ok(Math.abs(value - expected) <= slack, `${value} against ${expected}`)
const total = (table, column) => recordsOf(table).reduce((sum, row) => sum + row[column], 0)

describe("a placement's tables", () => {
  const builder = new DesignBuilder('cross')
  builder.addRow({ x: 0, y: 0, width: 40, height: 2, siteWidth: 1 })
  const cells = [
    [0, 10],
    [20, 10],
    [10, 0],
    [10, 20],
  ].map(([x, y], i) => {
    builder.locate(builder.addCell(`c${i}`, 4, 2), x, y)
    return i
  })
  builder.fix(3)
  builder.addNet(cells, 'plus')
  builder.addNet([0, 0, 2])
  const placement = Placement.given(builder.build())

  it('have a row for each cell', () =>
    assert.deepEqual(
      recordsOf(placement.cells()).filter((_, i) => i % 3 === 0),
      [
        { cell: 'c0', kind: 'standard', x: 0, y: 10, width: 4, height: 2, orientation: 'N', degree: 2, hpwl: 60 },
        { cell: 'c3', kind: 'fixed', x: 10, y: 20, width: 4, height: 2, orientation: 'N', degree: 1, hpwl: 40 },
      ],
    ))

  it('have a row for each net, with the Steiner length of a cross', () =>
    assert.deepEqual(recordsOf(placement.nets()), [
      { net: 'plus', degree: 4, weight: 1, x: 2, y: 1, width: 20, height: 20, hpwl: 40, steiner: 40 },
      { net: '#1', degree: 3, weight: 1, x: 2, y: 1, width: 10, height: 10, hpwl: 20, steiner: 20 },
    ]))
})

describe('comparePlacements', () => {
  const design = peko({ cells: 3600, netsByDegree: { 2: 3000, 3: 600, 7: 200 } })
  const best = optimalPlacement(design)
  const changed = (move) => {
    const placement = best.clone()
    for (const cell of design.movable) [placement.x[cell], placement.y[cell]] = move(best.x[cell], best.y[cell], cell)
    return placement
  }
  const byScale = (placement) => recordsOf(comparePlacements(placement, best, { align: false }).byScale())

  it('accounts for the whole difference in every table', async () => {
    const result = await place(design, { flow: flows.fast })
    const gap = comparePlacements(result, best)
    near(gap.difference, result.hpwl - design.optimum)
    for (const table of [gap.nets(), gap.byDegree(), gap.byGrowth(), gap.byRegion(5), gap.byScale(), gap.byStage()]) {
      near(total(table, 'difference'), gap.difference)
      near(total(table, 'share'), 1)
    }
    assert.deepEqual(gap.byDegree().column('nets').values, [3000, 600, 200])
  })

  it('takes a mirror image for the same layout, unless told not to', () => {
    const { x, width } = design.core
    const image = changed((left, bottom) => [2 * x + width - left - 32, bottom])
    const aligned = comparePlacements(image, best)
    assert.deepEqual([aligned.turn, aligned.meanDisplacement], ['mirrored', 0])
    assert.ok(comparePlacements(image, best, { align: false }).meanDisplacement > width / 4)
  })

  it('finds the one cell that moved, with its nets and their region', () => {
    const gap = comparePlacements(
      changed((x, y, cell) => [x + (cell === 7 ? 300 : 0), y - (cell === 7 ? 4 : 0)]),
      best,
    )
    assert.deepEqual(recordsOf(gap.cells())[7], { cell: design.cellNames[7], dx: 300, dy: -4, displacement: 304 })
    const grown = recordsOf(gap.nets()).filter(({ difference }) => difference !== 0)
    assert.deepEqual(
      grown.map(({ net }) => Number(net.slice(1))).sort((a, b) => a - b),
      design.netsOf(7),
    )
    assert.ok(recordsOf(gap.byRegion(8)).filter(({ difference }) => difference !== 0).length <= 8)
  })

  it('puts a shear down to the whole chip, and a shiver to single cells', () => {
    near(byScale(changed((x, y) => [x + 0.2 * y, y]))[0].share, 1, 1e-3)
    near(
      byScale(changed((x, y, cell) => [x + 20 * Math.sin(cell * cell), y + 20 * Math.cos(7 * cell * cell)])).at(-1)
        .share,
      1,
      0.1,
    )
  })

  it('measures the share that is folded over', () => {
    const crease = best.x.reduce((most, x) => Math.max(most, x)) * 0.75
    const [whole, , local] = byScale(changed((x, y) => [x > crease ? 2 * crease - x : x, y]))
    assert.equal(whole.folded, 0)
    near(local.folded, best.x.filter((x) => x > crease).length / design.cellCount, 0.02)
  })

  it('refuses two netlists, stages of a bare placement, and a mirror among pads', () => {
    const padded = Placement.given(randomDesign(1, { pads: 4 }))
    assert.throws(() => comparePlacements(best, padded), /two netlists/)
    assert.throws(() => comparePlacements(best, best).byStage(), /Only a result/)
    assert.throws(() => comparePlacements(padded, padded, { align: true }), /fixed pins/)
  })
})
