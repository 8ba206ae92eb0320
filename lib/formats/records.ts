import { InputError } from '../../model/errors'
import { parseDecimal } from '../decimal'
import { readPieces } from '../files'
import type { NameIndex } from '../name-index'

const [NEWLINE, RETURN, SPACE, HASH, COLON] = ['\n', '\r', ' ', '#', ':'].map((letter) => letter.charCodeAt(0))
const [UPPER_A, UPPER_Z, TO_LOWER] = [65, 90, 32]

export type Warn = (message: string) => void

/** Walks the lines of a Bookshelf file as lists of words, past comments, blank lines, colons and the format line. */
export class Records {
  /** Where the current line's words start and end in the text. Most are numbers, and never become strings. */
  private readonly starts: number[] = []
  private readonly ends: number[] = []
  length: number = 0
  line: number = 0
  private text = ''
  private at = 0
  private hasBegun = false
  private readonly declared = new Map<string, number>()

  constructor(
    readonly file: string,
    private readonly pieces: string[],
  ) {}

  static async open(file: string): Promise<Records> {
    return new Records(file, await readPieces(file))
  }

  /** Moves to the next line with words on it. Header lines such as `NumNodes : 12` are noted and passed over. */
  next(): boolean {
    while (this.at < this.text.length || this.pieces.length > 0) {
      if (this.at >= this.text.length) [this.text, this.at] = [this.pieces.shift()!, 0]
      this.split()
      if (this.length === 0) continue
      if (this.hasBegun) return true
      if (/^(UCLA|UCSC|UMICH)$/i.test(this.word(0)) && /^[a-z]/i.test(this.word(1))) continue
      if (this.length === 2 && /^num(nodes|terminals|nets|pins|rows|\w+blocks)$/i.test(this.word(0))) {
        this.declared.set(this.word(0).toLowerCase(), this.number(1, 'a count'))
      } else return (this.hasBegun = true)
    }
    return false
  }

  /** The word at an index, or '' past the end of the line. */
  word(index: number): string {
    return index < this.length ? this.text.slice(this.starts[index], this.ends[index]) : ''
  }

  /** Whether the word at an index is this lower-case keyword, in any letter case. */
  is(index: number, keyword: string): boolean {
    const start = this.starts[index]
    if (index >= this.length || this.ends[index] - start !== keyword.length) return false
    for (let i = 0; i < keyword.length; i++) {
      const code = this.text.charCodeAt(start + i)
      if ((code >= UPPER_A && code <= UPPER_Z ? code + TO_LOWER : code) !== keyword.charCodeAt(i)) return false
    }
    return true
  }

  /** The number that the line's first word has among some names, or -1. */
  numberIn(names: NameIndex): number {
    return names.find(this.text, this.starts[0], this.ends[0])
  }

  /** The first character of the word at an index, or '' past the end of the line. */
  initial(index: number): string {
    return index < this.length ? this.text[this.starts[index]] : ''
  }

  /** `part` stands in for the word at the index, where the number is only a part of that. */
  number(index: number, expected: string, part?: string): number {
    if (index >= this.length) throw this.unexpected(index, expected)
    const value =
      part === undefined ? parseDecimal(this.text, this.starts[index], this.ends[index]) : parseDecimal(part)
    if (!Number.isFinite(value)) throw this.unexpected(index, expected)
    return value
  }

  /** A number that may not be negative. */
  size(index: number, expected: string): number {
    const value = this.number(index, expected)
    if (value < 0) throw this.unexpected(index, `${expected} of zero or more`)
    return value
  }

  /** The numbers from an index on that stand in brackets, as in `(0, 0) (0, 82)`, and the index of the next word. */
  bracketed(from: number, expected: string): { values: number[]; next: number } {
    const values: number[] = []
    let next = from
    for (let isOpen = false; isOpen || this.word(next).startsWith('('); next++) {
      if (next >= this.length) throw this.unexpected(next, 'a closing bracket')
      for (const part of this.word(next).split(/[(),]/)) if (part) values.push(this.number(next, expected, part))
      isOpen = !this.word(next).endsWith(')')
    }
    return { values, next }
  }

  /** Warns when the header's count, such as NumPins, is not what was found. */
  checkCount(header: string, found: number, warn: Warn): void {
    const declared = this.declared.get(header.toLowerCase()) ?? found
    if (declared !== found) warn(`${this.file}: ${header} says ${declared}, but there are ${found}.`)
  }

  unexpected(index: number, expected: string): InputError {
    const found = index < this.length ? `'${this.word(index).slice(0, 60)}'` : 'the end of the line'
    return this.error(`expected ${expected}, found ${found}`)
  }

  error(problem: string, line: number = this.line): InputError {
    return new InputError(`${this.file}:${line}: ${problem}.`)
  }

  private split(): void {
    const { text, starts, ends } = this
    let { at } = this
    let length = 0
    let start = -1
    let inComment = false
    for (; ; at++) {
      const code = at < text.length ? text.charCodeAt(at) : NEWLINE
      if (code > SPACE && code !== COLON && code !== HASH) {
        if (start < 0 && !inComment) start = at
        continue
      }
      if (start >= 0) {
        starts[length] = start
        ends[length++] = at
      }
      start = -1
      if (code === HASH) inComment = true
      else if (code === NEWLINE || (code === RETURN && text.charCodeAt(at + 1) !== NEWLINE)) break
    }
    this.at = at + 1
    this.length = length
    this.line++
  }
}
