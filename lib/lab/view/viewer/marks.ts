// What is drawn over the cells: constraints, violations, chosen cells and nets, and moves.
import { sortedBy, those } from '../../../core/model/arrays'
import { isRelation } from '../../../core/model/constraints'
import { DIRECTIONS } from '../../../core/model/design'
import { type Box, boxAt, overlap, TOLERANCE } from '../../../core/model/geometry'
import { netPoints } from '../../../core/model/hpwl'
import { isMacro, type Layout } from '../../../core/model/layout'
import type { Placement } from '../../../core/model/placement'
import { bodiesOf, CONSTRAINT_LOOKS, shapesOf } from '../constraint-picture'
import type { Layer, Mark } from './scene'

/** More outlines than this would hide the layout, and slow the page. */
export const MOST_VIOLATIONS = 5000
const MOST_ARROWS = 250
const LAYER_OF: Readonly<Record<string, Layer>> = { fence: 'fences', blockage: 'blockages', halo: 'blockages' }

export function mark(
  look: Pick<Mark, 'layer' | 'name' | 'color'> & Partial<Mark>,
  boxes: readonly Box[],
  lines: readonly number[] = [],
): Mark[] {
  if (boxes.length + lines.length === 0) return []
  const sides = boxes.flatMap(({ x, y, width, height }) => [x, y, width, height])
  return [{ lineWidth: 1.5, ...look, boxes: Float64Array.from(sides), lines: Float64Array.from(lines) }]
}

/** One mark for each kind. */
export function constraintMarks(layout: Layout): Mark[] {
  return Object.entries(CONSTRAINT_LOOKS).flatMap(([name, look]) => {
    const own = layout.design.constraints?.filter(({ kind }) => kind === name) ?? []
    const ties = own.filter(isRelation).flatMap((relation) => chain(bodiesOf(relation, layout).map(centreOf)))
    const boxes = own.flatMap((constraint) => shapesOf(constraint, layout))
    return mark({ layer: LAYER_OF[name] ?? 'constraints', name, ...look }, boxes, ties)
  })
}

/** The cells at fault, up to `MOST_VIOLATIONS`. */
export function violationMarks(placement: Placement): Mark[] {
  const { design } = placement
  const layout = placement.layout()
  const violations = design.rows.length > 0 ? placement.violations(MOST_VIOLATIONS) : []
  const cells = [...new Set(violations.flatMap(({ cells: names }) => names.slice(0, 2)))].map((name) =>
    design.cell(name),
  )
  const name = `${violations.length}${violations.length === MOST_VIOLATIONS ? ' or more' : ''} violations`
  const boxes = cells.map((cell) => boxAt(layout, cell)).filter(({ x, y }) => Number.isFinite(x + y))
  return mark(
    { layer: 'violations', name: violations.length === 1 ? '1 violation' : name, color: '#e00000', isFilled: true },
    boxes,
  )
}

export function chosenMarks(layout: Layout, cells: Int32Array, nets: Int32Array): Mark[] {
  const boxes = Array.from(cells, (cell) => boxAt(layout, cell))
  return [
    ...mark(
      { layer: 'marked', name: 'chosen nets', color: '#b0009a', lineWidth: 1.2 },
      [],
      [...nets].flatMap((net) => flylines(layout, net)),
    ),
    ...mark({ layer: 'marked', name: 'chosen cells', color: '#000000', lineWidth: 2, isFilled: true }, boxes),
  ]
}

/** Arrows from where cells were. Of many, those of all macros, of the furthest moves, and of an even sample of the rest. */
export function moveMarks(layout: Layout, before: Layout, window: Box): Mark[] {
  const ends = (cell: number): number[] => [before, layout].flatMap((own) => centreOf(boxAt(own, cell)))
  const distance = (cell: number): number =>
    Math.abs(layout.x[cell] - before.x[cell]) + Math.abs(layout.y[cell] - before.y[cell])
  const moved = those(
    layout.design.movable,
    (cell) => distance(cell) > TOLERANCE && overlap(boxAt(layout, cell), window),
  )
  const furthest = sortedBy(moved, (cell) => -distance(cell))
  const every = Math.ceil(moved.length / MOST_ARROWS)
  const drawn = [...furthest].filter((cell, i) => i < MOST_ARROWS / 10 || i % every === 0 || isMacro(layout, cell))
  const name = drawn.length < moved.length ? `${drawn.length} of ${moved.length} moves` : 'moves'
  return mark({ layer: 'moves', name, color: '#111111', lineWidth: 0.9, hasArrows: true }, [], drawn.flatMap(ends))
}

/** The lines from each point to the next. */
export function chain(points: readonly (readonly number[])[]): number[] {
  return points.slice(1).flatMap((point, i) => [...points[i], ...point])
}

export function centreOf({ x, y, width, height }: Box): [x: number, y: number] {
  return [x + width / 2, y + height / 2]
}

/** From a net's driver, or else its first pin, to each of the others. */
function flylines(layout: Layout, net: number): number[] {
  const { netStart, pinDirection } = layout.design
  const [xs, ys] = netPoints(layout, net)
  const hub = Math.max(0, pinDirection.subarray(netStart[net], netStart[net + 1]).indexOf(DIRECTIONS.indexOf('O')))
  return xs.flatMap((x, i) => (i === hub ? [] : [xs[hub], ys[hub], x, ys[i]]))
}
