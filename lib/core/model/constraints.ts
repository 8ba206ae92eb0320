import { z } from 'zod'
import { InputError, unknownName } from './errors'
import { ORIENTATIONS } from './geometry'

/** From one coordinate up to another, in the design's units. */
export type Interval = readonly [low: number, high: number]

/** A side of the core. */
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
  /** The cells lie wholly within the intervals given, together with any `more` boxes. Other cells may lie there too. */
  | {
      readonly kind: 'range'
      readonly cells: readonly string[]
      readonly x?: Interval
      readonly y?: Interval
      readonly more?: readonly { readonly x: Interval; readonly y: Interval }[]
    }
  /** Global placement spreads the cells in a box, together with any `more` boxes. Later stages may take them out of it. */
  | {
      readonly kind: 'guide'
      readonly cells: readonly string[]
      readonly x: Interval
      readonly y: Interval
      readonly more?: readonly { readonly x: Interval; readonly y: Interval }[]
    }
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
  | {
      readonly kind: 'blockage'
      readonly x: Interval
      readonly y: Interval
      /** Makes it partial: movable cells may cover this share of it. */
      readonly density?: number
      /** A soft one is used when there is no room elsewhere. */
      readonly soft?: boolean
    }
  /** Each movable standard cell has this many sites of its own on its left, and as many on its right. */
  | { readonly kind: 'padding'; readonly sites: number }
  /** No other movable cell comes nearer to these than the margin, along both axes. */
  | {
      readonly kind: 'halo'
      readonly cells: readonly string[]
      readonly margin: number
      /** A margin for each side of the upright cell, none wider than `margin`. They turn with the cell. */
      readonly sides?: readonly [left: number, bottom: number, right: number, top: number]
    }
  /** Half the perimeter of the box around the cells' centres is at most the span. */
  | { readonly kind: 'performance'; readonly cells: readonly string[]; readonly span: number }
  /** The pads' centres lie each on a slot of its own. They are fixed cells, which a flow may move from slot to slot. */
  | {
      readonly kind: 'slots'
      readonly cells: readonly string[]
      readonly at: readonly (readonly [x: number, y: number])[]
    }
  | Relation

/** How the centres of some cells lie to each other. An equality holds within half a site and half a row. */
export type Relation =
  /** They share this coordinate. */
  | { readonly kind: 'alignment'; readonly cells: readonly string[]; readonly axis: 'x' | 'y' }
  /** The distance between two cells along an axis lies in an interval. */
  | {
      readonly kind: 'spacing'
      readonly cells: readonly string[]
      readonly axis: 'x' | 'y'
      readonly distance: Interval
    }
  /** Two cells mirror each other in the line on which the coordinate `axis` is `at`. */
  | { readonly kind: 'axial'; readonly cells: readonly string[]; readonly axis: 'x' | 'y'; readonly at: number }
  /** A point lies halfway between two cells. */
  | { readonly kind: 'nodal'; readonly cells: readonly string[]; readonly x: number; readonly y: number }

export const RELATIONS: readonly ConstraintKind[] = ['alignment', 'spacing', 'axial', 'nodal']

export function isRelation(constraint: Constraint): constraint is Relation {
  return RELATIONS.includes(constraint.kind)
}

/** The name of a kind of constraint, such as `fence`. */
export type ConstraintKind = Constraint['kind']

const cells = z.array(z.string()).min(1)
const interval = z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, 'Expected [low, high]')
const distinct = cells.refine((names) => new Set(names).size === names.length, 'A cell is named twice')
const axis = z.enum(['x', 'y'])
const more = z.array(z.strictObject({ x: interval, y: interval })).optional()
const side = z.number().min(0)
const FIELDS: Record<ConstraintKind, z.ZodRawShape> = {
  preplaced: { cell: z.string(), x: z.number(), y: z.number(), orientation: z.enum(ORIENTATIONS).optional() },
  range: { cells, x: interval.optional(), y: interval.optional(), more },
  guide: { cells, x: interval, y: interval, more },
  fence: { cells, x: interval, y: interval, more },
  boundary: { cells, side: z.enum(['left', 'right', 'bottom', 'top']) },
  blockage: { x: interval, y: interval, density: z.number().min(0).max(1).optional(), soft: z.boolean().optional() },
  padding: { sites: z.int().min(1) },
  halo: { cells, margin: z.number().positive(), sides: z.tuple([side, side, side, side]).optional() },
  performance: { cells: cells.min(2), span: z.number().positive() },
  slots: { cells: distinct, at: z.array(z.tuple([z.number(), z.number()])) },
  alignment: { cells: distinct.min(2), axis },
  spacing: { cells: distinct.length(2), axis, distance: interval },
  axial: { cells: distinct.length(2), axis, at: z.number() },
  nodal: { cells: distinct.length(2), x: z.number(), y: z.number() },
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
  if (constraint.kind === 'halo' && constraint.sides?.some((own) => own > constraint.margin))
    throw new InputError("None of a halo's sides may be wider than its margin.")
  if (
    constraint.kind === 'slots' &&
    new Set(constraint.at.map(String)).size < Math.max(constraint.at.length, constraint.cells.length)
  )
    throw new InputError('Expected a slot for each pad at least, and no slot twice.')
  return constraint
}

/** The names of the cells that a constraint is on. */
export function namesIn(constraint: Constraint): readonly string[] {
  return 'cells' in constraint ? constraint.cells : 'cell' in constraint ? [constraint.cell] : []
}
