import { z } from 'zod'
import { InputError, unknownName } from './errors'
import { ORIENTATIONS } from './geometry'

/** From one coordinate up to another, in the design's units. */
export type Interval = readonly [low: number, high: number]

export type Side = 'left' | 'right' | 'bottom' | 'top'

/** What a placement must obey besides the rows. Cells go by their names. */
export type Constraint =
  /** The cell stays with its lower left corner here. */
  | {
      readonly kind: 'preplaced'
      readonly cell: string
      readonly x: number
      readonly y: number
      readonly orientation?: (typeof ORIENTATIONS)[number]
    }
  /** The cells lie wholly within the intervals given. */
  | { readonly kind: 'range'; readonly cells: readonly string[]; readonly x?: Interval; readonly y?: Interval }
  /** The cells lie wholly within a box, together with any `more` boxes, and all other movable cells outside. */
  | {
      readonly kind: 'fence'
      readonly cells: readonly string[]
      readonly x: Interval
      readonly y: Interval
      readonly more?: readonly { readonly x: Interval; readonly y: Interval }[]
    }
  /** The cells lie along a side of the core: within a row's height, which is room for pads, and their halo in whole rows. */
  | { readonly kind: 'boundary'; readonly cells: readonly string[]; readonly side: Side }
  /** No movable cell reaches into a box. */
  | { readonly kind: 'blockage'; readonly x: Interval; readonly y: Interval }
  /** No other movable cell comes nearer to these than the margin, along both axes. */
  | { readonly kind: 'halo'; readonly cells: readonly string[]; readonly margin: number }
  /** Half the perimeter of the box around the cells' centres is at most the span. */
  | { readonly kind: 'performance'; readonly cells: readonly string[]; readonly span: number }

export type ConstraintKind = Constraint['kind']

const cells = z.array(z.string()).min(1)
const interval = z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, 'Expected [low, high]')
const FIELDS: Record<ConstraintKind, z.ZodRawShape> = {
  preplaced: { cell: z.string(), x: z.number(), y: z.number(), orientation: z.enum(ORIENTATIONS).optional() },
  range: { cells, x: interval.optional(), y: interval.optional() },
  fence: { cells, x: interval, y: interval, more: z.array(z.strictObject({ x: interval, y: interval })).optional() },
  boundary: { cells, side: z.enum(['left', 'right', 'bottom', 'top']) },
  blockage: { x: interval, y: interval },
  halo: { cells, margin: z.number().positive() },
  performance: { cells: cells.min(2), span: z.number().positive() },
}

/** A checked copy of what a user gave as one constraint. */
export function parseConstraint(given: unknown): Constraint {
  const { kind } = (given ?? {}) as { kind?: ConstraintKind }
  if (typeof kind !== 'string') throw new InputError(`Expected a \`kind\`: ${Object.keys(FIELDS).join(', ')}.`)
  if (!Object.hasOwn(FIELDS, kind)) throw unknownName('kind of constraint', kind, Object.keys(FIELDS))
  const known = Object.keys(FIELDS[kind])
  for (const key of Object.keys(given as object))
    if (key !== 'kind' && !known.includes(key)) throw unknownName('field', key, known)
  const parsed = z.object(FIELDS[kind]).safeParse(given)
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues
    throw new InputError(`'${path.join('.')}' is wrong. ${message}.`)
  }
  const constraint = { kind, ...parsed.data } as Constraint
  if (constraint.kind === 'range' && !constraint.x && !constraint.y) throw new InputError('A range needs x, y or both.')
  return constraint
}

/** The names of the cells that a constraint is on. */
export function namesIn(constraint: Constraint): readonly string[] {
  return 'cells' in constraint ? constraint.cells : 'cell' in constraint ? [constraint.cell] : []
}
