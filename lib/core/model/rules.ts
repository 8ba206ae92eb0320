// A design's constraints as placers read them: by cell, and as boxes.
import { type Constraint, type Interval, isRelation, type Side } from './constraints'
import type { Design } from './design'
import {
  boundingBox,
  type Box,
  boxAt,
  grown,
  intersection,
  isSideways,
  placedPart,
  type Size,
  TOLERANCE,
} from './geometry'
import type { Layout } from './layout'
import { closedParts } from './partial-blockage'

/** All that the constraints ask of one cell. */
export interface CellRule {
  halo: number
  /** The part of the core that its ranges and its fence leave. */
  within: Box
  fence?: Box
  readonly sides: Set<Side>
}

export interface Rules {
  /** Only the cells that have a halo, a range, a fence or a boundary constraint. */
  readonly ofCell: ReadonlyMap<number, CellRule>
  readonly blockages: readonly Box[]
  readonly fences: readonly Box[]
}

interface Intervals {
  readonly x?: Interval
  readonly y?: Interval
}

const known = new WeakMap<Design, Rules>()

export function rulesOf(design: Design): Rules {
  if (!known.has(design)) known.set(design, resolve(design))
  return known.get(design)!
}

/** Whether any movable cell has a halo, a range, a fence or a boundary constraint. */
export function hasBoundCells(design: Design): boolean {
  return [...rulesOf(design).ofCell.keys()].some((cell) => design.isMovable(cell))
}

/** A missing interval is that of the core. */
export function boxOf({ x, y }: Intervals, core: Box): Box {
  const [left, right] = x ?? [core.x, core.x + core.width]
  const [bottom, top] = y ?? [core.y, core.y + core.height]
  return { x: left, y: bottom, width: right - left, height: top - bottom }
}

/** The one box of a range or a blockage, or all those of a fence. */
export function boxesOf(shape: Intervals & { readonly more?: readonly Intervals[] }, core: Box): Box[] {
  return [shape, ...(shape.more ?? [])].map((intervals) => boxOf(intervals, core))
}

export function intervalsOf({ x, y, width, height }: Box): { x: Interval; y: Interval } {
  return { x: [x, x + width], y: [y, y + height] }
}

/** A turned cell with the margins of a halo. */
export function haloOf({ margin, sides }: Extract<Constraint, { kind: 'halo' }>, body: Box, orientation: number): Box {
  const [left, bottom, right, top] = sides ?? [margin, margin, margin, margin]
  const [wide, tall] = isSideways(orientation) ? [body.height, body.width] : [body.width, body.height]
  return placedPart(
    { x: -left, y: -bottom, width: left + wide + right, height: bottom + tall + top },
    body,
    orientation,
  )
}

/** A cell's halo in whole sites and rows. */
export function marginsOf(design: Design, cell: number): [x: number, y: number] {
  const halo = rulesOf(design).ofCell.get(cell)?.halo
  return halo ? [roundedUp(halo, design.rows[0].siteWidth), roundedUp(halo, design.rowHeight)] : [0, 0]
}

/** A cell with its halo. Placers keep footprints apart and inside the core, which is a little more than a halo asks. */
export function footprintOf(layout: Layout, cell: number): Box {
  return grown(boxAt(layout, cell), ...marginsOf(layout.design, cell))
}

/**
 * The box that the constraints allow for a cell's footprint of a given size. If they conflict, it is smaller than the
 * footprint.
 */
export function windowOf(design: Design, cell: number, { width, height }: Size): Box {
  const { core, rowHeight } = design
  const rule = rulesOf(design).ofCell.get(cell)
  if (!rule) return core
  const [marginX, marginY] = marginsOf(design, cell)
  const [wide, tall] = [width + rowHeight + marginY - marginX, height + rowHeight]
  const strips: Record<Side, Box> = {
    left: { ...core, width: wide },
    right: { ...core, x: core.x + core.width - wide, width: wide },
    bottom: { ...core, height: tall },
    top: { ...core, y: core.y + core.height - tall, height: tall },
  }
  const boxes = [grown(rule.within, marginX, marginY), ...[...rule.sides].map((side) => strips[side])]
  return boxes.reduce(intersection, core)
}

export function roundedUp(length: number, pitch: number): number {
  return pitch * Math.ceil((length - TOLERANCE / 2) / pitch) + 0
}

/** A cell as the design's files have it. */
export function givenBox({ givenX, givenY, givenOrientation, width, height }: Design, cell: number): Box {
  const [wide, tall] = isSideways(givenOrientation[cell]) ? [height[cell], width[cell]] : [width[cell], height[cell]]
  return { x: givenX[cell], y: givenY[cell], width: wide, height: tall }
}

function resolve(design: Design): Rules {
  const ofCell = new Map<number, CellRule>()
  const [blockages, fences]: Box[][] = [[], []]
  for (const constraint of design.constraints ?? []) {
    if (constraint.kind === 'preplaced' || constraint.kind === 'slots' || isRelation(constraint)) continue
    // A run takes care of these before any placer sees the design.
    if (constraint.kind === 'padding' || constraint.kind === 'guide') continue
    if (constraint.kind === 'blockage') {
      if (!constraint.soft)
        for (const box of closedParts(boxOf(constraint, design.core), constraint.density, design)) blockages.push(box)
      continue
    }
    const boxes = constraint.kind === 'fence' || constraint.kind === 'range' ? boxesOf(constraint, design.core) : []
    if (constraint.kind === 'fence') fences.push(...boxes)
    for (const cell of constraint.cells.map((name) => design.cell(name))) {
      if (constraint.kind === 'halo' && constraint.sides && !design.isMovable(cell)) {
        blockages.push(haloOf(constraint, givenBox(design, cell), design.givenOrientation[cell]))
        continue
      }
      const rule = ofCell.get(cell) ?? { halo: 0, within: design.core, sides: new Set() }
      ofCell.set(cell, rule)
      // A run adds the wider sides of a halo to the cell itself.
      if (constraint.kind === 'halo')
        rule.halo = Math.max(rule.halo, Math.min(...(constraint.sides ?? [constraint.margin])))
      else if (constraint.kind === 'boundary') rule.sides.add(constraint.side)
      else if (boxes.length > 0) rule.within = intersection(rule.within, boundingBox(boxes))
      if (constraint.kind === 'fence') rule.fence = boxes[0]
    }
  }
  return { ofCell, blockages, fences }
}
