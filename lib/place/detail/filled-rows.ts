import { RowIndex } from '../legalize/row-index'
import { firstIndex, sortedBy, those } from '../../core/model/arrays'
import type { Row } from '../../core/model/design'
import { InputError } from '../../core/model/errors'
import { freeSegments, sitesCovering } from '../../core/model/free-space'
import { clamp, TOLERANCE } from '../../core/model/geometry'
import { type Layout, tallCells, singleRowCells } from '../../core/model/layout'
import type { TargetDensityMap } from '../../core/run/reweighting'
import { DensityGuard } from './density-guard'
import { IncrementalHpwl } from './incremental-hpwl'

/** A free stretch of a row, with its cells from left to right. */
export interface Segment extends Row {
  readonly cells: number[]
}

/** A legal placement's standard cells in their rows, with the HPWL of their nets: what every detailed move works on. */
export class FilledRows {
  readonly index: RowIndex<Segment>
  readonly incremental: IncrementalHpwl
  /** The design's cell for each of these. */
  readonly cells: Int32Array
  readonly segmentOf: Segment[] = []
  /** Widths, rounded up to whole sites. */
  readonly width: Float64Array
  readonly rowHeight: number
  /** Gains below this are rounding noise. */
  readonly leastGain: number

  constructor(layout: Layout, limit?: TargetDensityMap) {
    const { design, x, y, width, height } = layout
    const segments = freeSegments(layout, tallCells(layout))
    this.index = new RowIndex(
      segments.map(({ x, y, width, height, siteWidth }): Segment => ({ x, y, width, height, siteWidth, cells: [] })),
    )
    this.rowHeight = design.rowHeight
    this.leastGain = 1e-7 * design.rowHeight
    const solid = those(singleRowCells(layout), (cell) => width[cell] * height[cell] > 0)
    const cells = (this.cells = sortedBy(
      solid,
      (cell) => (y[cell] / design.rowHeight) * 2 * design.core.width + x[cell],
    ))
    this.width = new Float64Array(cells.length)
    cells.forEach((cell, i) => {
      const level = this.index.nearestLevel(y[cell])
      const segment = this.index.levels[level]?.[this.index.indexAt(level, x[cell] + TOLERANCE)]
      if (segment) this.width[i] = sitesCovering(width[cell], segment) * segment.siteWidth
      const before = segment?.cells.at(-1)
      const fits =
        segment &&
        Math.abs(segment.y - y[cell]) <= TOLERANCE &&
        x[cell] >= (before === undefined ? segment.x : x[cells[before]] + this.width[before]) - TOLERANCE &&
        x[cell] + this.width[i] <= segment.x + segment.width + TOLERANCE
      if (!fits) {
        throw new InputError(
          `Detailed placement needs a legal placement, and cell '${design.cellNames[cell]}' is not on free sites. ` +
            'Put a legalizer before it.',
        )
      }
      segment.cells.push(i)
      this.segmentOf.push(segment)
    })
    this.incremental = new IncrementalHpwl(
      layout,
      cells,
      limit && new DensityGuard(layout, cells, tallCells(layout), limit),
    )
  }

  get cellCount(): number {
    return this.width.length
  }

  /** The position in a segment of the first cell that ends past x. */
  rankAt({ cells }: Segment, x: number): number {
    const { width } = this
    const left = this.incremental.x
    return firstIndex(cells.length, (rank) => left[cells[rank]] + width[cells[rank]] > x + TOLERANCE)
  }

  rankOf(cell: number): number {
    return this.rankAt(this.segmentOf[cell], this.incremental.x[cell])
  }

  /** The right edge of the cell at a rank, or the segment's start before the first. */
  endOf({ x, cells }: Segment, rank: number): number {
    return rank < 0 ? x : this.incremental.x[cells[rank]] + this.width[cells[rank]]
  }

  /** The left edge of the cell at a rank, or the segment's end after the last. */
  startOf({ x, width, cells }: Segment, rank: number): number {
    return rank < cells.length ? this.incremental.x[cells[rank]] : x + width
  }

  /** Whether cells fit the sites of one segment as they do those of another. */
  areAlike(a: Segment, b: Segment): boolean {
    return a.siteWidth === b.siteWidth && a.height === b.height
  }
}

/** The site nearest to x, from `low` to `high`. Computed from the segment's start, so that errors never build up. */
export function nearestSite(segment: Row, x: number, low: number = x, high: number = x): number {
  return segment.x + Math.round((clamp(x, low, high) - segment.x) / segment.siteWidth) * segment.siteWidth
}
