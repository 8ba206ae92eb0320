// The timing graph of a design with a Liberty library. A vertex is a pin's rise, 2 × pin, or its fall, 2 × pin + 1.
import { groupBy, type Groups, ownersOf } from '../../../core/model/arrays'
import type { Design } from '../../../core/model/design'
import type { LibertyArc, LibertyCell, LibraryTiming, LookupTable } from '../../../core/model/liberty'
import { senseOf, valueOf } from './constants'

/** A wire, a path through a gate, a register's clock to its output, or an open latch's data to its output. */
export const ArcKind = { wire: 0, gate: 1, launch: 2, latch: 3 } as const

/** The tables of all Liberty arcs between two vertices of a master. The worst of them counts. */
export type Tables = readonly { readonly delay: LookupTable; readonly slew: LookupTable | null }[]

/** An arc of a master, between two of its pins by their numbers. */
interface MasterArc {
  readonly from: number
  readonly fromEdge: number
  readonly toEdge: number
  readonly kind: number
  readonly tables: Tables[number][]
}

/** A setup or recovery check of a data pin against a clock pin. */
export interface PinCheck {
  readonly pin: number
  readonly clockPin: number
  readonly arc: LibertyArc
}

export class Network {
  readonly pinNet: Int32Array
  /** For each net, the pin that its tree hangs from, or -1 if nothing drives it. */
  readonly driver: Int32Array
  readonly isDriver: Uint8Array
  /** For each vertex. */
  readonly capacitance: Float64Array
  /** The pins in topological order. */
  readonly order: Int32Array
  /** The arcs into `order[i]` are those from `firstArc[i]` up to `firstArc[i + 1]`. */
  readonly firstArc: Int32Array
  readonly arcFrom: Int32Array
  readonly arcTo: Int32Array
  readonly arcKind: Uint8Array
  readonly arcTables: readonly Tables[]
  readonly checks: PinCheck[] = []
  /** The pairs of pins between which a loop of gates is broken. */
  readonly loops: [from: number, to: number][] = []
  readonly pinsOfCell: Groups
  private readonly isConstant: Uint8Array
  private readonly known = new Map<number, Map<string, number>>()
  private readonly drivers: number[][] = []
  private readonly masterArcs = new Map<string, MasterArc[][]>()

  constructor(
    readonly design: Design,
    readonly timing: LibraryTiming,
  ) {
    const { pinCount, pinCell, pinDirection, netStart } = design
    this.pinNet = ownersOf(netStart)
    this.pinsOfCell = groupBy(pinCell, design.cellCount)
    this.capacitance = new Float64Array(2 * pinCount)
    this.isDriver = new Uint8Array(pinCount)
    const { masters, cellMaster, masterPin } = design.library!
    const described = masters.map(({ pins }, i) =>
      pins.map(({ name }) => timing.cells[i]?.pins.find((pin) => pin.name === name)),
    )
    for (let pin = 0; pin < pinCount; pin++) {
      const own = described[cellMaster[pinCell[pin]]]?.[masterPin[pin]]
      this.isDriver[pin] = +(own ? own.direction === 'output' : pinDirection[pin] === 2)
      if (own) this.capacitance.set(own.capacitance, 2 * pin)
    }
    for (const [pin, load] of timing.constraints?.loads ?? []) this.capacitance.fill(load, 2 * pin, 2 * pin + 2)
    this.driver = new Int32Array(design.netCount).map((_, net) => {
      const [first, end] = [netStart[net], netStart[net + 1]]
      // A pin that goes both ways drives a net that nothing else drives.
      const found = this.isDriver.subarray(first, end).indexOf(1)
      const own = found >= 0 ? found : pinDirection.subarray(first, end).indexOf(0)
      if (own >= 0) this.isDriver[first + own] = 1
      return own < 0 ? -1 : first + own
    })
    this.isConstant = new Uint8Array(pinCount)
    this.propagateConstants()

    const [from, to, kinds, tables]: [number[], number[], number[], Tables[]] = [[], [], [], []]
    const firstArc = [0]
    this.order = this.topologicalOrder((pin, isOpen) => {
      this.eachArcInto(pin, (source, fromEdge, toEdge, kind, own) => {
        if (isOpen(source) && kind !== ArcKind.latch) {
          if (String(this.loops.at(-1)) !== String([source, pin])) this.loops.push([source, pin])
          return
        }
        from.push(2 * source + fromEdge)
        to.push(2 * pin + toEdge)
        kinds.push(kind)
        tables.push(own)
      })
      firstArc.push(from.length)
    })
    ;[this.firstArc, this.arcFrom, this.arcTo] = [firstArc, from, to].map((values) => Int32Array.from(values))
    ;[this.arcKind, this.arcTables] = [Uint8Array.from(kinds), tables]
    for (let cell = 0; cell < design.cellCount; cell++) this.addChecks(cell)
  }

