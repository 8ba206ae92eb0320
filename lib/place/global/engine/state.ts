import type { Placement } from '../../../core/model/placement'
import { InputError, unknownName } from '../../../core/model/errors'
import type { Chosen } from '../../../core/run/plugin'
import type { AnalyticalModel } from '../analytical-model'
import { BasePotential } from '../base-potential'
import { balancedPenalty } from './balance'
import { Descent } from './descent'
import { LookAhead, type LookAheadSettings } from './look-ahead'
import { Objective, type ObjectiveSettings } from './objective'
import type { Optimizer } from './optimizer'
import { BALANCE_RULES, type BalanceRule, type ScheduleState } from './schedule'

/** What a stage's parameters mean to the engine. Each is read afresh, so that it can change in mid-run. */
export interface EngineSettings extends ObjectiveSettings {
  readonly targetDensity: number
  readonly goal: number
  readonly pace?: number
  readonly baseGamma: number
  readonly maxIterations: number
  /** A measure of spreading beside the overflow, and the value at which this level is spread. */
  readonly stop?: { measure(): number; readonly goal: number }
  readonly legalizer?: LookAheadSettings
}

/** One level of global placement between two iterations. A schedule sees it as a `ScheduleState`. */
export class EngineState implements ScheduleState {
  readonly metrics: Record<string, number> = {}
  readonly objective: Objective
  readonly descent: Descent
  readonly lookAheads: LookAhead
  /** Those of the current point that have been worked out. */
  figures: { hpwl?: number; overflow?: number; unevenness?: number } = {}
  isInRounds: boolean = false
  private readonly saved: Float32Array
  private base?: BasePotential

  constructor(
    readonly system: AnalyticalModel,
    placement: Placement,
    optimizer: Chosen<Optimizer>,
    private readonly settings: EngineSettings,
    readonly depth: number,
  ) {
    this.objective = new Objective(system, settings, settings.baseGamma, !optimizer.part.hasNoTrialPoints)
    this.descent = new Descent(this.objective, optimizer)
    this.lookAheads = new LookAhead(placement, settings.legalizer)
    this.saved = system.vectors.create()
    this.save()
  }

  get penalty(): number {
    return this.objective.penalty
  }

  set penalty(value: number) {
    if (!(value >= 0 && value < Infinity)) throw new InputError(`The schedule set λ to ${value}; expected 0 or more.`)
    this.objective.penalty = value
  }

  get gamma(): number {
    return this.objective.gamma
  }

  set gamma(value: number) {
    if (!(value > 0 && value < Infinity)) throw new InputError(`The schedule set γ to ${value}; expected more than 0.`)
    this.objective.gamma = value
  }

  // These two evaluate with gradients, which the optimizer's next step then finds ready.
  get hpwl(): number {
    if (this.figures.hpwl !== undefined) return this.figures.hpwl
    const { objective, system } = this
    objective.updateWires(system.positions)
    if (!system.wirelength.hasHpwl) system.wirelength.measure(system.positions)
    return (this.figures.hpwl = system.hpwl)
  }

  get overflow(): number {
    if (this.figures.overflow !== undefined) return this.figures.overflow
    const { objective, system } = this
    if (objective.showsOverflow) objective.updateDensity(system.positions)
    else {
      system.field.measure(system)
      objective.invalidateDensity()
    }
    return (this.figures.overflow = system.overflow)
  }

  get goal(): number {
    return this.settings.goal
  }

  get unevenness(): number {
    const { stop } = this.settings
    return stop ? (this.figures.unevenness ??= stop.measure()) : this.overflow
  }

  get evenEnough(): number {
    return this.settings.stop?.goal ?? this.goal
  }

  get baseGamma(): number {
    return this.settings.baseGamma
  }

  get targetDensity(): number {
    return this.system.targetDensity
  }

  get binSize(): number {
    return this.system.binSize
  }

  get coreSide(): number {
    return Math.sqrt(this.system.movables.width * this.system.movables.height)
  }

  get pace(): number {
    return this.settings.pace ?? 1
  }

  get cellCount(): number {
    return this.system.movables.anchor
  }

  get stiffness(): number {
    return this.system.field.model.stiffness(this.binSize) || 1
  }

  balance(rule: BalanceRule = 'gradients'): number {
    if (!BALANCE_RULES.includes(rule)) throw unknownName('rule', rule, [...BALANCE_RULES])
    return balancedPenalty(this.objective, rule)
  }

  measure(): void {
    const { hpwl, overflow } = this.system.measure()
    this.figures = { hpwl, overflow }
    this.objective.invalidateDensity()
  }

  restart(): void {
    this.descent.restart()
    this.descent.forgetStep()
    this.objective.dropMultipliers()
    this.changed()
  }

  save(): void {
    this.system.vectors.copy(this.saved, this.system.positions)
  }

  rollBack(): void {
    const { system } = this
    system.vectors.copy(system.positions, this.saved)
    this.objective.acceptJump()
    this.restart()
  }

  dampMacros(): void {
    this.system.makeMacrosHeavier()
    this.changed()
  }

  beginRound(): void {
    this.isInRounds = true
    if (this.system.isReweighted) this.system.measure().reweight()
    this.objective.linearize()
    this.descent.restart()
  }

  hasConverged(accuracy: number, span?: number): boolean {
    return this.descent.hasConverged(accuracy, span)
  }

  updateMultipliers(lead: number, stiffening: number): void {
    this.objective.updateMultipliers(lead, stiffening)
  }

  smoothBlocks(sigma: number, delta: number): void {
    ;(this.base ??= new BasePotential(this.system.field)).smooth(this.targetDensity, sigma, delta)
    this.objective.invalidate()
  }

  lookAhead(): void {
    this.system.movables.store(this.system.positions)
    this.lookAheads.add()
  }

  private changed(): void {
    this.objective.invalidate()
    this.figures = {}
  }
}
