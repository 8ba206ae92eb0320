import { those } from '../../core/model/arrays'
import type { Placement } from '../../core/model/placement'
import { type EndpointTiming, Timing, type TimingPath } from './analysis'
import { elmoreDelays } from './elmore'
import { TimingGraph } from './graph'

/** Timing under one clock, with one delay for each cell and Elmore delays for the wires. */
export class SimpleTiming extends Timing {
  readonly graph: TimingGraph
  readonly endpoints: Int32Array
  wireDelay!: Float64Array
  arrival!: Float64Array
  slack!: Float64Array
  criticalPath: number = 0
  /** For each cell: the input that switches last, or -1 where paths begin. */
  latestInput!: Int32Array

  constructor(
    placement: Placement,
    private readonly givenPeriod?: number,
  ) {
    super(placement)
    const { inputs, isEndpoint } = (this.graph = TimingGraph.of(placement.design))
    this.endpoints = those(inputs.items, (pin) => isEndpoint[pin] === 1)
    this.analyze()
  }

  get period(): number {
    return this.givenPeriod ?? this.criticalPath
  }

  get madeUp(): { drivers: number; registers: number } {
    return this.graph.madeUp
  }

  get loops(): { from: string; to: string }[] {
    const { cellNames, pinCell } = this.placement.design
    return this.graph.loopPins.map((pin) => ({
      from: cellNames[this.graph.sourceOf(pin)],
      to: cellNames[pinCell[pin]],
    }))
  }

  arrivalAt(pin: number): number {
    return this.arrival[this.graph.sourceOf(pin)] + this.wireDelay[pin]
  }

  delayOf(cell: number): number {
    const own = this.placement.design.timing?.cellDelays?.[cell] ?? NaN
    return Number.isNaN(own) ? this.model.cellDelay : own
  }

  endpointTimings(): EndpointTiming[] {
    const { period, placement } = this
    return Array.from(this.endpoints, (pin) => {
      const arrival = this.arrivalAt(pin)
      return {
        endpoint: placement.design.pinName(pin),
        clock: 'clock',
        arrival,
        required: period,
        slack: period - arrival,
      }
    })
  }

  protected pathsTo(endpoints: number[]): TimingPath[] {
    const { cellNames, pinCell } = this.placement.design
    return endpoints.map((i) => {
      const end = this.endpoints[i]
      const delay = this.arrivalAt(end)
      const cells = [{ cell: cellNames[pinCell[end]], arrival: delay }]
      for (let pin = end; pin >= 0;) {
        const source = this.graph.sourceOf(pin)
        cells.push({ cell: cellNames[source], arrival: this.arrival[source] })
        pin = this.latestInput[source]
      }
      return { delay, slack: this.period - delay, cells: cells.reverse() }
    })
  }

  protected analyze(): void {
    const { placement, graph } = this
    const [{ design }, { order, inputs, isEndpoint }] = [placement, graph]
    this.wireDelay = elmoreDelays(placement.layout(), graph, this.model)
    this.arrival = new Float64Array(design.cellCount)
    this.latestInput = new Int32Array(design.cellCount).fill(-1)
    for (const cell of order) {
      let latest = 0
      for (let at = inputs.start[cell]; at < inputs.start[cell + 1]; at++) {
        const pin = inputs.items[at]
        if (isEndpoint[pin] || this.arrivalAt(pin) < latest) continue
        latest = this.arrivalAt(pin)
        this.latestInput[cell] = pin
      }
      this.arrival[cell] = latest + this.delayOf(cell)
    }
    this.criticalPath = this.endpoints.reduce((most, pin) => Math.max(most, this.arrivalAt(pin)), 0)
    this.slack = this.requiredTimes().map((required, cell) => required - this.arrival[cell])
  }

  private requiredTimes(): Float64Array {
    const { order, inputs, isEndpoint } = this.graph
    const required = this.arrival.map(() => Infinity)
    const demand = (pin: number, time: number): void => {
      const source = this.graph.sourceOf(pin)
      required[source] = Math.min(required[source], time - this.wireDelay[pin])
    }
    for (const pin of this.endpoints) demand(pin, this.period)
    for (const cell of order.toReversed()) {
      for (let at = inputs.start[cell]; at < inputs.start[cell + 1]; at++)
        if (!isEndpoint[inputs.items[at]]) demand(inputs.items[at], required[cell] - this.delayOf(cell))
    }
    return required
  }
}