  cellOf(pin: number): LibertyCell | undefined {
    return this.timing.cells[this.design.library!.cellMaster[this.design.pinCell[pin]]] ?? undefined
  }

  /** A pin's name on its master. */
  nameOf(pin: number): string {
    return this.design.masterOf(this.design.pinCell[pin])!.pins[this.design.library!.masterPin[pin]].name
  }

  pinsOf(cell: number): Int32Array {
    return this.pinsOfCell.items.subarray(this.pinsOfCell.start[cell], this.pinsOfCell.start[cell + 1])
  }

  private propagateConstants(): void {
    const { design, known, isConstant, timing } = this
    const pending = new Set<number>()
    const learn = (cell: number, name: string, value: number): void => {
      known.set(cell, (known.get(cell) ?? new Map<string, number>()).set(name, value))
      pending.add(cell)
    }
    const fix = (pin: number, value: number): void => {
      if (isConstant[pin]) return
      isConstant[pin] = 1
      if (this.cellOf(pin)) learn(design.pinCell[pin], this.nameOf(pin), value)
      const net = this.pinNet[pin]
      if (this.isDriver[pin])
        for (let other = design.netStart[net]; other < design.netStart[net + 1]; other++) fix(other, value)
    }
    for (const [pin, value] of timing.constraints?.constants ?? []) fix(pin, value)
    for (const { cell, pin, value } of design.library!.ties ?? [])
      learn(cell, design.masterOf(cell)!.pins[pin].name, value)
    const isTie = timing.cells.map((cell) => cell?.pins.some((pin) => typeof pin.function === 'number'))
    design.library!.cellMaster.forEach((master, cell) => isTie[master] && pending.add(cell))
    for (const cell of pending) {
      pending.delete(cell)
      for (const pin of this.pinsOf(cell)) {
        const logic = this.cellOf(pin)?.pins.find(({ name }) => name === this.nameOf(pin))?.function
        const value = logic === undefined ? undefined : valueOf(logic, known.get(cell) ?? new Map())
        if (value !== undefined) fix(pin, value)
      }
    }
  }

  private eachArcInto(
    pin: number,
    visit: (from: number, fromEdge: number, toEdge: number, kind: number, tables: Tables) => void,
  ): void {
    const { design, isConstant } = this
    if (isConstant[pin]) return
    const { masterPin } = design.library!
    if (!this.isDriver[pin]) {
      for (const driver of this.driversOf(this.pinNet[pin]))
        for (const edge of EDGES) visit(driver, edge, edge, ArcKind.wire, NO_TABLES)
    } else if (this.cellOf(pin)) {
      const { start, items } = this.pinsOfCell
      const cell = design.pinCell[pin]
      for (const { from, fromEdge, toEdge, kind, tables } of this.arcsOfMaster(cell)[masterPin[pin]])
        for (let at = start[cell]; at < start[cell + 1]; at++)
          if (masterPin[items[at]] === from) visit(items[at], fromEdge, toEdge, kind, tables)
    }
  }

  private driversOf(net: number): number[] {
    if (!this.drivers[net]) {
      this.drivers[net] = []
      for (let pin = this.design.netStart[net]; pin < this.design.netStart[net + 1]; pin++)
        if (this.isDriver[pin]) this.drivers[net].push(pin)
    }
    return this.drivers[net]
  }

