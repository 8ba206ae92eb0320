import { firstIndex, indices, sortedBy } from './arrays'
import { chipViolations } from './chip-check'
import { constraintViolations } from './constraint-check'
import { CellKind, type Row } from './design'
import { clamp, isSideways, sharedLength, TOLERANCE } from './geometry'
import type { Layout } from './layout'
import { paddingOf } from './padding'
import { isUpsideDown, Rails } from './rails'
import type { Violation } from './solution'

/**
 * Every violation in a layout, lazily. It shares no code with the legalizers. A cell that overlaps many others is reported
 * against one of the cells under it, so that the count stays linear.
 */
export function* violations(layout: Layout): Generator<Violation, void> {
  const { design, x, y, orientation } = layout
  const pads = new Set(
    design.constraints?.flatMap((constraint) => (constraint.kind === 'slots' ? constraint.cells : [])),
  )
  for (const port of design.chip?.freePorts ?? []) pads.add(design.cellNames[port])
  for (let cell = 0; cell < design.cellCount; cell++) {
    const report = (kind: Violation['kind'], problem: string): Violation => {
      const name = design.cellNames[cell]
      return { kind, cells: [name], message: `${name} at (${x[cell]}, ${y[cell]}) ${problem}` }
    }
    if (!Number.isFinite(x[cell] + y[cell])) yield report('unplaced', 'has no position')
    else if (design.isMovable(cell)) {
      const kind = rowFault(layout, cell)
      if (kind) yield report(kind, ROW_FAULTS[kind])
    } else {
      const moved = Math.abs(x[cell] - design.givenX[cell]) + Math.abs(y[cell] - design.givenY[cell]) > TOLERANCE
      if ((moved && !pads.has(design.cellNames[cell])) || orientation[cell] !== design.givenOrientation[cell]) {
        yield report('fixed-moved', 'is fixed, and was moved or turned')
      }
    }
  }
  yield* overlapViolations(layout)
  yield* constraintViolations(layout, design.constraints ?? [])
  if (design.constraints?.some(({ kind }) => kind === 'padding')) yield* paddingViolations(layout)
  if (design.chip) yield* chipViolations(layout, design.chip)
}

function* paddingViolations(layout: Layout): Generator<Violation, void> {
  const padding = paddingOf(layout.design)
  const x = layout.x.map((left, cell) => left - padding(cell))
  const width = layout.width.map((own, cell) => own + 2 * padding(cell))
  for (const { cells } of overlapViolations({ ...layout, x, width }))
    yield { kind: 'padding', cells, message: `${cells[0]} and ${cells[1]} are too close for their padding` }
}

export function* overlapViolations(layout: Layout): Generator<Violation, void> {
  for (const pair of overlaps(layout)) {
    const cells = pair.map((cell) => layout.design.cellNames[cell])
    yield { kind: 'overlap', cells, message: `${cells[0]} overlaps ${cells[1]}` }
  }
}

const ROW_FAULTS = {
  outside: 'reaches outside the core',
  'off-row': 'does not stand on rows',
  'off-site': 'is between sites',
  'off-rail': 'does not meet the power rails of its row',
} as const

function rowFault(
  { design, x, y, width, height, orientation }: Layout,
  cell: number,
): keyof typeof ROW_FAULTS | undefined {
  const { core } = design
  const insideX = sharedLength(x[cell], width[cell], core.x, core.width) >= width[cell] - TOLERANCE
  const insideY = sharedLength(y[cell], height[cell], core.y, core.height) >= height[cell] - TOLERANCE
  if (!insideX || !insideY) return 'outside'
  for (let level = y[cell]; level < y[cell] + height[cell] - TOLERANCE;) {
    const row = rowHolding(design.rows, x[cell], width[cell], level)
    if (!row) return 'off-row'
    const site = (x[cell] - row.x) / row.siteWidth
    if (Math.abs(site - Math.round(site)) > TOLERANCE) return 'off-site'
    if (level === y[cell] && !meetsRails(design.rails?.[cell], orientation[cell], row)) return 'off-rail'
    level = row.y + row.height
  }
  return undefined
}

function meetsRails(rails: number | undefined, orientation: number, row: Row): boolean {
  if (!rails || row.orientation === undefined) return true
  if (isSideways(orientation)) return false
  const isRowFlipped = isUpsideDown(row.orientation)
  if (rails === Rails.uprightRows || rails === Rails.flippedRows) return isRowFlipped === (rails === Rails.flippedRows)
  return (isUpsideDown(orientation) === isRowFlipped) === (rails === Rails.usual)
}

function rowHolding(rows: readonly Row[], x: number, width: number, y: number): Row | undefined {
  const first = firstIndex(rows.length, (i) => rows[i].y >= y - TOLERANCE)
  for (let i = first; i < rows.length && rows[i].y <= y + TOLERANCE; i++) {
    if (x >= rows[i].x - TOLERANCE && x + width <= rows[i].x + rows[i].width + TOLERANCE) return rows[i]
  }
  return undefined
}

/** Sweeps from left to right, keeping for each horizontal band the cells that the sweep line still crosses. */
function* overlaps({ design, x, y, width, height }: Layout): Generator<[number, number], void> {
  const { core, rowHeight } = design
  const lastBand = rowHeight > 0 ? Math.ceil(core.height / rowHeight) : 0
  const bandAt = (level: number): number => clamp(Math.floor((level - core.y) / rowHeight) || 0, 0, lastBand)
  const crossing = Array.from({ length: lastBand + 1 }, (): number[] => [])
  const solid = indices(
    design.cellCount,
    (cell) => design.kind[cell] !== CellKind.overlay && Number.isFinite(x[cell] + y[cell]),
  )
  const collide = (a: number, b: number): boolean =>
    (design.isMovable(a) || design.isMovable(b)) &&
    sharedLength(x[a], width[a], x[b], width[b]) > TOLERANCE &&
    sharedLength(y[a], height[a], y[b], height[b]) > TOLERANCE

  for (const cell of sortedBy(solid, (cell) => x[cell])) {
    let hit = -1
    for (let band = bandAt(y[cell] + TOLERANCE); band <= bandAt(y[cell] + height[cell] - TOLERANCE); band++) {
      const others = crossing[band]
      for (let i = others.length - 1; i >= 0 && hit < 0; i--) {
        if (x[others[i]] + width[others[i]] <= x[cell] + TOLERANCE) others.splice(i, 1)
        else if (collide(cell, others[i])) hit = others[i]
      }
      others.push(cell)
    }
    if (hit >= 0) yield [cell, hit]
  }
}
