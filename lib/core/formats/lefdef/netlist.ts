import { type Design, DIRECTIONS } from '../../model/design'
import type { CellLibrary } from '../../model/library'
import type { DesignBuilder } from '../../model/design-builder'
import { boundingBox, type Box, turnedX, turnedY } from '../../model/geometry'
import { clauses, type Component, readComponent, readLocation, readPoints } from './def'
import { directionOf, type Library, type Master, type MasterPin } from './lef'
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
const SUPPLIES = ['POWER', 'GROUND']

/** Makes cells and nets of the entries of COMPONENTS, PINS and NETS. */
export class Netlist {
  readonly components: Map<string, Instance> = new Map()
  /** The pins that clock a register. */
  readonly clockPins: number[] = []
  /** The I/O pins by name. One without a location maps to undefined. */
  private readonly ports = new Map<string, Pin | undefined>()
  private readonly offsets = new Map<MasterPin, number[]>()
  private readonly netNames = new Set<string>()
  private readonly clocking = new WeakSet<Pin>()
  private readonly pinNames = new WeakMap<Pin, string>()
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
    const master = this.library.masters.get(component.master)
    if (this.components.has(name)) throw tokens.error(`component '${name}' is declared twice`, line)
    if (this.ports.size > 0) throw tokens.error('expected COMPONENTS before PINS', line)
    if (!master)
      throw tokens.error(
        `no LEF file defines the master '${component.master}' of '${name}'. Give its cell LEF too`,
        line,
      )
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

  /** An I/O pin becomes a fixed cell without area, at the centre of its shapes. */
  readPort(): void {
    const { tokens, builder } = this
    if (this.ports.has(tokens.word)) throw tokens.error(`pin '${tokens.word}' is declared twice`)
    const name = tokens.name("a pin's name")
    const corners: Box[] = []
    let [direction, isSupply] = [0, false]
    let port: { points: number[][]; at?: ReturnType<typeof readLocation> } = { points: [] }
    const ports = [port]
    for (const keyword of clauses(tokens)) {
      tokens.name('a keyword')
      if (keyword === 'DIRECTION') direction = directionOf(tokens)
      else if (keyword === 'SPECIAL' || (keyword === 'USE' && SUPPLIES.includes(tokens.keyword))) isSupply = true
      else if (keyword === 'NET') tokens.name("a net's name")
      else if (keyword === 'PORT') ports.push((port = { points: [] }))
      else if (keyword === 'PLACED' || keyword === 'FIXED' || keyword === 'COVER') port.at = readLocation(tokens)
      else if (keyword === 'LAYER' || keyword === 'POLYGON' || keyword === 'VIA') {
        while (tokens.word !== '(') tokens.name("'('")
        port.points = port.points.concat(readPoints(tokens))
      }
    }
    for (const { points, at } of ports) {
      for (const [dx, dy] of !at ? [] : points.length > 0 ? points : [[0, 0]]) {
        const [x, y] = [at!.x + turnedX(at!.orientation, dx, dy), at!.y + turnedY(at!.orientation, dx, dy)]
        corners.push({ x, y, width: 0, height: 0 })
      }
    }
    this.ports.set(name, undefined)
    if (isSupply) return
    if (corners.length === 0) return this.note('I/O pins without a location are left out of their nets', `'${name}'`)
    const cell = builder.addCell(this.components.has(name) ? `${name}@pin` : name, 0, 0)
    const { x, y, width, height } = boundingBox(corners)
    builder.locate(cell, x + width / 2, y + height / 2)
    builder.fix(cell)
    // An input of the design drives its net.
    this.ports.set(name, [cell, 0, 0, [0, 2, 1][direction]])
  }

  readNet(): void {
    const { tokens, builder } = this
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
    let [weight, isSupply] = [1, false]
    for (const keyword of clauses(tokens)) {
      tokens.name('a keyword')
      if (keyword === 'WEIGHT') weight = tokens.number('a weight', 0)
      else if (keyword === 'USE') isSupply = SUPPLIES.includes(tokens.keyword)
      else if (keyword === 'ROUTED')
        this.note('nets are routed, and their wires will not follow the cells', `'${name}'`)
    }
    if (isSupply) return
    builder.weighNet(builder.addNet([], name), weight)
    for (const pin of pins) {
      if (this.clocking.has(pin)) this.clockPins.push(this.connected.length)
      builder.addPin(...pin)
      this.connected.push(this.pinNames.get(pin))
    }
  }

  /** The masters and pin names of the design that was built. */
  cellLibrary({ cellCount, pinCell }: Design, unitsPerMicron: number): CellLibrary {
    const used = new Map<Master, number>()
    const cellMaster = new Int32Array(cellCount).fill(-1)
    for (const { cell, master } of this.components.values())
      if (cell >= 0) cellMaster[cell] = used.get(master) ?? used.set(master, used.size).size - 1
    const names = [...used.keys()].map(({ pins }) => new Map([...pins.keys()].map((name, i) => [name, i])))
    const masters = [...used.keys()].map(({ name, site, width, height, pins, ...master }) => ({
      ...{ name, class: `${master.class} ${master.subclass}`.trim(), site },
      ...{ width: this.scale(width), height: this.scale(height) },
      pins: [...pins].map(([pin, { direction, use }]) => ({ name: pin, direction, use })),
    }))
    const masterPin = pinCell.map((cell, pin) => names[cellMaster[cell]]?.get(this.connected[pin]!) ?? -1)
    return { unitsPerMicron, masters, cellMaster, masterPin }
  }

  private readConnection(pins: Pin[]): void {
    const { tokens, components } = this
    const isPort = !components.has(tokens.word) && tokens.keyword === 'PIN'
    const owner = components.get(tokens.word)
    if (!owner && !isPort && tokens.word !== '*') throw tokens.unexpected('a component of the COMPONENTS section')
    tokens.advance()
    const name = tokens.word
    if (isPort && !this.ports.has(name)) throw tokens.unexpected('a pin of the PINS section')
    if (owner && !owner.master.pins.has(name)) throw tokens.unexpected(`a pin of '${owner.master.name}'`)
    tokens.name("a pin's name")
    const port = isPort && this.ports.get(name)
    if (port) pins.push(port)
    for (const { cell, master } of isPort ? [] : owner ? [owner] : components.values()) {
      const pin = master.pins.get(name)
      if (!pin || cell < 0) continue
      const [dx, dy] = this.offsetOf(pin, master)
      pins.push([cell, dx, dy, pin.direction])
      this.pinNames.set(pins.at(-1)!, name)
      if (DIRECTIONS[pin.direction] !== 'O' && (pin.use === 'CLOCK' || CLOCK_NAME.test(name)))
        this.clocking.add(pins.at(-1)!)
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
