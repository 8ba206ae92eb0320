// Delay calculation: each arc's delay and each vertex's worst slew, with their slopes.
import { indices } from '../../../core/model/arrays'
import type { Layout } from '../../../core/model/layout'
import type { LibertyArc, Thresholds } from '../../../core/model/liberty'
import { Driver } from './driver'
import { ArcKind, EDGES } from './network'
import type { PathGraph } from './path-graph'
import { Lookup } from './tables'
import { Wires } from './wires'

export class Delays {
  readonly wires: Wires
  /** For each arc, with its derivatives by the slew at its input and by its load. That of a wire is by its Elmore delay. */
  readonly delay: Float64Array
  readonly delayBySlew: Float64Array
  readonly delayByLoad: Float64Array
  /** For each vertex, with the arc that causes it, or -1, and the same derivatives. */
  readonly slew: Float64Array
  readonly slewArc: Int32Array
  readonly slewBySlew: Float64Array
  readonly slewByLoad: Float64Array
  /** For each input's vertex, what its load adds to the delay of the cell that is said to drive it. */
  readonly driveDelay: Map<number, number> = new Map()
  private readonly driver = new Driver()
  private readonly thresholds: Thresholds
  /** What the thresholds mean for a signal that passes one pole. */
  private readonly pole: Record<'rampToMiddle' | 'stepGain' | 'stretch', number>
  /** For each pin: where it was at the last update, and whether it needs another. */
  private readonly pinAt: Float64Array
  private readonly isStale: Uint8Array
  private readonly isClock: Uint8Array
  private readonly latchArcs: Int32Array

  constructor(private readonly graph: PathGraph) {
    const { network, clockEdges, constraints } = graph
    const { pinCount } = network.design
    this.wires = new Wires(network)
    ;[this.delay, this.delayBySlew, this.delayByLoad] = [0, 1, 2].map(() => new Float64Array(network.arcFrom.length))
    ;[this.slew, this.slewBySlew, this.slewByLoad] = [0, 1, 2].map(() => new Float64Array(2 * pinCount))
    this.slewArc = new Int32Array(2 * pinCount).fill(-1)
    this.pinAt = new Float64Array(2 * pinCount).fill(NaN)
    this.isStale = new Uint8Array(pinCount)
    this.isClock = new Uint8Array(pinCount)
    this.thresholds = network.timing.cells.find(Boolean)?.thresholds ?? {
      middle: 0.5,
      lower: 0.2,
      upper: 0.8,
      derate: 1,
    }
    const { middle, lower, upper, derate } = this.thresholds
    const stretch = Math.log((1 - lower) / (1 - upper)) / derate
    this.pole = { rampToMiddle: (derate * middle) / (upper - lower), stepGain: 1 + Math.log(1 - middle), stretch }
    this.latchArcs = indices(network.arcKind.length, (arc) => network.arcKind[arc] === ArcKind.latch)
    for (const [vertex, edges] of clockEdges) {
      this.isClock[vertex >> 1] = 1
      this.slew[vertex] = Math.max(...edges.map((edge) => constraints.clocks[edge >> 1].slew))
    }
  }

  /** Works out again the nets that have a pin that moved, and the arcs after them as far as a slew changes. */
  update(layout: Layout): void {
    const { network, constraints } = this.graph
    const { order, firstArc, arcFrom, arcKind, design } = network
    const { isStale, isClock } = this
    for (let net = 0; net < design.netCount; net++) {
      if (network.driver[net] < 0 || isClock[network.driver[net]] || !this.hasMoved(layout, net)) continue
      this.wires.update(layout, net)
      isStale.fill(1, design.netStart[net], design.netStart[net + 1])
    }
    for (const { pin, slew, arcs } of constraints.drives)
      if (isStale[pin]) for (const edge of EDGES) this.drive(2 * pin + edge, slew, arcs)
    for (let i = 0; i < order.length; i++) {
      const pin = order[i]
      let isDue = isStale[pin] === 1
      for (let arc = firstArc[i]; arc < firstArc[i + 1] && !isDue; arc++) isDue = isStale[arcFrom[arc] >> 1] === 1
      if (!isDue || isClock[pin] || firstArc[i] === firstArc[i + 1]) continue
      const rise = this.slew[2 * pin]
      const fall = this.slew[2 * pin + 1]
      this.slew[2 * pin] = this.slew[2 * pin + 1] = 0
      for (let arc = firstArc[i]; arc < firstArc[i + 1]; arc++) {
        if (arcKind[arc] === ArcKind.wire) this.wire(arc)
        else if (arcKind[arc] !== ArcKind.latch) this.gate(arc, true)
      }
      isStale[pin] = +(rise !== this.slew[2 * pin] || fall !== this.slew[2 * pin + 1])
    }
    // A latch's data comes later in the order than its output.
    for (const arc of this.latchArcs) this.gate(arc, false)
    isStale.fill(0)
  }

