import { ChargeGrid, type Charges, type GridShape } from '../../core/kernels/charge-grid'
import type { Workspace } from '../../core/kernels/workspace'
import type { Box } from '../../core/model/geometry'
import { boxBlur } from '../../core/numeric/box-blur'
import type { Chosen } from '../../core/run/plugin'
import { BinPenalty } from './engine/bin-penalty'
import type { DensityModel } from './engine/density-model'

/** How much the fullest bin may grow between two evaluations before the fixed-point sums could wrap. */
const PEAK_HEADROOM = 64
/** How far to each side a bin's surroundings reach, when gaps are told from open space. */
const GAP_IN_BINS = 8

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
  private readonly blocked: Float32Array
  private peakBound = Infinity

  /** `freeSpace` is where cells may go. The first `cellCount` charges are cells, and the rest fillers. */
  constructor(
    workspace: Workspace,
    readonly shape: GridShape,
    freeSpace: readonly Box[],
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
  }

  /** Call this after moving objects by more than a step. */
  forget(): void {
    this.peakBound = Infinity
  }

  /** Updates `excess` and `density` for the cells alone, seen through tents, among the blocked area as it really is. */
  measure(charges: Charges): void {
    // No bin can hold more than all the charge there is.
    this.grid.deposit(charges, [0, this.cellCount], this.density, this.blocked, this.target, this.density.length)
    // Bells cannot even out what is finer than their radius, so their overflow is taken in blocks of about that size.
    const block = 2 ** Math.round(Math.log2(this.model.radius ?? 1))
    this.excess = block === 1 ? this.grid.excess : this.excessInBlocks(block)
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
  update(charges: Charges): void {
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
    this.grid.gradient(charges, potential, out, this.model.radius)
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
