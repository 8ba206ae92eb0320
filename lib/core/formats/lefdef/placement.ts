import type { PortSlot } from '../../model/chip'
import type { Design } from '../../model/design'
import { InputError } from '../../model/errors'
import { type Box, ORIENTATIONS } from '../../model/geometry'
import { Placement } from '../../model/placement'
import { encode } from '../encoding'
import { writeWhole } from '../files'
import { type Component, type Port, readComponent, readPort, type Section, walkDef } from './def'
import { type Edit, edited } from './edits'
import { PORT_SUFFIX } from './netlist'
import { Tokens } from './tokens'

/** The entries of a DEF file that are cells of a design, by the cell. */
interface Entries {
  readonly components: Map<number, Component>
  readonly ports: Map<number, Port>
  /** The names of all components, in the order of their section's entries. */
  readonly names: string[]
  readonly section?: Section
}

/** Copies the design's DEF, byte for byte but for the components and ports that have moved. Positions are rounded to its units. */
export async function writeDef(placement: Placement, path: string): Promise<void> {
  const { design, x, y, orientation } = placement
  const [file, pieces] = [defFileOf(design, path), design.def!.text]
  const tokens = pieces ? Tokens.of(file, pieces) : await Tokens.open(file)
  const { components, ports, names, section } = entriesOf(tokens, design, () => true)
  let edits: Edit[] = []
  for (const [cell, { status, location, span }] of components) {
    const [left, bottom] = [Math.round(x[cell]), Math.round(y[cell])]
    if (!Number.isFinite(left + bottom)) throw new InputError(`Cell '${design.cellNames[cell]}' has no position.`)
    if (location && location.orientation === orientation[cell] && location.x === x[cell] && location.y === y[cell])
      continue
    const [start, end] = span!
    const clause = `${status === 'UNPLACED' ? 'PLACED' : status} ( ${left} ${bottom} ) ${ORIENTATIONS[orientation[cell]]}`
    edits.push({ start, end, text: start === end ? ` + ${clause}` : clause })
  }
  const fillers = new Set(edits.length > 0 ? design.def!.fillers : [])
  if (fillers.size > 0) edits = edits.concat(withoutEntries(section!, (i) => fillers.has(names[i])))
  edits = edits.concat(portEdits(placement, ports, tokens))
  await writeWhole(path, encode({ ...tokens.text, pieces: edited(tokens.text.pieces, edits) }))
}

/** The placement that any DEF file of a design has. */
export async function readDefPlacement(design: Design, path: string): Promise<Placement> {
  const placement = Placement.given(design)
  const { components, ports } = entriesOf(await Tokens.open(path), design, ({ location }) => location !== undefined)
  for (const [cell, { location }] of components) {
    placement.x[cell] = location!.x
    placement.y[cell] = location!.y
    placement.orientation[cell] = location!.orientation
  }
  for (const [cell, { box }] of ports) if (box) [placement.x[cell], placement.y[cell]] = centreOf(box)
  return placement
}

export function defFileOf({ name, def }: Design, out: string): string {
  if (def) return def.file
  throw new InputError(
    `${out}: a DEF file is written as a copy of the design's own, and ${name} came from none. Write a .pl file.`,
  )
}

/** Fails unless every movable cell has a component that counts. */
function entriesOf(tokens: Tokens, design: Design, counts: (component: Component) => boolean): Entries {
  const cells = new Map(design.cellNames.map((name, cell) => [name, cell]))
  const { components, ports, names }: Entries = { components: new Map(), ports: new Map(), names: [] }
  const COMPONENTS = (): void => {
    const component = readComponent(tokens)
    names.push(component.name)
    const cell = cells.get(component.name)
    if (cell === undefined) return
    if (components.has(cell)) throw tokens.error(`component '${component.name}' is declared twice`, component.line)
    if (counts(component)) components.set(cell, component)
  }
  const PINS = (): void => {
    const port = readPort(tokens)
    const cell = cells.get(port.name + PORT_SUFFIX) ?? cells.get(port.name)
    if (cell !== undefined && !port.isSupply) ports.set(cell, port)
  }
  const section = walkDef(tokens, { COMPONENTS, PINS }, () => {}).get('COMPONENTS')
  const missing = design.movable.filter((cell) => !components.has(cell))
  if (missing.length === 0) return { components, ports, names, section }
  throw new InputError(
    `${tokens.file}: ${missing.length} cells of ${design.name}, such as '${design.cellNames[missing[0]]}', are missing or unplaced.`,
  )
}

function withoutEntries({ entries, count }: Section, isDropped: (entry: number) => boolean): Edit[] {
  const edits = entries.flatMap(([start, end], i) =>
    isDropped(i) ? [{ start: entries[i - 1]?.[1] ?? start, end, text: '' }] : [],
  )
  return [{ start: count[0], end: count[1], text: String(entries.length - edits.length) }, ...edits]
}

/** A port that has moved takes the shapes of the port whose place it took, or else keeps its own. One that had none gets its slot's. */
function portEdits({ design, x, y }: Placement, ports: Map<number, Port>, tokens: Tokens): Edit[] {
  const geometryOf = ({ geometry }: Port): string => geometry.map(([start, end]) => tokens.slice(start, end)).join('')
  const slots = design.chip?.portSlots ?? []
  const slotAt = new Map(slots.map((slot) => [String(centreOf(slot)), slot]))
  const portAt = new Map([...ports.values()].map((port) => [String(port.box && centreOf(port.box)), port]))
  return [...ports].flatMap(([cell, port]) => {
    const [spot, own] = [String([x[cell], y[cell]]), port.box && centreOf(port.box)]
    if (spot === String(own) || (!own && slots.length === 0)) return []
    if (!Number.isFinite(x[cell] + y[cell])) throw new InputError(`Port '${port.name}' has no position.`)
    const distanceTo = (slot: PortSlot): number => Math.hypot(slot.x - x[cell], slot.y - y[cell])
    const nearest = (): PortSlot => slots.reduce((best, slot) => (distanceTo(slot) < distanceTo(best) ? slot : best))
    const text = !own
      ? geometryOn(slotAt.get(spot) ?? nearest(), x[cell], y[cell])
      : portAt.has(spot)
        ? geometryOf(portAt.get(spot)!)
        : shifted(geometryOf(port), x[cell] - own[0], y[cell] - own[1])
    return [
      ...port.geometry.map(([start, end]) => ({ start, end, text: '' })),
      { start: port.end, end: port.end, text },
    ]
  })
}

function geometryOn({ layer, width, height }: PortSlot, x: number, y: number): string {
  const shape = layer && ` + LAYER ${layer} ( ${-width / 2} ${-height / 2} ) ( ${width / 2} ${height / 2} )`
  return `${shape} + PLACED ( ${Math.round(x)} ${Math.round(y)} ) N`
}

function shifted(geometry: string, dx: number, dy: number): string {
  return geometry.replace(
    /(PLACED|FIXED|COVER)\s+\(\s+(\S+)\s+(\S+)/gi,
    (_, status: string, x: string, y: string) => `${status} ( ${Math.round(+x + dx)} ${Math.round(+y + dy)}`,
  )
}

function centreOf({ x, y, width, height }: Box): [number, number] {
  return [x + width / 2, y + height / 2]
}
