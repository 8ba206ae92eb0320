import type { Workspace } from './workspace'

/** Bins centred on the origin. Both counts must be among `GRID_SIDES`. */
export interface GridShape {
  readonly columns: number
  readonly rows: number
  readonly binWidth: number
  readonly binHeight: number
}

/** Charged rectangles: centres and sizes with x and y side by side, and one charge per unit area each. */
export interface Charges {
  readonly positions: Float32Array
  readonly sizes: Float32Array
  readonly densities: Float32Array
}

/** The most bins that a bell may reach past its object. One mirror image on each side is then enough. */
export const LARGEST_RADIUS = 8

/** The bin counts that the transforms take: multiples of 8 with no prime factor but 2 and 3. */
export const GRID_SIDES: readonly number[] = [1, 3, 9, 27]
  .flatMap((odd) => Array.from({ length: 10 }, (_, power) => 8 * odd * 2 ** power))
  .filter((side) => side <= 4096)
  .sort((a, b) => a - b)

const OBJECT_GRAIN = 512
const BELL_GRAIN = 128
/** A tile may reach three bins past the mirror ring. */
const PADDING = 8
const FINEST_UNIT = 2 ** 18
/** What `assembly/stencils.ts` needs for each thread. */
const STENCIL_FLOATS = 64 * 34

/** Moves charge from objects to bins, and force from a potential back to the objects. Twin: `plain/density.ts`. */
export class ChargeGrid {
  /** The `Grid` structure of `assembly/grid.ts`. */
  readonly header: Int32Array
  /** Entries in a row of a padded map. Bin (0, 0) is at `stride + 1`. */
  readonly stride: number
  /** After `deposit`: the area by which the bins exceed the target. */
  excess: number = 0
  /** After `deposit`: the density of the fullest bin. */
  peak: number = 0
  private readonly scratch: Float32Array

  constructor(
    readonly workspace: Workspace,
    readonly shape: GridShape,
  ) {
    this.scratch = workspace.floats(workspace.threads * Math.max(4 * (shape.columns + shape.rows), STENCIL_FLOATS))
    this.stride = shape.columns + PADDING
    const layerLength = this.stride * (shape.rows + PADDING)
    const layers = workspace.ints(workspace.threads * layerLength)
    const counts = [shape.columns, shape.rows, this.stride, layers.byteOffset, workspace.threads, 4 * layerLength]
    this.header = workspace.ints([...counts, 0, 0])
    new Float32Array(this.header.buffer, this.header.byteOffset + 24, 2).set([shape.binWidth, shape.binHeight])
  }

  /** One value a bin, row by row. */
  newMap(): Float32Array {
    return this.workspace.floats(this.shape.columns * this.shape.rows)
  }

  newPaddedMap(): Float32Array {
    return this.workspace.floats(this.stride * (this.shape.rows + PADDING))
  }

  /**
   * Sets `density` to `base` plus the objects from `first` up to `end`. They must add no more than `peakBound` to any
   * bin: sums are in fixed point, and that sets their unit. With a `radius`, objects are bells.
   */
  deposit(
    { positions, sizes, densities }: Charges,
    [first, end]: readonly [number, number],
    density: Float32Array,
    base: Float32Array,
    target: number,
    peakBound: number,
    radius?: number,
  ): void {
    const { workspace, header, shape } = this
    const unit = Math.min(FINEST_UNIT, 2 ** Math.floor(Math.log2(2 ** 30 / peakBound)))
    const objects = [header, first, positions, sizes, densities, unit] as const
    if (radius) workspace.run('scatterBell', end - first, BELL_GRAIN, ...objects, radius, this.scratch)
    else workspace.run('scatterCharge', end - first, OBJECT_GRAIN, ...objects, this.scratch)
    workspace.run('collectCharge', shape.rows, this.rowGrain, header, density, base, unit, target)
    this.excess = workspace.total(0) * shape.binWidth * shape.binHeight
    this.peak = workspace.peak(1)
  }

  /** The gradient of each object's energy in a padded potential. */
  gradient(
    { positions, sizes, densities }: Charges,
    potential: Float32Array,
    out: Float32Array,
    radius?: number,
  ): void {
    const { workspace, header } = this
    const objects = [header, positions, sizes, densities, potential, out] as const
    if (radius) workspace.run('gatherBell', densities.length, BELL_GRAIN, ...objects, radius, this.scratch)
    else workspace.run('gatherForce', densities.length, OBJECT_GRAIN, ...objects, this.scratch)
  }

  /** Copies a map, less `level`, into a padded one that only bells may read until `mirror` has been called. */
  pad(map: Float32Array, level: number, padded: Float32Array): void {
    this.workspace.run('padMap', this.shape.rows, this.rowGrain, this.header, map, padded, level)
  }

  /** Sets the ring around a padded map's bins to their mirror image. */
  mirror(padded: Float32Array): void {
    const { stride } = this
    const { columns, rows } = this.shape
    for (let line = stride; line <= rows * stride; line += stride) {
      padded[line] = padded[line + 1]
      padded[line + columns + 1] = padded[line + columns]
    }
    padded.copyWithin(0, stride, 2 * stride)
    padded.copyWithin((rows + 1) * stride, rows * stride, (rows + 1) * stride)
  }

  /** out = a + scale b, for padded maps. */
  addScaled(out: Float32Array, a: Float32Array, b: Float32Array, scale: number): void {
    this.workspace.run('addScaled', out.length / 4, 2048, out, a, b, scale, scale)
  }

  /** The bins of a padded map, row by row. */
  unpad(
    padded: Float32Array,
    out: Float32Array = new Float32Array(this.shape.columns * this.shape.rows),
  ): Float32Array {
    const { columns, rows } = this.shape
    for (let row = 0, from = this.stride + 1; row < rows; row++, from += this.stride)
      out.set(padded.subarray(from, from + columns), row * columns)
    return out
  }

  /** Half the integral of (density - level) times a padded potential. */
  energy(density: Float32Array, level: number, potential: Float32Array): number {
    const { workspace, shape } = this
    workspace.run('mapEnergy', shape.rows, this.rowGrain, this.header, density, potential, level)
    return (workspace.total(0) * shape.binWidth * shape.binHeight) / 2
  }

  private get rowGrain(): number {
    return Math.ceil(8192 / this.shape.columns)
  }
}
