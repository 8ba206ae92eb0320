import { groupBy, type Groups, ownersOf, picked } from './arrays'
import { InputError } from './errors'

interface Netlist {
  readonly cellCount: number
  readonly netCount: number
  readonly netStart: Int32Array
  readonly pinCell: Int32Array
}

/** The nets of each cell and the cells of each net. A cell with several pins on a net counts once. */
interface Incidence {
  readonly nets: Groups
  readonly cells: Groups
}

/** Kept beside the design and not on it, so that a design compares and saves the same before and after. */
const known = new WeakMap<Netlist, Incidence>()

export function incidenceOf(design: Netlist): Incidence {
  let incidence = known.get(design)
  if (!incidence) known.set(design, (incidence = build(design)))
  return incidence
}

/** One group, as a copy that the caller may change. */
export function membersOf({ start, items }: Groups, group: number): number[] {
  const members: number[] = []
  for (let at = start[group]; at < start[group + 1]; at++) members.push(items[at])
  return members
}

export function requireIndex(kind: 'cell' | 'net' | 'pin', index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return
  const found = typeof index === 'string' ? `'${String(index)}'` : String(index)
  const hint = typeof index === 'string' && kind === 'cell' ? ' design.cell(name) gives the number of a name.' : ''
  throw new InputError(`Expected the number of a ${kind}, a whole number below ${count}; found ${found}.${hint}`)
}

function build({ cellCount, netCount, netStart, pinCell }: Netlist): Incidence {
  const pinNet = ownersOf(netStart)
  const lastNet = new Int32Array(cellCount).fill(-1)
  const firstPins = pinCell.map((cell, pin) => {
    if (lastNet[cell] === pinNet[pin]) return -1
    lastNet[cell] = pinNet[pin]
    return cell
  })
  const pins = groupBy(firstPins, cellCount)
  const nets = { start: pins.start, items: picked(pinNet, pins.items) }
  const entries = groupBy(nets.items, netCount)
  return { nets, cells: { start: entries.start, items: picked(ownersOf(nets.start), entries.items) } }
}
