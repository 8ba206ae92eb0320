import { median } from 'simple-statistics'
import { load } from '../../datasets/load'
import { wireDemand } from '../../lib/congestion/estimate'
import { addRelations, freePads } from '../../lib/constraints/samples'
import type { Design } from '../../lib/model/design'
import { InputError } from '../../lib/model/errors'
import { place } from '../../lib/place'
import { drivenFlows } from '../../lib/recipes/driven-flows'
import { routers } from '../../lib/recipes/routers'
import { stackers } from '../../lib/recipes/stackers'
import { route } from '../../lib/route-design'
import type { Flow } from '../../lib/run/flow'
import type { PlacementResult } from '../../lib/run/placement-result'
import type { RunOptions } from '../../lib/run/run'
import { stack } from '../../lib/stack-design'
import { timing } from '../../lib/timing/timing'
import { tableOf, textTable } from '../../lib/view/table'
import type { FlowOptions } from './options'

type Figures = Record<string, number>

/** The share of the default placement's edges whose estimated demand fits: few enough that it overflows, or enough that it routes. */
const [TIGHT, AMPLE] = [0.8, 0.95]
const TIERS = 4

/** Times each flow beyond wirelength just after the default flow, with a new seed each turn, and scores it on its own objective. */
export async function benchObjectives(
  sources: string[],
  { repeat, seed, threads, json }: FlowOptions & { repeat: number },
): Promise<void> {
  for (const source of sources) {
    const design = await load(source)
    const turns = new Map<string, Figures[]>()
    await place(design, { threads })
    for (let turn = 0; turn < repeat; turn++) {
      console.error(`${design.name}: run ${turn + 1} of ${repeat}`)
      for await (const [flow, figures] of oneTurn(design, { seed: seed + turn, threads }))
        turns.set(flow, [...(turns.get(flow) ?? []), figures])
    }
    const rows = Array.from(turns, ([flow, all]) => ({
      flow,
      ...Object.fromEntries(Object.keys(all[0]).map((figure) => [figure, median(all.map((own) => own[figure]))])),
    }))
    const heading = `${design.name}: medians of ${repeat} seeds. Time, HPWL and the critical path are over the default flow's.`
    console.log(json ? JSON.stringify({ design: design.name, rows }) : `${heading}\n${textTable(tableOf(rows))}`)
  }
}

async function* oneTurn(design: Design, options: RunOptions): AsyncGenerator<[string, Figures], void> {
  const plain = await place(design, options)
  const [tight, ample] = [TIGHT, AMPLE].map((share) => wireDemand(plain).capacityFor(share))
  const overflow = async (result: PlacementResult): Promise<Figures> => ({
    overflow: (await route(result, { capacity: tight })).overflow,
  })
  const path = (result: PlacementResult): Figures => ({
    path: timing(result).criticalPath / timing(plain).criticalPath,
  })
  const timed = async <Result extends { seconds: number }>(
    run: () => PromiseLike<Result>,
  ): Promise<[Result, Figures]> => {
    const { seconds } = await place(design, options)
    const result = await run()
    return [result, { time: result.seconds / seconds }]
  }
  const placed = async (flow: Flow, problem: Design, score?: typeof overflow | typeof path): Promise<Figures> => {
    const [result, time] = await timed(() => place(problem, { ...options, flow }))
    return { ...time, hpwl: result.hpwl / plain.hpwl, ...(await score?.(result)) }
  }

  const { congestion, aplaceCongestion, mpgCongestion, aplaceTiming, aplaceIo, constrained, aplaceConstrained } =
    drivenFlows
  yield ['default', { time: 1, hpwl: 1, ...(await overflow(plain)), path: 1 }]
  for (const flow of [congestion, aplaceCongestion, mpgCongestion])
    yield [flow.name, await placed(flow, design, overflow)]
  for (const flow of [drivenFlows.timing, aplaceTiming]) yield [flow.name, await placed(flow, design, path)]
  for (const flow of [constrained, aplaceConstrained])
    yield [`${flow.name}, 90 relations`, await placed(flow, addRelations(design))]
  yield [aplaceIo.name, await placed(aplaceIo, design)]
  for (const flow of Object.values(routers))
    yield [`route ${flow.name}`, (await timed(() => route(plain, { flow, capacity: ample })))[1]]
  try {
    yield ['constrained, free pads', await placed(constrained, freePads(design))]
    for (const flow of Object.values(stackers)) {
      const [{ hpwl, vias }, time] = await timed(() => stack(design, { ...options, flow, tiers: TIERS }))
      yield [`stack ${flow.name}`, { ...time, hpwl: hpwl / plain.hpwl, vias }]
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    console.error(`The rest is left out. ${error.message}`)
  }
}
