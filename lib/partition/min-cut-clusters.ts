import type { ClusterGoal, Clustering } from '../core/cluster/clustering'
import { indices } from '../core/model/arrays'
import { type Clusters, clustersBy, type Hypergraph } from '../core/model/hypergraph'
import { fromOneSeed } from './first-cuts'
import { type Scheme, multilevelCut } from './multilevel-cut'
import { halve, quickBisector } from './quick'
import { subgraph } from './recursive'
import { byFm, MLPART, refinedFirstCuts } from './schemes'
import { type Bisector } from './two-way'

const SLACK = 0.2

/** MLPart with fewer levels, first cuts and passes. Better cuts than these give the placer no shorter wires. */
const BRIEF: Scheme = {
  ...MLPART,
  ratio: 0.35,
  coarsest: 60,
  relaxation: 0,
  firstCuts: refinedFirstCuts([fromOneSeed], 2, 1, { passes: 2, patience: 15 }),
  refine: byFm({ passes: 2, patience: 60 }),
}
const bisector: Bisector = (problem, random) => multilevelCut(problem, BRIEF, random)

/** A piece of the netlist in a tree of bisections. */
interface Piece {
  readonly weight: number
  readonly parent?: Piece
}

/** APlace's top-down clusters: MLPart halves each family, again and again, until the pieces weigh about what is asked. */
export function* minCutClusters(graph: Hypergraph, goal: ClusterGoal): Generator<void, Clusters> {
  return clustersOf(yield* bisectionTree(graph, goal, bisector))
}

/**
 * The same with one hierarchy for all levels, as in Kahng and Wang's section III-C. The first level is cut by the whole MLPart,
 * and each coarser one joins pieces along the same tree. So this remembers its last level, and serves one run.
 */
export function topDownClusters(): Clustering {
  let ofCluster: (Piece | undefined)[] = []
  return function* (graph, goal) {
    const enough = weightOfPiece(graph, goal)
    const rise = (piece?: Piece): Piece | undefined =>
      piece?.parent && piece.parent.weight <= enough ? rise(piece.parent) : piece
    const pieces =
      graph.vertexCount === ofCluster.length
        ? ofCluster.map(rise)
        : yield* bisectionTree(graph, goal, quickBisector(MLPART, 1))
    const clusters = clustersOf(pieces)
    ofCluster = new Array<Piece | undefined>(clusters.count)
    pieces.forEach((piece, vertex) => (ofCluster[clusters.of[vertex]] = piece))
    return clusters
  }
}

/** The smallest piece that each vertex is in. A vertex that must stay alone has none. */
function* bisectionTree(graph: Hypergraph, goal: ClusterGoal, cut: Bisector): Generator<void, (Piece | undefined)[]> {
  const { family, random } = goal
  const pieceOf = new Array<Piece | undefined>(graph.vertexCount).fill(undefined)
  const enough = weightOfPiece(graph, goal)
  const open = [...new Set(family)].flatMap((own) => {
    if (own < 0) return []
    const vertices = indices(graph.vertexCount, (vertex) => family[vertex] === own)
    const piece: Piece = { weight: weightOf(graph, vertices) }
    return [{ vertices, inner: subgraph(graph, vertices, true), piece }]
  })
  for (let next; (next = open.pop());) {
    const { vertices, inner, piece: parent } = next
    const halving = halve(inner, cut, SLACK, random)
    let step = halving.next()
    for (; !step.done; step = halving.next()) yield
    const { side } = step.value
    for (const half of [0, 1]) {
      const members = indices(vertices.length, (i) => side[i] === half)
      const own = members.map((i) => vertices[i])
      const piece = { weight: weightOf(graph, own), parent }
      if (own.length > 1 && own.length < vertices.length && piece.weight > enough)
        open.push({ vertices: own, inner: subgraph(inner, members, true), piece })
      else for (const vertex of own) pieceOf[vertex] = piece
    }
  }
  return pieceOf
}

/** Pieces end between half of this weight and all of it, so that their mean is about the one that the count asks for. */
function weightOfPiece(graph: Hypergraph, { count, family, heaviest }: ClusterGoal): number {
  const free = indices(graph.vertexCount, (vertex) => family[vertex] >= 0)
  return Math.min(heaviest, (Math.SQRT2 * weightOf(graph, free)) / Math.max(1, count - graph.vertexCount + free.length))
}

function weightOf(graph: Hypergraph, vertices: Int32Array): number {
  return vertices.reduce((sum, vertex) => sum + graph.vertexWeight[vertex], 0)
}

function clustersOf(pieces: readonly (Piece | undefined)[]): Clusters {
  const leaders = new Map(pieces.map((piece, vertex) => [piece, vertex]))
  return clustersBy(pieces.length, (vertex) => (pieces[vertex] ? leaders.get(pieces[vertex])! : vertex))
}
