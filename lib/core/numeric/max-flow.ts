import { groupBy } from '../model/arrays'

/** Flows below this are rounding noise. */
const EPSILON = 1e-9

/** Maximum flow by Dinic's method, between sets of nodes that may grow from one call to the next. */
export class MaxFlow {
  /** 1 for a source, -1 for a sink, 0 for any other node. */
  readonly role: Int8Array
  value: number = 0
  private readonly start: Int32Array
  private readonly head: Int32Array
  private readonly reverse: Int32Array
  private readonly spare: Float64Array
  /** Whether each arc's reverse has room. A search toward the sources then reads its arcs in order. */
  private readonly isOpenBack: Uint8Array
  private readonly distance: Int32Array
  private readonly queue: Int32Array
  private readonly cursor: Int32Array

  /** Each arc is a tail, a head and a capacity, one after the other. */
  constructor(
    readonly nodeCount: number,
    arcs: readonly number[],
  ) {
    // Arc i is the half-arcs 2i and 2i + 1, which are then sorted by their tails.
    const tails = new Int32Array((2 * arcs.length) / 3).map((_, half) => arcs[3 * (half >> 1) + (half & 1)])
    const { start, items } = groupBy(tails, nodeCount)
    const placeOf = new Int32Array(items.length)
    items.forEach((half, place) => (placeOf[half] = place))
    this.start = start
    this.head = items.map((half) => tails[half ^ 1])
    this.reverse = items.map((half) => placeOf[half ^ 1])
    this.spare = new Float64Array(items.length).map((_, place) =>
      items[place] & 1 ? 0 : arcs[3 * (items[place] >> 1) + 2],
    )
    this.isOpenBack = new Uint8Array(items.length)
    for (let arc = 0; arc < items.length; arc++) this.isOpenBack[this.reverse[arc]] = +(this.spare[arc] > EPSILON)
    this.role = new Int8Array(nodeCount)
    ;[this.distance, this.queue, this.cursor] = [0, 1, 2].map(() => new Int32Array(nodeCount))
  }

  /** Adds flow until no more fits, or until the total passes `enough`. Returns the total. */
  augment(enough: number = Infinity): number {
    while (this.value <= enough && this.layer()) this.pushAll()
    return this.value
  }

  /** The same, with a yield after each of Dinic's phases. */
  *augmenting(enough: number): Generator<void, number> {
    while (this.value <= enough && this.layer()) yield this.pushAll()
    return this.value
  }

  /**
   * Marks what can still be reached from a node (`way` 1), or can still reach it (-1), and was not marked yet. Returns those
   * nodes, in an array that is valid until the next call.
   */
  spread(from: number, way: 1 | -1, isMarked: Uint8Array): Int32Array {
    const { start, head, isOpenBack, spare, queue } = this
    let end = 0
    if (!isMarked[from]) isMarked[(queue[end++] = from)] = 1
    for (let i = 0; i < end; i++) {
      for (let arc = start[queue[i]]; arc < start[queue[i] + 1]; arc++) {
        if (!isMarked[head[arc]] && (way > 0 ? spare[arc] > EPSILON : isOpenBack[arc]))
          isMarked[(queue[end++] = head[arc])] = 1
      }
    }
    return queue.subarray(0, end)
  }

  /** Finds each node's distance to a sink. False if no source has one. */
  private layer(): boolean {
    const { start, head, isOpenBack, queue, distance, role } = this
    let end = 0
    let isJoined = false
    for (let node = 0; node < this.nodeCount; node++)
      if ((distance[node] = role[node] < 0 ? 0 : -1) === 0) queue[end++] = node
    for (let i = 0; i < end; i++) {
      const node = queue[i]
      const next = distance[node] + 1
      for (let arc = start[node], last = start[node + 1]; arc < last; arc++) {
        if (!isOpenBack[arc]) continue
        const other = head[arc]
        if (distance[other] >= 0) continue
        distance[other] = next
        if (role[other] > 0) isJoined = true
        else queue[end++] = other
      }
    }
    return isJoined
  }

  private pushAll(): void {
    const { role, nodeCount } = this
    this.cursor.set(this.start.subarray(0, nodeCount))
    for (let node = 0; node < nodeCount; node++) if (role[node] > 0) this.pushFrom(node)
  }

  /** Sends flow down the layers, path by path. `queue` holds the arcs of the path. */
  private pushFrom(source: number): void {
    const { start, head, reverse, spare, isOpenBack, queue: path, distance, cursor, role } = this
    for (let node = source, length = 0; distance[source] > 0;) {
      if (role[node] < 0) {
        let amount = Infinity
        for (let i = 0; i < length; i++) amount = Math.min(amount, spare[path[i]])
        for (let i = 0; i < length; i++) {
          spare[path[i]] -= amount
          spare[reverse[path[i]]] += amount
          isOpenBack[path[i]] = +(spare[reverse[path[i]]] > EPSILON)
          isOpenBack[reverse[path[i]]] = +(spare[path[i]] > EPSILON)
        }
        this.value += amount
        for (length = 0; spare[path[length]] > EPSILON;) length++
      } else {
        let arc = cursor[node]
        const end = start[node + 1]
        while (arc < end && (spare[arc] <= EPSILON || distance[head[arc]] !== distance[node] - 1)) arc++
        cursor[node] = arc
        if (arc < end) path[length++] = arc
        else {
          distance[node] = -1
          length--
        }
      }
      node = length > 0 ? head[path[length - 1]] : source
    }
  }
}
