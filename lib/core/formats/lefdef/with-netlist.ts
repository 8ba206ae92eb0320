import { InputError } from '../../model/errors'
import type { Note } from '../notes'
import { type Component, type Port, readComponent, readPort, walkDef } from './def'
import { type Edit, edited } from './edits'
import { type FlatNetlist, netEntries, plainName, portEntries, sectionText } from './flat-netlist'
import { isSupply, type Library } from './lef'
import type { Tokens } from './tokens'

/** DEF's order of sections, from the first that a netlist has. */
const ORDER = 'COMPONENTS PINS PINPROPERTIES BLOCKAGES SLOTS FILLS SPECIALNETS NETS SCANCHAINS GROUPS END'.split(' ')

/** A floorplan's DEF with the cells, ports and nets of a netlist. Those that it has already keep their entries and their spelling. */
export function withNetlist(tokens: Tokens, netlist: FlatNetlist, { masters }: Library, note: Note): string[] {
  const [components, ports]: [Component[], Port[]] = [[], []]
  const readers = { COMPONENTS: () => components.push(readComponent(tokens)), PINS: () => ports.push(readPort(tokens)) }
  const sections = walkDef(tokens, readers, () => {})
  const byName = <Entry extends { name: string }>(entries: readonly Entry[]): Map<string, Entry> =>
    new Map(entries.map((entry) => [plainName(entry.name), entry]))
  const [componentOf, portOf] = [byName(components), byName(ports)]
  const spelt: FlatNetlist = {
    ...netlist,
    instances: netlist.instances.map(({ name, master }) => {
      const own = componentOf.get(plainName(name))
      if (!own || own.master === master.name) return { name: own?.name ?? name, master }
      throw new InputError(
        `${tokens.file}:${own.line}: '${name}' is a ${own.master} here, and a ${master.name} in the netlist.`,
      )
    }),
    ports: netlist.ports.map((port) => ({ ...port, name: portOf.get(plainName(port.name))?.name ?? port.name })),
  }
  const [inNetlist, portsInNetlist] = [byName(netlist.instances), byName(netlist.ports)]
  for (const { name, master } of components)
    if (!inNetlist.has(plainName(name)) && ![...(masters.get(master)?.pins.values() ?? [])].every(isSupply))
      note('components are not in the netlist, and have no nets', `'${name}'`)
  for (const { name, isSupply } of ports)
    if (!portsInNetlist.has(plainName(name)) && !isSupply)
      note('pins are not in the netlist, and have no nets', `'${name}'`)

  const netOf = new Map(
    spelt.nets.flatMap((net) => net.ports.map((port) => [spelt.ports[port].name, net.name] as const)),
  )
  const oldComponents = (sections.get('COMPONENTS')?.entries ?? []).map((span) => tokens.slice(...span))
  const oldPorts = (sections.get('PINS')?.entries ?? []).map(([start, end], i) => {
    const { name, netSpan } = ports[i]
    return netSpan && netOf.has(name)
      ? tokens.slice(start, netSpan[0]) + netOf.get(name) + tokens.slice(netSpan[1], end)
      : tokens.slice(start, end)
  })
  const newComponents = spelt.instances
    .filter(({ name }) => !componentOf.has(plainName(name)))
    .map(({ name, master }) => `- ${name} ${master.name} ;`)
  const newPorts = portEntries(spelt).filter((_, i) => !portOf.has(plainName(spelt.ports[i].name)))
  const inserted = (keyword: string, entries: string[], first: string): Edit => {
    const start = Math.min(
      ...ORDER.slice(ORDER.indexOf(first)).map((later) => sections.get(later)?.span[0] ?? Infinity),
    )
    return { start, end: start, text: sectionText(keyword, entries) }
  }
  const replaced = ['COMPONENTS', 'PINS', 'NETS'].flatMap((keyword) => sections.get(keyword) ?? [])
  return edited(tokens.text.pieces, [
    inserted('COMPONENTS', oldComponents.concat(newComponents), 'COMPONENTS'),
    inserted('PINS', oldPorts.concat(newPorts), 'COMPONENTS'),
    inserted('NETS', netEntries(spelt), 'NETS'),
    ...replaced.map(({ span: [start, end] }) => ({ start, end, text: '' })),
  ])
}
