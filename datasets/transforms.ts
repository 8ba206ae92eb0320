// The changes by which the papers made their mixed-size suites out of others.
import { indices, sortedBy } from '../lib/core/model/arrays'
import { CellKind, Design } from '../lib/core/model/design'
import { checkOptions, InputError } from '../lib/core/model/errors'
import { utilization } from '../lib/core/model/free-space'
import { clamp } from '../lib/core/model/geometry'
import { tallCells } from '../lib/core/model/layout'
import { Placement } from '../lib/core/model/placement'

/** The options of `transform.freeMacros`. */
export interface FreeOptions {
  /** A fixed cell is a macro from this many times the mean area of all cells: λ in FLOP's Table I. Default 30. */
  readonly lambda?: number
  /** Whether the cells that stay fixed shrink to points, as in MMS. Default true. */
  readonly pointPads?: boolean
}

/**
 * Makes the fixed macros movable, as MMS was made from ISPD 2005 and 2006. One that is on no net stays fixed.
 *
 * @example
 * transform.freeMacros(await load('./adaptec1.aux'), { lambda: 70 })
 */
export function freeMacros(design: Design, options: FreeOptions = {}): Design {
  checkOptions(options, ['lambda', 'pointPads'])
  const { lambda = 30, pointPads = true } = options
  requireUnconstrained(design)
  if (!(lambda >= 0)) throw new InputError(`lambda is ${lambda}; expected zero or more.`)
  const turned = Placement.given(design).layout()
  const areas = design.width.map((own, cell) => own * design.height[cell])
  const least = (lambda * areas.reduce((sum, area) => sum + area, 0)) / design.cellCount
  const isWired = new Uint8Array(design.cellCount)
  for (const cell of design.pinCell) isWired[cell] = 1
  const [width, height, givenX, givenY] = [design.width, design.height, design.givenX, design.givenY].map((own) =>
    own.slice(),
  )
  const kind = design.kind.slice()
  for (const cell of indices(design.cellCount, (cell) => !design.isMovable(cell))) {
    if (areas[cell] > least) kind[cell] = isWired[cell] ? CellKind.movable : kind[cell]
    else if (pointPads) {
      givenX[cell] += turned.width[cell] / 2
      givenY[cell] += turned.height[cell] / 2
      width[cell] = height[cell] = 0
    }
  }
  return new Design({
    ...design.toData(),
    name: `${design.name} freed`,
    kind,
    width,
    height,
    givenX,
    givenY,
    optimum: undefined,
  })
}

/**
 * The design in a core of the same shape, of which the movable cells fill a given share or just under. It grows if it must.
 *
 * @example
 * transform.shrinkCore(await load('iccad04/ibm01'), 0.95)
 */
export function shrinkCore(design: Design, share: number): Design {
  requireUnconstrained(design)
  if (!(share > 0 && share <= 1)) throw new InputError(`The utilization is ${share}; expected above 0 and at most 1.`)
  const filled = (own: Design): number => utilization(Placement.given(own).layout())
  if (!(filled(design) > 0 && filled(design) < Infinity))
    throw new InputError(`${design.name} needs movable cells and free rows to have a utilization.`)
  const { core, rowHeight } = design
  const { siteWidth } = design.rows[0]
  const fixedArea = core.width * core.height - design.movableArea / filled(design)
  const factor = Math.sqrt((design.movableArea / share + fixedArea) / (core.width * core.height))
  const rowCount = Math.max(1, Math.round((factor * core.height) / rowHeight))
  const ofSites = (sites: number): Design => withCore(design, sites * siteWidth, rowCount)
  let [low, high] = [0, Math.ceil((factor * core.width) / siteWidth)]
  while (filled(ofSites(high)) > share) [low, high] = [high, 2 * high]
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2)
    if (filled(ofSites(middle)) > share) low = middle
    else high = middle
  }
  return new Design({ ...ofSites(high).toData(), name: `${design.name} at ${+(100 * share).toFixed(1)}%` })
}

/** The options of `transform.inflateMacros`. */
export interface InflateOptions {
  /** How many of the largest movable macros grow. Default 1. */
  readonly count?: number
  /** Their new area over the old. Default 2, as in IBM-HB+. */
  readonly factor?: number
}

/**
 * Makes the largest macros larger, in whole sites and rows, with their pins. The core grows to keep its utilization.
 *
 * @example
 * transform.inflateMacros(await load('iccad04/ibm01'), { count: 4, factor: 9 })
 */
export function inflateMacros(design: Design, options: InflateOptions = {}): Design {
  checkOptions(options, ['count', 'factor'])
  const { count = 1, factor = 2 } = options
  requireUnconstrained(design)
  const layout = Placement.blank(design).layout()
  const largest = sortedBy(tallCells(layout), (cell) => -layout.width[cell] * layout.height[cell])
  if (!(Number.isInteger(count) && count >= 1 && count <= largest.length))
    throw new InputError(`count is ${count}, and ${design.name} has ${largest.length} movable macros.`)
  if (!(factor >= 1 && factor < Infinity)) throw new InputError(`factor is ${factor}; expected 1 or more.`)
  const { rowHeight, pinCell } = design
  const { siteWidth } = design.rows[0]
  const [width, height] = [design.width.slice(), design.height.slice()]
  for (const cell of largest.subarray(0, count)) {
    const area = factor * width[cell] * height[cell]
    height[cell] = rowHeight * Math.round((Math.sqrt(factor) * height[cell]) / rowHeight)
    width[cell] = siteWidth * Math.max(1, Math.round(area / height[cell] / siteWidth))
  }
  const pinX = design.pinX.map((dx, pin) => dx * (width[pinCell[pin]] / design.width[pinCell[pin]] || 1))
  const pinY = design.pinY.map((dy, pin) => dy * (height[pinCell[pin]] / design.height[pinCell[pin]] || 1))
  const inflated = new Design({ ...design.toData(), width, height, pinX, pinY })
  return new Design({
    ...shrinkCore(inflated, Math.min(1, utilization(layout))).toData(),
    name: `${design.name} inflated`,
  })
}

/** The design on plain rows that fill another core. A fixed cell keeps its share of the way across, or its distance outside. */
function withCore(design: Design, width: number, rowCount: number): Design {
  const { core, rowHeight: height } = design
  const { siteWidth } = design.rows[0]
  const turned = Placement.given(design).layout()
  const moved = (given: Float64Array, sizes: Float64Array, start: number, was: number, is: number): Float64Array =>
    given.map((at, cell) => at + (is - was) * (clamp((at - start) / (was - sizes[cell]), 0, 1) || 0))
  return new Design({
    ...design.toData(),
    rows: Array.from({ length: rowCount }, (_, row) => ({
      x: core.x,
      y: core.y + row * height,
      width,
      height,
      siteWidth,
    })),
    givenX: moved(design.givenX, turned.width, core.x, core.width, width),
    givenY: moved(design.givenY, turned.height, core.y, core.height, rowCount * height),
    optimum: undefined,
  })
}

function requireUnconstrained(design: Design): void {
  if (!(design instanceof Design)) throw new InputError("Expected a design, as from `await load('peko01')`.")
  if (design.rows.length === 0) throw new InputError(`${design.name} has no rows.`)
  if (design.constraints)
    throw new InputError(`${design.name} has constraints, which this would outdate. Add them last.`)
}
