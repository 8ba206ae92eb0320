import type { Design } from '../model/design'
import { unknownName } from '../model/errors'
import { Placement } from '../model/placement'
import type { Flow } from '../run/flow'
import { PlacementResult } from '../run/placement-result'
import { PlacementRun } from '../run/placement-run'
import type { RunRecord } from '../run/record'
import type { Run, RunOptions } from '../run/run'

/** All that studies, the store and the tuner know about a kind of problem. */
export interface Task<Solution, Result extends RunRecord<Solution>> {
  /** The metric that its flows minimize. */
  readonly objective: string
  start(design: Design, flow: Flow<Solution>, options: RunOptions): Run<Solution, Result>
  metrics(result: Result): Record<string, number>
  /** The solution as plain data and typed arrays. */
  save(result: Result): object
  restore(design: Design, saved: object, record: RunRecord<Solution>): Result
}

const place: Task<Placement, PlacementResult> = {
  objective: 'hpwl',
  start: (design, flow, options) => new PlacementRun(design, flow, options),
  metrics: ({ hpwl, placement }) => ({ hpwl, weightedHpwl: placement.weightedHpwl, overflow: placement.overflow() }),
  save: ({ placement: { x, y, orientation } }) => ({ x, y, orientation }),
  restore(design, saved, record) {
    const { x, y, orientation } = saved as Placement
    return new PlacementResult(new Placement(design, x, y, orientation), record, {
      cells: new Int32Array(),
      frames: [],
    })
  },
}

const TASKS = new Map([['place', place]])

/** The task that a flow names. */
export function taskOf({ task }: { readonly task: string }): Task<Placement, PlacementResult> {
  if (!TASKS.has(task)) throw unknownName('task', task, [...TASKS.keys()])
  return TASKS.get(task)!
}
