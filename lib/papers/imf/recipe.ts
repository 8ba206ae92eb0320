import { partitionAndMerge } from '../../floorplan/imf/imf'
import type { Floorplan } from '../../floorplan/floorplan'
import type { Flow } from '../../core/run/flow'
import { floorplanFlow } from '../../floorplan/flows/floorplan-flow'

/**
 * IMF (Chen, Chang and Lin, ICCAD 2005).
 *
 * It departs from the paper as `imf-printed` does, and further:
 * - A cut is the best of ten starts, and a side may have 55% of the area. Its line then moves to where both sides are equally full.
 * - Equation 3 is scaled by the mean block, not by sampled moves, and has the logarithm of the aspect ratios' quotient.
 * - Blocks that stick out of a region also pay for their area there, at a price that rises until they fit.
 */
export const imf: Flow<Floorplan> = floorplanFlow('imf', { pack: partitionAndMerge })

/**
 * IMF with accelerative fixed-outline floorplanning (section III-C-2). The paper gives it no schedule. In a merged region,
 * ours goes back to the best floorplan after each move that does not better it, and walks further only while that does not fit.
 */
export const imfAff: Flow<Floorplan> = imf.with({ 'pack.accelerated': true }).named('imf-aff')

/**
 * IMF as printed. Equation 3 alone draws the blocks into the outline, so a run may miss it. Set `pack.accelerated` for AFF.
 *
 * Where the paper is silent:
 * - A region is cut into halves, by one start, and a side may have 51% of the area. With 55%, the fuller halves leave too
 *   little white space, and runs on 490 blocks or more miss the outline.
 * - k1, k2 and k3 are 3, 1 and 3, and the norms are means over 100 moves.
 * - The schedule is ours: merged regions are annealed cold, with moves between near blocks. The whole is annealed
 *   again, hotter, up to six times while it does not fit.
 *
 * Not as printed:
 * - Cuts are by our MLPart, not hMetis.
 * - The outline is never reshaped for a long block (equation 2): that is an error.
 */
export const imfPrinted: Flow<Floorplan> = imf.named('imf-printed').with({
  'pack.starts': 1,
  'pack.cutLine': 'middle',
  'pack.imbalance': 0.01,
  'pack.cost': 'normalized',
  'pack.areaWeight': 3,
  'pack.aspectWeight': 3,
})
