import { type FilledRows, nearestSite, type Segment } from './filled-rows'
import { RunNets } from './run-nets'
import type { SettledWindows } from './settled-windows'

/**
 * Cell order polishing: a window slides along a row, and finds the best order of its cells by branch and bound. The gaps
 * stay where they are.
 */
export class Reorder {
  private readonly nets: RunNets
  /** By a cell's present position in the window: its width, and its left edge on trial, or NaN before it has one. */
  private readonly width: Float64Array
  private readonly x: Float64Array
  private readonly gapAfter: Float64Array
  private readonly order: Int32Array
  private readonly bestOrder: Int32Array
  private readonly bestX: Float64Array
  private size = 0
  private end = 0
  private least = 0

  constructor(
    private readonly rows: FilledRows,
    private readonly window: number,
    private readonly settled?: SettledWindows,
  ) {
    this.nets = new RunNets(rows.incremental)
    ;[this.width, this.x, this.gapAfter, this.bestX] = Array.from({ length: 4 }, () => new Float64Array(window))
    this.order = new Int32Array(window)
    this.bestOrder = new Int32Array(window)
  }

  improve(segment: Segment): void {
    this.size = Math.min(this.window, segment.cells.length)
    for (let first = 0; this.size > 1 && first + this.size <= segment.cells.length; first++)
      this.improveWindow(segment, first)
  }

  private improveWindow(segment: Segment, first: number): void {
    const { rows, size, x } = this
    if (this.settled?.has(segment.cells.slice(first, first + size))) return
    this.nets.of(segment.cells, first, size)
    for (let i = 0; i < size; i++) {
      x[i] = rows.startOf(segment, first + i)
      this.width[i] = rows.width[segment.cells[first + i]]
      this.gapAfter[i] = rows.startOf(segment, first + i + 1) - rows.endOf(segment, first + i)
    }
    this.end = rows.endOf(segment, first + size - 1)
    const toBeat = (this.least = this.lowerBound(this.end) - rows.leastGain)
    x.fill(NaN)
    this.branch(0, rows.startOf(segment, first))
    if (this.least === toBeat) return this.settled?.add()
    const cells = segment.cells.slice(first, first + size)
    for (let i = 0; i < size; i++) rows.incremental.moveTo(cells[i], nearestSite(segment, this.bestX[i]), segment.y)
    if (!rows.incremental.keepIfGaining(0)) return
    for (let i = 0; i < size; i++) segment.cells[first + i] = cells[this.bestOrder[i]]
  }

  /** Tries each cell that is left in the next place, which starts at `edge`. */
  private branch(place: number, edge: number): void {
    const { x, size } = this
    for (let cell = 0; cell < size; cell++) {
      if (!Number.isNaN(x[cell])) continue
      x[cell] = edge
      this.order[place] = cell
      const next = edge + this.width[cell] + this.gapAfter[place]
      // With one cell left there is no choice, and its cost is as quick to find as a bound.
      const bound = place === size - 2 ? -Infinity : this.lowerBound(next)
      if (bound < this.least && place + 1 < size) this.branch(place + 1, next)
      else if (bound < this.least) {
        this.least = bound - this.rows.leastGain
        this.bestX.set(x)
        this.bestOrder.set(this.order)
      }
      x[cell] = NaN
    }
  }

  /** The least that the nets can measure along x, when the cells with no place yet lie between `edge` and the end. */
  private lowerBound(edge: number): number {
    const { count, weight, left, right, start, member, offset } = this.nets
    const { x, width, end } = this
    let cost = 0
    for (let net = 0; net < count; net++) {
      let low = left[net]
      let high = right[net]
      for (let entry = start[net]; entry < start[net + 1]; entry++) {
        const at = x[member[entry]]
        const isOpen = Number.isNaN(at)
        const latest = (isOpen ? end - width[member[entry]] : at) + offset[entry]
        const earliest = (isOpen ? edge : at) + offset[entry]
        if (latest < low) low = latest
        if (earliest > high) high = earliest
      }
      if (high > low) cost += weight[net] * (high - low)
    }
    return cost
  }
}
