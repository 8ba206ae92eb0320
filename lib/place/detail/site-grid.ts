// Hands a legal placement to the kernels that anneal and shift it.
import { RowTiles, type SiteGrid } from '../../core/kernels/row-tiles'
import type { Workspace } from '../../core/kernels/workspace'
import type { Row } from '../../core/model/design'
import { TOLERANCE } from '../../core/model/geometry'
import type { Layout } from '../../core/model/layout'
import { isUpsideDown, Rails, rowAt } from '../../core/model/rails'
import type { FilledRows } from './filled-rows'

/** The kernel's copy of the rows, and a function that writes it back. */
export function tiled(
  layout: Layout,
  rows: FilledRows,
  workspace: Workspace,
  meanWidth: number,
): { tiles: RowTiles; commit: () => void } {
  const { incremental, cellCount } = rows
  const { segments } = rows.index
  const step = { ...rows.segmentOf[0], height: rowPitch(rows.segmentOf[0], segments) }
  const origin = { ...step, ...cornerOf(step, segments) }
  const tiles = new RowTiles(workspace, gridOf(layout, rows, origin), meanWidth)
  const { spots } = tiles
  const commit = (): void => {
    for (let cell = 0; cell < cellCount; cell++) {
      if (spots[4 * cell + 2] === 0) continue
      incremental.x[cell] = origin.x + spots[4 * cell] * origin.siteWidth
      incremental.y[cell] = origin.y + spots[4 * cell + 1] * origin.height
    }
    incremental.commit()
  }
  return { tiles, commit }
}

/** The least distance between rows of a segment's height. It is more than that height where other rows or channels lie between. */
function rowPitch({ height }: Row, segments: readonly Row[]): number {
  const levels = [...new Set(segments.filter((own) => own.height === height).map(({ y }) => y))]
  const least = levels.reduce((pitch, y, i) => (i > 0 ? Math.min(pitch, y - levels[i - 1]) : pitch), Infinity)
  const inRows = least / height
  return inRows > 1 && Math.abs(inRows - Math.round(inRows)) * height > TOLERANCE ? least : height
}

/** A point of a segment's grid that is below and to the left of all segments. */
function cornerOf({ x, y, siteWidth, height }: Row, segments: readonly Row[]): { x: number; y: number } {
  const left = segments.reduce((least, segment) => Math.min(least, segment.x), x)
  return {
    x: x - siteWidth * Math.ceil((x - left - TOLERANCE) / siteWidth),
    y: y - height * Math.ceil((y - segments[0].y - TOLERANCE) / height),
  }
}

/** Segments that are off the grid of `origin` count as blocked, and their cells do not move. */
function gridOf(layout: Layout, filled: FilledRows, origin: Row): SiteGrid {
  const { incremental, cellCount, segmentOf } = filled
  const { siteWidth, height } = origin
  const siteOf = (x: number): number => Math.round((x - origin.x) / siteWidth)
  const rowOf = (y: number): number => Math.round((y - origin.y) / height)
  const open = new Set(
    filled.index.segments.filter(
      (own) =>
        own.siteWidth === siteWidth &&
        own.height === segmentOf[0].height &&
        Math.abs(origin.x + siteOf(own.x) * siteWidth - own.x) + Math.abs(origin.y + rowOf(own.y) * height - own.y) <
          TOLERANCE / 4,
    ),
  )
  const spots: number[] = []
  for (let cell = 0; cell < cellCount; cell++) {
    const width = open.has(segmentOf[cell]) ? Math.round(filled.width[cell] / siteWidth) : 0
    spots.push(siteOf(incremental.x[cell]), rowOf(incremental.y[cell]), width)
  }
  let [sites, rows] = [0, 0]
  for (const { x, y, width } of open) [sites, rows] = [Math.max(sites, siteOf(x + width)), rowOf(y) + 1]
  const byRow = Array.from({ length: rows }, (): Row[] => [])
  for (const segment of open) byRow[rowOf(segment.y)].push(segment)
  byRow.forEach((segments, row) => {
    let start = 0
    for (const { x, width } of [...segments, { x: origin.x + sites * siteWidth, width: 0 }]) {
      if (siteOf(x) > start) spots.push(start, row, siteOf(x) - start)
      start = siteOf(x + width)
    }
  })

  const pinCell = incremental.pinCell.map((cell) => (cell >= 0 && spots[3 * cell + 2] > 0 ? cell : -1))
  const pinOffset = incremental.pinOffset.map(
    (offset, i) => (pinCell[i >> 1] < 0 ? incremental.pinAt[i] - (i % 2 ? origin.y : origin.x) : offset) / siteWidth,
  )
  const { rails, rows: designRows } = layout.design
  const cellHeight = segmentOf[0].height / siteWidth
  const flips = Float64Array.from(byRow, ([first]) =>
    rails && first && isUpsideDown(rowAt(designRows, first.x, first.y)?.orientation ?? 0) ? cellHeight : 0,
  )
  for (let pin = 0; rails && pin < pinCell.length; pin++) {
    if (pinCell[pin] < 0) continue
    const cell = filled.cells[pinCell[pin]]
    if (isUpsideDown(layout.orientation[cell]) !== (rails[cell] === Rails.inverted))
      pinOffset[2 * pin + 1] = cellHeight - pinOffset[2 * pin + 1]
  }
  const { netStart, netWeight, pinNet, cellStart, cellPins } = incremental
  const nets = { netStart, netWeight, pinNet, cellStart, cellPins, pinCell, pinOffset }
  return { rows, sites, rowHeight: height / siteWidth, spots, cellCount, flips, ...nets }
}
