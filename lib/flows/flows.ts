import { isDeepStrictEqual } from 'node:util'
import { readJson } from '../core/formats/files'
import { warnOnConsole } from '../core/formats/warnings'
import { describeProgram, programsOf } from '../external/program'
import { aroundMacros } from '../place/macro/large-macros'
import { InputError, unknownName } from '../core/model/errors'
import type { Floorplan } from '../floorplan/floorplan'
import type { Partition } from '../partition/partition'
import type { Routing } from '../route/routing'
import type { Stack } from '../stack/stack'
import { BUILT_IN_PARTS, ownName } from '../core/run/built-in'
import { Flow, type PartJson } from '../core/run/flow'
import type { Stage } from '../core/run/stage'
import type { Term } from '../core/run/term'
import {
  aplace,
  aplace2,
  aplaceCongestion,
  aplaceConstrained,
  aplaceIo,
  aplacePrinted,
  aplaceTiming,
} from '../papers/aplace/recipe'
import { constraintGraph, constraintGraphPrinted } from '../papers/constraint-graph/recipe'
import { defaultFlow, fast, thorough } from '../place/flows/default'
import { dragon } from '../papers/multiscale-survey/dragon'
import { drivenFlows } from '../place/flows/driven-flows'
import { fastplace } from '../papers/analytical-survey/fastplace'
import { flat } from '../place/flows/flat'
import { separating } from '../external/separating'
import { EXTERNAL_STAGES } from '../external/stages'
import { floorplanners } from './floorplanners'
import { flop, flopC, flopPrinted } from '../papers/flop/recipe'
import { kapees, kapeesPrinted } from '../papers/pawanekar-thesis/kapees'
import { kapees3, kapees3Printed } from '../papers/pawanekar-thesis/kapees3'
import { kraftwerk2 } from '../papers/analytical-survey/kraftwerk2'
import { mpTree, mpTreePrinted } from '../papers/mp-tree/recipe'
import { mpg, mpgCongestion } from '../papers/multiscale-survey/mpg'
import { mpl4 } from '../papers/multiscale-survey/mpl4'
import { mpl5, mpl5Fast, mpl5Printed, mpl6 } from '../papers/mpl5/recipe'
import { ntuplace, ntuplacePrinted } from '../papers/ntuplace/recipe'
import { ntuplace3, ntuplace3Printed } from '../papers/ntuplace3/recipe'
import { partitioners } from './partitioners'
import { routers } from './routers'
import { scplace, scplacePrinted } from '../papers/safechoice/recipe'
import { stackers } from './stackers'
import { stages } from '../place/flows/stages'
import { terms } from '../place/flows/terms'
import { ultrafastVpr } from '../papers/multiscale-survey/ultrafast-vpr'
import { xdp, xdpPrinted } from '../papers/xdp/recipe'

const analytical = { mpl5, mpl5Fast, ntuplace3, aplace, kapees3, kraftwerk2, fastplace, scplace }
const discrete = { ntuplace, kapees, dragon, mpl4, mpg, ultrafastVpr }
const approximated = { mpl6, aplace2 }
const printed = {
  mpl5Printed,
  ntuplace3Printed,
  aplacePrinted,
  kapees3Printed,
  scplacePrinted,
  ntuplacePrinted,
  kapeesPrinted,
}
const mixedSizePrinted = { xdpPrinted, mpTreePrinted, constraintGraphPrinted, flopPrinted }
const mixedSize = { xdp, mpTree, constraintGraph, flop, flopC, ...mixedSizePrinted }
const driven = { ...drivenFlows, aplaceCongestion, aplaceTiming, aplaceIo, aplaceConstrained, mpgCongestion }

/**
 * The built-in flows for `place`.
 *
 * @example
 * await place(design, { flow: flows.default.with({ 'global.stopOverflow': 0.1 }) })
 */
export const flows = Object.freeze({
  default: defaultFlow,
  fast,
  thorough,
  flat,
  ...analytical,
  ...discrete,
  ...approximated,
  ...printed,
  ...mixedSize,
  ...driven,
})

/** Of every task. Where two share a name, the first is meant unless the task says otherwise. */
export const BUILT_IN_FLOWS: readonly Flow<unknown>[] = [
  ...Object.values(flows),
  ...Object.values(floorplanners),
  ...Object.values(partitioners),
  ...Object.values(routers),
  ...Object.values(stackers),
]

