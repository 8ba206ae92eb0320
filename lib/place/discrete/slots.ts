import { Capacity } from '../global/capacity'
import { firstIndex, sortedBy } from '../../core/model/arrays'
import { freeSegments } from '../../core/model/free-space'
import type { Box } from '../../core/model/geometry'
import type { Layout } from '../../core/model/layout'

/** The core in rows of bins that all hold the same free area. Bins are numbered row by row. */
export class Slots {
  readonly count: number
  /** The side of a square as large as a bin. */
  readonly pitch: number
  /** The centre of each bin. */
  readonly x: Float64Array
  readonly y: Float64Array
  private readonly capacity: Capacity
  private readonly bands: Box[]

  constructor(
    layout: Layout,
    readonly columns: number,
    readonly rows: number,
  ) {
    const { core, rowHeight } = layout.design
    this.count = columns * rows
    this.pitch = Math.sqrt((core.width * core.height) / this.count)
    this.x = new Float64Array(this.count)
    this.y = new Float64Array(this.count)
    const capacity = (this.capacity = new Capacity(
      core,
      freeSegments(layout),
      Math.max(rowHeight, Math.sqrt(core.width * core.height) / 512),
    ))
    const up = (share: number): number => core.y + core.height * capacity.cut(core, 'y', share * capacity.within(core))
    this.bands = Array.from({ length: rows }, (_, row) => ({
      ...core,
      y: up(row / rows),
      height: up((row + 1) / rows) - up(row / rows),
    }))
    this.bands.forEach((_, row) => {
      this.y.fill(up((row + 0.5) / rows), row * columns, (row + 1) * columns)
      this.space(row, new Float64Array(columns).fill(1))
    })
  }

  /** About `count` bins, and no fewer, as square as the core allows. */
  static about(layout: Layout, count: number): Slots {
    const { width, height } = layout.design.core
    const rows = Math.max(1, Math.min(Math.ceil(count), Math.round(Math.sqrt((count * height) / width))))
    return new Slots(layout, Math.max(1, Math.ceil(count / rows)), rows)
  }

  /** The range of a move in which a cell can reach the bins next to its own. */
  get oneBin(): number {
    return 1 / Math.max(this.columns, this.rows)
  }

  /** Lays a row's bins side by side, each as wide as its share of the loads. */
  space(row: number, loads: Float64Array): void {
    const band = this.bands[row]
    const perLoad = this.capacity.within(band) / loads.reduce((sum, load) => sum + load, 0)
    if (!Number.isFinite(perLoad)) return
    loads.reduce((before, load, column) => {
      this.x[row * this.columns + column] =
        band.x + band.width * this.capacity.cut(band, 'x', perLoad * (before + load / 2))
      return before + load
    }, 0)
  }

  nearest(x: number, y: number): number {
    const { columns } = this
    const first =
      columns * firstIndex(this.rows - 1, (row) => this.y[row * columns] + this.y[(row + 1) * columns] >= 2 * y)
    return first + firstIndex(columns - 1, (column) => this.x[first + column] + this.x[first + column + 1] >= 2 * x)
  }

  /** A bin for each movable cell that evens out their areas and keeps their order, by recursive bisection. */
  deal({ design: { movable }, x, y, width, height }: Layout): Int32Array {
    const binOf = new Int32Array(movable.length)
    const area = (i: number): number => width[movable[i]] * height[movable[i]]
    const split = (members: Int32Array, left: number, bottom: number, columns: number, rows: number): void => {
      if (members.length === 0) return
      if (columns * rows === 1) return members.forEach((i) => (binOf[i] = bottom * this.columns + left))
      const [wide, tall] = columns >= rows ? [columns >> 1, 0] : [0, rows >> 1]
      const order = sortedBy(members, (i) =>
        wide ? x[movable[i]] + width[movable[i]] / 2 : y[movable[i]] + height[movable[i]] / 2,
      )
      let wanted = (wide / columns + tall / rows) * order.reduce((sum, i) => sum + area(i), 0)
      let count = 0
      while (count < order.length && wanted >= area(order[count]) / 2) wanted -= area(order[count++])
      split(order.subarray(0, count), left, bottom, wide || columns, tall || rows)
      split(order.subarray(count), left + wide, bottom + tall, columns - wide, rows - tall)
    }
    split(
      binOf.map((_, i) => i),
      0,
      0,
      this.columns,
      this.rows,
    )
    return binOf
  }
}
