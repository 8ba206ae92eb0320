import { ChargeGrid, type Charges, type GridShape } from '../../core/kernels/charge-grid'
import type { Workspace } from '../../core/kernels/workspace'
import { BinGrid } from '../../core/model/bin-grid'
import type { Box } from '../../core/model/geometry'
import { boxBlur } from '../../core/numeric/box-blur'
import type { Chosen } from '../../core/run/plugin'
import { BinPenalty } from './engine/bin-penalty'
import type { DensityModel } from './engine/density-model'

/** How much the fullest bin may grow between two evaluations before the fixed-point sums could wrap. */
const PEAK_HEADROOM = 64
/** How far to each side a bin's surroundings reach, when gaps are told from open space. */
const GAP_IN_BINS = 8
/** A point is its object shrunk by this factor, with the same charge. A power of two rounds nothing. */
const POINT_SCALE = 2 ** -10

/** 'exact' is equation 4 of Chen et al. 2006, and 'model' equation 5.14 of Pawanekar 2017. */
export const OVERFLOW_MEASURES = ['smoothed', 'exact', 'model'] as const

/** The map on which overflow is taken. */
export type OverflowMeasure = (typeof OVERFLOW_MEASURES)[number]

/** A density penalty: objects are charges in a potential of their own making, whose energy is least when they are even. */
export class DensityField {
  /** At the last `update` or `measure`: the area of cells, fillers aside, that exceeds the target density. */
  excess: number = 0
  readonly grid: ChargeGrid
  readonly model: BinPenalty
  /** The share of each bin that is open to cells. */
  readonly open: Float32Array
  /** What the penalty takes the blocked area for. It may be smoothed after `setTarget`. */
  readonly background: Float32Array
  readonly density: Float32Array
  /** A padded map. */
  readonly potential: Float32Array
  /** The share of each bin that is open, but that a term wants left empty. It counts from the next `setTarget`. */
  withheld?: Float32Array
  overflowBy: OverflowMeasure = 'smoothed'
  private readonly blocked: Float32Array
  /** The objects as points, for bells that are measured from their centres. */
  private points?: Omit<Charges, 'positions'>
  private arePointsStale = true
  private exactFreeArea?: Float64Array
  private peakBound = Infinity

  /** `freeSpace` is where cells may go. The first `cellCount` charges are cells, and the rest fillers. */
  constructor(
    workspace: Workspace,
    readonly shape: GridShape,
    private readonly freeSpace: readonly Box[],
    private readonly cellCount: number,
    model: Chosen<DensityModel>,
    private target: number = 1,
  ) {
    this.grid = new ChargeGrid(workspace, shape)
    this.model = new BinPenalty(this.grid, model, () => this.target)
    this.open = this.grid.newMap()
    this.blocked = this.grid.newMap()
    this.background = this.grid.newMap()
    this.density = this.grid.newMap()
    this.potential = this.grid.newPaddedMap()
    const space: Charges = {
      positions: workspace.floats(freeSpace.flatMap(({ x, y, width, height }) => [x + width / 2, y + height / 2])),
      sizes: workspace.floats(freeSpace.flatMap(({ width, height }) => [width, height])),
      densities: workspace.floats(freeSpace.length).fill(1),
    }
    this.grid.deposit(space, [0, freeSpace.length], this.open, this.open, 1, PEAK_HEADROOM)
  }

  /** Blocked area is charged to the target, so that it neither attracts nor repels cells that are spread. */
  setTarget(targetDensity: number): void {
    this.target = targetDensity
    const { open, blocked } = this
    for (let bin = 0; bin < open.length; bin++) blocked[bin] = targetDensity * Math.max(0, 1 - open[bin])
    this.withheld?.forEach((share, bin) => (this.blocked[bin] += targetDensity * share))
    this.background.set(this.blocked)
    this.model.forgetMean()
    this.arePointsStale = true
  }

  /** Call this after moving objects by more than a step. */
  forget(): void {
    this.peakBound = Infinity
  }

