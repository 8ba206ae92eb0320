import type { Placement } from '../../core/model/placement'
import { type EndpointTiming, Timing, type TimingPath } from './analysis'
import { timeOf } from './sta/clocks'
import { ArcKind } from './sta/network'
import { StaticTimer } from './sta/timer'

/** The static timer's results, by cells and pins. Those that need a pass of their own are worked out when they are first read. */
export class LibertyTiming extends Timing {
  readonly timer: StaticTimer
  readonly endpoints: Int32Array
  readonly madeUp: Timing['madeUp'] = { drivers: 0, registers: 0 }
  private known: Partial<Record<'pinArrival' | 'wireDelay' | 'arrival' | 'slack' | 'cellDelay', Float64Array>> = {}
  /** Without SDC or a period, slack is against the longest path. */
  private readonly isAgainstLongest: boolean

  constructor(placement: Placement, period?: number) {
    super(placement)
    this.timer = new StaticTimer(placement.design, period)
    this.endpoints = Int32Array.from(this.timer.graph.endpoints)
    this.isAgainstLongest = period === undefined && !placement.design.library!.timing!.constraints
    this.analyze()
  }

  get period(): number {
    return (this.timer.graph.constraints.clocks[0]?.period ?? 0) - this.offset
  }

  get criticalPath(): number {
    return this.endpoints.length > 0 ? this.period - this.worstSlack : 0
  }

  override get worstSlack(): number {
    return this.timer.worstSlack - this.offset
  }

  override get totalNegativeSlack(): number {
    return this.isAgainstLongest ? 0 : this.timer.totalNegativeSlack
  }

  override get unclocked(): string[] {
    return Array.from(this.timer.graph.unclocked, (cell) => this.placement.design.cellNames[cell])
  }

  get loops(): Timing['loops'] {
    const { cellNames, pinCell } = this.placement.design
    return this.timer.graph.network.loops.map(([from, to]) => ({
      from: cellNames[pinCell[from]],
      to: cellNames[pinCell[to]],
    }))
  }

  get wireDelay(): Float64Array {
    return (this.known.wireDelay ??= this.slowestArcs(true))
  }

  get arrival(): Float64Array {
    const { isDriver } = this.timer.graph.network
    return (this.known.arrival ??= this.byCell(0, (latest, pin) =>
      Math.max(latest, isDriver[pin] ? this.arrivalAt(pin) : 0),
    ))
  }

  get slack(): Float64Array {
    if (this.known.slack) return this.known.slack
    const [ofPin, { offset }] = [this.timer.pinSlacks(), this]
    return (this.known.slack = this.byCell(Infinity, (least, pin) => Math.min(least, ofPin[pin] - offset)))
  }

  arrivalAt(pin: number): number {
    if (!this.known.pinArrival) {
      const latest = (this.known.pinArrival = new Float64Array(this.placement.design.pinCount))
      this.timer.graph.nodeVertex.forEach(
        (vertex, node) => (latest[vertex >> 1] = Math.max(latest[vertex >> 1], this.timer.arrival[node])),
      )
    }
    return this.known.pinArrival[pin]
  }

  delayOf(cell: number): number {
    if (!this.known.cellDelay) {
      const ofPin = this.slowestArcs(false)
      this.known.cellDelay = this.byCell(0, (most, pin) => Math.max(most, ofPin[pin]))
    }
    return this.known.cellDelay[cell]
  }

  endpointTimings(): EndpointTiming[] {
    const { timer, offset } = this
    return Array.from(timer.worstCheck, (check, i) => {
      const { node, clock } = timer.graph.checks[check]
      const [arrival, slack] = [timer.arrival[node], timer.slack[check] - offset]
      const endpoint = this.placement.design.pinName(this.endpoints[i])
      return { endpoint, clock: timer.graph.constraints.clocks[clock].name, arrival, required: arrival + slack, slack }
    })
  }

  protected pathsTo(endpoints: number[]): TimingPath[] {
    const { graph, arrival, delays, slack, worstCheck } = this.timer
    const [{ design }, fanins] = [this.placement, this.timer.latestFanins()]
    return endpoints.map((endpoint) => {
      const end = graph.checks[worstCheck[endpoint]].node
      const cells: TimingPath['cells'][number][] = []
      for (let node = end; node >= 0; node = fanins[node]) {
        const vertex = graph.nodeVertex[node]
        const pin = vertex >> 1
        if (node !== end && !graph.network.isDriver[pin]) continue
        const [cell, transition] = [design.cellNames[design.pinCell[pin]], vertex % 2 ? 'fall' : 'rise'] as const
        cells.push({ cell, pin: design.pinName(pin), transition, slew: delays.slew[vertex], arrival: arrival[node] })
      }
      const delay = arrival[end] - timeOf(graph.constraints.clocks, graph.launchOf(end))
      return { delay, slack: slack[worstCheck[endpoint]] - this.offset, cells: cells.reverse() }
    })
  }

  protected analyze(): void {
    this.timer.update(this.placement.layout())
    this.known = {}
  }

  private get offset(): number {
    return this.isAgainstLongest && this.endpoints.length > 0 ? this.timer.worstSlack : 0
  }

  /** For each pin, the delay of the slowest wire into it, or of the slowest arc of its cell. */
  private slowestArcs(ofWires: boolean): Float64Array {
    const { arcTo, arcKind, design } = this.timer.graph.network
    const most = new Float64Array(design.pinCount)
    this.timer.delays.delay.forEach((delay, arc) => {
      if ((arcKind[arc] === ArcKind.wire) === ofWires) most[arcTo[arc] >> 1] = Math.max(most[arcTo[arc] >> 1], delay)
    })
    return most
  }

  private byCell(first: number, withPin: (sofar: number, pin: number) => number): Float64Array {
    const { cellCount, pinCell } = this.placement.design
    const values = new Float64Array(cellCount).fill(first)
    pinCell.forEach((cell, pin) => (values[cell] = withPin(values[cell], pin)))
    return values
  }
}
