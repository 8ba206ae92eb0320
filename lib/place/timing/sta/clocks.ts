// Where ideal clocks arrive, and how their edges lie to each other.
import type { Clock, PortDelay, TimingConstraints } from '../../../core/model/liberty'
import { ArcKind, EDGES, type Network } from './network'

/** A clock's rise is 2 × clock, and its fall 2 × clock + 1. */
export type ClockEdge = number

/** Clocks whose edges do not meet again within this many cycles are taken to have no common period. */
const MOST_CYCLES = 1000

/** For each vertex of the clock network, the clock edges that cause it. A clock ends where another is defined. */
export function clockEdgesAt(
  { order, firstArc, arcFrom, arcTo, arcKind }: Network,
  clocks: readonly Clock[],
): Map<number, ClockEdge[]> {
  const at = new Map<number, ClockEdge[]>()
  const add = (vertex: number, edges: readonly ClockEdge[]): void =>
    void at.set(vertex, [...new Set([...(at.get(vertex) ?? []), ...edges])])
  clocks.forEach(({ sources }, clock) =>
    sources.forEach((pin) => EDGES.forEach((edge) => add(2 * pin + edge, [2 * clock + edge]))),
  )
  order.forEach((pin, i) => {
    if (at.has(2 * pin)) return
    for (let arc = firstArc[i]; arc < firstArc[i + 1]; arc++)
      if (arcKind[arc] <= ArcKind.gate && at.has(arcFrom[arc])) add(arcTo[arc], at.get(arcFrom[arc])!)
  })
  return at
}

export function timeOf(clocks: readonly Clock[], edge: ClockEdge): number {
  return clocks[edge >> 1].waveform[edge & 1]
}

/** The least time from one clock edge to the next of another kind, over the clocks' common period. */
export function setupRelation(clocks: readonly Clock[], launch: ClockEdge, capture: ClockEdge): number {
  const [own, other] = [clocks[launch >> 1].period, clocks[capture >> 1].period]
  let least = Infinity
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    const turns = (cycle * own) / other
    if (cycle > 0 && Math.abs(turns - Math.round(turns)) < 1e-6) break
    const ahead = (timeOf(clocks, capture) - timeOf(clocks, launch)) / other - turns
    least = Math.min(least, (ahead - Math.ceil(ahead - 1e-6) + 1) * other)
  }
  return least
}

/** For a design without SDC: one clock, at every pin that clocks a register, and no delays at the ports. */
export function assumedConstraints(network: Network, period: number): TimingConstraints {
  const { design, arcFrom, arcKind, isDriver, checks } = network
  const launching = [...arcFrom.filter((_, arc) => arcKind[arc] === ArcKind.launch)].map((vertex) => vertex >> 1)
  const sources = [...new Set([...launching, ...checks.map(({ clockPin }) => clockPin)])]
  const ports = [...design.pinCell.keys()].filter((pin) => !design.masterOf(design.pinCell[pin]))
  const delays = (drives: number): PortDelay[] =>
    ports
      .filter((pin) => isDriver[pin] === drives)
      .flatMap((pin) => EDGES.map((transition) => ({ pin, clock: 0, edge: 0, transition, delay: 0 })))
  const clock: Clock = {
    name: 'clock',
    period,
    waveform: [0, period / 2],
    sources,
    latency: 0,
    uncertainty: 0,
    slew: 0,
  }
  return {
    clocks: [clock],
    inputDelays: delays(1),
    outputDelays: delays(0),
    exceptions: [],
    loads: [],
    drives: [],
    constants: [],
  }
}

/** The same constraints with every clock slower or faster alike, so that the first has a given period. */
export function withPeriod(constraints: TimingConstraints, period: number): TimingConstraints {
  const scale = period / constraints.clocks[0]?.period
  const clocks = constraints.clocks.map((clock): Clock => ({
    ...clock,
    period: clock.period * scale,
    waveform: [clock.waveform[0] * scale, clock.waveform[1] * scale],
  }))
  return { ...constraints, clocks }
}
