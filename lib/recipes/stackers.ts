import type { Stack } from '../model/stack'
import { Flow } from '../run/flow'
import { flatten, type Settings } from '../run/parameters'
import { terminalPlacement } from '../stack/terminals'
import { tierAnnealing } from '../stack/tier-annealing'
import { leastDenseTier, minCutTiers, tierGoal } from '../stack/tier-choice'
import { inShadow, sideBySide, tierByTier } from '../stack/views'
import { defaultFlow } from './default'
import { kapees3 } from './kapees3'
import { stages } from './stages'

const [macros, anneal] = [stages.macroLegalizer, stages.rowAnnealing].map(tierByTier)
const ending = { macros, legalize: tierByTier(stages.tetris), terminals: terminalPlacement }
const start = inShadow(stages.quadraticStart)

/** The settings of a flat flow's global stage, with or without those of its levels. */
function globalSettings(flow: Flow, withLevels: boolean): Settings {
  const all = Object.entries(flatten(flow.stages[flow.indexOf('global')].params, 'global'))
  return Object.fromEntries(all.filter(([path]) => withLevels || !path.startsWith('global.levels.')))
}

/** Spreading further, as Kapees3 does, takes a third longer and gives Tetris nothing here. */
const thesisSolver = { ...globalSettings(kapees3, false), 'global.stopOverflow': 0.03, 'global.solver.iterations': 120 }

const annealed = Flow.of(
  'default',
  {
    goal: tierGoal,
    global: inShadow(stages.multilevelElectrostatic),
    deal: leastDenseTier,
    tiers: tierAnnealing,
    refine: sideBySide(stages.electrostatic),
    macros,
    legalize: tierByTier(stages.abacus),
    detail: anneal,
    terminals: terminalPlacement,
    polish: anneal,
    'last-terminals': terminalPlacement,
  },
  'stack',
).with({
  ...globalSettings(defaultFlow, true),
  'global.stopOverflow': 0.15,
  'refine.binsPerCell': 2,
  'refine.penalty.start': 0.1,
  'detail.shifts': 1,
  'detail.sweeps': 100,
  'polish.sweeps': 20,
  'polish.heat': 0.2,
})

/**
 * The built-in flows for `stack`.
 *
 * @example
 * await stack(design, { tiers: 4, flow: stackers.tsvAware })
 */
export const stackers: Readonly<Record<'default' | 'fewVias' | 'tsvOblivious' | 'tsvAware', Flow<Stack>>> =
  Object.freeze({
    /** Our own. `tiers.evenness` trades vias for wirelength. */
    default: annealed,
    /** The same with tiers that are cut for the fewest vias, whatever that costs in wire. */
    fewVias: annealed.without('deal').replace('tiers', minCutTiers).named('few-vias'),
    /**
     * Chapter 7 of Pawanekar's thesis, with the solver of its chapter 5.
     *
     * Departures:
     * - Its wirelength has no z, and Algorithm 16 does not read z either. So the oblivious flow spreads the tiers' sum in one plane.
     * - The oblivious flow does not look ahead to a legal placement, since its plane is not where the cells end.
     * - Tetris picks its own scaling factor, and macros push each other apart before it.
     */
    tsvOblivious: Flow.of(
      'tsv-oblivious',
      { goal: tierGoal, start, global: inShadow(stages.nonlinear), tiers: leastDenseTier, ...ending },
      'stack',
    ).with({ ...thesisSolver, 'global.lookAhead': 0 }),
    /** The aware flow cuts its tiers by one V-cycle of our hMetis for each bisection, and stacks them in the best order that trades find. */
    tsvAware: Flow.of(
      'tsv-aware',
      { goal: tierGoal, tiers: minCutTiers, start, global: sideBySide(stages.nonlinear), ...ending },
      'stack',
    ).with(thesisSolver),
  })
