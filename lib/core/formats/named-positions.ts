import type { Design } from '../model/design'
import { InputError } from '../model/errors'
import { Placement } from '../model/placement'
import { shown } from './files'

/** Some cells' lower left corners, in any order. */
export interface NamedPositions {
  readonly names: readonly string[]
  readonly x: ArrayLike<number>
  readonly y: ArrayLike<number>
  /** Without it, each cell is turned as the design has it. */
  readonly orientation?: ArrayLike<number>
}

/** Every movable cell must be among them, once. */
export function placementOfNamed(
  design: Design,
  path: string,
  { names, x, y, orientation }: NamedPositions,
): Placement {
  const placement = Placement.given(design)
  const cells = new Map(design.cellNames.map((name, cell) => [name, cell]))
  const seen = new Uint8Array(design.cellCount)
  names.forEach((name, i) => {
    const cell = cells.get(name)
    if (cell === undefined) throw new InputError(`${path}: ${shown(name)} is not a cell of ${design.name}.`)
    if (seen[cell]++) throw new InputError(`${path}: cell ${shown(name)} has two positions.`)
    ;[placement.x[cell], placement.y[cell]] = [x[i], y[i]]
    if (orientation) placement.orientation[cell] = orientation[i]
  })
  const missing = design.movable.filter((cell) => !seen[cell])
  if (missing.length === 0) return placement
  throw new InputError(`${path}: no position for ${missing.length} cells, such as '${design.cellNames[missing[0]]}'.`)
}
