import type { Routing } from './routing'
import type { GcellGraph } from '../core/model/gcell-graph'
import type { Progress } from '../core/run/stage'
import { type SearchBounds, Maze } from './maze'
import { Pruner } from './trees'
import { ViaEstimate } from './vias'

/** The cost of one more wire on an edge, which is at least 1. `room` is the edge's capacity less its usage. */
export type Price = (room: number, edge: number) => number

/** Nets on a graph of gcells, with the use and the price of each edge kept up to date: what every router works on. */
export class EdgeUsage {
  readonly routes: (readonly number[])[]
  readonly usage: Float32Array
  readonly cost: Float64Array
  readonly pruner: Pruner
  overflow: number = 0
  wirelength: number = 0
  private readonly maze: Maze
  private price: Price = () => 1

  /** `pins` has the distinct tiles of each net. `bendCost` is the vias that a bend takes. */
  constructor(
    readonly graph: GcellGraph,
    readonly pins: readonly (readonly number[])[],
    readonly bendCost: number = 0,
  ) {
    this.routes = pins.map(() => [])
    this.usage = new Float32Array(graph.capacity.length)
    this.cost = new Float64Array(graph.capacity.length).fill(1)
    this.maze = new Maze(graph, this.cost, bendCost)
    this.pruner = new Pruner(graph)
  }

  static of(routing: Routing): EdgeUsage {
    const pins = routing.routes.map((_, net) => routing.tilesOf(net))
    const edgeUsage = new EdgeUsage(routing.graph, pins, new ViaEstimate(routing).perBend)
    routing.routes.forEach(({ edges }, net) => edgeUsage.lay(net, edges))
    return edgeUsage
  }

  /** Sets the cost function and computes every edge's cost. Call it again when its other inputs, such as history, change. */
  setPrice(price: Price): void {
    const { cost, usage, graph } = this
    this.price = price
    for (let edge = 0; edge < cost.length; edge++) cost[edge] = price(graph.capacity[edge] - usage[edge], edge)
  }

  /** Gives a net another route, and returns the old one. */
  lay(net: number, edges: readonly number[]): readonly number[] {
    const old = this.routes[net]
    this.load(old, -1)
    this.load((this.routes[net] = edges), 1)
    return old
  }

  /** Rips up a whole net, and routes it again by maze search. */
  reroute(net: number, bounds: SearchBounds): void {
    const { pieces, edges } = this.pruner.forest([], this.pins[net])
    this.lay(net, [])
    this.lay(net, pieces.length > 1 ? edges.concat(this.maze.join(pieces, bounds)) : edges)
  }

  /** The tiles that the searches of `reroute` have visited. */
  get visits(): number {
    return this.maze.visits
  }

  /** An edge's cost to a net that is on it already. */
  costWithout(edge: number): number {
    return this.price(this.graph.capacity[edge] - this.usage[edge] + 1, edge)
  }

  readonly isOverfull = (edge: number): boolean => this.usage[edge] > this.graph.capacity[edge]

  /** The nets that span tiles, from the smallest box to the largest. */
  smallestFirst(): number[] {
    const { graph, pins } = this
    const extent = (of: number[]): number => of.reduce((a, b) => Math.max(a, b)) - of.reduce((a, b) => Math.min(a, b))
    const spans = pins.map((tiles) =>
      tiles.length < 2
        ? 0
        : extent(tiles.map((tile) => graph.columnOf(tile))) + extent(tiles.map((tile) => graph.rowOf(tile))),
    )
    return [...pins.keys()].filter((net) => spans[net] > 0).sort((a, b) => spans[a] - spans[b])
  }

  writeTo(routing: Routing): void {
    routing.routes = this.routes.map((edges) => ({ edges }))
  }

  /** The progress for a routing stage to yield. */
  progress(routing: Routing, fraction: number, withFigures: boolean = true): Progress {
    const { overflow, wirelength } = this
    return {
      fraction,
      metrics: withFigures ? { overflow, wirelength } : undefined,
      commit: () => this.writeTo(routing),
    }
  }

  private load(edges: readonly number[], wires: number): void {
    const { usage, cost } = this
    const { capacity } = this.graph
    for (const edge of edges) {
      const before = Math.max(0, usage[edge] - capacity[edge])
      usage[edge] += wires
      this.overflow += Math.max(0, usage[edge] - capacity[edge]) - before
      cost[edge] = this.price(capacity[edge] - usage[edge], edge)
    }
    this.wirelength += wires * edges.length
  }
}
