import assert from 'node:assert/strict'
import { flows, place } from '../../../lib'
import { mixedHeights, smallPeko } from '../../support/designs'

const withGap = (share) => flows.default.without('detail').with({ 'global.multiRowGap': share })

describe('the space kept beside multi-row cells', () => {
  it('lets the legalizer move the cells less', async () => {
    const design = mixedHeights(2, { rows: 40, sites: 300, fill: 0.85 })
    const displacement = async (share) => {
      const run = place(design, { flow: withGap(share) })
      await run.until(({ stage }) => stage === 'macros')
      const { x, y } = run.placement.clone()
      const { placement } = await run
      return x.reduce((sum, own, cell) => sum + (own - placement.x[cell]) ** 2 + (y[cell] - placement.y[cell]) ** 2, 0)
    }
    assert.ok((await displacement(0.15)) < (await displacement(0)))
  })

  it('gives way in a core that is nearly full', async () => {
    const result = await place(mixedHeights(3, { fill: 0.98 }), { flow: withGap(1) })
    assert.deepEqual(result.placement.violations(), [])
  })

  it('changes nothing in a design of single-row cells', async () => {
    const design = smallPeko(400)
    assert.equal((await place(design, { flow: withGap(1) })).hpwl, (await place(design, { flow: withGap(0) })).hpwl)
  })
})
