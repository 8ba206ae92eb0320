import type { NetBatches } from './net-batches'

export const SMOOTH_MODELS = ['weighted-average', 'log-sum-exp', 'lp-norm', 'chks'] as const
export type SmoothModel = (typeof SMOOTH_MODELS)[number]

export interface Smoothing {
  readonly model: SmoothModel
  /** The length over which a net's edge is blurred. */
  readonly gamma: number
  /** For the Lp-norm: what is added to coordinates to make them positive. Then p = shift / gamma. */
  readonly shift: number
}

const KERNELS = { 'weighted-average': 'weightedAverage', 'log-sum-exp': 'logSumExp', chks: 'chks' } as const
/** As in `assembly/weighted-average.ts`. */
const BLOCK_SLOTS = 96

/** Smooth stand-ins for HPWL, with their gradients. Twin: `plain/wirelength.ts`. */
export class SmoothWirelength {
  /** The model's value at the last evaluation, with net weights. */
  value: number = 0
  /** True HPWL at the last evaluation, without net weights. */
  hpwl: number = 0
  private readonly scratch: Float32Array
  private readonly scratchBytes: number

  constructor(private readonly nets: NetBatches) {
    this.scratchBytes = 64 * (nets.maxDegree + BLOCK_SLOTS)
    this.scratch = nets.workspace.floats((nets.workspace.threads * this.scratchBytes) / 4)
  }

  evaluate(positions: Float32Array, { model, gamma, shift }: Smoothing, gradient?: Float32Array): void {
    const { scratch, scratchBytes, nets } = this
    const { workspace, count, grain, header } = nets
    if (model === 'lp-norm')
      workspace.run('lpNorm', count, grain, header, positions, scratch, scratchBytes, gamma, shift)
    else workspace.run(KERNELS[model], count, grain, header, positions, scratch, scratchBytes, gamma)
    this.value = workspace.total(0)
    this.hpwl = workspace.total(1)
    if (gradient) nets.gather(gradient)
  }

  /** Updates `hpwl` alone. */
  measure(positions: Float32Array): void {
    const { workspace, count, grain, header } = this.nets
    workspace.run('halfPerimeter', count, grain, header, positions, this.scratch, this.scratchBytes)
    this.hpwl = workspace.total(1)
  }
}
