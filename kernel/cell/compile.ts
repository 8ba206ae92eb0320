import { SourceMap, type SourceMapPayload } from 'node:module'
import type * as TypeScript from '@tslab/typescript-for-tslab'
import { ts } from '../tslab'

/** The name under which a cell's code finds its `CellRuntime`. */
export const RUNTIME = '$placelab'

export interface CompiledCell {
  /** A generator function. It yields what the cell awaits, and returns the cell's last value in a list. */
  readonly code: string
  /** The variables that it declares. They live outside it, so that all cells share them. */
  readonly names: readonly string[]
  /** The line of the cell for a position in `code`. All count from 1. */
  sourceLine(line: number, column: number): number
}

/**
 * Turns a cell into JavaScript in two passes. TypeScript strips the types. Then top-level declarations become
 * assignments and top-level awaits become yields, by edits that keep every line in its place.
 */
export function compileCell(source: string): CompiledCell {
  const { outputText, sourceMapText } = ts.transpileModule(`${source}\nexport {}`, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      verbatimModuleSyntax: true,
      experimentalDecorators: true,
      newLine: ts.NewLineKind.LineFeed,
      sourceMap: true,
    },
  })
  const map = new SourceMap(JSON.parse(sourceMapText!) as SourceMapPayload)
  const rewriter = new Rewriter(outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, ''))
  return {
    code: rewriter.rewrite(),
    names: [...rewriter.names],
    sourceLine: (line, column) =>
      ((map.findEntry(line - 1, column - 1) as { originalLine?: number }).originalLine ?? 0) + 1,
  }
}

class Rewriter {
  readonly names = new Set<string>()
  private readonly file: TypeScript.SourceFile
  private readonly edits: { start: number; end: number; text: string }[] = []
  private hoisted = ''

  constructor(private readonly text: string) {
    this.file = ts.createSourceFile('cell.js', text, ts.ScriptTarget.Latest, true)
  }

  rewrite(): string {
    const statements = this.file.statements.filter((statement) => !ts.isExportDeclaration(statement))
    for (const statement of this.file.statements) this.topLevel(statement, statement === statements.at(-1))
    let code = ''
    let at = 0
    for (const { start, end, text } of this.edits.sort((a, b) => a.start - b.start)) {
      code += this.text.slice(at, start) + text + this.text.slice(start, end).replace(/[^\n]/g, '')
      at = Math.max(at, end)
    }
    return `(function* () {${this.hoisted}${code}${this.text.slice(at)}\n})`
  }

  private topLevel(node: TypeScript.Statement, isLast: boolean): void {
    if (ts.isImportDeclaration(node)) return this.importDeclaration(node)
    if (ts.isExportDeclaration(node)) return this.replace(node, '')
    for (const modifier of (ts.canHaveModifiers(node) && ts.getModifiers(node)) || []) {
      if (modifier.kind !== ts.SyntaxKind.AsyncKeyword) this.replace(modifier, '')
    }
    if (ts.isFunctionDeclaration(node) && node.name) {
      // The declaration stays, under another name, so that it is still hoisted.
      const name = node.name.text
      this.names.add(name)
      this.hoisted += `${name} = ${RUNTIME}.named(${name}$cell, '${name}'); `
      this.insert(node.name.end, '$cell')
      this.visit(node, true)
    } else if (ts.isClassDeclaration(node) && node.name) {
      this.names.add(node.name.text)
      this.wrap(node, `${node.name.text} = `, ';', () => this.visit(node, true))
    } else if (ts.isVariableStatement(node)) this.declarations(node.declarationList)
    else if (ts.isExpressionStatement(node) && isLast) {
      this.wrap(node.expression, 'return [(', ')]', () => this.visit(node.expression, true))
    } else this.visit(node, true)
  }

  /** `isOutermost` is false inside functions, where awaits are the function's own. */
  private visit(node: TypeScript.Node, isOutermost: boolean): void {
    const children = (): void =>
      ts.forEachChild(node, (child) =>
        this.visit(child, isOutermost && !ts.isFunctionLike(node) && !ts.isClassStaticBlockDeclaration(node)),
      )
    if (node.kind === ts.SyntaxKind.ImportKeyword) this.replace(node, `${RUNTIME}.import`)
    else if (!isOutermost) children()
    else if (ts.isAwaitExpression(node)) {
      this.replace(node.getFirstToken()!, `(yield ${this.awaiting(node)}`)
      children()
      this.insert(node.end, '))')
    } else if (ts.isForOfStatement(node) && node.awaitModifier) this.forAwait(node)
    else children()
  }

  /** A binding pattern is also an assignment pattern, so the keyword is all that has to go. */
  private declarations(list: TypeScript.VariableDeclarationList): void {
    this.replace(list.getFirstToken()!, 'void (')
    for (const declaration of list.declarations) {
      this.collect(declaration.name)
      this.visit(declaration, true)
      if (!declaration.initializer) this.insert(declaration.end, ' = undefined')
    }
    this.insert(list.end, ')')
  }

  private forAwait(loop: TypeScript.ForOfStatement): void {
    const { initializer, expression, statement } = loop
    const isDeclaration = ts.isVariableDeclarationList(initializer)
    const binding = `${initializer.getText().replace(/\n/g, ' ')} = $item.value`
    const awaiting = this.awaiting(loop)
    this.edits.push({
      start: loop.getStart(),
      end: expression.getStart(),
      text: `for (const $next of ${RUNTIME}.steps(`,
    })
    this.visit(expression, true)
    this.insert(expression.end, ')')
    const opening = `{ const $item = yield ${awaiting}$next); if ($item.done) break; ${isDeclaration ? binding : `(${binding})`}; `
    this.wrap(statement, opening, '}', () => this.visit(statement, true))
  }

  private importDeclaration(node: TypeScript.ImportDeclaration): void {
    const { name, namedBindings } = node.importClause ?? {}
    const whole = namedBindings && ts.isNamespaceImport(namedBindings) ? namedBindings.name.text : undefined
    const members = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : []
    const pairs = [
      ...(name ? [['default', name.text]] : []),
      ...members.map((member) => [(member.propertyName ?? member.name).text, member.name.text]),
    ]
    for (const local of [...pairs.map(([, local]) => local), ...(whole ? [whole] : [])]) this.names.add(local)
    const module = `yield ${this.awaiting(node)}${RUNTIME}.import(${node.moduleSpecifier.getText()}))`
    this.replace(
      node,
      `void ({ ${pairs.map((pair) => pair.join(': ')).join(', ')} } = ${whole ? `${whole} = ` : ''}${module});`,
    )
  }

  /** The start of a call that notes where the cell waits: a rejection has no frame of the cell in its stack. */
  private awaiting(node: TypeScript.Node): string {
    const { line, character } = this.file.getLineAndCharacterOfPosition(node.getStart())
    return `${RUNTIME}.awaiting(${line + 1}, ${character + 1}, `
  }

  private collect(name: TypeScript.BindingName): void {
    if (ts.isIdentifier(name)) this.names.add(name.text)
    else for (const element of name.elements) if (ts.isBindingElement(element)) this.collect(element.name)
  }

  private wrap(node: TypeScript.Node, before: string, after: string, inside: () => void): void {
    this.insert(node.getStart(), before)
    inside()
    this.insert(node.end, after)
  }

  private insert(at: number, text: string): void {
    this.edits.push({ start: at, end: at, text })
  }

  private replace(node: TypeScript.Node, text: string): void {
    this.edits.push({ start: node.getStart(), end: node.end, text })
  }
}
