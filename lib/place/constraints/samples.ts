import { indices } from '../../core/model/arrays'
import { constrain } from '../../core/model/constrain'
import type { Constraint } from '../../core/model/constraints'
import { Design } from '../../core/model/design'
import { checkOptions, InputError } from '../../core/model/errors'
import { type Axis, boxAt, grown, holds, overlap } from '../../core/model/geometry'
import { singleRowCells } from '../../core/model/layout'
import { Placement } from '../../core/model/placement'
import { Random } from '../../core/numeric/random'

/**
 * Lets pads of one size trade places: their positions become slots. A pad is a fixed cell with a pin that reaches no further
 * into the core than a row's height.
 *
 * @example
 * await place(transform.freePads(design), { flow: flows.constrained })
 */
export function freePads(design: Design): Design {
  if (!(design instanceof Design)) throw new InputError("Expected a design, as from `await load('ispd04/ibm01')`.")
  const layout = Placement.given(design).layout()
  const { x, y, width, height } = layout
  const { core, rowHeight } = design
  const inner = grown(core, -rowHeight, -rowHeight)
  const pinCount = new Int32Array(design.cellCount)
  for (const cell of design.pinCell) pinCount[cell]++
  const centre = (cell: number): [number, number] => [x[cell] + width[cell] / 2, y[cell] + height[cell] / 2]
  const pads = indices(design.cellCount, (cell) => {
    return (
      !design.isMovable(cell) &&
      pinCount[cell] > 0 &&
      !holds(inner, boxAt(layout, cell)) &&
      !overlap(inner, boxAt(layout, cell))
    )
  })
  if (pads.length === 0) throw new InputError(`${design.name} has no pads at the edge of its core.`)
  // Pads at the same position cannot each have a slot. One of them gets it, and the others stay fixed.
  const apart = [...new Map(Array.from(pads, (pad) => [String(centre(pad)), pad])).values()]
  const sizeOf = (pad: number): string => `${width[pad]} ${height[pad]}`
  const kinds = [...new Set(apart.map(sizeOf))].map((size) => apart.filter((pad) => sizeOf(pad) === size))
  return constrain(
    design,
    kinds.map((own) => ({ kind: 'slots', cells: own.map((pad) => design.cellNames[pad]), at: own.map(centre) })),
  )
}

/** The options of `transform.addRelations`. */
export interface RelationOptions {
  /** The counts. The defaults are APlace's: 20, 40, 20 and 10. */
  readonly alignment?: number
  readonly spacing?: number
  readonly axial?: number
  readonly nodal?: number
  readonly seed?: number
}

/**
 * APlace's artificial constraints (section VIII), on standard cells chosen at random. Three cells are aligned at a time. Axes
 * and centres lie in the middle half of the core. As in the paper, the spacings go to the symmetric pairs first.
 *
 * @example
 * await place(transform.addRelations(design), { flow: flows.constrained })
 */
export function addRelations(design: Design, options: RelationOptions = {}): Design {
  checkOptions(options, ['alignment', 'spacing', 'axial', 'nodal', 'seed'])
  if (!(design instanceof Design)) throw new InputError("Expected a design, as from `await load('ispd04/ibm01')`.")
  const { alignment = 20, spacing = 40, axial = 20, nodal = 10, seed = 1 } = options
  for (const [name, count] of Object.entries({ alignment, spacing, axial, nodal, seed }))
    if (!(Number.isInteger(count) && count >= 0)) throw new InputError(`${name} is ${count}; expected a whole number.`)
  const random = new Random(seed, 'relations')
  const pool = random.shuffle([...singleRowCells(Placement.blank(design).layout())])
  const needed = 3 * alignment + 2 * Math.max(spacing, axial + nodal)
  if (pool.length < needed)
    throw new InputError(`These constraints need ${needed} standard cells, and ${design.name} has ${pool.length}.`)
  const take = (count: number): string[] => pool.splice(-count).map((cell) => design.cellNames[cell])
  const { core, rowHeight } = design
  const [length, pitch] = [
    { x: core.width, y: core.height },
    { x: design.rows[0].siteWidth, y: rowHeight },
  ]
  const line = (axis: Axis): number =>
    core[axis] + pitch[axis] * Math.round((random.between(0.25, 0.75) * length[axis]) / pitch[axis])
  const axisOf = (i: number): Axis => (i % 2 ? 'y' : 'x')

  const constraints: Constraint[] = []
  for (let i = 0; i < Math.max(spacing, axial + nodal); i++) {
    const [cells, axis] = [take(2), axisOf(i)]
    if (i < axial) constraints.push({ kind: 'axial', cells, axis, at: line(axis) })
    else if (i < axial + nodal) constraints.push({ kind: 'nodal', cells, x: line('x'), y: line('y') })
    const least = random.between(0.05, 0.2) * length[axis]
    if (i < spacing)
      constraints.push({ kind: 'spacing', cells, axis, distance: [least, least + Math.max(least, 2 * rowHeight)] })
  }
  for (let i = 0; i < alignment; i++) constraints.push({ kind: 'alignment', cells: take(3), axis: axisOf(i) })
  return constrain(design, constraints)
}
