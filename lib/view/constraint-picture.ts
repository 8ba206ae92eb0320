import type { SKRSContext2D } from '@napi-rs/canvas'
import { type Constraint, type ConstraintKind, namesIn } from '../model/constraints'
import { boundingBox, type Box, grown } from '../model/geometry'
import type { Layout } from '../model/layout'
import { boxesOf, boxOf } from '../model/rules'

interface Look {
  readonly color: string
  readonly dash?: 'dash' | 'dot'
  /** Whether its area is closed to other cells. */
  readonly isFilled?: boolean
}

export const CONSTRAINT_LOOKS: Readonly<Record<ConstraintKind, Look>> = {
  preplaced: { color: '#000000' },
  range: { color: '#882299', dash: 'dash' },
  fence: { color: '#007a55', isFilled: true },
  boundary: { color: '#c41200' },
  blockage: { color: '#667788', isFilled: true },
  halo: { color: '#CC79A7', isFilled: true },
  performance: { color: '#0033aa', dash: 'dot' },
}

const DASHES = { dash: [4, 2], dot: [1, 1.5] }

/** `trace` makes a box of the design the pen's path. */
export function drawConstraints(layout: Layout, pen: SKRSContext2D, trace: (box: Box) => void): void {
  pen.lineWidth = Math.max(1.5, pen.canvas.width / 300)
  for (const constraint of layout.design.constraints ?? []) {
    const { color, dash, isFilled } = CONSTRAINT_LOOKS[constraint.kind]
    pen.strokeStyle = color
    pen.fillStyle = `${color}38`
    pen.setLineDash(dash ? DASHES[dash].map((length) => length * pen.lineWidth) : [])
    for (const box of shapesOf(constraint, layout)) {
      trace(box)
      if (isFilled) pen.fill()
      pen.stroke()
    }
  }
}

function shapesOf(constraint: Constraint, { design, x, y, width, height }: Layout): Box[] {
  const bodies = namesIn(constraint)
    .map((name) => design.cell(name))
    .map((cell): Box => ({ x: x[cell], y: y[cell], width: width[cell], height: height[cell] }))
  switch (constraint.kind) {
    case 'preplaced':
    case 'boundary':
      return bodies
    case 'range':
      return [boxOf(constraint, design.core), ...bodies]
    case 'fence':
    case 'blockage':
      return boxesOf(constraint, design.core)
    case 'halo':
      return bodies.map((body) => grown(body, constraint.margin, constraint.margin))
    case 'performance':
      return [boundingBox(bodies.map((body) => grown(body, -body.width / 2, -body.height / 2)))]
  }
}
