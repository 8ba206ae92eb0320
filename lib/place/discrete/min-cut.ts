import { z } from 'zod'
import { Capacity } from '../global/capacity'
import { freeSegments } from '../../core/model/free-space'
import { type Axis, type Box, clamp, SIDE } from '../../core/model/geometry'
import { type Region, gather, cutBox, longerAxis } from '../../core/model/halving'
import { isTall, type Layout } from '../../core/model/layout'
import type { Random } from '../../core/numeric/random'
import { quickBisector } from '../../partition/quick'
import { bisect } from '../../partition/recursive'
import { MLPART } from '../../partition/schemes'
import { defineStage, reporting } from '../../core/run/stage'
import { partitionStarts } from './effort'
import { ExactWeights } from '../../partition/exact-weights'
import { packsFirstFit } from './first-fit'

const params = z.object({
  starts: partitionStarts,
  whiteSpace: z.number().min(0).max(1).default(0.6).describe("Share of a side's white space that one cut may fill."),
  lookAhead: z
    .boolean()
    .default(true)
    .describe('Check that both sides can be packed, and if not move the cut line and cut again.'),
  retries: z.int().min(1).max(100).default(2).describe('Times that a cut is made again, each with less imbalance.'),
  netWeights: z
    .enum(['exact', 'single'])
    .default('exact')
    .describe("Two weights for a net, which make the cut exact, or the paper's single one."),
})

/** Whatever `whiteSpace` says, a side that has the room may take this share of the cells' area more than is its due. */
const LEAST_FREEDOM = 0.04
/** A region that is wider than this for its height is not cut between rows. Thin strips make long wires. */
const MOST_ASPECT = 4

/** NTUplace's global placement: regions are halved, breadth first, by cuts whose weight is the wirelength that they add. */
export const minCutPlacer = defineStage({
  name: 'min-cut',
  summary: 'Global placement: recursive ratio bisection with exact net weights, white-space limits and look-ahead.',
  params,
  *run(placement, settings, { random }) {
    const layout = placement.layout()
    const { core, movable } = layout.design
    if (movable.length === 0) return
    const cutter = new RegionCutter(layout, settings, random)
    let regions = [cutter.settle({ box: core, cells: movable })]
    for (let level = 0; regions.length > 0; level++) {
      const fraction = Math.min(1, level / (Math.log2(movable.length) + 2))
      const next: Region[] = []
      for (const [i, region] of regions.entries()) {
        next.push(...(yield* reporting(cutter.cut(region), () => ({ fraction }))))
        if (i % 64 === 0) yield { fraction }
      }
      regions = next.filter(({ cells }) => cells.length > 1)
      yield { fraction, metrics: { hpwl: placement.hpwl } }
    }
  },
})

class RegionCutter {
  private readonly capacity: Capacity
  private readonly weights: ExactWeights

  constructor(
    private readonly layout: Layout,
    private readonly settings: z.output<typeof params>,
    private readonly random: Random,
  ) {
    const { core, rowHeight } = layout.design
    this.capacity = new Capacity(
      core,
      freeSegments(layout),
      Math.max(rowHeight, Math.sqrt(core.width * core.height) / 1024),
    )
    this.weights = new ExactWeights(layout, settings.netWeights)
  }

  /** Puts a region's cells at its centre. */
  settle(region: Region): Region {
    gather(this.layout, region.cells, region.box)
    return region
  }

  /** The two halves of a region. None if its cells cannot be parted. */
  *cut(region: Region): Generator<unknown, Region[]> {
    const { box, cells } = region
    const { rowHeight } = this.layout.design
    const axis = this.axisOf(region)
    let halves = yield* this.cutAlong(region, axis)
    const mayStack = box.height > 1.5 * rowHeight && box.width <= MOST_ASPECT * box.height
    // A vertical line wastes part of a cell's width in every row, so there may be none that fits. One between rows wastes nothing.
    if (this.settings.lookAhead && axis === 'x' && mayStack && !this.pack(halves)) {
      const stacked = yield* this.cutAlong(region, 'y')
      if (this.pack(stacked)) halves = stacked
    }
    const isUnparted = halves.some((half) => half.cells.length === 0)
    if (isUnparted && box.width * box.height < 1.5 * this.areaOf(cells) + rowHeight ** 2) return []
    return halves.map((half) => this.settle(half))
  }

  private pack(regions: Region[]): boolean {
    return regions.every(({ box, cells }) => packsFirstFit(this.layout, cells, box, this.capacity.within(box)))
  }

