import { groupBy } from '../../core/model/arrays'
import { isSideways, TOLERANCE, turnedX, turnedY } from '../../core/model/geometry'
import { netLength } from '../../core/model/hpwl'
import type { Layout } from '../../core/model/layout'
import type { DensityGuard } from './density-guard'

/** Larger nets barely feel one cell's move, and scanning them for each would take quadratic time. */
const LARGEST_NET = 256

/**
 * The nets of some cells, with every pin's position kept up to date, so that a move's effect on HPWL is quick to
 * find. Cells go by their index in the list given, and nets are numbered as those cells meet them, for locality.
 */
export class IncrementalHpwl {
  /** Lower left corners. Change them only through `moveTo`. */
  readonly x: Float64Array
  readonly y: Float64Array
  readonly netStart: Int32Array
  readonly netWeight: Float64Array
  /** The cell of each pin, or -1 for one that does not move. */
  readonly pinCell: Int32Array
  readonly pinNet: Int32Array
  /** x and y side by side. */
  readonly pinAt: Float64Array
  /** From the cell's lower left corner, x and y side by side. */
  readonly pinOffset: Float64Array
  /** Cell `c` has the pins `cellPins[cellStart[c]]` up to `cellPins[cellStart[c + 1]]`, those of one net together. */
  readonly cellStart: Int32Array
  readonly cellPins: Int32Array
  /** How many trial moves have been kept. */
  keptCount: number = 0
  /** The `keptCount` at which a pin of each net last moved. */
  private readonly changedAt: Int32Array
  /** The design's net for each of these. */
  private readonly nets: Int32Array
  private readonly length: Float64Array
  private readonly visited: Int32Array
  private visit = 0
  private readonly moved: number[] = []
  private movedCount = 0
  private readonly changed: number[] = []
  private changedCount = 0
  private readonly otherNets: number[] = []

  /** Nets with more pins than `largestNet` are left out of gains. */
  constructor(
    private readonly layout: Layout,
    private readonly cells: Int32Array,
    private readonly guard?: DensityGuard,
    largestNet: number = LARGEST_NET,
  ) {
    const { design, x, y } = layout
    this.x = new Float64Array(cells.length).map((_, i) => x[cells[i]])
    this.y = new Float64Array(cells.length).map((_, i) => y[cells[i]])
    const indexOf = new Int32Array(design.cellCount).fill(-1)
    cells.forEach((cell, i) => (indexOf[cell] = i))
    const firstCell = new Int32Array(design.netCount).fill(-1)
    for (let net = 0; net < design.netCount; net++) {
      if (design.degree(net) < 2) continue
      for (let pin = design.netStart[net]; pin < design.netStart[net + 1] && firstCell[net] < 0; pin++) {
        if (design.degree(net) <= largestNet) firstCell[net] = indexOf[design.pinCell[pin]]
      }
      if (firstCell[net] < 0) this.otherNets.push(net)
    }
    const nets = (this.nets = groupBy(firstCell, cells.length).items)
    this.netWeight = new Float64Array(nets.length).map((_, i) => design.netWeight[nets[i]])
    this.netStart = new Int32Array(nets.length + 1)
    nets.forEach((net, i) => (this.netStart[i + 1] = this.netStart[i] + design.degree(net)))
    const pinCount = this.netStart[nets.length]
    this.pinCell = new Int32Array(pinCount)
    this.pinNet = new Int32Array(pinCount)
    this.pinAt = new Float64Array(2 * pinCount)
    this.pinOffset = new Float64Array(2 * pinCount)
    this.readPins(indexOf)
    const { start, items } = groupBy(this.pinCell, cells.length)
    this.cellStart = start
    this.cellPins = items
    this.length = new Float64Array(nets.length).map((_, net) => this.measure(net))
    this.visited = new Int32Array(nets.length)
    this.changedAt = new Int32Array(nets.length)
  }

  private readPins(indexOf: Int32Array): void {
    const { nets, pinCell, pinNet, pinOffset, pinAt } = this
    const { design, x, y, width, height, pinX, pinY } = this.layout
    // Pins visit cells in random order. With a cell's figures side by side, a pin costs one cache miss and not four.
    const boxes = new Float64Array(4 * design.cellCount)
    for (let cell = 0; cell < design.cellCount; cell++) {
      boxes[4 * cell] = x[cell]
      boxes[4 * cell + 1] = y[cell]
      boxes[4 * cell + 2] = width[cell] / 2
      boxes[4 * cell + 3] = height[cell] / 2
    }
    for (let own = 0, at = 0; own < nets.length; own++) {
      for (let pin = design.netStart[nets[own]], end = design.netStart[nets[own] + 1]; pin < end; pin++, at++) {
        const cell = design.pinCell[pin]
        pinCell[at] = indexOf[cell]
        pinNet[at] = own
        pinAt[2 * at] = boxes[4 * cell] + (pinOffset[2 * at] = boxes[4 * cell + 2] + pinX[pin])
        pinAt[2 * at + 1] = boxes[4 * cell + 1] + (pinOffset[2 * at + 1] = boxes[4 * cell + 3] + pinY[pin])
      }
    }
  }

  /** Takes new weights, given for the design's nets. */
  weigh(weights: Float64Array): void {
    this.nets.forEach((net, own) => (this.netWeight[own] = weights[net]))
  }

