import { OptimalRegion } from '../detail/optimal-region'
import { IncrementalHpwl } from '../detail/incremental-hpwl'
import type { Layout } from '../../core/model/layout'
import type { Slots } from './slots'

/**
 * The movable cells of a layout, each at the centre of a bin, with trial moves whose cost in wirelength is quick to find.
 * Cells go by their index among the movable ones.
 */
export class BinnedCells {
  readonly incremental: IncrementalHpwl
  readonly area: Float64Array
  /** The area in each bin, and its cells. */
  readonly load: Float64Array
  readonly members: number[][]
  /** Cells and the bins that they came from, since the last `keep`. */
  private readonly journal: number[] = []
  private readonly optimalRegion: OptimalRegion
  private readonly halfWidth: Float64Array
  private readonly halfHeight: Float64Array

  /** It keeps `binOf` and changes it, without making a copy. */
  constructor(
    private readonly layout: Layout,
    readonly slots: Slots,
    readonly binOf: Int32Array,
  ) {
    const { movable } = layout.design
    this.halfWidth = Float64Array.from(movable, (cell) => layout.width[cell] / 2)
    this.halfHeight = Float64Array.from(movable, (cell) => layout.height[cell] / 2)
    this.area = this.halfWidth.map((half, cell) => 4 * half * this.halfHeight[cell])
    this.load = new Float64Array(slots.count)
    this.members = Array.from(this.load, () => [])
    binOf.forEach((bin, cell) => {
      this.load[bin] += this.area[cell]
      this.members[bin].push(cell)
    })
    this.incremental = new IncrementalHpwl(layout, movable)
    this.optimalRegion = new OptimalRegion(this.incremental)
    this.follow()
  }

  get count(): number {
    return this.binOf.length
  }

  /** Puts every cell at its bin's centre, after the bins have shifted. */
  follow(): void {
    this.binOf.forEach((bin, cell) => this.centre(cell, bin))
    this.incremental.keepIfGaining(-Infinity)
  }

  /** Moves a cell on trial. Follow one or more of these with `cost`, and then `keep` or `undo`. */
  move(cell: number, bin: number): void {
    this.journal.push(cell, this.binOf[cell])
    this.rebin(cell, bin)
    this.centre(cell, bin)
  }

  cost(): number {
    return -this.incremental.gain()
  }

  keep(): void {
    this.incremental.keep()
    this.journal.length = 0
  }

  undo(): void {
    const { journal } = this
    while (journal.length > 0) {
      const bin = journal.pop()!
      this.rebin(journal.pop()!, bin)
    }
    this.incremental.undo()
  }

  /** The bin in which a cell's nets would be shortest. */
  bestBin(cell: number): number {
    return this.slots.nearest(...this.bestPoint(cell))
  }

  /** Writes the final positions: each cell leaves its bin's centre, toward the side that shortens its nets. */
  spreadOut(): void {
    const { layout, slots, binOf } = this
    const points = Array.from(binOf, (_, cell) => this.bestPoint(cell))
    const lean = (distance: number): number => (0.45 * slots.pitch * distance) / (Math.abs(distance) + slots.pitch)
    layout.design.movable.forEach((own, cell) => {
      const [x, y] = [slots.x[binOf[cell]], slots.y[binOf[cell]]]
      layout.x[own] = x + lean(points[cell][0] - x) - this.halfWidth[cell]
      layout.y[own] = y + lean(points[cell][1] - y) - this.halfHeight[cell]
    })
  }

  /** Where a cell's centre would make its nets shortest, with all else held. */
  private bestPoint(cell: number): [x: number, y: number] {
    const { incremental, halfWidth, halfHeight } = this
    const optimalRegion = this.optimalRegion.of(cell)
    return [
      optimalRegion.middle(0, incremental.x[cell]) + halfWidth[cell],
      optimalRegion.middle(1, incremental.y[cell]) + halfHeight[cell],
    ]
  }

  private centre(cell: number, bin: number): void {
    this.incremental.moveTo(cell, this.slots.x[bin] - this.halfWidth[cell], this.slots.y[bin] - this.halfHeight[cell])
  }

  /** Changes a cell's bin and the bins' loads, but not its position. */
  rebin(cell: number, bin: number): void {
    const from = this.members[this.binOf[cell]]
    from[from.indexOf(cell)] = from[from.length - 1]
    from.pop()
    this.members[bin].push(cell)
    this.load[this.binOf[cell]] -= this.area[cell]
    this.load[bin] += this.area[cell]
    this.binOf[cell] = bin
  }
}
