import { InputError } from '../../model/errors'
import { parseDecimal } from '../decimal'
import { readPieces, shown } from '../files'
import { LARGEST_NUMBER, MOST_COUNT, MOST_UNMENTIONED } from '../limits'

/** Walks a file whose lines are lists of numbers. A % or # starts a comment. */
export class NumberLines {
  private at = 0

  private constructor(
    readonly file: string,
    private readonly lines: readonly string[],
  ) {}

  static async open(file: string): Promise<NumberLines> {
    const pieces = await readPieces(file)
    return new NumberLines(
      file,
      pieces.flatMap((piece, i) => piece.split(/\r\n?|\n/).slice(0, i < pieces.length - 1 ? -1 : undefined)),
    )
  }

  /** The next line. A blank one is passed over, unless it may stand for an empty list. */
  next(expected: string, { mayBeBlank = false }: { mayBeBlank?: boolean } = {}): number[] {
    while (this.at < this.lines.length) {
      const line = this.lines[this.at++]
      const text = withoutComment(line)
      if (mayBeBlank && line.trim() === '') return []
      if (text === '') continue
      return text.split(/\s+/).map((word) => {
        const value = parseDecimal(word)
        if (Math.abs(value) <= LARGEST_NUMBER) return value
        throw this.error(`expected ${expected}, found ${shown(word)}`)
      })
    }
    throw this.error(`expected ${expected}, found the end of the file`)
  }

  /** How many of the lines to come hold numbers. */
  countRemaining(): number {
    let count = 0
    for (let i = this.at; i < this.lines.length; i++) if (withoutComment(this.lines[i]) !== '') count++
    return count
  }

  /** A header's count of vertices, which is believed only as far as the file could mention them. */
  vertexCount(value: number | undefined): number {
    const characters = this.lines.reduce((sum, line) => sum + line.length + 1, 0)
    return this.whole(
      value,
      0,
      Math.min(MOST_COUNT, characters + MOST_UNMENTIONED),
      'a count of vertices that a file of this size can have,',
    )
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

function withoutComment(line: string): string {
  const comment = line.search(/[%#]/)
  return (comment < 0 ? line : line.slice(0, comment)).trim()
}
