// Where no master is one site wide, a gap of one site could never be filled, and would break the wells.
import { neighbours } from '../../core/model/chip-check'
import type { Row } from '../../core/model/design'
import { freeSegments } from '../../core/model/free-space'
import { TOLERANCE } from '../../core/model/geometry'
import { type Layout, macros, standardCells } from '../../core/model/layout'
import type { Placement } from '../../core/model/placement'
import { faceRows, rowAt } from '../../core/model/rails'
import { roundedUp } from '../../core/model/rules'

const MOST_ROUNDS = 30

/**
 * Closes or widens each gap of one site in a legal placement, by shifting the fewest cells by a site. A cell that cannot shift
 * moves to the nearest free place. `parts` are the placement's regions, and `bodies` gives its cells without their padding.
 */
export function closeOneSiteGaps(placement: Placement, parts: () => Placement[], bodies: () => Layout): void {
  const { design, x } = placement
  const site = design.rows[0].siteWidth
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [layout, body] = [placement.layout(), bodies()]
    const inset = body.x.map((left, cell) => left - x[cell])
    const isBad = (left: number, right: number, shift: number = 0): boolean =>
      Math.abs(x[right] + inset[right] - x[left] - inset[left] - body.width[left] + shift - site) <= TOLERANCE
    const pairs = [...neighbours(body)]
    if (!pairs.some(([left, right]) => isBad(left, right))) return
    const [before, after] = [0, 1].map(() => design.cellNames.map((): number[] => []))
    for (const [left, right] of pairs) {
      after[left].push(right)
      before[right].push(left)
    }
    const views = parts().map((part) => part.layout())
    const { low, high } = boundsOf(layout, views)

    /** The cells that must shift with one, so that no overlap and no new gap of one site arises. Undefined if some cannot. */
    const shiftedWith = (first: number, step: number): Set<number> | undefined => {
      const moved = new Set([first])
      for (const cell of moved) {
        if (!(x[cell] + step >= low[cell] - TOLERANCE && x[cell] + step <= high[cell] + TOLERANCE)) return undefined
        const needs = (left: number, right: number, shift: number): boolean =>
          isBad(left, right, shift) || x[right] - x[left] - layout.width[left] + shift < -TOLERANCE
        for (const other of before[cell]) if (needs(other, cell, step)) moved.add(other)
        for (const other of after[cell]) if (needs(cell, other, -step)) moved.add(other)
      }
      return moved
    }
    const stuck: number[][] = []
    for (const [left, right] of pairs) {
      if (!isBad(left, right)) continue
      const tries = [[left, site], [right, -site], [left, -site], [right, site]].flatMap(([cell, step]) => {
        const moved = shiftedWith(cell, step)
        return moved && !(moved.has(left) && moved.has(right)) ? [{ moved, step }] : []
      })
      const [best] = tries.sort((a, b) => a.moved.size - b.moved.size)
      if (!best) stuck.push([left, right])
      for (const cell of best?.moved ?? []) x[cell] += best.step
    }
    for (const pair of stuck) relocate(views, round % 2 ? pair : pair.toReversed(), layout)
    faceRows(placement)
  }
}

/** How far each standard cell can go in its rows. NaN for any other cell. */
function boundsOf({ design, x, y, width, height }: Layout, views: readonly Layout[]): Record<'low' | 'high', Float64Array> {
  const [low, high] = [0, 1].map(() => new Float64Array(design.cellCount).fill(NaN))
  for (const view of views) {
    const segments = freeSegments(view, macros(view))
    for (const cell of standardCells(view)) {
      ;[low[cell], high[cell]] = [-Infinity, Infinity]
      for (let level = y[cell]; level < y[cell] + height[cell] - TOLERANCE;) {
        const segment = rowAt(segments, x[cell], level)
        low[cell] = Math.max(low[cell], segment?.x ?? NaN)
        high[cell] = Math.min(high[cell], segment ? segment.x + segment.width - width[cell] : NaN)
        level += segment?.height ?? Infinity
      }
    }
  }
  return { low, high }
}

/** Moves the first of some cells that can go anywhere to the nearest free stretch that holds it. */
function relocate(views: readonly Layout[], cells: readonly number[], { design, x, y, width, height }: Layout): void {
  for (const cell of cells) {
    const view = views.find((own) => own.design.isMovable(cell))
    if (!view) continue
    const spotIn = (row: Row): number => (x[cell] < row.x + row.width / 2 ? row.x : row.x + row.width - roundedUp(width[cell], row.siteWidth))
    const distance = (row: Row): number => Math.abs(spotIn(row) - x[cell]) + Math.abs(row.y - y[cell])
    const fitting = freeSegments(view, design.movable).filter((row) => row.width >= width[cell] - TOLERANCE && row.height >= height[cell] - TOLERANCE)
    if (fitting.length === 0) continue
    const nearest = fitting.reduce((best, row) => (distance(row) < distance(best) ? row : best))
    ;[x[cell], y[cell]] = [spotIn(nearest), nearest.y]
    return
  }
}
