import { type Design, DIRECTIONS } from '../../model/design'
import type { CellLibrary } from '../../model/library'
import type { DesignBuilder } from '../../model/design-builder'
import { boundingBox, type Box } from '../../model/geometry'
import { clauses, type Component, readComponent, readPort } from './def'
import { isSupply, type Library, type Master, masterNamed, type MasterPin, withSquareBrackets } from './lef'
import type { Tokens } from './tokens'

/** `cell` is -1 for one that the design leaves out. */
export interface Instance extends Pick<Component, 'status' | 'location'> {
  readonly cell: number
  readonly master: Master
}

type Pin = Parameters<DesignBuilder['addPin']>

/** LEF classes that a placer never moves. */
const STAYING_CLASSES = ['PAD', 'COVER', 'RING', 'ENDCAP']
/** Many libraries do not mark their clock pins with USE CLOCK. */
const CLOCK_NAME = /^(CK|CLK|CP)(_?N)?$/i
const WIRINGS = ['ROUTED', 'FIXED', 'COVER', 'NOSHIELD']
/** Tells a port's cell from a component of the same name. */
export const PORT_SUFFIX = '@pin'

/** A net's end on a cell. */
interface End {
  readonly cell: number
  readonly name: string
  readonly pin: MasterPin
}

/** Some libraries give their fillers the plain class CORE. */
export function isFiller({ name, subclass, pins, ...master }: Master): boolean {
  const isSpacer = subclass === 'SPACER' || (subclass === '' && /fill/i.test(name))
  return master.class === 'CORE' && isSpacer && [...pins.values()].every(isSupply)
}

/** Makes cells and nets of the entries of COMPONENTS, PINS and NETS. */
export class Netlist {
  readonly components: Map<string, Instance> = new Map()
  /** The pins that clock a register. */
  readonly clockPins: number[] = []
  /** The cells of the ports that have no location, and the shapes of those that have one. */
  readonly freePorts: number[] = []
  readonly portBoxes: Box[] = []
  /** The placed filler cells, which the design leaves out. */
  readonly fillers: string[] = []
  /** The DEF's BUSBITCHARS. */
  brackets: string = '[]'
  /** The ports by name. A supply maps to undefined. */
  private readonly ports = new Map<string, Pin | undefined>()
  private readonly offsets = new Map<MasterPin, number[]>()
  private readonly netNames = new Set<string>()
  private readonly specialUses = new Map<string, string>()
  private readonly portsOfNet = new Map<string, Pin[]>()
  /** The ports that some entry of NETS names. */
  private readonly listed = new Set<Pin>()
  private readonly ends = new WeakMap<Pin, End>()
  private readonly ties: (End & { value: 0 | 1 })[] = []
  /** For each pin so far, its name on its master. */
  private readonly connected: (string | undefined)[] = []

  constructor(
    private readonly tokens: Tokens,
    private readonly library: Library,
    private readonly builder: DesignBuilder,
    private readonly scale: (microns: number) => number,
    private readonly note: (kind: string, example: string) => void,
  ) {}

  readComponent(): Component {
    const { tokens, builder } = this
    const component = readComponent(tokens)
    const { name, status, location, line } = component
    if (this.components.has(name)) throw tokens.error(`component '${name}' is declared twice`, line)
    if (this.ports.size > 0) throw tokens.error('expected COMPONENTS before PINS', line)
    const master = masterNamed(this.library, component.master, name, (problem) => tokens.error(problem, line))
    if (status === 'PLACED' && isFiller(master)) {
      this.components.set(name, { cell: -1, master, status, location })
      this.fillers.push(name)
      this.note('filler cells are left out, and a DEF in which cells have moved is written without them', `'${name}'`)
      return component
    }
    const stays = STAYING_CLASSES.includes(master.class)
    const cell = stays && !location ? -1 : builder.addCell(name, this.scale(master.width), this.scale(master.height))
    this.components.set(name, { cell, master, status, location })
    if (cell < 0) this.note('pads, end caps and covers without a location are left out', `'${name}'`)
    else if (location) {
      builder.locate(cell, location.x, location.y, location.orientation)
      if (stays || status !== 'PLACED')
        builder.fix(cell, { overlay: master.class === 'COVER' || master.class === 'RING' })
    }
    return component
  }

  /** A port becomes a fixed cell without area, at the centre of its shapes. */
  readPort(): void {
    const { tokens, builder } = this
    if (this.ports.has(tokens.word)) throw tokens.error(`pin '${tokens.word}' is declared twice`)
    const { name, net, direction, isSupply, box } = readPort(tokens)
    this.ports.set(name, undefined)
    if (isSupply) return
    const cell = builder.addCell(this.components.has(name) ? name + PORT_SUFFIX : name, 0, 0)
    if (box) builder.locate(cell, box.x + box.width / 2, box.y + box.height / 2)
    builder.fix(cell)
    // An input of the design drives its net.
    const pin: Pin = [cell, 0, 0, [0, 2, 1][direction]]
    this.ports.set(name, pin)
    if (box) this.portBoxes.push(box)
    else this.freePorts.push(cell)
    if (net !== undefined) this.portsOfNet.set(net, [...(this.portsOfNet.get(net) ?? []), pin])
  }

  readSpecialNet(): void {
    const { tokens } = this
    const name = tokens.name("a net's name")
    while (tokens.word !== ';')
      if (tokens.name("';'") === '+' && tokens.accept('USE')) this.specialUses.set(name, tokens.keyword)
  }

