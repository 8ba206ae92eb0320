// Stages are imported one by one, so that `placelab place` need not load every other placer first.
import { detailedPlacer } from '../detail/detailed-placer'
import { rowAnnealing } from '../detail/row-annealing'
import { electrostatic, electrostaticRefine } from '../global/electrostatic'
import { multilevel } from '../global/multilevel/multilevel'
import { abacus } from '../legalize/abacus'
import { macroSearch } from '../macro/search/macro-search'
import { Flow } from '../../core/run/flow'
import type { Stage } from '../../core/run/stage'

export const multilevelElectrostatic: Stage = multilevel(electrostatic)

/**
 * Our own flow, for standard cells and movable macros. Clusters settle the large structure, and the cells themselves only the
 * last part of the spreading. The macros are made legal and rearranged, and the cells settle around them again. Without macros,
 * `macros` and `refine` do nothing.
 */
export const defaultFlow: Flow = Flow.of('default', {
  global: multilevelElectrostatic,
  macros: macroSearch,
  refine: electrostaticRefine,
  legalize: abacus,
  detail: rowAnnealing,
}).with({
  'global.levels.clustering': 'even-choice',
  'global.levels.interpolation': 'centre',
  'global.levels.ratio': 0.2,
  'global.levels.fewest': 1,
  'global.levels.sparseTries': 4,
  'global.binsPerCell': 2.2,
  'global.adaptive': true,
  'global.rowAttraction': 0.15,
  'global.multiRowGap': 0.15,
  'global.wirelength.byMacros': true,
  // Under a weaker start the cloud shrinks to a point, and may open with a fold.
  'global.penalty.start': 0.5,
  'global.penalty.growth': 1.06,
  'refine.penaltyStart': 0.05,
  'detail.sweeps': 80,
  'detail.temperature': 0.25,
  'detail.swaps': 1,
  'detail.shifts': 1,
  'detail.lastShifts': 1,
  // In a small design a few cells decide the result, and a long annealing takes no time.
  'detail.leastCells': 3000,
})

/** The default flow with fewer levels and bins, a penalty that grows quickly, and a brief quench. */
export const fast: Flow = defaultFlow.named('fast').with({
  'global.levels.ratio': 0.12,
  // At this ratio one more level could have only a hundred clusters, and those often open with a fold.
  'global.levels.coarsest': 1500,
  'global.levels.sparseTries': 1,
  'global.binsPerCell': 1,
  'global.stopOverflow': 0.1,
  'global.penalty.growth': 1.1,
  'macros.sweeps': 300,
  'macros.effort': 0.4,
  'refine.stopOverflow': 0.1,
  'detail.swaps': 0,
  'detail.shifts': 0,
  'detail.sweeps': 10,
  'detail.temperature': 0.15,
  'detail.leastCells': 12000,
})

/** The default flow with several tries at the large structure, fine bins throughout, a penalty that grows slowly, and long annealings of macros and cells. */
export const thorough: Flow = defaultFlow.insertAfter('detail', detailedPlacer, 'polish').named('thorough').with({
  'global.levels.tries': 8,
  'global.adaptive': false,
  'global.penalty.growth': 1.02,
  'macros.effort': 5,
  'detail.sweeps': 2000,
  'detail.temperature': 0.5,
  'detail.leastCells': 500,
})
