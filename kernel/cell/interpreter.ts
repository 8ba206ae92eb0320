import { setImmediate as nextTurn } from 'node:timers/promises'
import { ambient } from '../../lib/run/ambient'
import { compileCell } from './compile'
import { Interrupted, Interrupts } from './interrupts'
import { Language } from './language'
import { Modules } from './modules'
import { type CellBody, Scope } from './scope'
import { type CellError, ofDiagnostics, type Position, Tracebacks } from './traceback'

export type CellOutcome = { readonly value: unknown; readonly error?: undefined } | { readonly error: CellError }

/** A cell that only awaits settled promises would never let a timer or a message through. */
const TURN_MILLISECONDS = 50

/** Checks, compiles and runs cells, one at a time. It knows nothing of Jupyter. */
export class Interpreter {
  readonly tracebacks: Tracebacks = new Tracebacks()
  private readonly modules = new Modules(process.cwd())
  private readonly scope = new Scope(this.modules)
  private readonly interrupts = new Interrupts(() => this.interrupt())
  private controller = new AbortController()
  private checker?: Language
  private waitingAt?: Position

  /** Made on first use, since that takes a second. */
  get language(): Language {
    return (this.checker ??= new Language())
  }

  /** Stops the cell under way, and the runs that it started or awaits. Variables keep their values. */
  interrupt(): void {
    this.controller.abort(new Interrupted('The cell was interrupted.'))
  }

  /** Gives the work that follows a signal of its own, which the next interrupt aborts. */
  renewSignal(): AbortSignal {
    this.interrupts.poll()
    this.controller = new AbortController()
    return (ambient.signal = this.controller.signal)
  }

  /** `label`, such as In[3], names the cell in errors. */
  async run(cell: string, label: string): Promise<CellOutcome> {
    const signal = this.renewSignal()
    const source = asExpressionIfObject(cell)
    this.waitingAt = undefined
    this.interrupts.setSentinel(true)
    try {
      const { diagnostics, localFiles } = this.language.check(source)
      if (diagnostics.length > 0) return { error: ofDiagnostics(label, source, diagnostics) }
      this.modules.update(localFiles)
      const compiled = compileCell(source)
      this.tracebacks.remember(label, source, compiled)
      const [value] = (await this.drive(this.scope.prepare(compiled, label), label, signal)) ?? []
      // A run is a thenable too, but it is meant to be looked at while it goes.
      return { value: value instanceof Promise ? await unlessAborted(value, signal) : value }
    } catch (thrown) {
      return { error: this.tracebacks.ofThrown(thrown, this.waitingAt) }
    } finally {
      this.interrupts.setSentinel(false)
    }
  }

  /** Resumes the body after each await, each time under the guard, so that even a bare loop can be interrupted. */
  private async drive(body: CellBody, label: string, signal: AbortSignal): Promise<[unknown] | undefined> {
    let resume = (): ReturnType<CellBody['next']> => body.next()
    for (let turnBegan = performance.now(); ;) {
      this.interrupts.poll()
      if (signal.aborted) {
        this.interrupts.guard(() => body.return(undefined))
        throw signal.reason
      }
      const next = this.interrupts.guard(() => (signal.aborted ? undefined : resume()))
      if (!next) continue
      if (next.done) return next.value
      const { line, column, value } = next.value
      try {
        const settled = await unlessAborted(value, signal)
        this.waitingAt = undefined
        resume = () => body.next(settled)
      } catch (error) {
        this.waitingAt = { label, line, column }
        resume = () => body.throw(error)
      }
      if (performance.now() - turnBegan < TURN_MILLISECONDS) continue
      await nextTurn()
      turnBegan = performance.now()
    }
  }
}

function unlessAborted(value: unknown, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal.reason as Error)
    if (signal.aborted) onAbort()
    signal.addEventListener('abort', onAbort)
    void Promise.resolve(value)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', onAbort))
  })
}

/** As in Node's REPL, a cell such as `{ design, seed: 1 }` is an object and not a block. */
function asExpressionIfObject(cell: string): string {
  return /^\s*\{\s*(\.\.\.|[\w$'"]+\s*[:,}])[^;]*$/.test(cell) && /\}\s*$/.test(cell) ? `(${cell})` : cell
}
