import assert from 'node:assert/strict'
import { Design, flows, place } from '../../../lib'
import { rowPotential } from '../../../lib/core/kernels/plain/rows'
import { Workspace } from '../../../lib/core/kernels/workspace'
import { railsAllow } from '../../../lib/core/model/rails'
import { Random } from '../../../lib/core/numeric/random'
import { assertAllClose, assertClose, mixedHeights, randomDesign, smallPeko } from '../../support/designs'

describe('the attraction of rows', () => {
  it('has a slope that is the derivative of its value', () => {
    for (let bottom = -2.03; bottom < 2; bottom += 0.11) {
      for (const period of [1, 2]) {
        const at = (own) => rowPotential(own, period)
        assert.ok(Math.abs((at(bottom + 1e-6).value - at(bottom - 1e-6).value) / 2e-6 - at(bottom).slope) < 1e-4)
      }
    }
  })

  it('is the same in its kernel as in its twin, and pulls along y alone', () => {
    const [workspace, random] = [new Workspace(1), new Random(1)]
    const filled = (draw) => workspace.floats(Array.from({ length: 400 }, draw))
    const [positions, weights] = [filled(() => random.between(-9, 9)), filled(() => random.between(0, 2))]
    const [drops, periods] = [filled(() => random.below(6) / 2), filled(() => 1 + random.below(2))]
    const gradient = filled(() => 7)
    workspace.run('attractToRows', 100, 16, positions, drops, periods, weights, gradient, -4.5, 0.3)
    const twin = (part) =>
      Array.from(positions, (at, i) => (i % 2) * 0.3 * weights[i] * rowPotential(at - drops[i] + 4.5, periods[i])[part])
    const slopes = twin('slope').map((slope) => 7 + slope)
    const value = twin('value').reduce((sum, own) => sum + own)
    assertAllClose(gradient, slopes, 1e-5)
    assertClose(workspace.total(0), value, 1e-5)
  })

  it('leaves cells nearer to the rows, so that legalization costs less', async () => {
    const design = smallPeko(2500)
    const outcome = async (strength) => {
      const run = place(design, { flow: flows.default.with({ 'global.rowAttraction': strength }) })
      await run.until(({ stage }) => stage === 'macros')
      const levels = Array.from(design.movable, (cell) => (run.placement.y[cell] - design.core.y) / design.rowHeight)
      const offset = levels.reduce((sum, level) => sum + Math.abs(level - Math.round(level)), 0) / levels.length
      return { offset, legalized: (await run).stages.find(({ stage }) => stage === 'legalize').hpwl }
    }
    const [without, drawn] = [await outcome(0), await outcome(0.15)]
    assert.ok(drawn.offset < 0.7 * without.offset, `${drawn.offset} ${without.offset}`)
    assert.ok(drawn.legalized < without.legalized)
  })

  it('draws a cell of even height to the rows that its rails allow', async () => {
    const design = mixedHeights(1, { rows: 30, sites: 200, fill: 0.8, rails: true })
    const run = place(design, { flow: flows.default.with({ 'global.rowAttraction': 0.5 }) })
    await run.until(({ stage }) => stage === 'macros')
    const even = [...design.movable].filter((cell) => design.height[cell] === 16)
    const suited = even.filter((cell) => railsAllow(design, cell, 3, 8 * Math.round(run.placement.y[cell] / 8)))
    assert.ok(suited.length > 0.8 * even.length, `${suited.length} of ${even.length}`)
    await run
  })

  it('is left out where the rows are not evenly spaced', async () => {
    const given = randomDesign(1, { cells: 300, fill: 0.5 })
    const rows = given.rows.map((row, i) => ({ ...row, y: row.y + 0.3 * i * row.height }))
    const design = new Design({ ...given.toData(), rows })
    const without = await place(design, { flow: flows.default.with({ 'global.rowAttraction': 0 }) })
    assert.equal((await place(design)).hpwl, without.hpwl)
  })
})
