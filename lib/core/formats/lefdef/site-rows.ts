// Which cells need rows of their own site.
import type { SiteRows } from '../../model/chip'
import type { Design, Row } from '../../model/design'
import { TOLERANCE } from '../../model/geometry'
import { Rails, railsAllow, rowAt } from '../../model/rails'
import type { Library } from './lef'
import { type DefRow, withoutOverlaid } from './rows'

/**
 * The rows of each site that some movable cells need, unless those are all the rows that they could stand on anyway. Where
 * the rows of a tall site do not suit what the rails were taken to be, the rows win, and `design.rails` is changed.
 */
export function siteRowsOf(design: Design, all: readonly DefRow[], { sites }: Library): SiteRows[] {
  const byPlace = (a: Row, b: Row): number => a.y - b.y || a.x - b.x
  const plain = withoutOverlaid(all).sort(byPlace)
  const cellsOf = new Map<string, number[]>()
  for (const cell of design.movable) {
    const { site, class: kind } = design.masterOf(cell)!
    if (kind.startsWith('BLOCK') || !sites.has(site)) continue
    if (!cellsOf.has(site)) cellsOf.set(site, [])
    cellsOf.get(site)!.push(cell)
  }
  return [...cellsOf].flatMap(([site, members]) => {
    const { pattern } = sites.get(site)!
    const rows = pattern.length > 0 ? stacked(plain, pattern) : all.filter((row) => row.site === site).sort(byPlace)
    // A cell that is taller than its site spans plain rows.
    const cells = Int32Array.from(members).filter((cell) => design.height[cell] <= rows[0]?.height + TOLERANCE)
    if (cells.length === 0) return []
    const allowed = (row: Row): boolean => railsAllow(design, cells[0], row.x, row.y)
    const top = design.core.y + design.core.height
    const possible = plain.filter((row) => allowed(row) && row.y + rows[0].height <= top + TOLERANCE)
    const isAnywhere = possible.every((row) => rowAt(rows, row.x, row.y)) && rows.every(allowed)
    if (isAnywhere && plain.every((row) => row.site === plain[0].site)) return []
    if (pattern.length > 0 || !rows.every(allowed)) for (const cell of cells) design.rails![cell] = Rails.none
    return [{ site, cells, rows: rows.map(withoutSite) }]
  })
}

export function withoutSite({ x, y, width, height, siteWidth, orientation }: Row): Row {
  return { x, y, width, height, siteWidth, orientation }
}

/** A row for each place where rows of some sites lie on each other in that order. No two of them overlap. */
function stacked(plain: readonly DefRow[], pattern: readonly string[]): Row[] {
  const found: Row[] = []
  const used = new Set<Row>()
  for (const first of plain) {
    const stack: DefRow[] = []
    for (let row: DefRow | undefined = first; row && !used.has(row) && row.site === pattern[stack.length];) {
      stack.push(row)
      row = rowAt(plain, first.x, row.y + row.height) as DefRow | undefined
    }
    if (stack.length < pattern.length) continue
    for (const row of stack) used.add(row)
    const width = Math.min(...stack.map((row) => row.x + row.width)) - first.x
    found.push({ ...first, width, height: stack.reduce((sum, row) => sum + row.height, 0) })
  }
  return found
}
