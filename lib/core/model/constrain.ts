import { constraintViolations } from './constraint-check'
import { type Constraint, namesIn, parseConstraint } from './constraints'
import { CellKind, Design } from './design'
import { InputError } from './errors'
import { obstacles } from './free-space'
import { type Box, boxAt, holds, ORIENTATIONS, overlap, TOLERANCE } from './geometry'
import { Placement } from './placement'
import { boxesOf, footprintOf, rulesOf, windowOf } from './rules'

/**
 * The design with some more constraints. Preplaced cells become fixed. Constraints that plainly cannot hold are refused.
 *
 * @example
 * constrain(design, [
 *   { kind: 'boundary', cells: ['ram0', 'ram1'], side: 'left' },
 *   { kind: 'blockage', x: [0, 200], y: [0, 160] },
 * ])
 */
export function constrain(design: Design, constraints: readonly Constraint[]): Design {
  if (!(design instanceof Design) || !(constraints instanceof Array))
    throw new InputError("constrain takes a design and a list, such as [{ kind: 'halo', cells: ['a'], margin: 8 }].")
  if (constraints.length === 0) return design
  if (design.rows.length === 0) throw new InputError(`Constraints are for placing, and ${design.name} has no rows.`)
  const [kind, givenOrientation] = [design.kind.slice(), design.givenOrientation.slice()]
  const [givenX, givenY] = [design.givenX.slice(), design.givenY.slice()]
  const added = constraints.map((given, i) => {
    try {
      const constraint = parseConstraint(given)
      const [cell] = namesIn(constraint).map((name) => design.cell(name))
      const loose = constraint.kind === 'slots' && constraint.cells.find((name) => design.isMovable(design.cell(name)))
      if (loose) throw new InputError(`'${loose}' is movable, and slots are for pads, which are fixed cells.`)
      if (constraint.kind !== 'preplaced') return constraint
      if (kind[cell] !== CellKind.movable) throw new InputError(`'${constraint.cell}' is fixed already.`)
      kind[cell] = CellKind.fixed
      givenX[cell] = constraint.x
      givenY[cell] = constraint.y
      givenOrientation[cell] = ORIENTATIONS.indexOf(constraint.orientation ?? 'N')
      return constraint
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Constraint ${i + 1}: ${error.message}`) : error
    }
  })
  const all = [...(design.constraints ?? []), ...added]
  const fixed = { kind, givenX, givenY, givenOrientation }
  const constrained = new Design({ ...design.toData(), ...fixed, optimum: undefined, constraints: all })
  requireFixedToObey(constrained, all)
  requireFencesApart(constrained, all)
  requireWindows(constrained)
  return constrained
}

function requireFixedToObey(design: Design, constraints: readonly Constraint[]): void {
  const layout = Placement.given(design).layout()
  const body = (cell: number): Box => boxAt(layout, cell)
  const solid = obstacles(layout)
  for (const { cell: name } of constraints.filter((constraint) => constraint.kind === 'preplaced')) {
    const cell = design.cell(name)
    if (!holds(design.core, body(cell))) throw new InputError(`'${name}' is preplaced outside the core.`)
    const hit = solid.find((other) => other !== cell && overlap(body(cell), body(other)))
    if (hit !== undefined) throw new InputError(`'${name}' is preplaced on the fixed cell '${design.cellNames[hit]}'.`)
  }
  for (const { kind, cells, message } of constraintViolations(layout, constraints))
    if (kind !== 'slots' && cells.length > 0 && cells.every((name) => !design.isMovable(design.cell(name))))
      throw new InputError(`${message}, and is fixed.`)
}

function requireFencesApart(design: Design, constraints: readonly Constraint[]): void {
  const earlier: Box[] = []
  const fenced = new Set<string>()
  for (const fence of constraints.filter((constraint) => constraint.kind === 'fence')) {
    const boxes = boxesOf(fence, design.core)
    if (boxes.some((box) => earlier.some((other) => overlap(box, other))))
      throw new InputError('Two fences overlap. Put the cells of both in one.')
    const twice = fence.cells.find((name) => fenced.has(name))
    if (twice !== undefined)
      throw new InputError(`'${twice}' is in two fences. Give one fence both boxes, with 'more'.`)
    earlier.push(...boxes)
    for (const name of fence.cells) fenced.add(name)
  }
}

function requireWindows(design: Design): void {
  const { ofCell } = rulesOf(design)
  const layout = Placement.blank(design).layout()
  for (const cell of ofCell.keys()) {
    const size = footprintOf(layout, cell)
    const window = windowOf(design, cell, size)
    if (!design.isMovable(cell) || Math.min(window.width - size.width, window.height - size.height) >= -TOLERANCE)
      continue
    throw new InputError(
      `'${design.cellNames[cell]}' needs ${size.width} by ${size.height}, and its constraints leave it ` +
        `${Math.max(0, window.width)} by ${Math.max(0, window.height)}.`,
    )
  }
}
