// A gate that drives a π load, after Dartu, Menezes and Pileggi: a ramp behind a resistance, fitted to the gate's tables.
import type { LookupTable, Thresholds } from '../../../core/model/liberty'
import { Lookup } from './tables'

/** A wire whose resistance is below this share of the gate's is a plain capacitor, and the tables hold as they are. */
const NEGLIGIBLE = 1e-3

/** It keeps its last answer, so that nothing is allocated. */
export class Driver {
  delay: number = 0
  delayBySlew: number = 0
  delayByLoad: number = 0
  slew: number = 0
  slewBySlew: number = 0
  slewByLoad: number = 0
  private near = 0
  private resistance = 0
  private far = 0
  private thresholds?: Thresholds
  private tail: LookupTable = { rows: [0], columns: [0], values: [1] }
  private readonly lookup = new Lookup()

  loaded(near: number, resistance: number, far: number, thresholds: Thresholds): this {
    this.near = near
    this.resistance = resistance
    this.far = far
    if (thresholds !== this.thresholds) this.tail = tailOf((this.thresholds = thresholds))
    return this
  }

  solve(delay: LookupTable, slew: LookupTable | null, inputSlew: number): void {
    const { lookup, near, resistance, far } = this
    const { middle, lower, upper, derate } = this.thresholds!
    this.slew = slew ? Math.max(0, lookup.at(slew, inputSlew, near + far)) : 0
    this.slewBySlew = slew ? lookup.byRow : 0
    this.slewByLoad = slew ? lookup.byColumn : 0
    this.delay = lookup.at(delay, inputSlew, near + far)
    this.delayBySlew = lookup.byRow
    this.delayByLoad = lookup.byColumn
    const own = Math.abs(lookup.byColumn)
    if (resistance <= NEGLIGIBLE * own || this.slew === 0) return
    // By the time that the output is half way, the wire's resistance has shielded a part of the far load.
    const lags = (this.slew * derate * middle) / (upper - lower) / (resistance * far)
    const shielded = far * (lags > 20 ? 1 / lags : (1 - Math.exp(-lags)) / lags)
    this.delay -= shielded * this.delayByLoad
    const stretch = lookup.at(this.tail, 0, Math.min(this.tail.columns.at(-1)!, (own * (near + far)) / this.slew))
    this.slew *= stretch
    this.slewBySlew *= stretch
    this.slewByLoad *= stretch
  }
}

const tails = new Map<string, LookupTable>()

/**
 * The fitted waveform meets the table at the lower and the middle threshold, and then trails off. This gives its slew over
 * the table's, by the gate's time constant over the table's slew.
 */
function tailOf({ middle, lower, upper, derate }: Thresholds): LookupTable {
  const key = String([middle, lower, upper, derate])
  if (!tails.has(key)) {
    const points = [1000, 30, 15, 10, 7, 5, 4, 3, 2.5, 2, 1.5, 1, 0.5, 0.01].map((ramp) => {
      const [low, mid, high] = [lower, middle, upper].map((level) => crossing(ramp, level))
      const tabulated = ((mid - low) * (upper - lower)) / (middle - lower)
      return [derate / tabulated, (high - low) / tabulated]
    })
    tails.set(key, {
      rows: [0],
      columns: points.map(([constant]) => constant),
      values: points.map(([, stretch]) => stretch),
    })
  }
  return tails.get(key)!
}

/** When a ramp of some length, seen through a time constant of 1, reaches a level. */
function crossing(ramp: number, level: number): number {
  const response = (time: number): number => (time > 0 ? time - 1 + Math.exp(-time) : 0)
  let [early, late] = [0, ramp + 40]
  for (let i = 0; i < 60; i++) {
    const time = (early + late) / 2
    if ((response(time) - response(time - ramp)) / ramp < level) early = time
    else late = time
  }
  return late
}