  /** Section 2.3: a cut whose sides cannot be packed is made again. */
  private *cutAlong(region: Region, axis: Axis): Generator<unknown, Region[]> {
    const { capacity } = this
    const { retries } = this.settings
    const { box } = region
    let halves = yield* this.partition(region, axis, this.firstShare(region, axis), 1)
    for (let retry = 0; this.settings.lookAhead && !this.pack(halves); retry++) {
      // The cut line moves toward the emptier side, until both are equally full.
      const areas = halves.map(({ cells }) => this.areaOf(cells))
      const even = this.snapped(
        box,
        axis,
        capacity.cut(box, axis, (capacity.within(box) * areas[0]) / (areas[0] + areas[1])),
      )
      halves = cutBox(box, axis, even).map((half, side) => ({ box: half, cells: halves[side].cells }))
      if (retry === retries || this.pack(halves)) break
      // A line between two rows may have nowhere to move, so the imbalance is lowered too.
      halves = yield* this.partition(region, axis, even, 1 - (retry + 1) / retries)
    }
    return halves
  }

  /** Section 2.2: a side may be filled until its white space is used up, and no further. `freedom` scales the imbalance. */
  private *partition({ box, cells }: Region, axis: Axis, share: number, freedom: number): Generator<unknown, Region[]> {
    const boxes = cutBox(box, axis, share)
    const [first, second] = boxes.map((half) => half[axis] + half[SIDE[axis]] / 2)
    const graph = this.weights.graphOf(cells, axis, first, second)
    const area = this.areaOf(cells)
    const rooms = boxes.map((half) => Math.max(this.capacity.within(half), 1e-9 * half.width * half.height))
    const [most0, most1] = rooms.map((room) => {
      const due = (area * room) / (rooms[0] + rooms[1])
      const spare = Math.max(0, room - due)
      return due + freedom * clamp(LEAST_FREEDOM * area, this.settings.whiteSpace * spare, spare)
    })
    const fixed = new Int8Array(cells.length + 2).fill(-1)
    fixed.set([0, 1], cells.length)
    const { side } = yield* bisect(
      { graph, most: [most0, most1], fixed },
      quickBisector(MLPART, this.settings.starts),
      this.random,
    )
    return boxes.map((half, own) => ({ box: half, cells: cells.filter((_, vertex) => side[vertex] === own) }))
  }

  /** The longer side, unless the region is one row high, or its largest macro leaves more beside it the other way. */
  private axisOf({ box, cells }: Region): Axis {
    const { width, height, design } = this.layout
    const macro = this.largestMacro(cells)
    if (box.height < 1.5 * design.rowHeight) return 'x'
    const isLarge =
      macro !== undefined && (box.width >= box.height ? width[macro] > box.width / 2 : height[macro] > box.height / 2)
    if (isLarge) return width[macro] / box.width <= height[macro] / box.height ? 'x' : 'y'
    return longerAxis(box)
  }

  /** Half of the free area. For ratio partitioning, what the largest macro needs, on the side that its nets prefer. */
  private firstShare({ box, cells }: Region, axis: Axis): number {
    const { layout, capacity } = this
    const macro = this.largestMacro(cells)
    const needed = macro === undefined ? 0 : Math.min(0.95, layout[SIDE[axis]][macro] / box[SIDE[axis]])
    if (needed <= 0.5) return this.snapped(box, axis, capacity.cut(box, axis, capacity.within(box) / 2))
    const length = box[SIDE[axis]]
    const pulls = this.weights.graphOf(
      Int32Array.of(macro!),
      axis,
      box[axis] + length / 4,
      box[axis] + (3 * length) / 4,
    )
    const toward = (anchor: number): number =>
      pulls.vertexNets
        .subarray(pulls.vertexStart[anchor], pulls.vertexStart[anchor + 1])
        .reduce((sum, net) => sum + pulls.netWeight[net], 0)
    return this.snapped(box, axis, toward(1) >= toward(2) ? needed : 1 - needed)
  }

  /** A horizontal cut runs between two rows. Neither side is left with nothing. */
  private snapped(box: Box, axis: Axis, share: number): number {
    const rows = Math.round(box.height / this.layout.design.rowHeight)
    return axis === 'x' ? clamp(share, 0.02, 0.98) : clamp(Math.round(share * rows), 1, rows - 1) / rows
  }

  private largestMacro(cells: Int32Array): number | undefined {
    const { width, height } = this.layout
    const macros = cells.filter((cell) => isTall(this.layout, cell))
    return macros.length > 0
      ? macros.reduce((a, b) => (width[b] * height[b] > width[a] * height[a] ? b : a))
      : undefined
  }

  private areaOf(cells: Int32Array): number {
    return cells.reduce((sum, cell) => sum + this.layout.width[cell] * this.layout.height[cell], 0)
  }
}
