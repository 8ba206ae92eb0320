// The timer differentiated, as in Guo and Lin's differentiable timing-driven placement: every maximum is softened, and one
// pass back through arrivals and slews gives what each wire costs.
import { ArcKind } from './network'
import type { StaticTimer } from './timer'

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
export function timingGradient(timer: StaticTimer, weightOf: (slack: number) => number, softness: number): TimingGradient {
  const { graph, delays, arrival, slack, worstCheck } = timer
  const { checks, edgeFrom, edgeTo, edgeArc, network } = graph
  const { order, firstArc, arcFrom, arcKind, pinNet, design } = network

  const [flow, total] = [arrival.map(() => 0), arrival.map(() => 0)]
  const nearness = checks.map(({ endpoint }, i) => Math.exp((slack[worstCheck[endpoint]] - slack[i]) / softness))
  const ofEndpoint = new Float64Array(worstCheck.length)
  checks.forEach(({ endpoint }, i) => (ofEndpoint[endpoint] += nearness[i]))
  checks.forEach(({ endpoint, node, opens }, i) => {
    // A latch that borrows has a slack of zero, however early its signal is.
    const own = opens === undefined ? slack[worstCheck[endpoint]] : timer.requiredBy(checks[i]) - arrival[node]
    flow[node] += (weightOf(own) * nearness[i]) / ofEndpoint[endpoint]
  })
  const share = new Float64Array(edgeFrom.length)
  for (let edge = 0; edge < share.length; edge++) {
    const early = arrival[edgeTo[edge]] - arrival[edgeFrom[edge]] - delays.delay[edgeArc[edge]]
    total[edgeTo[edge]] += share[edge] = early < 12 * softness ? Math.exp(-early / softness) : 0
  }
  const byDelay = new Float64Array(arcFrom.length)
  for (let edge = share.length - 1; edge >= 0; edge--) {
    if (share[edge] === 0) continue
    const passed = (flow[edgeTo[edge]] * share[edge]) / total[edgeTo[edge]]
    flow[edgeFrom[edge]] += passed
    byDelay[edgeArc[edge]] += passed
  }

  const [bySlew, byLoad, byElmore] = [2 * design.pinCount, design.netCount, design.pinCount].map((count) => new Float64Array(count))
  const pass = (arc: number, pin: number, ofSlew: number, ofLoad: number): void => {
    bySlew[arcFrom[arc]] += ofSlew
    if (arcKind[arc] === ArcKind.wire) byElmore[pin] += ofLoad
    else byLoad[pinNet[pin]] += ofLoad
  }
  for (let i = order.length - 1; i >= 0; i--) {
    const pin = order[i]
    for (let arc = firstArc[i]; arc < firstArc[i + 1]; arc++)
      if (byDelay[arc] > 0) pass(arc, pin, byDelay[arc] * delays.delayBySlew[arc], byDelay[arc] * delays.delayByLoad[arc])
    for (let vertex = 2 * pin; vertex < 2 * pin + 2; vertex++) {
      const arc = delays.slewArc[vertex]
      if (arc >= 0) pass(arc, pin, bySlew[vertex] * delays.slewBySlew[vertex], bySlew[vertex] * delays.slewByLoad[vertex])
    }
  }
  return { byLoad, byElmore }
}
