// A netlist without hierarchy or places, and the sections of DEF that hold it.
import type { Design } from '../../model/design'
import { isSupply, type Library, type Master } from './lef'
import { PORT_SUFFIX } from './netlist'

export interface FlatNet {
  readonly name: string
  /** Each an index into the instances, with the name of a pin of its master. */
  readonly pins: [instance: number, pin: string][]
  /** Indices into the ports. */
  readonly ports: number[]
  /** 'POWER' or 'GROUND' for a constant or a supply. */
  use?: string
  readonly weight?: number
}

/** Names are as DEF spells them. */
export interface FlatNetlist {
  readonly name: string
  readonly instances: { readonly name: string; readonly master: Master }[]
  /** `direction` is an index into `DIRECTIONS`. */
  readonly ports: { readonly name: string; readonly direction: number }[]
  readonly nets: FlatNet[]
}

/** A name without DEF's escapes. Tools differ in what they escape, so names are compared in this form. */
export function plainName(name: string): string {
  return name.replaceAll('\\', '')
}

/** An identifier as DEF spells it. Brackets and slashes that are part of it must not pass for a bus bit or a hierarchy. */
export function escapedName(name: string): string {
  return name.replace(/[[\]/\\*]|^["#]|^[-+()]$/g, '\\$&').replaceAll(';', '_')
}

export function sectionText(keyword: string, entries: readonly string[]): string {
  return `${keyword} ${entries.length} ;\n${entries.map((entry) => `${entry}\n`).join('')}END ${keyword}\n`
}

/** An entry of PINS for each port, without a place. */
export function portEntries({ ports, nets }: FlatNetlist): string[] {
  const netOf = new Map(nets.flatMap((net) => net.ports.map((port) => [port, net] as const)))
  return ports.map(({ name, direction }, port) => {
    const net = netOf.get(port)
    const use = (direction !== 2 && net?.use) || 'SIGNAL'
    return `- ${name} + NET ${net?.name ?? name} + DIRECTION ${['INOUT', 'INPUT', 'OUTPUT'][direction]} + USE ${use} ;`
  })
}

export function netEntries({ instances, ports, nets }: FlatNetlist): string[] {
  return nets.map(({ name, use = 'SIGNAL', weight = 1, ...net }) => {
    const ends = [
      ...net.ports.map((port) => `PIN ${ports[port].name}`),
      ...net.pins.map(([instance, pin]) => `${instances[instance].name} ${pin}`),
    ]
    // Some readers have a limit on the length of a line.
    const listed = ends.map((end, i) => `${i % 6 === 5 ? '\n ' : ''} ( ${end} )`).join('')
    return `- ${name}${listed} + USE ${use}${weight === 1 ? '' : ` + WEIGHT ${weight}`} ;`
  })
}

/** The netlist of a design from DEF. It leaves out the fixed cells that have no signal pins, which belong to its floorplan. */
export function netlistOf(design: Design, { masters }: Library): FlatNetlist {
  const { cellNames, netNames, netStart, netWeight, pinCell, pinDirection, library } = design
  const flat: FlatNetlist = { name: escapedName(design.name).replace(/\s/g, '_'), instances: [], ports: [], nets: [] }
  const directions = new Map(Array.from(pinCell, (cell, pin) => [cell, [0, 2, 1][pinDirection[pin]]]))
  const indexOf = cellNames.map((name, cell) => {
    const master = design.masterOf(cell)
    if (!master)
      return flat.ports.push({ name: name.replace(PORT_SUFFIX, ''), direction: directions.get(cell) ?? 0 }) - 1
    if (!design.isMovable(cell) && master.pins.every(isSupply)) return -1
    return flat.instances.push({ name, master: masters.get(master.name)! }) - 1
  })
  netNames.forEach((name, net) => {
    const own: FlatNet = { name, pins: [], ports: [], weight: netWeight[net] }
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      const [cell, master] = [indexOf[pinCell[pin]], design.masterOf(pinCell[pin])]
      if (!master) own.ports.push(cell)
      else if (cell >= 0) own.pins.push([cell, master.pins[library!.masterPin[pin]].name])
    }
    flat.nets.push(own)
  })
  for (const [value, [name, use]] of CONSTANT_NETS.entries()) {
    const ties = (library!.ties ?? []).filter((tie) => tie.value === value)
    const pins = ties.map(({ cell, pin }): [number, string] => [indexOf[cell], design.masterOf(cell)!.pins[pin].name])
    if (pins.length > 0) flat.nets.push({ name, use, pins, ports: [] })
  }
  return flat
}

/** The nets of the constants 0 and 1, under the names that OpenROAD gives them. */
export const CONSTANT_NETS: readonly (readonly [name: string, use: string])[] = [
  ['zero_', 'GROUND'],
  ['one_', 'POWER'],
]
