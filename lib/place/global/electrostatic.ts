import { z } from 'zod'
import { SMOOTH_MODELS } from '../../core/kernels/wirelength'
import { multiRowCells } from '../../core/model/layout'
import type { Placement } from '../../core/model/placement'
import { LIVE, type Values, withDefault } from '../../core/run/parameters'
import { taking } from '../../core/run/plugin'
import { Handover, HandoverKey, SharedParameter } from '../../core/run/shared'
import { defineStage, type Progress, reporting, type StageContext } from '../../core/run/stage'
import { heldAsMacros } from '../legalize/macros/held'
import { TARGET_DENSITY } from '../run/target-density'
import { AnalyticalModel } from './analytical-model'
import { chosenDensity, densityParams, SPREADING_MODELS } from './density-models'
import { minimize } from './engine/engine'
import { type Pass, planPasses } from './passes'
import { hasEvenRows, RowAttraction } from './row-attraction'
import { eplace } from './schedules/eplace'
import { rounds } from './schedules/rounds'
import { uzawaParams } from './schedules/uzawa'
import { settleFillers } from './settle-fillers'
import { chosenSolver, live, requireOneSchedule, scheduleMethod, solverMethod, stepParams } from './solvers'
import { binsPerCell, fillers, goalParams } from './spreading-goal'

const MOST_WIDENING = 3

const stopOverflow = z.number().min(0.005).max(1).default(0.05).describe('Overflow at which spreading ends.')
const round = rounds.params!.shape

/** Those that `electrostaticRefine` takes from any placer before it that has them. */
const common = {
  targetDensity: goalParams.targetDensity.meta({ ...goalParams.targetDensity.meta(), ...LIVE }),
  stopOverflow: stopOverflow.meta(LIVE),
  coarseOverflow: z
    .number()
    .min(0.005)
    .max(1)
    .default(0.65)
    .describe('The same for each level of clusters, under `multilevel`.')
    .meta(LIVE),
  maxIterations: z.int().min(1).max(20000).default(3000).describe('Iterations after which it ends anyway.').meta(LIVE),
  binsPerCell: binsPerCell(1.5),
  adaptive: z
    .boolean()
    .default(false)
    .describe(
      'Begin on coarser bins in an empty core, raise λ more slowly among macros, and spread the clusters of a very large design further.',
    ),
  fillers: fillers(true),
  rowAttraction: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe("How hard cells are drawn onto the rows as spreading ends, as a share of their pins' pull."),
  multiRowGap: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe('Space kept free beside each multi-row cell, as a share of the mean area of a cell.'),
  wirelength: z.object({
    model: taking(
      'wirelength',
      z.enum(SMOOTH_MODELS).default('weighted-average').describe('Smooth stand-in for HPWL.').meta(LIVE),
    ),
    smoothing: z.number().min(0.05).max(10).default(1).describe('Its γ at an overflow of 0.1, in bins.').meta(LIVE),
    byMacros: z.boolean().default(false).describe('Raise γ by as much as movable macros widen the placement.'),
  }),
  penalty: eplace.params!,
}

const density = densityParams(z.enum(SPREADING_MODELS).default('poisson').describe('How uneven density is measured.'))

const params = z.object({
  ...common,
  // The bins are finer than those of the papers with bells, and with a radius of 2 the cells cannot keep up with λ.
  density: z.object({ ...density, radius: withDefault(density.radius, 4) }).prefault({}),
  // λ grows in every iteration, so fixed steps must be longer than in rounds if the cells are to keep up.
  solver: z
    .object({
      method: solverMethod('nesterov'),
      ...stepParams,
      dynamicStep: withDefault(stepParams.dynamicStep, 0.3),
      variantStep: withDefault(stepParams.variantStep, 10),
    })
    .prefault({}),
  schedule: z
    .object({
      method: scheduleMethod('eplace'),
      roundGrowth: round.growth.describe("Under 'rounds': the factor on λ after each round.").meta(LIVE),
      roundIterations: round.iterations,
      roundAccuracy: round.accuracy,
    })
    .prefault({}),
  // With mPL5's own α, a level would take more than `maxIterations`, or seem to have stalled before the force tells.
  uzawa: uzawaParams
    .extend({
      rate: withDefault(uzawaParams.shape.rate, 0.2),
      eagerGrowth: withDefault(uzawaParams.shape.eagerGrowth, 1.12),
    })
    .prefault({}),
})

type Settings = z.output<typeof params>

const LAST_SPREADING = new HandoverKey<{ settings: Settings; plugins: StageContext['plugins'] }>()