  readNet(): void {
    const { tokens } = this
    if (tokens.keyword === 'MUSTJOIN') return
    if (this.netNames.has(tokens.word)) throw tokens.error(`net '${tokens.word}' is declared twice`)
    const name = tokens.name("a net's name")
    this.netNames.add(name)
    const pins: Pin[] = []
    while (tokens.accept('(')) {
      this.readConnection(pins)
      if (tokens.accept('+')) tokens.expect('SYNTHESIZED')
      tokens.expect(')')
    }
    if (tokens.word !== '+' && tokens.word !== ';') throw tokens.unexpected("'(', '+' or ';'")
    let [weight, use] = [1, this.specialUses.get(name) ?? '']
    for (const keyword of clauses(tokens)) {
      tokens.name('a keyword')
      if (keyword === 'WEIGHT') weight = tokens.number('a weight', 0)
      else if (keyword === 'USE' && !isSupply({ use })) use = tokens.keyword
      else if (WIRINGS.includes(keyword))
        this.note('nets are routed, and their wires will not follow the cells', `'${name}'`)
    }
    this.addNet(name, pins, weight, use)
  }

  /** Call it after the last net. A port may name its net in PINS alone. */
  joinPorts(): void {
    for (const [name, ports] of this.portsOfNet) {
      const loose = ports.filter((port) => !this.listed.has(port))
      if (loose.length > 1 && !this.netNames.has(name)) this.addNet(name, [], 1, this.specialUses.get(name) ?? '')
    }
  }

  private addNet(name: string, pins: Pin[], weight: number, use: string): void {
    const { builder } = this
    for (const port of this.portsOfNet.get(name) ?? []) if (!this.listed.has(port)) pins.push(port)
    const ends = pins.flatMap((pin) => this.ends.get(pin) ?? [])
    // A net that joins supply pins alone is a supply, whether or not it is marked as one.
    if (ends.length > 0 && ends.every(({ pin }) => isSupply(pin))) return
    if (isSupply({ use })) {
      for (const end of ends) if (!isSupply(end.pin)) this.ties.push({ ...end, value: use === 'POWER' ? 1 : 0 })
      return
    }
    builder.weighNet(builder.addNet([], name), weight)
    for (const pin of pins) {
      const end = this.ends.get(pin)
      if (end && DIRECTIONS[end.pin.direction] !== 'O' && (end.pin.use === 'CLOCK' || CLOCK_NAME.test(end.name)))
        this.clockPins.push(this.connected.length)
      builder.addPin(...pin)
      this.connected.push(end?.name)
    }
  }

  /** The masters and pin names of the design that was built. */
  cellLibrary({ cellCount, pinCell }: Design, unitsPerMicron: number): CellLibrary {
    const used = new Map<Master, number>()
    const cellMaster = new Int32Array(cellCount).fill(-1)
    for (const { cell, master } of this.components.values())
      if (cell >= 0) cellMaster[cell] = used.get(master) ?? used.set(master, used.size).size - 1
    const names = [...used.keys()].map(({ pins }) => new Map([...pins.keys()].map((name, i) => [name, i])))
    const layers = [...this.library.layers.keys()]
    const masters = [...used.keys()].map(({ name, site, width, height, pins, edges, ...master }) => ({
      ...{ name, class: `${master.class} ${master.subclass}`.trim(), site },
      ...{ width: this.scale(width), height: this.scale(height) },
      pins: [...pins].map(([pin, { direction, use }]) => ({ name: pin, direction, use })),
      ...(edges.flat().length > 0 && { edges }),
      obstructions: master.obstructions
        .map((shape) => ({ ...this.scaled(shape), layer: layers.indexOf(shape.layer) }))
        // The lowest layer is left to the cells anyway.
        .filter(({ layer }) => layer > 0),
    }))
    const masterPin = pinCell.map((cell, pin) => names[cellMaster[cell]]?.get(this.connected[pin]!) ?? -1)
    const ties = this.ties.map(({ cell, name, value }) => ({ cell, pin: names[cellMaster[cell]].get(name)!, value }))
    return { unitsPerMicron, masters, cellMaster, masterPin, ties }
  }

  /** A box of a master, in the DEF's units. */
  scaled({ x, y, width, height }: Box): Box {
    return { x: this.scale(x), y: this.scale(y), width: this.scale(width), height: this.scale(height) }
  }

  private readConnection(pins: Pin[]): void {
    const { tokens, components } = this
    const isPort = !components.has(tokens.word) && tokens.keyword === 'PIN'
    const owner = components.get(tokens.word)
    if (!owner && !isPort && tokens.word !== '*') throw tokens.unexpected('a component of the COMPONENTS section')
    tokens.advance()
    const name = isPort ? tokens.word : withSquareBrackets(tokens.word, this.brackets).replaceAll('\\', '')
    if (isPort && !this.ports.has(name)) throw tokens.unexpected('a pin of the PINS section')
    if (owner && !owner.master.pins.has(name)) throw tokens.unexpected(`a pin of '${owner.master.name}'`)
    tokens.name("a pin's name")
    const port = isPort && this.ports.get(name)
    if (port) this.listed.add(pins[pins.push(port) - 1])
    for (const { cell, master } of isPort ? [] : owner ? [owner] : components.values()) {
      const pin = master.pins.get(name)
      if (!pin || cell < 0) continue
      const [dx, dy] = this.offsetOf(pin, master)
      pins.push([cell, dx, dy, pin.direction])
      this.ends.set(pins.at(-1)!, { cell, name, pin })
    }
  }

  /** From the master's centre to that of the box around the pin's shapes. */
  private offsetOf(pin: MasterPin, master: Master): number[] {
    if (!this.offsets.has(pin)) {
      const { x, y, width, height } = pin.shapes.length > 0 ? boundingBox(pin.shapes) : { x: 0, y: 0, ...master }
      this.offsets.set(pin, [x + (width - master.width) / 2, y + (height - master.height) / 2].map(this.scale))
    }
    return this.offsets.get(pin)!
  }
}
