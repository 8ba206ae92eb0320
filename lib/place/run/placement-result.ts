import type { Placement } from '../../core/model/placement'
import type { Film } from './frames'
import type { RunRecord } from '../../core/run/record'
import { RunResult } from '../../core/run/result'

/** A legal placement, with the design, flow, seed and version that made it, and how it got there. */
export class PlacementResult extends RunResult<Placement> {
  /** Half-perimeter wirelength, every net counted once. */
  readonly hpwl: number

  /** @internal */
  constructor(
    readonly placement: Placement,
    record: RunRecord<Placement>,
    /** @internal Snapshots for `plot.animation`. */
    readonly film: Film,
    /** True when the flow ended longer than the legal start that it was given, and `placement` is that start. */
    readonly keptStart: boolean = false,
    /** @internal The coarsest cluster of each cell, if the flow made any. */
    readonly clusters?: Int32Array,
  ) {
    super(placement.design, record)
    this.hpwl = placement.hpwl
  }
}
