import type { Box } from './geometry'

/** One layer of a routing grid. Capacities are lengths across an edge between two tiles. */
export interface RoutingLayer {
  readonly horizontalCapacity: number
  readonly verticalCapacity: number
  readonly wireWidth: number
  readonly wireSpacing: number
  readonly viaSpacing: number
}

/** The tiles that a global routing benchmark lays over its pins. Layers count from 0. */
export interface RoutingGrid {
  readonly columns: number
  readonly rows: number
  /** The lower left corner of the first tile. */
  readonly x: number
  readonly y: number
  readonly tileWidth: number
  readonly tileHeight: number
  readonly layers: readonly RoutingLayer[]
  readonly pinLayer: Uint8Array
  /** For each net: its number in the file, and the least width of its wires. */
  readonly netId: Float64Array
  readonly netWidth: Float64Array
  /** Edges with a capacity of their own. Each leads from a tile to the next along an axis. */
  readonly adjustments: readonly { column: number; row: number; layer: number; axis: 'x' | 'y'; capacity: number }[]
}

/** What a placement benchmark's files say of routing. Layers count from 0. */
export interface RoutingResources {
  /** From an ISPD 2011 .route file. */
  readonly grid?: Pick<RoutingGrid, 'columns' | 'rows' | 'x' | 'y' | 'tileWidth' | 'tileHeight' | 'layers'>
  readonly blockages: readonly (Box & { readonly layer: number })[]
  /** The share of the tracks under a blockage that stays open. */
  readonly porosity: number
  /** The terminals whose pins lie above the lowest layer. */
  readonly terminalLayers: readonly (readonly [cell: number, layer: number])[]
}
