// The cells of a Liberty library, in ps and fF.
import type { LibertyArc, LibertyCell, LibertyPin, Logic, LookupTable, RiseFall, Thresholds } from '../../model/liberty'
import { readText, shown } from '../files'
import { type Group, LibertyScanner } from './groups'
import { parseLogic } from './logic'

/** What a library's numbers, and those of an SDC file that goes with it, have to be multiplied by. */
export interface Units {
  time: number
  capacitance: number
}

const PREFIXES: Partial<Record<string, number>> = { f: 1e-3, p: 1, n: 1e3, u: 1e6, m: 1e9, '': 1e12 }
const SENSES: Partial<Record<string, number>> = { positive_unate: 1, negative_unate: -1 }
/** The variables along a table's rows. Any other goes along its columns. */
const ROW_VARIABLES = ['input_net_transition', 'input_transition_time', 'related_pin_transition']
const COLUMN_VARIABLES = ['total_output_net_capacitance', 'constrained_pin_transition']
/** Hold, removal and pulse width do not depend on which paths are longest. */
const UNUSED_ARCS = /hold|removal|^min|^max|skew|nochange|non_seq/

/** A quantity such as '1ns' or '1pf', in ps or fF. NaN if it is neither. */
export function quantityOf(text: string): number {
  const [, amount, prefix, unit] = /^([\d.e+-]*)\s*([fpnum]?)([sf])$/.exec(text.toLowerCase()) ?? []
  return Number(amount || 1) * (PREFIXES[prefix] ?? NaN) * (unit === 'f' ? 1e3 : 1)
}

/** A library, whose cells are made when they are asked for. */
export class Liberty {
  readonly units: Units
  private readonly groups = new Map<string, Group>()
  private readonly thresholds: Thresholds

  private constructor(
    private readonly library: Group,
    private readonly scanner: LibertyScanner,
  ) {
    const unit = (name: string, usual: string): number => quantityOf(library.attributes.get(name)?.join('') ?? usual)
    this.units = { time: unit('time_unit', '1ns'), capacitance: unit('capacitive_load_unit', '1pf') }
    if (!(this.units.time * this.units.capacitance > 0))
      throw scanner.error(
        'expected a time_unit such as 1ns, and a capacitive_load_unit such as (1, pf)',
        library.offset,
      )
    for (const group of library.groups) this.groups.set(`${group.kind} ${group.names[0]}`, group)
    const share = (name: string, usual: number): number =>
      this.number(library, `${name}_threshold_pct_rise`, usual) / 100
    const derate = this.number(library, 'slew_derate_from_library', 1)
    const { middle, lower, upper } = (this.thresholds = {
      middle: share('output', 50),
      lower: share('slew_lower', 20),
      upper: share('slew_upper', 80),
      derate,
    })
    if (!(lower > 0 && lower < middle && middle < upper && upper < 1 && derate > 0))
      throw scanner.error(
        'expected thresholds of slew that lie on both sides of the threshold of delay',
        library.offset,
      )
  }

  static async read(file: string): Promise<Liberty[]> {
    const scanner = new LibertyScanner(file, await readText(file))
    return scanner.libraries().map((library) => new Liberty(library, scanner))
  }

  cell(name: string): LibertyCell | undefined {
    const cell = this.groups.get(`cell ${name}`)
    if (!cell) return undefined
    const described = this.pinGroups(cell)
    const pins = [...described].map(([pin, group]) => this.pin(pin, group))
    const arcs = [...described].flatMap(([pin, group]) => this.arcsTo(pin, group, [...described.keys()]))
    const isLatch =
      cell.groups.some(({ kind }) => kind.startsWith('latch')) && !cell.groups.some(({ kind }) => kind.startsWith('ff'))
    return {
      name,
      isLatch: isLatch && !cell.attributes.has('clock_gating_integrated_cell'),
      pins,
      arcs,
      thresholds: this.thresholds,
    }
  }

  /** A bit of a bus has what its own group says, and what that of the bus says. */
  private pinGroups(cell: Group): Map<string, Group> {
    const found = new Map<string, Group>()
    const add = (name: string, group: Group): void => {
      const { attributes = [], groups = [] } = found.get(name) ?? {}
      found.set(name, {
        ...group,
        attributes: new Map([...attributes, ...group.attributes]),
        groups: [...groups, ...group.groups],
      })
    }
    for (const group of cell.groups) {
      if (group.kind === 'pin') for (const name of group.names) add(name, group)
      if (group.kind !== 'bus' && group.kind !== 'bundle') continue
      const typeName = group.attributes.get('bus_type')?.[0]
      const type =
        cell.groups.find(({ kind, names }) => kind === 'type' && names[0] === typeName) ??
        this.groups.get(`type ${typeName}`)
      const whole = type && `${group.names[0]}[${this.number(type, 'bit_from', 0)}:${this.number(type, 'bit_to', 0)}]`
      for (const name of whole ? expanded(whole) : (group.attributes.get('members') ?? [])) add(name, group)
      for (const inner of group.groups)
        if (inner.kind === 'pin') for (const name of inner.names.flatMap(expanded)) add(name, inner)
    }
    return found
  }

