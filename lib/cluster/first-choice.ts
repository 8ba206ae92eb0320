import { indices, sortedBy } from '../model/arrays'
import { type Clusters, clustersBy, type Hypergraph } from '../model/hypergraph'
import { Tally } from '../numeric/tally'
import { type ClusterGoal, contractGoal, LARGEST_RATED_NET, separation, VERTICES_PER_STEP } from './clustering'

/** A pass that removes a smaller share of the vertices is the last. */
const LEAST_PROGRESS = 0.02

/**
 * FirstChoice as mPL5 modifies it (equations 22 and 24): each vertex, in descending order of degree, joins the cluster
 * of the neighbour that it has the most affinity for. Passes repeat on the clusters until they are few enough.
 */
export function* firstChoice(graph: Hypergraph, goal: ClusterGoal): Generator<void, Clusters> {
  const clusters = yield* onePass(graph, goal)
  if (clusters.count <= goal.count || clusters.count >= (1 - LEAST_PROGRESS) * graph.vertexCount) return clusters
  const again = yield* firstChoice(graph.contract(clusters), contractGoal(goal, clusters))
  return { of: clusters.of.map((cluster) => again.of[cluster]), count: again.count }
}

function* onePass(graph: Hypergraph, goal: ClusterGoal): Generator<void, Clusters> {
  const { vertexCount, vertexWeight, vertexStart, vertexNets, netStart, pins } = graph
  const { family, heaviest, centres } = goal
  const pull = netAffinities(graph)
  const leader = indices(vertexCount)
  const weight = vertexWeight.slice()
  const isJoined = new Uint8Array(vertexCount)
  const affinity = new Tally(vertexCount)
  const order = sortedBy(goal.random.shuffle(indices(vertexCount)), (vertex) => -graph.degree(vertex))
  for (let i = 0, count = vertexCount; i < vertexCount && count > goal.count; i++) {
    if (i % VERTICES_PER_STEP === 0) yield
    const v = order[i]
    if (isJoined[v] || family[v] < 0) continue
    affinity.clear()
    for (let at = vertexStart[v]; at < vertexStart[v + 1]; at++) {
      const net = vertexNets[at]
      if (pull[net] > 0)
        for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) affinity.add(pins[pin], pull[net])
    }
    let choice = -1
    for (let k = 0, most = 0; k < affinity.count; k++) {
      const w = affinity.keys[k]
      if (w === v || family[w] !== family[v] || weight[leader[w]] + weight[v] > heaviest) continue
      const score = affinity.sums[w] / separation(centres, v, w)
      if (score <= most) continue
      most = score
      choice = w
    }
    if (choice < 0) continue
    leader[v] = leader[choice]
    weight[leader[v]] += weight[v]
    isJoined[v] = isJoined[choice] = 1
    count--
  }
  return clustersBy(vertexCount, (vertex) => leader[vertex])
}

/** w(e) / ((|e| - 1) area(e)) */
function netAffinities(graph: Hypergraph): Float64Array {
  const { netStart, pins, vertexWeight } = graph
  return graph.netWeight.map((weight, net) => {
    if (graph.size(net) > LARGEST_RATED_NET) return 0
    let area = 0
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) area += vertexWeight[pins[pin]]
    return weight / ((graph.size(net) - 1) * (area || 1))
  })
}
