import { ChargeGrid, type Charges, type GridShape } from '../compute/charge-grid'
import { poisson, SpectralFilter } from '../compute/spectral-filter'
import type { Workspace } from '../compute/workspace'
import type { Box } from '../model/geometry'

/** How much the fullest bin may grow between two evaluations before the fixed-point sums could wrap. */
const PEAK_HEADROOM = 64

/** ePlace's density penalty: objects are charges, and their energy is least when the density is even. */
export class ElectricField {
  /** At the last evaluation: the area of cells, fillers aside, that exceeds the target density. */
  excess: number = 0
  private readonly grid: ChargeGrid
  private readonly solver: SpectralFilter
  /** The share of each bin that is open to cells. */
  private readonly open: Float32Array
  private readonly background: Float32Array
  private readonly density: Float32Array
  private readonly potential: Float32Array
  private target = 1
  private peakBound = Infinity

  /** `freeSpace` is where cells may go. The first `cellCount` charges are cells, and the rest fillers. */
  constructor(
    workspace: Workspace,
    readonly shape: GridShape,
    freeSpace: readonly Box[],
    private readonly cellCount: number,
  ) {
    this.grid = new ChargeGrid(workspace, shape)
    this.solver = new SpectralFilter(this.grid, poisson)
    this.open = this.grid.newMap()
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
    this.open.forEach((share, bin) => (this.background[bin] = targetDensity * Math.max(0, 1 - share)))
  }

  /** Call this after moving objects by more than a step. */
  forget(): void {
    this.peakBound = Infinity
  }

  /** The room left in each bin, as a density, once the cells are in. */
  roomLeft(charges: Charges): Float32Array {
    this.depositCells(charges)
    return this.density.map((density) => Math.max(0, this.target - density))
  }

  evaluate(charges: Charges, gradient: Float32Array): void {
    const { grid, density } = this
    this.depositCells(charges)
    this.excess = grid.excess
    grid.deposit(charges, [this.cellCount, charges.densities.length], density, density, this.target, this.peakBound)
    this.peakBound = PEAK_HEADROOM * Math.max(1, grid.peak)
    this.solver.apply(density, this.potential)
    grid.gradient(charges, this.potential, gradient)
  }

  private depositCells(charges: Charges): void {
    // No bin can hold more than all the charge there is.
    this.peakBound = Math.min(this.peakBound, this.density.length)
    this.grid.deposit(charges, [0, this.cellCount], this.density, this.background, this.target, this.peakBound)
  }
}
