import type { IncrementalHpwl } from './incremental-hpwl'

/** Room for the ends of two rows' parts of a window. */
const MOST_BOUNDS = 4

/**
 * The windows in which a search found no gain. It would find none again while their cells, their bounds and all their nets' pins
 * stay where they are, so a later pass may skip them and still give the same result.
 */
export class SettledWindows {
  /** For the window that starts at each cell: when it was searched, and its `key`. */
  private readonly searchedAt: Int32Array
  private readonly keys: Float64Array
  private readonly key: Float64Array
  private first = 0

  constructor(
    private readonly incremental: IncrementalHpwl,
    mostCells: number,
  ) {
    this.key = new Float64Array(MOST_BOUNDS + 3 * mostCells)
    this.searchedAt = new Int32Array(incremental.x.length).fill(-1)
    this.keys = new Float64Array(incremental.x.length * this.key.length)
  }

  has(cells: readonly number[], bounds: readonly number[] = []): boolean {
    const { key, keys, incremental } = this
    key.fill(-1).set(bounds)
    cells.forEach((cell, i) => {
      key[MOST_BOUNDS + 3 * i] = cell
      key[MOST_BOUNDS + 3 * i + 1] = incremental.x[cell]
      key[MOST_BOUNDS + 3 * i + 2] = incremental.y[cell]
    })
    const first = (this.first = cells[0])
    for (let i = 0; i < key.length; i++) if (keys[first * key.length + i] !== key[i]) return false
    return this.searchedAt[first] >= 0 && !cells.some((cell) => incremental.hasChanged(cell, this.searchedAt[first]))
  }

  /** Adds the window that `has` was last asked about. */
  add(): void {
    this.keys.set(this.key, this.first * this.key.length)
    this.searchedAt[this.first] = this.incremental.keptCount
  }
}
