import type { z } from 'zod'
import { definePlugin } from '../../../core/run/plugin'

/** What a first λ makes equal: NTUplace3's gradients, APlace's values, or equations 5.13 and 5.18 of Pawanekar (2017). The last is mPL5's first α. */
export const BALANCE_RULES = ['gradients', 'values', 'gross-gradients', 'potentials', 'pads'] as const

/** A rule for the first λ. */
export type BalanceRule = (typeof BALANCE_RULES)[number]

/** What a schedule reads and sets between two iterations. Lengths are in row heights, but for `hpwl`. */
export interface ScheduleState {
  /** λ, the weight of the density penalty. A schedule must set it before its first yield. */
  penalty: number
  /** γ, the length over which the wirelength model smooths. It starts as `baseGamma`. */
  gamma: number
  /** Further figures for the trace. */
  readonly metrics: Record<string, number>

  /** At the current point, in the design's units. */
  readonly hpwl: number
  /** At the current point: the share of the cells' area that exceeds the target density. */
  readonly overflow: number
  /** The overflow at which the stage's parameters call this level spread. */
  readonly goal: number
  /** What the stage's `stop.by` measures, at the current point: the overflow, unless that says otherwise. */
  readonly unevenness: number
  /** The unevenness at which this level is spread. */
  readonly evenEnough: number
  /** γ as the stage's `wirelength` parameters give it. */
  readonly baseGamma: number
  /** It may change in mid-run. */
  readonly targetDensity: number
  /** 0 for the cells themselves, and more on the levels of clusters. */
  readonly depth: number
  readonly binSize: number
  /** The side of a square with the core's area. */
  readonly coreSide: number
  /** The cells or clusters that move, without the fillers. */
  readonly cellCount: number
  /** The power of its usual factor by which λ should grow. It is 1 unless the stage is `adaptive`. */
  readonly pace: number
  /** How sharply the density penalty curves at the scale of a bin. λ times this means the same on every level. */
  readonly stiffness: number

  /** The λ at which wirelength and density weigh the same here. By default their gradients are compared. */
  balance(rule?: BalanceRule): number
  /** Updates `hpwl` and `overflow` with no gradients, which is quicker where the next step will not need them. */
  measure(): void
  /** Starts the optimizer anew, without its momentum or its last step, and drops any multipliers. */
  restart(): void
  /** Remembers the current point. */
  save(): void
  /** Goes back to the point that was saved, or else to the first, and restarts the optimizer. */
  rollBack(): void
  /** Makes macros take shorter steps from now on, which calms those that swing. */
  dampMacros(): void

  /**
   * Begins a minimization at a constant λ: takes on the terms' new weights, sets a quadratic model's springs, and
   * restarts the optimizer. For a schedule that never calls this, the engine does the first two every few iterations.
   */
  beginRound(): void
  /**
   * Call this before each iteration of a round. `accuracy` is the share of the value that an iteration must gain,
   * on average over `span` iterations. With no span, the optimizer's own rule holds.
   */
  hasConverged(accuracy: number, span?: number): boolean
  /**
   * Uzawa's update: adds λ times the potential to a multiplier in each bin. From then on cells feel only the multipliers,
   * as they will be `lead` updates later. The preconditioner counts the density's curvature `stiffening` times.
   */
  updateMultipliers(lead: number, stiffening: number): void
  /** Blurs the fixed blocks by a Gaussian of deviation σ, and draws their levels toward the mean by the power δ. */
  smoothBlocks(sigma: number, delta: number): void
  /** Legalizes a copy of the current placement by Tetris. The level then ends with the best of these copies. */
  lookAhead(): void
}

/** A rule for λ and γ, for when to stop, and for what to do when the optimizer diverges. */
export interface Schedule<Schema extends z.ZodObject = z.ZodObject, Memory = Record<string, number | undefined>> {
  readonly name: string
  readonly summary?: string
  readonly params?: Schema
  /**
   * Each yield has the optimizer take one step, and returning ends the level. It is started anew on each level of a
   * V-cycle. `memory` starts empty, and is handed on from level to level.
   */
  run(state: ScheduleState, params: z.output<Schema>, memory: Partial<Memory>): Iterator<unknown, unknown>
}

/**
 * Declares a schedule, for the parameter 'schedule.method' of an electrostatic or a nonlinear stage.
 *
 * @example
 * const steady = defineSchedule({
 *   name: 'steady',
 *   *run(state) {
 *     for (state.penalty = 0.1 * state.balance(); state.overflow > state.goal; state.penalty *= 1.02) {
 *       state.gamma = state.baseGamma * 100 ** state.overflow
 *       yield
 *     }
 *   },
 * })
 * flows.default.with({ 'global.schedule.method': steady })
 */
export function defineSchedule<Schema extends z.ZodObject, Memory = Record<string, number | undefined>>(
  schedule: Schedule<Schema, Memory>,
): Schedule<Schema, Memory> {
  return definePlugin('schedule', 'run', schedule)
}
