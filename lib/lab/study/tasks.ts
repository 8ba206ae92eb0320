import type { Design } from '../../core/model/design'
import { unknownName } from '../../core/model/errors'
import { Floorplan } from '../../floorplan/floorplan'
import { Partition } from '../../partition/partition'
import { Placement } from '../../core/model/placement'
import { type Route, Routing } from '../../route/routing'
import { Stack } from '../../stack/stack'
import { FloorplanResult, FloorplanRun } from '../../floorplan/run'
import type { Flow } from '../../core/run/flow'
import { PartitionResult, PartitionRun } from '../../partition/run'
import { PlacementResult } from '../../place/run/placement-result'
import { PlacementRun } from '../../place/run/placement-run'
import { timing } from '../../place/timing/timing'
import { targetDensities } from '../../place/run/target-density'
import type { RunRecord } from '../../core/run/record'
import { RoutingResult, RoutingRun } from '../../route/run'
import type { RunOptions, RunView } from '../../core/run/run'
import { StackResult, StackRun } from '../../stack/run'

/** All that studies, the store and the tuner know about a kind of problem. */
export interface Task<Solution, Result extends RunRecord<Solution>> {
  /** The metric that its flows minimize. */
  readonly objective: string
  /** What decides between results that tie in it, where ties are the rule. */
  readonly tieBreak?: string
  start(design: Design, flow: Flow<Solution>, options: RunOptions): RunView & PromiseLike<Result> & { cancel(): void }
  metrics(result: Result): Record<string, number>
  /** The solution as plain data and typed arrays. */
  save(result: Result): object
  restore(design: Design, saved: object, record: RunRecord<Solution>): Result
}

const place: Task<Placement, PlacementResult> = {
  objective: 'hpwl',
  start: (design, flow, options) => new PlacementRun(design, flow, options),
  metrics({ hpwl, placement, flow }) {
    const scaledHpwl = placement.scaledHpwl(targetDensities(flow).at(-1) ?? 1)
    const timed = placement.design.library?.timing && timing(placement)
    // The statistics and the figures take less for better, which slack is not.
    const slacks = timed && { criticalPath: timed.criticalPath, lateness: 0 - timed.totalNegativeSlack }
    return { hpwl, weightedHpwl: placement.weightedHpwl, scaledHpwl, overflow: placement.overflow(), ...slacks }
  },
  save: ({ placement: { x, y, orientation } }) => ({ x, y, orientation }),
  restore(design, saved, record) {
    const { x, y, orientation } = saved as Placement
    return new PlacementResult(new Placement(design, x, y, orientation), record, {
      cells: new Int32Array(),
      frames: [],
    })
  },
}

const floorplan: Task<Floorplan, FloorplanResult> = {
  objective: 'hpwl',
  start: (design, flow, options) => new FloorplanRun(design, flow, options),
  metrics: ({ hpwl, area, deadSpace, floorplan: { pinHpwl } }) => ({ hpwl, pinHpwl, area, deadSpace }),
  save: ({ floorplan: { x, y, width, height, orientation, goal } }) => ({ x, y, width, height, orientation, goal }),
  restore(design, saved, record) {
    const { x, y, width, height, orientation, goal } = saved as Floorplan
    return new FloorplanResult(Object.assign(new Floorplan(design, x, y, width, height, orientation), { goal }), record)
  },
}

const partition: Task<Partition, PartitionResult> = {
  objective: 'cut',
  start: (design, flow, options) => new PartitionRun(new Partition(design), flow, options),
  metrics: ({ cut, connectivity, partition: { imbalance, design } }) => ({
    cut,
    connectivity,
    imbalance,
    pins: design.pinCount,
  }),
  save: ({ partition: { partOf, goal } }) => ({ partOf, goal }),
  restore(design, saved, record) {
    const { partOf, goal } = saved as Partition
    return new PartitionResult(Object.assign(new Partition(design, partOf), { goal }), record)
  },
}

const route: Task<Routing, RoutingResult> = {
  objective: 'overflow',
  tieBreak: 'wirelength',
  start: (design, flow, options) => new RoutingRun(design, flow, options),
  metrics: ({ overflow, mostOverflow, wirelength, vias, routing: { design } }) => ({
    overflow,
    mostOverflow,
    wirelength,
    vias,
    pins: design.pinCount,
  }),
  save: ({ routing: { routes } }) => ({ routes }),
  restore: (design, saved, record) =>
    new RoutingResult(new Routing(design, (saved as { routes: Route[] }).routes), record),
}

const stack: Task<Stack, StackResult> = {
  objective: 'hpwl',
  start: (design, flow, options) => new StackRun(design, flow, options),
  metrics: ({ hpwl, vias, stack: { cutNets } }) => ({ hpwl, vias, cutNets }),
  save: ({ stack: { x, y, tier, terminalX, terminalY, tiers } }) => ({
    x,
    y,
    tier,
    terminalX,
    terminalY,
    count: tiers.dies.length,
  }),
  restore(design, saved, record) {
    const own = saved as Stack & { count: number }
    return new StackResult(new Stack(design, own.count).assign(own), record)
  },
}

type AnyTask = Task<unknown, RunRecord<unknown>>

const TASKS = new Map<string, AnyTask>([
  ['place', place],
  ['floorplan', floorplan],
  ['partition', partition],
  ['route', route],
  ['stack', stack],
])

/** The task that a flow names. */
export function taskOf({ task }: { readonly task: string }): AnyTask {
  if (!TASKS.has(task)) throw unknownName('task', task, [...TASKS.keys()])
  return TASKS.get(task)!
}
