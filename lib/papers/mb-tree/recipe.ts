import { multilevelTree } from '../../floorplan/mb-tree/mb-tree'
import { softSizing } from '../../floorplan/soft-sizing'
import type { Floorplan } from '../../floorplan/floorplan'
import type { Flow } from '../../core/run/flow'
import { floorplanFlow } from '../../floorplan/flows/floorplan-flow'

/**
 * The MB*-tree (Lee, Chang and Yang, IEEE Transactions on CAD, 2007). It has no outline unless given one.
 *
 * It departs from the paper as `mb-tree-printed` does, and further:
 * - Equation 2 has a further term for a cluster's size and squareness, `pack.sizeWeight`. In the printed flow it only breaks ties.
 * - With no outline, the cost is a product of area and wirelength, not equation 3's sum.
 * - Each level has half as many modules again. Large levels get fewer and colder moves.
 * - Of two stacked modules, the wider takes the cluster's left child. Figure 7 has the taller, which can make the floorplan grow.
 */
export const mbTree: Flow<Floorplan> = floorplanFlow('mb-tree', { pack: multilevelTree, size: softSizing }).with({
  'goal.outline': false,
})

/**
 * The MB*-tree as printed, for hard modules.
 *
 * Where the paper is silent:
 * - A pair's modules turn to waste least. A cluster may turn too, so both of Figure 6's relations give the same module, and none
 *   is drawn. With `pack.relation: 'random'` no module turns, and clustering leaves far more dead space than Table III has.
 * - Of pairs that waste equally, the one with the shortest diagonal goes first. Copies of one block tie at no waste, so on
 *   copies of ami49 this choice matters.
 * - Equation 3's norms are means over 100 moves.
 * - p is 400, and P is 1e-100. An average uphill move wrecks a tight packing, so a larger P melts what the level inherits.
 *   Each level has 100 temperatures, draws its moves between near modules, and keeps the best that it has seen.
 * - The last of Figure 9's levels takes all clusters apart, which its squares alone would not do for a large circuit.
 * - An outline, if one is given, is met as in `b-tree`.
 *
 * Not as printed:
 * - There is no cost matrix: a module chooses its partner when it comes to the top of a queue. Equation 2 is scaled by the
 *   mean block and the mean net, not by runs of annealing, and very large nets do not count in it.
 * - A soft block matches its partner's side in clustering, in place of equation 4. Lagrangian relaxation runs once all
 *   clusters are apart, for area alone, and keeps its multipliers a flow by spreading them over paths, not by a maximum flow.
 */
export const mbTreePrinted: Flow<Floorplan> = mbTree.named('mb-tree-printed').with({
  // So small a weight only breaks ties.
  'pack.sizeWeight': 1e-12,
  'pack.acceptance': 1e-100,
  'pack.leftChild': 'height',
  'pack.cost': 'normalized',
  'pack.schedule': 'squares',
})
