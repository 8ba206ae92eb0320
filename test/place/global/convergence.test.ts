import assert from 'node:assert/strict'
import { Convergence } from '../../../lib/place/global/schedules/convergence'

/** The trend at the last of some points of [HPWL, overflow], with λ growing by 4% from each to the next. */
function trendAfter(points) {
  const convergence = new Convergence()
  return points.map(([hpwl, overflow], i) => convergence.judge(hpwl, overflow, 1.04 ** i)).at(-1)
}

describe('the judge of convergence', () => {
  const spreading = (fall) => Array.from({ length: 100 }, (_, i) => [41 + 0.01 * i, 0.49 - fall * i])

  it('does not hold steady spreading against an overshoot that had a lower overflow', () =>
    assert.notEqual(trendAfter([[33, 0.86], [79, 0.3], ...spreading(0.001)]), 'stalled'))

  it('lets the wires and the overflow rise from a start that was spread under a stronger penalty', () => {
    const relaxing = Array.from({ length: 90 }, (_, i) => [13 - 0.01 * i, 0.59 - 0.003 * i])
    for (const count of [1, 90]) assert.equal(trendAfter([[11, 0.28], ...relaxing.slice(0, count)]), 'waiting')
  })

  it('still sees divergence', () =>
    assert.equal(
      trendAfter([
        [11, 0.28],
        [11.1, 0.26],
        [14, 0.3],
      ]),
      'diverged',
    ))

  it('sees cells fly apart, though the overflow creeps down all the while', () => {
    const convergence = new Convergence()
    const trends = Array.from({ length: 14 }, (_, i) => convergence.judge(31 * 1.016 ** i, 0.15 * 0.985 ** i, 3))
    assert.deepEqual([trends.at(-1), convergence.last.hpwl], ['diverged', 31 * 1.016])
  })

  it('lets the wires of a small clump grow with the area that it covers', () => {
    const opening = Array.from({ length: 30 }, (_, i) => [217 * 1.03 ** i, 1 - 0.51 * 1.02 ** i])
    assert.equal(trendAfter([[180, 0.53], ...opening]), 'progress')
  })

  it('allows the wires of a few cells to swing, and not those of many', () => {
    const trendAmong = (cells) => {
      const convergence = new Convergence(cells)
      const points = [
        [25, 0.49],
        [26, 0.45],
        [31, 0.448],
      ]
      return points.map(([hpwl, overflow]) => convergence.judge(hpwl, overflow, 1)).at(-1)
    }
    assert.deepEqual([trendAmong(60), trendAmong(60000)], ['waiting', 'diverged'])
  })

  it('still sees a stall', () => assert.equal(trendAfter([[33, 0.86], [40, 0.495], ...spreading(0)]), 'stalled'))
})
