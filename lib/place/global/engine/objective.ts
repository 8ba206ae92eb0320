import { InputError } from '../../../core/model/errors'
import type { AnalyticalModel } from '../analytical-model'
import type { Spreading } from '../extra-terms'
import { isQuadratic, type WirelengthModel } from '../wirelength-evaluator'

/** What a cell's gradient is divided by: nothing, its pins, or its pins and its area, weighed by γ or by a bin's side. */
export type Preconditioner = 'none' | 'degree' | 'curvature' | 'eplace'

export interface ObjectiveSettings {
  /** Read afresh by `linearize`. */
  readonly wirelength: WirelengthModel
  /** What the Lp-norm adds to coordinates, to make them positive. */
  readonly lpShift: number
  readonly preconditioner: Preconditioner
}

/** After a mean move of this many bins, the last peak density says nothing about the next. */
const LEAP_IN_BINS = 16

/**
 * Wirelength, the flow's terms, and λ times the density penalty, at any point. It keeps its last evaluation, so that a
 * schedule and an optimizer that ask about the same point pay once, and a new λ costs nothing.
 */
export class Objective {
  /** λ */
  penalty: number = NaN
  model: WirelengthModel
  private readonly parts: AnalyticalModel['parts']
  /** The point that the kept gradients belong to. */
  private readonly last: Float32Array
  private wires?: { value: number; gamma: number }
  private hasDensity = false
  private uzawa?: { multipliers: Float32Array; felt: Float32Array; stiffening: number }
  /** The start may lie a little outside the core, and stays there until the first step. */
  private hasMoved = false
  private stiffness?: number
  private ownPinWeight?: Float32Array

  constructor(
    readonly system: AnalyticalModel,
    private readonly settings: ObjectiveSettings,
    public gamma: number,
    /** False if it is asked only about the system's positions, and those change only before `acceptStep`. */
    private readonly watchesPoints: boolean = true,
  ) {
    this.parts = { ...system.parts }
    this.last = system.vectors.create()
    system.vectors.copy(this.last, system.positions)
    this.model = settings.wirelength
    this.linearize()
  }

  /** Returns the value, and writes the gradient if there is a vector for it. */
  evaluate(point: Float32Array, gradient?: Float32Array): number {
    const { system, parts } = this
    this.moveTo(point)
    if (!gradient) return this.valueAt(point)
    const value = this.valueWithGradients(point)
    system.vectors.combine(gradient, 1, parts.wire, this.uzawa ? 1 : this.penalty, parts.density)
    return value
  }

  /** Writes the preconditioned gradient, and returns how far that changed `out`. */
  precondition(point: Float32Array, out: Float32Array): number {
    const { system, penalty, uzawa } = this
    this.moveTo(point)
    this.updateWires(point)
    this.updateDensity(point)
    const stiffening = uzawa?.stiffening ?? 1
    const { preconditioner } = this.settings
    const areaWeight =
      preconditioner === 'curvature'
        ? 2 * stiffening * penalty * this.gamma
        : preconditioner === 'eplace'
          ? stiffening * penalty * system.binSize
          : 0
    return system.vectors.precondition(out, this.parts, uzawa ? 1 : penalty, areaWeight)
  }

  /** Call this after a step. It brings the system's positions into the core, and makes them the point that is asked about. */
  acceptStep(): void {
    this.hasMoved = true
    if (this.watchesPoints) this.project(this.system.positions)
    else this.invalidate()
  }

  /** The same for a move to a point that was evaluated before, and that may be far away. */
  acceptJump(): void {
    this.project(this.system.positions, Infinity)
    this.system.field.forget()
  }

  /** The wirelength, with the flow's terms, at the point that was asked about last. Its gradient is then in the system's parts. */
  updateWires(point: Float32Array): number {
    if (this.wires?.gamma !== this.gamma) this.wires = { value: this.wiresAt(point, true), gamma: this.gamma }
    return this.wires.value
  }

  /** The same for the density, with no value. */
  updateDensity(point: Float32Array): void {
    if (this.hasDensity) return
    const { field, parts } = this.system
    const charges = this.system.chargesAt(this.confined(point))
    if (!this.uzawa) field.update(charges)
    field.gradient(charges, parts.density, this.uzawa?.felt)
    this.hasDensity = true
  }

  valueWithGradients(point: Float32Array): number {
    const length = this.updateWires(point)
    this.updateDensity(point)
    return length + this.weightedDensity(point)
  }

