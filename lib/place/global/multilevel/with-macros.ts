// How a V-cycle treats movable macros.
import { macroShare } from '../../../core/model/layout'
import type { Placement } from '../../../core/model/placement'
import type { StageContext } from '../../../core/run/stage'
import { isRefinedLater } from '../../legalize/macros/held'

/** A smaller design has too few clusters to show the macros their places, and little time to save. */
const FEWEST_CELLS = 5000
const DOMINANT_SHARE = 0.75

/** Such macros enclose the cells. The result then hangs on the start, and on channels that only the cells themselves open. */
export function macrosDominate(placement: Placement): boolean {
  return macroShare(placement.layout()) > DOMINANT_SHARE
}

/** Whether the macros can find their places among clusters, so that the cells need to be spread only once, around them. */
export function canLeaveToRefine(placement: Placement, context: StageContext): boolean {
  // Terms that weigh nets anew act on the cells alone, and the macros would not feel them.
  if (placement.design.movable.length < FEWEST_CELLS || context.effective?.isReweighted) return false
  return !macrosDominate(placement) && isRefinedLater(placement.layout(), context)
}
