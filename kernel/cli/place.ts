import { load } from '../../datasets/load'
import { readPlacement, writePlacement } from '../../lib/formats/bookshelf/pl'
import { requireWritable } from '../../lib/formats/files'
import { place } from '../../lib/place'
import { defaultFlow, fast, thorough } from '../../lib/recipes/default'
import type { Flow } from '../../lib/run/flow'
import type { PlacementResult } from '../../lib/run/placement-result'
import { summarizeResult } from '../../lib/view/summaries'
import { textTable } from '../../lib/view/table'
import type { FlowOptions } from './options'
import { showProgress } from './progress'

/** What `placelab place --json` prints. */
export interface PlaceReport extends Pick<
  PlacementResult,
  'hpwl' | 'seed' | 'threads' | 'version' | 'seconds' | 'stages' | 'kernels'
> {
  readonly design: string
  readonly flow: string
  readonly legal: true
  readonly optimum?: number
  readonly readSeconds: number
  readonly peakMegabytes: number
}

export async function placeCommand(
  source: string,
  options: FlowOptions & { constraints?: string; from?: string; out?: string },
): Promise<void> {
  const flow = (await flowNamed(options.flow)).with(options.set ?? {})
  if (options.out) await requireWritable(options.out)
  const began = performance.now()
  const design = await load(source, { constraints: options.constraints })
  const from = options.from ? await readPlacement(design, options.from) : undefined
  const readSeconds = (performance.now() - began) / 1000
  const run = place(design, { flow, from, seed: options.seed, threads: options.threads })
  showProgress(run)
  const result = await run
  if (options.out) await writePlacement(result.placement, options.out)

  if (options.json) {
    const { hpwl, seed, threads, version, seconds, stages, kernels } = result
    const about = { design: design.name, flow: flow.name, seed, threads, version }
    const cost = { readSeconds, seconds, peakMegabytes: process.resourceUsage().maxRSS / 1024, stages, kernels }
    const report: PlaceReport = { ...about, legal: true, hpwl, optimum: design.optimum, ...cost }
    console.log(JSON.stringify(report))
  } else {
    const { heading, table } = summarizeResult(result)
    console.log(`${heading}\n${textTable(table)}`)
  }
}

/** Loading every recipe takes a tenth of a small run's time, so our own flows do without. */
async function flowNamed(nameOrPath: string): Promise<Flow> {
  const own = [defaultFlow, fast, thorough].find(({ name }) => name === nameOrPath)
  return own ?? (await import('../../lib/recipes/flows.js')).loadFlow(nameOrPath, 'place')
}
