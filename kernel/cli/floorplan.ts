import { load } from '../../datasets/load'
import { floorplan, type FloorplanTarget } from '../../lib/floorplan-design'
import { writeFloorplan } from '../../lib/formats/bookshelf/blocks'
import { requireWritable } from '../../lib/formats/files'
import { loadFlow } from '../../lib/recipes/flows'
import { NoFitError } from '../../lib/run/floorplan-run'
import { summarizeFloorplan } from '../../lib/view/summaries'
import { textTable } from '../../lib/view/table'
import type { FlowOptions } from './options'
import { showProgress } from './progress'

export type FloorplanCommandOptions = FlowOptions & FloorplanTarget & { out?: string; closest?: string }

export async function floorplanCommand(source: string, options: FloorplanCommandOptions): Promise<void> {
  const flow = (await loadFlow(options.flow, 'floorplan')).with(options.set ?? {})
  for (const path of [options.out, options.closest]) if (path) await requireWritable(path)
  const design = await load(source)
  const { whitespace, aspect, width, height, outline, areaWeight, pads, seed, threads } = options
  const run = floorplan(design, { flow, whitespace, aspect, width, height, outline, areaWeight, pads, seed, threads })
  showProgress(run)
  const result = await run.catch(async (error) => {
    if (error instanceof NoFitError && options.closest) await writeFloorplan(error.closest, options.closest)
    throw error
  })
  if (options.out) await writeFloorplan(result.floorplan, options.out)

  if (options.json) {
    const { hpwl, area, deadSpace, version, seconds, stages } = result
    const { pinHpwl, bounds, goal } = result.floorplan
    const figures = { legal: true, hpwl, pinHpwl, area, deadSpace, bounds, outline: goal.outline }
    const peakMegabytes = process.resourceUsage().maxRSS / 1024
    console.log(
      JSON.stringify({
        design: design.name,
        flow: flow.name,
        seed,
        version,
        ...figures,
        seconds,
        peakMegabytes,
        stages,
      }),
    )
  } else {
    const { heading, table } = summarizeFloorplan(result.floorplan, result)
    console.log(`${heading}\n${textTable(table)}`)
  }
}
