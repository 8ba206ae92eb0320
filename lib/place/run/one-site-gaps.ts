// Where no master is one site wide, a gap of one site could never be filled, and would break the wells.
import { neighbours } from '../../core/model/chip-check'
import { freeSegments } from '../../core/model/free-space'
import { TOLERANCE } from '../../core/model/geometry'
import { isMacro, type Layout, macros, standardCells } from '../../core/model/layout'
import type { Placement } from '../../core/model/placement'
import { faceRows, railsAllow, rowAt } from '../../core/model/rails'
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
      const tries = [
        [left, site],
        [right, -site],
        [left, -site],
        [right, site],
      ].flatMap(([cell, step]) => {
        const moved = shiftedWith(cell, step)
        return moved && !(moved.has(left) && moved.has(right)) ? [{ moved, step }] : []
      })
      const [best] = tries.sort((a, b) => a.moved.size - b.moved.size)
      if (!best) stuck.push([left, right])
      for (const cell of best?.moved ?? []) x[cell] += best.step
    }
    for (const pair of stuck) relocate(views, round % 2 ? pair : pair.toReversed(), layout, round >> 1)
    faceRows(placement)
  }
}

/** How far each standard cell can go in its rows. NaN for any other cell. */
function boundsOf(
  { design, x, y, width, height }: Layout,
  views: readonly Layout[],
): Record<'low' | 'high', Float64Array> {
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

/** Moves the first of some cells that can go anywhere to the end of a free stretch. It passes over the nearest few, which may have been tried. */
function relocate(
  views: readonly Layout[],
  cells: readonly number[],
  { design, x, y, width, height }: Layout,
  passedOver: number,
): void {
  for (const cell of cells) {
    const view = views.find((own) => own.design.isMovable(cell) && !isMacro(own, cell))
    if (!view) continue
    const free = freeSegments(view, design.movable)
    const holds = (left: number, level: number, top: number): boolean => {
      const row = rowAt(free, left, level)
      return (
        !!row &&
        left + width[cell] <= row.x + row.width + TOLERANCE &&
        (level + row.height >= top - TOLERANCE || holds(left, level + row.height, top))
      )
    }
    const spots = free
      .flatMap((row) => [row.x, row.x + row.width - roundedUp(width[cell], row.siteWidth)].map((left) => [left, row.y]))
      .filter(([left, level]) => railsAllow(design, cell, left, level) && holds(left, level, level + height[cell]))
    if (spots.length === 0) continue
    const distance = ([left, level]: number[]): number => Math.abs(left - x[cell]) + Math.abs(level - y[cell])
    ;[x[cell], y[cell]] = spots.sort((a, b) => distance(a) - distance(b))[passedOver % spots.length]
    return
  }
}
