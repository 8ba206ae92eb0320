import { Flow } from '../../core/run/flow'
import { stages } from '../../place/flows/stages'

/**
 * Kapees3 (Pawanekar, "Large Scale Circuit Placement and Partitioning using Nonlinear Analytical Optimization Methods", 2017,
 * Algorithms 6 and 7, and Table 5.5).
 *
 * Departures:
 * - The momentum is Nesterov's. Algorithm 7 prints b without the division by two.
 * - Every cell has the bell of equation 5.6. A round ends after ten iterations with no gain, not fifty.
 * - A level starts from half the μ that the last one ended with. Levels of clusters stop at a higher overflow.
 * - In FirstChoice a vertex that was chosen does not choose. A level has 30% of the cells, in clusters of limited area.
 * - The start is `quadratic-start`, a spectral method. Pawanekar solves a plain quadratic, or starts at random with no pads.
 * - It looks ahead only when overflow has fallen by 15%. Macros push each other apart first.
 * - Tetris picks its own scaling factor, and takes the nearest spot, not the one with the least HPWL.
 * - Random swapping is our global swap and matching.
 */
export const kapees3: Flow = Flow.of('kapees3', {
  global: stages.multilevelNonlinear,
  macros: stages.macroLegalizer,
  legalize: stages.tetris,
  detail: stages.detailedPlacer,
}).with({
  'global.density.model': 'bell',
  'global.solver.method': 'nesterov-variant',
  'global.solver.preconditioner': 'degree',
  'global.solver.accuracy': 2e-5,
  'global.solver.iterations': 300,
  'global.penalty.balance': 'gross-gradients',
  'global.penalty.carry': 0.5,
  'global.levels.clustering': 'first-choice',
  'global.levels.coarsest': 3000,
  'global.levels.interpolation': 'centre',
  'global.lookAhead': 0.1,
  'global.stopOverflow': 0.01,
  'detail.window': 5,
})

/**
 * Kapees3 as printed (Algorithms 6, 7 and 9, sections 5.2.8 and 5.2.9, and Table 5.5). For Algorithm 8 with the same unit
 * of step, set `global.solver.method` to 'dynamic-step'. Its s is the one that the thesis prints, in Table 7.5.
 *
 * Where the thesis is silent, or says two things:
 * - The step is equation 5.16 and the momentum is Nesterov's, as the text says. Algorithm 7 prints both otherwise.
 * - Spreading ends at Algorithm 6's overflow of 0.01, or after three rounds with no fall. Table 5.5's 0.1 is taken for line 18's.
 * - Equation 5.17 is read as a gain of 0.01% in 50 iterations, tested every 50. A round has at most 10,000.
 * - A clique's edges weigh 1 / (k - 1). Macros push each other apart before Tetris.
 * - Algorithm 9's window is four rows square, and slides by one.
 * - Clusters have the bell for mixed sizes, equation 5.6. The grid's side is the nearest to √n that our kernels take.
 */
export const kapees3Printed: Flow = Flow.of('kapees3-printed', {
  global: stages.multilevelNonlinear,
  macros: stages.macroLegalizer,
  legalize: stages.tetris,
  detail: stages.detailedPlacer,
  swapping: stages.greedySwapping,
}).with({
  'global.density.model': 'bell',
  'global.solver.method': 'nesterov-variant',
  'global.solver.dynamicStep': 0.2,
  'global.density.radius': 1,
  'global.density.fromCentre': true,
  'global.binsBy': 'count',
  'global.overflowBy': 'model',
  'global.solver.stepUnit': 'all-cells',
  'global.solver.preconditioner': 'degree',
  'global.solver.span': 50,
  'global.solver.accuracy': 1e-4 / 50,
  'global.solver.iterations': 10000,
  'global.penalty.balance': 'gross-gradients',
  'global.penalty.carry': 0.5,
  'global.levels.clustering': 'mpl5-fc',
  'global.levels.ratio': 0.01,
  'global.levels.largest': 100,
  'global.levels.coarsest': 3000,
  'global.levels.start': 'clique',
  'global.levels.interpolation': 'centre',
  'global.coarseOverflow': 0.01,
  'global.stopOverflow': 0.01,
  'global.lookAhead': 0.1,
  'global.looksEveryRound': true,
  'global.tetris.factor': 0.9,
  'global.tetris.row': 'least-hpwl',
  'legalize.factor': 0.9,
  'legalize.row': 'least-hpwl',
  'detail.rounds': 1,
  'detail.window': 5,
  'detail.swap': false,
  'detail.matchingSize': 0,
  'detail.shift': false,
})
