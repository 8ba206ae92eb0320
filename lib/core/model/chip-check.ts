// The rules that only a design from LEF has: sites, the gaps between neighbours, and where ports lie.
import { firstIndex, indices, sortedBy } from './arrays'
import { type Chip, sidesOf } from './chip'
import { CellKind } from './design'
import { grown, holds, mirrored, TOLERANCE } from './geometry'
import type { Layout } from './layout'
import { rowAt } from './rails'
import type { Violation } from './solution'

export function* chipViolations(layout: Layout, chip: Chip): Generator<Violation, void> {
  const { design, x, y, width } = layout
  const report = (kind: Violation['kind'], cells: number[], problem: string): Violation => {
    const names = cells.map((cell) => design.cellNames[cell])
    return { kind, cells: names, message: `${names.join(' and ')} ${problem}` }
  }
  for (const { site, cells, rows } of chip.siteRows) {
    for (const cell of cells.filter((cell) => design.isMovable(cell))) {
      const row = rowAt(rows, x[cell], y[cell])
      if (!row || x[cell] + width[cell] > row.x + row.width + TOLERANCE)
        yield report('wrong-site', [cell], `is not on a row of its site ${site}`)
    }
  }
  if (chip.forbidsOneSiteGaps || chip.edgeSpacings.length > 0) {
    for (const [left, right] of neighbours(layout)) {
      const gap = x[right] - x[left] - width[left]
      if (gap < -TOLERANCE) continue
      if (chip.forbidsOneSiteGaps && Math.abs(gap - design.rows[0].siteWidth) <= TOLERANCE)
        yield report('one-site-gap', [left, right], 'are one site apart, and no master could fill that')
      const needed = edgeSpacingOf(chip, edgesOf(layout, left)[1], edgesOf(layout, right)[0])
      if (gap < needed - TOLERANCE) yield report('edge-spacing', [left, right], `are ${gap} apart, and need ${needed}`)
    }
  }
  if (chip.freePorts.length === 0) return
  const depth = chip.portSlots.reduce((most, slot) => Math.max(most, slot.width, slot.height), design.rowHeight)
  const rim = sidesOf(chip.die).map((side) => grown(side, depth, depth))
  const free = new Set(chip.freePorts)
  const fixed = indices(design.cellCount, (cell) => !design.masterOf(cell) && !free.has(cell))
  const taken = new Map<string, number>()
  for (const port of [...fixed, ...free]) {
    const [spot, point] = [`${x[port]} ${y[port]}`, { x: x[port], y: y[port], width: 0, height: 0 }]
    if (free.has(port) && taken.has(spot)) yield report('port', [taken.get(spot)!, port], 'are on one spot')
    if (free.has(port) && !rim.some((side) => holds(side, point)))
      yield report('port', [port], "is not on the die's edge")
    taken.set(spot, port)
  }
}

/** The distance that two facing edges must keep, given the types of each. */
export function edgeSpacingOf({ edgeSpacings }: Chip, one: readonly string[], other: readonly string[]): number {
  let most = 0
  for (const { edges, distance } of edgeSpacings)
    for (const [a, b] of [edges, edges.toReversed()])
      if (one.includes(a) && other.includes(b)) most = Math.max(most, distance)
  return most
}

/** The types of a cell's left edge and right edge, as it is turned. */
export function edgesOf({ design, orientation }: Layout, cell: number): readonly (readonly string[])[] {
  const edges = design.masterOf(cell)?.edges ?? [[], []]
  const isMirrored = [mirrored(0, 'x'), mirrored(mirrored(0, 'x'), 'y')].includes(orientation[cell])
  return isMirrored ? edges.toReversed() : edges
}

/** Each pair of cells that follow each other in some row, unless neither is a movable standard cell. */
export function* neighbours({ design, x, y, width, height }: Layout): Generator<[number, number], void> {
  const levels = [...new Set(design.rows.map((row) => row.y))]
  const last = levels.map(() => -1)
  const isSolid = (cell: number): boolean =>
    design.kind[cell] !== CellKind.overlay && width[cell] > 0 && Number.isFinite(x[cell] + y[cell])
  const counts = (cell: number): boolean => design.isMovable(cell) && design.rails?.[cell] !== 0
  for (const cell of sortedBy(indices(design.cellCount, isSolid), (cell) => x[cell])) {
    const met = new Set<number>()
    let level = firstIndex(levels.length, (i) => levels[i] + design.rowHeight > y[cell] + TOLERANCE)
    for (; levels[level] < y[cell] + height[cell] - TOLERANCE; level++) {
      const other = last[level]
      if (other >= 0 && (counts(cell) || counts(other))) met.add(other)
      if (other < 0 || x[cell] + width[cell] > x[other] + width[other]) last[level] = cell
    }
    for (const other of met) yield [other, cell]
  }
}
