import { edgeSpacingOf } from '../../core/model/chip-check'
import type { Constraint } from '../../core/model/constraints'
import { Design } from '../../core/model/design'
import { isSideways, placedPart } from '../../core/model/geometry'
import { paddingOf } from '../../core/model/padding'
import { Placement } from '../../core/model/placement'
import { Symmetry } from '../../core/model/rails'
import { roundedUp } from '../../core/model/rules'

type Margins = readonly [left: number, bottom: number, right: number, top: number]

/**
 * A design whose cells have grown by the room that must stay free beside them: padding, edge spacing, and halos with
 * unequal sides. Its pins are where the true ones are. So every stage keeps that room, and none knows of it.
 */
export class PaddedDesign {
  readonly design: Design
  private readonly margins = new Map<number, Margins>()

  /** Without `isWanted`, no cell grows. */
  constructor(
    private readonly original: Design,
    isWanted: boolean,
  ) {
    const constraints = isWanted && original.rows.length > 0 ? this.collect() : []
    this.design = this.margins.size > 0 ? this.grown(constraints) : original
  }

  /** A copy of a placement of the original design, as one of this design. */
  pad({ x, y, orientation }: Placement): Placement {
    return this.shifted(new Placement(this.design, x.slice(), y.slice(), orientation.slice()), -1)
  }

  /** The reverse, in a copy too. */
  unpad({ x, y, orientation }: Placement): Placement {
    return this.shifted(new Placement(this.original, x.slice(), y.slice(), orientation.slice()), 1)
  }

  private shifted(placement: Placement, sign: number): Placement {
    const { width, height } = this.original
    for (const [cell, [left, bottom, right, top]] of this.margins) {
      const orientation = placement.orientation[cell]
      const whole = { x: 0, y: 0, width: left + width[cell] + right, height: bottom + height[cell] + top }
      const body = isSideways(orientation) ? { ...whole, width: whole.height, height: whole.width } : whole
      const inner = placedPart({ x: left, y: bottom, width: width[cell], height: height[cell] }, body, orientation)
      placement.x[cell] += sign * inner.x
      placement.y[cell] += sign * inner.y
    }
    return placement
  }

  /** Finds the margins, and gives the constraints that they do not stand for. */
  private collect(): Constraint[] {
    const { original, margins } = this
    const { chip, library, rows, rowHeight, constraints = [] } = original
    const widen = (cell: number, more: Margins): void => {
      const own = margins.get(cell)
      const [left, bottom, right, top] = more.map((margin, side) =>
        Math.max(own?.[side] ?? 0, roundedUp(margin, side % 2 ? rowHeight : rows[0].siteWidth)),
      )
      if (left + bottom + right + top > 0) margins.set(cell, [left, bottom, right, top])
    }
    if (constraints.some(({ kind }) => kind === 'padding')) {
      const padding = paddingOf(original)
      for (const cell of original.movable) widen(cell, [padding(cell), 0, padding(cell), 0])
    }
    if (chip?.edgeSpacings.length) {
      // Each edge keeps half of the most that it could need.
      const used = library!.masters.flatMap(({ edges = [] }) => edges.flat())
      const halves = library!.masters.map(({ edges = [[], []] }) =>
        edges.map((types) => edgeSpacingOf(chip, types, used) / 2),
      )
      library!.cellMaster.forEach(
        (master, cell) => master >= 0 && widen(cell, [halves[master][0], 0, halves[master][1], 0]),
      )
    }
    return constraints.flatMap((constraint): Constraint[] => {
      if (constraint.kind === 'padding') return []
      if (constraint.kind !== 'halo' || !constraint.sides) return [constraint]
      const fixed = constraint.cells.filter((name) => !original.isMovable(original.cell(name)))
      for (const name of constraint.cells) if (!fixed.includes(name)) widen(original.cell(name), constraint.sides)
      return fixed.length > 0 ? [{ ...constraint, cells: fixed }] : []
    })
  }

  private grown(constraints: Constraint[]): Design {
    const { original, margins } = this
    const of = (cell: number): Margins => margins.get(cell) ?? [0, 0, 0, 0]
    const { x: givenX, y: givenY } = this.shifted(Placement.given(original), -1)
    return new Design({
      ...original.toData(),
      ...{ givenX, givenY, constraints },
      width: original.width.map((own, cell) => own + of(cell)[0] + of(cell)[2]),
      height: original.height.map((own, cell) => own + of(cell)[1] + of(cell)[3]),
      pinX: original.pinX.map((own, pin) => own + (of(original.pinCell[pin])[0] - of(original.pinCell[pin])[2]) / 2),
      pinY: original.pinY.map((own, pin) => own + (of(original.pinCell[pin])[1] - of(original.pinCell[pin])[3]) / 2),
      // Margins are whole sites one way and whole rows the other, so a quarter turn would take a cell off the grid.
      symmetry: original.kind.map(
        (_, cell) => (original.symmetry?.[cell] ?? Symmetry.all) & ~(margins.has(cell) ? Symmetry.quarterTurn : 0),
      ),
      chip: original.chip && { ...original.chip, edgeSpacings: [], forbidsOneSiteGaps: false },
    })
  }
}
