import { checkOptions, InputError } from '../../core/model/errors'
import { type Placed, placementOf } from '../../core/model/placement'
import type { Timing } from './analysis'
import { LibertyTiming } from './liberty-timing'
import { SimpleTiming } from './simple-timing'

export { Timing, type TimingPath } from './analysis'

/**
 * Times a placement, with its wires as Steiner trees. A design that was loaded with `lib` is timed by its cells' tables and its
 * SDC, and any other by a simple model. Slack is against `period`, or the SDC's clocks, or else the longest path.
 *
 * @example
 * const { criticalPath, worstSlack, totalNegativeSlack } = timing(await place(design))
 */
export function timing(subject: Placed, options: { readonly period?: number } = {}): Timing {
  checkOptions(options, ['period'])
  const placement = placementOf(subject, 'timing')
  if (placement.design.rows.length === 0)
    throw new InputError(`Wires are measured in rows, and ${placement.design.name} has none.`)
  if (!((options.period ?? 1) > 0))
    throw new InputError(`period is ${options.period}; expected a positive number of ps.`)
  return new (placement.design.library?.timing ? LibertyTiming : SimpleTiming)(placement.clone(), options.period)
}
