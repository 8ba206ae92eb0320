import { load } from '../../datasets/load'
import { readPlacement } from '../../lib/core/formats/placements'
import { writeRouting } from '../../lib/route/files'
import { InputError } from '../../lib/core/model/errors'
import { Placement } from '../../lib/core/model/placement'
import { defaultRouter } from '../../lib/route/default-flow'
import { route } from '../../lib/route/task'
import { summarizeRouting } from '../../lib/lab/view/summaries'
import { flowNamed } from './named-flow'
import type { FlowOptions } from './options'
import { checkOutput } from './output'
import { showProgress } from './progress'
import { printJson, printSummary } from './report'

export interface RouteCommandOptions extends FlowOptions {
  readonly lef?: string[]
  readonly from?: string
  readonly out?: string
  readonly capacity?: number[]
  readonly tileRows?: number
  readonly trackShare?: number
}

export async function routeCommand(source: string, options: RouteCommandOptions): Promise<void> {
  const flow = (await flowNamed(options.flow, [defaultRouter])).with(options.set ?? {})
  const design = await load(source, { lef: options.lef })
  await checkOutput(options.out, 'routes', design, options)
  const placement = options.from ? await readPlacement(design, options.from) : Placement.given(design)
  if (!design.routingGrid && !options.from && !placement.isLegal)
    throw new InputError(`${design.name} does not come with a legal placement. Name one with --from.`)
  const { seed, threads, tileRows, trackShare } = options
  const capacity = (options.capacity?.length === 1 ? options.capacity[0] : options.capacity) as
    number | [number, number]
  const run = route(design.routingGrid ? design : placement, { flow, seed, threads, capacity, tileRows, trackShare })
  showProgress(run)
  const result = await run
  if (options.out) await writeRouting(result.routing, options.out)

  if (options.json) printJson(result, result.routing.figures)
  else printSummary(summarizeRouting(result.routing, result))
}