  /** Updates `excess` and `density` for the cells alone, among the blocked area as it really is. */
  measure(charges: Charges): void {
    const { overflowBy, density, blocked, target } = this
    const [seen, radius] = overflowBy === 'model' ? [this.asSeen(charges), this.model.radius] : [charges]
    // No bin can hold more than all the charge there is.
    this.grid.deposit(seen, [0, this.cellCount], density, blocked, target, density.length, radius)
    // Bells cannot even out what is finer than their radius, so their overflow is taken in blocks of about that size.
    const block = 2 ** Math.round(Math.log2(this.model.radius ?? 1))
    if (overflowBy === 'exact') this.excess = this.exactExcess(charges)
    else this.excess = overflowBy === 'model' || block === 1 ? this.grid.excess : this.excessInBlocks(block)
  }

  /** The objects as the density model has them. */
  asSeen(charges: Charges): Charges {
    if (!this.model.isFromCentre) return charges
    const { positions, sizes, densities } = charges
    const { workspace } = this.grid
    const points = (this.points ??= {
      sizes: workspace.floats(sizes.length),
      densities: workspace.floats(densities.length),
    })
    if (this.arePointsStale) {
      points.sizes.set(sizes.map((size) => size * POINT_SCALE))
      points.densities.set(densities.map((density) => density / POINT_SCALE ** 2))
      this.arePointsStale = false
    }
    return { positions, ...points }
  }

  /**
   * The room left in each bin, as a density, once the cells are in. A gap among crowded bins does not count: the cells around it
   * will need it, and a filler that was put there would be caught.
   */
  roomLeft(charges: Charges): Float32Array {
    this.measure(charges)
    const { density, target } = this
    const room = boxBlur(density, this.shape, GAP_IN_BINS)
    for (let bin = 0; bin < room.length; bin++) room[bin] = Math.max(0, target - Math.max(density[bin], room[bin]))
    return room
  }

  /** Updates `density` and `potential`, and `excess` among the background. */
  update(objects: Charges): void {
    const charges = this.asSeen(objects)
    const { grid, density, target, cellCount } = this
    const { radius } = this.model
    const bound = Math.min(this.peakBound, density.length)
    grid.deposit(charges, [0, cellCount], density, this.background, target, bound, radius)
    this.excess = grid.excess
    // The anchor, and one more for an even count, have no charge.
    if (charges.densities.length > cellCount + 2) {
      grid.deposit(charges, [cellCount, charges.densities.length], density, density, target, bound, radius)
    }
    this.peakBound = PEAK_HEADROOM * Math.max(1, grid.peak)
    this.model.solve(density, this.potential)
  }

  /** The penalty at the last `update`. */
  energy(): number {
    return this.model.value(this.density, this.potential)
  }

  /** The penalty's gradient at the last `update`, or the gradient of the objects' energy in another potential. */
  gradient(charges: Charges, out: Float32Array, potential: Float32Array = this.potential): void {
    this.grid.gradient(this.asSeen(charges), potential, out, this.model.radius)
  }

  private exactExcess({ positions, sizes, densities }: Charges): number {
    const { columns, rows, binWidth, binHeight } = this.shape
    const [width, height] = [columns * binWidth, rows * binHeight]
    const emptyBins = (): BinGrid => new BinGrid({ x: -width / 2, y: -height / 2, width, height }, binWidth, binHeight)
    if (!this.exactFreeArea) {
      const free = emptyBins()
      for (const box of this.freeSpace) free.add(box.x, box.y, box.width, box.height)
      this.exactFreeArea = free.area
    }
    const [used, free] = [emptyBins(), this.exactFreeArea]
    for (let x = 0, y = 1; x < 2 * this.cellCount; x += 2, y += 2)
      used.add(positions[x] - sizes[x] / 2, positions[y] - sizes[y] / 2, sizes[x], sizes[y], densities[x / 2])
    return used.area.reduce((sum, area, bin) => sum + Math.max(0, area - this.target * free[bin]), 0)
  }

  private excessInBlocks(side: number): number {
    const { columns, rows, binWidth, binHeight } = this.shape
    const { density, target } = this
    let total = 0
    for (let row = 0; row < rows; row += side) {
      for (let column = 0; column < columns; column += side) {
        let excess = -target * side * side
        for (let i = 0, bin = row * columns + column; i < side; i++, bin += columns) {
          for (let j = 0; j < side; j++) excess += density[bin + j]
        }
        total += Math.max(0, excess)
      }
    }
    return total * binWidth * binHeight
  }
}
