import { Flow } from '../../core/run/flow'
import { stages } from '../../place/flows/stages'

/**
 * Kapees (Pawanekar, "Large Scale Circuit Placement and Partitioning using Nonlinear Analytical Optimization Methods", 2017,
 * chapter 4).
 *
 * Departures:
 * - Pawanekar gives no temperatures. Annealing starts at a few times the placement's equilibrium temperature.
 * - Blocks are cut to nearly equal area, so swapping them needs no check on the rows.
 * - Bins shift along their row after each temperature, not after each move, and no bin may grow by more than a quarter.
 * - Cells are spread by Abacus, and greedy swapping is our detailed placer.
 */
export const kapees: Flow = Flow.of('kapees', {
  global: stages.kapeesPlacer,
  macros: stages.macroLegalizer,
  legalize: stages.abacus,
  detail: stages.detailedPlacer,
}).with({ 'detail.rounds': 12, 'detail.leastGain': 0.001 })

/**
 * Kapees as printed: bins shift after each swap (Algorithm 5), and it ends with random swaps of near cells (section 4.3.3).
 *
 * Where the thesis is silent, or says two things:
 * - Temperatures and vicinity are those of `kapees`. The ending makes passes until none gains 0.1%.
 * - The thesis gives no effort, but its runs take over twenty times as long as Capo's. So a cut has ten starts, and there are
 *   four times the moves of `kapees`. Both were chosen on the easy ibm01.
 * - A swap is priced by the nets of its two cells. In the ending, unequal cells push up to five neighbours on each side.
 * - Section 4.2 has log(rows) levels, and also five to ten cells in a bin, which is what we follow. It does not say how
 *   cells get from bins into rows, so Abacus spreads them.
 */
export const kapeesPrinted: Flow = kapees.named('kapees-printed').replace('detail', stages.greedySwapping).with({
  'global.starts': 10,
  'global.moves': 32,
  'global.shifts': 'each-swap',
  'detail.rounds': 100,
  'detail.widths': 'any',
})
