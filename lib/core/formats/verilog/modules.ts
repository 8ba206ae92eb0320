// Structural Verilog, parsed into modules whose signals are numbered bit by bit.
import { InputError } from '../../model/errors'
import { shown } from '../files'
import type { VerilogScanner } from './scanner'

/** Bits that are no signal. `open` stands for x and z. */
export const Bit = { open: -1, zero: -2, one: -3 } as const

/** Bits with the most significant first. */
export interface Value {
  readonly bits: number[]
  /** A literal may be cut or extended to fit. */
  readonly isLiteral: boolean
}

export interface Signal {
  /** The number of its leftmost bit. The others follow. */
  readonly first: number
  readonly range?: readonly [left: number, right: number]
  /** An index into `DIRECTIONS`, for a port. */
  direction?: number
}

export interface Instance {
  readonly type: string
  readonly name: string
  readonly offset: number
  /** A connection by position has no name. */
  readonly connections: { readonly port?: string; readonly value: Value }[]
}

export interface Module {
  readonly name: string
  /** In order, each with the signals that it stands for. */
  readonly ports: { readonly name: string; readonly signals: readonly string[] }[]
  readonly signals: Map<string, Signal>
  readonly instances: Instance[]
  /** Pairs of bits that are one net. */
  readonly joined: number[]
  bitCount: number
  /** Why it cannot be used. That matters only if it is, since libraries come with behavioural models of their cells. */
  refusal?: InputError
  error(problem: string, offset: number): InputError
}

const DIRECTIONS = ['inout', 'input', 'output']
const NET_TYPES = ['wire', 'tri', 'wand', 'wor', 'tri0', 'tri1', 'uwire', 'reg', 'logic', 'supply0', 'supply1']
const PASSED_OVER = ['parameter', 'localparam', 'defparam', 'specparam', 'timeunit', 'timeprecision']
const BEHAVIOURAL =
  `always always_ff always_comb always_latch initial function task generate genvar for if case integer real
  and nand or nor xor xnor not buf bufif0 bufif1 notif0 notif1 pullup pulldown tran nmos pmos`.split(/\s+/)
const MOST_BITS = 2 ** 20
const DEEPEST = 64
const ADVICE = 'Only a netlist of cells can be placed: synthesize it first, with Yosys for example'

export function parseModules(scanner: VerilogScanner): Module[] {
  const modules: Module[] = []
  while (scanner.token) {
    if (scanner.accept('primitive')) scanner.skipThrough('endprimitive')
    else if (scanner.accept('module') || scanner.accept('macromodule')) modules.push(new ModuleParser(scanner).parse())
    else if (!scanner.accept(';')) throw scanner.unexpected("'module'")
  }
  return modules
}

export function widthOf({ range }: Pick<Signal, 'range'>): number {
  return range ? Math.abs(range[0] - range[1]) + 1 : 1
}

export function bitsOf(signal: Signal): number[] {
  return signal.range ? Array.from({ length: widthOf(signal) }, (_, i) => signal.first + i) : [signal.first]
}

/** A value at another width, as Verilog has it: cut at the left, or extended there with zeros. */
export function fitted(bits: readonly number[], width: number): number[] {
  const filling = bits.every((bit) => bit === Bit.open) ? Bit.open : Bit.zero
  return Array.from({ length: width }, (_, i) => bits[i + bits.length - width] ?? filling)
}

class ModuleParser {
  private readonly module: Module

  constructor(private readonly scanner: VerilogScanner) {
    const error = scanner.error.bind(scanner)
    const name = scanner.name("a module's name")
    this.module = { name, ports: [], signals: new Map(), instances: [], joined: [], bitCount: 0, error }
  }

  parse(): Module {
    const { scanner, module } = this
    try {
      const { start } = scanner
      this.header()
      while (scanner.token !== 'endmodule') this.item()
      for (const signal of module.ports.flatMap(({ signals }) => signals))
        if (module.signals.get(signal)?.direction === undefined)
          throw scanner.error(`port '${signal}' of module '${module.name}' is declared neither input nor output`, start)
    } catch (error) {
      if (!(error instanceof InputError) || !scanner.token) throw error
      module.refusal = error
    }
    scanner.skipThrough('endmodule')
    if (scanner.accept(':')) scanner.name("a module's name")
    return module
  }

