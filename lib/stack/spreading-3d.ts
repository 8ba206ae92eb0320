import { z } from 'zod'
import { NetBatches } from '../core/kernels/net-batches'
import { Vectors } from '../core/kernels/vectors'
import { SmoothWirelength } from '../core/kernels/wirelength'
import type { Placement } from '../core/model/placement'
import { defineStage, type Progress, type StageContext } from '../core/run/stage'
import type { Minimization } from '../place/global/engine/optimizer'
import { VectorPool } from '../place/global/engine/vector-ops'
import { MovableCells } from '../place/global/movable-cells'
import { dynamicStep } from '../place/global/optimizers/conjugate-gradient'
import { fractionSpread, goalParams, warnIfShort } from '../place/global/spreading-goal'
import { Bells3d } from './bells-3d'
import type { Stack } from './stack'
import { inShadow } from './views'

/** Equation 7.9 compares the value with that of this many iterations before. */
const SPAN = 100
/** Rounds with no lower overflow after which spreading is given up. */
const PATIENCE = 8

const params = z.object({
  stopOverflow: goalParams.stopOverflow.default(0.1),
  step: z.number().min(0.001).max(100).default(0.2).describe('The length of a step of all cells together, in bins.'),
  accuracy: z.number().min(0).max(0.1).default(1e-4).describe('A round ends when 100 iterations gain a smaller share.'),
  iterations: z.int().min(1).max(1e6).default(10000).describe('Most iterations in a round.'),
})

type Settings = z.output<typeof params>

/** Pawanekar 2017, Algorithm 14. The wirelength has no z, and the tiers are chosen later, so z is not kept. */
export const spreading3d = defineStage({
  name: 'spreading-3d',
  summary: 'Global placement in three dimensions: conjugate gradient on wirelength plus bells along x, y and z.',
  params,
  *run(stack: Stack, settings, context) {
    if (stack.design.movable.length === 0) return
    const flat = defineStage({
      name: 'flat',
      run: (shadow) => spread(shadow, stack.tiers.dies.length, settings, context),
    })
    yield* inShadow(flat).run(stack, {}, context)
  },
})

function* spread(
  shadow: Placement,
  tiers: number,
  settings: Settings,
  context: StageContext,
): Generator<Progress, void> {
  const problem = new Objective3d(shadow, tiers, context)
  const commit = (): void => problem.movables.store(problem.x)
  let overflow = 1
  for (let lowest = Infinity, idle = 0; overflow > settings.stopOverflow && idle < PATIENCE; problem.penalty *= 2) {
    const fraction = fractionSpread(overflow, settings.stopOverflow)
    problem.pool.takeBack()
    const steps = dynamicStep.run(problem, { dynamicStep: settings.step, stepUnit: 'all-cells' }, {})
    for (let k = 1, before = Infinity; k <= settings.iterations; k++) {
      steps.next()
      yield { fraction, commit }
      if (k % SPAN !== 0) continue
      if (!(before - problem.value > settings.accuracy * problem.value)) break
      before = problem.value
    }
    overflow = problem.bells.overflow
    idle = overflow < 0.98 * lowest ? 0 : idle + 1
    lowest = Math.min(lowest, overflow)
    yield { fraction, commit, metrics: { hpwl: problem.hpwl, overflow, penalty: problem.penalty } }
  }
  commit()
  warnIfShort(overflow, settings.stopOverflow, context)
}

/** Equation 7.6. A point has the x and y of all objects, as the kernels need them, and then the z of each cell. */
class Objective3d implements Minimization {
  readonly movables: MovableCells
  readonly bells: Bells3d
  readonly pool: VectorPool
  readonly x: Float32Array
  readonly binSize: number
  readonly gamma: number
  /** λ */
  penalty: number = 0
  /** At the last point that was evaluated. */
  value: number = NaN
  private readonly wirelength: SmoothWirelength
  private readonly gradient: Float32Array
  /** For each coordinate of the bells: its entry in a point, its bin's side, and the box's middle in bins. */
  private readonly axes: { at: Int32Array; side: number[]; middle: number[] }
  private readonly inBins: Float64Array
  private readonly push: Float64Array

  constructor(shadow: Placement, tiers: number, { workspace, random }: StageContext) {
    const movables = (this.movables = new MovableCells(shadow.layout(), shadow.design.movable))
    const { cells, objectCount, width, height, layout, unit } = movables
    const columns = Math.max(1, Math.round(Math.sqrt(cells.length / tiers)))
    this.binSize = Math.sqrt(width * height) / columns
    this.gamma = width / 100
    this.wirelength = new SmoothWirelength(new NetBatches(workspace, movables.nets))
    const areas = Float64Array.from(cells, (cell) => (layout.width[cell] * layout.height[cell]) / unit ** 2)
    // In the shadow, a cell has its share of the area of all tiers.
    this.bells = new Bells3d([columns, columns, tiers], areas, this.binSize ** 2 / tiers)
    this.inBins = new Float64Array(3 * cells.length)
    this.push = new Float64Array(3 * cells.length)
    this.axes = {
      at: new Int32Array(3 * cells.length).map((_, i) =>
        i % 3 === 2 ? 2 * objectCount + (i - 2) / 3 : i - Math.floor(i / 3),
      ),
      side: [width / columns, height / columns, this.binSize],
      middle: [columns / 2, columns / 2, tiers / 2],
    }
    const vectors = new Vectors(workspace, 2 * objectCount)
    const reach = vectors.create()
    this.x = vectors.create()
    this.gradient = vectors.create()
    this.pool = new VectorPool(vectors, this.x, reach)
    movables.load(this.x)
    const { at, side, middle } = this.axes
    at.forEach((entry, i) => {
      // Between the outermost bins' centres and the edges, a bell feels no force.
      reach[entry] = (middle[i % 3] - 0.5) * side[i % 3]
      this.x[entry] = i % 3 === 2 ? reach[entry] * random.between(-1, 1) : this.x[entry]
    })
    this.penalty = this.firstPenalty()
  }

  get vectors(): Minimization['vectors'] {
    return this.pool.ops
  }

  get hpwl(): number {
    return this.movables.designHpwl(this.wirelength.hpwl)
  }

  /** Conjugate gradient asks for this right after `precondition`, at the same point. */
  readonly evaluate = (_: Float32Array, gradient?: Float32Array): number => {
    gradient?.set(this.gradient)
    return this.value
  }

  readonly precondition = (_: Float32Array, out: Float32Array): number => {
    this.update()
    out.set(this.gradient)
    return NaN
  }

  /** Returns the denominator of equation 7.7. */
  private update(): number {
    const { x, gradient, inBins, push, penalty } = this
    const { at, side, middle } = this.axes
    this.wirelength.evaluate(x, { model: 'log-sum-exp', gamma: this.gamma, shift: 0 }, gradient.fill(0))
    for (let i = 0; i < at.length; i++) inBins[i] = x[at[i]] / side[i % 3] + middle[i % 3]
    const { value, grossSlope } = this.bells.evaluate(inBins, push)
    for (let i = 0; i < at.length; i++) gradient[at[i]] += (penalty * push[i]) / side[i % 3]
    this.value = this.wirelength.value + penalty * value
    return grossSlope / this.binSize
  }

  /** Equation 7.7. */
  private firstPenalty(): number {
    const grossSlope = this.update()
    let pull = 0
    for (let i = 0; i < 2 * this.movables.anchor; i += 2) pull += Math.abs(this.gradient[i] + this.gradient[i + 1])
    const penalty = (2 * pull) / grossSlope
    return penalty > 0 && penalty < Infinity ? penalty : 1
  }
}
