import { clamp } from '../../core/model/geometry'
import type { IncrementalHpwl } from './incremental-hpwl'

/** What one cell's nets cost as a function of where its corner is, while every other cell stays put. */
export class OptimalRegion {
  private count = 0
  /** Five numbers a net: its weight, and the box within which the corner adds nothing to it. */
  private terms = new Float64Array(80)
  private edges = new Float64Array(32)

  constructor(private readonly incremental: IncrementalHpwl) {}

  /** Computes the region of another cell, in the same buffers. */
  of(cell: number): this {
    const { cellStart, cellPins, pinNet, pinCell, pinAt, pinOffset, netStart, netWeight } = this.incremental
    const pinCount = cellStart[cell + 1] - cellStart[cell]
    if (5 * pinCount > this.terms.length) {
      this.terms = new Float64Array(5 * pinCount)
      this.edges = new Float64Array(2 * pinCount)
    }
    const { terms } = this
    let count = 0
    for (let at = cellStart[cell], previous = -1; at < cellStart[cell + 1]; at++) {
      const own = cellPins[at]
      const net = pinNet[own]
      if (net === previous) continue
      previous = net
      let left = Infinity
      let right = -Infinity
      let bottom = Infinity
      let top = -Infinity
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        if (pinCell[pin] === cell) continue
        const x = pinAt[2 * pin]
        const y = pinAt[2 * pin + 1]
        if (x < left) left = x
        if (x > right) right = x
        if (y < bottom) bottom = y
        if (y > top) top = y
      }
      if (left > right) continue
      terms[count++] = netWeight[net]
      terms[count++] = left - pinOffset[2 * own]
      terms[count++] = right - pinOffset[2 * own]
      terms[count++] = bottom - pinOffset[2 * own + 1]
      terms[count++] = top - pinOffset[2 * own + 1]
    }
    this.count = count
    return this
  }

  /** The cost with the corner at (x, y), but for a constant. */
  at(x: number, y: number): number {
    const { terms } = this
    let cost = 0
    for (let i = 0; i < this.count; i += 5) {
      // The distances to an interval's two ends sum to its length plus twice the distance to it, with no branch.
      const sideways = Math.abs(x - terms[i + 1]) + Math.abs(x - terms[i + 2])
      cost += terms[i] * (sideways + Math.abs(y - terms[i + 3]) + Math.abs(y - terms[i + 4]))
    }
    return cost / 2
  }

  /** A lower bound on `at` for all x. It is convex in y. */
  boundAt(y: number): number {
    const { terms } = this
    let cost = 0
    for (let i = 0; i < this.count; i += 5)
      cost += terms[i] * (terms[i + 2] - terms[i + 1] + Math.abs(y - terms[i + 3]) + Math.abs(y - terms[i + 4]))
    return cost / 2
  }

  /** The coordinate nearest to `from` in the cell's optimal region: between the medians of its boxes' edges. */
  best(axis: 0 | 1, from: number): number {
    const half = this.sortEdges(axis)
    return half === 0 ? from : clamp(from, this.edges[half - 1], this.edges[half])
  }

  /** The middle of that region. A cell with no net to another gets `from`. */
  middle(axis: 0 | 1, from: number): number {
    const half = this.sortEdges(axis)
    return half === 0 ? from : (this.edges[half - 1] + this.edges[half]) / 2
  }

  /** Sorts the boxes' edges along an axis, and returns half their count. */
  private sortEdges(axis: 0 | 1): number {
    const { terms, edges } = this
    let count = 0
    for (let i = 1 + 2 * axis; i < this.count; i += 5) {
      for (let end = 0; end < 2; end++) {
        let at = count++
        for (; at > 0 && edges[at - 1] > terms[i + end]; at--) edges[at] = edges[at - 1]
        edges[at] = terms[i + end]
      }
    }
    return count / 2
  }
}
