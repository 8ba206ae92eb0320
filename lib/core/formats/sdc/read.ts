// The commands of SDC that bear on setup slack under ideal clocks.
import type { Design } from '../../model/design'
import type { Clock, LibertyCell, PathEnd, PortDelay, TimingConstraints, TimingException } from '../../model/liberty'
import { readText } from '../files'
import { quantityOf, type Units } from '../liberty/cells'
import { Notes } from '../notes'
import type { Warn } from '../warnings'
import { type Kind, Objects, type Thing, wordOf } from './objects'
import { type Command, listOf, Tcl, textOf, type Value } from './tcl'

/** What an SDC file is read against. */
export interface Timed {
  readonly design: Design
  readonly cells: readonly (LibertyCell | null)[]
  readonly units: Units
  cellNamed(name: string): LibertyCell | null
}

/** A command's arguments: its options, each with all its values, and the rest. */
interface Call {
  readonly plain: Value[]
  readonly has: (option: string) => boolean
  readonly all: (option: string) => Value[]
}

/** These limit or describe what setup slack does not depend on. */
const HARMLESS =
  `current_design set_max_area set_max_fanout set_max_transition set_max_capacitance set_min_capacitance set_min_delay
  set_dont_touch set_dont_use set_ideal_network set_wire_load_mode set_wire_load_model set_fanout_load group_path
  set_max_dynamic_power set_max_leakage_power set_hierarchy_separator`.split(/\s+/)
const PATHS = '-from: -through: -to: -setup -hold -comment:'
const LIMITS = '-min -max -rise -fall'

export async function readSdc(file: string, timed: Timed, warn: Warn): Promise<TimingConstraints> {
  const reader = new SdcReader(file, timed)
  reader.tcl.run(await readText(file))
  reader.notes.tell(file, warn)
  if (reader.clocks.length === 0) warn(`${file}: it creates no clock, so only paths under set_max_delay are timed.`)
  return reader.constraints()
}

class SdcReader {
  readonly notes: Notes = new Notes()
  readonly tcl: Tcl
  readonly clocks: { -readonly [Key in keyof Clock]: Clock[Key] }[] = []
  private readonly objects: Objects
  private readonly commands = new Map<string, Command>(HARMLESS.map((name) => [name, () => {}]))
  private readonly delays = { input: new Map<number, PortDelay[]>(), output: new Map<number, PortDelay[]>() }
  private readonly exceptions: TimingException[] = []
  private readonly loads = new Map<number, number>()
  private readonly constants = new Map<number, number>()
  private readonly drives = new Map<number, TimingConstraints['drives'][number]>()

  constructor(
    file: string,
    private readonly timed: Timed,
  ) {
    this.tcl = new Tcl(file, this.commands, (name) => this.note(`the command ${name} is not known, and is ignored`))
    this.objects = new Objects(timed.design, timed.cells, (name) => this.note('names match nothing', `'${name}' on `))
    this.defineQueries()
    this.defineClocks()
    this.definePorts()
    this.defineExceptions()
  }

  constraints(): TimingConstraints {
    const { clocks, exceptions, delays } = this
    const [inputDelays, outputDelays] = [delays.input, delays.output].map((byPin) => [...byPin.values()].flat())
    return {
      clocks,
      inputDelays,
      outputDelays,
      exceptions,
      loads: [...this.loads],
      drives: [...this.drives.values()],
      constants: [...this.constants],
    }
  }

  private note(kind: string, example: string = ''): void {
    this.notes.add(kind, `${example}line ${this.tcl.line}`)
  }

  /** An option with a colon takes a value. A command with any other option is ignored whole, and so is one for the shortest paths alone. */
  private define(name: string, options: string, run: (call: Call) => Value | void): void {
    const known = options.split(' ')
    this.commands.set(name, (args) => {
      const [plain, given]: [Value[], [string, Value][]] = [[], []]
      for (let i = 0; i < args.length; i++) {
        const word = args[i]
        if (typeof word !== 'string' || !/^-[a-z]/i.test(word)) {
          plain.push(word)
          continue
        }
        const exact = known.filter((option) => option.replace(':', '') === word)
        const [option, other] = exact.length > 0 ? exact : known.filter((option) => option.startsWith(word))
        if (!option || other) return this.note(`the command ${name} is ignored, since its option ${word} is not known`)
        given.push([option.replace(':', ''), option.endsWith(':') ? (args[++i] ?? '') : ''])
      }
      const all = (option: string): Value[] => given.flatMap(([own, value]) => (own === option ? [value] : []))
      const has = (option: string): boolean => all(option).length > 0
      if ((has('-hold') && !has('-setup')) || (has('-min') && !has('-max'))) return
      return run({ plain, has, all })
    })
  }

  private time(value: Value | undefined): number {
    return this.tcl.number(value, 'a time') * this.timed.units.time
  }

  private portPins(list: Value | undefined): number[] {
    return this.objects.pinsOf(this.objects.find(list, 'port'))
  }

