import type { Flow } from '../../lib/core/run/flow'

/** A flow by its name or its file. Loading every recipe takes a tenth of a small run's time, so our own flows do without. */
export async function flowNamed<Solution>(nameOrPath: string, own: readonly Flow<Solution>[]): Promise<Flow<Solution>> {
  const found = own.find(({ name }) => name === nameOrPath)
  if (found) return found
  const { loadFlow } = await import('../../lib/flows/flows.js')
  return (await loadFlow(nameOrPath, own[0].task as 'place')) as unknown as Flow<Solution>
}
