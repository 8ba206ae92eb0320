import { Flow } from '../../core/run/flow'
import { flatten } from '../../core/run/parameters'
import type { Stage } from '../../core/run/stage'
import { stages } from '../../place/flows/stages'

/**
 * mPL5 (Chan, Cong and Sze, "Multilevel Generalized Force-directed Method for Circuit Placement", Table 2).
 *
 * Departures:
 * - A cell's force is the gradient of the multipliers where it stands, in place of equation 14's one-sided differences.
 *   They are taken two rounds ahead, which damps the density's swings.
 * - α starts from the ratio of the two forces, and the Euler step is scaled for each cell. The paper gives no ε.
 * - Spreading is measured by overflow, not by the share of bins that are not empty.
 * - A round is 20 Euler steps, not a steady state.
 * - The coarsest level starts from `quadratic-start`, a spectral method that also works with no pads.
 * - In FirstChoice a vertex that was chosen does not choose. A level has 30% of the cells, in clusters of limited area.
 * - Interpolation averages all of a cell's neighbours, not only those that are placed.
 * - Legalization is Tetris, and cell swapping is our detailed placer.
 */
export const mpl5: Flow = Flow.of('mpl5', {
  global: stages.multilevelNonlinear,
  macros: stages.macroLegalizer,
  legalize: stages.tetris,
  detail: stages.detailedPlacer,
}).with({
  'global.density.model': 'helmholtz',
  'global.solver.method': 'uzawa',
  'global.levels.clustering': 'first-choice',
  'global.levels.coarsest': 500,
  'global.levels.interpolation': 'weighted',
  'global.levels.cycles': 2,
  'global.coarseOverflow': 0.4,
  'global.stopOverflow': 0.06,
})

/** Its fast mode (section 3.4): an earlier stop, α raised in every round, half the bins, and less swapping. */
export const mpl5Fast: Flow = mpl5.named('mpl5-fast').with({
  'global.stopOverflow': 0.08,
  'global.uzawa.eagerGrowth': 1.5,
  'global.binsPerCell': 0.5,
  'detail.rounds': 2,
})

/**
 * mPL5 as printed (Tables 1 and 2): its clusters, quadratic start, first α, stop by bins that are not empty, and ending.
 *
 * Where the paper is silent, or says two things:
 * - ε is 1. A clique's edges weigh 1 / (k - 1), and with no pads the start is random and P counts as 1.
 * - The Euler step is scaled for each cell, and a hundred steps stand for the steady state.
 * - Its greedy legalizer is our Tetris, after macros push each other apart. Its cell swapping is `greedy-swapping`.
 * - A level also ends when its overflow is 0.5%, or has not fallen while α grew sevenfold.
 * - A cell descends the Lagrangian, as equation 21 says. Equation 14 is not that gradient, and equation 13 and Table 1
 *   give its multiplier opposite signs.
 * - Its legalizer is for cells of one height, and nothing is said of clusters. So only the cells get detailed placement.
 */
export const mpl5Printed: Flow = mpl5.named('mpl5-printed').replace('detail', stages.greedySwapping).with({
  'global.levels.clustering': 'mpl5-fc',
  'global.levels.ratio': 0.01,
  'global.levels.largest': 100,
  'global.levels.start': 'clique',
  'global.levels.interpolation': 'from-placed',
  'global.binsBy': 'count',
  'global.penalty.balance': 'pads',
  'global.uzawa.rate': 1,
  'global.uzawa.lead': 0,
  'global.uzawa.steps': 100,
  'global.stop.by': 'filled-bins',
  'global.stop.filledBins': 0.97,
  'global.stopOverflow': 0.005,
  'global.coarseOverflow': 0.005,
  'detail.rounds': 100,
})

/** GFD(n) of Table 1, on the cells alone: each outer iteration fills more of the bins, and ends with detailed placement. */
export function gfd(outerIterations: number): Flow {
  const spreading = { ...mpl5Printed.stages[mpl5Printed.indexOf('global')].params }
  delete spreading.levels
  const parts: Record<string, Stage> = { start: stages.cliqueStart }
  const settings: Record<string, unknown> = {}
  for (let i = 1; i <= outerIterations; i++) {
    Object.assign(parts, {
      [`global${i}`]: stages.nonlinear,
      [`macros${i}`]: stages.macroLegalizer,
      [`legalize${i}`]: stages.tetris,
      [`detail${i}`]: stages.greedySwapping,
    })
    Object.assign(settings, flatten(spreading, `global${i}`), {
      [`global${i}.stop.filledBins`]: Math.min(i / outerIterations, 0.97),
      [`detail${i}.rounds`]: 100,
    })
  }
  return Flow.of(`gfd-${outerIterations}`, parts).with(settings)
}

/**
 * An approximation of mPL6, whose paper is not among ours. It is `mpl5` with what Table 1 of NTUplace3 (Chen et al.)
 * changes: best-choice clusters, one V-cycle, and macros legalized by a linear program, which is XDP's. XDP also
 * legalizes the cells and swaps them in windows. Fillers stand in for the redistribution of cells by network flow.
 */
export const mpl6: Flow = mpl5
  .named('mpl6')
  .replace('macros', stages.xdpMacros)
  .replace('legalize', stages.xdpCells)
  .replace('detail', stages.windowSwapping)
  .with({ 'global.levels.clustering': 'best-choice', 'global.levels.cycles': 1, 'global.fillers': true })