  private defineQueries(): void {
    const { objects, timed } = this
    const words = (things: readonly Thing[]): string[] => things.map(wordOf)
    for (const kind of ['clock', 'port', 'pin', 'cell', 'net'] satisfies Kind[])
      for (const name of [`get_${kind}`, `get_${kind}s`])
        this.define(name, '-quiet -hierarchical', ({ plain }) =>
          words((plain.length > 0 ? plain : ['*']).flatMap((list) => objects.find(list, kind))),
        )
    this.define('all_clocks', '', () => words(this.clocks.map((_, index) => ({ kind: 'clock', index }))))
    this.define('all_outputs', '', () => words(objects.ports(2)))
    this.define('all_inputs', '-no_clocks', ({ has }) => {
      const closed = has('-no_clocks')
        ? this.clocks.flatMap(({ sources }) => sources.map((pin) => timed.design.pinCell[pin]))
        : []
      return words(objects.ports(1).filter(({ index }) => !closed.includes(index)))
    })
    this.define('all_registers', '-cells -clock_pins -data_pins -output_pins', ({ has }) =>
      words(objects.registers((['clock', 'data', 'output'] as const).find((part) => has(`-${part}_pins`)) ?? 'cells')),
    )
    for (const name of ['remove_from_collection', 'delete_from_list'])
      this.define(name, '', ({ plain }) => {
        const dropped = new Set(words(objects.find(plain[1], 'port', 'pin', 'cell', 'net', 'clock')))
        return listOf(plain[0]).filter((word) => !dropped.has(word))
      })
    this.define('set_units', '-time: -capacitance: -resistance: -voltage: -current: -power:', ({ all }) => {
      for (const quantity of ['time', 'capacitance'] as const)
        for (const unit of all(`-${quantity}`))
          timed.units[quantity] = this.tcl.number(String(quantityOf(textOf(unit))), `a unit of ${quantity}`)
    })
  }

  private defineClocks(): void {
    const { objects, clocks, tcl } = this
    const add = ({ plain, all, has }: Call, period: number, waveform: readonly number[]): void => {
      const things = objects.find(plain[0], 'port', 'pin', 'net')
      const name = textOf(
        all('-name')[0] ?? (things[0] ? this.timed.design.pinName(objects.pinsOf(things)[0] ?? 0) : ''),
      )
      if (!name) throw tcl.error('a clock needs a -name or a port')
      if (!(period > 0) || waveform.length !== 2)
        throw tcl.error(`clock '${name}' needs a period above zero, and one rise and one fall`)
      const sources = objects.pinsOf(things)
      for (const clock of has('-add') ? [] : clocks)
        clock.sources = clock.sources.filter((pin) => !sources.includes(pin))
      if (!objects.clockNames.includes(name)) objects.clockNames.push(name)
      clocks[objects.clockNames.indexOf(name)] = {
        name,
        period,
        waveform: [waveform[0], waveform[1]],
        sources,
        latency: 0,
        uncertainty: 0,
        slew: 0,
      }
    }
    this.define('create_clock', '-name: -period: -waveform: -add -comment:', (call) => {
      const period = this.time(call.all('-period')[0])
      add(
        call,
        period,
        call.has('-waveform') ? listOf(call.all('-waveform')[0]).map((edge) => this.time(edge)) : [0, period / 2],
      )
    })
    this.define(
      'create_generated_clock',
      '-name: -source: -master_clock: -divide_by: -multiply_by: -invert -add -comment:',
      (call) => {
        const [source] = objects.pinsOf(objects.find(call.all('-source')[0], 'port', 'pin'))
        const [named] = objects.find(call.all('-master_clock')[0], 'clock')
        const master = named
          ? clocks[named.index]
          : clocks.length === 1
            ? clocks[0]
            : clocks.find(({ sources }) => sources.includes(source))
        if (!master) throw tcl.error('the -source of a generated clock has no clock. Name one with -master_clock')
        const [divisor, factor] = ['-divide_by', '-multiply_by'].map((option) =>
          tcl.number(call.all(option)[0] ?? '1', 'a factor'),
        )
        const [period, [rise]] = [(master.period * divisor) / factor, master.waveform]
        const fall = rise + (divisor === factor ? master.waveform[1] - rise : period / 2)
        add(call, period, call.has('-invert') ? [fall, rise + period] : [rise, fall])
      },
    )
    const latencies = new Map<string, number>()
    const setter = (name: string, options: string, set: (index: number, time: number, call: Call) => void): void =>
      this.define(name, options, (call) =>
        objects.find(call.plain[1], 'clock').forEach(({ index }) => set(index, this.time(call.plain[0]), call)),
      )
    setter('set_clock_uncertainty', '-setup -hold', (index, time) => (clocks[index].uncertainty = time))
    setter('set_clock_transition', LIMITS, (index, time) => (clocks[index].slew = time))
    setter('set_clock_latency', '-min -max -source', (index, time, { has }) => {
      latencies.set(`${index} ${has('-source')}`, time)
      clocks[index].latency = (latencies.get(`${index} true`) ?? 0) + (latencies.get(`${index} false`) ?? 0)
    })
    this.commands.set('set_propagated_clock', () => this.note('clocks stay ideal, in spite of set_propagated_clock'))
  }

