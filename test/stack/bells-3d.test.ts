import assert from 'node:assert/strict'
import { stack, stackers } from '../../lib'
import { Random } from '../../lib/core/numeric/random'
import { Bells3d } from '../../lib/stack/bells-3d'
import { assertAllClose, assertClose, forSeeds, numericGradient, smallPeko } from '../support/designs'

describe('bells in three dimensions', () => {
  it("hold every cell's area, and have the gradient that differences find", () =>
    forSeeds(5, (seed) => {
      const random = new Random(seed)
      const counts = [4, 3, 2]
      const areas = Float64Array.from({ length: 20 }, () => random.between(0.5, 2))
      const point = Float64Array.from({ length: 60 }, (_, i) => random.between(0, counts[i % 3]))
      const bells = new Bells3d(counts, areas, 1)
      const gradient = new Float64Array(60)
      bells.evaluate(point, gradient)
      assertClose(
        bells.load.reduce((a, b) => a + b),
        areas.reduce((a, b) => a + b),
        1e-9,
      )
      const valueAt = (at) => bells.evaluate(at, new Float64Array(60)).value
      assertAllClose(gradient, numericGradient(valueAt, point), 1e-4)
    }))

  it('let cells share a place if their z differs', () => {
    const bells = new Bells3d([1, 1, 2], Float64Array.of(1, 1), 1)
    const overflowAt = (z) => {
      bells.evaluate(Float64Array.of(0.5, 0.5, 0.5, 0.5, 0.5, z), new Float64Array(6))
      return bells.overflow
    }
    assert.deepEqual([overflowAt(0.5), overflowAt(1.5)], [0.5, 0])
  })

  it('let tsv-oblivious-printed untangle a random start, and spread it as λ rises', async () => {
    const { trace, stages } = await stack(smallPeko(300), { flow: stackers.tsvObliviousPrinted, tiers: 3 })
    const rounds = trace.filter(({ stage, penalty }) => stage === 'global' && penalty)
    const after = (name) => stages.find(({ stage }) => stage === name).hpwl
    assert.ok(after('global') < after('start') / 3 && rounds.at(-1).overflow < rounds[0].overflow)
  })
})
