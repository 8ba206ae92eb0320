import type { Row } from '../model/design'
import { sitesCovering, sitesWithin, splitRow } from '../model/free-space'
import { type Box, clamp, TOLERANCE } from '../model/geometry'
import { RowIndex } from './row-index'

type Span = readonly [left: number, right: number]

/** The free sites of the rows, from which macros take their places one at a time. */
export class OpenRows {
  private readonly index: RowIndex<Row>
  private readonly levelAt = new Map<number, number>()

  constructor(segments: readonly Row[]) {
    this.index = new RowIndex(segments)
    this.index.levels.forEach(([{ y }], level) => this.levelAt.set(key(y), level))
  }

  /** Finds the free, aligned spot nearest to where a box is, and takes it. */
  takeNearest(box: Box): { x: number; y: number } | undefined {
    let x = NaN
    const row = this.index.cheapest(box.x, box.y, box.width, (segment, best) => {
      for (const [left, right] of this.clearSpans(segment, box)) {
        const first = sitesCovering(left - segment.x, segment)
        const last = sitesWithin(right - box.width - segment.x, segment)
        if (first > last) continue
        const at =
          segment.x + segment.siteWidth * clamp(Math.round((box.x - segment.x) / segment.siteWidth), first, last)
        const cost = (at - box.x) ** 2 + (segment.y - box.y) ** 2
        if (cost < best) [best, x] = [cost, at]
      }
      return best
    })
    if (!row) return undefined
    for (const level of this.levelsUnder(row, box.height)!) {
      const segments = this.index.levels[level]
      const i = this.index.indexAt(level, x + TOLERANCE)
      const { x: start } = segments[i]
      const cut: [number, number] = [
        sitesWithin(x - start, segments[i]),
        sitesCovering(x + box.width - start, segments[i]),
      ]
      const rest = splitRow(segments[i], [cut])
      // A level is never left empty, so that it keeps its height.
      segments.splice(i, 1, ...(rest.length > 0 ? rest : [{ ...segments[i], width: 0 }]))
    }
    return { x, y: row.y }
  }

  /** The stretches of a segment that are wide enough for a box and free all the way up to its top. */
  private clearSpans(bottom: Row, { width, height }: Box): Span[] {
    const levels = bottom.width >= width - TOLERANCE ? this.levelsUnder(bottom, height) : undefined
    let spans: Span[] = levels ? [[bottom.x, bottom.x + bottom.width]] : []
    for (const level of levels ?? []) {
      const segments = this.index.levels[level]
      spans = spans.flatMap(([left, right]) => {
        const within: Span[] = []
        for (let i = this.index.indexAt(level, left); i < segments.length && segments[i].x < right; i++) {
          const span = [Math.max(left, segments[i].x), Math.min(right, segments[i].x + segments[i].width)] as const
          if (span[1] - span[0] >= width - TOLERANCE) within.push(span)
        }
        return within
      })
      if (spans.length === 0) break
    }
    return spans
  }

  /** The levels that a box standing on a segment covers, or undefined if they have a gap or end too soon. */
  private levelsUnder(bottom: Row, height: number): number[] | undefined {
    const levels: number[] = []
    for (let y = bottom.y; y < bottom.y + height - TOLERANCE;) {
      const level = this.levelAt.get(key(y))
      if (level === undefined) return undefined
      levels.push(level)
      y = this.index.levels[level][0].y + this.index.levels[level][0].height
    }
    return levels
  }
}

function key(y: number): number {
  return Math.round(y / TOLERANCE)
}
