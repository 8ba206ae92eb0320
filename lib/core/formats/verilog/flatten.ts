import { MOST_CELLS } from '../../model/design-builder'
import { InputError, unknownName } from '../../model/errors'
import { readText } from '../files'
import { CONSTANT_NETS, escapedName, type FlatNet, type FlatNetlist } from '../lefdef/flat-netlist'
import { isSupply, type Library, type Master, masterNamed } from '../lefdef/lef'
import type { Warn } from '../warnings'
import { Bit, bitsOf, fitted, type Instance, type Module, parseModules, type Signal, type Value } from './modules'
import { VerilogScanner } from './scanner'

const MOST_BITS = 2 ** 26
const DEEPEST = 256

/** Reads structural Verilog, and flattens its top module. A module with the name of a LEF master is a cell, whatever its body. */
export async function readVerilog(
  files: readonly string[],
  library: Library,
  top: string | undefined,
  warn: Warn,
): Promise<FlatNetlist> {
  const [modules, defined] = [new Map<string, Module>(), new Set<string>()]
  for (const file of files) {
    for (const module of parseModules(new VerilogScanner(file, await readText(file), defined))) {
      if (modules.has(module.name)) throw new InputError(`${file}: module '${module.name}' is defined twice.`)
      modules.set(module.name, module)
    }
  }
  return new Flattening(modules, library).of(topOf(modules, library, top, files.join(', ')), (message) =>
    warn(`${files[0]}: ${message}`),
  )
}

function topOf(modules: Map<string, Module>, { masters }: Library, top: string | undefined, files: string): Module {
  if (top !== undefined && !modules.has(top)) throw unknownName('module', top, [...modules.keys()])
  if (top !== undefined) return modules.get(top)!
  const own = [...modules.values()].filter(({ name }) => !masters.has(name))
  const used = new Set(own.flatMap(({ instances }) => instances.map(({ type }) => type)))
  const roots = own.filter(({ name }) => !used.has(name))
  const full = roots.filter(({ instances, refusal }) => instances.length > 0 || refusal)
  if (roots.length === 1 || full.length === 1) return full[0] ?? roots[0]
  if (roots.length === 0) throw new InputError(`${files}: no module is a top module.`)
  const names = roots.slice(0, 5).map(({ name }) => `'${name}'`)
  throw (
    full.find(({ refusal }) => refusal)?.refusal ??
    new InputError(`${files}: ${names.join(', ')} could each be the top module. Name one with --top or \`top\`.`)
  )
}

class Flattening {
  /** A union-find forest over all bits. The first two are the constants 0 and 1. */
  private readonly parent = [0, 1]
  /** Each instance of a module, from the top down, with its first bit. */
  private readonly scopes: { module: Module; path: string; base: number; depth: number }[] = []
  private readonly instances: FlatNetlist['instances'] = []
  private readonly pins: [bit: number, instance: number, pin: string][] = []
  private readonly buses = new Map<string, string[]>()

  constructor(
    private readonly modules: Map<string, Module>,
    private readonly library: Library,
  ) {}

  of(top: Module, warn: Warn): FlatNetlist {
    const base = this.enter(top, '', 0)
    for (const scope of this.scopes) this.expand(scope)
    if (this.root(0) === this.root(1)) throw top.error(`module '${top.name}' joins the constants 0 and 1`, 0)
    const ports = top.ports.flatMap(({ name, signals }) =>
      signals.flatMap((signal) => {
        const [own, shown] = [top.signals.get(signal)!, signals.length > 1 ? signal : name]
        return bitsOf(own).map((bit) => ({
          name: bitName(shown, own, bit),
          direction: own.direction!,
          bit: base + bit,
        }))
      }),
    )
    const nets = new Map<number, Omit<FlatNet, 'name'> & { name?: string }>()
    const netOf = (bit: number): Omit<FlatNet, 'name'> & { name?: string } => {
      const root = this.root(bit)
      return nets.get(root) ?? nets.set(root, { pins: [], ports: [] }).get(root)!
    }
    ports.forEach(({ bit }, port) => netOf(bit).ports.push(port))
    // A net takes the name of its port, and of an input if it has several.
    for (const { bit, name } of ports.toSorted((a, b) => a.direction - b.direction)) netOf(bit).name ??= name
    for (const [bit, instance, pin] of this.pins) {
      netOf(bit).pins.push([instance, pin])
      const own = this.instances[instance].master.pins.get(pin)!
      if (isSupply(own)) netOf(bit).use = own.use
    }
    CONSTANT_NETS.forEach(([name, use], value) => {
      const net = nets.get(this.root(value))
      if (!net) return
      Object.assign(net, { name: net.name ?? name, use })
      const tied =
        net.ports.length +
        net.pins.filter(([instance, pin]) => !isSupply(this.instances[instance].master.pins.get(pin)!)).length
      if (tied > 0)
        warn(
          `${tied} pins are tied to the constant ${value}, and are on the supply net '${net.name}'. No tie cells are added.`,
        )
    })
    for (const { module, path, base } of this.scopes) {
      for (const [name, signal] of module.signals) {
        for (const bit of bitsOf(signal)) {
          const net = nets.get(this.root(base + bit))
          if (net) net.name ??= path + bitName(name, signal, bit)
        }
      }
    }
    return { name: escapedName(top.name), instances: this.instances, ports, nets: [...nets.values()] as FlatNet[] }
  }

