import type { DataFrame } from 'danfojs'
// eslint-disable-next-line import-x/no-restricted-paths -- these take a layout, so they need nothing of this class
import { cellTable, netTable } from '../tables/placement-tables'
import { type DensityOptions, overflow, scaledHpwl } from './density'
import { Design, type DesignData } from './design'
import { InputError } from './errors'
import { hpwl } from './hpwl'
import { type Layout, turnedShapes } from './layout'
import { violations } from './legality'
import type { Solution, Violation } from './solution'

/**
 * Where a design's cells are. It can always measure and check itself.
 *
 * @example
 * const placement = Placement.given(design)
 * placement.hpwl
 * placement.violations()
 */
export class Placement implements Solution {
  constructor(
    readonly design: Design,
    /** The left edge of each cell. */
    readonly x: Float64Array,
    /** The bottom edge of each cell. */
    readonly y: Float64Array,
    /** For each cell, an index into `ORIENTATIONS`. */
    readonly orientation: Uint8Array,
  ) {}

  /** The cells as the design's files have them. */
  static given(design: Design): Placement {
    return new Placement(design, design.givenX.slice(), design.givenY.slice(), design.givenOrientation.slice())
  }

  /** Where a flow starts from scratch: every movable cell upright at the centre of the core. */
  static blank(design: Design): Placement {
    const placement = Placement.given(design)
    const { core } = design
    for (const cell of design.movable) {
      placement.x[cell] = core.x + (core.width - design.width[cell]) / 2
      placement.y[cell] = core.y + (core.height - design.height[cell]) / 2
      placement.orientation[cell] = 0
    }
    return placement
  }

  /** A copy with arrays of its own. */
  clone(): Placement {
    return new Placement(this.design, this.x.slice(), this.y.slice(), this.orientation.slice())
  }

  /** @internal A placement of a changed design, on the same arrays. That design's given positions are the current ones. */
  recast(changes: Partial<DesignData>): Placement {
    const { design, x, y, orientation } = this
    const given = { givenX: x.slice(), givenY: y.slice(), givenOrientation: orientation.slice() }
    return new Placement(new Design({ ...design.toData(), ...given, ...changes }), x, y, orientation)
  }

  /** The positions together with sizes and pin offsets as they are turned now. It shares `x` and `y`. */
  layout(): Layout {
    const { design, x, y, orientation } = this
    return { design, x, y, orientation, ...turnedShapes(design, orientation) }
  }

  /** Half-perimeter wirelength, every net counted once. */
  get hpwl(): number {
    return hpwl(this.layout())
  }

  /** Half-perimeter wirelength, each net times its weight. */
  get weightedHpwl(): number {
    return hpwl(this.layout(), this.design.netWeight)
  }

  /** The share of the movable area that its bins have no room for: 0 when spread, near 1 when all cells are in one clump. */
  overflow(options?: DensityOptions): number {
    return overflow(this.layout(), options)
  }

  /** HPWL with the ISPD 2006 contest's penalty for exceeding a target density. */
  scaledHpwl(targetDensity: number): number {
    return scaledHpwl(this.layout(), targetDensity)
  }

  /**
   * One row a cell, in the design's order: its name, master, kind, place, size and degree, and the HPWL of its nets.
   *
   * @example
   * placement.cells().sortValues('degree', { ascending: false }).head()
   */
  cells(): DataFrame {
    return cellTable(this.layout())
  }

  /**
   * One row a net, in the design's order: its name, degree, weight and box, its `hpwl`, and its `steiner` length.
   *
   * @example
   * placement.nets().sortValues('hpwl', { ascending: false }).head()
   */
  nets(): DataFrame {
    return netTable(this.layout())
  }

  /** What makes this placement illegal, cell by cell, up to `limit` entries. Empty when it is legal. */
  violations(limit: number = Infinity): Violation[] {
    const found: Violation[] = []
    for (const violation of violations(this.layout())) if (found.push(violation) >= limit) break
    return found
  }

  /** Whether there are no `violations`. */
  get isLegal(): boolean {
    return this.violations(1).length === 0
  }
}

/** A placement, or a result or a run that has one. */
export type Placed = Placement | { readonly placement: Placement }

/** `taker` names the caller in the error. */
export function placementOf(subject: Placed, taker: string): Placement {
  const placement = subject instanceof Placement ? subject : subject?.placement
  if (placement instanceof Placement) return placement
  throw new InputError(`${taker} takes a placement, or a result or a run of \`place\`.`)
}