/** The stages that a stored flow can name, and that a worker can run. */
export const BUILT_IN_STAGES: ReadonlyMap<string, Stage<unknown>> = new Map(
  [
    ...Object.values(stages).flatMap((stage) => [stage, aroundMacros(stage)]),
    ...BUILT_IN_FLOWS.flatMap((flow) => flow.stages.map(({ use }) => use)),
    ...Object.values(EXTERNAL_STAGES),
    separating,
  ].map((stage) => [stage.name, stage]),
)

export const BUILT_IN_TERMS: ReadonlyMap<string, Term> = new Map(Object.values(terms).map((term) => [term.name, term]))

Object.assign(BUILT_IN_PARTS, { stages: BUILT_IN_STAGES, terms: BUILT_IN_TERMS })

/**
 * A built-in flow by its name, or one that was saved as JSON by its path. With a task, it must be a flow for that.
 *
 * @example
 * await place(design, { flow: await loadFlow('tuned.json') })
 */
export function loadFlow(nameOrPath: string, task?: 'place'): Promise<Flow>
/** A built-in floorplanner by its name, or a saved one by its path. */
export function loadFlow(nameOrPath: string, task: 'floorplan'): Promise<Flow<Floorplan>>
/** A built-in partitioner by its name, or a saved one by its path. */
export function loadFlow(nameOrPath: string, task: 'partition'): Promise<Flow<Partition>>
/** A built-in router by its name, or a saved one by its path. */
export function loadFlow(nameOrPath: string, task: 'route'): Promise<Flow<Routing>>
/** A built-in 3D flow by its name, or a saved one by its path. */
export function loadFlow(nameOrPath: string, task: 'stack'): Promise<Flow<Stack>>
export async function loadFlow(nameOrPath: string, task?: string): Promise<Flow<unknown>> {
  const fitting = BUILT_IN_FLOWS.filter((flow) => flow.task === (task ?? flow.task))
  const builtIn = [...fitting, ...BUILT_IN_FLOWS].find(({ name }) => name === nameOrPath)
  if (!builtIn && !/[./\\]/.test(nameOrPath))
    throw unknownName(
      'flow',
      nameOrPath,
      fitting.map(({ name }) => name),
    )
  const flow = builtIn ?? (await readFlow(nameOrPath))
  if (task && flow.task !== task) throw new InputError(`'${nameOrPath}' is a flow for ${flow.task}, not for ${task}.`)
  return flow
}

async function readFlow(path: string): Promise<Flow<unknown>> {
  const json = await readJson(path)
  try {
    const flow = builtInFlow(json)
    // A flow's file is otherwise mere data, so its reader may not expect this.
    for (const program of programsOf(flow).filter(({ folder }) => !folder))
      warnOnConsole(`${path} runs an outside program: ${describeProgram(program)}.`)
    return flow
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error
  }
}

/** Opens a stored flow that uses built-in parts alone. */
export function builtInFlow(json: unknown): Flow<unknown> {
  const flow = Flow.fromJSON(json, {
    stage: (part) => builtInPart('stage', part, BUILT_IN_STAGES),
    term: (part) => builtInPart('term', part, BUILT_IN_TERMS),
    plugin(stage, path, { name }) {
      throw new InputError(
        `Its '${stage.name}.${path}' is '${name}', a part of your own, and a saved flow holds no code. ` +
          'Build the flow again from that code.',
      )
    },
  })
  const tasks = BUILT_IN_FLOWS.map(({ task }) => task)
  if (!tasks.includes(flow.task)) throw unknownName('task', flow.task, tasks)
  return flow
}

function builtInPart<Use>(kind: string, { name, use }: PartJson, known: ReadonlyMap<string, Use>): Use {
  if (known.has(use)) return known.get(use)!
  if (!ownName(use)) throw unknownName(kind, use, [...known.keys()])
  throw new InputError(
    `Its ${kind} '${name}' is not the built-in '${ownName(use)}': it has code of your own, such as a clustering, ` +
      'and a saved flow holds no code. Build the flow again from that code.',
  )
}

export function isBuiltIn(part: { readonly name: string }): boolean {
  // The stage of an outside program is a built-in one with other defaults.
  if (
    Object.values(EXTERNAL_STAGES).some((stage) => isDeepStrictEqual({ ...stage, params: 0 }, { ...part, params: 0 }))
  )
    return true
  return BUILT_IN_STAGES.get(part.name) === part || BUILT_IN_TERMS.get(part.name) === part
}
