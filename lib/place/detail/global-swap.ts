import { TOLERANCE } from '../../core/model/geometry'
import { type FilledRows, nearestSite, type Segment } from './filled-rows'
import { OptimalRegion } from './optimal-region'

/** Neighbours that a cell may push aside, on each side, to make room. */
const MOST_PUSHED = 5
/** Rows, and cells in a row, that are tried on each side of the wanted spot. */
const ROWS_TRIED = 1
const CELLS_TRIED = 1
const CELLS_PER_STEP = 4096

/**
 * Global swap (Pan, Viswanathan and Chu: FastDP). A cell outside its optimal region tries the cells and gaps there,
 * and those one row nearer to it, and takes the trade that gains most.
 */
export class GlobalSwap {
  private readonly optimalRegion: OptimalRegion
  private cell = 0
  private homeRank = 0
  private wantedX = 0
  private presentCost = 0
  private bestGain = 0
  private bestSegment?: Segment
  private bestRank = 0
  private bestReplaces = 0

  constructor(private readonly rows: FilledRows) {
    this.optimalRegion = new OptimalRegion(rows.incremental)
  }

  improve(cell: number): void {
    const { rows, optimalRegion } = this
    const { incremental, index } = rows
    const [x, y] = [incremental.x[cell], incremental.y[cell]]
    this.wantedX = optimalRegion.of(cell).best(0, x)
    const level = index.nearestLevel(y)
    const wantedLevel = index.nearestLevel(optimalRegion.best(1, y))
    if (wantedLevel === level && Math.abs(this.wantedX - x) < rows.width[cell]) return
    this.cell = cell
    this.homeRank = rows.rankOf(cell)
    this.presentCost = optimalRegion.at(x, y)
    this.bestGain = rows.leastGain
    this.bestSegment = undefined
    for (let near = wantedLevel - ROWS_TRIED; near <= wantedLevel + ROWS_TRIED; near++)
      this.tryAround(near, this.wantedX)
    const isFar = Math.abs(wantedLevel - level) > ROWS_TRIED + 1 || Math.abs(this.wantedX - x) > 2 * rows.width[cell]
    if (isFar && wantedLevel !== level) this.tryAround(level + Math.sign(wantedLevel - level), x)
    if (this.bestSegment) this.trade(this.bestSegment, this.bestRank, this.bestReplaces)
  }

  /** Trades two cells of any widths, pushing their neighbours aside, if that shortens the wires. */
  exchange(cell: number, other: number): void {
    const { rows } = this
    if (!rows.areAlike(rows.segmentOf[cell], rows.segmentOf[other])) return
    this.cell = cell
    this.homeRank = rows.rankOf(cell)
    this.wantedX = rows.incremental.x[other]
    this.presentCost = this.optimalRegion.of(cell).at(rows.incremental.x[cell], rows.incremental.y[cell])
    this.trade(rows.segmentOf[other], rows.rankOf(other), 1)
  }

  private tryAround(level: number, x: number): void {
    const { rows, cell } = this
    if (level < 0 || level >= rows.index.levels.length) return
    const centre = x + rows.width[cell] / 2
    const segment = rows.index.levels[level][rows.index.indexAt(level, centre)]
    if (!rows.areAlike(segment, rows.segmentOf[cell])) return
    const middle = rows.rankAt(segment, centre)
    const last = Math.min(segment.cells.length, middle + CELLS_TRIED)
    for (let rank = Math.max(0, middle - CELLS_TRIED); rank <= last; rank++) {
      for (let replaces = 0; replaces <= 1 && rank + replaces <= segment.cells.length; replaces++) {
        if (this.propose(segment, rank, replaces)) {
          const gain = rows.incremental.gain()
          if (gain > this.bestGain) {
            this.bestGain = gain
            this.bestSegment = segment
            this.bestRank = rank
            this.bestReplaces = replaces
          }
        }
        rows.incremental.undo()
      }
    }
  }