/** The engine with ePlace's parameters (Lu et al. 2015), for standard cells and macros alike. */
export const electrostatic = defineStage({
  name: 'electrostatic',
  summary: 'Global placement: smooth wirelength against an electric field, by preconditioned Nesterov steps.',
  params,
  check: (_, settings) => requireOneSchedule(settings, 'eplace'),
  *run(placement, given, context) {
    // A program may have written out the first release's parameters by hand.
    const settings = given.schedule ? given : params.parse(given)
    requireOneSchedule(settings, 'eplace')
    context.handover?.set(LAST_SPREADING, { settings, plugins: context.plugins })
    const { movable } = placement.design
    if (movable.length > 0) yield* spread(placement, movable, settings, context)
  },
})

/** The same again for the standard cells alone, once the macros are legal (Lu et al. 2015, ePlace-MS). */
export const electrostaticRefine = defineStage({
  name: 'electrostatic-refine',
  summary: 'Lets standard cells settle around legal macros, with the settings of the global stage before it.',
  params: z.object({
    stopOverflow,
    penaltyStart: withDefault(common.penalty.shape.start, 0.1),
  }),
  spreadsAroundMacros: true,
  *run(placement, own, context) {
    const held = new Set(heldAsMacros(placement.layout(), context))
    const cells = placement.design.movable.filter((cell) => !held.has(cell))
    if (cells.length === 0 || held.size === 0) return
    const { settings: earlier = fromAnotherPlacer(context), plugins } = context.handover?.get(LAST_SPREADING) ?? {}
    const settings = {
      ...earlier,
      targetDensity: TARGET_DENSITY.before(context) ?? 1,
      stopOverflow: own.stopOverflow,
      penalty: { ...earlier.penalty, start: own.penaltyStart },
    }
    yield* spread(placement, cells, settings, { ...context, plugins, level: undefined, guards: undefined })
  },
})

function fromAnotherPlacer(context: StageContext): Settings {
  const shared = Object.entries(common).map(([name, schema]) => new SharedParameter<unknown>(name, schema))
  const found = shared.map((parameter) => [parameter.name, parameter.before(context)] as const)
  const values = Object.fromEntries(found.filter(([, value]) => value !== undefined))
  return params.parse({ wirelength: {}, penalty: {}, ...values })
}

/** Spreads some cells in one pass or two. λ goes on from each to the next. */
function* spread(
  placement: Placement,
  cells: Int32Array,
  settings: Settings,
  context: StageContext,
): Generator<Progress, void> {
  const handover = context.level?.handover ?? new Handover()
  const passes = planPasses(placement.layout(), cells, settings, context)
  for (const [done, pass] of passes.entries()) {
    if (done > 0) context.workspace.clear()
    // The next pass makes up for one that ends early.
    const warn = done === passes.length - 1 ? context.warn : undefined
    for (const progress of runPass(placement, cells, settings, pass, handover, { ...context, warn }))
      yield { ...progress, fraction: (done + progress.fraction) / passes.length }
  }
}

function* runPass(
  placement: Placement,
  cells: Int32Array,
  settings: Settings,
  { coarsening, pace, goal, isFinal }: Pass,
  handover: Handover,
  context: StageContext,
): Generator<Progress, void> {
  const { guards } = context
  const { penalty, schedule, wirelength } = settings
  const density = chosenDensity(settings, context)
  const system = new AnalyticalModel(placement.layout(), cells, { ...settings, coarsening }, context, density)
  system.allowForFillers()
  if (settings.multiRowGap > 0 && multiRowCells(placement.layout()).length > 0)
    system.allowForGaps(settings.multiRowGap)
  if (isFinal && settings.rowAttraction > 0 && hasEvenRows(placement.design))
    system.rowAttraction = new RowAttraction(context.workspace, system, settings.rowAttraction)
  yield* reporting(settleFillers(system), () => ({ fraction: 0 }))
  const usualRounds = rounds.params!.parse({})
  const values = {
    eplace: () => penalty,
    rounds: () => ({
      ...usualRounds,
      start: penalty.start,
      growth: schedule.roundGrowth,
      iterations: schedule.roundIterations,
      accuracy: schedule.roundAccuracy,
    }),
  }
  // Bins suit the standard cells, but macros make the placement and its nets this much wider than those cells alone would.
  const widening = Math.min(MOST_WIDENING, 1 / Math.sqrt(1 - system.macroShare))
  const engine = live(() => ({
    wirelength: wirelength.model,
    lpShift: 2 * Math.max(system.movables.width, system.movables.height),
    baseGamma: wirelength.smoothing * system.finestBinSize * (wirelength.byMacros ? widening : 1),
    preconditioner: 'eplace' as const,
    targetDensity: settings.targetDensity,
    goal: goal(),
    pace,
    maxIterations: settings.maxIterations,
  }))
  const guard = (changed: Values): void => system.requireDensity(TARGET_DENSITY.of(changed) ?? 1)
  guards?.add(guard)
  try {
    yield* minimize(placement, system, chosenSolver(settings, values, context), engine, context, handover)
  } finally {
    guards?.delete(guard)
  }
}
