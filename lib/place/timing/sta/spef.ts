import { writeWhole } from '../../../core/formats/files'
import { inputsOf, requireOutput } from '../../../core/formats/outputs'
import { flatNames, type Name } from '../../../core/formats/verilog/write'
import { InputError } from '../../../core/model/errors'
import { type Placed, placementOf } from '../../../core/model/placement'
import { StaticTimer } from './timer'
import { wireTree } from './wires'

/**
 * Writes the RC Steiner trees that the timer uses as SPEF, under the names that `writeVerilog` gives.
 *
 * @example
 * await writeSpef(result, 'placed.spef')
 */
export async function writeSpef(subject: Placed, path: string): Promise<void> {
  const layout = placementOf(subject, 'writeSpef').layout()
  const { design } = layout
  if (!design.library?.timing)
    throw new InputError(`${path}: ${design.name} has no model of its wires. Load it with 'lib'.`)
  requireOutput(path, 'spef', inputsOf(design))
  const { network } = new StaticTimer(design).graph
  const { wireResistance, wireCapacitance } = design.library.timing
  const { cells, nets } = flatNames(design)
  const figure = (value: number): string => value.toPrecision(7)
  const isPort = (pin: number): boolean => !design.masterOf(design.pinCell[pin])
  const head = [
    ...[
      '*SPEF "IEEE 1481-1998"',
      `*DESIGN "${design.name.replace(/\W/g, '_')}"`,
      '*DATE ""',
      '*VENDOR ""',
      '*PROGRAM "placelab"',
      '*VERSION ""',
    ],
    ...['*DESIGN_FLOW "PIN_CAP NONE"', '*DIVIDER /', '*DELIMITER :', '*BUS_DELIMITER [ ]'],
    ...['*T_UNIT 1 NS', '*C_UNIT 1 FF', '*R_UNIT 1 KOHM', '*L_UNIT 1 HENRY', ''],
  ]
  const entries = nets.flatMap((name, net) => {
    if (network.driver[net] < 0 || design.degree(net) < 2) return []
    const { pins, parent, length } = wireTree(layout, net, network.driver[net])
    const nodes = parent.map((_, point) => {
      const pin = pins[point] as number | undefined
      if (pin === undefined) return `${spelt(name)}:${point}`
      return spelt(cells[design.pinCell[pin]]) + (isPort(pin) ? '' : `:${network.nameOf(pin)}`)
    })
    const loads = length.map((own) => (wireCapacitance * own) / 2)
    parent.forEach((above, point) => above >= 0 && (loads[above] += (wireCapacitance * length[point]) / 2))
    const lines = [
      `*D_NET ${spelt(name)} ${figure(loads.reduce((sum, load) => sum + load))}`,
      '*CONN',
      ...pins.map(
        (pin, point) =>
          `${isPort(pin) ? '*P' : '*I'} ${nodes[point]} ${isPort(pin) === !!network.isDriver[pin] ? 'I' : 'O'}`,
      ),
      '*CAP',
      ...loads.map((load, point) => `${point + 1} ${nodes[point]} ${figure(load)}`),
      '*RES',
      ...parent.flatMap((above, point) =>
        above < 0 ? [] : [`${point} ${nodes[above]} ${nodes[point]} ${figure(wireResistance * length[point])}`],
      ),
      '*END\n',
    ]
    return [lines.join('\n')]
  })
  await writeWhole(path, Buffer.concat(head.concat(entries).map((text) => Buffer.from(`${text}\n`))))
}

function spelt({ name, bit }: Name): string {
  return name.replace(/\W/g, '\\$&') + (bit === undefined ? '' : `[${bit}]`)
}
