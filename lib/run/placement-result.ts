import type { DataFrame } from 'danfojs'
import type { Design } from '../model/design'
import type { Placement } from '../model/placement'
import { dataFrame } from './data-frame'
import type { Film } from './frames'
import type { RunRecord } from './record'

// The class takes these fields as its own, and its constructor assigns them all.
export interface PlacementResult extends RunRecord<Placement> {}

/** A legal placement, with the design, flow, seed and version that made it, and how it got there. */
export class PlacementResult {
  readonly design: Design
  /** Half-perimeter wirelength, every net counted once. */
  readonly hpwl: number

  constructor(
    readonly placement: Placement,
    record: RunRecord<Placement>,
    /** Snapshots for `plot.animation`. */
    readonly film: Film,
  ) {
    Object.assign(this, record)
    this.design = placement.design
    this.hpwl = placement.hpwl
  }

  /** One row a stage: HPWL and overflow as it ended, its steps and its seconds. */
  stageTable(): DataFrame {
    return dataFrame(this.stages)
  }

  /** One row for each step that reported figures. */
  traceTable(): DataFrame {
    return dataFrame(this.trace)
  }
}
