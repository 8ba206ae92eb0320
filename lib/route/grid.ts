import { tooManyTiles } from '../core/formats/limits'
import { type Design } from '../core/model/design'
import { checkOptions, InputError } from '../core/model/errors'
import type { Placement } from '../core/model/placement'
import type { RoutingLayer } from '../core/model/routing-grid'
import { adjustmentsFor, blockagesIn, flattened } from './blockages'

/** How a routing grid is laid over a placement. */
export interface GridOptions {
  /** The side of a tile, in row heights. Default 4. */
  readonly tileRows?: number
  /** The wires that fit across a tile's side: one number, or horizontal and vertical ones. Default: from the LEF's layers. */
  readonly capacity?: number | readonly [horizontal: number, vertical: number]
  /** The share of the LEF's tracks that is left to signals by power and vias. Default 0.6. */
  readonly trackShare?: number
}

/**
 * A placement as a routing problem: its design, with the cells where they are now and a grid of tiles over the core. Pins
 * outside the core count in the nearest tile. Macros and blockages take their share of the capacity.
 *
 * @example
 * await study({ designs: routingProblem(result.placement, { capacity: 40 }), flows: Object.values(routers) })
 */
export function routingProblem(placement: Placement, options: GridOptions = {}): Design {
  checkOptions(options, ['tileRows', 'capacity', 'trackShare'])
  const { design } = placement
  const { core, rowHeight, name } = design
  const { tileRows = 4 } = options
  if (design.rows.length === 0) throw new InputError(`${name} has no rows to lay a routing grid over.`)
  if (!(tileRows > 0)) throw new InputError(`tileRows is ${tileRows}; expected a positive number.`)
  const { grid, porosity = 0, terminalLayers = [] } = design.routingResources ?? {}
  if (grid && (options.tileRows ?? options.capacity ?? options.trackShare) !== undefined)
    throw new InputError(`${name} has a routing grid of its own, so it takes no tileRows, capacity or trackShare.`)
  const side = Math.max(1, Math.round(tileRows * rowHeight))
  const [columns, rows] = [core.width, core.height].map((length) => Math.ceil(length / side))
  const tiles = grid ?? {
    columns,
    rows,
    x: core.x,
    y: core.y,
    tileWidth: side,
    tileHeight: side,
    layers: layersOf(design, side, options),
  }
  if (tooManyTiles(tiles.columns, tiles.rows, tiles.layers.length))
    throw new InputError(`${columns} by ${rows} tiles are too many. Raise tileRows.`)
  const blockages = grid || (design.def?.layers.length ?? 0) > 1 ? blockagesIn(placement.layout()) : []
  const isFlat = options.capacity !== undefined && blockages.length > 0
  const layered = isFlat ? { ...tiles, layers: layersOf(design, side, { trackShare: 1 }) } : tiles
  const adjustments = adjustmentsFor(layered, blockages, porosity)
  const layerOf = new Map(terminalLayers)
  const routingGrid = {
    ...tiles,
    adjustments: isFlat ? flattened(tiles, layered, adjustments) : adjustments,
    pinLayer: Uint8Array.from(design.pinCell, (cell) => layerOf.get(cell) ?? 0),
    netId: design.netWeight.map((_, net) => net),
    netWidth: design.netWeight.map(() => 1),
  }
  return placement.recast({ optimum: undefined, routingGrid }).design
}

function layersOf({ def, name }: Design, side: number, { capacity, trackShare = 0.6 }: GridOptions): RoutingLayer[] {
  const layer = (horizontalCapacity: number, verticalCapacity: number): RoutingLayer => ({
    horizontalCapacity,
    verticalCapacity,
    wireWidth: 1,
    wireSpacing: 0,
    viaSpacing: 0,
  })
  if (capacity !== undefined) {
    const both = typeof capacity === 'number' ? [capacity, capacity] : capacity
    if (both.length === 2 && both.every((wires) => Number.isInteger(wires) && wires >= 0))
      return [layer(both[0], both[1])]
    throw new InputError(`capacity is ${String(capacity)}; expected a whole number of wires, or two.`)
  }
  if (!(trackShare > 0 && trackShare <= 1))
    throw new InputError(`trackShare is ${trackShare}; expected above 0 and at most 1.`)
  if (!def || def.layers.length < 2)
    throw new InputError(`${name} has no routing layers from a LEF file. Give a capacity.`)
  // The lowest layer is taken up by the cells' own wires and pins.
  return def.layers.map(({ isHorizontal, pitch }, i) => {
    const tracks = i === 0 ? 0 : Math.floor((trackShare * side) / pitch)
    return isHorizontal ? layer(tracks, 0) : layer(0, tracks)
  })
}
