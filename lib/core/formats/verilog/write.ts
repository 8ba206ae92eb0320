import { groupBy, ownersOf } from '../../model/arrays'
import { Design } from '../../model/design'
import { InputError } from '../../model/errors'
import { type Placed, placementOf } from '../../model/placement'
import { writeWhole } from '../files'
import { plainName } from '../lefdef/flat-netlist'
import { PORT_SUFFIX } from '../lefdef/netlist'
import { inputsOf, requireOutput } from '../outputs'

/** An identifier, with an index if it is a bit of a bus. */
export interface Name {
  readonly name: string
  readonly bit?: number
}

/** The keywords that could well be names in a DEF, and have to be escaped. */
const KEYWORD =
  /^(always|and|assign|begin|buf|case|cell|config|default|design|disable|edge|else|end\w*|event|for|force|function|generate|if|initial|inout|input|instance|integer|large|library|logic|medium|module|nand|negedge|nor|not|or|output|parameter|posedge|real|reg|release|repeat|signed|small|supply[01]|table|task|time|tri\w?|use|wait|wand|while|wire|wor|xnor|xor)$/

/**
 * Writes a design from LEF as one flat module of structural Verilog. With `writeSpef` it is all that another timer needs.
 *
 * @example
 * await writeVerilog(design, 'flat.v')
 */
export async function writeVerilog(subject: Design | Placed, path: string): Promise<void> {
  const design = subject instanceof Design ? subject : placementOf(subject, 'writeVerilog').design
  const { library, pinCell, pinDirection } = design
  if (!library) throw new InputError(`${path}: Verilog needs masters and pin names, and ${design.name} has none.`)
  requireOutput(path, 'verilog', inputsOf(design))
  const { cells, nets } = flatNames(design)
  const [pinsOf, netOf] = [groupBy(pinCell, design.cellCount), ownersOf(design.netStart)]
  const ports = new Map<string, { direction: number; bits: number[] }>()
  const [assignments, instances]: string[][] = [[], []]
  const ties = new Map<number, [string, string][]>()
  for (const { cell, pin, value } of library.ties ?? [])
    ties.set(cell, [...(ties.get(cell) ?? []), [design.masterOf(cell)!.pins[pin].name, `1'b${value}`]])
  cells.forEach((own, cell) => {
    const [master, pins] = [
      design.masterOf(cell),
      [...pinsOf.items.subarray(pinsOf.start[cell], pinsOf.start[cell + 1])],
    ]
    if (master) {
      const joined = new Map([
        ...pins.map((pin): [string, string] => [master.pins[library.masterPin[pin]].name, spelt(nets[netOf[pin]])]),
        ...(ties.get(cell) ?? []),
      ])
      return void instances.push(
        `  ${spelt({ name: master.name })} ${spelt(own)} (${connections(master.pins, joined)});`,
      )
    }
    const port = ports.get(own.name) ?? { direction: 0, bits: [] }
    ports.set(own.name, {
      direction: pinDirection[pins[0]] ?? port.direction,
      bits: own.bit === undefined ? [] : [...port.bits, own.bit],
    })
    for (const pin of pins)
      if (nets[netOf[pin]] !== own) assignments.push(`  assign ${spelt(own)} = ${spelt(nets[netOf[pin]])};`)
  })
  const isPort = new Set(cells)
  const lines = [
    `module ${spelt({ name: design.name.replace(/\W/g, '_') })} (${[...ports.keys()].map((name) => spelt({ name })).join(',\n  ')});`,
    ...[...ports].map(([name, { direction, bits }]) => {
      const range =
        bits.length > 0 ? `[${bits.reduce((a, b) => Math.max(a, b))}:${bits.reduce((a, b) => Math.min(a, b))}] ` : ''
      return `  ${['inout', 'output', 'input'][direction]} ${range}${spelt({ name })};`
    }),
    ...nets.filter((net) => !isPort.has(net)).map((net) => `  wire ${spelt(net)};`),
  ]
  await writeWhole(path, `${lines.concat(assignments, instances).join('\n')}\nendmodule\n`)
}

/** The names of a design's cells and nets in a flat module. A net with a port has the very name of that port. */
export function flatNames(design: Design): { cells: Name[]; nets: Name[] } {
  const taken = new Set<string>()
  const unique = (wanted: string): Name => {
    let name = plainName(wanted) || 'net'
    while (taken.size === taken.add(name).size) name += '_'
    return { name }
  }
  const ports = design.cellNames.map((name, cell): Name | undefined => {
    if (design.masterOf(cell)) return undefined
    const [, bus, bit] = /^(.*[^\\])\[(\d+)\]$/.exec(name.replace(PORT_SUFFIX, '')) ?? []
    if (bus) taken.add(plainName(bus))
    return bus ? { name: plainName(bus), bit: Number(bit) } : unique(name.replace(PORT_SUFFIX, ''))
  })
  const cells = ports.map((port, cell) => port ?? unique(design.cellNames[cell]))
  const nets = design.netNames.map((name, net) => {
    const pins = Array.from({ length: design.degree(net) }, (_, i) => design.netStart[net] + i).filter(
      (pin) => ports[design.pinCell[pin]],
    )
    const port = pins.find((pin) => design.pinDirection[pin] !== 1) ?? pins.at(0)
    return port === undefined ? unique(name) : cells[design.pinCell[port]]
  })
  return { cells, nets }
}

function spelt({ name, bit }: Name): string {
  const identifier = /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORD.test(name) ? name : `\\${name} `
  return bit === undefined ? identifier : `${identifier}[${bit}]`
}

/** The bits of a bus are given together, from the highest down. */
function connections(pins: readonly { name: string }[], joined: ReadonlyMap<string, string>): string {
  const busOf = (name: string): string => name.replace(/\[\d+\]$/, '')
  const bitOf = (name: string): number => parseInt(name.slice(busOf(name).length + 1))
  return [...new Set([...joined.keys()].map(busOf))]
    .map((bus) => {
      if (joined.has(bus)) return `.${spelt({ name: bus })}(${joined.get(bus)})`
      const bits = pins
        .map(({ name }) => name)
        .filter((name) => busOf(name) === bus)
        .sort((a, b) => bitOf(b) - bitOf(a))
      return `.${spelt({ name: bus })}({${bits.map((name) => joined.get(name) ?? "1'bz").join(', ')}})`
    })
    .join(', ')
}
