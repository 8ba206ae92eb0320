import { InputError } from '../../model/errors'
import { readText } from '../files'

/** Walks a file whose lines are lists of numbers. Lines that start with % are comments. */
export class NumberLines {
  private at = 0

  private constructor(
    readonly file: string,
    private readonly lines: readonly string[],
  ) {}

  static async open(file: string): Promise<NumberLines> {
    return new NumberLines(file, (await readText(file)).split(/\r\n?|\n/))
  }

  /** The next line. A blank one is passed over, unless it may stand for an empty list. */
  next(expected: string, { mayBeBlank = false }: { mayBeBlank?: boolean } = {}): number[] {
    while (this.at < this.lines.length) {
      const text = this.lines[this.at++].trim()
      if (text === '' && mayBeBlank) return []
      if (text === '' || text.startsWith('%')) continue
      return text.split(/\s+/).map((word) => {
        if (!Number.isFinite(Number(word))) throw this.error(`expected ${expected}, found '${word.slice(0, 60)}'`)
        return Number(word)
      })
    }
    throw this.error(`expected ${expected}, found the end of the file`)
  }

  get hasMore(): boolean {
    for (let i = this.at; i < this.lines.length; i++) if (/^\s*[^%\s]/.test(this.lines[i])) return true
    return false
  }

  /** Checks that a value is a whole number in a range. */
  whole(value: number | undefined, least: number, most: number, what: string): number {
    if (Number.isInteger(value) && value! >= least && value! <= most) return value!
    throw this.error(`expected ${what} from ${least} to ${most}, found ${value ?? 'the end of the line'}`)
  }

  weight(value: number | undefined): number {
    if (value! >= 0) return value!
    throw this.error(`expected a weight of zero or more, found ${value ?? 'the end of the line'}`)
  }

  error(problem: string): InputError {
    return new InputError(`${this.file}:${this.at}: ${problem}.`)
  }
}
