// The routing capacity that macros and blockages take.
import type { Layout } from '../core/model/layout'
import { ACROSS, AXES, type Box, boxAt, placedPart, SIDE, TOLERANCE } from '../core/model/geometry'
import type { RoutingGrid } from '../core/model/routing-grid'

type Blockage = Box & { readonly layer: number }
type Tiles = Pick<RoutingGrid, 'columns' | 'rows' | 'x' | 'y' | 'tileWidth' | 'tileHeight' | 'layers'>

/** The design's own, and the obstructions of its cells where they are now. A block that lists none takes the lower half of the layers. */
export function blockagesIn(layout: Layout): Blockage[] {
  const { design, orientation } = layout
  const found = [...(design.routingResources?.blockages ?? [])]
  for (let cell = 0; cell < design.cellCount; cell++) {
    const { obstructions = [], class: kind = '' } = design.masterOf(cell) ?? {}
    for (const part of obstructions)
      found.push({ ...placedPart(part, boxAt(layout, cell), orientation[cell]), layer: part.layer })
    if (obstructions.length > 0 || !kind.startsWith('BLOCK')) continue
    for (let layer = 0; layer < (design.def?.layers.length ?? 0) / 2; layer++)
      found.push({ ...boxAt(layout, cell), layer })
  }
  return found
}

/** As in the ISPD 2011 contest, the side between two tiles loses the share of its length that blockages lie across, in whole wires. */
export function adjustmentsFor(
  tiles: Tiles,
  blockages: readonly Blockage[],
  porosity: number,
): RoutingGrid['adjustments'] {
  const pitch = { x: tiles.tileWidth, y: tiles.tileHeight }
  const count = { x: tiles.columns, y: tiles.rows }
  return AXES.flatMap((axis) => {
    const other = ACROSS[axis]
    const covered = new Map<string, [from: number, to: number][]>()
    const capacityOf = (layer: number): number =>
      tiles.layers[layer][axis === 'x' ? 'horizontalCapacity' : 'verticalCapacity']
    for (const box of blockages.filter(({ layer }) => capacityOf(layer) > 0)) {
      const [[start, end], [low, high]] = [axis, other].map((own) =>
        [0, box[SIDE[own]]].map((length) => (box[own] + length - tiles[own]) / pitch[own]),
      )
      for (
        let side = Math.max(1, Math.floor(start + TOLERANCE) + 1);
        side < Math.min(count[axis], end - TOLERANCE);
        side++
      ) {
        for (let line = Math.max(0, Math.floor(low)); line < Math.min(count[other], high); line++) {
          const key = String([box.layer, side - 1, line])
          covered.set(key, [...(covered.get(key) ?? []), [Math.max(0, low - line), Math.min(1, high - line)]])
        }
      }
    }
    return [...covered].map(([key, stretches]) => {
      const [layer, before, line] = key.split(',').map(Number)
      let [share, reached] = [0, 0]
      for (const [from, to] of stretches.sort((a, b) => a[0] - b[0]))
        [share, reached] = [share + Math.max(0, to - Math.max(from, reached)), Math.max(reached, to)]
      const wire = tiles.layers[layer].wireWidth + tiles.layers[layer].wireSpacing || 1
      const capacity = wire * Math.floor((capacityOf(layer) * (1 - share * (1 - porosity))) / wire + TOLERANCE)
      return {
        ...(axis === 'x' ? { column: before, row: line } : { column: line, row: before }),
        layer,
        axis,
        capacity,
      }
    })
  })
}

/** The same for a grid of one layer that stands for all of `layered`. Each side keeps the share of its tracks that stays open there. */
export function flattened(
  flat: Tiles,
  layered: Tiles,
  adjustments: RoutingGrid['adjustments'],
): RoutingGrid['adjustments'] {
  const lost = new Map<string, RoutingGrid['adjustments'][number]>()
  for (const { column, row, layer, axis, capacity } of adjustments) {
    const [key, field] = [
      String([column, row, axis]),
      axis === 'x' ? 'horizontalCapacity' : 'verticalCapacity',
    ] as const
    const share = (layered.layers[layer][field] - capacity) / layered.layers.reduce((sum, own) => sum + own[field], 0)
    const before = lost.get(key)?.capacity ?? flat.layers[0][field]
    lost.set(key, { column, row, layer: 0, axis, capacity: before - share * flat.layers[0][field] })
  }
  return [...lost.values()].map((own) => ({ ...own, capacity: Math.max(0, Math.round(own.capacity)) }))
}
