import { setImmediate as nextTurn } from 'node:timers/promises'
import { compileCell } from './compile'
import type { Guard } from './guard'
import { Language } from './language'
import { Modules } from './modules'
import { withoutPython } from './papermill'
import { environmentOf } from './runtime'
import { type Body, Scheduler, Wait } from './scheduler'
import { Scope } from './scope'
import { type CellError, ofDiagnostics, Tracebacks } from './traceback'

export type CellOutcome = { readonly value: unknown; readonly error?: undefined } | { readonly error: CellError }

/** Checks, compiles and runs cells, one at a time. It knows nothing of Jupyter. */
export class Interpreter {
  readonly scheduler: Scheduler
  readonly language: Language
  private readonly tracebacks = new Tracebacks()
  private readonly scope: Scope

  constructor(private readonly guard: Guard) {
    const folder = process.cwd()
    const modules: Modules = new Modules(folder, this.tracebacks, () => environment)
    this.scheduler = new Scheduler(guard, () => modules.forgetUnfinished())
    const environment = environmentOf(this.scheduler, (specifier) => modules.import(specifier))
    this.scope = new Scope({
      ...environment,
      require: (specifier: string) => modules.require(specifier),
      __dirname: folder,
    })
    const warn = (message: string): void => console.warn(`Warning: ${message}`)
    this.language = new Language(folder, (name) => this.scope.read(name), warn)
  }

  /** Runs a cell in the scheduler's current scope. `label`, such as In[3], names it in errors. */
  async run(cell: string, label: string): Promise<CellOutcome> {
    const { scheduler, language } = this
    const source = asExpressionIfObject(withoutPython(cell))
    let outcome: CellOutcome
    let fresh: string[] = []
    try {
      const diagnostics = scheduler.guarded(() => language.check(source), 'patient')
      if (diagnostics.length > 0) return { error: ofDiagnostics(label, source, diagnostics) }
      const compiled = compileCell(source, label)
      fresh = compiled.initialized.filter((name) => this.scope.read(name) === undefined)
      language.declare(compiled.names)
      this.tracebacks.remember(label, source, compiled)
      const body = withValueSettled(this.scope.prepare(compiled, label))
      outcome = { value: ((await scheduler.runCell(body)) as [unknown])[0] }
    } catch (thrown) {
      outcome = { error: this.describe(thrown) }
      // A variable that the cell never reached must not pass for one whose value is undefined.
      language.forget(fresh.filter((name) => this.scope.read(name) === undefined))
    }
    // The cell may have ended by itself just after an interrupt came. The cells behind it must still not run.
    while (this.guard.isInterruptPending) await nextTurn()
    const { interruption } = scheduler.scope!
    return interruption && outcome.error?.ename !== interruption.name ? { error: this.describe(interruption) } : outcome
  }

  /** A thrown value as Jupyter shows it. */
  describe(thrown: unknown): CellError {
    return this.tracebacks.ofThrown(thrown, this.scheduler.takeTrail(thrown))
  }
}

/** A promise as the last value is awaited. A run is a thenable too, but it is meant to be looked at while it goes. */
function* withValueSettled(body: Body): Body {
  const [value] = ((yield* body) ?? []) as [unknown?]
  return [value instanceof Promise ? yield new Wait('', value) : value]
}

/** As in Node's REPL, a cell such as `{ design, seed: 1 }` is an object and not a block. */
function asExpressionIfObject(cell: string): string {
  return /^\s*\{\s*(\.\.\.|[\w$'"]+\s*[:,}])[^;]*$/.test(cell) && /\}\s*$/.test(cell) ? `(${cell})` : cell
}
