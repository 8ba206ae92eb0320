import type { DataFrame } from 'danfojs'
import { InputError } from '../../core/model/errors'
import { type Placed, type Placement, placementOf } from '../../core/model/placement'
import type { DelayModel } from '../../core/model/timing-data'
import { dataFrame } from '../../core/tables/data-frame'
import { USUAL_DELAYS } from './model'

/** A chain of cells from a register or a pad to the next. */
export interface TimingPath {
  readonly delay: number
  readonly slack: number
  /** `arrival` is at each cell's output, and at the input of the last. With a Liberty library, each names that pin too. */
  readonly cells: readonly {
    readonly cell: string
    readonly arrival: number
    readonly pin?: string
    readonly transition?: 'rise' | 'fall'
    readonly slew?: number
  }[]
}

/** The worst path into one of the `endpoints`. */
export interface EndpointTiming {
  readonly endpoint: string
  readonly clock: string
  readonly arrival: number
  readonly required: number
  readonly slack: number
}

/** A placement's static timing, in ps, under ideal clocks. It stands on the design's Liberty library, or else on a simple model. */
export abstract class Timing {
  /** The figures of the simple model. A design with a Liberty library does not use them. */
  readonly model: DelayModel
  /** For each input pin: from the output of the cell that drives it. */
  abstract readonly wireDelay: Float64Array
  /** For each cell: when its output switches. In the simple model, that is before it charges its load. */
  abstract readonly arrival: Float64Array
  /** For each cell: how much later that could be. Infinite for one that no timed path passes. */
  abstract readonly slack: Float64Array
  /** The period less the worst slack. With one clock, that is the delay of the longest path, and so the shortest period. */
  abstract readonly criticalPath: number
  /** The period that slack is measured against: that of the first clock. */
  abstract readonly period: number
  /** The input pins at which paths end. */
  abstract readonly endpoints: Int32Array
  /** How many nets' drivers were guessed, and how many registers made up, for want of such data in the design. */
  abstract readonly madeUp: { drivers: number; registers: number }
  /** Where each loop without a register was broken. */
  abstract readonly loops: { from: string; to: string }[]

  /** @internal */
  constructor(private timed: Placement) {
    this.model = { ...USUAL_DELAYS, ...timed.design.timing }
  }

  /** The placement that was timed. */
  get placement(): Placement {
    return this.timed
  }

  /** The registers that no clock reaches. No path into them is checked. */
  get unclocked(): string[] {
    return []
  }

  /** The least slack of any endpoint. Below zero, it is the worst negative slack (WNS). */
  get worstSlack(): number {
    return this.period - this.criticalPath
  }

  /** TNS: the sum of the slacks below zero, over the endpoints. */
  get totalNegativeSlack(): number {
    return this.endpointTimings().reduce((sum, { slack }) => sum + Math.min(0, slack), 0)
  }

  /** When the signal reaches an input pin. */
  abstract arrivalAt(pin: number): number

  /** A cell's own delay. In the simple model it is that with no load, and with a library that of its slowest arc. */
  abstract delayOf(cell: number): number

  /** The worst path to each of the endpoints with the least slack. */
  paths(count: number = 1): TimingPath[] {
    if (!(Number.isInteger(count) && count >= 1)) throw new InputError(`count is ${count}; expected 1 or more.`)
    const slacks = this.endpointTimings().map(({ slack }) => slack)
    return this.pathsTo([...slacks.keys()].sort((a, b) => slacks[a] - slacks[b]).slice(0, count))
  }

  /** One row an endpoint, the worst first: its name, its clock, and its `arrival`, `required` time and `slack`. */
  slacks(): DataFrame {
    return dataFrame(this.endpointTimings().sort((a, b) => a.slack - b.slack))
  }

  /** How many endpoints have a slack in each of about `bins` equal intervals. Zero is an edge, so no interval mixes late with early. */
  histogram(bins: number = 20): DataFrame {
    if (!(Number.isInteger(bins) && bins >= 1 && bins <= 1e4))
      throw new InputError(`bins is ${bins}; expected 1 to 10000.`)
    const slacks = this.endpointTimings()
      .map(({ slack }) => slack)
      .sort((a, b) => a - b)
    if (slacks.length === 0) return dataFrame([])
    const width = Number(((slacks.at(-1)! - slacks[0]) / bins).toPrecision(1)) || 1
    const [first, last] = [slacks[0], slacks.at(-1)!].map((slack) => Math.floor(slack / width))
    const rows = Array.from({ length: last - first + 1 }, (_, i) => ({
      from: (first + i) * width,
      to: (first + i + 1) * width,
      endpoints: 0,
    }))
    for (const slack of slacks) rows[Math.floor(slack / width) - first].endpoints++
    return dataFrame(rows)
  }

  /**
   * Times another placement of the same design, in place of this one. With a library, only the wires that have moved and the
   * delays that they change are worked out again.
   *
   * @example
   * placement.x[cell] += 380
   * timed.update(placement).totalNegativeSlack
   */
  update(subject: Placed): this {
    const placement = placementOf(subject, 'update')
    if (placement.design !== this.timed.design)
      throw new InputError(`update takes a placement of ${this.timed.design.name}.`)
    this.timed = placement.clone()
    this.analyze()
    return this
  }

  /** @internal In the order of `endpoints`. */
  abstract endpointTimings(): EndpointTiming[]

  /** @internal Takes indices into `endpoints`. */
  protected abstract pathsTo(endpoints: number[]): TimingPath[]

  /** @internal */
  protected abstract analyze(): void
}
