import type { Design } from '../../../core/model/design'
import type { Layout } from '../../../core/model/layout'
import type { LibraryTiming } from '../../../core/model/liberty'
import { assumedConstraints, withPeriod } from './clocks'
import { Delays } from './delays'
import { Network } from './network'
import { type Check, PathGraph } from './path-graph'
import { Lookup } from './tables'

/** Borrowed time is passed on through at most this many latches in a row. */
const MOST_LATCHES = 16
/** In ps. A design without SDC is timed against this, unless a period is given. */
const ASSUMED_PERIOD = 1000

/** Variants of a design share its library, and those with the same nets share its graph. */
const graphs = new WeakMap<object, PathGraph>()

/** The static timer for setup slack. It keeps its state, so that an update redoes only the delays that have changed. */
export class StaticTimer {
  readonly graph: PathGraph
  readonly delays: Delays
  /** For each node, the latest arrival. */
  readonly arrival: Float64Array
  /** For each check. */
  readonly slack: Float64Array
  /** For each endpoint, its worst check. */
  readonly worstCheck: Int32Array
  private readonly lookup = new Lookup()

  /** With a period, the first clock has that, and the others keep their ratios to it. */
  constructor(design: Design, period?: number) {
    const library = design.library!
    const graphOf = (
      network: Network,
      { constraints = assumedConstraints(network, ASSUMED_PERIOD) }: LibraryTiming,
    ): PathGraph => new PathGraph(network, period === undefined ? constraints : withPeriod(constraints, period))
    const cached = graphs.get(library)
    const isSame = (key: 'pinCell' | 'netStart' | 'pinDirection'): boolean =>
      cached?.network.design[key] === design[key]
    const known = isSame('pinCell') && isSame('netStart') && isSame('pinDirection') ? cached : undefined
    this.graph =
      known && period === undefined
        ? known
        : graphOf(known?.network ?? new Network(design, library.timing!), library.timing!)
    if (period === undefined) graphs.set(library, this.graph)
    this.delays = new Delays(this.graph)
    this.arrival = new Float64Array(this.graph.nodeVertex.length)
    this.slack = new Float64Array(this.graph.checks.length)
    this.worstCheck = new Int32Array(this.graph.endpoints.length)
  }

  /** Infinite where nothing is constrained. */
  get worstSlack(): number {
    return this.slack.reduce((least, slack) => Math.min(least, slack), Infinity)
  }

  get totalNegativeSlack(): number {
    return this.worstCheck.reduce((sum, check) => sum + Math.min(0, this.slack[check]), 0)
  }

  update(layout: Layout): this {
    const { graph, delays, arrival, slack, worstCheck } = this
    const { checks, edgeFrom, edgeTo, edgeArc, startTime, nodeVertex } = graph
    const { delay, driveDelay } = delays
    delays.update(layout)
    arrival.set(startTime)
    if (driveDelay.size > 0) nodeVertex.forEach((vertex, node) => (arrival[node] += driveDelay.get(vertex) ?? 0))
    for (let [pass, isSettled] = [0, false]; pass < MOST_LATCHES && !isSettled; pass++) {
      for (let edge = 0; edge < edgeFrom.length; edge++) {
        const time = arrival[edgeFrom[edge]] + delay[edgeArc[edge]]
        if (time > arrival[edgeTo[edge]]) arrival[edgeTo[edge]] = time
      }
      isSettled = true
      checks.forEach((check, i) => {
        const { node, opens, passing } = check
        const required = this.requiredBy(check)
        slack[i] = required - arrival[node]
        if (opens === undefined) return
        // A latch that borrows has no slack, and none is lacking until it closes.
        slack[i] = Math.min(slack[i], Math.max(0, opens - arrival[node]))
        const borrowed = Math.min(arrival[node], required) - opens
        if (!passing || borrowed <= 0 || passing.time + borrowed <= arrival[passing.node]) return
        arrival[passing.node] = passing.time + borrowed
        isSettled = false
      })
    }
    worstCheck.fill(-1)
    checks.forEach(({ endpoint }, i) => {
      if (!(slack[worstCheck[endpoint]] <= slack[i])) worstCheck[endpoint] = i
    })
    return this
  }

  /** When the paths of a check are due, after its setup time. */
  requiredBy({ required, setup, clock, node }: Check): number {
    const { graph, delays } = this
    return (
      required -
      (setup ? this.lookup.at(setup, graph.constraints.clocks[clock].slew, delays.slew[graph.nodeVertex[node]]) : 0)
    )
  }

  /** For each pin, the least slack of the paths through it. Infinite where there is none. */
  pinSlacks(): Float64Array {
    const { checks, edgeFrom, edgeTo, edgeArc, nodeVertex, network } = this.graph
    const required = this.arrival.map(() => Infinity)
    checks.forEach(({ node }, i) => (required[node] = Math.min(required[node], this.arrival[node] + this.slack[i])))
    for (let edge = edgeFrom.length - 1; edge >= 0; edge--)
      required[edgeFrom[edge]] = Math.min(
        required[edgeFrom[edge]],
        required[edgeTo[edge]] - this.delays.delay[edgeArc[edge]],
      )
    const slacks = new Float64Array(network.design.pinCount).fill(Infinity)
    nodeVertex.forEach(
      (vertex, node) => (slacks[vertex >> 1] = Math.min(slacks[vertex >> 1], required[node] - this.arrival[node])),
    )
    return slacks
  }

  /** For each node, the node before it on its latest path, or -1. */
  latestFanins(): Int32Array {
    const { edgeFrom, edgeTo, edgeArc } = this.graph
    const fanins = new Int32Array(this.arrival.length).fill(-1)
    edgeFrom.forEach((from, edge) => {
      if (this.arrival[from] + this.delays.delay[edgeArc[edge]] === this.arrival[edgeTo[edge]])
        fanins[edgeTo[edge]] = from
    })
    return fanins
  }
}
