import { macroShare } from '../../../core/model/layout'
import type { Placement } from '../../../core/model/placement'
import type { StageContext } from '../../../core/run/stage'
import { isRefinedLater } from '../../legalize/macros/held'

/** A smaller design has too few clusters to show the macros their places, and little time to save. */
const FEWEST_CELLS = 5000
/** Macros that have more of the area enclose the cells, and ended worse when they were placed among clusters. */
const MOST_MACRO_SHARE = 0.75

/** Whether the macros can find their places among clusters, so that the cells need to be spread only once, around them. */
export function canLeaveToRefine(placement: Placement, context: StageContext): boolean {
  // Terms that weigh nets anew act on the cells alone, and the macros would not feel them.
  if (placement.design.movable.length < FEWEST_CELLS || context.effective?.isReweighted) return false
  const layout = placement.layout()
  return macroShare(layout) <= MOST_MACRO_SHARE && isRefinedLater(layout, context)
}
