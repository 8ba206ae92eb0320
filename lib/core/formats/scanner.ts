import { InputError } from '../model/errors'
import { shown } from './files'

/** Walks the tokens of a language with C's comments. `pattern` matches one token, and `blanks` what lies between two. */
export class Scanner {
  /** The token at hand, or '' at the end of the file. */
  token: string = ''
  /** Where it starts. */
  start: number = 0
  protected at: number = 0

  /** Both expressions must be sticky. */
  constructor(
    readonly file: string,
    protected readonly text: string,
    private readonly pattern: RegExp,
    private readonly blanks: RegExp,
  ) {}

  /** Moves on, and gives the token that was at hand. */
  advance(): string {
    const { token, text, pattern, blanks } = this
    for (;;) {
      blanks.lastIndex = this.at
      if (blanks.test(text)) this.at = blanks.lastIndex
      if (!this.skipComment()) break
    }
    this.start = pattern.lastIndex = this.at
    this.at = pattern.test(text) ? pattern.lastIndex : Math.min(text.length, this.at + 1)
    this.token = text.slice(this.start, this.at)
    return token
  }

  accept(token: string): boolean {
    if (this.token !== token) return false
    this.advance()
    return true
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`'${token}'`)
  }

  unexpected(expected: string): InputError {
    return this.error(`expected ${expected}, found ${this.token ? shown(this.token) : 'the end of the file'}`)
  }

  error(problem: string, offset: number = this.start): InputError {
    let line = 1
    for (const ends = /\r\n?|\n/g; ends.test(this.text) && ends.lastIndex <= offset;) line++
    return new InputError(`${this.file}:${line}: ${problem}.`)
  }

  protected skipComment(): boolean {
    if (this.text.startsWith('//', this.at)) return this.skipLine()
    return this.text.startsWith('/*', this.at) && this.skipPast('*/')
  }

  protected skipLine(): true {
    while (this.at < this.text.length && !'\r\n'.includes(this.text[this.at])) this.at++
    return true
  }

  protected skipPast(closing: string): true {
    const end = this.text.indexOf(closing, this.at + 2)
    if (end < 0) throw this.error(`expected '${closing}' to end what begins here, found the end of the file`, this.at)
    this.at = end + closing.length
    return true
  }
}
