// Rip-up and reroute of many nets at once, on all threads.
import { GcellGraph } from '../core/model/gcell-graph'
import { type Busy, isBusy, type ThreadJob } from '../core/threads/thread-job'
import { ThreadPool } from '../core/threads/thread-pool'
import type { EdgeUsage } from './edge-usage'
import { Maze } from './maze'

/** Nets that a thread takes at a time. */
const CHUNK = 4
/** Fewer nets are routed before another thread could wake. */
const LEAST_NETS = 16

/** The prices that all the searches of a batch see. */
interface Prices {
  readonly columns: number
  readonly rows: number
  readonly cost: Float64Array
  readonly bendCost: number
}

interface Search {
  readonly pieces: number[][]
  readonly margin: number
  /** The net's present edges, and what each would cost without it. */
  readonly own: readonly number[]
  readonly ownCost: readonly number[]
}

interface Found {
  readonly edges: number[]
  readonly visits: number
}

/** A thread keeps its maze for as long as the grid stays the same. */
let kept: { prices: Prices; maze: Maze; cost: Float64Array } | undefined

export const mazeSearches: ThreadJob<Prices, Search[], Found[]> = {
  module: 'route/batch-reroute',
  name: 'mazeSearches',
  *run(prices, searches) {
    const found: Found[] = []
    for (const { pieces, margin, own, ownCost } of searches) {
      const { maze, cost } = mazeFor(prices)
      const before = maze.visits
      own.forEach((edge, i) => (cost[edge] = ownCost[i]))
      found.push({ edges: pieces.length > 1 ? maze.join(pieces, { margin }) : [], visits: maze.visits - before })
      for (const edge of own) cost[edge] = prices.cost[edge]
      yield
    }
    return found
  },
}

function mazeFor(prices: Prices): { maze: Maze; cost: Float64Array } {
  if (kept?.prices === prices) return kept
  const { columns, rows, bendCost } = prices
  if (kept?.prices.columns !== columns || kept.prices.rows !== rows || kept.prices.bendCost !== bendCost) {
    const cost = new Float64Array(prices.cost.length)
    kept = { prices, cost, maze: new Maze(new GcellGraph(columns, rows), cost, bendCost) }
  }
  kept.cost.set(prices.cost)
  return Object.assign(kept, { prices })
}

/**
 * Finds new ways for the branches of some nets that cross overfull edges. All the searches see the prices as they are now, so the
 * threads cannot matter. The nets are then laid in order, each only if its way is still no dearer than its old one. Returns the
 * number of tiles that the searches visited.
 */
export function* rerouteBatch(
  edgeUsage: EdgeUsage,
  nets: readonly number[],
  margin: number,
  pool?: ThreadPool,
): Generator<Busy, number> {
  const { graph, routes, pins, pruner, cost, bendCost, isOverfull } = edgeUsage
  const forests = nets.map((net) =>
    pruner.forest(
      routes[net].filter((edge) => !isOverfull(edge)),
      pins[net],
    ),
  )
  const chunks: Search[][] = []
  nets.forEach((net, i) => {
    const own = routes[net]
    const search = { pieces: forests[i].pieces, margin, own, ownCost: own.map((edge) => edgeUsage.costWithout(edge)) }
    ;(chunks[Math.floor(i / CHUNK)] ??= []).push(search)
  })
  const prices = { columns: graph.columns, rows: graph.rows, cost, bendCost }
  const found: Found[] = []
  for (const output of (pool && nets.length >= LEAST_NETS ? pool : new ThreadPool(1)).map(
    mazeSearches,
    prices,
    chunks,
  )) {
    if (isBusy(output)) yield output
    else found.push(...output)
  }
  const priceOf = (edges: readonly number[]): number => edges.reduce((sum, edge) => sum + cost[edge], 0)
  nets.forEach((net, i) => {
    if (!routes[net].some(isOverfull)) return
    const [old, edges] = [edgeUsage.lay(net, []), forests[i].edges.concat(found[i].edges)]
    edgeUsage.lay(net, priceOf(edges) <= priceOf(old) ? edges : old)
  })
  return found.reduce((sum, { visits }) => sum + visits, 0)
}
