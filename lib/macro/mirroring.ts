import { mirrorAlong } from '../detail/flipping'
import type { Placement } from '../model/placement'

/** Mirrors each of some macros along each axis, if that shortens its nets. */
export function mirrorMacros(placement: Placement, cells: Int32Array): void {
  for (const axis of ['x', 'y'] as const) mirrorAlong(axis, placement, cells)
}
