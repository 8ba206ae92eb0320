import { z } from 'zod'
import { ExactWeights, type NetModel } from '../partition/exact-weights'
import type { Floorplan } from './floorplan'
import { type Axis, SIDE } from '../core/model/geometry'
import { type Region, gather, cutBox } from '../core/model/halving'
import type { Hypergraph } from '../core/model/hypergraph'
import type { Random } from '../core/numeric/random'
import type { ThreadPool } from '../core/threads/thread-pool'
import { bestOfStarts } from '../partition/best-of-starts'
import { bisect } from '../partition/recursive'

/** How blocks are cut in two. */
export interface Splitting {
  /** A side may have half of the weight, and this share of the whole more. */
  readonly imbalance: number
  readonly starts: number
  /** The threads that make the starts. */
  readonly pool?: ThreadPool
}

/** The parameters of a `Splitting`, with a stage's own defaults. */
export function splittingParams(usual: Splitting): Record<'imbalance' | 'starts', z.ZodDefault<z.ZodNumber>> {
  return {
    imbalance: z
      .number()
      .min(0)
      .max(0.4)
      .default(usual.imbalance)
      .describe('How far a side of a cut may be from half of the area.'),
    starts: z.int().min(1).max(100).default(usual.starts).describe('Starts of the partitioner at each cut.'),
  }
}

/** The side of each of the first `count` vertices. A further two stand for the sides themselves. Neither side is empty. */
export function* sidesOf(
  graph: Hypergraph,
  count: number,
  { imbalance, starts, pool }: Splitting,
  random: Random,
): Generator<unknown, Uint8Array> {
  const weights = graph.vertexWeight.subarray(0, count)
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  const heaviest = weights.reduce((best, weight, vertex) => (weight > weights[best] ? vertex : best), 0)
  const most = Math.max((0.5 + imbalance) * total, weights[heaviest])
  const fixed = new Int8Array(graph.vertexCount).map((_, vertex) => Math.max(-1, vertex - count))
  const { side } = yield* bisect({ graph, most: [most, most], fixed }, bestOfStarts('quick', starts, pool), random)
  const sides = side.slice(0, count)
  if (!sides.includes(1 - sides[0])) sides[heaviest] ^= 1
  return sides
}

/** Top-down bisection of regions, in which every block outside a region counts at the centre of its own. */
export class Splitter {
  private readonly weights: ExactWeights

  constructor(
    private readonly floorplan: Floorplan,
    private readonly splitting: Splitting,
    netModel: NetModel,
    private readonly random: Random,
    private readonly cutLine: 'balanced' | 'middle' = 'balanced',
  ) {
    this.weights = new ExactWeights(floorplan.layout(), netModel)
  }

  /** Puts a region's cells at its centre. */
  settle<Own extends Region>(region: Own): Own {
    gather(this.floorplan, region.cells, region.box)
    return region
  }

  /** The halves of a region, with the cut line where both are equally full, or in the middle. Their cells are not moved yet. */
  *split({ box, cells }: Region, axis: Axis): Generator<unknown, Region[]> {
    const [first, second] = [0.25, 0.75].map((share) => box[axis] + share * box[SIDE[axis]])
    const sides = yield* sidesOf(
      this.weights.graphOf(cells, axis, first, second),
      cells.length,
      this.splitting,
      this.random,
    )
    const halves = [0, 1].map((side) => cells.filter((_, i) => sides[i] === side))
    const [below, above] = halves.map((half) => this.areaOf(half))
    const share = this.cutLine === 'middle' ? 0.5 : below / (below + above)
    return cutBox(box, axis, share).map((half, side) => ({ box: half, cells: halves[side] }))
  }

  areaOf(cells: Int32Array): number {
    const { width, height } = this.floorplan.design
    return cells.reduce((sum, cell) => sum + width[cell] * height[cell], 0)
  }
}
