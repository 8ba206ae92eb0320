import { binAreas } from '../model/density'
import type { BinGrid } from '../model/bin-grid'
import { clamp } from '../model/geometry'
import type { Layout } from '../model/layout'

/** The bins of the ISPD 2006 contest. */
const BIN_ROWS = 10

/** Keeps detailed placement from packing cells that were spread to a target density. A cell counts where its centre is. */
export class DensityGuard {
  private readonly grid: BinGrid
  /** Below zero in a bin that is too full. */
  private readonly room: Float64Array

  constructor(
    private readonly layout: Layout,
    private readonly cells: Int32Array,
    blocking: Int32Array,
    targetDensity: number,
  ) {
    const { free } = binAreas(layout, BIN_ROWS)
    for (const cell of blocking) free.add(layout.x[cell], layout.y[cell], layout.width[cell], layout.height[cell], -1)
    this.grid = free
    this.room = free.area.map((area) => targetDensity * area)
    cells.forEach((cell, i) => this.add(i, layout.x[cell], layout.y[cell], 1))
  }

  /** Books a move, and returns by how much it raised the total excess. Booking its reverse undoes it. */
  move(cell: number, fromX: number, fromY: number, toX: number, toY: number): number {
    return this.add(cell, fromX, fromY, -1) + this.add(cell, toX, toY, 1)
  }

  private add(index: number, x: number, y: number, sign: number): number {
    const { region, binWidth, columns, rows } = this.grid
    const [width, height] = [this.layout.width[this.cells[index]], this.layout.height[this.cells[index]]]
    const column = clamp(Math.floor((x + width / 2 - region.x) / binWidth), 0, columns - 1)
    const bin = clamp(Math.floor((y + height / 2 - region.y) / binWidth), 0, rows - 1) * columns + column
    const before = Math.max(0, -this.room[bin])
    this.room[bin] -= sign * width * height
    return Math.max(0, -this.room[bin]) - before
  }
}