  private header(): void {
    const { scanner, module } = this
    if (scanner.accept('#')) scanner.skipBrackets()
    if (scanner.accept('(') && !scanner.accept(')')) {
      let declared: Omit<Signal, 'first'> | undefined
      do {
        if (DIRECTIONS.includes(scanner.token)) declared = this.declaration()
        const isRenamed = scanner.accept('.')
        const name = scanner.name("a port's name")
        module.ports.push({ name, signals: isRenamed ? this.portSignals() : [name] })
        if (declared) this.declare(name, declared)
      } while (scanner.accept(','))
      scanner.expect(')')
    }
    scanner.expect(';')
  }

  /** What follows the name in a port such as .a({x, y}), which tools write when they split a bus. */
  private portSignals(): string[] {
    const { scanner } = this
    scanner.expect('(')
    const isList = scanner.accept('{')
    const names = [scanner.name("a signal's name")]
    while (isList && scanner.accept(',')) names.push(scanner.name("a signal's name"))
    if (isList) scanner.expect('}')
    scanner.expect(')')
    return names
  }

  private item(): void {
    const { scanner } = this
    const { token } = scanner
    if (scanner.accept(';')) return
    if (BEHAVIOURAL.includes(token)) throw scanner.error(`'${token}' is behavioural code. ${ADVICE}`)
    if (PASSED_OVER.includes(token)) return scanner.skipThrough(';')
    if (token === 'specify') return scanner.skipThrough('endspecify')
    if (DIRECTIONS.includes(token) || NET_TYPES.includes(token)) this.declarations()
    else if (scanner.accept('assign')) this.assignments()
    else if (token === 'module') throw scanner.unexpected("'endmodule'")
    else this.instances()
    this.close(';')
  }

  private declaration(): Omit<Signal, 'first'> {
    const { scanner } = this
    const direction = DIRECTIONS.includes(scanner.token) ? DIRECTIONS.indexOf(scanner.advance()) : undefined
    while ([...NET_TYPES, 'signed', 'unsigned', 'scalared', 'vectored'].includes(scanner.token)) scanner.advance()
    if (!scanner.accept('[')) return { direction }
    const left = scanner.integer()
    scanner.expect(':')
    const range = [left, scanner.integer()] as const
    this.requireWidth(widthOf({ range }))
    scanner.expect(']')
    return { direction, range }
  }

  private declarations(): void {
    const { scanner } = this
    const supply = { supply0: Bit.zero, supply1: Bit.one }[scanner.token]
    const declared = this.declaration()
    do {
      const signal = this.declare(scanner.name("a signal's name"), declared)
      if (supply) for (const bit of bitsOf(signal)) this.join([bit], [supply])
      if (scanner.accept('=')) this.join(bitsOf(signal), this.value().bits)
    } while (scanner.accept(','))
  }

  private declare(name: string, { range, direction }: Omit<Signal, 'first'>): Signal {
    const { module } = this
    const known = module.signals.get(name)
    if (known && String(known.range) !== String(range))
      throw this.scanner.error(`'${name}' is declared with two widths`)
    const signal: Signal = known ?? { first: module.bitCount, range }
    if (!known) module.bitCount += widthOf(signal)
    signal.direction ??= direction
    module.signals.set(name, signal)
    return signal
  }

  private assignments(): void {
    const { scanner } = this
    if (scanner.accept('#')) scanner.advance()
    do {
      const target = this.value().bits
      if (target.some((bit) => bit < 0)) throw scanner.error('a constant cannot be assigned to')
      scanner.expect('=')
      this.join(target, this.value().bits)
    } while (scanner.accept(','))
  }

  private join(target: readonly number[], source: readonly number[]): void {
    fitted(source, target.length).forEach((bit, i) => bit !== Bit.open && this.module.joined.push(target[i], bit))
  }

  private instances(): void {
    const { scanner } = this
    const type = scanner.name("a declaration, an instance or 'endmodule'")
    if (scanner.accept('#')) scanner.skipBrackets()
    do {
      const { start: offset } = scanner
      const instance: Instance = { type, name: scanner.name("an instance's name"), offset, connections: [] }
      if (scanner.token === '[') throw scanner.error(`an array of instances has to be written out. ${ADVICE}`)
      scanner.expect('(')
      while (scanner.token !== ')') {
        const port = scanner.accept('.') ? scanner.name("a port's name") : undefined
        if (port) scanner.expect('(')
        const isOpen = scanner.token === ')' || scanner.token === ','
        instance.connections.push({ port, value: isOpen ? { bits: [], isLiteral: true } : this.value() })
        if (port) this.close(')')
        if (!scanner.accept(',')) break
      }
      this.close(')')
      this.module.instances.push(instance)
    } while (scanner.accept(','))
  }

