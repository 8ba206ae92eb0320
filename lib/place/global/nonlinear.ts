import { z } from 'zod'
import { InputError } from '../../core/model/errors'
import { macros } from '../../core/model/layout'
import { LIVE } from '../../core/run/parameters'
import { taking } from '../../core/run/plugin'
import { defineStage } from '../../core/run/stage'
import { AnalyticalModel } from './analytical-model'
import { OVERFLOW_MEASURES } from './density-field'
import { chosenDensity, DENSITY_MODELS, densityParams, SPREADING_MODELS } from './density-models'
import { minimize } from './engine/engine'
import { lookAheadParams } from './engine/look-ahead'
import type { EngineSettings } from './engine/state'
import { eplace } from './schedules/eplace'
import { rounds } from './schedules/rounds'
import { uzawaParams } from './schedules/uzawa'
import { chosenSolver, live, requireOneSchedule, scheduleMethod, solverMethod, stepParams } from './solvers'
import { fillers, goalParams, overflowGoal } from './spreading-goal'
import { stopParams, stopRule } from './stop-rules'
import { WIRELENGTH_MODELS } from './wirelength-evaluator'

/** The Lp-norm needs positive coordinates. They start this share of the layout's reach above zero. */
const LP_MARGIN = 0.5

const round = rounds.params!.shape

const params = z.object({
  ...goalParams,
  binsBy: z
    .enum(['area', 'count'])
    .default('area')
    .describe('By count, the whole core has `binsPerCell` bins for each cell, in as many columns as rows.'),
  overflowBy: z
    .enum(OVERFLOW_MEASURES)
    .default('smoothed')
    .describe("What overflow is taken on: a smoothed map, the cells' exact areas, or the density model's own map."),
  stop: stopParams.prefault({}),
  fillers: fillers(false),
  maxRounds: round.maxRounds,
  passes: round.passes,
  wirelength: z.object({
    model: taking(
      'wirelength',
      z.enum(WIRELENGTH_MODELS).default('log-sum-exp').describe('Stand-in for HPWL.').meta(LIVE),
    ),
    smoothing: z
      .number()
      .min(0.01)
      .max(100)
      .default(1)
      .describe("A smooth model's γ, or the shortest distance that Bound2Bound counts.")
      .meta(LIVE),
    unit: z.enum(['percent', 'bins']).default('percent').describe("What that is in: the core's side, or bins."),
    power: z.number().min(2).max(1024).default(32).describe("The Lp-norm's p, which sets its smoothing.").meta(LIVE),
  }),
  density: z.object({
    ...densityParams(
      z
        .enum([...SPREADING_MODELS, 'none'])
        .default('bell')
        .describe('How uneven density is measured. With none, nothing spreads.'),
    ),
    coarseRadius: DENSITY_MODELS.bell.params!.shape.radius.describe('The same on levels of clusters.'),
    fromCentre: DENSITY_MODELS.bell.params!.shape.fromCentre.describe(
      "Measure a cell's radius from its centre. Clusters, and designs with macros, keep the bell that has their size.",
    ),
    blur: round.blur,
    flatten: round.flatten,
  }),
  penalty: z.object({ balance: round.balance, start: round.start, growth: round.growth, carry: round.carry }),
  solver: z.object({
    method: solverMethod('dynamic-step'),
    preconditioner: z
      .enum(['none', 'degree', 'curvature'])
      .default('curvature')
      .describe("What a cell's gradient is divided by: nothing, its pins, or its pins and its area."),
    iterations: round.iterations,
    accuracy: round.accuracy,
    span: round.span,
    ...stepParams,
  }),
  schedule: z
    .object({
      method: scheduleMethod('rounds'),
      iterationGrowth: eplace
        .params!.shape.growth.describe("Under 'eplace': the most that λ grows in an iteration.")
        .meta(LIVE),
    })
    .prefault({}),
  uzawa: uzawaParams,
  lookAhead: round.lookAhead,
  looksEveryRound: round.looksEveryRound,
  tetris: lookAheadParams.prefault({}),
})

type Settings = z.output<typeof params>

/** The engine with the parameters of the papers from before ePlace. By default it is the penalty method, on bells. */
export const nonlinear = defineStage({
  name: 'nonlinear',
  summary: 'Global placement: minimizes wirelength plus a density penalty that weighs more in each round.',
  params,
  check: (_, settings) => requireFittingParts(settings),
  *run(placement, given, context) {
    // A program may have written out the first release's parameters by hand.
    const settings = given.schedule ? given : params.parse(given)
    requireFittingParts(settings)
    const { movable } = placement.design
    if (movable.length === 0) return
    const { density, penalty, solver } = settings
    const radius = context.level?.depth ? density.coarseRadius : density.radius
    const layout = placement.layout()
    // A macro or a cluster that is seen as a point would not keep the others away.
    const fromCentre = density.fromCentre && !context.level?.depth && macros(layout).length === 0
    const model = chosenDensity({ ...settings, density: { ...density, radius, fromCentre } }, context)
    const system = new AnalyticalModel(layout, movable, settings, context, model)
    const values = {
      eplace: () => ({ start: penalty.start, growth: settings.schedule.iterationGrowth }),
      rounds: () => {
        const { maxRounds, passes, lookAhead, looksEveryRound } = settings
        const [{ blur, flatten }, { iterations, accuracy, span }] = [density, solver]
        return { ...penalty, maxRounds, passes, lookAhead, looksEveryRound, blur, flatten, iterations, accuracy, span }
      },
    }
    const goal = (): number => (density.model === 'none' ? Infinity : overflowGoal(settings, context))
    const stop = density.model === 'none' ? undefined : stopRule(settings.stop, system, context.level)
    const engine = Object.assign(engineSettings(settings, system, goal), { stop, legalizer: settings.tetris })
    yield* minimize(placement, system, chosenSolver(settings, values, context), engine, context)
  },
})

function requireFittingParts(settings: Settings): void {
  requireOneSchedule(settings, 'rounds')
  const { stop, schedule, density } = settings
  if (density.fromCentre && density.model !== 'bell')
    throw new InputError(`'density.fromCentre' is for bells, so the model '${density.model}' would ignore it.`)
  if (stop.by !== 'overflow' && schedule.method === 'eplace')
    throw new InputError(`The schedule 'eplace' stops by overflow, so it would ignore the stop by '${stop.by}'.`)
}

function engineSettings(
  settings: Settings,
  { movables, binSize }: AnalyticalModel,
  goal: () => number,
): EngineSettings {
  const { nets, width, height } = movables
  const furthestPin = nets.pinOffset.reduce((most, offset) => Math.max(most, Math.abs(offset)), 0)
  const lpShift = (1 + LP_MARGIN) * Math.max(width / 2, height / 2, furthestPin)
  return live(() => {
    const { model, smoothing, unit, power } = settings.wirelength
    const length = unit === 'bins' ? binSize : Math.sqrt(width * height) / 100
    return {
      wirelength: model,
      lpShift,
      baseGamma: model === 'lp-norm' ? lpShift / power : smoothing * length,
      preconditioner: settings.solver.preconditioner,
      targetDensity: settings.targetDensity,
      goal: goal(),
      maxIterations: Infinity,
    }
  })
}
