import type { Hypergraph } from '../model/hypergraph'

/** How strongly one vertex at a time is tied to each group of its neighbours. This is the inner loop of every clustering. */
export class Neighbours {
  /** The groups that the vertex is tied to are the first `count` of these. */
  readonly groups: Int32Array
  /** By group. It is 0 for those that are not listed. */
  readonly ties: Float64Array
  count: number = 0

  /** A net ties each pair of its vertices by its `strength`. The caller may change `groupOf` between two vertices. */
  constructor(
    private readonly graph: Hypergraph,
    private readonly strength: Float64Array,
    private readonly groupOf: Int32Array,
  ) {
    this.groups = new Int32Array(graph.vertexCount + 1)
    this.ties = new Float64Array(graph.vertexCount)
  }

  gather(vertex: number): void {
    const { groups, ties, strength, groupOf } = this
    const { vertexStart, vertexNets, netStart, pins } = this.graph
    for (let i = this.count - 1; i >= 0; i--) ties[groups[i]] = 0
    let count = 0
    for (let at = vertexStart[vertex], last = vertexStart[vertex + 1]; at < last; at++) {
      const net = vertexNets[at]
      const tie = strength[net]
      if (!(tie > 0)) continue
      for (let pin = netStart[net], end = netStart[net + 1]; pin < end; pin++) {
        const other = pins[pin]
        if (other === vertex) continue
        const group = groupOf[other]
        const before = ties[group]
        // A branch on whether the group is new would be mispredicted half of the time.
        groups[count] = group
        count += +(before === 0)
        ties[group] = before + tie
      }
    }
    this.count = count
  }
}
