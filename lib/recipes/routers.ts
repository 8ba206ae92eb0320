import type { Routing } from '../model/routing'
import { layerAssignment } from '../route/layers'
import { marsRouting } from '../route/mars'
import { negotiation, shortening } from '../route/negotiation'
import { patternRouting } from '../route/patterns'
import { Flow } from '../run/flow'

/**
 * The built-in flows for `route`.
 *
 * @example
 * await route(placement, { capacity: 40, flow: routers.mars })
 */
export const routers: Readonly<Record<'default' | 'mars', Flow<Routing>>> = Object.freeze({
  /** Our own. */
  default: Flow.of(
    'default',
    { patterns: patternRouting, negotiate: negotiation, shorten: shortening, layers: layerAssignment },
    'route',
  ),
  /**
   * MARS (Cong, Xie and Zhang), as section 4.5 of the multiscale survey gives it.
   *
   * Where the survey is silent, or we depart:
   * - Capacities are tracks on a grid, with all layers together, and not swept from obstacles. Layers are assigned at the end.
   * - An edge costs its length too, and α rises with each round. Most rounds take only the nets on overfull edges.
   * - There is no detailed router, so overflow stands in for failed nets.
   */
  mars: Flow.of('mars', { route: marsRouting, layers: layerAssignment }, 'route'),
})
