import { readJson } from '../formats/files'
import { InputError, unknownName } from '../model/errors'
import { Flow, type PartJson } from '../run/flow'
import type { Stage } from '../run/stage'
import { aplace } from './aplace'
import { defaultFlow } from './default'
import { kapees3 } from './kapees3'
import { kraftwerk2 } from './kraftwerk2'
import { mpl5, mpl5Fast } from './mpl5'
import { ntuplace3 } from './ntuplace3'
import { scplace } from './scplace'
import { stages } from './stages'

const all = { default: defaultFlow, mpl5, mpl5Fast, ntuplace3, aplace, kapees3, kraftwerk2, scplace }

/**
 * The built-in flows.
 *
 * @example
 * await place(design, { flow: flows.default.with({ 'global.stopOverflow': 0.1 }) })
 */
export const flows: Readonly<typeof all> = Object.freeze(all)

/** The stages that a stored flow can name, and that a worker can run. */
export const BUILT_IN_STAGES: ReadonlyMap<string, Stage> = new Map(
  Object.values(stages).map((stage) => [stage.name, stage]),
)

/** A built-in flow by its name, or one that was saved as JSON by its path. */
export async function loadFlow(nameOrPath: string): Promise<Flow> {
  const byName = new Map(Object.values(flows).map((flow) => [flow.name, flow]))
  if (byName.has(nameOrPath)) return byName.get(nameOrPath)!
  if (!/[./\\]/.test(nameOrPath)) throw unknownName('flow', nameOrPath, [...byName.keys()])
  const json = await readJson(nameOrPath)
  try {
    return builtInFlow(json)
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${nameOrPath}: ${error.message}`) : error
  }
}

/** Opens a stored flow that uses built-in parts alone. */
export function builtInFlow(json: unknown): Flow {
  const stage = ({ use }: PartJson): Stage => {
    if (!BUILT_IN_STAGES.has(use)) throw unknownName('stage', use, [...BUILT_IN_STAGES.keys()])
    return BUILT_IN_STAGES.get(use)!
  }
  const term = ({ use }: PartJson): never => {
    throw unknownName('term', use, [])
  }
  return Flow.fromJSON(json, { stage, term })
}

export function isBuiltIn(part: { readonly name: string }): boolean {
  return BUILT_IN_STAGES.get(part.name) === part
}
