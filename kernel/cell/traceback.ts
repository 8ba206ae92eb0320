import { inspect, types } from 'node:util'
import { InputError, NoLegalResultError } from '../../lib/model/errors'
import { CancelledError } from '../../lib/run/run'
import type { Diagnostic } from '../tslab'
import type { CompiledCell } from './compile'
import { Interrupted } from './interrupts'

/** The content of a Jupyter error. */
export interface CellError {
  readonly ename: string
  readonly evalue: string
  readonly traceback: readonly string[]
}

export interface Position {
  readonly label: string
  readonly line: number
  readonly column: number
}

/** Errors whose message says it all: frames inside the library would only be noise. */
const EXPLAINED = [InputError, NoLegalResultError, CancelledError, Interrupted]
const MOST_FRAMES = 12

/** Remembers every cell's source, to point errors at the lines that the user wrote. */
export class Tracebacks {
  private readonly cells = new Map<string, { source: string; compiled: CompiledCell }>()

  remember(label: string, source: string, compiled: CompiledCell): void {
    this.cells.set(label, { source, compiled })
  }

  /** `waitingAt` is the top-level await that the error came through, if any. */
  ofThrown(thrown: unknown, waitingAt?: Position): CellError {
    const error = types.isNativeError(thrown) ? thrown : undefined
    const [ename, evalue] = error ? [error.name, error.message] : ['Uncaught', inspect(thrown)]
    const isExplained = EXPLAINED.some((kind) => thrown instanceof kind)
    const frames = (error?.stack ?? '').split('\n').filter((line) => /^\s+at /.test(line))
    const shown = frames.flatMap((frame) => {
      const [, label, line, column] = /(In\[\d+\](?:\.\d+)?):(\d+):(\d+)/.exec(frame) ?? []
      if (this.cells.has(label)) return [this.excerpt({ label, line: Number(line), column: Number(column) })]
      return isExplained || /node:|evalmachine|[/\\]kernel[/\\](cell|jupyter)[/\\]|<anonymous>\)?$/.test(frame)
        ? []
        : [frame]
    })
    const lines = new Set([...shown.slice(0, MOST_FRAMES), ...(waitingAt ? [this.excerpt(waitingAt)] : [])])
    return { ename, evalue, traceback: [`${red(ename)}: ${evalue}`, ...lines] }
  }

  private excerpt({ label, line, column }: Position): string {
    const { source, compiled } = this.cells.get(label)!
    return quote(label, source, compiled.sourceLine(line, column))
  }
}

export function ofDiagnostics(label: string, source: string, diagnostics: readonly Diagnostic[]): CellError {
  const ename = diagnostics[0].code < 2000 ? 'SyntaxError' : 'TypeScriptError'
  const lastLine = source.split('\n').length
  const traceback = diagnostics.flatMap(({ start, end, messageText, fileName }, i) => {
    // The parts of one long message come as diagnostics of their own.
    if (diagnostics[i - 1]?.start === start) return []
    const message = diagnostics.filter((part) => part.start === start).map((part) => part.messageText)
    const heading = `${red(ename)}: ${message.join('\n  ') || messageText}`
    if (fileName) return [heading, `    at ${fileName}:${start.line + 1}:${start.character + 1}`]
    if (start.line >= lastLine) return i === 0 ? [heading, quote(label, source, lastLine)] : []
    const width = end.line === start.line ? Math.max(1, end.character - start.character) : 1
    return [
      heading,
      `${quote(label, source, start.line + 1)}\n      ${' '.repeat(start.character)}${'^'.repeat(width)}`,
    ]
  })
  return { ename, evalue: diagnostics[0].messageText, traceback }
}

function quote(label: string, source: string, line: number): string {
  return `    at ${label}, line ${line}\n      ${source.split('\n')[line - 1] ?? ''}`
}

function red(text: string): string {
  return `\u001b[31m${text}\u001b[0m`
}
