import type { z } from 'zod'
import type { Gain } from '../../../core/kernels/spectral-filter'
import { definePlugin } from '../../../core/run/plugin'

/** The density bins of one level. A map has a value for each bin, row by row from the bottom. Lengths are in row heights. */
export interface Bins {
  readonly columns: number
  readonly rows: number
  readonly binWidth: number
  readonly binHeight: number
  /** The side of a square with a bin's area. */
  readonly binSize: number
  /** The density that an even spread has. It may change in mid-run. */
  readonly targetDensity: number
  /**
   * Gives a function that takes a map's discrete cosine transform, multiplies each wave by `gain`, and writes the inverse
   * transform to `out`. If the gain is not finite for the constant wave, as Poisson's is not, that wave is dropped.
   */
  filter(gain: Gain): (map: Float32Array, out: Float32Array) => void
}

/**
 * A density penalty on one level. The engine lays cells, fillers and blocked area on the bins as a charge map, and turns
 * the penalty's derivative by that map into a force on each cell. With neither `gain` nor `evaluate`, the penalty is half
 * the sum of the squared differences from the mean density.
 */
export interface DensityPenalty {
  /** With one, objects are bells that reach this many bins past their edges. Without, they are blurred by one bin. */
  readonly radius?: number
  /** True if a bell's radius is measured from its object's centre, whatever the object's size. */
  readonly isFromCentre?: boolean
  /** Makes the penalty half of r·G r, where r is the density less its mean, and G has this gain on each cosine wave. */
  readonly gain?: Gain
  /**
   * Any other function of the charge map. It returns the penalty, and writes the derivative by each bin's density to
   * `potential`, which comes zeroed. The engine multiplies the penalty by the area of a bin.
   */
  evaluate?(density: Float32Array, potential: Float32Array): number
  /** For the preconditioner: how the penalty curves for an object with this side, per unit of charge. By default it is estimated. */
  stiffness?(side: number): number
}

/** A way to measure uneven density. */
export interface DensityModel<Schema extends z.ZodObject = z.ZodObject> {
  readonly name: string
  readonly summary?: string
  readonly params?: Schema
  /** Called once on each level of a V-cycle, and once for each fence. */
  start(bins: Bins, params: z.output<Schema>): DensityPenalty
}

/**
 * Declares a density model, for the parameter 'density.model' of an analytical stage. The schedule gives it its λ.
 *
 * @example
 * const screened = defineDensity({
 *   name: 'screened',
 *   params: z.object({ range: z.number().min(1).max(1000).default(50).describe('How far the force reaches, in rows.') }),
 *   start: (_, { range }) => ({ gain: (u, v) => 1 / (u * u + v * v + 1 / range ** 2) }),
 * })
 * flows.default.with({ 'global.density.model': screened })
 */
export function defineDensity<Schema extends z.ZodObject>(model: DensityModel<Schema>): DensityModel<Schema> {
  return definePlugin('density', 'start', model)
}
