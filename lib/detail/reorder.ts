import { type FilledRows, nearestSite, type Segment } from './filled-rows'
import { RunNets } from './run-nets'

/** Local reordering: a window slides along a row, and tries every order of its cells. The gaps stay where they are. */
export class Reorder {
  private readonly nets: RunNets
  /** For each window size, its permutations, with the identity first. */
  private readonly orders: number[][][]
  private readonly x: Float64Array

  constructor(
    private readonly rows: FilledRows,
    private readonly window: number,
  ) {
    this.nets = new RunNets(rows.wiring)
    this.orders = Array.from({ length: window + 1 }, (_, size) => permutations(size))
    this.x = new Float64Array(window)
  }

  improve(segment: Segment): void {
    const size = Math.min(this.window, segment.cells.length)
    for (let first = 0; size > 1 && first + size <= segment.cells.length; first++)
      this.improveWindow(segment, first, size)
  }

  private improveWindow(segment: Segment, first: number, size: number): void {
    const { rows, x } = this
    const orders = this.orders[size]
    this.nets.of(segment.cells, first, size)
    let best = 0
    let least = Infinity
    for (let i = 0; i < orders.length; i++) {
      this.arrange(segment, first, orders[i])
      const cost = this.cost()
      if (cost >= least - rows.leastGain) continue
      least = cost
      best = i
    }
    if (best === 0) return
    this.arrange(segment, first, orders[best])
    const cells = segment.cells.slice(first, first + size)
    for (let i = 0; i < size; i++) rows.wiring.moveTo(cells[i], nearestSite(segment, x[i]), segment.y)
    if (!rows.wiring.keepIfGaining(0)) return
    for (let i = 0; i < size; i++) segment.cells[first + i] = cells[orders[best][i]]
  }

  private arrange(segment: Segment, first: number, order: number[]): void {
    const { rows } = this
    let edge = rows.startOf(segment, first)
    for (let i = 0; i < order.length; i++) {
      this.x[order[i]] = edge
      const gap = rows.startOf(segment, first + i + 1) - rows.endOf(segment, first + i)
      edge += rows.width[segment.cells[first + order[i]]] + gap
    }
  }

  private cost(): number {
    const { count, weight, left, right, start, member, offset } = this.nets
    let cost = 0
    for (let net = 0; net < count; net++) {
      let low = left[net]
      let high = right[net]
      for (let entry = start[net]; entry < start[net + 1]; entry++) {
        const pin = this.x[member[entry]] + offset[entry]
        if (pin < low) low = pin
        if (pin > high) high = pin
      }
      cost += weight[net] * (high - low)
    }
    return cost
  }
}

function permutations(size: number): number[][] {
  if (size === 0) return [[]]
  return permutations(size - 1).flatMap((order) =>
    Array.from({ length: size }, (_, i) => order.toSpliced(size - 1 - i, 0, size - 1)),
  )
}
