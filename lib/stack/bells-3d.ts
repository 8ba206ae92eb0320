// The density of Pawanekar 2017, equations 7.4 and 7.5: a bell that reaches one bin from a cell's centre, along x, y and z.
import { clamp } from '../core/model/geometry'

/** The counts of bins along x, y and z. */
export type Counts = readonly [number, number, number]

/** Cells as bells in a box of bins. A point has three coordinates for each cell, in bins from the box's corner. */
export class Bells3d {
  /** B, the area in each bin at the last `evaluate`. */
  readonly load: Float64Array
  /** For the cell at hand, on each axis: its two bins' offsets, their shares, and the shares' slopes. */
  private readonly offset = new Int32Array(6)
  private readonly share = new Float64Array(6)
  private readonly slope = new Float64Array(6)

  /** `capacity` is A, the area that a bin may hold. */
  constructor(
    private readonly counts: Counts,
    private readonly areas: Float64Array,
    private readonly capacity: number,
  ) {
    this.load = new Float64Array(counts[0] * counts[1] * counts[2])
  }

  /** Equation 7.8, at the last `evaluate`. */
  get overflow(): number {
    const excess = this.load.reduce((sum, area) => sum + Math.max(0, area - this.capacity), 0)
    return excess / this.areas.reduce((sum, area) => sum + area, 0) || 0
  }

  /** Returns Σ (B − A)² and writes its gradient. `grossSlope` is the denominator of equation 7.7. */
  evaluate(point: Float64Array, gradient: Float64Array): { value: number; grossSlope: number } {
    const { load, areas, capacity, offset, share, slope } = this
    load.fill(0)
    for (let cell = 0; cell < areas.length; cell++) {
      this.locate(point, cell)
      for (let corner = 0; corner < 8; corner++) {
        const [i, j, k] = [corner & 1, 2 + ((corner >> 1) & 1), 4 + (corner >> 2)]
        load[offset[i] + offset[j] + offset[k]] += areas[cell] * share[i] * share[j] * share[k]
      }
    }
    let grossSlope = 0
    gradient.fill(0)
    for (let cell = 0; cell < areas.length; cell++) {
      this.locate(point, cell)
      for (let corner = 0; corner < 8; corner++) {
        const [i, j, k] = [corner & 1, 2 + ((corner >> 1) & 1), 4 + (corner >> 2)]
        const weight = areas[cell] * (load[offset[i] + offset[j] + offset[k]] - capacity)
        const alongX = weight * slope[i] * share[j] * share[k]
        const alongY = weight * share[i] * slope[j] * share[k]
        const alongZ = weight * share[i] * share[j] * slope[k]
        gradient[3 * cell] += 2 * alongX
        gradient[3 * cell + 1] += 2 * alongY
        gradient[3 * cell + 2] += 2 * alongZ
        grossSlope += Math.abs(alongX) + Math.abs(alongY) + Math.abs(alongZ)
      }
    }
    return { value: load.reduce((sum, area) => sum + (area - capacity) ** 2, 0), grossSlope }
  }

  /** What falls past an edge goes to the bin at that edge. */
  private locate(point: Float64Array, cell: number): void {
    const { counts, offset, share, slope } = this
    for (let axis = 0, stride = 1; axis < 3; stride *= counts[axis++]) {
      const lower = Math.floor(point[3 * cell + axis] - 0.5)
      const d = point[3 * cell + axis] - 0.5 - lower
      offset[2 * axis] = stride * clamp(lower, 0, counts[axis] - 1)
      offset[2 * axis + 1] = stride * clamp(lower + 1, 0, counts[axis] - 1)
      share[2 * axis] = d <= 0.5 ? 1 - 2 * d * d : 2 * (d - 1) ** 2
      share[2 * axis + 1] = 1 - share[2 * axis]
      slope[2 * axis + 1] = 4 * Math.min(d, 1 - d)
      slope[2 * axis] = -slope[2 * axis + 1]
    }
  }
}
