import { type Design } from '../core/model/design'
import { InputError } from '../core/model/errors'
import { Placement } from '../core/model/placement'
import { defaultFlow } from './flows/default'
import { PlacementRun } from './run/placement-run'
import { type TaskOptions, requireDesign, checkedOptions } from '../core/run/options'

/** The options of `place`. */
export interface PlaceOptions extends TaskOptions<Placement> {
  /** A placement to start from. It is copied, not changed. */
  readonly from?: Placement
  /** A legal start is kept if the flow ends longer and was after nothing but length. True takes the flow's result anyway. */
  readonly mayLengthen?: boolean
}

/**
 * Places a design. Awaiting the run gives a legal placement, or throws the reason why there is none.
 *
 * @example
 * const result = await place(await load('peko01'), { seed: 7 })
 * result.hpwl / result.design.optimum
 */
export function place(design: Design, options: PlaceOptions = {}): PlacementRun {
  requireDesign(design, 'place')
  const { flow, from, ...rest } = checkedOptions(options, defaultFlow, ['from', 'mayLengthen'])
  return new PlacementRun(design, flow, { ...rest, from: from && startFrom(design, from) })
}

/** The movable cells and the free ports as `from` has them, and the fixed ones as the design has. */
export function startFrom(design: Design, from: Placement): Placement {
  if (!(from instanceof Placement) || from.design.cellCount !== design.cellCount) {
    throw new InputError(`'from' must be a placement of ${design.name}.`)
  }
  const start = Placement.given(design)
  for (const cell of [...design.movable, ...(design.chip?.freePorts ?? [])]) {
    if (!Number.isFinite(from.x[cell] + from.y[cell])) {
      throw new InputError(`'from' has no position for cell '${design.cellNames[cell]}'.`)
    }
    start.x[cell] = from.x[cell]
    start.y[cell] = from.y[cell]
    start.orientation[cell] = from.orientation[cell]
  }
  return start
}
