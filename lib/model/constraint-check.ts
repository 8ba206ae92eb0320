import { type Constraint, namesIn } from './constraints'
import { boundingBox, type Box, grown, holds, outside, overlap, TOLERANCE } from './geometry'
import type { Layout } from './layout'
import { boxesOf, boxOf } from './rules'

/** A constraint that does not hold. */
export interface Breach {
  readonly kind: Constraint['kind']
  readonly cells: readonly string[]
  readonly message: string
}

/** Every breach of a design's constraints. It reads them as they were given, and not as placers see them. */
export function* breaches(layout: Layout, constraints: readonly Constraint[]): Generator<Breach, void> {
  const { design, x, y, width, height } = layout
  const { core, rowHeight, cellNames } = design
  const body = (cell: number): Box => ({ x: x[cell], y: y[cell], width: width[cell], height: height[cell] })
  const haloOf = (name: string): number =>
    constraints.reduce((most, c) => (c.kind === 'halo' && c.cells.includes(name) ? Math.max(most, c.margin) : most), 0)

  for (const constraint of constraints) {
    const { kind } = constraint
    const own = namesIn(constraint).map((name) => design.cell(name))
    const breach = (cells: number[], problem: string): Breach => {
      const names = cells.map((cell) => cellNames[cell])
      return { kind, cells: names, message: `${names.join(', ')} ${problem}` }
    }
    const intruders = function* (boxes: Box[], allowed: number[], what: string): Generator<Breach, void> {
      const members = new Set(allowed)
      for (const cell of design.movable)
        if (!members.has(cell) && boxes.some((box) => overlap(body(cell), box)))
          yield breach([cell], `reaches into ${what}`)
    }

    if (kind === 'range' || kind === 'fence') {
      const boxes = boxesOf(constraint, core)
      const isInside = (cell: Box): boolean =>
        boxes.some((box) => holds(box, cell)) || outside(cell, boxes).length === 0
      for (const cell of own) if (!isInside(body(cell))) yield breach([cell], `is outside its ${kind}`)
      if (kind === 'fence') yield* intruders(boxes, own, `the fence of ${cellNames[own[0]]}`)
    } else if (kind === 'blockage') {
      yield* intruders([boxOf(constraint, core)], [], `the blockage at (${constraint.x[0]}, ${constraint.y[0]})`)
    } else if (kind === 'halo') {
      const { margin } = constraint
      for (const cell of own)
        yield* intruders([grown(body(cell), margin, margin)], [cell], `the halo of ${cellNames[cell]}`)
    } else if (kind === 'boundary') {
      for (const cell of own) {
        const gap = {
          left: x[cell] - core.x,
          right: core.x + core.width - x[cell] - width[cell],
          bottom: y[cell] - core.y,
          top: core.y + core.height - y[cell] - height[cell],
        }[constraint.side]
        const allowed = rowHeight * (1 + Math.ceil((haloOf(cellNames[cell]) - TOLERANCE / 2) / rowHeight))
        if (gap > allowed + TOLERANCE) yield breach([cell], `is ${gap} from the ${constraint.side} side`)
      }
    } else if (kind === 'performance') {
      const centres = boundingBox(own.map((cell) => grown(body(cell), -width[cell] / 2, -height[cell] / 2)))
      const span = centres.width + centres.height
      if (span > constraint.span + TOLERANCE) yield breach(own, `span ${span}, and may span ${constraint.span}`)
    }
  }
}
