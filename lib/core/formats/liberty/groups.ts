// Liberty's syntax: groups that hold attributes and other groups.
import { Scanner } from '../scanner'

export interface Group {
  readonly kind: string
  readonly names: readonly string[]
  readonly offset: number
  /** A simple attribute has one value, and a complex one may have several. */
  readonly attributes: Map<string, readonly string[]>
  readonly groups: Group[]
}

const TOKEN = /"[^"]*"|(?:\[[\d:]*\]|[^\s(){}:;,"\\/]|\/(?![/*])){1,4096}/y
const BLANKS = /[\s\\]+/y
/** Most of a library is about power and noise. */
const UNUSED = /power|current|ccs|ecsm|noise|receiver|^test_cell$/
const DEEPEST = 32

export class LibertyScanner extends Scanner {
  constructor(file: string, text: string) {
    super(file, text, TOKEN, BLANKS)
    this.advance()
  }

  /** The file's `library` groups. */
  libraries(): Group[] {
    const root = groupOf('', [], 0)
    do {
      if (this.token !== 'library') throw this.unexpected("'library'")
      this.statement(root, 0)
    } while (this.token)
    return root.groups
  }

  private statement(parent: Group, depth: number): void {
    const { start } = this
    const name = this.value('an attribute or a group')
    if (this.accept(':')) {
      // The semicolon is often left out, so a value ends with its line too.
      const words: string[] = []
      for (
        let last = this.start;
        words.length === 0 || (!';}'.includes(this.token) && !/[\r\n]/.test(this.text.slice(last, this.start)));
      ) {
        last = this.at
        words.push(/^[()]$/.test(this.token) ? this.advance() : this.value('a value'))
      }
      parent.attributes.set(name, [words.join(' ')])
    } else {
      if (!this.accept('(')) throw this.unexpected("':' or '('")
      const values: string[] = []
      while (!this.accept(')')) if (!this.accept(',') && !this.accept(':')) values.push(this.value("')'"))
      if (this.accept('{')) {
        if (depth > DEEPEST) throw this.error(`expected at most ${DEEPEST} groups within each other`)
        const group = groupOf(name, values, start)
        while (!this.accept('}')) this.statement(group, depth + 1)
        if (!UNUSED.test(name)) parent.groups.push(group)
      } else parent.attributes.set(name, values)
    }
    while (this.accept(';'));
  }

  private value(expected: string): string {
    if ('(){}:;,"'.includes(this.token) || this.token === '') throw this.unexpected(expected)
    const word = this.advance()
    return word[0] === '"' ? word.slice(1, -1) : word
  }
}

function groupOf(kind: string, names: readonly string[], offset: number): Group {
  return { kind, names, offset, attributes: new Map(), groups: [] }
}
