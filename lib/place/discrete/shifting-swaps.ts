import { sumSimple } from 'simple-statistics'
import type { Random } from '../../core/numeric/random'
import { type MovesBetweenBins, nearBin } from './bin-moves'
import type { BinnedCells } from './binned-cells'

/**
 * Pawanekar 2017, Algorithm 5: two cells trade bins, and the bins to the right of each shift by the difference in width. So a
 * bin is as wide as its cells, and only rows need a limit. A swap is priced by the nets of its two cells.
 *
 * It moves bins and not cells, so call `cells.follow()` before the cells' positions are read.
 */
export class ShiftingSwaps implements MovesBetweenBins {
  private readonly rowLoad: Float64Array
  /** How far the bins shift for a unit of area. */
  private readonly lengthPerArea: number
  private first = 0
  private second = 0

  constructor(
    readonly cells: BinnedCells,
    rowLength: number,
    private readonly rowLimit: number,
  ) {
    const { columns, rows } = cells.slots
    this.rowLoad = new Float64Array(rows)
    cells.load.forEach((area, bin) => (this.rowLoad[Math.floor(bin / columns)] += area))
    this.lengthPerArea = (rows * rowLength) / sumSimple([...this.rowLoad]) || 0
  }

  propose(random: Random, range: number): number {
    const { binOf, members, area, slots, count } = this.cells
    const first = (this.first = random.below(count))
    const bin = nearBin(slots, binOf[first], Math.round(range / slots.oneBin), random)
    if (bin === binOf[first] || members[bin].length === 0) return NaN
    const second = (this.second = members[bin][random.below(members[bin].length)])
    const [gaining, losing] = area[first] > area[second] ? [second, first] : [first, second]
    const [to, from] = [this.rowOf(gaining), this.rowOf(losing)]
    const gained = area[losing] - area[gaining]
    if (to !== from && this.rowLoad[to] + gained > Math.max(this.rowLimit, this.rowLoad[from])) return NaN
    const before = this.lengthAt(first) + this.lengthAt(second)
    this.exchangeBins()
    const after = this.lengthAt(first) + this.lengthAt(second)
    this.exchangeBins()
    return after - before
  }

  accept(): void {
    const { cells, first, second } = this
    const gained = cells.area[second] - cells.area[first]
    const [firstBin, secondBin] = [cells.binOf[first], cells.binOf[second]]
    this.widen(firstBin, gained)
    this.widen(secondBin, -gained)
    cells.rebin(first, secondBin)
    cells.rebin(second, firstBin)
  }

  /** A proposal changes nothing. */
  reject(): void {}

  private rowOf(cell: number): number {
    return Math.floor(this.cells.binOf[cell] / this.cells.slots.columns)
  }

  private exchangeBins(): void {
    const { binOf } = this.cells
    const firstBin = binOf[this.first]
    binOf[this.first] = binOf[this.second]
    binOf[this.second] = firstBin
  }

  private widen(bin: number, area: number): void {
    const { x, columns } = this.cells.slots
    const row = Math.floor(bin / columns)
    const shift = area * this.lengthPerArea
    this.rowLoad[row] += area
    x[bin] += shift / 2
    for (let right = bin + 1; right < (row + 1) * columns; right++) x[right] += shift
  }

  /** The length of a cell's nets, with every cell at its bin. One that both cells are on counts twice, but a swap does not change it. */
  private lengthAt(cell: number): number {
    const { binOf, slots, incremental } = this.cells
    const { cellStart, cellPins, pinNet, netStart, netWeight, pinCell, pinAt } = incremental
    let length = 0
    for (let at = cellStart[cell], last = -1; at < cellStart[cell + 1]; at++) {
      const net = pinNet[cellPins[at]]
      if (net === last) continue
      last = net
      let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity]
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        const own = pinCell[pin]
        const x = own < 0 ? pinAt[2 * pin] : slots.x[binOf[own]]
        const y = own < 0 ? pinAt[2 * pin + 1] : slots.y[binOf[own]]
        left = Math.min(left, x)
        right = Math.max(right, x)
        bottom = Math.min(bottom, y)
        top = Math.max(top, y)
      }
      length += netWeight[net] * (right - left + top - bottom)
    }
    return length
  }
}
