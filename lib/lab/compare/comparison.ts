import type { DataFrame } from 'danfojs'
import { sumSimple } from 'simple-statistics'
import { BinGrid } from '../../core/model/bin-grid'
import type { Design } from '../../core/model/design'
import { checkOptions, InputError } from '../../core/model/errors'
import { isSideways, ORIENTATIONS, turnedX, turnedY } from '../../core/model/geometry'
import { netLength, pinPoint } from '../../core/model/hpwl'
import type { Layout } from '../../core/model/layout'
import { type Placed, Placement, placementOf } from '../../core/model/placement'
import type { StageReport } from '../../core/run/record'
import { dataFrame, frameOfColumns } from '../../core/tables/data-frame'
import { netLabels } from '../../core/tables/placement-tables'
import { PlacementResult } from '../../place/run/placement-result'
import { smoothed } from './smoothing'

const DEGREES = [2, 3, 4, 5, 6, 11, 21, 101]
const TURN_NAMES = [
  '',
  'turned by 180°',
  'mirrored',
  'upside down',
  'turned left',
  'turned right',
  'transposed',
  'transposed',
]
/** A net that is this many rows longer than in the reference joins cells that were torn apart. */
const TORN_ROWS = 8

/**
 * How a placement differs from a reference, and what accounts for the difference in length. In every table, the column
 * `difference` adds up to the same total, and `share` is a row's part of it.
 */
export class PlacementComparison {
  /** The reference, after any `turn`. */
  readonly reference: Placement
  /** How the reference was mirrored or turned as a whole to match the placement, or ''. */
  readonly turn: string
  /** For each cell, the Manhattan distance between its two centres. */
  readonly displacement: Float64Array
  /** The placement's HPWL, less the reference's. */
  readonly difference: number
  private lengths?: Float64Array[]

  /** @internal */
  constructor(
    readonly placement: Placement,
    reference: Placement,
    align?: boolean,
    private readonly stages?: readonly StageReport[],
  ) {
    requireSameNetlist(placement.design, reference.design)
    ;({ placement: this.reference, turn: this.turn } = alignedTo(reference, placement, align))
    this.displacement = distances(placement.layout(), this.reference.layout())
    this.difference = placement.hpwl - this.reference.hpwl
  }

  /** Of the movable cells. */
  get meanDisplacement(): number {
    const { movable } = this.placement.design
    return movable.reduce((sum, cell) => sum + this.displacement[cell], 0) / movable.length || 0
  }

  /** One row a cell, in the design's order: how far its lower left corner moved along each axis, and its displacement. */
  cells(): DataFrame {
    const { placement, reference, displacement } = this
    const [dx, dy] = (['x', 'y'] as const).map((axis) =>
      placement[axis].map((own, cell) => own - reference[axis][cell]),
    )
    return frameOfColumns({ cell: placement.design.cellNames, dx, dy, displacement })
  }

  /** One row a net, with those that grew most first. */
  nets(): DataFrame {
    const { design } = this.placement
    const [hpwl, reference, difference] = this.netLengths()
    const degree = hpwl.map((_, net) => design.degree(net))
    const share = difference.map((own) => this.shareOf(own))
    const table = frameOfColumns({ net: netLabels(design), degree, hpwl, reference, difference, share })
    return table.sortValues('difference', { ascending: false })
  }

  /** The nets in groups by their number of pins. */
  byDegree(): DataFrame {
    const { design } = this.placement
    const labels = DEGREES.map((least, i) => {
      const most = DEGREES[i + 1] - 1
      return most === least ? `${least}` : most ? `${least} to ${most}` : `over ${least - 1}`
    })
    return this.grouped('degree', labels, (net) =>
      Math.max(
        0,
        DEGREES.findLastIndex((least) => design.degree(net) >= least),
      ),
    )
  }

  /** The nets in groups by how many rows' heights they grew. The last group is that of tears and seams. */
  byGrowth(): DataFrame {
    const [, , difference] = this.netLengths()
    const { rowHeight } = this.placement.design
    const limits = [0, 1, 2, 4, TORN_ROWS]
    const labels = ['no longer', ...limits.slice(1).map((limit) => `up to ${limit}`), `over ${TORN_ROWS}`]
    return this.grouped(
      'rows longer',
      labels,
      (net) => limits.filter((limit) => difference[net] > (limit + 1e-9) * rowHeight).length,
    )
  }

