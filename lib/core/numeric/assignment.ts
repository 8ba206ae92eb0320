/** Least-cost perfect matching by shortest augmenting paths (the Hungarian method), reusing its memory. */
export class Assignment {
  /** Fill `cost[row * size + column]`, then call `solve(size)`. */
  readonly cost: Float64Array
  private readonly rowPrice: Float64Array
  private readonly columnPrice: Float64Array
  private readonly slack: Float64Array
  private readonly rowOf: Int32Array
  private readonly cameFrom: Int32Array
  private readonly reached: Uint8Array

  constructor(largestSize: number, mostRows: number = largestSize) {
    this.cost = new Float64Array(mostRows * largestSize)
    this.rowPrice = new Float64Array(largestSize)
    this.columnPrice = new Float64Array(largestSize + 1)
    this.slack = new Float64Array(largestSize + 1)
    this.rowOf = new Int32Array(largestSize + 1)
    this.cameFrom = new Int32Array(largestSize + 1)
    this.reached = new Uint8Array(largestSize + 1)
  }

  /** The row that each column gets. With fewer rows than columns, some get -1. The array is valid until the next call. */
  solve(size: number, rows: number = size): Int32Array {
    const { rowOf, cameFrom } = this
    this.rowPrice.fill(0)
    this.columnPrice.fill(0)
    rowOf.fill(-1)
    for (let row = 0; row < rows; row++) {
      // Column `size` is a stand-in that holds the new row until a path frees a real one.
      rowOf[size] = row
      for (let column = this.nearestFreeColumn(size); column !== size; column = cameFrom[column]) {
        rowOf[column] = rowOf[cameFrom[column]]
      }
    }
    return rowOf
  }

  private nearestFreeColumn(size: number): number {
    const { cost, rowPrice, columnPrice, slack, rowOf, cameFrom, reached } = this
    for (let column = 0; column <= size; column++) {
      slack[column] = Infinity
      reached[column] = 0
    }
    let current = size
    while (rowOf[current] >= 0) {
      reached[current] = 1
      const row = rowOf[current]
      let nearest = -1
      let distance = Infinity
      for (let column = 0; column < size; column++) {
        if (reached[column]) continue
        const reduced = cost[row * size + column] - rowPrice[row] - columnPrice[column]
        if (reduced < slack[column]) {
          slack[column] = reduced
          cameFrom[column] = current
        }
        if (slack[column] < distance) {
          distance = slack[column]
          nearest = column
        }
      }
      for (let column = 0; column <= size; column++) {
        if (reached[column]) {
          rowPrice[rowOf[column]] += distance
          columnPrice[column] -= distance
        } else slack[column] -= distance
      }
      current = nearest
    }
    return current
  }
}
