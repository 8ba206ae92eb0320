import { BinGrid } from '../../core/model/bin-grid'
import { InputError } from '../../core/model/errors'
import type { Layout } from '../../core/model/layout'
import { GcellGraph } from '../../core/model/gcell-graph'
import { steinerTree } from '../../core/numeric/steiner'

/** The names of the estimates of wire demand. */
export const DEMAND_MODELS = ['rudy', 'bends'] as const
/** An estimate of wire demand: each net spread over its box, or over the routes with one and two bends. */
export type DemandModel = (typeof DEMAND_MODELS)[number]

/** Where a route could be an L or a Z, the share that are an L. Westra, Bartels and Groeneveld measured about this. */
const ONE_BEND = 0.6

/** Called for a box of tiles: each edge along `axis` (0 for x) that starts in the box carries `share` of one wire of the net. */
type Visitor = (
  net: number,
  axis: number,
  left: number,
  bottom: number,
  right: number,
  top: number,
  share: number,
) => void

/**
 * Where a placement's wires are likely to run, without routing them. RUDY (Spindler and Johannes) spreads a net evenly over
 * its box. The bend-based model spreads each edge of its Steiner tree over the L-shaped and Z-shaped routes.
 */
export class Demand {
  /** @internal */
  readonly tiles: BinGrid
  /** @internal */
  readonly graph: GcellGraph
  /** The wires to expect on each edge. Tiles go row by row; edge `2 * tile` leads right, and the next one up. */
  readonly usage: Float32Array
  /** The two-pin connections, five numbers each: the net, then the column and row of each end. */
  private readonly spans: number[] = []

  /** @internal */
  constructor(
    /** @internal */
    readonly layout: Layout,
    tileSide: number,
    private readonly model: DemandModel,
  ) {
    const { design, x, y, width, height, pinX, pinY } = layout
    const { columns, rows } = (this.tiles = new BinGrid(design.core, tileSide))
    const graph = (this.graph = new GcellGraph(columns, rows))
    const lastNet = new Int32Array(graph.tileCount).fill(-1)
    for (let net = 0; net < design.netCount; net++) {
      const [across, up]: number[][] = [[], []]
      for (let pin = design.netStart[net]; pin < design.netStart[net + 1]; pin++) {
        const cell = design.pinCell[pin]
        const tile = this.tiles.binAt(x[cell] + width[cell] / 2 + pinX[pin], y[cell] + height[cell] / 2 + pinY[pin])
        if (lastNet[tile] === net) continue
        lastNet[tile] = net
        across.push(graph.columnOf(tile))
        up.push(graph.rowOf(tile))
      }
      if (across.length < 2) continue
      if (model === 'rudy')
        this.spans.push(net, Math.min(...across), Math.min(...up), Math.max(...across), Math.max(...up))
      else {
        const tree = steinerTree(across, up)
        tree.parent.forEach(
          (above, point) =>
            above >= 0 && this.spans.push(net, tree.x[point], tree.y[point], tree.x[above], tree.y[above]),
        )
      }
    }
    const steps = new Float64Array(2 * (columns + 1) * (rows + 1))
    this.visit((_, axis, left, bottom, right, top, share) => {
      steps[this.corner(axis, left, bottom)] += share
      steps[this.corner(axis, right + 1, bottom)] -= share
      steps[this.corner(axis, left, top + 1)] -= share
      steps[this.corner(axis, right + 1, top + 1)] += share
    })
    this.accumulate(steps)
    this.usage = graph.capacity.map((_, edge) =>
      Math.max(0, steps[this.corner(edge & 1, graph.columnOf(edge >> 1), graph.rowOf(edge >> 1))]),
    )
  }

  /** The least horizontal and vertical capacity at which this share of the edges would not overflow. */
  capacityFor(share: number): [horizontal: number, vertical: number] {
    if (!(share >= 0 && share <= 1)) throw new InputError(`The share is ${share}; expected a number from 0 to 1.`)
    const along = (axis: number): number => {
      const sorted = this.usage.filter((_, edge) => (edge & 1) === axis && this.graph.exists(edge)).sort()
      return Math.round(sorted[Math.floor(share * (sorted.length - 1))] ?? 0)
    }
    return [along(0), along(1)]
  }

  /** @internal For each net: the mean of a per-edge value along its wires. 0 for a net within one tile. */
  along(ofEdge: ArrayLike<number>): Float64Array {
    const { graph } = this
    const sums = new Float64Array(2 * (graph.columns + 1) * (graph.rows + 1))
    for (let edge = 0; edge < ofEdge.length; edge++)
      sums[this.corner(edge & 1, graph.columnOf(edge >> 1) + 1, graph.rowOf(edge >> 1) + 1)] = ofEdge[edge]
    this.accumulate(sums)
    const [total, length] = [1, 2].map(() => new Float64Array(this.layout.design.netCount))
    this.visit((net, axis, left, bottom, right, top, share) => {
      const above = sums[this.corner(axis, right + 1, top + 1)] - sums[this.corner(axis, left, top + 1)]
      total[net] += share * (above - sums[this.corner(axis, right + 1, bottom)] + sums[this.corner(axis, left, bottom)])
      length[net] += share * (right + 1 - left) * (top + 1 - bottom)
    })
    return total.map((sum, net) => Math.max(0, sum / length[net]) || 0)
  }

  private visit(visitor: Visitor): void {
    const { spans } = this
    for (let at = 0; at < spans.length; at += 5) {
      this.visitAxis(visitor, spans[at], 0, spans[at + 1], spans[at + 2], spans[at + 3], spans[at + 4])
      this.visitAxis(visitor, spans[at], 1, spans[at + 2], spans[at + 1], spans[at + 4], spans[at + 3])
    }
  }

  /** The wire that runs along an axis from `start` on the track `from`, to `end` on the track `to`. */
  private visitAxis(
    visitor: Visitor,
    net: number,
    axis: number,
    start: number,
    from: number,
    end: number,
    to: number,
  ): void {
    if (start > end) return this.visitAxis(visitor, net, axis, end, to, start, from)
    if (start === end) return
    const lay = (first: number, last: number, low: number, high: number, share: number): void =>
      axis ? visitor(net, 1, low, first, high, last, share) : visitor(net, 0, first, low, last, high, share)
    const [low, high] = [Math.min(from, to), Math.max(from, to)]
    if (this.model === 'rudy' || low === high) return lay(start, end - 1, low, high, 1 / (high - low + 1))
    const twoBends = end - start - 1 + (high - low - 1)
    const [eachL, eachZ] = twoBends > 0 ? [ONE_BEND / 2, (1 - ONE_BEND) / twoBends] : [0.5, 0]
    lay(start, end - 1, from, from, eachL)
    lay(start, end - 1, to, to, eachL)
    if (high - low > 1) lay(start, end - 1, low + 1, high - 1, eachZ)
    for (let jog = start + 1; jog < end; jog++) {
      lay(start, jog - 1, from, from, eachZ)
      lay(jog, end - 1, to, to, eachZ)
    }
  }

  private corner(axis: number, column: number, row: number): number {
    return 2 * (row * (this.graph.columns + 1) + column) + axis
  }

  /** Two-dimensional prefix sums, in place: each corner becomes the sum of those below it and to its left. */
  private accumulate(corners: Float64Array): void {
    const line = 2 * (this.graph.columns + 1)
    for (let at = 0; at < corners.length; at++) if (at % line >= 2) corners[at] += corners[at - 2]
    for (let at = line; at < corners.length; at++) corners[at] += corners[at - line]
  }
}