  private value(depth: number = 0): Value {
    const { scanner, module } = this
    if (depth > DEEPEST) throw scanner.error(`expected at most ${DEEPEST} braces within each other`)
    if (scanner.accept('{')) return this.concatenation(depth + 1)
    if (/^[\d']/.test(scanner.token)) return { bits: this.literal(), isLiteral: true }
    if (scanner.accept('(')) {
      const inner = this.value(depth + 1)
      this.close(')')
      return inner
    }
    this.refuseOperator()
    const name = scanner.name('a signal or a constant')
    if (!module.signals.has(name) && scanner.token === '[') throw scanner.error(`'${name}' is not declared as a bus`)
    // An undeclared name is a wire of one bit.
    const signal = module.signals.get(name) ?? this.declare(name, {})
    if (!scanner.accept('[')) return { bits: bitsOf(signal), isLiteral: false }
    const [left, right] = signal.range ?? [NaN, NaN]
    const ends = [scanner.integer()]
    const sign = scanner.accept('+:') ? 1 : scanner.accept('-:') ? -1 : 0
    ends.push(sign ? ends[0] + sign * (scanner.integer() - 1) : scanner.accept(':') ? scanner.integer() : ends[0])
    const places = ends.map((index) => (left >= right ? left - index : index - left))
    if (sign) places.sort((a, b) => a - b)
    if (!(places[0] >= 0 && places[0] <= places[1] && places[1] < widthOf(signal)))
      throw scanner.error(
        `[${[...new Set(ends)].join(':')}] is no part of '${name}', which ${signal.range ? `is [${left}:${right}]` : 'is no bus'}`,
      )
    scanner.expect(']')
    return { bits: bitsOf({ first: signal.first + places[0], range: [places[0], places[1]] }), isLiteral: false }
  }

  private concatenation(depth: number): Value {
    const { scanner } = this
    const bits: number[] = []
    do {
      const { token } = scanner
      const part = this.value(depth).bits
      const isRepeated = /^\d+$/.test(token) && scanner.accept('{')
      const [more, times] = isRepeated ? [this.concatenation(depth + 1).bits, Number(token)] : [part, 1]
      this.requireWidth(bits.length + times * Math.max(1, more.length))
      for (let i = 0; i < times; i++) for (const bit of more) bits.push(bit)
    } while (scanner.accept(','))
    this.close('}')
    return { bits, isLiteral: false }
  }

  private literal(): number[] {
    const { scanner } = this
    const [, size, base = 'd', digits = ''] =
      /^(?:(\d*)'s?([bodh]))?(\w+)$/.exec(scanner.token.replace(/[\s_]/g, '').replaceAll('?', 'z').toLowerCase()) ?? []
    const perDigit = { b: 1, o: 3, h: 4 }[base]
    const isSound = perDigit
      ? [...digits].every((digit) => 'xz'.includes(digit) || parseInt(digit, 36) < 2 ** perDigit)
      : /^(\d{1,400}|x|z)$/.test(digits)
    if (!digits || !isSound) throw scanner.unexpected('a number')
    const width = size ? Number(size) : 32
    this.requireWidth(width)
    scanner.advance()
    const binary = (digit: string, count: number): string =>
      /[xz]/.test(digit)
        ? 'x'.repeat(count)
        : BigInt(perDigit ? `0x${digit}` : digit)
            .toString(2)
            .padStart(count, '0')
    const text = perDigit ? [...digits].map((digit) => binary(digit, perDigit)).join('') : binary(digits, 1)
    return fitted(
      Array.from(text, (sign) => (sign === '0' ? Bit.zero : sign === '1' ? Bit.one : Bit.open)),
      width,
    )
  }

  private close(token: string): void {
    this.refuseOperator()
    this.scanner.expect(token)
  }

  private refuseOperator(): void {
    const { scanner } = this
    if (/^[-+*/%~!&|^?<>=]$/.test(scanner.token))
      throw scanner.error(`the operator ${shown(scanner.token)} is behavioural code. ${ADVICE}`)
  }

  private requireWidth(bits: number): void {
    if (bits > MOST_BITS) throw this.scanner.error(`expected at most ${MOST_BITS} bits, found ${bits}`)
  }
}