  /** The core in `count` by `count` regions, with their lower left corners. Each net's lengths are shared among the regions of its pins. */
  byRegion(count: number = 4): DataFrame {
    if (!(Number.isInteger(count) && count >= 1 && count <= 256))
      throw new InputError(`count is ${count}; expected 1 to 256.`)
    const layout = this.placement.layout()
    const { core, netStart, netCount } = layout.design
    const grid = new BinGrid(core, core.width / count, core.height / count)
    const lengths = this.netLengths()
    const [hpwl, reference, difference] = lengths.map(() => new Float64Array(count * count))
    for (let net = 0; net < netCount; net++) {
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        const region = grid.binAt(...pinPoint(layout, pin))
        ;[hpwl, reference, difference].forEach(
          (sums, i) => (sums[region] += lengths[i][net] / layout.design.degree(net)),
        )
      }
    }
    return frameOfColumns({
      x: hpwl.map((_, region) => core.x + (region % count) * grid.binWidth),
      y: hpwl.map((_, region) => core.y + Math.floor(region / count) * grid.binHeight),
      ...{ hpwl, reference, difference, share: difference.map((own) => this.shareOf(own)) },
    })
  }

  /**
   * From the whole chip down to single cells. Each row keeps the cells' moves as far as they are shared over that many
   * rows' heights, and its `difference` is the length which that adds to the row before. `folded` is the share of cells
   * whose surroundings at that scale are mirrored against the rest. It means most where both have one large structure.
   */
  byScale(scales: readonly number[] = [16, 4]): DataFrame {
    if (!scales.every((rows, i) => rows >= 1 && rows < (scales[i - 1] ?? Infinity)))
      throw new InputError(`The scales are ${String(scales)}; expected falling numbers of rows, from 1 up.`)
    const { placement, reference } = this
    const steps = [
      ...[Infinity, ...scales].map((rows) => ({
        scale: rows === Infinity ? 'whole chip' : `${rows} rows`,
        ...smoothed(placement, reference, rows * placement.design.rowHeight),
      })),
      { scale: 'single cells', hpwl: placement.hpwl, folded: NaN },
    ]
    return this.successive(steps)
  }

  /** What each stage of a result's flow added. The first stage's row is measured against the reference. */
  byStage(): DataFrame {
    if (!this.stages) throw new InputError('Only a result has stages, and this is a bare placement.')
    const steps = this.stages.map(({ stage, hpwl }) => ({ stage, hpwl: hpwl as number }))
    // The result may be the start, which the flow did not beat.
    return this.successive(
      steps.at(-1)?.hpwl === this.placement.hpwl ? steps : [...steps, { stage: 'result', hpwl: this.placement.hpwl }],
    )
  }

  private successive(steps: readonly { hpwl: number }[]): DataFrame {
    const base = this.reference.hpwl
    return dataFrame(
      steps.map((step, i) => {
        const difference = step.hpwl - (steps[i - 1]?.hpwl ?? base)
        return { ...step, ratio: step.hpwl / base, difference, share: this.shareOf(difference) }
      }),
    )
  }

  private grouped(heading: string, labels: readonly string[], groupOf: (net: number) => number): DataFrame {
    const members = labels.map((): number[] => [])
    for (let net = 0; net < this.placement.design.netCount; net++) members[groupOf(net)].push(net)
    const rows = members.map((nets, i) => {
      const [hpwl, reference, difference] = this.netLengths().map((lengths) =>
        sumSimple(nets.map((net) => lengths[net])),
      )
      const figures = { hpwl, reference, ratio: hpwl / reference, difference, share: this.shareOf(difference) }
      return { [heading]: labels[i], nets: nets.length, ...figures }
    })
    return dataFrame(rows.filter(({ nets }) => nets > 0))
  }

  private shareOf(difference: number): number {
    return this.difference === 0 ? NaN : difference / this.difference
  }

  /** Of each net: in the placement, in the reference, and their difference. */
  private netLengths(): Float64Array[] {
    if (this.lengths) return this.lengths
    const [own, theirs] = [this.placement, this.reference].map((placement) => {
      const layout = placement.layout()
      return layout.design.netWeight.map((_, net) => netLength(layout, net))
    })
    return (this.lengths = [own, theirs, own.map((length, net) => length - theirs[net])])
  }
}

