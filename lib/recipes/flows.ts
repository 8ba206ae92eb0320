import { readJson } from '../formats/files'
import { InputError, unknownName } from '../model/errors'
import { Flow } from '../run/flow'
import { defaultFlow } from './default'

/**
 * The built-in flows.
 *
 * @example
 * await place(design, { flow: flows.default.with({ 'global.stopOverflow': 0.1 }) })
 */
export const flows: { readonly default: Flow } = Object.freeze({ default: defaultFlow })

/** A built-in flow by its name, or one that was saved as JSON by its path. */
export async function loadFlow(nameOrPath: string): Promise<Flow> {
  const builtIn = Object.values(flows)
  const named = builtIn.find(({ name }) => name === nameOrPath)
  if (named) return named
  if (!/[./\\]/.test(nameOrPath))
    throw unknownName(
      'flow',
      nameOrPath,
      builtIn.map(({ name }) => name),
    )
  const json = await readJson(nameOrPath)
  try {
    return Flow.fromJSON(
      json,
      builtIn.flatMap(({ stages }) => stages.map(({ stage }) => stage)),
    )
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${nameOrPath}: ${error.message}`) : error
  }
}
