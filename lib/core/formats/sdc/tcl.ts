// The part of Tcl that SDC files use. It reaches no file and no program.
import { InputError } from '../../model/errors'
import { shown } from '../files'
import { evaluate } from './expression'

/** A list keeps its items, so that a collection of pins need not go through text. */
export type Value = string | readonly string[]
export type Command = (args: Value[]) => Value | void

const MOST_COMMANDS = 2 ** 22
const MOST_CHARACTERS = 2 ** 24
const DEEPEST = 100
/** Tools let a bus bit go without braces, though Tcl would take it for a command. */
const BUS_BIT = /\[(\d+(:\d+)?|\*)\]/y
const VARIABLE = /\$(?:\{([^}]*)\}|((?:\w|::)+(?:\([^)]*\))?))/y

export function textOf(value: Value): string {
  return typeof value === 'string' ? value : value.join(' ')
}

export function listOf(value: Value = ''): readonly string[] {
  if (typeof value !== 'string') return value
  return value.replace(/\\\r?\n/g, ' ').match(/[^\s{}"]+/g) ?? []
}

export class Tcl {
  /** The line of the file on which the command at hand starts. */
  line: number = 1
  private readonly variables = new Map<string, Value>()
  private count = 0
  private depth = 0

  /** `unknown` is told of each command that is neither Tcl's nor one of `commands`. */
  constructor(
    private readonly file: string,
    private readonly commands: ReadonlyMap<string, Command>,
    private readonly unknown: (name: string) => void,
  ) {}

  run(script: string): Value {
    return this.script({ text: script, at: 0 }, '')
  }

  error(problem: string): InputError {
    return new InputError(`${this.file}:${this.line}: ${problem}.`)
  }

  number(value: Value | undefined, what: string): number {
    const text = textOf(value ?? '').trim()
    if (text && Number.isFinite(Number(text))) return Number(text)
    throw this.error(`expected ${what}, found ${text ? shown(text) : 'nothing'}`)
  }

  /** Runs commands up to the end of the text, or up to and past a closing bracket. */
  private script(source: Source, closing: string): Value {
    if (++this.depth > DEEPEST) throw this.error(`expected at most ${DEEPEST} commands within each other`)
    let [result, counted]: [Value, number] = ['', 0]
    for (
      skip(source, /[\s;]*/y);
      source.at < source.text.length && source.text[source.at] !== closing;
      skip(source, /[\s;]*/y)
    ) {
      if (this.depth === 1) this.line += source.text.slice(counted, (counted = source.at)).split(/\r\n?|\n/).length - 1
      if (skip(source, /#(\\\r?\n|[^\r\n])*/y)) continue
      const words: Value[] = []
      while (source.at < source.text.length && !`\r\n;${closing}`.includes(source.text[source.at]))
        if (!skip(source, /([^\S\r\n]|\\[^\S\r\n]*\r?\n)+/y)) words.push(this.word(source, closing))
      if (words.length > 0) result = this.call(textOf(words[0]), words.slice(1))
    }
    if (closing && source.text[source.at++] !== closing) throw this.error("expected ']', found the end of the file")
    this.depth--
    return result
  }

  private word(source: Source, closing: string): Value {
    const { text, at } = source
    if (text[at] === '{') {
      for (let depth = 0; source.at < text.length; source.at += text[source.at] === '\\' ? 2 : 1) {
        depth += text[source.at] === '{' ? 1 : text[source.at] === '}' ? -1 : 0
        if (depth === 0) return text.slice(at + 1, source.at++)
      }
      throw this.error("expected '}', found the end of the file")
    }
    if (text[at] !== '"')
      return this.substituted(
        source,
        (sign) => /[\s;]/.test(sign) || sign === closing || /^\\\s*\n/.test(text.slice(source.at, source.at + 3)),
      )
    source.at++
    const value = this.substituted(source, (sign) => sign === '"')
    if (text[source.at++] !== '"') throw this.error('expected a closing quote, found the end of the file')
    return value
  }

  private substituted(source: Source, ends: (sign: string) => boolean): Value {
    const parts: Value[] = []
    for (const { text } = source; source.at < text.length && !ends(text[source.at]);) {
      const [bit, variable] = [skip(source, BUS_BIT), skip(source, VARIABLE)]
      if (bit) parts.push(bit[0])
      if (variable) parts.push(this.variable(variable[1] ?? variable[2]))
      if (bit || variable) continue
      const sign = text[source.at++]
      parts.push(sign === '[' ? this.script(source, ']') : sign === '\\' ? (text[source.at++] ?? '') : sign)
    }
    return parts.length === 1 ? parts[0] : this.bounded(parts.map(textOf).join(''))
  }

  private variable(name: string): Value {
    const value = this.variables.get(name)
    if (value === undefined) throw this.error(`the variable ${shown(name)} is not set`)
    return value
  }

  private bounded<Long extends Value>(value: Long): Long {
    if (value.length > MOST_CHARACTERS)
      throw this.error(`expected a value of at most ${MOST_CHARACTERS} characters or items`)
    return value
  }

  private expression(value: Value = ''): string {
    const text = textOf(this.substituted({ text: textOf(value), at: 0 }, () => false))
    const result = evaluate(text)
    if (result === undefined) throw this.error(`cannot work out ${shown(text)}`)
    return result
  }

  private call(name: string, args: Value[]): Value {
    if (++this.count > MOST_COMMANDS) throw this.error(`expected at most ${MOST_COMMANDS} commands`)
    const words = (): string[] => args.map(textOf)
    switch (name) {
      case 'set':
        if (args.length > 1) this.variables.set(textOf(args[0]), args[1])
        return this.variable(textOf(args[0] ?? ''))
      case 'expr':
        return this.expression(words().join(' '))
      case 'list':
      case 'concat':
      case 'add_to_collection':
        return this.bounded(args.flatMap((arg) => listOf(arg)))
      case 'lappend':
        return this.call('set', [
          args[0] ?? '',
          this.call('list', [this.variables.get(words()[0]) ?? '', ...args.slice(1)]),
        ])
      case 'llength':
      case 'sizeof_collection':
        return String(listOf(args[0]).length)
      case 'lindex':
        return listOf(args[0]).at(args[1] === 'end' ? -1 : this.number(args[1], 'an index')) ?? ''
      case 'lreplace': {
        const [first, last] = [1, 2].map((i) =>
          args[i] === 'end' ? listOf(args[0]).length - 1 : this.number(args[i], 'an index'),
        )
        return listOf(args[0]).toSpliced(Math.max(0, first), last - Math.max(0, first) + 1, ...words().slice(3))
      }
      case 'lsearch': {
        const [flags, items, wanted] = [words().slice(0, -2), listOf(args.at(-2)), textOf(args.at(-1) ?? '')]
        const found = [...items.keys()].filter((i) => (items[i] === wanted) !== flags.includes('-not'))
        const shownAs = found.map((i) => (flags.includes('-inline') ? items[i] : String(i)))
        return flags.includes('-all') ? shownAs : (shownAs[0] ?? (flags.includes('-inline') ? '' : '-1'))
      }
      case 'foreach':
      case 'foreach_in_collection':
        for (const item of listOf(args[1])) {
          this.call('set', [args[0], item])
          this.run(textOf(args[2] ?? ''))
        }
        return ''
      case 'if': {
        const parts = words().filter((word) => !['then', 'elseif', 'else'].includes(word))
        for (let i = 0; i < parts.length; i += 2)
          if (i + 1 === parts.length || Number(this.expression(parts[i])) !== 0)
            return this.run(parts[i + 1] ?? parts[i])
        return ''
      }
      case 'info':
        return String(+(args[0] === 'exists' && this.variables.has(words()[1])))
      case 'puts':
      case 'echo':
        return ''
    }
    return (this.commands.get(name) ?? (() => this.unknown(name)))(args) ?? ''
  }
}

interface Source {
  readonly text: string
  at: number
}

/** Passes what a sticky expression matches, and gives the match. */
function skip(source: Source, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = source.at
  const match = pattern.exec(source.text)
  if (match) source.at = pattern.lastIndex
  return match
}
