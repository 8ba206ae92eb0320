import { Scanner } from '../scanner'

const TOKEN =
  /[A-Za-z_`$][\w$]*|\\\S+|(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\w?]+|\d[\d_]*(?:\.\d+)?|"(?:[^"\\\n]|\\.)*"|[-+]:/y
const BLANKS = /\s+/y
/** Directives that take the rest of their line, and change nothing in a netlist. */
const WITH_A_LINE = ['`timescale', '`default_nettype', '`line', '`pragma', '`unconnected_drive']
const ALONE = ['`celldefine', '`endcelldefine', '`resetall', '`nounconnected_drive']

/** Verilog's tokens, past attributes and past the branches of `ifdef that are not taken. */
export class VerilogScanner extends Scanner {
  /** For each open `ifdef: whether its branch at hand is taken, and whether any has been. */
  private readonly branches: { isTaken: boolean; hasTaken: boolean }[] = []

  /** `defined` carries over from one file to the next. */
  constructor(
    file: string,
    text: string,
    private readonly defined: Set<string>,
  ) {
    super(file, text, TOKEN, BLANKS)
    this.advance()
  }

  get isName(): boolean {
    return /^[A-Za-z_]|^\\./.test(this.token)
  }

  /** Takes an identifier. An escaped one loses its backslash. */
  name(expected: string): string {
    if (!this.isName) throw this.unexpected(expected)
    const name = this.advance()
    return name[0] === '\\' ? name.slice(1) : name
  }

  integer(): number {
    const sign = this.accept('-') ? -1 : 1
    if (!/^\d{1,9}$/.test(this.token)) throw this.unexpected('a whole number')
    return sign * Number(this.advance())
  }

  /** Passes tokens up to one, and that one too. */
  skipThrough(last: string): void {
    const { start } = this
    while (!this.accept(last))
      if (!this.advance())
        throw this.error(`expected '${last}' to end what begins here, found the end of the file`, start)
  }

  /** Passes a bracket and all that it holds. */
  skipBrackets(): void {
    this.expect('(')
    for (let depth = 1; depth > 0; this.advance()) {
      if (!this.token) throw this.unexpected("')'")
      depth += this.token === '(' ? 1 : this.token === ')' ? -1 : 0
    }
  }

  override advance(): string {
    const before = super.advance()
    while (this.token && ((this.token[0] === '`' && this.follow()) || !this.isOn)) super.advance()
    return before
  }

  protected override skipComment(): boolean {
    const { text, at } = this
    return text.startsWith('(*', at) && text[at + 2] !== ')' ? this.skipPast('*)') : super.skipComment()
  }

  private get isOn(): boolean {
    return this.branches.every(({ isTaken }) => isTaken)
  }

  /** Follows the directive at hand. False for one that the parser has to refuse. */
  private follow(): boolean {
    const { token, branches, defined } = this
    const argument = (): string => (super.advance(), this.token)
    if (token === '`ifdef' || token === '`ifndef') {
      const isTaken = defined.has(argument()) === (token === '`ifdef')
      branches.push({ isTaken, hasTaken: isTaken })
    } else if ((token === '`else' || token === '`elsif') && branches.length > 0) {
      const branch = branches.at(-1)!
      branch.isTaken = (token === '`else' || defined.has(argument())) && !branch.hasTaken
      branch.hasTaken ||= branch.isTaken
    } else if (token === '`endif') return branches.pop() !== undefined
    else if (token === '`define' || token === '`undef') {
      if (this.isOn) defined[token === '`define' ? 'add' : 'delete'](argument())
      this.skipLine()
    } else return WITH_A_LINE.includes(token) ? this.skipLine() : ALONE.includes(token)
    return true
  }
}
