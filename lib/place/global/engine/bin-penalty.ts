import { type ChargeGrid, LARGEST_RADIUS } from '../../../core/kernels/charge-grid'
import { type Gain, SpectralFilter } from '../../../core/kernels/spectral-filter'
import { InputError } from '../../../core/model/errors'
import type { Chosen } from '../../../core/run/plugin'
import type { Bins, DensityModel, DensityPenalty } from './density-model'

/** Stiffness is estimated around this multiple of the target density, since a penalty may be flat below the target. */
const PROBE_LEVEL = 1.25
/** The ripple that probes it, as a share of the target. It stays above the target everywhere. */
const PROBE_RIPPLE = 0.1

/** A density model at work on one grid: from a charge map to the penalty and its potential. */
export class BinPenalty {
  readonly radius?: number
  readonly isFromCentre: boolean
  private readonly name: string
  private readonly bins: Bins
  private readonly penalty: DensityPenalty
  private readonly filter?: SpectralFilter
  /** Where a model's own `evaluate` writes. */
  private readonly derivative: Float32Array
  private readonly probed = new Map<number, number>()
  private ownValue = 0
  private mean?: number

  constructor(
    private readonly grid: ChargeGrid,
    { part, params }: Chosen<DensityModel>,
    targetDensity: () => number,
  ) {
    const { shape } = grid
    this.name = part.name
    this.bins = {
      ...shape,
      binSize: Math.sqrt(shape.binWidth * shape.binHeight),
      get targetDensity() {
        return targetDensity()
      },
      filter: (gain) => this.plainFilter(gain),
    }
    const penalty = (this.penalty = part.start(this.bins, params))
    if (typeof penalty !== 'object') throw this.fault('must return an object from `start`, such as { evaluate }')
    const { gain, radius } = penalty
    if (gain && penalty.evaluate)
      throw this.fault('has both a `gain` and an `evaluate`. Use `bins.filter` in the latter')
    if (radius !== undefined && !(radius >= 1 && radius <= LARGEST_RADIUS))
      throw this.fault(`has a radius of ${radius}; expected 1 to ${LARGEST_RADIUS}`)
    if (penalty.isFromCentre && !radius) throw this.fault('has `isFromCentre`, which needs a radius')
    this.radius = radius
    this.isFromCentre = penalty.isFromCentre ?? false
    // The mean density exerts no force.
    this.filter = gain && this.spectralFilter((u, v) => (u === 0 && v === 0 ? 0 : gain(u, v)))
    this.derivative = penalty.evaluate ? grid.newMap() : new Float32Array()
  }

  /** Call this when the total charge has changed. Moving objects does not change it. */
  forgetMean(): void {
    this.mean = undefined
  }

  /** Writes the padded potential of a charge map. */
  solve(density: Float32Array, potential: Float32Array): void {
    const { grid, penalty, derivative } = this
    if (this.filter) return this.filter.apply(density, potential)
    if (penalty.evaluate) {
      this.ownValue = penalty.evaluate(density, derivative.fill(0)) * this.bins.binSize ** 2
      grid.pad(derivative, 0, potential)
      if (!Number.isFinite(this.ownValue)) throw this.fault(`gave a penalty of ${this.ownValue}`)
      if (!Number.isFinite(grid.energy(density, 0, potential))) throw this.fault('gave a potential that is not finite')
    } else grid.pad(density, this.meanOf(density), potential)
    if (!this.radius) grid.mirror(potential)
  }

  /** The penalty at the last `solve`. */
  value(density: Float32Array, potential: Float32Array): number {
    return this.penalty.evaluate ? this.ownValue : this.grid.energy(density, this.meanOf(density), potential)
  }

  /** How the penalty curves for an object with this side, per unit of charge. An estimate goes by the wave of that size. */
  stiffness(side: number): number {
    const { penalty, bins } = this
    if (penalty.stiffness) return penalty.stiffness(side)
    const frequency = Math.SQRT2 / (side + (this.radius ?? 1) * bins.binSize)
    const gain = penalty.gain?.(frequency, frequency) ?? (penalty.evaluate ? this.probedGain(frequency) : 1)
    return 2 * frequency ** 2 * Math.max(0, gain)
  }

  /** The response of the potential to a ripple. It is taken at four frequencies an octave, since it costs an evaluation. */
  private probedGain(frequency: number): number {
    const key = Math.round(4 * Math.log2(frequency))
    if (!this.probed.has(key)) {
      const { columns, rows, binWidth, binHeight, targetDensity } = this.bins
      const wave = (count: number, width: number): number[] => {
        const halves = Math.max(1, Math.round((2 ** (key / 4) * count * width) / Math.PI))
        return Array.from({ length: count }, (_, i) => Math.cos((Math.PI * halves * (i + 0.5)) / count))
      }
      const [across, up] = [wave(columns, binWidth), wave(rows, binHeight)]
      const ripple = new Float32Array(columns * rows).map(
        (_, bin) => PROBE_RIPPLE * targetDensity * across[bin % columns] * up[Math.floor(bin / columns)],
      )
      const potential = new Float32Array(ripple.length)
      const density = ripple.map((height) => PROBE_LEVEL * targetDensity + height)
      this.penalty.evaluate!(density, potential)
      const along = (map: Float32Array): number => map.reduce((sum, value, bin) => sum + value * ripple[bin], 0)
      this.probed.set(key, along(potential) / along(ripple) || 0)
    }
    return this.probed.get(key)!
  }

  private plainFilter(gain: Gain): (map: Float32Array, out: Float32Array) => void {
    const { grid } = this
    const filter = this.spectralFilter((u, v) => (u === 0 && v === 0 && !Number.isFinite(gain(0, 0)) ? 0 : gain(u, v)))
    const [input, padded] = [grid.newMap(), grid.newPaddedMap()]
    return (map, out) => {
      if (map.length !== input.length || out.length !== input.length)
        throw this.fault(`filters a map that does not have ${input.length} entries, one for each bin`)
      input.set(map)
      filter.apply(input, padded)
      grid.unpad(padded, out)
    }
  }

  private spectralFilter(gain: Gain): SpectralFilter {
    return new SpectralFilter(this.grid, (u, v) => {
      const factor = gain(u, v)
      if (Number.isFinite(factor)) return factor
      throw this.fault(`has a gain of ${factor} at the frequencies ${u} and ${v}`)
    })
  }

  private meanOf(density: Float32Array): number {
    return (this.mean ??= density.reduce((sum, value) => sum + value, 0) / density.length)
  }

  private fault(what: string): InputError {
    return new InputError(`Density model '${this.name}' ${what}.`)
  }
}