  private definePorts(): void {
    const { objects, tcl, timed } = this
    const transitions = ({ has }: Call): number[] =>
      [0, 1].filter((edge) => has(['-rise', '-fall'][edge]) || !has(['-fall', '-rise'][edge]))
    for (const side of ['input', 'output'] as const) {
      this.define(`set_${side}_delay`, `-clock: -clock_fall -add_delay ${LIMITS}`, (call) => {
        const [delay, [clock]] = [this.time(call.plain[0]), objects.find(call.all('-clock')[0], 'clock')]
        if (!clock) return this.note(`set_${side}_delay is ignored without a clock`)
        for (const pin of this.portPins(call.plain[1])) {
          const kept = (this.delays[side].get(pin) ?? []).filter(
            ({ transition }) => call.has('-add_delay') || !transitions(call).includes(transition),
          )
          const added = transitions(call).map((transition) => ({
            pin,
            clock: clock.index,
            edge: +call.has('-clock_fall'),
            transition,
            delay,
          }))
          this.delays[side].set(pin, [...kept, ...added])
        }
      })
    }
    this.define('set_load', '-min -max -pin_load', ({ plain }) => {
      for (const pin of this.portPins(plain[1]))
        this.loads.set(pin, tcl.number(plain[0], 'a capacitance') * timed.units.capacitance)
    })
    this.define('set_input_transition', LIMITS, (call) => {
      for (const pin of this.portPins(call.plain[1])) {
        const [rise, fall] = [0, 1].map((edge) =>
          transitions(call).includes(edge) ? this.time(call.plain[0]) : (this.drives.get(pin)?.slew[edge] ?? 0),
        )
        this.drives.set(pin, { pin, slew: [rise, fall] })
      }
    })
    const driving =
      '-lib_cell: -library: -pin: -from_pin: -input_transition_rise: -input_transition_fall: -no_design_rule -min -max'
    this.define('set_driving_cell', driving, ({ plain, all }) => {
      const [name, to, from] = ['-lib_cell', '-pin', '-from_pin'].map((option) => textOf(all(option)[0] ?? ''))
      const arcs = timed
        .cellNamed(name)
        ?.arcs.filter((arc) => arc.slew.some(Boolean) && [arc.to, ''].includes(to) && [arc.from, ''].includes(from))
      if (!arcs?.length) throw tcl.error(`no Liberty file has a cell '${name}' that could drive a port`)
      const [rise, fall] = ['rise', 'fall'].map((edge) => this.time(all(`-input_transition_${edge}`)[0] ?? '0'))
      for (const pin of this.portPins(plain[0])) this.drives.set(pin, { pin, slew: [rise, fall], arcs })
    })
    this.define('set_case_analysis', '', ({ plain }) => {
      const value = ['0', '1', 'zero', 'one'].indexOf(textOf(plain[0] ?? ''))
      if (value < 0) return this.note('set_case_analysis is ignored with a value other than 0 or 1')
      for (const pin of objects.pinsOf(objects.find(plain[1], 'port', 'pin'))) this.constants.set(pin, value % 2)
    })
  }

  private defineExceptions(): void {
    const { objects, exceptions } = this
    const endOf = (lists: Value[]): PathEnd | undefined => {
      if (lists.length === 0) return undefined
      const things = lists.flatMap((list) => objects.find(list, 'clock', 'port', 'pin', 'cell'))
      return {
        pins: objects.pinsOf(things),
        clocks: things.filter(({ kind }) => kind === 'clock').map(({ index }) => index),
      }
    }
    const add = (kind: TimingException['kind'], value: number, { all, has }: Call): void => {
      const through = all('-through').map((list) => objects.pinsOf(objects.find(list, 'port', 'pin', 'cell', 'net')))
      if (!has('-from') && !has('-to') && through.length === 0)
        throw this.tcl.error('an exception needs -from, -through or -to')
      exceptions.push({
        kind,
        value,
        countsLaunches: has('-start'),
        from: endOf(all('-from')),
        through,
        to: endOf(all('-to')),
      })
    }
    this.define('set_false_path', PATHS, (call) => add('false', 0, call))
    this.define('set_max_delay', PATHS, (call) => add('max-delay', this.time(call.plain[0]), call))
    this.define('set_multicycle_path', `${PATHS} -start -end`, (call) =>
      add('multicycle', this.tcl.number(call.plain[0], 'a count of cycles'), call),
    )
    this.define(
      'set_clock_groups',
      '-name: -group: -asynchronous -logically_exclusive -physically_exclusive -comment:',
      ({ all }) => {
        const groups = all('-group').map((list) => objects.find(list, 'clock').map(({ index }) => index))
        if (groups.length === 1) groups.push([...this.clocks.keys()].filter((clock) => !groups[0].includes(clock)))
        for (const from of groups)
          for (const to of groups)
            if (from !== to)
              exceptions.push({
                kind: 'false',
                value: 0,
                from: { pins: [], clocks: from },
                through: [],
                to: { pins: [], clocks: to },
              })
      },
    )
  }
}
