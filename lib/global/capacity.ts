import { BinGrid } from '../model/bin-grid'
import { type Box, clamp } from '../model/geometry'

/** How much free area any box holds, in constant time. Within a bin, the free area counts as evenly spread. */
export class Capacity {
  private readonly grid: BinGrid
  /** For each corner of the bins, the free area below it and to its left. */
  private readonly sums: Float64Array

  constructor(region: Box, freeSpace: readonly Box[], binSide: number) {
    const [wide, tall] = [region.width, region.height].map((length) => length / Math.ceil(length / binSide))
    const { columns, rows, area } = (this.grid = new BinGrid(region, wide, tall))
    for (const { x, y, width, height } of freeSpace) this.grid.add(x, y, width, height)
    this.sums = new Float64Array((columns + 1) * (rows + 1))
    for (let row = 0; row < rows; row++) {
      for (let column = 0, inRow = 0; column < columns; column++) {
        const corner = row * (columns + 1) + column + 1
        this.sums[corner + columns + 1] = this.sums[corner] + (inRow += area[row * columns + column])
      }
    }
  }

  within({ x, y, width, height }: Box): number {
    return this.upTo(x + width, y + height) - this.upTo(x, y + height) - this.upTo(x + width, y) + this.upTo(x, y)
  }

  /** The share of a box's length, along an axis, at which it has held `wanted`. A half where that says nothing. */
  cut(box: Box, axis: 'x' | 'y', wanted: number): number {
    if (!(wanted >= 0) || this.within(box) <= 1e-9 * box.width * box.height) return 0.5
    let share = 0.5
    for (let step = 0.25; step > 1e-4; step /= 2) {
      const width = axis === 'x' ? share * box.width : box.width
      const height = axis === 'y' ? share * box.height : box.height
      share += this.within({ x: box.x, y: box.y, width, height }) < wanted ? step : -step
    }
    return share
  }

  private upTo(x: number, y: number): number {
    const { region, binWidth, binHeight, columns, rows } = this.grid
    const across = clamp((x - region.x) / binWidth, 0, columns)
    const up = clamp((y - region.y) / binHeight, 0, rows)
    const column = Math.min(Math.floor(across), columns - 1)
    const row = Math.min(Math.floor(up), rows - 1)
    const { sums } = this
    const corner = row * (columns + 1) + column
    const below = sums[corner] + (across - column) * (sums[corner + 1] - sums[corner])
    const above =
      sums[corner + columns + 1] + (across - column) * (sums[corner + columns + 2] - sums[corner + columns + 1])
    return below + (up - row) * (above - below)
  }
}