  private hasMoved({ design, x, y, width, height, pinX, pinY }: Layout, net: number): boolean {
    const { pinAt } = this
    let hasMoved = false
    for (let pin = design.netStart[net]; pin < design.netStart[net + 1]; pin++) {
      const cell = design.pinCell[pin]
      const across = x[cell] + width[cell] / 2 + pinX[pin]
      const up = y[cell] + height[cell] / 2 + pinY[pin]
      hasMoved ||= across !== pinAt[2 * pin] || up !== pinAt[2 * pin + 1]
      pinAt[2 * pin] = across
      pinAt[2 * pin + 1] = up
    }
    return hasMoved
  }

  /** Gives the driver the load of a vertex's net. */
  private load(vertex: number): Driver {
    const { network } = this.graph
    const { nearLoad, resistance, farLoad } = this.wires
    const at = 2 * network.pinNet[vertex >> 1] + (vertex & 1)
    return this.driver.loaded(
      nearLoad[at],
      resistance[at],
      farLoad[at],
      network.cellOf(vertex >> 1)?.thresholds ?? this.thresholds,
    )
  }

  private gate(arc: number, setsSlew: boolean): void {
    const { arcFrom, arcTo, arcTables } = this.graph.network
    const to = arcTo[arc]
    const driver = this.load(to)
    this.delay[arc] = -Infinity
    for (const tables of arcTables[arc]) {
      driver.solve(tables.delay, tables.slew, this.slew[arcFrom[arc]])
      if (driver.delay > this.delay[arc]) {
        this.delay[arc] = driver.delay
        this.delayBySlew[arc] = driver.delayBySlew
        this.delayByLoad[arc] = driver.delayByLoad
      }
      if (setsSlew) this.offer(to, arc, driver.slew, driver.slewBySlew, driver.slewByLoad)
    }
  }

  /** A ramp through one pole. A slow ramp is late by the Elmore delay, and a step by ln 2 of it. */
  private wire(arc: number): void {
    const { arcFrom, arcTo } = this.graph.network
    const { rampToMiddle, stepGain, stretch } = this.pole
    const elmore = this.wires.elmore[arcTo[arc]]
    const slew = this.slew[arcFrom[arc]]
    const toMiddle = slew * rampToMiddle
    const share = toMiddle < 20 * elmore ? 1 - stepGain * Math.exp(-toMiddle / elmore / 2) : 1
    this.delay[arc] = share * elmore
    this.delayByLoad[arc] = share
    const widened = Math.sqrt(slew * slew + stretch * stretch * elmore * elmore)
    this.offer(arcTo[arc], arc, widened, slew / widened || 0, (stretch * stretch * elmore) / widened || 0)
  }

  private offer(vertex: number, arc: number, slew: number, bySlew: number, byLoad: number): void {
    if (slew < this.slew[vertex]) return
    this.slew[vertex] = slew
    this.slewArc[vertex] = arc
    this.slewBySlew[vertex] = bySlew
    this.slewByLoad[vertex] = byLoad
  }

  private drive(vertex: number, slews: readonly number[], arcs: readonly LibertyArc[] | undefined): void {
    const edge = vertex & 1
    this.slew[vertex] = arcs ? 0 : slews[edge]
    let added = 0
    for (const { delay, slew, sense } of arcs?.filter((arc) => arc.delay[edge]) ?? []) {
      const [driver, inputSlew] = [this.load(vertex), slews[edge ^ +(sense < 0)]]
      driver.solve(delay[edge]!, slew[edge], inputSlew)
      added = Math.max(added, driver.delay - new Lookup().at(delay[edge]!, inputSlew, 0))
      this.slew[vertex] = Math.max(this.slew[vertex], driver.slew)
    }
    this.driveDelay.set(vertex, added)
  }
}
