import type { SKRSContext2D } from '@napi-rs/canvas'
import { type Constraint, type ConstraintKind, isRelation, namesIn } from '../../core/model/constraints'
import { boundingBox, type Box, boxAt, grown } from '../../core/model/geometry'
import type { Layout } from '../../core/model/layout'
import { boxesOf, haloOf } from '../../core/model/rules'

interface Look {
  readonly color: string
  readonly dash?: 'dash' | 'dot'
  /** Whether its area is closed to other cells. */
  readonly isFilled?: boolean
}

export const CONSTRAINT_LOOKS: Readonly<Record<ConstraintKind, Look>> = {
  preplaced: { color: '#000000' },
  range: { color: '#882299', dash: 'dash' },
  guide: { color: '#882299', dash: 'dot' },
  padding: { color: '#CC79A7' },
  fence: { color: '#007a55', isFilled: true },
  boundary: { color: '#c41200' },
  blockage: { color: '#667788', isFilled: true },
  halo: { color: '#CC79A7', isFilled: true },
  performance: { color: '#0033aa', dash: 'dot' },
  slots: { color: '#444444' },
  alignment: { color: '#0022cc' },
  spacing: { color: '#008844', dash: 'dash' },
  axial: { color: '#000000' },
  nodal: { color: '#d00000' },
}

const DASHES = { dash: [4, 2], dot: [1, 1.5] }

/** `trace` makes a box of the design the pen's path, and `point` gives the pixel of a point. */
export function drawConstraints(
  layout: Layout,
  pen: SKRSContext2D,
  trace: (box: Box) => void,
  point: (x: number, y: number) => [number, number],
): void {
  pen.lineWidth = Math.max(1.5, pen.canvas.width / 300)
  for (const constraint of layout.design.constraints ?? []) {
    const { color, dash, isFilled } = CONSTRAINT_LOOKS[constraint.kind]
    pen.strokeStyle = color
    pen.fillStyle = `${color}38`
    pen.setLineDash(dash ? DASHES[dash].map((length) => length * pen.lineWidth) : [])
    if (isRelation(constraint)) {
      const centres = bodiesOf(constraint, layout).map(({ x, y, width, height }) =>
        point(x + width / 2, y + height / 2),
      )
      pen.beginPath()
      for (const centre of centres) pen.lineTo(...centre)
      pen.stroke()
    }
    for (const box of shapesOf(constraint, layout)) {
      trace(box)
      if (isFilled) pen.fill()
      pen.stroke()
    }
  }
}

export function bodiesOf(constraint: Constraint, layout: Layout): Box[] {
  return namesIn(constraint).map((name) => boxAt(layout, layout.design.cell(name)))
}

export function shapesOf(constraint: Constraint, layout: Layout): Box[] {
  const { design } = layout
  const bodies = bodiesOf(constraint, layout)
  if (isRelation(constraint)) return bodies
  switch (constraint.kind) {
    case 'preplaced':
    case 'boundary':
    case 'slots':
      return bodies
    case 'range':
      return [...boxesOf(constraint, design.core), ...bodies.filter(({ height }) => height > design.rowHeight)]
    case 'padding':
      return []
    case 'guide':
    case 'fence':
    case 'blockage':
      return boxesOf(constraint, design.core)
    case 'halo':
      return bodies.map((body, i) => haloOf(constraint, body, layout.orientation[design.cell(constraint.cells[i])]))
    case 'performance':
      return [boundingBox(bodies.map((body) => grown(body, -body.width / 2, -body.height / 2)))]
  }
}
