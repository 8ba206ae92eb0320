// The timer differentiated, as in Guo and Lin's differentiable timing-driven placement: every maximum is softened, and one
// pass back through arrivals and slews gives what each wire costs.
import { ArcKind } from './network'
import type { StaticTimer } from './timer'

/** A path that is this many times the softness early takes no weight, and a weight below the other bound goes no further. */
const [FAINTEST, NEGLIGIBLE] = [12, 1e-12]

/** The derivatives of a smoothed cost in ps. */
export interface TimingGradient {
  /** For each net, by the capacitance that its driver sees. */
  readonly byLoad: Float64Array
  /** For each pin, by the Elmore delay from its driver. */
  readonly byElmore: Float64Array
}

/**
 * `weightOf` is the derivative of the cost by an endpoint's lateness, given its slack. A path that is `softness` earlier than
 * the latest into a node takes 1/e as much of the weight.
 */
export function timingGradient(
  timer: StaticTimer,
  weightOf: (slack: number) => number,
  softness: number,
): TimingGradient {
  return throughDelays(timer, throughArrivals(timer, atChecks(timer, weightOf, softness), softness))
}

/** The derivative by the arrival at each node, from the node's own checks. */
function atChecks(timer: StaticTimer, weightOf: (slack: number) => number, softness: number): Float64Array {
  const { graph, arrival, slack, worstCheck } = timer
  const flow = new Float64Array(arrival.length)
  const nearness = slack.map((own, i) => Math.exp((slack[worstCheck[graph.checks[i].endpoint]] - own) / softness))
  const ofEndpoint = new Float64Array(worstCheck.length)
  graph.checks.forEach(({ endpoint }, i) => (ofEndpoint[endpoint] += nearness[i]))
  graph.checks.forEach((check, i) => {
    const { endpoint, node, opens } = check
    // A latch that borrows has a slack of zero, however early its signal is.
    const own = opens === undefined ? slack[worstCheck[endpoint]] : timer.requiredBy(check) - arrival[node]
    flow[node] += (weightOf(own) * nearness[i]) / ofEndpoint[endpoint]
  })
  return flow
}

/** The derivative by each arc's delay. The edges into a node share its flow by how late they are. */
function throughArrivals(
  { graph, delays: { delay }, arrival }: StaticTimer,
  flow: Float64Array,
  softness: number,
): Float64Array {
  const { edgeFrom, edgeTo, edgeArc } = graph
  const share = new Float64Array(edgeFrom.length)
  const total = new Float64Array(arrival.length)
  const byDelay = new Float64Array(delay.length)
  for (let edge = 0; edge < share.length; edge++) {
    const early = arrival[edgeTo[edge]] - arrival[edgeFrom[edge]] - delay[edgeArc[edge]]
    total[edgeTo[edge]] += share[edge] =
      early < 1e-9 ? 1 : early < FAINTEST * softness ? Math.exp(-early / softness) : 0
  }
  for (let edge = share.length - 1; edge >= 0; edge--) {
    const passed = flow[edgeTo[edge]] * share[edge]
    if (passed < NEGLIGIBLE) continue
    flow[edgeFrom[edge]] += passed / total[edgeTo[edge]]
    byDelay[edgeArc[edge]] += passed / total[edgeTo[edge]]
  }
  return byDelay
}

/** A wire delays its own arcs, and through the slew that it causes, those after them too. */
function throughDelays({ graph, delays }: StaticTimer, byDelay: Float64Array): TimingGradient {
  const { arcFrom, arcTo, arcKind, pinNet, design } = graph.network
  const { delayBySlew, delayByLoad, slewArc, slewBySlew, slewByLoad } = delays
  const bySlew = new Float64Array(2 * design.pinCount)
  const byLoad = new Float64Array(design.netCount)
  const byElmore = new Float64Array(design.pinCount)
  for (let arc = arcFrom.length - 1; arc >= 0; arc--) {
    const to = arcTo[arc]
    const ofSlew = slewArc[to] === arc ? bySlew[to] : 0
    if (byDelay[arc] === 0 && ofSlew === 0) continue
    bySlew[arcFrom[arc]] += byDelay[arc] * delayBySlew[arc] + ofSlew * slewBySlew[to]
    const ofLoad = byDelay[arc] * delayByLoad[arc] + ofSlew * slewByLoad[to]
    if (arcKind[arc] === ArcKind.wire) byElmore[to >> 1] += ofLoad
    else byLoad[pinNet[to >> 1]] += ofLoad
  }
  return { byLoad, byElmore }
}