/**
 * Compares a placement with a reference, such as an earlier stage, another placer's result or PEKO's optimum. With no
 * fixed pin, a mirrored layout is as good as the original, so the reference is first mirrored or turned to match. Say
 * `align: false` to compare them as they are.
 *
 * @example
 * const gap = comparePlacements(result, optimalPlacement(design))
 * gap.byDegree()
 */
export function comparePlacements(
  subject: Placed,
  reference: Placed,
  options: { readonly align?: boolean } = {},
): PlacementComparison {
  checkOptions(options, ['align'])
  const [own, theirs] = [subject, reference].map((placed) => placementOf(placed, 'comparePlacements').clone())
  return new PlacementComparison(
    own,
    theirs,
    options.align,
    subject instanceof PlacementResult ? subject.stages : undefined,
  )
}

export function requireSameNetlist(one: Design, other: Design): void {
  const isSame = <Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): boolean =>
    a === b || (a.length === b.length && Array.from(a).every((item, i) => item === b[i]))
  if (
    isSame(one.cellNames, other.cellNames) &&
    isSame(one.netStart, other.netStart) &&
    isSame(one.pinCell, other.pinCell)
  )
    return
  throw new InputError(
    `These are placements of two netlists, ${one.name} and ${other.name}. Read both as placements of one design.`,
  )
}

/** Of the placement's mirror images and turns about the core's centre that keep its HPWL, the nearest to `target`. */
export function alignedTo(
  placement: Placement,
  target: Placement,
  align?: boolean,
): { placement: Placement; turn: string } {
  const { design } = placement
  const hasFixedPins = design.pinCell.some((cell) => !design.isMovable(cell))
  if (align && hasFixedPins)
    throw new InputError(`${design.name} has nets on fixed pins, so a mirrored layout is another one.`)
  let best = { placement, turn: '' }
  if (!(align ?? !hasFixedPins)) return best
  const total = (own: Placement): number => sumSimple([...distances(own.layout(), target.layout())])
  let least = total(placement)
  // Only square cells with their pins at the centre can turn without leaving their rows.
  const mayTurn =
    design.movable.every((cell) => design.width[cell] === design.height[cell]) &&
    !design.pinX.some(Boolean) &&
    !design.pinY.some(Boolean)
  for (let turn = 1; turn < ORIENTATIONS.length && (mayTurn || !isSideways(turn)); turn++) {
    const image = turnedWhole(placement, turn)
    const distance = total(image)
    if (distance < least && Math.abs(image.hpwl - placement.hpwl) <= 1e-9 * placement.hpwl)
      [least, best] = [distance, { placement: image, turn: TURN_NAMES[turn] }]
  }
  return best
}

function turnedWhole(placement: Placement, turn: number): Placement {
  const { design, x, y, width, height } = placement.layout()
  const [centreX, centreY] = [design.core.x + design.core.width / 2, design.core.y + design.core.height / 2]
  const image = new Placement(design, x.slice(), y.slice(), placement.orientation.slice())
  for (const cell of design.movable) {
    const [dx, dy] = [x[cell] + width[cell] / 2 - centreX, y[cell] + height[cell] / 2 - centreY]
    image.x[cell] = centreX + turnedX(turn, dx, dy) - width[cell] / 2
    image.y[cell] = centreY + turnedY(turn, dx, dy) - height[cell] / 2
    if (!isSideways(turn)) image.orientation[cell] ^= turn
  }
  return image
}

function distances(one: Layout, other: Layout): Float64Array {
  return one.x.map(
    (x, cell) =>
      Math.abs(x - other.x[cell] + (one.width[cell] - other.width[cell]) / 2) +
      Math.abs(one.y[cell] - other.y[cell] + (one.height[cell] - other.height[cell]) / 2),
  )
}