  private enter(module: Module, path: string, depth: number): number {
    if (module.refusal) throw module.refusal
    const base = this.parent.length
    if (base + module.bitCount > MOST_BITS || this.scopes.length + this.instances.length > MOST_CELLS)
      throw module.error(`the netlist has more than ${MOST_BITS} bits or ${MOST_CELLS} instances`, 0)
    for (let bit = 0; bit < module.bitCount; bit++) this.parent.push(base + bit)
    this.scopes.push({ module, path, base, depth })
    return base
  }

  private expand({ module, path, base, depth }: (typeof this.scopes)[number]): void {
    const global = (bit: number): number => (bit >= 0 ? base + bit : bit === Bit.zero ? 0 : 1)
    for (let i = 0; i < module.joined.length; i += 2) this.join(global(module.joined[i]), global(module.joined[i + 1]))
    const names = new Set<string>()
    for (const instance of module.instances) {
      const fail = (problem: string): InputError => module.error(problem, instance.offset)
      const name = path + escapedName(instance.name)
      if (names.size === names.add(name).size) throw fail(`instance '${instance.name}' is declared twice`)
      const inner = this.modules.get(instance.type)
      const connections = named(instance, inner, fail)
      const each = (
        port: string,
        width: number,
        { bits, isLiteral }: Value,
        take: (i: number, bit: number) => void,
      ): void => {
        if (bits.length !== width && !isLiteral)
          throw fail(`port '${port}' of '${instance.name}' has ${width} bits, and is given ${bits.length}`)
        fitted(bits, width).forEach((bit, i) => bit !== Bit.open && take(i, global(bit)))
      }
      if (inner && !this.library.masters.has(instance.type) && !isBlackBox(inner)) {
        if (depth === DEEPEST) throw fail(`module '${inner.name}' holds an instance of itself`)
        const innerBase = this.enter(inner, `${name}/`, depth + 1)
        const signalsOf = new Map(inner.ports.map((port) => [port.name, port.signals]))
        for (const [port, value] of connections) {
          const bits = signalsOf.get(port)?.flatMap((signal) => bitsOf(inner.signals.get(signal)!))
          if (!bits) throw fail(`module '${inner.name}' has no port '${port}'`)
          each(port, bits.length, value, (i, bit) => this.join(innerBase + bits[i], bit))
        }
        continue
      }
      const master = masterNamed(this.library, instance.type, instance.name, fail)
      const index = this.instances.push({ name, master }) - 1
      for (const [port, value] of connections) {
        const pins = this.pinsOf(master, port)
        if (pins.length === 0 && value.bits.length > 0) throw fail(`master '${master.name}' has no pin '${port}'`)
        each(port, pins.length, value, (i, bit) => this.pins.push([bit, index, pins[i]]))
      }
    }
  }

  /** A bus goes from its highest bit down, unless the Verilog declares the cell otherwise. */
  private pinsOf({ name, pins }: Master, port: string): string[] {
    if (pins.has(port)) return [port]
    const key = `${name} ${port}`
    if (!this.buses.has(key)) {
      const [left, right] = this.modules.get(name)?.signals.get(port)?.range ?? [1, 0]
      const indexOf = (pin: string): number => parseInt(pin.slice(port.length + 1))
      const bits = [...pins.keys()].filter((pin) => pin.startsWith(`${port}[`))
      this.buses.set(
        key,
        bits.sort((a, b) => (indexOf(a) - indexOf(b)) * Math.sign(right - left)),
      )
    }
    return this.buses.get(key)!
  }

  private root(bit: number): number {
    const { parent } = this
    while (parent[bit] !== bit) bit = parent[bit] = parent[parent[bit]]
    return bit
  }

  private join(a: number, b: number): void {
    this.parent[this.root(a)] = this.root(b)
  }
}

/** A module that is only declared. Flattening it to nothing would lose a macro whose LEF is missing. */
function isBlackBox({ instances, joined, ports, signals, refusal }: Module): boolean {
  return (
    !refusal &&
    instances.length + joined.length === 0 &&
    ports.some((port) => port.signals.some((signal) => signals.get(signal)!.direction === 2))
  )
}

function named(
  { name, type, connections }: Instance,
  module: Module | undefined,
  fail: (problem: string) => Error,
): Map<string, Value> {
  const byName = new Map<string, Value>()
  connections.forEach(({ port, value }, i) => {
    port ??= module?.ports[i]?.name
    if (port === undefined)
      throw fail(
        module
          ? `'${name}' has more connections than '${type}' has ports`
          : `'${name}' is connected by position, and no module gives the order of the pins of '${type}'`,
      )
    if (byName.has(port)) throw fail(`port '${port}' of '${name}' is connected twice`)
    byName.set(port, value)
  })
  return byName
}

function bitName(name: string, { first, range }: Signal, bit: number): string {
  return escapedName(name) + (range ? `[${range[0] + (bit - first) * Math.sign(range[1] - range[0])}]` : '')
}