  /** Whether the overflow that an evaluation finds is that of the cells as they are. Bells and multipliers hide it. */
  get showsOverflow(): boolean {
    const { model, overflowBy } = this.system.field
    return !this.uzawa && !model.radius && overflowBy !== 'exact'
  }

  /** Call this when anything but the point, λ or γ has changed. */
  invalidate(): void {
    this.wires = undefined
    this.invalidateDensity()
  }

  /** Call this when the field's maps have been put to another use. */
  invalidateDensity(): void {
    this.hasDensity = false
  }

  /** Reads the wirelength model afresh, and sets a quadratic one's springs from the system's positions. */
  linearize(): void {
    const { system, parts, gamma } = this
    const model = (this.model = this.settings.wirelength)
    const isPlain = this.settings.preconditioner === 'none'
    this.invalidate()
    parts.pinWeight = system.parts.pinWeight
    if (!isQuadratic(model) && !isPlain) return
    const pinWeight = (parts.pinWeight = this.ownPinWeight ??= system.vectors.create())
    if (isQuadratic(model)) {
      system.wirelength.springs(model).linearize(system.positions, gamma, pinWeight)
      // A smooth model curves by 1 / 2γ for each pin.
      system.vectors.addScaled(pinWeight, pinWeight, pinWeight, [2 * gamma - 1, 2 * gamma - 1])
    } else pinWeight.set(system.parts.pinWeight)
    if (isPlain) pinWeight.fill(pinWeight.reduce((sum, weight) => sum + weight, 0) / (2 * system.movables.anchor))
  }

  /** See `ScheduleState`. */
  updateMultipliers(lead: number, stiffening: number): void {
    const { system, penalty } = this
    const { field } = system
    const { grid } = field
    const { multipliers, felt } = this.uzawa ?? { multipliers: grid.newPaddedMap(), felt: grid.newPaddedMap() }
    this.uzawa = { multipliers, felt, stiffening }
    field.update(system)
    grid.addScaled(multipliers, multipliers, field.potential, penalty)
    grid.addScaled(felt, multipliers, field.potential, lead * penalty)
    this.invalidate()
  }

  dropMultipliers(): void {
    this.uzawa = undefined
    this.invalidateDensity()
  }

  /** A line search needs no gradients, so this keeps none unless they are there already. */
  private valueAt(point: Float32Array): number {
    if (this.hasDensity && this.wires?.gamma === this.gamma) return this.wires.value + this.weightedDensity(point)
    this.invalidate()
    const length = this.wiresAt(point, false)
    if (!this.uzawa) this.system.field.update(this.system.chargesAt(point))
    return length + this.weightedDensity(point)
  }

  private wiresAt(point: Float32Array, withGradient: boolean): number {
    const { wirelength, extras, rowAttraction, parts } = this.system
    const { model, gamma } = this
    this.confined(point)
    return (
      wirelength.evaluate(point, { model, gamma, shift: this.settings.lpShift }, parts.wire, withGradient) +
      extras.evaluate(point, gamma, withGradient ? parts.wire : undefined, this.spreading) +
      (rowAttraction?.evaluate(point, withGradient ? parts.wire : undefined) ?? 0)
    )
  }

  /** There is no pressure until λ has been set. */
  private get spreading(): Spreading {
    const { field, binSize, movables } = this.system
    const pressure = (this.penalty || 0) * (this.stiffness ??= field.model.stiffness(binSize)) * binSize
    return { pressure: pressure / movables.unit ** 2, binSize: binSize * movables.unit }
  }

  private weightedDensity(point: Float32Array): number {
    const { field } = this.system
    if (!this.uzawa) return this.penalty * field.energy()
    field.update(this.system.chargesAt(point))
    return 2 * field.grid.energy(field.density, 0, this.uzawa.felt)
  }

  private moveTo(point: Float32Array): void {
    if (this.watchesPoints) this.project(point, point === this.system.positions && !this.hasMoved ? Infinity : 0)
  }

  private project(point: Float32Array, slack: number = 0): void {
    const { vectors, reach, field, binSize } = this.system
    const distance = vectors.project(point, this.last, reach, slack)
    if (Number.isNaN(distance)) throw new InputError('The optimizer has made a position that is not a number.')
    if (distance > 0) this.invalidate()
    if (distance > LEAP_IN_BINS * binSize * Math.sqrt(point.length / 2)) field.forget()
  }

  private confined(point: Float32Array): Float32Array {
    this.system.confinement.apply(point)
    this.system.confinement.apply(this.last)
    return point
  }
}