  /** Writes the positions to the layout, and returns the design's HPWL. */
  commit(): number {
    this.cells.forEach((cell, i) => {
      this.layout.x[cell] = this.x[i]
      this.layout.y[cell] = this.y[i]
    })
    const others = this.otherNets.reduce((sum, net) => sum + netLength(this.layout, net), 0)
    return this.length.reduce((sum, length) => sum + length, others)
  }

  /** Moves a cell on trial. Follow one or more of these with `keepIfGaining` or `undo`. */
  moveTo(cell: number, x: number, y: number): void {
    const { moved } = this
    moved[this.movedCount++] = cell
    moved[this.movedCount++] = this.x[cell]
    moved[this.movedCount++] = this.y[cell]
    this.put(cell, x, y)
  }

  /** Gives a cell's pins the offsets of another orientation. Call it during a trial move of the cell: `undo` does not turn it back. */
  turn(cell: number, orientation: number): void {
    const { design } = this.layout
    const sides = [design.width[this.cells[cell]], design.height[this.cells[cell]]]
    const [width, height] = isSideways(orientation) ? sides.reverse() : sides
    for (let at = this.cellStart[cell]; at < this.cellStart[cell + 1]; at++) {
      const own = this.cellPins[at]
      const net = this.pinNet[own]
      const pin = design.netStart[this.nets[net]] + own - this.netStart[net]
      this.pinOffset[2 * own] = width / 2 + turnedX(orientation, design.pinX[pin], design.pinY[pin])
      this.pinOffset[2 * own + 1] = height / 2 + turnedY(orientation, design.pinX[pin], design.pinY[pin])
    }
    this.put(cell, this.x[cell], this.y[cell])
  }

  /** How much shorter the weighted wirelength is with the trial moves. */
  gain(): number {
    const { moved, changed, visited, cellStart, cellPins, pinNet } = this
    const visit = ++this.visit
    let gain = 0
    let count = 0
    for (let i = 0; i < this.movedCount; i += 3) {
      const cell = moved[i] | 0
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
        const net = pinNet[cellPins[at]]
        if (visited[net] === visit) continue
        visited[net] = visit
        const length = this.measure(net)
        changed[count++] = net
        changed[count++] = length
        gain += this.netWeight[net] * (this.length[net] - length)
      }
    }
    this.changedCount = count
    return gain
  }

  /** Keeps the trial moves if they gain more than `least` and overfill no bin, and undoes them otherwise. */
  keepIfGaining(least: number): boolean {
    if (this.gain() <= least || (this.guard && !this.recordWith(this.guard))) {
      this.undo()
      return false
    }
    this.keep()
    return true
  }

  /** Keeps the trial moves, whatever the guard would say. `gain` must have been called since the last of them. */
  keep(): void {
    const now = ++this.keptCount
    for (let i = 0; i < this.changedCount; i += 2) {
      this.length[this.changed[i] | 0] = this.changed[i + 1]
      this.changedAt[this.changed[i] | 0] = now
    }
    this.movedCount = 0
  }

  /** Whether a kept move has moved a pin on a net of this cell, since `keptCount` had some value. */
  hasChanged(cell: number, since: number): boolean {
    const { cellStart, cellPins, pinNet, changedAt } = this
    for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++)
      if (changedAt[pinNet[cellPins[at]]] > since) return true
    return false
  }

  undo(): void {
    const { moved } = this
    for (let i = this.movedCount - 3; i >= 0; i -= 3) this.put(moved[i] | 0, moved[i + 1], moved[i + 2])
    this.movedCount = 0
  }

  /** Records the trial moves with the guard, unless they would raise the excess. */
  private recordWith(guard: DensityGuard): boolean {
    const { moved, x, y } = this
    let added = 0
    for (let i = 0; i < this.movedCount; i += 3)
      added += guard.move(moved[i], moved[i + 1], moved[i + 2], x[moved[i]], y[moved[i]])
    if (added <= TOLERANCE) return true
    for (let i = 0; i < this.movedCount; i += 3)
      guard.move(moved[i], x[moved[i]], y[moved[i]], moved[i + 1], moved[i + 2])
    return false
  }

  /** Moves a cell for good, and leaves the lengths stale. For a caller that needs only optimal regions. */
  put(cell: number, x: number, y: number): void {
    const { cellStart, cellPins, pinAt, pinOffset } = this
    this.x[cell] = x
    this.y[cell] = y
    for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
      const entry = 2 * cellPins[at]
      pinAt[entry] = x + pinOffset[entry]
      pinAt[entry + 1] = y + pinOffset[entry + 1]
    }
  }

  private measure(net: number): number {
    const { pinAt } = this
    const start = 2 * this.netStart[net]
    const end = 2 * this.netStart[net + 1]
    if (end - start === 4)
      return Math.abs(pinAt[start] - pinAt[start + 2]) + Math.abs(pinAt[start + 1] - pinAt[start + 3])
    let left = pinAt[start]
    let right = left
    let bottom = pinAt[start + 1]
    let top = bottom
    for (let entry = start + 2; entry < end; entry += 2) {
      const x = pinAt[entry]
      const y = pinAt[entry + 1]
      if (x < left) left = x
      if (x > right) right = x
      if (y < bottom) bottom = y
      if (y > top) top = y
    }
    return right - left + top - bottom
  }
}
