import { indices } from '../model/arrays'
import { clustersBy, type Hypergraph } from '../model/hypergraph'
import type { Random } from '../numeric/random'
import { LARGEST_RATED_NET, shuffledInBlocks, VERTICES_PER_STEP } from './clustering'
import { Neighbours } from './neighbours'

/** A cap on the sweeps of one level, for time. The next level goes on merging from where they stop. */
const MOST_SWEEPS = 2
/** A sweep that moves a smaller share of the vertices is the last of its level. */
const LEAST_MOVED = 0.02

/**
 * The community of each vertex, by Louvain's method: vertices move to where modularity gains most, then the communities
 * become the vertices. A net links each pair of its vertices with the weight w / (|e| - 1). Clusters that keep within communities
 * rarely hide a good cut (Heuer and Schlag). A higher `resolution` makes more of them.
 */
export function* communities(
  hypergraph: Hypergraph,
  resolution: number,
  random: Random,
  largestNet: number = LARGEST_RATED_NET,
): Generator<void, Int32Array> {
  let graph = hypergraph
  let result = indices(graph.vertexCount)
  let volume: Float64Array = new Float64Array(graph.vertexCount)
  graph.netWeight.forEach((weight, net) => {
    for (let pin = graph.netStart[net]; pin < graph.netStart[net + 1]; pin++) volume[graph.pins[pin]] += weight
  })
  const scale = resolution / volume.reduce((sum, own) => sum + own, 0)
  for (;;) {
    const community = yield* localMoving(graph, volume, scale, random, largestNet)
    const clusters = clustersBy(graph.vertexCount, (vertex) => community[vertex])
    result = result.map((vertex) => clusters.of[vertex])
    if (clusters.count >= (1 - LEAST_MOVED) * graph.vertexCount) return result
    const sums = new Float64Array(clusters.count)
    volume.forEach((own, vertex) => (sums[clusters.of[vertex]] += own))
    ;[graph, volume] = [graph.contract(clusters), sums]
  }
}

function* localMoving(
  graph: Hypergraph,
  volume: Float64Array,
  scale: number,
  random: Random,
  largestNet: number,
): Generator<void, Int32Array> {
  const { vertexCount } = graph
  const community = indices(vertexCount)
  const total = volume.slice()
  const strength = new Float64Array(graph.netCount)
  for (let net = 0; net < strength.length; net++)
    if (graph.size(net) <= largestNet) strength[net] = graph.pairWeight(net)
  const level = { neighbours: new Neighbours(graph, strength, community), community, volume, total, scale }
  const order = shuffledInBlocks(vertexCount, random)
  for (let sweep = 0, moved = Infinity; sweep < MOST_SWEEPS && moved > LEAST_MOVED * vertexCount; sweep++) {
    moved = 0
    for (let first = 0; first < vertexCount; first += VERTICES_PER_STEP) {
      moved += moveToBest(level, order.subarray(first, first + VERTICES_PER_STEP))
      yield
    }
  }
  return community
}

interface Level {
  readonly neighbours: Neighbours
  readonly community: Int32Array
  /** Of each vertex, and of each community. */
  readonly volume: Float64Array
  readonly total: Float64Array
  readonly scale: number
}

/** Returns how many of the vertices have moved. */
function moveToBest({ neighbours, community, volume, total, scale }: Level, vertices: Int32Array): number {
  const { groups, ties } = neighbours
  let moved = 0
  for (let i = 0; i < vertices.length; i++) {
    const vertex = vertices[i]
    const home = community[vertex]
    const price = scale * volume[vertex]
    neighbours.gather(vertex)
    total[home] -= volume[vertex]
    let best = home
    for (let k = 0, most = ties[home] - price * total[home]; k < neighbours.count; k++) {
      const gain = ties[groups[k]] - price * total[groups[k]]
      if (!(gain > most)) continue
      most = gain
      best = groups[k]
    }
    total[(community[vertex] = best)] += volume[vertex]
    if (best !== home) moved++
  }
  return moved
}
