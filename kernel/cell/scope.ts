import { runInThisContext } from 'node:vm'
import { type CompiledCell, RUNTIME } from './compile'
import type { Modules } from './modules'

/** A top-level await: its position in the compiled code, and what it waits for. */
export interface Awaiting {
  readonly line: number
  readonly column: number
  readonly value: unknown
}

export type CellBody = Generator<Awaiting, [unknown] | undefined, unknown>

type Evaluate = (code: string) => unknown

/**
 * The variables of a notebook. Each name is one real `let`, in a chain of closures that every cell is evaluated in.
 * So all cells see one value, the optimizer treats it as any captured variable, and no global is shadowed for libraries.
 */
export class Scope {
  private readonly declared = new Set<string>()
  private evaluate: Evaluate

  constructor(modules: Modules) {
    const runtime = {
      import: (specifier: string) => modules.import(specifier),
      awaiting: (line: number, column: number, value: unknown): Awaiting => ({ line, column, value }),
      named: (callable: object, value: string) => Object.defineProperty(callable, 'name', { value }),
      steps,
    }
    const open = runInThisContext(
      `'use strict'; (${RUNTIME}, require) => (${RUNTIME}Code) => eval(${RUNTIME}Code)`,
    ) as (...given: unknown[]) => Evaluate
    this.evaluate = open(runtime, (specifier: string) => modules.require(specifier))
  }

  /** A cell's body, not yet started. `label` names it in stack traces. */
  prepare({ code, names }: CompiledCell, label: string): CellBody {
    const fresh = names.filter((name) => !this.declared.has(name))
    if (fresh.length > 0) {
      this.evaluate = this.evaluate(`let ${fresh.join(', ')}; (${RUNTIME}Code) => eval(${RUNTIME}Code)`) as Evaluate
      for (const name of fresh) this.declared.add(name)
    }
    return (this.evaluate(`${code}\n//# sourceURL=${label}`) as () => CellBody)()
  }
}

/** The promises of an iterable's next items, for a top-level `for await`. Leaving the loop closes the iterable. */
function* steps(iterable: AsyncIterable<unknown>): Generator<Promise<IteratorResult<unknown>>> {
  const items = (async function* () {
    yield* iterable
  })()
  try {
    for (;;) yield items.next()
  } finally {
    void items.return()
  }
}
