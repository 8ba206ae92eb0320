import assert from 'node:assert/strict'
import { sampleCorrelation } from 'simple-statistics'
import { netDegreesOf, pekoCircuits, publishedDegrees } from '../../datasets/peko-degrees'
import { leastSpan } from '../../datasets/peko-nets'
import { load, optimalPlacement, peko } from '../../lib'
import { DisjointSets } from '../../lib/core/numeric/disjoint-sets'
import { assertClose, forSeeds, permutations, randomDesign, smallPeko } from '../support/designs'

describe('the PEKO generator', () => {
  it("builds the survey's example, whose optimum is 14", () => {
    assert.equal(peko({ cells: 9, netsByDegree: { 2: 6, 3: 2, 4: 2 } }).optimum, 14 * 32)
  })

  it('gives each net the least span that any arrangement in rows allows', () => {
    for (let degree = 2; degree < 150; degree++) {
      const spans = Array.from({ length: degree }, (_, more) => more + Math.ceil(degree / (more + 1)) - 1)
      assert.equal(leastSpan(degree), Math.min(...spans))
    }
  })

  it('has an optimum that no permutation of a tiny instance beats, with or without pads', () => {
    for (const suite of [1, 3]) {
      const design = peko({ cells: 6, netsByDegree: { 2: 5, 3: 2, 4: 1 } }, { suite })
      const best = optimalPlacement(design)
      const lengths = permutations([...design.movable]).map((order) => {
        const placement = best.clone()
        order.forEach((cell, i) => ([placement.x[cell], placement.y[cell]] = [best.x[i], best.y[i]]))
        return placement.hpwl
      })
      assert.equal(Math.min(...lengths), design.optimum)
    }
  })

  it('knows a legal layout that reaches the optimum, in every suite and at any utilization', () =>
    forSeeds(12, (seed) => {
      const design = smallPeko(10 * (5 + (seed % 40)), {
        seed,
        suite: 1 + (seed % 3),
        utilization: [0.3, 0.85, 0.99, 1][seed % 4],
      })
      const best = optimalPlacement(design)
      assert.deepEqual([best.hpwl, best.violations()], [design.optimum, []])
    }))

  it('has the published cells, nets and optimum for all eighteen circuits', () => {
    for (const { design, cells, nets, optimum } of pekoCircuits()) {
      const vector = publishedDegrees(design)
      const counts = Object.entries(vector.netsByDegree)
      assert.deepEqual([vector.cells, counts.reduce((sum, [, count]) => sum + count, 0)], [cells, nets])
      // The thesis prints 5.98e6 for Peko13, which its net degrees do not give.
      const expected = design === 'peko13' ? 5.874e6 : optimum
      assertClose(
        counts.reduce((sum, [degree, count]) => sum + 32 * count * leastSpan(+degree), 0) / expected,
        1,
        0.004,
        design,
      )
    }
  })

  it('builds peko01 in one piece, with no trace of the answer in its order or positions', async () => {
    const design = await load('peko01')
    assert.deepEqual([design.cellCount, design.netCount, design.optimum], [12506, 13865, 814368])
    assert.deepEqual(netDegreesOf(design), publishedDegrees('peko01'))
    const pieces = new DisjointSets(design.cellCount)
    let joins = 0
    for (let net = 0; net < design.netCount; net++) {
      for (let pin = design.netStart[net]; pin < design.netStart[net + 1]; pin++)
        joins += pieces.join(design.pinCell[pin], design.pinCell[design.netStart[net]])
    }
    assert.equal(joins, design.cellCount - 1)

    const { x, y } = optimalPlacement(design)
    const byNet = Array.from(design.netWeight, (_, net) => y[design.pinCell[design.netStart[net]]])
    for (const values of [[...x], [...y], byNet])
      assert.ok(Math.abs(sampleCorrelation(values, [...values.keys()])) < 0.04)
    assert.ok([...design.givenX, ...design.givenY].every((value) => value === 0))
  })

  it('repeats for one seed and differs for another', () => {
    assert.deepEqual(smallPeko(100, { seed: 2 }).pinCell, smallPeko(100, { seed: 2 }).pinCell)
    assert.notDeepEqual(smallPeko(100, { seed: 2 }).pinCell, smallPeko(100, { seed: 3 }).pinCell)
  })

  it('makes suite 2 ten times as large, and gives suite 3 pads', async () => {
    assert.equal(smallPeko(100, { suite: 2 }).optimum, 10 * smallPeko(100).optimum)
    const padded = await load('peko01-suite3')
    assert.ok(padded.cellCount > padded.movable.length && padded.movable.length === 12506)
  })

  it('copies the net degrees of any design', () => {
    const model = randomDesign(1)
    assert.deepEqual(netDegreesOf(peko(model)), netDegreesOf(model))
  })

  it('says what is wrong with a call', async () => {
    assert.throws(() => peko({ cells: 4, netsByDegree: { 9: 1 } }), /9 pins does not fit among 4 cells/)
    assert.throws(() => peko({ cells: 4 }), /both `cells` and `netsByDegree`/)
    assert.throws(() => optimalPlacement(randomDesign(1)), /No optimal layout/)
    await assert.rejects(load('peko1'), /Did you mean 'peko01'/)
    await assert.rejects(load('peko01', { utilization: 85 }), /utilization is 85/)
    await assert.rejects(load('peko01', { sead: 2 }), /Did you mean 'seed'/)
    await assert.rejects(load('icad04/ibm01'), /Did you mean 'iccad04\/ibm01'/)
    await assert.rejects(load('ispd02/ibm18'), /PLACELAB_DATA/)
  })
})
