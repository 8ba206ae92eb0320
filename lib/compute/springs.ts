import type { NetBatches } from './net-batches'

export const SPRING_MODELS = ['clique', 'star', 'bound-to-bound'] as const
export type SpringModel = (typeof SPRING_MODELS)[number]

/** A quadratic wirelength model. Its stiffnesses are over a length, so that its energy is a length too. */
export interface Springs {
  /** Sets the springs, counting no distance as less than `shortest`, and writes each object's total stiffness. */
  linearize(positions: Float32Array, shortest: number, diagonal: Float32Array): void
  /** Writes the gradient of the springs' energy, and returns the energy. */
  gradient(positions: Float32Array, out: Float32Array): number
  /** The springs' matrix times a vector. */
  multiply(vector: Float32Array, out: Float32Array): void
}

export function springsOf(model: SpringModel, nets: NetBatches): Springs {
  return model === 'bound-to-bound' ? new BoundToBound(nets) : new Star(nets, model === 'clique')
}

/**
 * Springs whose stretch equals HPWL at the positions they were set from (Kraftwerk2's Bound2Bound model).
 * Twin: `plain/bound-to-bound.ts`.
 */
class BoundToBound implements Springs {
  private readonly springs: Float32Array
  private readonly ends: Int32Array

  constructor(private readonly nets: NetBatches) {
    this.springs = nets.workspace.floats(8 * nets.slotCount)
    this.ends = nets.workspace.ints(8 * nets.count)
  }

  linearize(positions: Float32Array, shortest: number, diagonal: Float32Array): void {
    const { workspace, count, grain, header } = this.nets
    workspace.run('boundToBoundWeights', count, grain, header, positions, this.springs, this.ends, shortest)
    this.nets.gather(diagonal)
  }

  gradient(positions: Float32Array, out: Float32Array): number {
    return this.apply(positions, out, 1)
  }

  multiply(vector: Float32Array, out: Float32Array): void {
    this.apply(vector, out, 0)
  }

  private apply(vector: Float32Array, out: Float32Array, withOffsets: number): number {
    const { workspace, count, grain, header } = this.nets
    workspace.run('boundToBoundApply', count, grain, header, vector, this.springs, this.ends, withOffsets)
    const energy = workspace.total(0) / 2
    this.nets.gather(out)
    return energy
  }
}

/** Springs that do not depend on the positions: every distance counts as `shortest`. Twin: `plain/star.ts`. */
class Star implements Springs {
  private scale = 1

  constructor(
    private readonly nets: NetBatches,
    private readonly isClique: boolean,
  ) {}

  linearize(_: Float32Array, shortest: number, diagonal: Float32Array): void {
    const { workspace, count, grain, header } = this.nets
    this.scale = 1 / shortest
    workspace.run('starDiagonal', count, grain, header, this.scale, +this.isClique)
    this.nets.gather(diagonal)
  }

  gradient(positions: Float32Array, out: Float32Array): number {
    return this.apply(positions, out, 1)
  }

  multiply(vector: Float32Array, out: Float32Array): void {
    this.apply(vector, out, 0)
  }

  private apply(vector: Float32Array, out: Float32Array, withOffsets: number): number {
    const { workspace, count, grain, header } = this.nets
    workspace.run('starApply', count, grain, header, vector, this.scale, +this.isClique, withOffsets)
    const energy = workspace.total(0) / 2
    this.nets.gather(out)
    return energy
  }
}
