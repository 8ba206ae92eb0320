import { firstIndex } from '../../core/model/arrays'
import type { Row } from '../../core/model/design'
import { sitesCovering, sitesWithin } from '../../core/model/free-space'
import { type Box, clamp, sharedLength, TOLERANCE } from '../../core/model/geometry'
import { RowIndex } from './row-index'

type Span = readonly [left: number, right: number]
type Spot = { x: number; y: number }

/** What a spot must meet, besides being free. */
interface Search {
  /** Whether the box may stand on a segment. */
  readonly suits: (segment: Row) => boolean
  /** The box stays inside this. */
  readonly window?: Box
  /** Whether a tall box that stands on one segment may reach into another. */
  readonly mayCover?: (bottom: Row, upper: Row) => boolean
}

/** The free sites of the rows, from which cells and macros take their places one at a time. */
export class OpenRows {
  private readonly index: RowIndex<Row>
  /** The segments as they were before anything was taken. */
  private readonly whole: RowIndex<Row>
  private readonly levelAt = new Map<number, number>()

  /** Gaps below `narrowest` are of no use to anyone, and are forgotten. */
  constructor(
    segments: readonly Row[],
    private readonly narrowest: number = 0,
  ) {
    this.index = new RowIndex(segments.map((segment) => part(segment, segment.x, segment.width)))
    this.whole = new RowIndex(segments)
    this.index.levels.forEach(([{ y }], level) => this.levelAt.set(key(y), level))
  }

  /** The segments that are free now, in order of y, then x. */
  get segments(): Row[] {
    return this.index.levels.flat().filter(({ width }) => width > TOLERANCE)
  }

  /** Finds the `nearest` spot for a box, and takes it. */
  takeNearest(box: Box, suits: (segment: Row) => boolean, window?: Box): Spot | undefined {
    const spot = this.nearest(box, { suits, window })
    if (spot) this.take({ x: spot.x, y: spot.y, width: box.width, height: box.height })
    return spot
  }

  /** The free, aligned spot nearest to where a box is. */
  nearest(box: Box, { suits, window, mayCover }: Search): Spot | undefined {
    let x = NaN
    const trySpan = (segment: Row, left: number, right: number, best: number): number => {
      const first = sitesCovering((window ? Math.max(left, window.x) : left) - segment.x, segment)
      const last = sitesWithin(
        (window ? Math.min(right, window.x + window.width) : right) - box.width - segment.x,
        segment,
      )
      const at = segment.x + segment.siteWidth * clamp(Math.round((box.x - segment.x) / segment.siteWidth), first, last)
      const cost = (at - box.x) ** 2 + (segment.y - box.y) ** 2
      if (first > last || cost >= best) return best
      x = at
      return cost
    }
    const row = this.index.cheapest(box.x, box.y, box.width, (segment, best) => {
      if (segment.width < box.width - TOLERANCE || !suits(segment)) return best
      if (window && sharedLength(segment.y, box.height, window.y, window.height) < box.height - TOLERANCE) return best
      if (box.height <= segment.height) return trySpan(segment, segment.x, segment.x + segment.width, best)
      return this.clearSpans(segment, box, mayCover).reduce(
        (least, [left, right]) => trySpan(segment, left, right, least),
        best,
      )
    })
    return row && { x, y: row.y }
  }

  /** Whether a box stands on free sites in every row that it covers. */
  isFree({ x, y, width, height }: Box): boolean {
    const holdsBox = (level: number): boolean => {
      const segment = this.index.levels[level][this.index.indexAt(level, x + TOLERANCE)]
      const row = this.whole.levels[level][this.whole.indexAt(level, x + TOLERANCE)]
      const isInside = x >= segment.x - TOLERANCE && x + width <= segment.x + segment.width + TOLERANCE
      return isInside && isWholeSites(x - row.x, row)
    }
    // A box with no height covers no row, and must still stand on one.
    return this.levelsUnder(y, Math.max(height, 2 * TOLERANCE))?.every(holdsBox) ?? false
  }

  /** Takes the sites under a box, which must be free. */
  take({ x, y, width, height }: Box): void {
    for (const level of this.levelsUnder(y, height)!) this.takeSpan(level, x, width)
  }