  /** For each pin of a cell's master, the arcs into it that the cell's constants leave. Asynchronous set and reset pass no path. */
  private arcsOfMaster(cell: number): MasterArc[][] {
    const master = this.design.library!.cellMaster[cell]
    const known = this.known.get(cell)
    const key = known ? `${master} ${[...known].sort().join()}` : String(master)
    if (!this.masterArcs.has(key)) {
      const names = this.design.masterOf(cell)!.pins.map(({ name }) => name)
      const own = this.timing.cells[master]!
      const into = names.map((): MasterArc[] => [])
      for (const arc of own.arcs) {
        const [from, arcs, sense] = [
          names.indexOf(arc.from),
          into[names.indexOf(arc.to)],
          senseOf(own, arc, known ?? new Map()),
        ]
        if (
          from < 0 ||
          !arcs ||
          sense === undefined ||
          !/^(combinational|three_state|(rising|falling)_edge)/.test(arc.type)
        )
          continue
        const kind = arc.type.endsWith('_edge') ? ArcKind.launch : own.isLatch ? ArcKind.latch : ArcKind.gate
        for (const toEdge of EDGES) {
          const [delay, slew] = [arc.delay[toEdge], arc.slew[toEdge]]
          for (const fromEdge of delay ? causesOf(arc.type, sense, toEdge) : []) {
            const same = arcs.find(
              (other) =>
                String([other.from, other.fromEdge, other.toEdge, other.kind]) ===
                String([from, fromEdge, toEdge, kind]),
            )
            if (!same?.tables.push({ delay: delay!, slew }))
              arcs.push({ from, fromEdge, toEdge, kind, tables: [{ delay: delay!, slew }] })
          }
        }
      }
      this.masterArcs.set(key, into)
    }
    return this.masterArcs.get(key)!
  }

  private addChecks(cell: number): void {
    const pins = this.pinsOf(cell)
    const own = pins.length > 0 ? this.cellOf(pins[0]) : undefined
    for (const arc of own?.arcs ?? []) {
      if (!arc.type.startsWith('setup') && !arc.type.startsWith('recovery')) continue
      const [pin, clockPin] = [arc.to, arc.from].map((name) => pins.find((other) => this.nameOf(other) === name))
      if (
        pin !== undefined &&
        clockPin !== undefined &&
        senseOf(own!, arc, this.known.get(cell) ?? new Map()) !== undefined
      )
        this.checks.push({ pin, clockPin, arc })
    }
  }

  /** Depth-first search back from each pin. `close` gets a pin once all before it are closed, but for those that are still open on a loop. */
  private topologicalOrder(close: (pin: number, isOpen: (pin: number) => boolean) => void): Int32Array {
    const [UNSEEN, OPEN, CLOSED] = [0, 1, 2]
    const state = new Uint8Array(this.design.pinCount)
    const [order, stack]: number[][] = [[], []]
    const isOpen = (pin: number): boolean => state[pin] === OPEN
    const follow = (source: number, _: number, __: number, kind: number): void => {
      if (state[source] === UNSEEN && kind !== ArcKind.latch && stack.at(-1) !== source) stack.push(source)
    }
    for (let root = 0; root < state.length; root++) {
      for (stack.push(root); stack.length > 0;) {
        const pin = stack.at(-1)!
        if (state[pin] === UNSEEN) {
          state[pin] = OPEN
          this.eachArcInto(pin, follow)
        } else if (state[stack.pop()!] === OPEN) {
          close(pin, isOpen)
          state[pin] = CLOSED
          order.push(pin)
        }
      }
    }
    return Int32Array.from(order)
  }
}

export const EDGES: readonly number[] = [0, 1]
const NO_TABLES: Tables = []

/** The transitions of an arc's input that can cause one of its output. */
function causesOf(type: string, sense: number, edge: number): readonly number[] {
  if (type.endsWith('_edge')) return [+(type === 'falling_edge')]
  if (sense === 0) return EDGES
  return [+(sense < 0) ^ (type.startsWith('three_state') ? 0 : edge)]
}
