import { Flow } from '../../core/run/flow'
import { stages } from '../../place/flows/stages'
import { terms } from '../../place/flows/terms'
import { withConstraints } from '../../place/flows/with-constraints'

/** Sections III-B and III-C. The overflow goal is the least there is, so that the discrepancy ends the last level. */
const METHOD = {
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
  'global.stop.by': 'discrepancy',
  'global.stop.discrepancy': 1.1,
  'global.stopOverflow': 0.005,
}

/**
 * APlace (Kahng and Wang, "Implementation and Extensibility of an Analytic Placer", Figure 2 and section V). Halving the
 * wirelength's weight is doubling λ.
 *
 * Departures, besides those of `aplacePrinted`:
 * - Every cell has the bell of equation 11. Each level is cut from the one below, by a brief form of our MLPart.
 * - Gradients are preconditioned, and the line search ends within 70% of the step.
 * - The coarsest level starts from `quadratic-start`, a spectral method. Levels of clusters end by overflow.
 * - Macros push each other apart before Tetris, which picks its own scaling factor.
 * - Row ironing comes with global swap and row shifts, and orientations are left alone.
 */
export const aplace: Flow = Flow.of('aplace', {
  global: stages.multilevelNonlinear,
  macros: stages.macroLegalizer,
  legalize: stages.tetris,
  detail: stages.detailedPlacer,
}).with({ ...METHOD, 'detail.rounds': 3, 'detail.matchingSize': 0 })

/**
 * APlace as printed for standard cells (sections III-A to III-D). For section V's mixed sizes, set `legalize.factor` to 0.9.
 *
 * Where the paper is silent:
 * - The start is random, as in its section II. A level has a tenth of the cells of the next, and a bin for each.
 * - Line 7's constant is 100, for a wirelength weight that is "large at the outset". It was chosen on ispd04's ibm01 and ibm03.
 *   At 10 some of the random start stays, and wires are up to a tenth longer. At 1 it freezes.
 * - The line search ends within 20% of the step. A round ends when an iteration gains under 0.03%.
 * - Line 15 of Figure 2 is read with its comparison reversed, in windows of 1% of the core. A level that cannot reach
 *   the discrepancy ends when its overflow is 0.5%, or has not fallen in three rounds.
 * - Row ironing takes five cells of one row, in one pass. Tetris takes all macros first.
 * - The weight is always halved, as in Figure 2. Section III-B speaks of a smaller factor near the end, but gives none.
 * - Clusters count as macros, and so have the bell of equation 11. Its printed constants leave a gap at the knee, so it has
 *   those of Chang et al. 2009. Bells are mirrored at the edges. The hierarchy is cut by our MLPart.
 */
export const aplacePrinted: Flow = Flow.of('aplace-printed', {
  global: stages.multilevelNonlinear,
  legalize: stages.tetris,
  orient: stages.cellFlipping,
  detail: stages.detailedPlacer,
}).with({
  ...METHOD,
  'global.density.fromCentre': true,
  'global.levels.clustering': 'top-down',
  'global.solver.preconditioner': 'none',
  'global.solver.searchTolerance': 0.2,
  'global.levels.start': 'random',
  'global.penalty.start': 0.01,
  'global.coarseOverflow': 0.005,
  'legalize.factor': 1,
  'detail.rounds': 1,
  'detail.window': 5,
  'detail.swap': false,
  'detail.matchingSize': 0,
  'detail.shift': false,
})

/**
 * An approximation of APlace 2.0, whose paper is not among ours. It is `aplace` with what Table 1 of NTUplace3 (Chen et
 * al.) adds: best-choice clusters, and level smoothing of fixed blocks. The first δ is NTUplace3's.
 */
export const aplace2: Flow = aplace
  .named('aplace2')
  .with({ 'global.levels.clustering': 'best-choice', 'global.density.flatten': 5 })

/** APlace's section III-E. Kahng and Xu's estimate is not among our papers; ours weighs one bend against two. */
export const aplaceCongestion: Flow = aplace.withTerm(terms.congestionTargets, 'congestion').named('aplace-congestion')

/**
 * APlace-TD (section VI). Our timer, on Steiner trees, stands in for a trial route and a commercial one. Weights change in
 * every round from 30% overflow on, and older ones decay. The paper adds them up, near the end.
 */
export const aplaceTiming: Flow = aplace.withTerm(terms.slackWeights, 'timing').named('aplace-timing')

/**
 * APlace's section VII: area I/O. The paper gives no IODensityWeight. The I/O cells have a coarser grid than the rest,
 * and the pads that mark them keep their nets.
 */
export const aplaceIo: Flow = aplace.withTerm(terms.ioDensity, 'io').named('aplace-io')

/** APlace's section VIII. The paper only comes near its constraints; here they are settled exactly before legalization. */
export const aplaceConstrained: Flow = withConstraints(aplace)
