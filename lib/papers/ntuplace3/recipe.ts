import { Flow } from '../../core/run/flow'
import { stages } from '../../place/flows/stages'

/**
 * NTUplace3 (Chen, Jiang, Hsu, Chen and Chang, "A High-Quality Mixed-Size Analytical Placer Considering Preplaced Blocks
 * and Density Constraints", Figure 2), with the clustering figures that Chang et al. 2009 give for it.
 *
 * Departures:
 * - A step moves the cells by 0.03 bins each, as a root mean square. The paper's 0.2 bins for all cells together would
 *   barely move them, and 0.2 for each overshoots. Gradients are preconditioned, or macros would take all of the step.
 * - γ is 0.6% of the core's side, not 1%, and λ starts at half. The bins go by the standard cells' area, not by the count of blocks.
 * - Overflow is taken in blocks of two by two bins, and reads about half as high. So look-ahead begins at 5%, not 10%.
 * - It stops at 3% overflow, not 0, and levels of clusters sooner. It looks ahead only when overflow has fallen by 15%.
 * - Tetris takes all macros first, and picks a scaling factor.
 * - Macros are never clustered, and push each other apart before they take the nearest legal spot.
 * - The coarsest level starts from `quadratic-start`, a spectral method. Detailed placement has global swap and row shifts too.
 */
export const ntuplace3: Flow = Flow.of('ntuplace3', {
  global: stages.multilevelNonlinear,
  macros: stages.macroLegalizer,
  legalize: stages.tetris,
  detail: stages.detailedPlacer,
  sliding: stages.cellSliding,
}).with({
  'global.density.model': 'bell',
  'global.density.blur': 0.25,
  'global.density.flatten': 5,
  'global.wirelength.smoothing': 0.6,
  'global.solver.method': 'dynamic-step',
  'global.solver.dynamicStep': 0.03,
  'global.solver.iterations': 300,
  'global.levels.clustering': 'first-choice',
  'global.levels.ratio': 0.2,
  'global.levels.largest': 1.5,
  'global.levels.coarsest': 6000,
  'global.levels.interpolation': 'centre',
  'global.levels.macroShifting': true,
  'global.levels.whiteSpace': true,
  'global.binsPerCell': 0.4,
  'global.lookAhead': 0.05,
  'global.penalty.start': 0.5,
  'global.coarseOverflow': 0.3,
  'global.stopOverflow': 0.03,
  'detail.rounds': 6,
})

/**
 * NTUplace3 as printed (Figures 2 and 5, and section 3): steps of 0.2 bins for all cells together, with no preconditioner,
 * a look ahead in every round below 10% overflow, and cell matching alone. It takes many times the steps of `ntuplace3`.
 *
 * Where the paper is silent:
 * - The clustering figures are those of Chang et al. 2009. Macros are never clustered. There is about a bin for each cell.
 * - A clique's edges weigh 1 / (k - 1), and with no pads the start is random.
 * - "No further reduction" is three rounds without one, and an overflow of 0.5% counts as 0. A round has at most 10,000 steps.
 * - Tetris takes all macros first. A matching has 16 cells.
 */
export const ntuplace3Printed: Flow = ntuplace3.named('ntuplace3-printed').without('macros').with({
  'global.wirelength.smoothing': 1,
  'global.penalty.start': 1,
  'global.binsPerCell': 1,
  'global.binsBy': 'count',
  'global.overflowBy': 'exact',
  'global.solver.dynamicStep': 0.2,
  'global.solver.stepUnit': 'all-cells',
  'global.solver.preconditioner': 'none',
  'global.solver.iterations': 10000,
  'global.levels.start': 'clique',
  'global.coarseOverflow': 0.005,
  'global.stopOverflow': 0.005,
  'global.lookAhead': 0.1,
  'global.looksEveryRound': true,
  'global.tetris.factor': 1,
  'global.tetris.pushesMacros': false,
  'legalize.factor': 1,
  'detail.swap': false,
  'detail.window': 0,
  'detail.shift': false,
})
