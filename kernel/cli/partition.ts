import { load } from '../../datasets/load'
import { requireWritable } from '../../lib/formats/files'
import { readParts, writeParts } from '../../lib/formats/graphs/metis'
import type { PartitionGoal } from '../../lib/model/partition'
import { partition } from '../../lib/partition-design'
import { loadFlow } from '../../lib/recipes/flows'
import { summarizePartition } from '../../lib/view/summaries'
import { textTable } from '../../lib/view/table'
import type { FlowOptions } from './options'
import { showProgress } from './progress'

export type PartitionCommandOptions = FlowOptions &
  Partial<PartitionGoal> & { from?: string; fixed?: string; out?: string }

export async function partitionCommand(source: string, options: PartitionCommandOptions): Promise<void> {
  const flow = (await loadFlow(options.flow, 'partition')).with(options.set ?? {})
  if (options.out) await requireWritable(options.out)
  const design = await load(source)
  const from = options.from ? await readParts(design, options.from) : undefined
  const fixed = options.fixed ? await readParts(design, options.fixed) : undefined
  const { parts, ubfactor, targets, objective, seed, threads } = options
  const run = partition(design, { flow, from, fixed, parts, ubfactor, targets, objective, seed, threads })
  showProgress(run)
  const result = await run
  if (options.out) await writeParts(result.partition, options.out)

  if (options.json) {
    const { cut, connectivity, version, seconds, stages } = result
    const { weights, imbalance } = result.partition
    const peakMegabytes = process.resourceUsage().maxRSS / 1024
    console.log(
      JSON.stringify({
        design: design.name,
        flow: flow.name,
        seed,
        version,
        cut,
        connectivity,
        weights,
        imbalance,
        seconds,
        peakMegabytes,
        stages,
      }),
    )
  } else {
    const { heading, table } = summarizePartition(result.partition, result)
    console.log(`${heading}\n${textTable(table)}`)
  }
}
