import { z } from 'zod'
import { clamp } from '../../../core/model/geometry'
import { LIVE } from '../../../core/run/parameters'
import { defineSchedule, type ScheduleState } from '../engine/schedule'
import { Convergence } from './convergence'

/** γ is this many times larger at an overflow of 1 than at 0.1. Lu et al. 2015 have the same form, with 100. */
const SMOOTHING_RANGE = 150
/** When HPWL rises by this share in one iteration, λ holds still: ePlace's reference rise, as a share to suit any design. */
const FASTEST_RISE = 0.015
/** A start that is already spread needs some iterations to gain anything. */
const LEAST_ITERATIONS = 30
/** Clusters are few, and settle the large structure, so λ grows at this share of its pace among them. */
const COARSE_PACE = 0.5
/** A level begins with this share of the last λ of the one before, so that its cells can sort themselves out. */
const CARRIED_PENALTY = 0.5
/** Each recovery slows λ further. A run that diverges again after these ends at its last good point. */
const MOST_RECOVERIES = 3

const params = z.object({
  start: z.number().min(1e-6).max(10).default(0.01).describe('First density force, as a share of the wire force.'),
  growth: z
    .number()
    .min(1.001)
    .max(1.5)
    .default(1.04)
    .describe('Most that its weight λ grows in an iteration.')
    .meta(LIVE),
})

/** In a V-cycle, the levels share one rise of λ: each takes over where the coarser one stopped. */
export const eplace = defineSchedule<typeof params, { stiffPenalty: number }>({
  name: 'eplace',
  summary: 'After each step a sharper wirelength and a larger λ, until the overflow is low (Lu et al. 2015).',
  params,
  *run(state, settings, memory) {
    state.gamma = gammaAt(state, state.overflow)
    // The first charge map is coarse, since nothing bounded its peak. This has it made again.
    state.restart()
    const { stiffPenalty } = memory
    state.penalty = stiffPenalty === undefined ? settings.start * state.balance() : stiffPenalty / state.stiffness
    try {
      yield* raisePenalty(state, settings)
    } finally {
      memory.stiffPenalty = CARRIED_PENALTY * state.penalty * state.stiffness
    }
  },
})

/** If the optimizer diverges, it goes back to its last good point, and on from there more gently. */
function* raisePenalty(state: ScheduleState, settings: z.output<typeof params>): Generator<void, void> {
  const convergence = new Convergence(state.cellCount)
  convergence.judge(state.hpwl, state.overflow, state.penalty)
  state.metrics.recoveries = 0
  for (let iteration = 0; ; iteration++) {
    const before = { hpwl: state.hpwl, overflow: state.overflow, targetDensity: state.targetDensity }
    yield
    if (state.targetDensity !== before.targetDensity) {
      convergence.forget()
      // The field has jumped. Under the full penalty the cells would fly.
      state.penalty /= 2
    }
    state.gamma = gammaAt(state, before.overflow)
    const { hpwl, overflow } = state

    const trend = convergence.judge(hpwl, overflow, state.penalty)
    if (trend === 'progress') state.save()
    else if (trend !== 'waiting') {
      state.rollBack()
      if (trend === 'stalled' || ++state.metrics.recoveries > MOST_RECOVERIES) return
      state.penalty = convergence.last.penalty / 2
      state.gamma = gammaAt(state, convergence.last.overflow)
      state.dampMacros()
      continue
    }
    if (overflow <= state.goal && iteration >= LEAST_ITERATIONS) return
    const rise = (hpwl - before.hpwl) / (FASTEST_RISE * before.hpwl) || 0
    const pace = state.depth > 0 ? COARSE_PACE : 1
    const growth = settings.growth ** state.pace
    state.penalty *= growth ** ((pace * clamp(1 - rise, 0, 1)) / (1 + state.metrics.recoveries))
  }
}

function gammaAt({ baseGamma }: ScheduleState, overflow: number): number {
  return baseGamma * SMOOTHING_RANGE ** ((Math.min(overflow, 1) - 0.1) / 0.9)
}
