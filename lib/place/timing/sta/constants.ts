// What tied inputs do to a cell: they fix its outputs, and switch off or narrow its arcs.
import type { LibertyArc, LibertyCell, Logic } from '../../../core/model/liberty'

/** The pins of a cell that are constant, with their values. */
export type Known = ReadonlyMap<string, number>

/** A function of more free inputs is taken to depend on all of them. */
const MOST_INPUTS = 10

/** The function's value if the known pins decide it. */
export function valueOf(logic: Logic, known: Known): number | undefined {
  const values = new Set(overFreePins(logic, known, (all) => evaluate(logic, all)))
  return values.size === 1 ? [...values][0] : undefined
}

/** An arc's unateness under some constants, or undefined if no signal can pass it. */
export function senseOf(cell: LibertyCell, arc: LibertyArc, known: Known): number | undefined {
  if (known.has(arc.from) || known.has(arc.to) || (arc.when && valueOf(arc.when, known) === 0)) return undefined
  const logic = cell.pins.find(({ name }) => name === arc.to)?.function
  if (!arc.type.startsWith('combinational') || logic === undefined || !pinsIn(logic).includes(arc.from))
    return arc.sense
  const changes = new Set(
    overFreePins(
      logic,
      new Map(known).set(arc.from, 0),
      (all) => evaluate(logic, new Map(all).set(arc.from, 1)) - evaluate(logic, all),
    ),
  )
  if (changes.size === 0) return arc.sense
  const senses = [1, -1].filter((sense) => changes.has(sense) && arc.sense !== -sense)
  return senses.length === 2 ? 0 : senses[0]
}

/** For a gate that passes a clock on one pin under the control of another: 0 if the control matters while the clock is high, 1 while it is low. */
export function gatedEdge(logic: Logic, clock: string, control: string): number | undefined {
  const holds = (pin: string, level: number): boolean => valueOf(logic, new Map([[pin, level]])) !== undefined
  const level = [0, 1].find((own) => holds(clock, own))
  return holds(control, 0) || holds(control, 1) ? level : undefined
}

function overFreePins(logic: Logic, known: Known, of: (all: Known) => number): number[] {
  const free = [...new Set(pinsIn(logic))].filter((pin) => !known.has(pin))
  if (free.length > MOST_INPUTS) return []
  return Array.from({ length: 2 ** free.length }, (_, bits) =>
    of(new Map([...known, ...free.map((pin, i): [string, number] => [pin, (bits >> i) & 1])])),
  )
}

function pinsIn(logic: Logic): string[] {
  return typeof logic === 'string' ? [logic] : typeof logic === 'number' ? [] : logic.of.flatMap(pinsIn)
}

function evaluate(logic: Logic, all: Known): number {
  if (typeof logic !== 'object') return typeof logic === 'string' ? all.get(logic)! : logic
  const ones = logic.of.reduce((sum: number, part) => sum + evaluate(part, all), 0)
  return +{ '!': ones === 0, '&': ones === logic.of.length, '|': ones > 0, '^': ones % 2 === 1 }[logic.op]
}
