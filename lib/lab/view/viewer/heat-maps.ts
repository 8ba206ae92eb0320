import type { BinGrid } from '../../../core/model/bin-grid'
import { binAreas } from '../../../core/model/density'
import type { Layout } from '../../../core/model/layout'
import { Demand } from '../../../place/congestion/demand'
import type { HeatMap } from './scene'

const MOST_BINS_A_SIDE = 96
/** No capacity is known, so congestion is shown against the demand that this share of the used tiles stay under. */
const USUAL_DEMAND = 0.9

export function heatMaps(layout: Layout): HeatMap[] {
  const { core, rowHeight, movable } = layout.design
  if (!(rowHeight > 0) || movable.some((cell) => !Number.isFinite(layout.x[cell] + layout.y[cell]))) return []
  const binRows = Math.max(2, Math.ceil(Math.max(core.width, core.height) / rowHeight / MOST_BINS_A_SIDE))
  const { used, free } = binAreas(layout, binRows)
  const { usage } = new Demand(layout, binRows * rowHeight, 'rudy')
  const wires = used.area.map((_, tile) => usage[2 * tile] + usage[2 * tile + 1])
  const sorted = wires.filter((count) => count > 1e-3).sort()
  const usual = sorted[Math.floor(USUAL_DEMAND * sorted.length)] || 1
  return [
    { layer: 'density', name: 'density', ...mapOf(used, (bin) => used.area[bin] / free.area[bin] || 0) },
    { layer: 'congestion', name: 'RUDY / its 90th percentile', ...mapOf(used, (tile) => wires[tile] / usual) },
  ]
}

function mapOf(grid: BinGrid, value: (bin: number) => number): Pick<HeatMap, 'box' | 'columns' | 'values'> {
  const { region, columns, rows, binWidth, binHeight } = grid
  const values = Uint8Array.from(grid.area, (_, bin) => Math.min(250, Math.round(100 * value(bin))))
  return { box: { ...region, width: columns * binWidth, height: rows * binHeight }, columns, values }
}
