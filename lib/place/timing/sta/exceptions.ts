// Paths that different exceptions apply to must be timed apart. A tag says how a path began, and how far along each exception it is.
import type { PathEnd, TimingException } from '../../../core/model/liberty'
import type { ClockEdge } from './clocks'

interface Tag {
  readonly launch: ClockEdge
  /** For each exception that the path has begun to follow: how many of its -through lists it has passed. */
  readonly progress: ReadonlyMap<number, number>
}

const KINDS = ['multicycle', 'max-delay', 'false']

export class Tags {
  private readonly tags: Tag[] = []
  private readonly numbers = new Map<string, number>()
  /** The exceptions that name a pin or a clock, so that a path need not be tried against all. */
  private readonly fromPin = new Map<number, number[]>()
  private readonly fromClock = new Map<number, number[]>()
  private readonly throughPin = new Map<number, number[]>()
  private readonly toPin = new Map<number, number[]>()
  private readonly toAnyPin: number[] = []

  constructor(private readonly exceptions: readonly TimingException[]) {
    const list = (map: Map<number, number[]>, keys: readonly number[] = [], exception: number): void =>
      new Set(keys).forEach((key) => map.get(key)?.push(exception) ?? map.set(key, [exception]))
    exceptions.forEach(({ from, through, to }, i) => {
      list(this.fromPin, from?.pins, i)
      list(this.fromClock, from?.clocks, i)
      list(this.throughPin, through.flat(), i)
      list(this.toPin, to?.pins, i)
      if (!to || to.clocks.length > 0) this.toAnyPin.push(i)
    })
  }

  launchOf(tag: number): ClockEdge {
    return this.tags[tag].launch
  }

  /** The tag of paths that begin at some pins, such as a register's clock pin and its output. */
  start(launch: ClockEdge, pins: readonly number[]): number {
    const begun = [...pins.flatMap((pin) => this.fromPin.get(pin) ?? []), ...(this.fromClock.get(launch >> 1) ?? [])]
    return this.numberOf({ launch, progress: new Map(begun.map((exception) => [exception, 0])) })
  }

  /** The tag of a path once it has reached a pin. */
  after(tag: number, pin: number): number {
    const listed = this.throughPin.get(pin)
    if (!listed) return tag
    const progress = new Map(this.tags[tag].progress)
    for (const exception of listed) {
      const passed = this.passed(tag, exception)
      if (this.exceptions[exception].through[passed]?.includes(pin)) progress.set(exception, passed + 1)
    }
    return this.numberOf({ launch: this.launchOf(tag), progress })
  }

  /** The exception that decides a path to a pin: a false path before a delay before a count of cycles, and then the more specific. */
  applying(tag: number, pin: number, clock: number): TimingException | undefined {
    const byPin = this.toPin.get(pin) ?? []
    const byClock = this.toAnyPin.filter((i) => this.exceptions[i].to?.clocks.includes(clock) ?? true)
    const complete = [...byPin, ...byClock].filter((i) => this.passed(tag, i) === this.exceptions[i].through.length)
    return complete
      .sort((a, b) => rankOf(this.exceptions[b]) - rankOf(this.exceptions[a]) || b - a)
      .map((i) => this.exceptions[i])[0]
  }

  /** -1 if the path began elsewhere. */
  private passed(tag: number, exception: number): number {
    return this.tags[tag].progress.get(exception) ?? (this.exceptions[exception].from ? -1 : 0)
  }

  private numberOf(tag: Tag): number {
    const key = `${tag.launch} ${[...tag.progress].sort((a, b) => a[0] - b[0]).join(' ')}`
    if (!this.numbers.has(key)) this.numbers.set(key, this.tags.push(tag) - 1)
    return this.numbers.get(key)!
  }
}

function rankOf({ kind, from, through, to }: TimingException): number {
  const has = (end: PathEnd | undefined, what: keyof PathEnd): boolean => !!end?.[what].length
  const marks = [has(from, 'pins'), has(to, 'pins'), through.length > 0, has(from, 'clocks'), has(to, 'clocks')]
  return marks.reduce((rank, mark) => 2 * rank + +mark, KINDS.indexOf(kind))
}
