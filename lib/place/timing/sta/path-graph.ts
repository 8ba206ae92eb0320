// The timing graph, unfolded by clocks and exceptions. A node is a vertex with a tag, so that one pass gives every arrival.
import { indices } from '../../../core/model/arrays'
import type { Clock, LookupTable, PortDelay, TimingConstraints } from '../../../core/model/liberty'
import { type ClockEdge, clockEdgesAt, setupRelation, timeOf } from './clocks'
import { gatedEdge } from './constants'
import { Tags } from './exceptions'
import { ArcKind, EDGES, type Network } from './network'

/** When the paths into a node are due. */
export interface Check {
  readonly node: number
  /** An index into `endpoints`. */
  readonly endpoint: number
  readonly clock: number
  /** Before the setup time is taken off. */
  readonly required: number
  readonly setup: LookupTable | null
  /** For a latch: when it opens. A later signal borrows time, and starts that much later from the node `passing`. */
  readonly opens?: number
  readonly passing?: { readonly node: number; readonly time: number }
}

/** As in OpenSTA, a register that no clock reaches switches once, at time 0. */
const NO_CLOCK: Clock = { name: 'none', period: 0, waveform: [0, 0], sources: [], latency: 0, uncertainty: 0, slew: 0 }

export class PathGraph {
  readonly constraints: TimingConstraints
  /** The registers that no clock reaches. */
  readonly unclocked: Set<number> = new Set()
  readonly clockEdges: Map<number, ClockEdge[]>
  readonly nodeVertex: Int32Array
  /** When a path starts at each node, or -Infinity. */
  readonly startTime: Float64Array
  /** In topological order. Each follows an arc of the network. */
  readonly edgeFrom: Int32Array
  readonly edgeTo: Int32Array
  readonly edgeArc: Int32Array
  readonly checks: Check[] = []
  /** The pins that have a check. */
  readonly endpoints: number[] = []
  /** The edges that stand for no clock: at a register, and at a port without a delay, which only set_max_delay can constrain. */
  private readonly unclockedEdge: ClockEdge
  private readonly barePortEdge: ClockEdge
  private readonly tags: Tags
  private readonly nodes = { vertex: [] as number[], tag: [] as number[], time: [] as number[], next: [] as number[] }
  /** The head of each vertex's list of nodes. */
  private readonly firstNode: Int32Array
  private readonly endpointOf = new Map<number, number>()
  /** For each data vertex of a latch and each edge that opens it, the node from which a borrowing path goes on. */
  private readonly passing = new Map<string, Check['passing']>()
  private readonly relations = new Map<string, number>()

  constructor(
    readonly network: Network,
    given: TimingConstraints,
  ) {
    const constraints = (this.constraints = { ...given, clocks: [...given.clocks, NO_CLOCK, NO_CLOCK] })
    this.unclockedEdge = 2 * given.clocks.length
    this.barePortEdge = this.unclockedEdge + 2
    const { order, firstArc, arcFrom, arcTo, arcKind } = network
    const { nodes } = this
    this.tags = new Tags(constraints.exceptions)
    this.clockEdges = clockEdgesAt(network, constraints.clocks)
    this.firstNode = new Int32Array(2 * order.length).fill(-1)
    for (const { pin, clock, edge, transition, delay } of this.withBarePorts(constraints.inputDelays, 1)) {
      if (this.clockEdges.has(2 * pin)) continue
      const node = this.nodeAt(2 * pin + transition, this.tags.start(2 * clock + edge, [pin]))
      nodes.time[node] = Math.max(nodes.time[node], this.arrivalOf(2 * clock + edge) + delay)
    }
    const [from, to, arcs]: number[][] = [[], [], []]
    const link = (node: number, arc: number): void => {
      from.push(node)
      to.push(this.nodeAt(arcTo[arc], nodes.tag[node]))
      arcs.push(arc)
    }
    for (let i = 0; i < order.length; i++) {
      for (let arc = firstArc[i]; arc < firstArc[i + 1]; arc++) {
        if (arcKind[arc] <= ArcKind.gate)
          for (let node = this.firstNode[arcFrom[arc]]; node >= 0; node = nodes.next[node]) link(node, arc)
        else for (const node of this.startsOf(arc, firstArc[i], firstArc[i + 1])) link(node, arc)
      }
    }
    ;[this.nodeVertex, this.edgeFrom, this.edgeTo, this.edgeArc] = [nodes.vertex, from, to, arcs].map((values) =>
      Int32Array.from(values),
    )
    this.startTime = Float64Array.from(nodes.time)
    this.addRegisterChecks()
    this.addGatingChecks()
    for (const { pin, clock, edge, transition, delay } of this.withBarePorts(constraints.outputDelays, 0))
      this.addChecks(2 * pin + transition, 2 * clock + edge, null, delay)
  }

  /** The clock edge that launched the paths into a node. */
  launchOf(node: number): ClockEdge {
    return this.tags.launchOf(this.nodes.tag[node])
  }

  /** Some delays of inputs or of outputs, and where a path's delay is limited, one of zero for each such port that has none. */
  private withBarePorts(delays: readonly PortDelay[], drives: number): readonly PortDelay[] {
    const { design, isDriver } = this.network
    if (!this.constraints.exceptions.some(({ kind }) => kind === 'max-delay')) return delays
    const given = new Set(delays.map(({ pin }) => pin))
    const isBare = (pin: number): boolean =>
      isDriver[pin] === drives && !given.has(pin) && !design.masterOf(design.pinCell[pin])
    const bare = [...indices(design.pinCount, isBare)]
    return [
      ...delays,
      ...bare.flatMap((pin) =>
        EDGES.map((transition) => ({ pin, clock: this.barePortEdge >> 1, edge: 0, transition, delay: 0 })),
      ),
    ]
  }

