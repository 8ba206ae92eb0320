import assert from 'node:assert/strict'
import { Design, flows, place, Placement, stages } from '../../../lib'
import { Random } from '../../../lib/core/numeric/random'
import {
  assertAllClose,
  forSeeds,
  handMade,
  permutations,
  randomDesign,
  runStage,
  scattered,
  smallPeko,
} from '../../support/designs'

function legalized(design, seed) {
  const placement = scattered(design, seed)
  for (const stage of [stages.macroLegalizer, stages.abacus]) runStage(stage, placement)
  return placement
}

describe('annealing in rows', () => {
  it('keeps random placements legal, and shortens them', () =>
    forSeeds(15, (seed) => {
      const [cells, site, fill] = [[40, 300, 2000][seed % 3], [1, 0.19, 66, 2][seed % 4], seed % 2 ? 0.5 : 0.85]
      const placement = legalized(randomDesign(seed, { cells, macros: seed % 3, obstacles: 3, site, fill }), seed)
      const before = placement.hpwl
      runStage(stages.rowAnnealing, placement, { sweeps: 60 })
      assert.deepEqual(placement.violations(), [])
      assert.ok(placement.hpwl < 0.85 * before)
    }))

  it('knows that cells turn over in an upside-down row, and their pins with them', () => {
    // Both pins are near the top of an upright cell. They are nearest across the rail that rows 0 and 1 share.
    const rows = [0, 1, 2, 3].map((row) => ({
      x: 0,
      y: 10 * row,
      width: 4,
      height: 10,
      siteWidth: 1,
      orientation: row % 2,
    }))
    const plain = handMade(
      [[0, 0, 4]],
      [
        [4, 10, 0, 10],
        [4, 10, 0, 20],
      ],
      [[0, 1]],
    )
    const design = new Design({ ...plain.toData(), rows, pinY: Float64Array.of(4, 4), rails: Uint8Array.of(1, 1) })
    const placement = Placement.given(design)
    placement.orientation[0] = 1
    assert.equal(placement.hpwl, 18)
    runStage(stages.rowAnnealing, placement, { sweeps: 400, temperature: 2, cooling: 0.01 })
    assert.deepEqual(placement.violations(), [])
    assert.equal(placement.hpwl, 2)
  })

  it('moves cells between rows that have channels between them', () => {
    const cells = [
      [10, 10, 0, 0],
      [10, 10, 0, 45],
    ]
    const placement = Placement.given(
      handMade(
        [0, 15, 30, 45].map((y) => [0, y, 10]),
        cells,
        [[0, 1]],
      ),
    )
    runStage(stages.rowAnnealing, placement)
    assert.deepEqual(placement.violations(), [])
    assert.equal(placement.hpwl, 15)
  })

  it('finds the best arrangement of two full rows', () =>
    forSeeds(5, (seed) => {
      const spots = [0, 1, 2, 3, 4, 5].map((i) => [10 * (i % 3), 10 * Math.floor(i / 3)])
      const nets = [1, 2, 3, 4, 5, 6, 7].map((i) => [i % 6, (i + 1 + ((seed >> i) % 5)) % 6])
      const arranged = (order) => {
        const cells = order.map((spot) => [10, 10, ...spot])
        return Placement.given(
          handMade(
            [0, 10].map((y) => [0, y, 30]),
            cells,
            nets,
          ),
        )
      }
      const placement = arranged(spots)
      runStage(stages.rowAnnealing, placement, { sweeps: 2000, temperature: 1, cooling: 0.02 })
      assert.equal(placement.hpwl, Math.min(...permutations(spots).map((order) => arranged(order).hpwl)))
    }))

  it('leaves alone rows that are off the grid of the others', () => {
    const given = randomDesign(1, { cells: 300 })
    const rows = given.rows.map((row, i) => (i % 3 === 2 ? { ...row, x: row.x + 0.5 } : row))
    const placement = legalized(new Design({ ...given.toData(), rows }), 1)
    runStage(stages.rowAnnealing, placement)
    assert.deepEqual(placement.violations(), [])
  })

  it('never lengthens a placement, however hot', async () => {
    const { placement, hpwl } = await place(smallPeko(400))
    runStage(stages.rowAnnealing, placement, { sweeps: 20, heat: 10, cooling: 1 })
    assert.equal(placement.hpwl, hpwl)
  })

  it('closes up a long row by shifts, which its own moves are too short for', () => {
    const cells = Array.from({ length: 60 }, (_, i) => [10, 10, 20 * i, 0])
    const chain = handMade(
      [[0, 0, 1200]],
      cells,
      cells.slice(1).map((_, i) => [i, i + 1]),
    )
    const lengthAfter = (shifts) => {
      const placement = Placement.given(chain)
      runStage(stages.rowAnnealing, placement, { sweeps: 20, shifts })
      return placement.hpwl
    }
    assert.equal(lengthAfter(1), 590)
    assert.ok(lengthAfter(0) > 900)
  })

  it('shifts a row to the same length in its kernel as in its twin, and as brute force', () =>
    forSeeds(20, (seed) => {
      const random = new Random(seed)
      const cells = [0, 1, 2, 3].map((i) => [1 + random.below(3), 10, 4 * i, 0])
      const pads = [0, 1, 2].map(() => [1, 1, random.between(-3, 19), 20, 'fixed'])
      const nets = Array.from({ length: 7 }, (_, i) => [...new Set([i % 4, random.below(7), 4 + random.below(3)])])
      const start = Placement.given(handMade([[0, 0, 16]], [...cells, ...pads], [...nets, [0, 2], [1, 2]]))
      const trial = start.clone()
      const least = (cell, from) => {
        if (cell === cells.length) return from <= 16 ? trial.hpwl : Infinity
        const lengths = Array.from({ length: Math.max(0, 16 - from) }, (_, i) => {
          trial.x[cell] = from + i
          return least(cell + 1, from + i + cells[cell][0])
        })
        return Math.min(...lengths)
      }
      const [byKernel, byTwin] = [start.clone(), start.clone()]
      runStage(stages.rowAnnealing, byKernel, { sweeps: 0, lastShifts: 1 })
      runStage(stages.detailedPlacer, byTwin, { rounds: 1, swap: false, matchingSize: 0, window: 0 })
      assertAllClose([byKernel.hpwl, byTwin.hpwl], [least(0, 0), least(0, 0)], 1e-5)
    }))

  it('keeps random placements legal through swaps and shifts, which shorten them', () =>
    forSeeds(8, (seed) => {
      const design = randomDesign(seed, { cells: 1500, macros: seed % 3, obstacles: 3, site: [1, 0.19][seed % 2] })
      const placement = legalized(design, seed)
      for (const settings of [{ swaps: 1 }, { shifts: 2 }]) {
        const before = placement.hpwl
        runStage(stages.rowAnnealing, placement, { sweeps: 0, ...settings })
        assert.deepEqual(placement.violations(), [])
        assert.ok(placement.hpwl < before)
      }
    }))

  it('gives the same bits on 1 and 3 threads', async () => {
    const [design, flow] = [smallPeko(2500), flows.flat.replace('detail', stages.rowAnnealing)]
    const [single, several] = [await place(design, { flow, threads: 1 }), await place(design, { flow, threads: 3 })]
    assert.deepEqual(several.placement, single.placement)
  })
})
