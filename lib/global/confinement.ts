import { clamp } from '../model/geometry'
import { footprintOf, rulesOf, windowOf } from '../model/rules'
import type { Movers } from './movers'

/** Holds constrained cells in their windows while they spread, so that the rest of the layout forms around them. */
export class Confinement {
  private readonly limits: [entry: number, low: number, high: number][] = []

  constructor(movers: Movers) {
    const { layout } = movers
    const { ofCell } = rulesOf(layout.design)
    movers.cells.forEach((cell, object) => {
      if (!ofCell.has(cell)) return
      const size = footprintOf(layout, cell)
      const { x, y, width, height } = windowOf(layout.design, cell, size)
      this.limits.push(
        [2 * object, movers.modelX(x + size.width / 2), movers.modelX(x + width - size.width / 2)],
        [2 * object + 1, movers.modelY(y + size.height / 2), movers.modelY(y + height - size.height / 2)],
      )
    })
  }

  apply(positions: Float32Array): void {
    for (const [entry, low, high] of this.limits) positions[entry] = clamp(positions[entry], low, high)
  }
}