  private arrivalOf(edge: ClockEdge): number {
    return timeOf(this.constraints.clocks, edge) + this.constraints.clocks[edge >> 1].latency
  }

  private addNode(vertex: number, tag: number, time: number): number {
    const { nodes } = this
    nodes.tag.push(tag)
    nodes.time.push(time)
    nodes.next.push(-1)
    return nodes.vertex.push(vertex) - 1
  }

  /** The node of the paths that reach a vertex with a tag. */
  private nodeAt(vertex: number, before: number): number {
    const { nodes, firstNode } = this
    const tag = this.tags.after(before, vertex >> 1)
    for (let node = firstNode[vertex]; node >= 0; node = nodes.next[node]) if (nodes.tag[node] === tag) return node
    const node = this.addNode(vertex, tag, -Infinity)
    nodes.next[node] = firstNode[vertex]
    return (firstNode[vertex] = node)
  }

  /** The nodes at which paths begin through an arc of a register or a latch. The arcs from `first` to `end` are those into the same pin. */
  private startsOf(arc: number, first: number, end: number): number[] {
    const { arcFrom, arcTo, arcKind } = this.network
    const starts: number[] = []
    const isLatch = arcKind[arc] === ArcKind.latch
    for (let launch = isLatch ? first : arc; launch < (isLatch ? end : arc + 1); launch++) {
      if (arcKind[launch] !== ArcKind.launch || arcTo[launch] !== arcTo[arc]) continue
      const edges = this.clockEdges.get(arcFrom[launch])
      if (!edges) this.unclocked.add(this.network.design.pinCell[arcFrom[launch] >> 1])
      for (const edge of edges ?? [this.unclockedEdge]) {
        const [tag, time] = [this.tags.start(edge, [arcFrom[launch] >> 1, arcTo[arc] >> 1]), this.arrivalOf(edge)]
        const key = `${arcFrom[arc]} ${edge}`
        // Borrowing counts from an opening that is early by the uncertainty, which the next check must not take off again.
        const opening = time - this.constraints.clocks[edge >> 1].uncertainty
        if (isLatch && !this.passing.has(key))
          this.passing.set(key, { node: this.addNode(arcFrom[arc], tag, -Infinity), time: opening })
        starts.push(isLatch ? this.passing.get(key)!.node : this.addNode(arcFrom[arc], tag, time))
      }
    }
    return starts
  }

  private addRegisterChecks(): void {
    for (const { pin, clockPin, arc } of this.network.checks) {
      const isLatch = this.network.cellOf(pin)!.isLatch && arc.type.startsWith('setup')
      for (const capture of this.clockEdges.get(2 * clockPin + +arc.type.endsWith('falling')) ?? [])
        for (const edge of EDGES)
          if (arc.delay[edge]) this.addChecks(2 * pin + edge, capture, arc.delay[edge], 0, isLatch)
    }
  }

  /** A signal that gates a clock has to settle before the clock's active edge. */
  private addGatingChecks(): void {
    const { network, clockEdges } = this
    for (const vertex of clockEdges.keys()) {
      const output = vertex >> 1
      const logic =
        vertex % 2 === 0 && network.cellOf(output)?.pins.find(({ name }) => name === network.nameOf(output))?.function
      if (!logic) continue
      const inputs = [...network.pinsOf(network.design.pinCell[output])].filter((pin) => !network.isDriver[pin])
      const clockPin = inputs.find((pin) => clockEdges.has(2 * pin))
      for (const pin of clockPin === undefined ? [] : inputs.filter((own) => !clockEdges.has(2 * own))) {
        const active = gatedEdge(logic, network.nameOf(clockPin!), network.nameOf(pin))
        for (const capture of active === undefined ? [] : (clockEdges.get(2 * clockPin! + active) ?? []))
          for (const edge of EDGES) this.addChecks(2 * pin + edge, capture, null, 0)
      }
    }
  }

  private addChecks(
    vertex: number,
    capture: ClockEdge,
    setup: LookupTable | null,
    margin: number,
    isLatch: boolean = false,
  ): void {
    const { clocks } = this.constraints
    const [pin, clock] = [vertex >> 1, capture >> 1]
    const { period, latency, uncertainty } = clocks[clock]
    for (let node = this.firstNode[vertex]; node >= 0; node = this.nodes.next[node]) {
      const [launch, exception] = [this.launchOf(node), this.tags.applying(this.nodes.tag[node], pin, clock)]
      if (exception?.kind === 'false') continue
      if (exception?.kind !== 'max-delay' && [launch, capture].includes(this.barePortEdge)) continue
      const key = `${launch} ${capture}`
      let allowed = this.relations.get(key) ?? this.relations.set(key, setupRelation(clocks, launch, capture)).get(key)!
      if (exception?.kind === 'max-delay') allowed = exception.value
      else if (exception)
        allowed += (exception.value - 1) * (exception.countsLaunches ? clocks[launch >> 1].period : period)
      const required = timeOf(clocks, launch) + allowed + latency - uncertainty - margin
      const endpoint = this.endpointOf.get(pin) ?? this.endpointOf.set(pin, this.endpoints.push(pin) - 1).get(pin)!
      const openFor = (((timeOf(clocks, capture) - timeOf(clocks, capture ^ 1)) % period) + period) % period
      const latch = isLatch && { opens: required - openFor, passing: this.passing.get(`${vertex} ${capture ^ 1}`) }
      this.checks.push({ node, endpoint, clock, required, setup, ...latch })
    }
  }
}
