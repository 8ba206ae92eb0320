import { firstIndex, indices } from './arrays'
import { CellKind, type Row } from './design'
import { TOLERANCE } from './geometry'
import type { Layout } from './layout'

/** The stretches of whole sites that are left of the rows once fixed cells, and any others given, are cut out. */
export function freeSegments(layout: Layout, alsoBlocking: Iterable<number> = []): Row[] {
  const { design, x, y, width, height } = layout
  const { rows } = design
  const tallest = rows.reduce((most, row) => Math.max(most, row.height), 0)
  const cuts = rows.map((): [number, number][] => [])
  for (const cell of [...obstacles(layout), ...alsoBlocking]) {
    const first = firstIndex(rows.length, (i) => rows[i].y + tallest > y[cell] + TOLERANCE)
    for (let i = first; i < rows.length && rows[i].y < y[cell] + height[cell] - TOLERANCE; i++) {
      const row = rows[i]
      if (row.y + row.height <= y[cell] + TOLERANCE) continue
      cuts[i].push([sitesWithin(x[cell] - row.x, row), sitesCovering(x[cell] + width[cell] - row.x, row)])
    }
  }
  return rows.flatMap((row, i) => splitRow(row, cuts[i]))
}

/** The fixed cells that nothing may overlap. */
export function obstacles({ design, width, height }: Layout): Int32Array {
  return indices(design.cellCount, (cell) => design.kind[cell] === CellKind.fixed && width[cell] * height[cell] > 0)
}

/** The number of a row's sites that it takes to cover a length. */
export function sitesCovering(length: number, row: Row): number {
  return Math.ceil((length - TOLERANCE / 2) / row.siteWidth) + 0
}

/** The number of a row's sites that fit in a length. */
export function sitesWithin(length: number, row: Row): number {
  return Math.floor((length + TOLERANCE / 2) / row.siteWidth)
}

export function totalArea(segments: readonly Row[]): number {
  return segments.reduce((sum, segment) => sum + segment.width * segment.height, 0)
}

/** The share of the free sites that the movable cells need. */
export function utilization(layout: Layout): number {
  const needed = layout.design.movableArea
  return needed === 0 ? 0 : needed / totalArea(freeSegments(layout))
}

/** What is left of a row without some ranges of sites. */
export function splitRow(row: Row, cuts: [from: number, to: number][]): Row[] {
  const siteCount = sitesWithin(row.width, row)
  const segments: Row[] = []
  let start = 0
  for (const [from, to] of [...cuts.sort((a, b) => a[0] - b[0]), [siteCount, siteCount]]) {
    const end = Math.min(from, siteCount)
    if (end > start) segments.push({ ...row, x: row.x + start * row.siteWidth, width: (end - start) * row.siteWidth })
    start = Math.max(start, to)
  }
  return segments
}
