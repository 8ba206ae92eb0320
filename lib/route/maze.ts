import type { GcellGraph } from '../core/model/gcell-graph'
import { MaxHeap } from '../core/numeric/heap'

/** Where a search may go. */
export interface SearchBounds {
  /** Tiles beyond the box around the net. */
  readonly margin: number
  /** An extra cost for entering a tile. It may be infinite. */
  readonly penalty?: (tile: number) => number
}

/** Point-to-path A* search: grows a tree from one piece of a net to the others, each time to the nearest. */
export class Maze {
  /** The tiles that all its searches have visited. */
  visits: number = 0
  private readonly goal = new Int32Array(4)
  private penalty: SearchBounds['penalty'] = undefined
  private readonly distance: Float64Array
  private readonly cameBy: Int32Array
  private readonly seenIn: Int32Array
  /**
   * For each tile, `base` plus the number of its piece. Values below `base` are left from earlier nets, so nothing
   * needs clearing.
   */
  private readonly pieceOf: Float64Array
  private readonly heap = new MaxHeap()
  private search = 0
  private base = 1

  /**
   * A* needs every edge to cost at least 1. A tile keeps only its cheapest way in, so with `bendCost` a path may not be
   * the cheapest.
   */
  constructor(
    private readonly graph: GcellGraph,
    private readonly cost: Float64Array,
    private readonly bendCost: number = 0,
  ) {
    this.distance = new Float64Array(graph.tileCount)
    this.cameBy = new Int32Array(graph.tileCount)
    this.seenIn = new Int32Array(graph.tileCount)
    this.pieceOf = new Float64Array(graph.tileCount)
  }

  /** The edges that join some disjoint sets of tiles. */
  join(pieces: readonly (readonly number[])[], bounds: SearchBounds): number[] {
    const { graph, pieceOf, cameBy, base } = this
    pieces.forEach((piece, i) => piece.forEach((tile) => (pieceOf[tile] = base + i)))
    const [left, bottom, right, top] = this.boxAround(pieces)
    const { margin } = bounds
    const window = [Math.max(0, left - margin), Math.max(0, bottom - margin)]
    window.push(Math.min(graph.columns - 1, right + margin), Math.min(graph.rows - 1, top + margin))
    const [tree, edges]: number[][] = [[...pieces[0]], []]
    for (let rest = pieces.slice(1); rest.length > 0;) {
      const goal = this.boxAround(rest)
      // If infinite penalties block every path, search again without them.
      const end = this.nearest(tree, goal, window, bounds.penalty) ?? this.nearest(tree, goal, window)!
      const reached = pieces[pieceOf[end] - base]
      rest = rest.filter((piece) => piece !== reached)
      for (let tile = end; cameBy[tile] >= 0;) {
        const edge = cameBy[tile]
        edges.push(edge)
        if (tile !== end) pieceOf[tree[tree.push(tile) - 1]] = base
        tile = edge >> 1 === tile ? graph.farEnd(edge) : edge >> 1
      }
      for (const tile of reached) pieceOf[tree[tree.push(tile) - 1]] = base
    }
    this.base += pieces.length
    return edges
  }

  private nearest(
    sources: readonly number[],
    goal: number[],
    window: number[],
    penalty?: SearchBounds['penalty'],
  ): number | undefined {
    const { distance, cameBy, pieceOf, heap, base, bendCost } = this
    const { columns } = this.graph
    this.search++
    this.goal.set(goal)
    this.penalty = penalty
    heap.clear()
    for (const tile of sources) this.reach(tile, tile % columns, (tile / columns) | 0, -1, 0)
    while (heap.size > 0) {
      const tile = heap.topValue
      const key = -heap.topKey
      heap.pop()
      if (pieceOf[tile] > base) return tile
      const row = (tile / columns) | 0
      const column = tile - row * columns
      const before = distance[tile]
      if (key > before + this.heuristic(column, row)) continue
      this.visits++
      const way = cameBy[tile] < 0 ? -1 : cameBy[tile] & 1
      const across = way === 1 ? before + bendCost : before
      const up = way === 0 ? before + bendCost : before
      if (column > window[0]) this.reach(tile - 1, column - 1, row, 2 * tile - 2, across)
      if (column < window[2]) this.reach(tile + 1, column + 1, row, 2 * tile, across)
      if (row > window[1]) this.reach(tile - columns, column, row - 1, 2 * (tile - columns) + 1, up)
      if (row < window[3]) this.reach(tile + columns, column, row + 1, 2 * tile + 1, up)
    }
    return undefined
  }

  private reach(tile: number, column: number, row: number, edge: number, before: number): void {
    const { seenIn, distance, penalty } = this
    const length = edge < 0 ? 0 : before + this.cost[edge] + (penalty ? penalty(tile) : 0)
    if (length === Infinity || (seenIn[tile] === this.search && length >= distance[tile])) return
    seenIn[tile] = this.search
    distance[tile] = length
    this.cameBy[tile] = edge
    this.heap.push(-(length + this.heuristic(column, row)), tile)
  }

  /** The distance left is scaled up very slightly. That breaks ties toward the goal, so far fewer tiles are visited. */
  private heuristic(column: number, row: number): number {
    const { goal } = this
    const across = Math.max(0, goal[0] - column, column - goal[2])
    const up = Math.max(0, goal[1] - row, row - goal[3])
    return 1.0001 * (across + up) + (across > 0 && up > 0 ? this.bendCost : 0)
  }

  /** Left, bottom, right and top. */
  private boxAround(pieces: readonly (readonly number[])[]): number[] {
    const { graph } = this
    const box = [Infinity, Infinity, 0, 0]
    for (const piece of pieces) {
      for (const tile of piece) {
        box[0] = Math.min(box[0], graph.columnOf(tile))
        box[1] = Math.min(box[1], graph.rowOf(tile))
        box[2] = Math.max(box[2], graph.columnOf(tile))
        box[3] = Math.max(box[3], graph.rowOf(tile))
      }
    }
    return box
  }
}
