import { readJson } from '../formats/files'
import { aroundMacros } from '../macro/large-macros'
import { InputError, unknownName } from '../model/errors'
import type { Floorplan } from '../model/floorplan'
import type { Partition } from '../model/partition'
import type { Routing } from '../model/routing'
import type { Stack } from '../model/stack'
import { Flow, type PartJson } from '../run/flow'
import type { Stage } from '../run/stage'
import type { Term } from '../run/term'
import { aplace } from './aplace'
import { constraintGraph } from './constraint-graph'
import { defaultFlow, fast, thorough } from './default'
import { dragon } from './dragon'
import { drivenFlows } from './driven-flows'
import { flat } from './flat'
import { floorplanners } from './floorplanners'
import { flop, flopC } from './flop'
import { kapees } from './kapees'
import { kapees3 } from './kapees3'
import { kraftwerk2 } from './kraftwerk2'
import { mpTree } from './mp-tree'
import { mpg } from './mpg'
import { mpl4 } from './mpl4'
import { mpl5, mpl5Fast } from './mpl5'
import { ntuplace } from './ntuplace'
import { ntuplace3 } from './ntuplace3'
import { partitioners } from './partitioners'
import { routers } from './routers'
import { scplace } from './scplace'
import { stackers } from './stackers'
import { stages } from './stages'
import { terms } from './terms'
import { ultrafastVpr } from './ultrafast-vpr'
import { xdp } from './xdp'

const analytical = { mpl5, mpl5Fast, ntuplace3, aplace, kapees3, kraftwerk2, scplace }
const discrete = { ntuplace, kapees, dragon, mpl4, mpg, ultrafastVpr }
const mixedSize = { xdp, mpTree, constraintGraph, flop, flopC }
const all = { default: defaultFlow, fast, thorough, flat, ...analytical, ...discrete, ...mixedSize, ...drivenFlows }

/**
 * The built-in flows for `place`.
 *
 * @example
 * await place(design, { flow: flows.default.with({ 'global.stopOverflow': 0.1 }) })
 */
export const flows: { readonly [Name in keyof typeof all]: Flow } = Object.freeze(all)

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
  ].map((stage) => [stage.name, stage]),
)

const BUILT_IN_TERMS: ReadonlyMap<string, Term> = new Map(Object.values(terms).map((term) => [term.name, term]))

/** A built-in flow by its name, or one that was saved as JSON by its path. With a task, it must be a flow for that. */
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
    return builtInFlow(json)
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error
  }
}

/** Opens a stored flow that uses built-in parts alone. */
export function builtInFlow(json: unknown): Flow<unknown> {
  const stage = ({ use }: PartJson): Stage<unknown> => {
    if (!BUILT_IN_STAGES.has(use)) throw unknownName('stage', use, [...BUILT_IN_STAGES.keys()])
    return BUILT_IN_STAGES.get(use)!
  }
  const term = ({ use }: PartJson): Term => {
    if (!BUILT_IN_TERMS.has(use)) throw unknownName('term', use, [...BUILT_IN_TERMS.keys()])
    return BUILT_IN_TERMS.get(use)!
  }
  const flow = Flow.fromJSON(json, { stage, term })
  const tasks = BUILT_IN_FLOWS.map(({ task }) => task)
  if (!tasks.includes(flow.task)) throw unknownName('task', flow.task, tasks)
  return flow
}

export function isBuiltIn(part: { readonly name: string }): boolean {
  return BUILT_IN_STAGES.get(part.name) === part || BUILT_IN_TERMS.get(part.name) === part
}
