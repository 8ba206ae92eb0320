import { firstIndex, sortedBy, those } from './arrays'
import { type Constraint, isRelation, namesIn, type Relation } from './constraints'
import {
  type Axis,
  boundingBox,
  type Box,
  boxAt,
  grown,
  holds,
  outside,
  overlap,
  sharedArea,
  TOLERANCE,
} from './geometry'
import type { Layout } from './layout'
import { boxesOf, boxOf, haloOf } from './rules'

/** A constraint that does not hold. */
export interface ConstraintViolation {
  readonly kind: Constraint['kind']
  readonly cells: readonly string[]
  readonly message: string
}

/** Every breach of a design's constraints. It reads them as they were given, and not as placers see them. */
export function* constraintViolations(
  layout: Layout,
  constraints: readonly Constraint[],
): Generator<ConstraintViolation, void> {
  const { design, x, y, width, height } = layout
  const { core, rowHeight, cellNames } = design
  const body = (cell: number): Box => boxAt(layout, cell)
  const centre = (cell: number, axis: Axis): number =>
    axis === 'x' ? x[cell] + width[cell] / 2 : y[cell] + height[cell] / 2
  const marginOf = (name: string): number =>
    constraints.reduce((most, c) => (c.kind === 'halo' && c.cells.includes(name) ? Math.max(most, c.margin) : most), 0)

  let cellsIn: ((box: Box) => number[]) | undefined

  for (const constraint of constraints) {
    const { kind } = constraint
    const own = namesIn(constraint).map((name) => design.cell(name))
    const violation = (cells: number[], problem: string): ConstraintViolation => {
      const names = cells.map((cell) => cellNames[cell])
      return { kind, cells: names, message: `${names.join(', ')} ${problem}` }
    }
    const intruders = function* (boxes: Box[], allowed: number[], what: string): Generator<ConstraintViolation, void> {
      const members = new Set(allowed)
      for (const cell of [...new Set(boxes.flatMap((cellsIn ??= finderIn(layout))))].sort((a, b) => a - b))
        if (!members.has(cell)) yield violation([cell], `reaches into ${what}`)
    }

    if (kind === 'range' || kind === 'fence') {
      const boxes = boxesOf(constraint, core)
      const isInside = (cell: Box): boolean =>
        boxes.some((box) => holds(box, cell)) || outside(cell, boxes).length === 0
      for (const cell of own) if (!isInside(body(cell))) yield violation([cell], `is outside its ${kind}`)
      if (kind === 'fence') yield* intruders(boxes, own, `the fence of ${cellNames[own[0]]}`)
    } else if (kind === 'blockage') {
      const [box, what] = [boxOf(constraint, core), `the blockage at (${constraint.x[0]}, ${constraint.y[0]})`]
      if (constraint.soft) continue
      if (!constraint.density) {
        yield* intruders([box], [], what)
        continue
      }
      const inside = (cellsIn ??= finderIn(layout))(box)
      const share = inside.reduce((sum, cell) => sum + sharedArea(body(cell), box), 0) / (box.width * box.height)
      const message = `cells cover ${share.toFixed(3)} of ${what}, which allows ${constraint.density}`
      if (share > constraint.density + 1e-9) yield { ...violation(inside, ''), message }
    } else if (kind === 'halo') {
      for (const cell of own)
        yield* intruders(
          [haloOf(constraint, body(cell), layout.orientation[cell])],
          [cell],
          `the halo of ${cellNames[cell]}`,
        )
    } else if (kind === 'boundary') {
      for (const cell of own) {
        const gap = {
          left: x[cell] - core.x,
          right: core.x + core.width - x[cell] - width[cell],
          bottom: y[cell] - core.y,
          top: core.y + core.height - y[cell] - height[cell],
        }[constraint.side]
        const allowed = rowHeight * (1 + Math.ceil((marginOf(cellNames[cell]) - TOLERANCE / 2) / rowHeight))
        if (gap > allowed + TOLERANCE) yield violation([cell], `is ${gap} from the ${constraint.side} side`)
      }
    } else if (kind === 'performance') {
      const centres = boundingBox(own.map((cell) => grown(body(cell), -width[cell] / 2, -height[cell] / 2)))
      const span = centres.width + centres.height
      if (span > constraint.span + TOLERANCE) yield violation(own, `span ${span}, and may span ${constraint.span}`)
    } else if (kind === 'slots') {
      const open = new Set(constraint.at)
      for (const cell of own) {
        const slot = constraint.at.find(
          ([atX, atY]) => Math.abs(centre(cell, 'x') - atX) + Math.abs(centre(cell, 'y') - atY) <= TOLERANCE,
        )
        if (!slot || !open.delete(slot)) yield violation([cell], 'is not on a slot of its own')
      }
    } else if (isRelation(constraint)) {
      for (const axis of ['x', 'y'] as const) {
        const miss = missOf(
          constraint,
          axis,
          own.map((cell) => centre(cell, axis)),
        )
        const pitch = kind === 'spacing' ? 0 : axis === 'x' ? design.rows[0].siteWidth : rowHeight
        if (miss > pitch / 2 + TOLERANCE) yield violation(own, `miss their ${kind} constraint by ${miss} in ${axis}`)
      }
    }
  }
}

/** Finds the movable cells that reach into a box. A design may have thousands of blockages, so the low cells are sorted along bands. */
function finderIn(layout: Layout): (box: Box) => number[] {
  const { design, x, y, width, height } = layout
  const reach = 4 * design.rowHeight
  const low = those(design.movable, (cell) => height[cell] <= reach && Number.isFinite(x[cell] + y[cell]))
  const tall = those(design.movable, (cell) => height[cell] > reach)
  const widest = low.reduce((most, cell) => Math.max(most, width[cell]), 0)
  const bandAt = (level: number): number => Math.floor(level / reach) || 0
  const sorted = sortedBy(
    sortedBy(low, (cell) => x[cell]),
    (cell) => bandAt(y[cell]),
  )
  const firstFrom = (band: number, left: number): number =>
    firstIndex(sorted.length, (i) => (bandAt(y[sorted[i]]) - band || x[sorted[i]] - left) >= 0)
  return (box) => {
    const near = [tall]
    const end = firstFrom(bandAt(box.y + box.height) + 1, -Infinity)
    for (let at = firstFrom(bandAt(box.y - reach), -Infinity); at < end;) {
      const band = bandAt(y[sorted[at]])
      near.push(sorted.subarray(firstFrom(band, box.x - widest), firstFrom(band, box.x + box.width)))
      at = firstFrom(band, Infinity)
    }
    return near.flatMap((cells) => [...those(cells, (cell) => overlap(boxAt(layout, cell), box))])
  }
}

function missOf(relation: Relation, axis: Axis, centres: number[]): number {
  const [sum, spread] = [centres[0] + centres[1], Math.max(...centres) - Math.min(...centres)]
  if (relation.kind === 'nodal') return Math.abs(sum - 2 * relation[axis])
  if (relation.kind === 'axial') return relation.axis === axis ? Math.abs(sum - 2 * relation.at) : spread
  if (relation.axis !== axis) return 0
  return relation.kind === 'alignment'
    ? spread
    : Math.max(0, relation.distance[0] - spread, spread - relation.distance[1])
}
