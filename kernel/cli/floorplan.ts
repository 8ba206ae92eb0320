import { load } from '../../datasets/load'
import { writeFloorplan } from '../../lib/floorplan/files'
import { defaultFloorplanner } from '../../lib/floorplan/flows/default'
import { NoFitError } from '../../lib/floorplan/run'
import { floorplan, type FloorplanTarget } from '../../lib/floorplan/task'
import { summarizeFloorplan } from '../../lib/lab/view/summaries'
import { flowNamed } from './named-flow'
import type { FlowOptions } from './options'
import { checkOutput } from './output'
import { showProgress } from './progress'
import { printJson, printSummary } from './report'

export type FloorplanCommandOptions = FlowOptions & FloorplanTarget & { out?: string; closest?: string }

export async function floorplanCommand(source: string, options: FloorplanCommandOptions): Promise<void> {
  const flow = (await flowNamed(options.flow, [defaultFloorplanner])).with(options.set ?? {})
  const design = await load(source)
  for (const path of [options.out, options.closest]) await checkOutput(path, 'floorplan', design, options)
  const { whitespace, aspect, width, height, outline, areaWeight, pads, seed, threads } = options
  const run = floorplan(design, { flow, whitespace, aspect, width, height, outline, areaWeight, pads, seed, threads })
  showProgress(run)
  const result = await run.catch(async (error) => {
    if (error instanceof NoFitError && options.closest) await writeFloorplan(error.closest, options.closest)
    throw error
  })
  if (options.out) await writeFloorplan(result.floorplan, options.out)

  const { hpwl, pinHpwl, area, deadSpace, bounds, goal } = result.floorplan
  if (options.json) printJson(result, { hpwl, pinHpwl, area, deadSpace, bounds, outline: goal.outline })
  else printSummary(summarizeFloorplan(result.floorplan, result))
}
