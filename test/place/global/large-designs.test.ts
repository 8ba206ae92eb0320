import assert from 'node:assert/strict'
import { flows, Placement } from '../../../lib'
import { planPasses } from '../../../lib/place/global/passes'
import { smallPeko, stageContext } from '../../support/designs'

describe('the clusters of a very large design', () => {
  const goalOf = (cellCount, changes = {}) => {
    const design = smallPeko(400)
    const { params } = flows.default.with(changes).stages[0]
    const context = stageContext({ level: { depth: 1, deepest: 1, isFirst: true, carried: {}, cellCount } })
    return planPasses(Placement.given(design).layout(), design.movable, params, context)[0].goal()
  }

  it('spread further than those of a small one, but not all the way', () =>
    assert.deepEqual(
      [1e3, 25e4, 5e5, 12e6].map((cells) => goalOf(cells)),
      [0.65, 0.65, 0.325, 0.2],
    ))

  it('keep a goal that is lower already, and any goal without `adaptive`', () => {
    assert.equal(goalOf(12e6, { 'global.coarseOverflow': 0.1 }), 0.1)
    assert.equal(goalOf(12e6, { 'global.adaptive': false }), 0.65)
  })
})
