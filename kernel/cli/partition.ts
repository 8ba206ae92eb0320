import { load } from '../../datasets/load'
import { readParts, writePartition } from '../../lib/partition/files'
import type { PartitionGoal } from '../../lib/partition/partition'
import { defaultPartitioner } from '../../lib/partition/default-flow'
import { partition } from '../../lib/partition/task'
import { summarizePartition } from '../../lib/lab/view/summaries'
import { flowNamed } from './named-flow'
import type { FlowOptions } from './options'
import { checkOutput } from './output'
import { showProgress } from './progress'
import { printJson, printSummary } from './report'

export type PartitionCommandOptions = FlowOptions &
  Partial<PartitionGoal> & { from?: string; fixed?: string; out?: string }

export async function partitionCommand(source: string, options: PartitionCommandOptions): Promise<void> {
  const flow = (await flowNamed(options.flow, [defaultPartitioner])).with(options.set ?? {})
  const design = await load(source)
  await checkOutput(options.out, 'partition', design, options)
  const from = options.from ? await readParts(design, options.from) : undefined
  const fixed = options.fixed ? await readParts(design, options.fixed) : undefined
  const { parts, ubfactor, targets, objective, seed, threads } = options
  const run = partition(design, { flow, from, fixed, parts, ubfactor, targets, objective, seed, threads })
  showProgress(run)
  const result = await run
  if (options.out) await writePartition(result.partition, options.out)

  const { cut, connectivity, weights, imbalance } = result.partition
  if (options.json) printJson(result, { cut, connectivity, weights, imbalance })
  else printSummary(summarizePartition(result.partition, result))
}
