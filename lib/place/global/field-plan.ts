import { GRID_SIDES, type GridShape } from '../../core/kernels/charge-grid'
import { those } from '../../core/model/arrays'
import type { Design, Row } from '../../core/model/design'
import { freeSegments, totalArea } from '../../core/model/free-space'
import { isMacro, type Layout } from '../../core/model/layout'

export interface FieldSettings {
  readonly targetDensity: number
  readonly binsPerCell: number
  /** Whether `binsPerCell` is for the area of an average cell, which is the default, or for the whole core. */
  readonly binsBy?: 'area' | 'count'
  readonly fillers: boolean
  /** Bins are this many times as wide as the settings ask. */
  readonly coarsening?: number
}

/** How a core is cut into bins and topped up with fillers. Lengths are in row heights, but for `space`. */
export interface FieldPlan {
  readonly shape: GridShape
  /** The side of a square with a bin's area. */
  readonly binSize: number
  /** That side without coarsening. */
  readonly finestBinSize: number
  /** True where bins are larger than `binsPerCell` asks: with coarsening, and in a nearly empty core. */
  readonly isCoarse: boolean
  /** Where cells may go, in design units. */
  readonly space: readonly Row[]
  readonly freeArea: number
  readonly fillerSide: number
  /** Enough to fill the space whole. A lower target density gives each less charge. */
  readonly fillerCount: number
}

/** A nearly empty core gets no more bins than this for each cell, but for a number that is cheap anyway. */
const MOST_BINS_PER_CELL = 16
const CHEAP_BINS = 128 * 128
/** A coarse grid has this many bins in the whole core for each cell, so that the field costs no more than the cells do. */
const COARSE_BINS_PER_CELL = 2
const LEAST_COARSENING = 1.5
/** A filler's least side, in bins. It is the most that always fits one tile of the kernels. */
const FILLER_BINS = 2

/** `cells` move. Any other movable cells count as fixed. */
export function planField(layout: Layout, cells: Int32Array, settings: FieldSettings): FieldPlan {
  const { design } = layout
  const unit = design.rowHeight
  const [coreWidth, coreHeight] = [design.core.width / unit, design.core.height / unit]
  const { cellArea, typicalArea, side, isCapped } = measureCells(layout, cells, settings)
  const { coarsening = 1 } = settings
  const isByCount = settings.binsBy === 'count'
  const gridAt = (coarsening: number): GridShape =>
    isByCount
      ? squareGrid(coreWidth, coreHeight, (settings.binsPerCell * cells.length) / coarsening ** 2)
      : gridOf(coreWidth, coreHeight, coarsening * side)
  const shape = gridAt(coarsening)
  const binSize = sideOfBin(shape)

  const moves = new Uint8Array(design.cellCount)
  for (const cell of cells) moves[cell] = 1
  const held = those(design.movable, (cell) => !moves[cell])
  const space = lessWaste(
    freeSegments(layout, held),
    typicalArea * unit,
    (cellArea * unit ** 2) / settings.targetDensity,
  )
  const freeArea = totalArea(space) / unit ** 2
  const fillerSide = Math.min(Math.max(Math.sqrt(typicalArea), FILLER_BINS * binSize), coreWidth, coreHeight)
  const fillerCount = settings.fillers ? Math.ceil(Math.max(0, freeArea - cellArea) / fillerSide ** 2) : 0
  return {
    shape,
    binSize,
    finestBinSize: sideOfBin(gridAt(1)),
    isCoarse: coarsening > 1 || (isCapped && !isByCount),
    space,
    freeArea,
    fillerSide,
    fillerCount,
  }
}

/** How many times as wide the bins of a first pass may be, or 1 if that would save little. */
export function usefulCoarsening(layout: Layout, cells: Int32Array, settings: FieldSettings): number {
  const bins = coreArea(layout.design) / measureCells(layout, cells, settings).side ** 2
  const coarsening = Math.sqrt(bins / Math.max(COARSE_BINS_PER_CELL * cells.length, CHEAP_BINS))
  return coarsening >= LEAST_COARSENING ? coarsening : 1
}

/** The cells' areas, and the side of a bin that suits them. It is capped where the core is nearly empty. */
function measureCells(
  layout: Layout,
  cells: Int32Array,
  { binsPerCell }: FieldSettings,
): { cellArea: number; typicalArea: number; side: number; isCapped: boolean } {
  const { design, width, height } = layout
  const areaOf = (some: Int32Array): number =>
    some.reduce((sum, cell) => sum + width[cell] * height[cell], 0) / design.rowHeight ** 2
  const small = those(cells, (cell) => !isMacro(layout, cell))
  const cellArea = areaOf(cells)
  const typicalArea = (small.length > 0 ? areaOf(small) / small.length : cellArea / cells.length) || 1
  const leastBinArea = coreArea(design) / Math.max(MOST_BINS_PER_CELL * cells.length, CHEAP_BINS)
  const side = Math.sqrt(Math.max(typicalArea / binsPerCell, leastBinArea))
  return { cellArea, typicalArea, side, isCapped: leastBinArea > typicalArea / binsPerCell }
}

function coreArea({ core, rowHeight }: Design): number {
  return (core.width / rowHeight) * (core.height / rowHeight)
}

function gridOf(width: number, height: number, side: number): GridShape {
  const [columns, rows] = [nearestSide(width / side), nearestSide(height / side)]
  return { columns, rows, binWidth: width / columns, binHeight: height / rows }
}

function squareGrid(width: number, height: number, bins: number): GridShape {
  const side = nearestSide(Math.sqrt(bins))
  return { columns: side, rows: side, binWidth: width / side, binHeight: height / side }
}

function sideOfBin({ binWidth, binHeight }: GridShape): number {
  return Math.sqrt(binWidth * binHeight)
}

function nearestSide(wanted: number): number {
  const distance = (count: number): number => Math.abs(Math.log(count / wanted))
  return GRID_SIDES.reduce((best, count) => (distance(count) < distance(best) ? count : best))
}

/**
 * Cells rarely fill a segment to its ends, so each counts as shorter by `waste`. Without this, the slivers between
 * macros draw in cells that cannot stay. In a tight design, it takes no more than half of the spare area.
 */
function lessWaste(segments: Row[], waste: number, neededArea: number): Row[] {
  const spare = Math.max(0, totalArea(segments) - neededArea)
  const cut = Math.min(waste, spare / 2 / segments.reduce((sum, { height }) => sum + height, 0))
  return segments
    .filter(({ width }) => width > cut)
    .map((row) => ({ ...row, x: row.x + cut / 2, width: row.width - cut }))
}