  /** Frees the sites under a box that was taken. Gaps below `narrowest` do not come back. */
  release({ x, y, width, height }: Box): void {
    for (const level of this.levelsUnder(y, height)!) this.releaseSpan(level, x, width)
  }

  private releaseSpan(level: number, x: number, width: number): void {
    const segments = this.index.levels[level]
    const empty = segments.findIndex((segment) => segment.width <= TOLERANCE)
    if (empty >= 0) segments.splice(empty, 1)
    const row = this.whole.levels[level][this.whole.indexAt(level, x + TOLERANCE)]
    // Ends are counted in sites from the row's start, so that rounding errors do not build up.
    const siteAt = (at: number): number => Math.round((at - row.x) / row.siteWidth)
    let [from, to] = [siteAt(x), sitesCovering(x + width - row.x, row)]
    let first = firstIndex(segments.length, (i) => segments[i].x > x + TOLERANCE)
    let end = first
    // Two rows that abut are not joined: no cell may stand on both.
    const touches = (other: Row | undefined): other is Row =>
      other !== undefined &&
      sharedLength(other.x, other.width, row.x, row.width) > TOLERANCE &&
      siteAt(other.x) <= to &&
      siteAt(other.x + other.width) >= from
    if (touches(segments[first - 1])) from = siteAt(segments[--first].x)
    if (touches(segments[end])) to = siteAt(segments[end].x + segments[end++].width)
    segments.splice(first, end - first, part(row, row.x + from * row.siteWidth, (to - from) * row.siteWidth))
  }

  private takeSpan(level: number, x: number, width: number): void {
    const segments = this.index.levels[level]
    const i = this.index.indexAt(level, x + TOLERANCE)
    const segment = segments[i]
    const before = sitesWithin(x - segment.x, segment) * segment.siteWidth
    const through = sitesCovering(x + width - segment.x, segment) * segment.siteWidth
    const isUseful = (length: number): boolean => length > TOLERANCE && length >= this.narrowest - TOLERANCE
    const rest = part(segment, segment.x + through, segment.width - through)
    // A level always keeps one segment, since its height is read from that.
    if (isUseful(rest.width) || segments.length === 1) segments[i] = rest
    else segments.splice(i, 1)
    if (isUseful(before)) segments.splice(i, 0, part(segment, segment.x, before))
  }

  /** The stretches of a segment that are wide enough for a box and free all the way up to its top. */
  private clearSpans(bottom: Row, { width, height }: Box, mayCover: Search['mayCover']): Span[] {
    const levels = this.levelsUnder(bottom.y, height)
    let spans: Span[] = levels ? [[bottom.x, bottom.x + bottom.width]] : []
    for (const level of levels ?? []) {
      const segments = this.index.levels[level]
      const within: Span[] = []
      for (const [left, right] of spans) {
        for (let i = this.index.indexAt(level, left); i < segments.length && segments[i].x < right; i++) {
          const from = Math.max(left, segments[i].x)
          const to = Math.min(right, segments[i].x + segments[i].width)
          if (to - from >= width - TOLERANCE && (mayCover?.(bottom, segments[i]) ?? true)) within.push([from, to])
        }
      }
      spans = within
      if (spans.length === 0) break
    }
    return spans
  }

  /** The levels that a box covers from its bottom up, or undefined if they have a gap or end too soon. */
  private levelsUnder(bottom: number, height: number): number[] | undefined {
    const levels: number[] = []
    for (let y = bottom; y < bottom + height - TOLERANCE;) {
      const level = this.levelAt.get(key(y))
      if (level === undefined) return undefined
      levels.push(level)
      y = this.index.levels[level][0].y + this.index.levels[level][0].height
    }
    return levels
  }
}

/** Whether a length is a whole number of a row's sites. */
export function isWholeSites(length: number, { siteWidth }: Row): boolean {
  return Math.abs(length / siteWidth - Math.round(length / siteWidth)) <= TOLERANCE
}

function key(y: number): number {
  return Math.round(y / TOLERANCE)
}

function part({ y, height, siteWidth }: Row, x: number, width: number): Row {
  return { x, y, width, height, siteWidth }
}
