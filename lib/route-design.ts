import { Design } from './model/design'
import { checkOptions, InputError } from './model/errors'
import { Placement } from './model/placement'
import type { Routing } from './model/routing'
import { routers } from './recipes/routers'
import { type GridOptions, routingProblem } from './route/grid'
import { Flow } from './run/flow'
import { RoutingRun } from './run/routing-run'
import type { RunOptions } from './run/run'

/** The options of the grid are for a placement. A routing benchmark has its own. */
export interface RouteOptions extends RunOptions, GridOptions {
  /** Default `routers.default`. */
  readonly flow?: Flow<Routing>
  /** Whether a notebook shows the run as it goes. Default true. */
  readonly live?: boolean
}

/**
 * Finds global routes for a placement, or for a routing benchmark. Every net is connected, and what does not fit is `overflow`.
 *
 * @example
 * const { overflow, wirelength } = await route(await place(design), { capacity: 40 })
 */
export function route(
  subject: Design | Placement | { readonly placement: Placement },
  options: RouteOptions = {},
): RoutingRun {
  checkOptions(options, ['flow', 'tileRows', 'capacity', 'trackShare', 'live', 'seed', 'threads', 'signal'])
  const { flow = routers.default, live = true, tileRows, capacity, trackShare } = options
  if (!(flow instanceof Flow) || flow.task !== 'route')
    throw new InputError('The flow must be one that routes, such as `routers.mars`.')
  if (subject instanceof Design) {
    if (subject.routingGrid && (tileRows ?? capacity ?? trackShare) !== undefined)
      throw new InputError(
        `${subject.name} has a routing grid of its own, so it takes no tileRows, capacity or trackShare.`,
      )
    return new RoutingRun(subject, flow, { ...options, live })
  }
  const placement = subject instanceof Placement ? subject : subject?.placement
  if (!(placement instanceof Placement))
    throw new InputError('route takes a placement, a result of `place`, or a routing benchmark.')
  return new RoutingRun(routingProblem(placement, { tileRows, capacity, trackShare }), flow, { ...options, live })
}
