import { z } from 'zod'
import type { Placement } from '../model/placement'
import { LIVE } from './parameters'

/** A derivative for each cell of the design, by its x and by its y. */
export interface Gradient {
  readonly x: Float64Array
  readonly y: Float64Array
}

/** An extra objective for analytical stages. They minimize wirelength plus its `weight` parameter times its value. */
export interface Term<Schema extends z.ZodObject = z.ZodObject> {
  readonly name: string
  readonly summary?: string
  readonly params?: Schema
  /** Returns the value, in design units of length, and adds its derivatives to `gradient`, which comes zeroed. */
  evaluate(placement: Placement, gradient: Gradient, params: z.output<Schema>): number
}

/** A term as a stage gets it, with its parameters as they are at each call. */
export interface ActiveTerm {
  readonly name: string
  readonly weight: number
  evaluate(placement: Placement, gradient: Gradient): number
}

/**
 * Declares an objective term. `flow.withTerm` adds it to a flow, and `checkGradient` tests it.
 *
 * @example
 * const left = defineTerm({
 *   name: 'left',
 *   evaluate({ x }, gradient) {
 *     gradient.x[0] += 1
 *     return x[0]
 *   },
 * })
 */
export function defineTerm<Schema extends z.ZodObject>(term: Term<Schema>): Term<Schema> {
  return term
}

const WEIGHT = z.number().min(0).max(100).default(1).describe('Its weight against the wirelength.').meta(LIVE)

/** A term's own parameters, and its weight unless it declares that itself. */
export function termSchema(term: Term): z.ZodObject {
  return z.object({ weight: WEIGHT, ...term.params?.shape })
}
