import { padAssignment, padRelease } from '../constraints/pads'
import { settling } from '../constraints/settling'
import { cellSliding } from '../detail/cell-sliding'
import { clumping } from '../detail/clumping'
import { detailedPlacer } from '../detail/detailed-placer'
import { cellFlipping } from '../detail/flipping'
import { greedySwapping } from '../detail/greedy-swap'
import { rowAnnealing } from '../detail/row-annealing'
import { windowSwapping } from '../detail/window-swap'
import { dragonPlacer } from '../discrete/dragon'
import { kapeesPlacer } from '../discrete/kapees'
import { minCutPlacer } from '../discrete/min-cut'
import { mpgAnnealing } from '../discrete/mpg'
import { subsetRelaxation } from '../discrete/mpl4'
import { vprAnnealing } from '../discrete/ultrafast-vpr'
import { cliqueStart } from '../global/clique-start'
import { electrostatic, electrostaticRefine } from '../global/electrostatic'
import { multilevel } from '../global/multilevel/multilevel'
import { nonlinear } from '../global/nonlinear'
import { quadratic } from '../global/quadratic/quadratic'
import { shiftAndRefine } from '../macro/flop/shift-and-refine'
import { quadraticStart } from '../global/quadratic-start'
import { randomStart } from '../global/random-start'
import { abacus } from '../legalize/abacus'
import { largestFirst, tetris } from '../legalize/tetris'
import { constrainedFlopMacros, flopMacros } from '../macro/flop/flop'
import { macroLegalizer } from '../legalize/macros/macro-legalizer'
import { mpTreeMacros } from '../macro/mp-tree/mp-tree'
import { macroSearch } from '../macro/search/macro-search'
import { graphMacros } from '../macro/tcg/graph-macros'
import { xdpCells } from '../macro/xdp/cells'
import { xdpMacros } from '../legalize/macros/xdp'
import type { Stage } from '../../core/run/stage'
import { withClustersInDetail } from './clusters-in-detail'
import { timingAnnealing } from '../timing/timing-annealing'
import { multilevelElectrostatic } from './default'

/**
 * The built-in stages, to make flows from.
 *
 * @example
 * flows.mpl5.replace('legalize', stages.abacus)
 */
export const stages = asPlain({
  quadraticStart,
  cliqueStart,
  randomStart,
  electrostatic,
  nonlinear,
  quadratic,
  shiftAndRefine,
  multilevelElectrostatic,
  multilevelNonlinear: multilevel(nonlinear),
  multilevelInDetail: multilevel(withClustersInDetail(nonlinear)),
  multilevelQuadratic: multilevel(quadratic),
  minCutPlacer,
  kapeesPlacer,
  dragonPlacer,
  multilevelRelaxation: multilevel(subsetRelaxation),
  multilevelMpg: multilevel(mpgAnnealing),
  multilevelVpr: multilevel(vprAnnealing),
  macroLegalizer,
  macroSearch,
  xdpMacros,
  mpTreeMacros,
  graphMacros,
  flopMacros,
  constrainedFlopMacros,
  electrostaticRefine,
  abacus,
  tetris,
  largestFirst,
  clumping,
  xdpCells,
  detailedPlacer,
  cellSliding,
  windowSwapping,
  greedySwapping,
  rowAnnealing,
  timingAnnealing,
  cellFlipping,
  settling,
  padRelease,
  padAssignment,
})

/** The types of each one's parameters stay out of the API. */
function asPlain<Parts extends Record<string, Stage>>(parts: Parts): { readonly [Name in keyof Parts]: Stage } {
  return Object.freeze(parts)
}