  private pin(name: string, group: Group): LibertyPin {
    const direction = group.attributes.get('direction')?.[0] ?? 'input'
    const both = this.number(group, 'capacitance', this.number(this.library, `default_${direction}_pin_cap`, 0))
    const capacitance = byTransition((edge) => this.units.capacitance * this.number(group, `${edge}_capacitance`, both))
    // A three-state output is not known from its function alone.
    return {
      name,
      direction,
      capacitance,
      function: group.attributes.has('three_state') ? undefined : this.logic(group, 'function'),
    }
  }

  private arcsTo(to: string, { groups }: Group, pins: readonly string[]): LibertyArc[] {
    return groups.flatMap((timing) => {
      const type = timing.attributes.get('timing_type')?.[0] ?? 'combinational'
      if (timing.kind !== 'timing' || UNUSED_ARCS.test(type)) return []
      const table = (...kinds: string[]): LookupTable | null =>
        this.table(timing.groups.find(({ kind }) => kinds.includes(kind)))
      const arc = {
        ...{
          to,
          type,
          sense: SENSES[timing.attributes.get('timing_sense')?.[0] ?? ''] ?? 0,
          when: this.logic(timing, 'when'),
        },
        delay: byTransition((edge) => table(`cell_${edge}`, `${edge}_constraint`)),
        slew: byTransition((edge) => table(`${edge}_transition`)),
      }
      const related = timing.attributes.get('related_pin') ?? timing.attributes.get('related_bus_pins') ?? []
      return related
        .flatMap((names) => names.trim().split(/\s+/))
        .flatMap(expanded)
        .flatMap((name) => {
          const bits = pins.includes(name) ? [name] : pins.filter((pin) => pin.startsWith(`${name}[`))
          // Between two buses, related_pin goes bit by bit.
          const twin =
            timing.attributes.has('related_pin') &&
            to.endsWith(']') &&
            bits.find((bit) => bit === name + to.slice(to.lastIndexOf('[')))
          return (twin ? [twin] : bits).map((from) => ({ from, ...arc }))
        })
    })
  }

  private table(group: Group | undefined): LookupTable | null {
    if (!group) return null
    const template = this.groups.get(`lu_table_template ${group.names[0]}`)
    const fail = (problem: string): Error => this.scanner.error(`table '${group.kind}' ${problem}`, group.offset)
    const numbers = (name: string): number[] =>
      (group.attributes.get(name) ?? template?.attributes.get(name) ?? []).flatMap((row) =>
        row
          .split(/[\s,\\]+/)
          .filter(Boolean)
          .map(Number),
      )
    const axes = [1, 2, 3].flatMap((i) => {
      const variable = template?.attributes.get(`variable_${i}`)?.[0]
      const unit = variable?.includes('capacitance') ? this.units.capacitance : this.units.time
      return variable ? [{ variable, at: numbers(`index_${i}`).map((value) => value * unit) }] : []
    })
    const values = numbers('values').map((value) => value * this.units.time)
    if (
      values.length !== axes.reduce((count, { at }) => count * at.length, 1) ||
      values.length === 0 ||
      !values.every(Number.isFinite)
    )
      throw fail('needs one number for each point of its template')
    if (!axes.every(({ at }) => at.every((value, i) => Number.isFinite(value) && (i === 0 || value > at[i - 1]))))
      throw fail('needs indices that rise')
    // Any other variable, such as the load on a second output, is taken at its first point.
    const [row, column] = [ROW_VARIABLES, COLUMN_VARIABLES].map((known) => {
      const i = axes.findIndex(({ variable }) => known.includes(variable))
      return i < 0
        ? { at: [0], stride: 0 }
        : { at: axes[i].at, stride: axes.slice(i + 1).reduce((count, { at }) => count * at.length, 1) }
    })
    return {
      rows: row.at,
      columns: column.at,
      values: row.at.flatMap((_, i) => column.at.map((_, j) => values[i * row.stride + j * column.stride])),
    }
  }

  private logic({ attributes, offset }: Group, name: string): Logic | undefined {
    const text = attributes.get(name)?.[0]
    const logic = text ? parseLogic(text) : undefined
    if (text && logic === undefined)
      throw this.scanner.error(`expected a Boolean expression for '${name}', found ${shown(text)}`, offset)
    return logic
  }

  private number({ attributes, offset }: Group, name: string, usual: number): number {
    const text = attributes.get(name)?.[0]
    if (text === undefined || Number.isFinite(Number(text))) return Number(text ?? usual)
    throw this.scanner.error(`expected a number for '${name}', found ${shown(text)}`, offset)
  }
}

function byTransition<Value>(of: (edge: string) => Value): RiseFall<Value> {
  return [of('rise'), of('fall')]
}

/** The bits of a name such as D[3:0]. */
function expanded(name: string): string[] {
  const [, bus, left, right] = /^(.*)\[(\d{1,5}):(\d{1,5})\]$/.exec(name) ?? []
  if (!bus) return [name]
  return Array.from({ length: Math.abs(+left - +right) + 1 }, (_, i) => `${bus}[${Math.min(+left, +right) + i}]`)
}
