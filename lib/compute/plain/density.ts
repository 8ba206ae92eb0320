import { clamp } from '../../model/geometry'
import type { GridShape } from '../charge-grid'

type PlainCharges = Record<'positions' | 'sizes' | 'densities', ArrayLike<number>>

/** The charge density in each bin, row by row. */
export function chargeDensity(shape: GridShape, charges: PlainCharges): Float64Array {
  const density = new Float64Array(shape.columns * shape.rows)
  for (const { object, bin, x, y } of footprints(shape, charges)) {
    density[bin] += charges.densities[object] * x.share * y.share
  }
  return density
}

/** An object's energy is its charge in each bin times the potential there. This is the gradient of that. */
export function energyGradient(shape: GridShape, charges: PlainCharges, potential: ArrayLike<number>): Float64Array {
  const gradient = new Float64Array(charges.positions.length)
  for (const { object, bin, x, y } of footprints(shape, charges)) {
    const energy = charges.densities[object] * shape.binWidth * shape.binHeight * potential[bin]
    gradient[2 * object] += energy * x.slope * y.share
    gradient[2 * object + 1] += energy * x.share * y.slope
  }
  return gradient
}

interface Coverage {
  readonly bin: number
  readonly share: number
  /** The share's derivative by the object's position. */
  readonly slope: number
}

function* footprints(
  { columns, rows, binWidth, binHeight }: GridShape,
  { positions, sizes, densities }: PlainCharges,
): Generator<{ object: number; bin: number; x: Coverage; y: Coverage }> {
  for (let object = 0; object < densities.length; object++) {
    for (const y of coverage(positions[2 * object + 1], sizes[2 * object + 1], rows, binHeight)) {
      for (const x of coverage(positions[2 * object], sizes[2 * object], columns, binWidth)) {
        yield { object, bin: y.bin * columns + x.bin, x, y }
      }
    }
  }
}

/** Each bin sees an interval through a tent two bins wide. What falls past an edge is mirrored back. */
function* coverage(centre: number, size: number, binCount: number, binSize: number): Generator<Coverage> {
  const start = (centre - size / 2) / binSize + binCount / 2
  const end = start + size / binSize
  const tent = (t: number): number => 1 - Math.abs(t)
  const tentIntegral = (t: number): number => t - (t * Math.abs(t)) / 2
  for (let bin = Math.floor(start) - 1; bin < end + 1; bin++) {
    const [from, to] = [start, end].map((edge) => clamp(edge - bin - 0.5, -1, 1))
    const share = tentIntegral(to) - tentIntegral(from)
    yield { bin: clamp(bin, 0, binCount - 1), share, slope: (tent(to) - tent(from)) / binSize }
  }
}
