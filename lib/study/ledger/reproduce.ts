import { checkOptions, InputError, NoLegalResultError, unknownName } from '../../model/errors'
import { recordsOf } from '../../run/data-frame'
import { resolveSeeds } from '../grid'
import { RUNNER_OPTIONS, type RunnerOptions } from '../runner'
import { study } from '../study'
import { APLACE_CLAIMS } from './aplace-claims'
import { type Claim, type Experiment, Finding } from './claim'
import { CUT_PLACER_CLAIMS } from './cut-placer-claims'
import { DEFER_CLAIMS } from './defer-claims'
import { FLOORPLANNER_CLAIMS } from './floorplanner-claims'
import { FLOP_CLAIMS } from './flop-claims'
import { KAPEES3_CLAIMS } from './kapees3-claims'
import { MACRO_PLACER_CLAIMS } from './macro-placer-claims'
import { MPL5_CLAIMS } from './mpl5-claims'
import { NTUPLACE3_CLAIMS } from './ntuplace3-claims'
import { OBJECTIVE_CLAIMS } from './objective-claims'
import { PARTITION_CLAIMS } from './partition-claims'
import { PEKO_CLAIMS } from './peko-claims'
import { ROUTING_CLAIMS } from './routing-claims'
import { SAFECHOICE_CLAIMS } from './safechoice-claims'
import { STACK_CLAIMS } from './stack-claims'
import { SURVEY_CLAIMS } from './survey-claims'
import { XDP_CLAIMS } from './xdp-claims'

/** The options of `reproduce`. */
export interface ReproduceOptions extends RunnerOptions {
  /** Whether to run the paper's full set of designs, and not a quick sample. Default false. */
  readonly full?: boolean
  /** Default 3. */
  readonly seeds?: number | readonly number[]
}

/** The papers' claims that have a check. */
export const claims: readonly Claim[] = [
  ...PEKO_CLAIMS,
  ...MPL5_CLAIMS,
  ...NTUPLACE3_CLAIMS,
  ...APLACE_CLAIMS,
  ...KAPEES3_CLAIMS,
  ...SAFECHOICE_CLAIMS,
  ...SURVEY_CLAIMS,
  ...PARTITION_CLAIMS,
  ...CUT_PLACER_CLAIMS,
  ...DEFER_CLAIMS,
  ...FLOORPLANNER_CLAIMS,
  ...XDP_CLAIMS,
  ...MACRO_PLACER_CLAIMS,
  ...FLOP_CLAIMS,
  ...ROUTING_CLAIMS,
  ...OBJECTIVE_CLAIMS,
  ...STACK_CLAIMS,
]

/**
 * Runs the check of a claim, given by its id or as your own, and sets the paper's figure beside ours with a verdict.
 *
 * @example
 * const finding = await reproduce('peko-legalization')
 * await saveTable(finding.rows, 'table.tex')
 */
export async function reproduce(which: string | Claim, options: ReproduceOptions = {}): Promise<Finding> {
  checkOptions(options, ['full', 'seeds', ...RUNNER_OPTIONS])
  const claim = typeof which === 'string' ? claims.find(({ id }) => id === which) : which
  if (!claim) throw unknownClaim(which as string)
  const { full = false, seeds = 3, ...where } = options
  const allowing =
    (...statuses: unknown[]): Experiment['study'] =>
    async (grid) => {
      const rows = recordsOf(await study({ ...grid, ...where, seeds }))
      // Leaving failed runs out would flatter the result.
      const failed = rows.find(({ status }) => !statuses.includes(status))
      if (failed)
        throw new NoLegalResultError(
          `Claim '${claim.id}' has no verdict: a run on ${String(failed.design)} failed. ${String(failed.reason)}`,
        )
      return rows as Record<string, number>[]
    }
  return new Finding(
    claim,
    await claim.check({ full, seeds: resolveSeeds(seeds), study: allowing('ok'), attempt: allowing('ok', 'illegal') }),
  )
}

/** The name of a system, such as 'mPL5', leads to its claims. */
function unknownClaim(name: string): InputError {
  const ids = claims.map(({ id }) => id)
  const own = ids.filter((id) => id.startsWith(`${name.toLowerCase()}-`))
  return own.length > 0
    ? new InputError(`'${name}' is not one claim. Choose from ${own.join(', ')}.`)
    : unknownName('claim', name, ids)
}
