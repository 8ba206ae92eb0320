import { load } from '../../datasets/load'
import { requireWritable } from '../../lib/formats/files'
import { writeStack } from '../../lib/formats/stacks'
import { loadFlow } from '../../lib/recipes/flows'
import { stack } from '../../lib/stack-design'
import { summarizeStack } from '../../lib/view/summaries'
import { textTable } from '../../lib/view/table'
import type { FlowOptions } from './options'
import { showProgress } from './progress'

export async function stackCommand(
  source: string,
  options: FlowOptions & { lef?: string[]; tiers?: number; out?: string },
): Promise<void> {
  const flow = (await loadFlow(options.flow, 'stack')).with(options.set ?? {})
  if (options.out) await requireWritable(options.out)
  const design = await load(source, { lef: options.lef })
  const run = stack(design, { flow, tiers: options.tiers, seed: options.seed, threads: options.threads })
  showProgress(run)
  const result = await run
  if (options.out) await writeStack(result.stack, options.out)

  if (options.json) {
    const { seed, version, hpwl, vias, seconds, stages } = result
    const { utilization } = result.stack
    console.log(
      JSON.stringify({
        design: design.name,
        flow: flow.name,
        seed,
        version,
        legal: true,
        hpwl,
        vias,
        utilization,
        seconds,
        stages,
      }),
    )
  } else {
    const { heading, table } = summarizeStack(result.stack, result)
    console.log(`${heading}\n${textTable(table)}`)
  }
}
