import { indices, sortedBy } from '../model/arrays'
import { type Clusters, clustersBy, type Hypergraph } from '../model/hypergraph'
import {
  type ClusterGoal,
  type Clustering,
  contractGoal,
  LARGEST_RATED_NET,
  separation,
  shuffledInBlocks,
  VERTICES_PER_STEP,
} from './clustering'
import { Neighbours } from './neighbours'

/** What the published forms of FirstChoice differ in. */
export interface Affinity {
  /** What a net adds to the affinity of two of its vertices. */
  ofNet(graph: Hypergraph, net: number): number
  /** What the sum is divided by, given the weights of the vertex and of the cluster that it would join. */
  readonly crowding?: (own: number, other: number) => number
  /** Whether a vertex rates whole clusters as they stand, and not their vertices one by one. */
  readonly seesClusters: boolean
  readonly order: 'by-degree' | 'random' | 'in-blocks'
  /** Among the neighbours within this share of the best affinity, take the one of least degree, then of least weight. */
  readonly tolerance?: number
}

/** A pass that removes a smaller share of the vertices is the last. */
const LEAST_PROGRESS = 0.02

/**
 * mPL5's affinity (Chan, Cong and Sze 2005, equations 22 and 24): w(e) / ((|e| - 1) area(e)), with vertices by falling
 * degree.
 */
export const MPL: Affinity = {
  ofNet(graph, net) {
    let area = 0
    for (let pin = graph.netStart[net]; pin < graph.netStart[net + 1]; pin++)
      area += graph.vertexWeight[graph.pins[pin]]
    return graph.netWeight[net] / ((graph.size(net) - 1) * (area || 1))
  },
  seesClusters: false,
  order: 'by-degree',
}

export const firstChoice: Clustering = firstChoiceBy(MPL)

/** FirstChoice as in mPL4 (Chan et al. 2006, section 3.3.2). */
export const leastDegreeChoice: Clustering = firstChoiceBy({ ...MPL, order: 'random', tolerance: 0.1 })

/** Our own variant. It scores whole clusters and favours the lighter ones, so that all end with about the same size. */
export const EVEN: Affinity = {
  ofNet: (graph, net) => graph.pairWeight(net),
  crowding: (own, other) => Math.sqrt(own + other) || 1,
  seesClusters: true,
  order: 'in-blocks',
}

export const evenChoice: Clustering = firstChoiceBy(EVEN)

/** FirstChoice: each vertex joins the neighbour that it has the most affinity for. Passes repeat until few are left. */
export function firstChoiceBy(affinity: Affinity): Clustering {
  return function* passes(graph, goal): Generator<void, Clusters> {
    const clusters = yield* onePass(graph, goal, affinity)
    if (clusters.count <= goal.count || clusters.count >= (1 - LEAST_PROGRESS) * graph.vertexCount) return clusters
    const again = yield* passes(graph.contract(clusters), contractGoal(goal, clusters))
    return { of: clusters.of.map((cluster) => again.of[cluster]), count: again.count }
  }
}

function* onePass(graph: Hypergraph, goal: ClusterGoal, affinity: Affinity): Generator<void, Clusters> {
  const { vertexCount } = graph
  const pass = new Pass(graph, goal, affinity)
  const shuffled =
    affinity.order === 'in-blocks'
      ? shuffledInBlocks(vertexCount, goal.random)
      : goal.random.shuffle(indices(vertexCount))
  const order = affinity.order === 'by-degree' ? sortedBy(shuffled, (vertex) => -graph.degree(vertex)) : shuffled
  for (let first = 0; first < vertexCount && pass.count > goal.count; first += VERTICES_PER_STEP) {
    if (first > 0) yield
    pass.visit(order.subarray(first, first + VERTICES_PER_STEP))
  }
  const { leader } = pass
  return clustersBy(vertexCount, (vertex) => leader[vertex])
}

/** The clusters of one pass, each under the vertex that leads it. */
class Pass {
  count: number
  readonly leader: Int32Array
  private readonly weight: Float64Array
  private readonly isJoined: Uint8Array
  private readonly neighbours: Neighbours
  // These are copied, since goals and affinities come in several shapes, which would slow every access.
  private readonly family: Int32Array
  private readonly heaviest: number
  private readonly centres: Float64Array | undefined
  private readonly fewest: number
  private readonly crowding: Affinity['crowding']
  private readonly tolerance: number | undefined

  constructor(
    private readonly graph: Hypergraph,
    goal: ClusterGoal,
    affinity: Affinity,
  ) {
    const strength = new Float64Array(graph.netCount)
    for (let net = 0; net < strength.length; net++)
      if (graph.size(net) <= LARGEST_RATED_NET) strength[net] = affinity.ofNet(graph, net)
    this.count = graph.vertexCount
    this.leader = indices(this.count)
    this.weight = graph.vertexWeight.slice()
    this.isJoined = new Uint8Array(this.count)
    this.neighbours = new Neighbours(graph, strength, affinity.seesClusters ? this.leader : indices(this.count))
    ;({ family: this.family, heaviest: this.heaviest, centres: this.centres, count: this.fewest } = goal)
    ;({ crowding: this.crowding, tolerance: this.tolerance } = affinity)
  }

  visit(vertices: Int32Array): void {
    const { leader, weight, isJoined, family } = this
    for (let i = 0; i < vertices.length && this.count > this.fewest; i++) {
      const v = vertices[i]
      const choice = isJoined[v] || family[v] < 0 ? -1 : this.choose(v)
      if (choice < 0) continue
      leader[v] = leader[choice]
      weight[leader[v]] += weight[v]
      isJoined[v] = isJoined[choice] = 1
      this.count--
    }
  }

  private choose(v: number): number {
    const { neighbours, graph, tolerance } = this
    neighbours.gather(v)
    const { groups, count } = neighbours
    let choice = -1
    let most = 0
    for (let k = 0; k < count; k++) {
      const score = this.scoreOf(v, groups[k])
      if (score <= most) continue
      most = score
      choice = groups[k]
    }
    for (let k = 0; tolerance !== undefined && choice >= 0 && k < count; k++) {
      const w = groups[k]
      const isLesser =
        (graph.degree(w) - graph.degree(choice) || graph.vertexWeight[w] - graph.vertexWeight[choice]) < 0
      if (isLesser && this.scoreOf(v, w) >= (1 - tolerance) * most) choice = w
    }
    return choice
  }

  private scoreOf(v: number, w: number): number {
    const { family, weight, crowding } = this
    const other = weight[this.leader[w]]
    if (family[w] !== family[v] || other + weight[v] > this.heaviest) return 0
    return this.neighbours.ties[w] / (separation(this.centres, v, w) * (crowding ? crowding(weight[v], other) : 1))
  }
}
