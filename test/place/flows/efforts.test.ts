import assert from 'node:assert/strict'
import { flows, load, place } from '../../../lib'
import { randomDesign, smallPeko } from '../../support/designs'

describe('fast, default and thorough', () => {
  const designs = { 'a mesh': smallPeko(1600), 'a mixed-size design': randomDesign(3, { cells: 1200, macros: 6 }) }
  for (const [kind, design] of Object.entries(designs)) {
    it(`take ever more steps for ever shorter wires on ${kind}`, async () => {
      const [fast, usual, thorough] = [
        await place(design, { flow: flows.fast }),
        await place(design),
        await place(design, { flow: flows.thorough }),
      ]
      const steps = ({ stages }) => stages.find(({ stage }) => stage === 'global').steps
      assert.ok(steps(fast) < steps(usual) && steps(usual) < steps(thorough))
      assert.ok(fast.hpwl > usual.hpwl && usual.hpwl > thorough.hpwl, `${fast.hpwl} ${usual.hpwl} ${thorough.hpwl}`)
    })
  }

  it('open a large mesh without a fold, even in the few levels of fast', async () => {
    const design = await load('peko10')
    const { hpwl } = await place(design, { flow: flows.fast })
    // With a fold it ends at 1.3 to 1.5.
    assert.ok(hpwl < 1.28 * design.optimum, `${hpwl / design.optimum}`)
  })
})
