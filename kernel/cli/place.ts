import { load } from '../../datasets/load'
import type { ChipOptions } from '../../lib/core/formats/chip-options'
import { InputError } from '../../lib/core/model/errors'
import { cellFlipping } from '../../lib/place/detail/flipping'
import { placementFormat, readPlacement, requireFormat, writePlacement } from '../../lib/core/formats/placements'
import { Placement } from '../../lib/core/model/placement'
import { defaultFlow, fast, thorough } from '../../lib/place/flows/default'
import type { PlacementResult } from '../../lib/place/run/placement-result'
import { place } from '../../lib/place/task'
import { summarizeResult, summarizeTiming } from '../../lib/lab/view/summaries'
import { formatValue } from '../../lib/lab/view/text'
import { flowNamed } from './named-flow'
import { chipOptions, type FlowOptions } from './options'
import { checkOutput } from './output'
import { showProgress } from './progress'
import { printJson, printSummary, type Report } from './report'

/** What `placelab place --json` prints. */
export interface PlaceReport extends Report, Pick<PlacementResult, 'hpwl' | 'keptStart' | 'kernels'> {
  readonly optimum?: number
  /** Of a DEF file that came placed. */
  readonly givenHpwl?: number
  readonly readSeconds: number
  /** In ps, for a design with a Liberty library. */
  readonly worstSlack?: number
  readonly totalNegativeSlack?: number
}

export async function placeCommand(
  source: string,
  options: FlowOptions &
    ChipOptions & {
      padding?: number
      outSpef?: string
      outVerilog?: string
      flip?: boolean
      freePads?: boolean
      mayLengthen?: boolean
      constraints?: string
      from?: string
      out?: string
    },
): Promise<void> {
  const named = await flowNamed(options.flow, [defaultFlow, fast, thorough])
  const flow = (options.flip ? named.insertAfter(named.stages.at(-1)?.name ?? '', cellFlipping, 'flip') : named).with(
    options.set ?? {},
  )
  const began = performance.now()
  const loaded = await load(source, {
    ...chipOptions(options),
    padding: options.padding,
    constraints: options.constraints,
  })
  const design = options.freePads ? (await import('../../lib/place/constraints/samples.js')).freePads(loaded) : loaded
  await checkOutput(options.out, placementFormat(options.out ?? ''), loaded, options)
  await checkOutput(options.outSpef, 'spef', loaded, options)
  await checkOutput(options.outVerilog, 'verilog', loaded, options)
  if (options.outSpef && !design.library?.timing)
    throw new InputError('--out-spef needs a model of the wires. Give --lib.')
  if (options.outVerilog && !design.library) throw new InputError('--out-verilog needs a design with LEF files.')
  if (options.out) requireFormat(design, options.out)
  const from = options.from ? await readPlacement(design, options.from) : undefined
  const readSeconds = (performance.now() - began) / 1000
  const run = place(design, {
    flow,
    from,
    mayLengthen: options.mayLengthen,
    seed: options.seed,
    threads: options.threads,
  })
  run.stopFilming()
  showProgress(run)
  const result = await run
  if (options.out) await writePlacement(result.placement, options.out)
  if (options.outSpef) await (await import('../../lib/place/timing/sta/spef.js')).writeSpef(result, options.outSpef)
  if (options.outVerilog)
    await (await import('../../lib/core/formats/verilog/write.js')).writeVerilog(design, options.outVerilog)
  const timed = design.library?.timing && (await import('../../lib/place/timing/timing.js')).timing(result)
  const slacks = timed && { worstSlack: timed.worstSlack, totalNegativeSlack: timed.totalNegativeSlack }

  const given = design.def?.isPlaced ? Placement.given(design) : undefined
  const { hpwl, keptStart, kernels } = result
  if (options.json)
    return printJson(result, {
      hpwl,
      keptStart,
      optimum: design.optimum,
      givenHpwl: given?.hpwl,
      readSeconds,
      kernels,
      ...slacks,
    })
  printSummary(summarizeResult(result))
  if (timed) printSummary(summarizeTiming(timed))
  if (given)
    console.log(
      `It came placed with HPWL ${formatValue(given.hpwl)}, ${given.isLegal ? '' : 'not '}legal. Ours is ${(hpwl / given.hpwl || 1).toFixed(3)} of that.`,
    )
}
