import type { Routing } from './routing'
import { joinedLines, writeWhole } from '../core/formats/files'
import { inputsOf, requireOutput } from '../core/formats/outputs'

/**
 * Writes routes as the ISPD 2007 and 2008 contests ask: for each net its straight wires and vias, at the tiles' centres.
 *
 * @example
 * await writeRouting((await route(result, { capacity: 40 })).routing, 'chip.route')
 */
export async function writeRouting(routing: Routing, path: string): Promise<void> {
  const { design, grid, graph, routes } = routing
  requireOutput(path, 'routes', inputsOf(design))
  const point = (tile: number, layer: number): string => {
    const x = grid.x + graph.columnOf(tile) * grid.tileWidth + Math.floor(grid.tileWidth / 2)
    const y = grid.y + graph.rowOf(tile) * grid.tileHeight + Math.floor(grid.tileHeight / 2)
    return `(${x},${y},${layer + 1})`
  }
  const netText = (net: number): string => {
    const { edges, layers } = routes[net]
    const layerOf = new Map(edges.map((edge, i) => [edge, layers?.[i] ?? 0]))
    const lines = routing.viasOf(net).map(([tile, low, high]) => `${point(tile, low)}-${point(tile, high)}\n`)
    for (const [first, layer] of layerOf) {
      const step = 2 * (first & 1 ? graph.columns : 1)
      if (layerOf.get(first - step) === layer) continue
      let last = first
      while (layerOf.get(last + step) === layer) last += step
      lines.push(`${point(first >> 1, layer)}-${point(graph.farEnd(last), layer)}\n`)
    }
    return `${design.netNames[net] || `net${net}`} ${grid.netId[net]} ${lines.length}\n${lines.join('')}!\n`
  }
  await writeWhole(path, joinedLines('', design.netCount, netText))
}
