import { InputError } from '../../../core/model/errors'
import type { Placement } from '../../../core/model/placement'
import type { Chosen } from '../../../core/run/plugin'
import { type Handover, HandoverKey } from '../../../core/run/shared'
import { type Progress, reporting, type StageContext } from '../../../core/run/stage'
import type { AnalyticalModel } from '../analytical-model'
import { fractionSpread, warnIfShort } from '../spreading-goal'
import { isIterator } from './descent'
import type { Optimizer } from './optimizer'
import type { Schedule } from './schedule'
import { type EngineSettings, EngineState } from './state'

export interface Solver {
  readonly optimizer: Chosen<Optimizer>
  readonly schedule: Chosen<Schedule>
}

/** Timing and congestion cost several iterations to estimate, and change little in one. */
const ITERATIONS_PER_REWEIGHTING = 8
/** Within a round nothing needs HPWL or overflow, so measuring them for the trace is extra work. */
const ITERATIONS_PER_REPORT = 10

const SCHEDULE_MEMORY = new HandoverKey<object>()

/**
 * The loop of nonlinear global placement. The optimizer takes a step on wirelength plus λ times density, which `system`
 * has, and the schedule then sets λ and γ for the next one, or stops.
 */
export function* minimize(
  placement: Placement,
  system: AnalyticalModel,
  { optimizer, schedule }: Solver,
  settings: EngineSettings,
  context: Pick<StageContext, 'level' | 'warn'>,
  /** Where the schedule finds what it left on the level or the grid before. */
  handover: Handover | undefined = context.level?.handover,
): Generator<Progress, void> {
  const { level } = context
  const state = new EngineState(system, placement, optimizer, settings, level?.depth ?? 0)
  const memory = handover?.get(SCHEDULE_MEMORY) ?? {}
  handover?.set(SCHEDULE_MEMORY, memory)
  const commit = (): void => system.movables.store(system.positions)
  const { name } = schedule.part
  const plan = schedule.part.run(state, schedule.params, memory)
  if (!isIterator(plan)) throw new InputError(`The \`run\` of schedule '${name}' must be a generator.`)

  let isDone = plan.next().done
  for (let iteration = 0, fraction = 0; !isDone && iteration < settings.maxIterations; iteration++) {
    const { penalty } = state
    if (Number.isNaN(penalty)) throw new InputError(`Schedule '${name}' must set \`state.penalty\` before it yields.`)
    const overflowBefore = state.figures.overflow ?? system.overflow
    state.descent.step()
    state.figures = {}
    followChanges(state, settings, iteration, overflowBefore)
    if (state.isInRounds && (iteration + 1) % ITERATIONS_PER_REPORT === 0) state.measure()
    isDone = plan.next().done

    if (state.figures.overflow === undefined && (state.isInRounds || isDone)) yield { fraction, commit }
    else {
      const { hpwl, overflow } = state
      const gamma = state.gamma * system.movables.unit
      const metrics = Object.assign(system.termValues, { hpwl, overflow, penalty, gamma }, state.metrics)
      if (state.isInRounds) metrics.iteration = iteration + 1
      fraction = fractionSpread(overflow, settings.goal)
      yield { fraction, metrics, commit }
    }
    if (state.lookAheads.isWaiting)
      yield* reporting(state.lookAheads.legalize(state.targetDensity), () => ({ fraction }))
  }
  plan.return?.()
  commit()
  // A look ahead leaves a legal placement, and another stop rule has its own goal.
  if (state.lookAheads.restoreBest() || (settings.stop && state.unevenness <= state.evenEnough)) return
  warnIfShort(system.measure().overflow, settings.goal, context)
}

/** Takes on what has changed from outside: the target density, the wirelength model, and the terms' weights. */
function followChanges(state: EngineState, settings: EngineSettings, iteration: number, overflow: number): void {
  const { system, objective } = state
  if (settings.targetDensity !== system.targetDensity) {
    system.setTargetDensity(settings.targetDensity)
    state.restart()
  }
  if (state.isInRounds) return
  if (system.rowAttraction?.follow(overflow, settings.goal)) objective.invalidate()
  const isDue = iteration % ITERATIONS_PER_REWEIGHTING === 0
  if (isDue) system.reweight(overflow)
  if (isDue || settings.wirelength !== objective.model) objective.linearize()
}
