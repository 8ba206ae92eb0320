import { Flow } from '../run/flow'
import { stages } from './stages'

/**
 * APlace (Kahng and Wang, "Implementation and Extensibility of an Analytic Placer", Figure 2 and section V). Halving the
 * wirelength's weight is doubling λ.
 *
 * Departures:
 * - Each level's clusters come from a brief MLPart's bisection of the level below, so a coarser level is cut anew.
 * - The bell is equation 11 with the constants that make it smooth, which the survey prints. It is mirrored at the edges.
 * - A level ends by overflow, not by discrepancy. Gradients are preconditioned.
 * - The coarsest level starts from `quadratic-start`. Macros push each other apart before Tetris, which picks its own
 *   scaling factor. Row ironing is our detailed placer without matching, and orientations are left alone.
 */
export const aplace: Flow = Flow.of('aplace', {
  global: stages.multilevelNonlinear,
  macros: stages.macroLegalizer,
  legalize: stages.tetris,
  detail: stages.detailedPlacer,
}).with({
  'global.density.model': 'bell',
  'global.density.coarseRadius': 2,
  'global.density.radius': 4,
  'global.wirelength.unit': 'bins',
  'global.wirelength.smoothing': 0.5,
  'global.solver.method': 'line-search',
  'global.solver.iterations': 100,
  'global.solver.accuracy': 3e-4,
  'global.penalty.balance': 'values',
  'global.levels.clustering': 'min-cut',
  'global.levels.ratio': 0.1,
  'global.levels.interpolation': 'centre',
  'global.stopOverflow': 0.04,
  'detail.rounds': 3,
  'detail.matchingSize': 0,
})
