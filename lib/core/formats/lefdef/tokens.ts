import { InputError } from '../../model/errors'
import { parseDecimal } from '../decimal'
import type { Text } from '../encoding'
import { readDecoded, shown } from '../files'
import { LARGEST_NUMBER } from '../limits'

const [NEWLINE, RETURN, SPACE, HASH, QUOTE, SEMICOLON, BACKSLASH] = [...'\n\r #";\\'].map((sign) => sign.charCodeAt(0))

/** Walks the words of a LEF or DEF file, past comments. A quoted string is one word, with its quotes. */
export class Tokens {
  /** The word at hand, or '' at the end of the file. */
  word: string = ''
  line: number = 1
  /** Where the word at hand starts, and where the one before it ended, in the whole text. */
  start: number = 0
  lastEnd: number = 0
  private piece = 0
  private pieceStart = 0
  private at = 0
  private atLine = 1

  constructor(
    readonly file: string,
    readonly text: Text,
  ) {
    this.advance()
  }

  static async open(file: string): Promise<Tokens> {
    return new Tokens(file, await readDecoded(file))
  }

  /** Of a text that was made here. `file` names what it was made from. */
  static of(file: string, pieces: readonly string[]): Tokens {
    return new Tokens(file, { pieces: [...pieces], encoding: { name: 'utf8', isMarked: false } })
  }

  /** The word at hand, in capitals. */
  get keyword(): string {
    return this.word.toUpperCase()
  }

  /**
   * Whether the current word could begin a statement. Unknown statements are skipped, so this keeps garbage from
   * passing as one.
   */
  get isStatement(): boolean {
    return /^[A-Z&;][!-~]*$/.test(this.keyword)
  }

  /** Takes any word but a semicolon. */
  name(expected: string): string {
    const { word } = this
    if (word === '' || word === ';') throw this.unexpected(expected)
    this.advance()
    return word
  }

  /** Takes the word at hand if it is this keyword, in any letter case. */
  accept(keyword: string): boolean {
    const { word } = this
    if (word !== keyword && (word.length !== keyword.length || this.keyword !== keyword)) return false
    this.advance()
    return true
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) throw this.unexpected(`'${keyword}'`)
  }

  /** Takes one of some keywords, and gives its index. */
  oneOf(keywords: readonly string[], what: string): number {
    const index = keywords.indexOf(this.keyword)
    if (index < 0) throw this.unexpected(`${what} (${keywords.join(', ')})`)
    this.advance()
    return index
  }

  number(expected: string, least: number = -LARGEST_NUMBER): number {
    const value = parseDecimal(this.word)
    if (!(value >= least && value <= LARGEST_NUMBER))
      throw this.unexpected(value < least && least >= 0 ? `${expected} of ${least} or more` : expected)
    this.advance()
    return value
  }

  /** Takes the words up to the semicolon. */
  words(): string[] {
    const words = []
    while (this.word !== ';') words.push(this.name("';'"))
    return words
  }

  /** Passes the rest of a statement, with its semicolon. */
  skipStatement(): void {
    const { line } = this
    for (; this.word !== ';'; this.advance()) if (this.word === '') throw this.unfinished("';'", line)
    this.advance()
  }

  /** Passes the rest of a statement that is free text, in which # and quotes mean nothing. The word at hand is its keyword. */
  skipText(): void {
    while (this.hasMore() && this.code() !== SEMICOLON) this.at++
    this.advance()
    this.expect(';')
  }

  /** Takes a word, and gives a quoted one whole and without its quotes. */
  string(expected: string): string {
    const { start } = this
    this.name(expected)
    return this.slice(start, this.lastEnd).replace(/^"|"$/g, '')
  }

  /** A stretch of the whole text. */
  slice(start: number, end: number): string {
    let [text, base] = ['', 0]
    for (const piece of this.text.pieces) {
      if (base < end && base + piece.length > start) text += piece.slice(Math.max(0, start - base), end - base)
      base += piece.length
    }
    return text
  }

  /** Skips through some closing words, such as END and a name. */
  skipThrough(first: string, second?: string): void {
    const { line } = this
    for (;;) {
      if (this.word === '') throw this.unfinished(`'${[first, second].join(' ').trim()}'`, line)
      if (!this.accept(first)) this.advance()
      else if (second === undefined || this.accept(second.toUpperCase())) return
    }
  }

  unexpected(expected: string): InputError {
    return this.error(`expected ${expected}, found ${this.word ? shown(this.word) : 'the end of the file'}`)
  }

  error(problem: string, line: number = this.line): InputError {
    return new InputError(`${this.file}:${line}: ${problem}.`)
  }

  advance(): void {
    this.lastEnd = this.pieceStart + this.at
    this.skipBlanks()
    const text = this.text.pieces[this.piece]
    const start = this.at
    this.line = this.atLine
    this.start = this.pieceStart + start
    if (text.charCodeAt(start) === QUOTE) return this.takeString()
    let end = start
    while (text.charCodeAt(end) > SPACE) end++
    // The standard wants a blank before a semicolon, and files written by hand often lack it.
    if (end - start > 1 && text.charCodeAt(end - 1) === SEMICOLON) end--
    this.word = text.slice(start, (this.at = end))
  }

  private unfinished(expected: string, line: number): InputError {
    return this.error(`expected ${expected} to end what begins here, found the end of the file`, line)
  }

  private skipBlanks(): void {
    for (let inComment = false; this.hasMore(); this.at++) {
      const code = this.code()
      if (code === NEWLINE || code === RETURN) inComment = false
      else if (code === HASH) inComment = true
      else if (code > SPACE && !inComment) return
    }
  }

  /** What a string says is rarely needed, so the word is cut to its first line. */
  private takeString(): void {
    this.word = /^.*/.exec(this.text.pieces[this.piece].slice(this.at, this.at + 60))![0]
    for (this.at++; this.hasMore(); this.at++) {
      const code = this.code()
      if (code === QUOTE) return void this.at++
      if (code === BACKSLASH && this.text.pieces[this.piece].charCodeAt(this.at + 1) > SPACE) this.at++
    }
    throw this.unfinished('a closing quote', this.line)
  }

  /** The current character. It also counts lines, so call it only once for each position. */
  private code(): number {
    const text = this.text.pieces[this.piece]
    const code = text.charCodeAt(this.at)
    if (code === NEWLINE || (code === RETURN && text.charCodeAt(this.at + 1) !== NEWLINE)) this.atLine++
    return code
  }

  /** Moves on to the next piece where one ends. */
  private hasMore(): boolean {
    const { pieces } = this.text
    while (this.at >= pieces[this.piece].length) {
      if (this.piece === pieces.length - 1) return false
      this.pieceStart += pieces[this.piece++].length
      this.at = 0
    }
    return true
  }
}
