import type { Stack } from '../../stack/stack'
import { Flow } from '../../core/run/flow'
import { terminalPlacement } from '../../stack/terminals'
import { leastDenseTier, minCutTiers, tierGoal } from '../../stack/tier-choice'
import { spreading3d } from '../../stack/spreading-3d'
import { inShadow, sideBySide, tierByTier } from '../../stack/views'
import { kapees3 } from './kapees3'
import { stages } from '../../place/flows/stages'
import { macrosByTier, globalSettings } from '../../stack/default-flow'

const ending = { macros: macrosByTier, legalize: tierByTier(stages.tetris), terminals: terminalPlacement }
const start = inShadow(stages.quadraticStart)
const plainStart = inShadow(stages.cliqueStart)

/**
 * Kapees3's settings with an earlier stop. Spreading further takes a third longer, and does not improve the result
 * after Tetris.
 */
const kapees3Solver = {
  ...globalSettings(kapees3, false),
  'global.stopOverflow': 0.03,
  'global.solver.iterations': 120,
}

/**
 * The 3D placers of Pawanekar 2017, chapter 7, with the solver of chapter 5. The printed flows have Algorithm 15.
 *
 * Departures:
 * - Its wirelength has no z, and Algorithm 16 does not read z either. So the oblivious flow spreads the cells of all tiers in one plane.
 * - The oblivious flow does not look ahead to a legal placement, since its plane is not where the cells end.
 * - The start is `quadratic-start`, a spectral method. Spreading stops at an overflow of 0.03, not 0.01.
 * - Large cells choose their tiers first.
 * - Tetris picks its own scaling factor, and macros push each other apart before it.
 */
export const tsvOblivious: Flow<Stack> = Flow.of(
  'tsv-oblivious',
  { goal: tierGoal, start, global: inShadow(stages.nonlinear), tiers: leastDenseTier, ...ending },
  'stack',
).with({ ...kapees3Solver, 'global.lookAhead': 0 })

/** The aware flow cuts its tiers by one V-cycle of our hMetis for each bisection, and stacks them in the best order that swaps find. */
export const tsvAware: Flow<Stack> = Flow.of(
  'tsv-aware',
  { goal: tierGoal, tiers: minCutTiers, start, global: sideBySide(stages.nonlinear), ...ending },
  'stack',
).with(kapees3Solver)

/** Section 7.2.4. */
const PRINTED_TETRIS = { 'legalize.factor': 0.9, 'legalize.row': 'least-hpwl' }

/**
 * The oblivious flow as printed (Algorithms 14 to 16), with bells along x, y and z, from section 7.2.1's start.
 *
 * Where the thesis is silent, or says two things:
 * - Spreading ends at Table 7.5's overflow of 0.1, so it is legalized once. Algorithm 14 goes on to 0.01, and looks ahead.
 * - Tetris scales by section 7.2.4's 0.9. Table 7.5 has 0.85. Macros push each other apart before it.
 * - Equation 7.9 is read as a gain of 0.01% in 100 iterations, tested every 100. A round has at most 10,000.
 * - A tier is as high as a bin is wide, and z starts at random. Large cells choose their tiers first.
 * - Spreading with equation 7.5's narrow bell often stalls above 0.1. It then ends after eight idle rounds, with a warning.
 */
export const tsvObliviousPrinted: Flow<Stack> = tsvOblivious
  .named('tsv-oblivious-printed')
  .replace('start', plainStart)
  .replace('global', spreading3d)
  .with(PRINTED_TETRIS)

/** The aware flow with the same start, solver and legalizer. Its tiers come from recursive bisection, not from k-way hMetis. */
export const tsvAwarePrinted: Flow<Stack> = tsvAware
  .named('tsv-aware-printed')
  .replace('start', plainStart)
  .with({
    ...PRINTED_TETRIS,
    'global.density.radius': 1,
    'global.density.fromCentre': true,
    'global.overflowBy': 'model',
    'global.solver.method': 'dynamic-step',
    'global.solver.dynamicStep': 0.2,
    'global.solver.stepUnit': 'all-cells',
    'global.solver.preconditioner': 'none',
    'global.solver.span': 100,
    'global.solver.accuracy': 1e-4 / 100,
    'global.solver.iterations': 10000,
    'global.stopOverflow': 0.1,
    'global.lookAhead': 0,
  })
