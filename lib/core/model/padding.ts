import type { Design } from './design'
import { TOLERANCE } from './geometry'
import { MOST_ROWS } from './multi-row'

/** The sites that a design's constraints keep free on each side of a cell, as a length. Only movable standard cells have any. */
export function paddingOf(design: Design): (cell: number) => number {
  const sites = (design.constraints ?? []).reduce(
    (most, own) => Math.max(most, own.kind === 'padding' ? own.sites : 0),
    0,
  )
  return (cell) =>
    sites > 0 && design.isMovable(cell) && isStandard(design, cell) ? sites * design.rows[0].siteWidth : 0
}

function isStandard(design: Design, cell: number): boolean {
  const master = design.masterOf(cell)
  if (master?.class) return master.class.startsWith('CORE')
  return design.width[cell] > 0 && design.height[cell] <= MOST_ROWS * design.rowHeight + TOLERANCE
}
