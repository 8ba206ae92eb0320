import { legalizeMacros } from '../legalize/macros/push-and-settle'
import { MacroSet } from '../legalize/macros/macro-set'
import { sortedBy } from '../../core/model/arrays'
import { constrain } from '../../core/model/constrain'
import type { Constraint, Interval, Side } from '../../core/model/constraints'
import { Design } from '../../core/model/design'
import { checkOptions, InputError } from '../../core/model/errors'
import { AXES } from '../../core/model/geometry'
import { tallCells } from '../../core/model/layout'
import { Placement } from '../../core/model/placement'
import { Random } from '../../core/numeric/random'
import { finished } from '../../core/run/stage'

/** The options of `transform.addConstraints`. */
export interface ConstraintOptions {
  /** How many macros get each kind. Default 2 each. */
  readonly preplaced?: number
  readonly range?: number
  readonly boundary?: number
  readonly seed?: number
}

const SIDES: readonly Side[] = ['left', 'right', 'bottom', 'top']
/** A range extends by this share of the core on each side of its macro's position in the random legal placement. */
const LEEWAY = 0.12
/** Random placements to try. One can fail, since its boundary constraints are drawn at random. */
const ATTEMPTS = 10

/**
 * Puts preplaced, range and boundary constraints on the largest macros, as MMS-C was made from MMS. They are read off a
 * random legal placement of all the macros, so they can hold together.
 *
 * @example
 * transform.addConstraints(await load('iccad04/ibm01'), { preplaced: 2, range: 5, boundary: 3, seed: 7 })
 */
export function addConstraints(design: Design, options: ConstraintOptions = {}): Design {
  checkOptions(options, ['preplaced', 'range', 'boundary', 'seed'])
  if (!(design instanceof Design)) throw new InputError("Expected a design, as from `await load('iccad04/ibm01')`.")
  const { preplaced = 2, range = 2, boundary = 2, seed = 1 } = options
  for (const [name, count] of Object.entries({ preplaced, range, boundary, seed }))
    if (!(Number.isInteger(count) && count >= 0)) throw new InputError(`${name} is ${count}; expected a whole number.`)
  const { width, height, cellNames, core } = design
  const all = sortedBy(tallCells(Placement.blank(design).layout()), (cell) => -width[cell] * height[cell])
  const count = preplaced + range + boundary
  if (count > all.length)
    throw new InputError(`${count} constraints were asked for, and ${design.name} has ${all.length} movable macros.`)

  const random = new Random(seed, 'constraints')
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const chosen = [...random.shuffle(all.slice(0, count))]
    const sides = chosen
      .splice(0, boundary)
      .map((cell): Constraint => ({ kind: 'boundary', cells: [cellNames[cell]], side: SIDES[random.below(4)] }))
    const witness = scatteredLegally(constrain(design, sides), all, random)
    if (!witness) continue
    const around = (at: number, size: number, start: number, span: number): Interval => [
      Math.max(start, Math.floor(at - LEEWAY * span)),
      Math.min(start + span, Math.ceil(at + size + LEEWAY * span)),
    ]
    const others = chosen.map((cell, i): Constraint => {
      const [name, x, y] = [cellNames[cell], witness.x[cell], witness.y[cell]]
      if (i < preplaced) return { kind: 'preplaced', cell: name, x, y }
      const [across, up] = [around(x, width[cell], core.x, core.width), around(y, height[cell], core.y, core.height)]
      return { kind: 'range', cells: [name], x: across, y: up }
    })
    const constrained = constrain(design, [...sides, ...others])
    return new Design({ ...constrained.toData(), name: `${design.name} constrained (${seed})` })
  }
  throw new InputError(`No legal placement of the macros of ${design.name} was found to take constraints from.`)
}

function scatteredLegally(design: Design, cells: Int32Array, random: Random): Placement | undefined {
  const placement = Placement.blank(design)
  const set = new MacroSet(placement, cells)
  for (const axis of AXES)
    for (let macro = 0; macro < set.count; macro++)
      set[axis][macro] = random.between(set.low[axis][macro], set.high[axis][macro])
  set.write()
  return finished(legalizeMacros(placement.layout(), cells, 20)) === undefined ? placement : undefined
}
