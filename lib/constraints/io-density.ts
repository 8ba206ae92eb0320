import { z } from 'zod'
import type { Design } from '../model/design'
import { clamp } from '../model/geometry'
import { LIVE } from '../run/parameters'
import { defineTerm } from '../run/term'

const known = new WeakMap<Design, Int32Array>()

/** The movable cells that share a net with a fixed one, which is what APlace takes for area I/O. */
export function ioCells(design: Design): Int32Array {
  if (!known.has(design)) {
    const isIo = new Uint8Array(design.cellCount)
    for (let net = 0; net < design.netCount; net++) {
      const cells = design.pinCell.subarray(design.netStart[net], design.netStart[net + 1])
      if (cells.some((cell) => !design.isMovable(cell))) for (const cell of cells) isIo[cell] = 1
    }
    known.set(
      design,
      design.movable.filter((cell) => isIo[cell]),
    )
  }
  return known.get(design)!
}

/** The third term of APlace's equation 17: a density penalty of their own, which spreads I/O cells over the whole core. */
export const ioDensity = defineTerm({
  name: 'io-density',
  summary: 'Spreads the cells that are wired to pads evenly over the core, as area-array I/O needs.',
  params: z.object({
    weight: z
      .number()
      .min(0)
      .max(100)
      .default(2)
      .describe('IODensityWeight: about the pull, in nets, of a bin that holds twice its share.')
      .meta(LIVE),
    bins: z.int().min(2).max(256).default(10).describe('On each side of the core.'),
  }),
  evaluate(placement, gradient, { bins }) {
    const { design, x, y, width, height } = placement.layout()
    const { core } = design
    const cells = ioCells(design)
    if (cells.length === 0) return 0
    const [binWidth, binHeight] = [core.width / bins, core.height / bins]
    const bells = Array.from(cells, (cell) => [
      bell((x[cell] + width[cell] / 2 - core.x) / binWidth, bins),
      bell((y[cell] + height[cell] / 2 - core.y) / binHeight, bins),
    ])
    const share = cells.length / bins ** 2
    const excess = new Float64Array(bins ** 2).fill(-share)
    for (const [across, up] of bells)
      for (const row of up) for (const column of across) excess[row.bin * bins + column.bin] += row.value * column.value
    const scale = Math.sqrt(binWidth * binHeight) / share
    bells.forEach(([across, up], i) => {
      for (const row of up) {
        for (const column of across) {
          const push = scale * excess[row.bin * bins + column.bin]
          gradient.x[cells[i]] += (push * row.value * column.slope) / binWidth
          gradient.y[cells[i]] += (push * row.slope * column.value) / binHeight
        }
      }
    })
    return (scale / 2) * excess.reduce((sum, over) => sum + over * over, 0)
  },
})

/** A bell of quadratic pieces over three bins, which always sums to 1. What would fall outside the core stays in its last bin. */
function bell(at: number, bins: number): { bin: number; value: number; slope: number }[] {
  const middle = Math.floor(at)
  const past = at - middle
  return [
    [(1 - past) ** 2 / 2, past - 1],
    [0.5 + past * (1 - past), 1 - 2 * past],
    [past ** 2 / 2, past],
  ].map(([value, slope], i) => ({ bin: clamp(middle + i - 1, 0, bins - 1), value, slope }))
}
