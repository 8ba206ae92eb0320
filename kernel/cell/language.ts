import type * as TypeScript from '@tslab/typescript-for-tslab'
import { BUILT_IN_FLOWS } from '../../lib/recipes/flows'
import type { Parameter } from '../../lib/run/parameters'
import { type Converter, createConverter, type Diagnostic, printQuickInfo, type SideOutput, ts } from '../tslab'

export interface Checked {
  readonly diagnostics: readonly Diagnostic[]
  readonly localFiles: readonly SideOutput[]
}

export interface Completion {
  readonly start: number
  readonly end: number
  readonly matches: readonly string[]
}

/** The types of a notebook: checks each cell against what earlier ones declared, completes and explains. */
export class Language {
  private readonly converter: Converter = createConverter()
  private declarations = ''

  /** A cell that passes adds its declarations to the notebook's. */
  check(source: string): Checked {
    const {
      diagnostics,
      declOutput,
      sideOutputs = [],
    } = this.converter.convert(this.declarations, withoutExports(source))
    if (diagnostics.length === 0) this.declarations = declOutput ?? ''
    return { diagnostics, localFiles: sideOutputs }
  }

  complete(source: string, cursor: number): Completion {
    const { start, typed } = quotedPath(source, cursor)
    const paths = parameters().filter(({ path }) => typed !== undefined && path.startsWith(typed))
    if (paths.length > 0) return { start, end: cursor, matches: [...new Set(paths.map(({ path }) => path))] }
    const found = this.converter.complete(this.declarations, source, cursor)
    return { start: found.start, end: found.end, matches: found.candidates }
  }

  /** Help on what is at the cursor, or else on the call that the cursor is in. */
  inspect(source: string, cursor: number): string | undefined {
    const path = `${quotedPath(source, cursor).typed}${/^[\w.]*/.exec(source.slice(cursor))![0]}`
    const parameter = parameters().find((candidate) => candidate.path === path)
    if (parameter) return `${path}: ${parameter.type} = ${JSON.stringify(parameter.value)}\n\n${parameter.description}`
    for (const position of [cursor, ...calleesAround(source, cursor)]) {
      const info = this.converter.inspect(this.declarations, source, position)
      if (info) return printQuickInfo(info)
    }
    return undefined
  }
}

/** tslab exports every name itself, and a second `export` is an error. Code pasted from a module often has one. */
function withoutExports(source: string): string {
  const { statements } = ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest)
  const modifiers = statements.flatMap((node) => (ts.canHaveModifiers(node) && ts.getModifiers(node)) || [])
  const exports = modifiers.filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
  return exports.reduce((text, { end }) => text.slice(0, end - 6).padEnd(end) + text.slice(end), source)
}

function parameters(): Parameter[] {
  return BUILT_IN_FLOWS.flatMap((flow) => flow.parameters)
}

/** The start of a parameter path that is being typed in quotes. */
function quotedPath(source: string, cursor: number): { start: number; typed?: string } {
  const typed = /[{[,(]\s*['"]([\w.]*)$/.exec(source.slice(0, cursor))?.[1]
  return { start: cursor - (typed?.length ?? 0), typed }
}

/** The ends of the names of the calls whose arguments hold the cursor, innermost first. */
function calleesAround(source: string, cursor: number): number[] {
  const ends: number[] = []
  const visit = (node: TypeScript.Node): void => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const isOpen = source[node.end - 1] !== ')'
      if (node.expression.end < cursor && (cursor <= node.end || isOpen)) ends.unshift(node.expression.end - 1)
    }
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest))
  return ends
}
