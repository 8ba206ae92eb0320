// The ports, pins, cells, nets and clocks that an SDC file names.
import { groupBy, type Groups, indices } from '../../model/arrays'
import type { Design } from '../../model/design'
import type { LibertyCell } from '../../model/liberty'
import { plainName } from '../lefdef/flat-netlist'
import { PORT_SUFFIX } from '../lefdef/netlist'
import { listOf, type Value } from './tcl'

export type Kind = 'clock' | 'port' | 'pin' | 'cell' | 'net'

/** A port goes by its cell in the design. */
export interface Thing {
  readonly kind: Kind
  readonly index: number
}

/** In Tcl an object is a word such as `<pin:12>`. */
export function wordOf({ kind, index }: Thing): string {
  return `<${kind}:${index}>`
}

export class Objects {
  readonly clockNames: string[] = []
  private readonly named = new Map<Kind, Map<string, number>>()
  private readonly pinsOfCell: Groups

  /** `missing` is told of each pattern that matches nothing. */
  constructor(
    private readonly design: Design,
    private readonly cells: readonly (LibertyCell | null)[],
    private readonly missing: (pattern: string) => void,
  ) {
    this.pinsOfCell = groupBy(design.pinCell, design.cellCount)
  }

  /** The objects in a list. A name or a pattern stands for those of the first kind that has any. */
  find(list: Value | undefined, ...kinds: Kind[]): Thing[] {
    return listOf(list).flatMap((word) => {
      const [, kind, index] = /^<(clock|port|pin|cell|net):(\d+)>$/.exec(word) ?? []
      const found = kind
        ? [{ kind: kind as Kind, index: Number(index) }].filter(
            (thing) => kinds.includes(thing.kind) && this.exists(thing),
          )
        : []
      for (const own of kind ? [] : kinds)
        if (found.length === 0)
          for (const index of this.matching(plainName(word), own)) found.push({ kind: own, index })
      if (found.length === 0) this.missing(word)
      return found
    })
  }

  /** The design's pins that some objects have. Clocks have none. */
  pinsOf(things: readonly Thing[]): number[] {
    const [{ start, items }, { netStart }] = [this.pinsOfCell, this.design]
    return things.flatMap(({ kind, index }) => {
      if (kind === 'net') return Array.from({ length: this.design.degree(index) }, (_, i) => netStart[index] + i)
      return kind === 'pin' ? [index] : kind === 'clock' ? [] : [...items.subarray(start[index], start[index + 1])]
    })
  }

  /** The ports but those whose pins go the other way. An input of the design is an output to its net. */
  ports(notOfDirection: number): Thing[] {
    const ports = [...this.namesOf('port').values()].map((index): Thing => ({ kind: 'port', index }))
    return ports.filter((port) => this.pinsOf([port]).some((pin) => this.design.pinDirection[pin] !== notOfDirection))
  }

  /** The cells that are registers, or some of their pins. */
  registers(part: 'cells' | 'clock' | 'data' | 'output'): Thing[] {
    const { design, cells } = this
    const arcsOf = (cell: number): LibertyCell['arcs'] => cells[design.library!.cellMaster[cell]]?.arcs ?? []
    const isRegister = (cell: number): boolean => arcsOf(cell).some(({ type }) => type.endsWith('_edge'))
    const found = Array.from(indices(design.cellCount, isRegister), (index): Thing => ({ kind: 'cell', index }))
    if (part === 'cells') return found
    const fits = (pin: number): boolean => {
      const { name } = design.masterOf(design.pinCell[pin])!.pins[design.library!.masterPin[pin]]
      return arcsOf(design.pinCell[pin]).some(({ type, from, to }) =>
        part === 'data'
          ? type.startsWith('setup') && to === name
          : type.endsWith('_edge') && (part === 'clock' ? from : to) === name,
      )
    }
    return this.pinsOf(found)
      .filter(fits)
      .map((index) => ({ kind: 'pin', index }))
  }

  private exists({ kind, index }: Thing): boolean {
    const { cellCount, pinCount, netCount } = this.design
    return (
      index < { clock: this.clockNames.length, port: cellCount, cell: cellCount, pin: pinCount, net: netCount }[kind]
    )
  }

  /** The name of a bus matches its bits. */
  private matching(pattern: string, kind: Kind): number[] {
    const names = this.namesOf(kind)
    if (names.has(pattern)) return [names.get(pattern)!]
    return [...names].flatMap(([name, index]) =>
      matches(name, pattern) ||
      (name.endsWith(']') && kind !== 'cell' && matches(name.slice(0, name.lastIndexOf('[')), pattern))
        ? [index]
        : [],
    )
  }

  private namesOf(kind: Kind): Map<string, number> {
    const { design } = this
    if (kind === 'clock') return new Map(this.clockNames.map((name, i) => [name, i]))
    if (!this.named.has(kind)) {
      const isPort = (cell: number): boolean => !design.masterOf(cell)
      const all = {
        port: () => indices(design.cellCount, isPort),
        cell: () => indices(design.cellCount, (cell) => !isPort(cell)),
        pin: () => indices(design.pinCount, (pin) => !isPort(design.pinCell[pin])),
        net: () => indices(design.netCount),
      }[kind]()
      const nameOf = (i: number): string =>
        kind === 'pin'
          ? design.pinName(i)
          : kind === 'net'
            ? design.netNames[i]
            : design.cellNames[i].replace(PORT_SUFFIX, '')
      this.named.set(kind, new Map(Array.from(all, (i) => [plainName(nameOf(i)), i])))
    }
    return this.named.get(kind)!
  }
}

/** With * for any text and ? for one character. It goes back only to the last star, so no pattern takes long. */
function matches(name: string, pattern: string): boolean {
  let [at, star, resume] = [0, -1, 0]
  for (let i = 0; i < name.length;) {
    if (pattern[at] === '*') [star, resume] = [at++, i]
    else if (pattern[at] === '?' || pattern[at] === name[i]) [at, i] = [at + 1, i + 1]
    else if (star >= 0) [at, i] = [star + 1, ++resume]
    else return false
  }
  return /^\**$/.test(pattern.slice(at))
}
