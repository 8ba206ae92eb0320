import assert from 'node:assert/strict'
import { flows, place, stages } from '../../../lib'
import { overflow } from '../../../lib/core/model/density'
import { AnalyticalModel } from '../../../lib/place/global/analytical-model'
import { DENSITY_MODELS } from '../../../lib/place/global/density-models'
import { assertClose, forSeeds, handMade, paramsOf, scattered, smallPeko, stageContext } from '../../support/designs'

/** A core of 16 rows, 160 square, whose 64 cells give it a grid of 8 by 8 bins of two rows. */
function modelOf(seed, settings, bell = { radius: 2 }) {
  const rows = Array.from({ length: 16 }, (_, row) => [0, 10 * row, 160])
  const cells = Array.from({ length: 64 }, (_, cell) => [10 + 6 * (cell % 7), 10])
  const layout = scattered(handMade(rows, cells), seed).layout()
  const params = paramsOf(stages.nonlinear, { binsBy: 'count', ...settings })
  const density = { part: DENSITY_MODELS.bell, params: bell }
  const system = new AnalyticalModel(layout, layout.design.movable, params, stageContext(), density)
  system.movables.load(system.positions)
  return { system, layout }
}

/** APlace's equations 2 and 3, with each bell mirrored at the edges. */
function bellsOf({ x, y, width, height, design }, radius) {
  const p = (d) =>
    d <= radius / 2 ? 1 - (2 * d * d) / radius ** 2 : d < radius ? (2 * (d - radius) ** 2) / radius ** 2 : 0
  const shares = (centre) => {
    const heights = Array.from({ length: 8 }, (_, bin) =>
      [bin + 0.5, -bin - 0.5, 15.5 - bin].reduce((sum, at) => sum + p(Math.abs(at - centre / 20)), 0),
    )
    return heights.map((own) => own / heights.reduce((a, b) => a + b))
  }
  const density = new Float64Array(64)
  for (const cell of design.movable) {
    const [across, up] = [shares(x[cell] + width[cell] / 2), shares(y[cell] + height[cell] / 2)]
    density.forEach((_, bin) => (density[bin] += (width[cell] * height[cell] * across[bin % 8] * up[bin >> 3]) / 400))
  }
  return density
}

describe("the papers' own measures of density", () => {
  it('give n cells a grid of √n by √n bins, by count', () => {
    const sideAt = (binsPerCell) => modelOf(1, { binsPerCell }).system.field.shape
    assert.deepEqual([sideAt(1).columns, sideAt(1).rows, sideAt(9).columns], [8, 8, 24])
  })

  it("take NTUplace3's overflow from exact areas", () =>
    forSeeds(4, (seed) => {
      const { system, layout } = modelOf(seed, { overflowBy: 'exact' })
      // The placer leaves out half a cell at each end of a row, so it is compared where that makes no difference.
      layout.x.set(layout.x.map((x, cell) => 20 + (x * (120 - layout.width[cell])) / (160 - layout.width[cell])))
      system.movables.load(system.positions)
      assertClose(system.measure().overflow, overflow(layout, { binRows: 2 }), 1e-4)
    }))

  it("lay a cell down as APlace's equation 3, whatever its width", () =>
    forSeeds(4, (seed) => {
      for (const radius of [1, 2]) {
        const { system, layout } = modelOf(seed, {}, { radius, fromCentre: true })
        const { field } = system
        field.update(system)
        bellsOf(layout, radius).forEach((own, bin) =>
          assertClose(field.density[bin] - field.background[bin], own, 0.005),
        )
      }
    }))

  it("take the thesis's overflow from those bells, bin by bin", () => {
    const { system, layout } = modelOf(1, { overflowBy: 'model' }, { radius: 1, fromCentre: true })
    const bells = bellsOf(layout, 1)
    const excess = bells.reduce((sum, own, bin) => sum + Math.max(0, own + system.field.background[bin] - 1), 0)
    assertClose(system.measure().overflow, excess / bells.reduce((a, b) => a + b), 0.002)
  })

  it('refuse a radius from the centre where there are no bells', () =>
    assert.rejects(
      async () => place(smallPeko(100), { flow: flows.mpl5.with({ 'global.density.fromCentre': true }) }),
      /is for bells/,
    ))
})
