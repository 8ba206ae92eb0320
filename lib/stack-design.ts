import { Design } from './model/design'
import { checkOptions, InputError } from './model/errors'
import type { Stack } from './model/stack'
import { stackers } from './recipes/stackers'
import { Flow } from './run/flow'
import type { RunOptions } from './run/run'
import { StackRun } from './run/stack-run'

export interface StackOptions extends RunOptions {
  /** Default `stackers.default`. */
  readonly flow?: Flow<Stack>
  /** Default 2, or what the flow's `goal.tiers` says. A design for two dies has no other choice. */
  readonly tiers?: number
  /** Whether a notebook shows the run as it goes. Default true. */
  readonly live?: boolean
}

/**
 * Places a design in 3D: folded into equal tiers, or on the two dies that it comes with. Awaiting the run gives a placement that
 * is legal on every tier, or throws the reason why there is none.
 *
 * @example
 * const { hpwl, vias } = await stack(await load('ispd04/ibm01'), { tiers: 4 })
 */
export function stack(design: Design, options: StackOptions = {}): StackRun {
  checkOptions(options, ['flow', 'tiers', 'live', 'seed', 'threads', 'signal'])
  const { flow = stackers.default, tiers, live = true } = options
  if (!(design instanceof Design)) throw new InputError("stack takes a design, as from `await load('peko01')`.")
  if (!(flow instanceof Flow) || flow.task !== 'stack')
    throw new InputError('The flow must be one that stacks, such as `stackers.tsvAware`.')
  return new StackRun(design, tiers === undefined ? flow : flow.with({ 'goal.tiers': tiers }), { ...options, live })
}
