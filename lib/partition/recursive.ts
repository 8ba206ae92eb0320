import { indices } from '../core/model/arrays'
import { Hypergraph } from '../core/model/hypergraph'
import type { Random } from '../core/numeric/random'
import type { Progress } from '../core/run/stage'
import { isBusy } from '../core/threads/thread-job'
import { biasedRandom, exhaustive } from './first-cuts'
import { Fm } from './fm'
import { bestOf, type Bisector, type TwoWayProblem } from './two-way'

/** Up to this many free vertices, every cut is tried. */
const EXHAUSTIVE = 10
const REPAIRS = 20

/** A hypergraph to cut into several parts. */
export interface KWayProblem {
  readonly graph: Hypergraph
  readonly bounds: readonly { readonly least: number; readonly most: number }[]
  /** The part that each vertex must be in, or -1. */
  readonly fixed: Int32Array
  /** Whether a net that is cut still counts inside each side, as connectivity needs. */
  readonly splitsNets: boolean
}

/** Any bisector, made exact for the smallest problems, and followed by fresh tries where it ends out of balance. */
export function* bisect(
  problem: TwoWayProblem,
  bisector: Bisector,
  random: Random,
  start?: Uint8Array,
): ReturnType<Bisector> {
  if (problem.fixed.reduce((free, side) => free + +(side < 0), 0) <= EXHAUSTIVE) return exhaustive(problem)
  let best = yield* bisector(problem, random, start)
  if (best.excess === 0) return best
  const fm = new Fm(problem, random)
  for (let i = 0; i < REPAIRS && best.excess > 0; i++) {
    best = bestOf([best, fm.refine(i === 0 ? best : biasedRandom(problem, random), { passes: 10, patience: 200 })])
    yield
  }
  return best
}

/** Recursive bisection into `partOf`. If `isGiven`, it improves the parts that are there. */
export function* cutRecursively(
  { graph, bounds, fixed, splitsNets }: KWayProblem,
  bisector: Bisector,
  random: Random,
  partOf: Int32Array,
  isGiven: boolean = false,
): Generator<Progress, void> {
  const work = graph.vertexCount * Math.ceil(Math.log2(bounds.length)) || 1
  const tasks = [{ graph, vertices: indices(graph.vertexCount), from: 0, to: bounds.length }]
  for (let task, done = 0; (task = tasks.pop());) {
    const { vertices, from, to } = task
    if (to - from === 1) {
      for (const vertex of vertices) partOf[vertex] = from
      continue
    }
    const middle = (from + to) >> 1
    const sideOf = (part: number): number => (part < 0 ? -1 : +(part >= middle))
    const total = task.graph.vertexWeight.reduce((sum, weight) => sum + weight, 0)
    const most = limits(total, bounds.slice(from, middle), bounds.slice(middle, to))
    const problem = { graph: task.graph, most, fixed: Int8Array.from(vertices, (vertex) => sideOf(fixed[vertex])) }
    const start = isGiven
      ? Uint8Array.from(vertices, (vertex) => sideOf(fixed[vertex] >= 0 ? fixed[vertex] : partOf[vertex]))
      : undefined
    const steps = bisect(problem, bisector, random, start)
    let step = steps.next()
    for (; !step.done; step = steps.next()) {
      if (isBusy(step.value)) yield step.value
      else
        yield {
          fraction: done / work,
          metrics: typeof step.value === 'number' && bounds.length === 2 ? { cut: step.value } : undefined,
        }
    }
    done += vertices.length
    const { side } = step.value
    for (const [half, range] of [
      { from, to: middle },
      { from: middle, to },
    ].entries()) {
      const members = indices(vertices.length, (vertex) => side[vertex] === half)
      const inner = range.to - range.from > 1 ? subgraph(task.graph, members, splitsNets) : task.graph
      tasks.push({ graph: inner, vertices: members.map((vertex) => vertices[vertex]), ...range })
    }
  }
}

/** The most that each side may weigh. Where cuts are still to come, this one takes only its share of the freedom. */
function limits(total: number, first: KWayProblem['bounds'], second: KWayProblem['bounds']): [number, number] {
  const sum = (bounds: KWayProblem['bounds'], end: 'least' | 'most'): number =>
    bounds.reduce((all, part) => all + part[end], 0)
  const high = Math.min(sum(first, 'most'), total - sum(second, 'least'))
  const low = Math.max(sum(first, 'least'), total - sum(second, 'most'))
  const unused = ((high - low) * (1 - 1 / Math.ceil(Math.log2(first.length + second.length)))) / 2
  // Whole weights need a whole number between the limits.
  const held = Number.isInteger(high) && Number.isInteger(low) ? Math.floor(unused) : unused
  return [high - held, total - low - held]
}

/** The hypergraph on some vertices. A net that leaves them is dropped, unless nets are split. */
export function subgraph(graph: Hypergraph, members: Int32Array, splitsNets: boolean): Hypergraph {
  const inner = new Int32Array(graph.vertexCount).fill(-1)
  members.forEach((vertex, i) => (inner[vertex] = i))
  const netStart = new Int32Array(graph.netCount + 1)
  const pins = new Int32Array(graph.pins.length)
  for (let net = 0, end = 0; net < graph.netCount; net++) {
    for (let pin = graph.netStart[net]; pin < graph.netStart[net + 1]; pin++)
      if (inner[graph.pins[pin]] >= 0) pins[end++] = inner[graph.pins[pin]]
    if (!splitsNets && end - netStart[net] < graph.size(net)) end = netStart[net]
    netStart[net + 1] = end
  }
  const weight = new Float64Array(members.length).map((_, i) => graph.vertexWeight[members[i]])
  return Hypergraph.from(weight, { netStart, netWeight: graph.netWeight, pins })
}