  /** Moves the cell on trial to a rank, into the gap before the cell there or, if it `replaces` it, in exchange. */
  private propose(segment: Segment, rank: number, replaces: number): boolean {
    const { rows, cell, homeRank } = this
    const home = rows.segmentOf[cell]
    // Near neighbours would push each other. They are left to reordering.
    if (segment === home && Math.abs(rank - homeRank) <= 1) return false
    const reach = segment === home ? Math.min(MOST_PUSHED, (Math.abs(rank - homeRank) - 2) >> 1) : MOST_PUSHED
    const x = this.spotFor(cell, segment, rank - 1, rank + replaces, this.wantedX, reach)
    if (Number.isNaN(x) || this.presentCost - this.optimalRegion.at(x, segment.y) <= this.bestGain) return false
    if (replaces) {
      const other = segment.cells[rank]
      const otherX = this.spotFor(other, home, homeRank - 1, homeRank + 1, rows.incremental.x[other], reach)
      if (Number.isNaN(otherX)) return false
      this.squeezeIn(other, home, homeRank - 1, homeRank + 1, otherX)
    }
    this.squeezeIn(cell, segment, rank - 1, rank + replaces, x)
    return true
  }

  /** Where a cell would go between two ranks if up to `reach` cells on each side gave way, or NaN if it cannot. */
  private spotFor(
    cell: number,
    segment: Segment,
    before: number,
    after: number,
    wanted: number,
    reach: number,
  ): number {
    const { rows } = this
    const earliest = rows.endOf(segment, before)
    const latest = rows.startOf(segment, after) - rows.width[cell]
    if (earliest <= latest + TOLERANCE) return nearestSite(segment, wanted, earliest, latest)
    let [low, high] = [earliest, latest]
    for (let i = 0; i < reach && low > high + TOLERANCE; i++) {
      if (before - i >= 0) low -= rows.startOf(segment, before - i) - rows.endOf(segment, before - i - 1)
      if (after + i < segment.cells.length)
        high += rows.startOf(segment, after + i + 1) - rows.endOf(segment, after + i)
    }
    if (low > high + TOLERANCE) return NaN
    return nearestSite(segment, (earliest + latest) / 2, Math.max(low, latest), Math.min(high, earliest))
  }

  private squeezeIn(cell: number, segment: Segment, before: number, after: number, x: number): void {
    const { rows } = this
    const { incremental, width } = rows
    const { cells, y } = segment
    for (let rank = before, edge = x; rank >= 0 && rows.endOf(segment, rank) > edge + TOLERANCE; rank--) {
      edge = nearestSite(segment, edge - width[cells[rank]])
      incremental.moveTo(cells[rank], edge, y)
    }
    for (
      let rank = after, edge = x + width[cell];
      rank < cells.length && incremental.x[cells[rank]] < edge - TOLERANCE;
      rank++
    ) {
      incremental.moveTo(cells[rank], nearestSite(segment, edge), y)
      edge += width[cells[rank]]
    }
    incremental.moveTo(cell, x, y)
  }

  private trade(segment: Segment, rank: number, replaces: number): void {
    const { rows, cell, homeRank } = this
    const home = rows.segmentOf[cell]
    this.bestGain = -Infinity
    this.propose(segment, rank, replaces)
    if (!rows.incremental.keepIfGaining(0)) return
    if (replaces) {
      const other = segment.cells[rank]
      home.cells[homeRank] = other
      rows.segmentOf[other] = home
      segment.cells[rank] = cell
    } else {
      home.cells.splice(homeRank, 1)
      segment.cells.splice(segment === home && rank > homeRank ? rank - 1 : rank, 0, cell)
    }
    rows.segmentOf[cell] = segment
  }
}

/** Offers every cell a global swap, several times over. */
export function* swapCells(rows: FilledRows, sweeps: number): Generator<void, void> {
  const swap = new GlobalSwap(rows)
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let cell = 0; cell < rows.cellCount; cell++) {
      swap.improve(cell)
      if (cell % CELLS_PER_STEP === 0) yield
    }
  }
}
