import type { NetBatches } from './net-batches'

/**
 * Springs whose stretch equals HPWL at the positions they were set from (Kraftwerk2's Bound2Bound model).
 * Twin: `plain/bound-to-bound.ts`.
 */
export class BoundToBound {
  private readonly springs: Float32Array
  private readonly ends: Int32Array

  constructor(private readonly nets: NetBatches) {
    this.springs = nets.workspace.floats(8 * nets.slotCount)
    this.ends = nets.workspace.ints(8 * nets.count)
  }

  /** Sets the springs, counting no distance as less than `shortest`, and writes each object's total stiffness. */
  linearize(positions: Float32Array, shortest: number, diagonal: Float32Array): void {
    const { workspace, count, grain, header } = this.nets
    workspace.run('boundToBoundWeights', count, grain, header, positions, this.springs, this.ends, shortest)
    this.nets.gather(diagonal)
  }

  /** The gradient of the springs' energy. */
  gradient(positions: Float32Array, out: Float32Array): void {
    this.apply(positions, out, 1)
  }

  /** The springs' matrix times a vector. */
  multiply(vector: Float32Array, out: Float32Array): void {
    this.apply(vector, out, 0)
  }

  private apply(vector: Float32Array, out: Float32Array, withOffsets: number): void {
    const { workspace, count, grain, header } = this.nets
    workspace.run('boundToBoundApply', count, grain, header, vector, this.springs, this.ends, withOffsets)
    this.nets.gather(out)
  }
}
