import type { Design } from '../core/model/design'
import { InputError } from '../core/model/errors'
import { clamp } from '../core/model/geometry'
import { Placement } from '../core/model/placement'
import type { RoutingGrid } from '../core/model/routing-grid'
import type { Solution, Violation } from '../core/model/solution'
import { GcellGraph } from '../core/model/gcell-graph'

/** A net's way through the tiles. */
export interface Route {
  /** Tiles go row by row. Edge `2 * tile` leads right, and the next one up. */
  readonly edges: readonly number[]
  /** The layer of each edge. It is missing until layers have been assigned. */
  readonly layers?: readonly number[]
}

/** What is measured on a routing. */
export interface RoutingFigures {
  /** In edges between tiles. */
  readonly wirelength: number
  /** Steps from one layer to the next. */
  readonly vias: number
  /** The total usage beyond capacity, in the units of the capacities. */
  readonly overflow: number
  readonly mostOverflow: number
}

/** The global routes of a design's nets. It can always measure and check itself. */
export class Routing implements Solution {
  readonly grid: RoutingGrid
  /** @internal All layers together. */
  readonly graph: GcellGraph
  /** @internal For each layer, in the grid's own units. */
  readonly layerCapacity: Float32Array[]
  /** @internal */
  readonly pinTile: Int32Array
  routes: Route[]

  constructor(
    readonly design: Design,
    routes?: readonly Route[],
  ) {
    if (!design.routingGrid)
      throw new InputError(`${design.name} has no routing grid. Place it, and route the placement.`)
    const { columns, rows, layers, adjustments, tileWidth, tileHeight } = (this.grid = design.routingGrid)
    const graph = (this.graph = new GcellGraph(columns, rows))
    this.layerCapacity = layers.map(({ horizontalCapacity, verticalCapacity }) =>
      graph.capacity.map((_, edge) => (graph.exists(edge) ? (edge & 1 ? verticalCapacity : horizontalCapacity) : 0)),
    )
    for (const { column, row, layer, axis, capacity } of adjustments)
      this.layerCapacity[layer][2 * (row * columns + column) + +(axis === 'y')] = capacity
    layers.forEach(({ wireWidth, wireSpacing }, layer) =>
      this.layerCapacity[layer].forEach(
        (own, edge) => (graph.capacity[edge] += Math.floor(own / (wireWidth + wireSpacing || 1))),
      ),
    )
    const { x, y, width, height, pinX, pinY } = Placement.given(design).layout()
    this.pinTile = design.pinCell.map((cell, pin) => {
      const column = Math.floor((x[cell] + width[cell] / 2 + pinX[pin] - this.grid.x) / tileWidth)
      const row = Math.floor((y[cell] + height[cell] / 2 + pinY[pin] - this.grid.y) / tileHeight)
      return clamp(row, 0, rows - 1) * columns + clamp(column, 0, columns - 1)
    })
    this.routes = routes ? [...routes] : design.netNames.map(() => ({ edges: [] }))
  }

  /** A copy that can be changed by itself. */
  clone(): Routing {
    return new Routing(this.design, this.routes)
  }

  /** @internal The distinct tiles of a net's pins. */
  tilesOf(net: number): number[] {
    return [...new Set(this.pinTile.subarray(this.design.netStart[net], this.design.netStart[net + 1]))]
  }

  /** @internal The capacity that a net's wire takes on a layer. */
  pitchOf(net: number, layer: number): number {
    const { wireWidth, wireSpacing } = this.grid.layers[layer]
    return Math.max(wireWidth, this.grid.netWidth[net]) + wireSpacing
  }

  /** The wires on each edge, over all layers. */
  get usage(): Float32Array {
    const usage = new Float32Array(this.graph.capacity.length)
    for (const { edges } of this.routes) for (const edge of edges) usage[edge]++
    return usage
  }

  /** The lowest and the highest layer that a net has in each tile where they differ. */
  viasOf(net: number): [tile: number, low: number, high: number][] {
    return this.viasAlong(net, this.routes[net])
  }

  /** @internal The same for a route that the net might take. */
  viasAlong(net: number, { edges, layers }: Route): [tile: number, low: number, high: number][] {
    if (!layers || edges.length === 0 || this.grid.layers.length === 1) return []
    const reach = new Map<number, [tile: number, low: number, high: number]>()
    const touch = (tile: number, layer: number): void => {
      const [, low, high] = reach.get(tile) ?? [tile, layer, layer]
      reach.set(tile, [tile, Math.min(low, layer), Math.max(high, layer)])
    }
    edges.forEach((edge, i) => [edge >> 1, this.graph.farEnd(edge)].forEach((tile) => touch(tile, layers[i])))
    for (let pin = this.design.netStart[net]; pin < this.design.netStart[net + 1]; pin++)
      touch(this.pinTile[pin], this.grid.pinLayer[pin])
    return [...reach.values()].filter(([, low, high]) => low < high)
  }

  /** Until all routes have layers, overflow is in wires over all layers together. */
  get figures(): RoutingFigures {
    const { routes } = this
    const isLayered = routes.every(({ layers }) => layers)
    const capacities = isLayered ? this.layerCapacity : [this.graph.capacity]
    const excess = capacities.map((capacity) => capacity.map((own) => -own))
    let [wirelength, vias, overflow, mostOverflow] = [0, 0, 0, 0]
    routes.forEach(({ edges, layers }, net) => {
      wirelength += edges.length
      for (const [, low, high] of this.viasOf(net)) vias += high - low
      edges.forEach((edge, i) =>
        isLayered ? (excess[layers![i]][edge] += this.pitchOf(net, layers![i])) : excess[0][edge]++,
      )
    })
    for (const layer of excess)
      for (const over of layer) if (over > 0) [overflow, mostOverflow] = [overflow + over, Math.max(mostOverflow, over)]
    return { wirelength, vias, overflow, mostOverflow }
  }

  /** The nets that are open, leave the grid or have no layers. Overflow is in `figures`, and does not make routes illegal. */
  violations(): Violation[] {
    return this.faults().map((message) => ({ kind: 'route', cells: [], message }))
  }

  /** Whether there are no `violations`. */
  get isLegal(): boolean {
    return this.violations().length === 0
  }

  private faults(): string[] {
    const { graph, design } = this
    return this.routes.flatMap(({ edges, layers }, net) => {
      const name = `net '${design.netNames[net] || net}'`
      if (!edges.every((edge) => graph.exists(edge))) return [`${name} leaves the grid`]
      if (edges.length > 0 && layers?.length !== edges.length) return [`${name} has no layers`]
      const [tiles, own] = [this.tilesOf(net), new Set(edges)]
      const reached = new Set(tiles.slice(0, 1))
      for (const tile of reached) {
        for (const edge of [2 * tile, 2 * tile + 1, 2 * tile - 2, 2 * (tile - graph.columns) + 1])
          if (own.has(edge)) reached.add(edge >> 1).add(graph.farEnd(edge))
      }
      return tiles.every((tile) => reached.has(tile)) ? [] : [`${name} is open`]
    })
  }
}
