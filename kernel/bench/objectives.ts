import { load } from '../../datasets/load'
import { wireDemand } from '../../lib/place/congestion/estimate'
import { addRelations, freePads } from '../../lib/place/constraints/samples'
import type { Design } from '../../lib/core/model/design'
import { InputError, unknownName } from '../../lib/core/model/errors'
import { place } from '../../lib/place/task'

import { routers } from '../../lib/flows/routers'
import { stackers } from '../../lib/flows/stackers'
import { route } from '../../lib/route/task'
import type { Flow } from '../../lib/core/run/flow'
import type { PlacementResult } from '../../lib/place/run/placement-result'
import type { RunOptions } from '../../lib/core/run/run'
import { stack } from '../../lib/stack/task'
import { timing } from '../../lib/place/timing/timing'
import { tableOf, textTable } from '../../lib/lab/view/table'
import type { Routing } from '../../lib/route/routing'
import type { Stack } from '../../lib/stack/stack'
import { flows } from '../../lib/flows/flows'
import type { RoutingResult } from '../../lib/route/run'
import type { StackResult } from '../../lib/stack/run'
import { mediansOf } from './medians'
import type { BenchOptions } from './placers'

type Figures = Record<string, number>

/** The share of the default placement's edges whose estimated demand fits: few enough that it overflows, or enough that it routes. */
const [TIGHT, AMPLE] = [0.8, 0.95]
const TIERS = 4

/** A flow under test. `start` runs it, and `score` gives its figures, with the default flow's result to compare with. */
interface Trial<Result extends { seconds: number } = { seconds: number }> {
  start(design: Design, plain: PlacementResult, options: RunOptions): PromiseLike<Result>
  score(result: Result, plain: PlacementResult): Figures | Promise<Figures>
}

const TRIALS: Record<string, Trial> = {
  default: placing(flows.default, routed),
  congestion: placing(flows.congestion, routed),
  'aplace-congestion': placing(flows.aplaceCongestion, routed),
  'mpg-congestion': placing(flows.mpgCongestion, routed),
  timing: placing(flows.timing, timed),
  'aplace-timing': placing(flows.aplaceTiming, timed),
  constrained: placing(flows.constrained, undefined, addRelations),
  'aplace-constrained': placing(flows.aplaceConstrained, undefined, addRelations),
  'free-pads': placing(flows.constrained, undefined, freePads),
  'aplace-io': placing(flows.aplaceIo),
  route: routing(routers.default),
  mars: routing(routers.mars),
  stack: stacking(stackers.default),
  'few-vias': stacking(stackers.fewVias),
  'tsv-oblivious': stacking(stackers.tsvOblivious),
  'tsv-aware': stacking(stackers.tsvAware),
}

/** Times each flow beyond wirelength just after the default flow, with a new seed each turn, and scores it on its own objective. */
export async function benchObjectives(
  sources: string[],
  chosen: true | string[],
  options: BenchOptions,
): Promise<void> {
  const { repeat, seed, threads } = options
  const names = chosen === true ? Object.keys(TRIALS) : chosen
  for (const name of names) if (!Object.hasOwn(TRIALS, name)) throw unknownName('flow', name, Object.keys(TRIALS))
  for (const source of sources) {
    const design = await load(source)
    await place(design, { threads })
    const rows: object[] = []
    for (const name of names) {
      console.error(`${design.name}: ${name}`)
      try {
        const turns: Figures[] = []
        for (let turn = 0; turn < repeat; turn++)
          turns.push(await measure(TRIALS[name], design, { seed: seed + turn, threads }))
        rows.push({ flow: name, ...mediansOf(turns) })
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        console.error(`It is left out. ${error.message}`)
      }
    }
    const heading = `${design.name}: medians of ${repeat} seeds. Time, HPWL and the critical path are over the default flow's.`
    console.log(
      options.json ? JSON.stringify({ design: design.name, rows }) : `${heading}\n${textTable(tableOf(rows))}`,
    )
  }
}

async function measure(trial: Trial, design: Design, options: RunOptions): Promise<Figures> {
  const plain = await place(design, options)
  const result = await trial.start(design, plain, options)
  return { time: result.seconds / plain.seconds, ...(await trial.score(result, plain)) }
}

function placing(
  flow: Flow,
  score?: Trial<PlacementResult>['score'],
  change?: (design: Design) => Design,
): Trial<PlacementResult> {
  return {
    start: (design, _, options) => place(change?.(design) ?? design, { ...options, flow }),
    score: async (result, plain) => ({ hpwl: result.hpwl / plain.hpwl, ...(await score?.(result, plain)) }),
  }
}

function routing(flow: Flow<Routing>): Trial<RoutingResult> {
  return {
    start: (_, plain, options) => route(plain, { ...options, flow, capacity: wireDemand(plain).capacityFor(AMPLE) }),
    score: ({ overflow }) => ({ overflow }),
  }
}

function stacking(flow: Flow<Stack>): Trial<StackResult> {
  return {
    start: (design, _, options) => stack(design, { ...options, flow, tiers: TIERS }),
    score: ({ hpwl, vias }, plain) => ({ hpwl: hpwl / plain.hpwl, vias }),
  }
}

async function routed(result: PlacementResult, plain: PlacementResult): Promise<Figures> {
  return { overflow: (await route(result, { capacity: wireDemand(plain).capacityFor(TIGHT) })).overflow }
}

function timed(result: PlacementResult, plain: PlacementResult): Figures {
  return { path: timing(result).criticalPath / timing(plain).criticalPath }
}
