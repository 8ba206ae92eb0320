import { availableParallelism } from 'node:os'
import type { Design } from '../model/design'
import { InputError } from '../model/errors'
import { ambient } from './ambient'
import { Execution, type Problem } from './execution'
import type { Flow } from './flow'
import type { Settings } from './parameters'
import type { Change, RunRecord, StageReport, Step } from './record'

/** Where a run stands. */
export type RunState = 'running' | 'paused' | 'done' | 'failed' | 'cancelled'

/** What every run takes. */
export interface RunOptions {
  /** Any whole number. The same seed gives the same bits, on any number of threads. Default 1. */
  readonly seed?: number
  /** Default: the machine's cores, up to 8. */
  readonly threads?: number
  /** Cancels the run. */
  readonly signal?: AbortSignal
}

/** A run was cancelled or interrupted before its end. */
export class CancelledError extends Error {
  override readonly name: string = 'CancelledError'
}

/** What there is to see of a run, whatever it solves. */
export type RunView = Pick<
  Run<unknown, unknown>,
  'error' | 'state' | 'hasEnded' | 'latest' | 'trace' | 'changes' | 'progress' | 'watch'
>

/** The longest that a run holds the thread between two steps before it lets other events through. */
const SLICE_MILLISECONDS = 20
const MAX_THREADS = 64

interface Breakpoint {
  readonly test: (step: Step) => boolean
  readonly resolve: (step: Step) => void
  readonly reject: (error: unknown) => void
}

/**
 * A flow under way. It starts by itself; await it for the result.
 *
 * @example
 * const run = place(design)
 * await run.until((step) => step.overflow < 0.3)
 * run.set({ 'global.targetDensity': 0.9 })
 * const result = await run
 */
export abstract class Run<Solution, Result> implements PromiseLike<Result> {
  abstract readonly design: Design
  /** Why the run failed or was cancelled. */
  error?: unknown
  private current: RunState = 'running'
  private readonly execution: Execution<Solution>
  private readonly listeners = new Set<(step?: Step) => void>()
  private readonly resumeListeners: (() => void)[] = []
  private readonly breakpoints = new Set<Breakpoint>()
  private readonly signals = new Set<AbortSignal>()
  private readonly ownSignal?: AbortSignal
  private readonly outcome: Promise<Result>
  private settle!: { resolve: (result: Result) => void; reject: (error: unknown) => void }
  private slice?: NodeJS.Immediate
  /** True while a stage loads what it needs, or an async stage waits. */
  private isWaiting = false
  private readonly onAbort = (): void => this.cancel()

  /** @internal */
  constructor(problem: Problem<Solution>, flow: Flow<Solution>, options: RunOptions) {
    const { seed = 1, threads = Math.min(8, availableParallelism()) } = options
    if (!Number.isSafeInteger(seed)) throw new InputError(`The seed is ${seed}; expected a whole number.`)
    if (!(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS)) {
      throw new InputError(`threads is ${threads}; expected a whole number from 1 to ${MAX_THREADS}.`)
    }
    this.execution = new Execution(problem, flow, seed, threads)
    this.outcome = new Promise((resolve, reject) => (this.settle = { resolve, reject }))
    // A run that nobody awaits shows its failure through `state` and `error`.
    this.outcome.catch(() => {})
    this.obey((this.ownSignal = options.signal))
    this.prepare()
    this.resume()
  }

  /** @internal Checks the finished solution and makes the result. */
  protected abstract finish(record: RunRecord<Solution>): Result

  /** @internal A new run of the same problem from its beginning. */
  protected abstract restart(flow: Flow<Solution>, options: RunOptions): this

  /** Running, paused, or how it ended. */
  get state(): RunState {
    return this.current
  }

  /** True once it is done, failed or cancelled. */
  get hasEnded(): boolean {
    return this.current !== 'running' && this.current !== 'paused'
  }

  /** The flow, with any changes made by `set`. */
  get flow(): Flow<Solution> {
    return this.execution.flow
  }

  /** What `set` has changed so far, and when. */
  get changes(): readonly Change[] {
    return this.execution.changes
  }

  /** The most recent step. */
  get latest(): Step | undefined {
    return this.execution.latest
  }

  /** The steps so far that reported figures. */
  get trace(): readonly Step[] {
    return this.execution.trace
  }

  /** The stages that have ended. */
  get stages(): readonly StageReport[] {
    return this.execution.stages
  }

  /** How much of the flow is done, from 0 to 1, counting stages alike. */
  get progress(): number {
    const { latest, stages, flow } = this
    return this.execution.isFinished
      ? 1
      : (stages.length + (!latest || latest.last ? 0 : latest.fraction)) / flow.stages.length
  }

  /** @internal */
  protected get solution(): Solution {
    return this.execution.solution
  }

  /** Runs on, and pauses at the first step that passes the test. If none does, it gives the run's last step. */
  until(test: (step: Step) => boolean): Promise<Step> {
    if (this.hasEnded) return this.outcome.then(() => this.latest!)
    const reached = new Promise<Step>((resolve, reject) => this.breakpoints.add({ test, resolve, reject }))
    this.resume()
    return reached
  }

  /** Runs to the end of a stage, and pauses there. */
  async through(stage: string): Promise<StageReport> {
    const index = this.flow.indexOf(stage)
    if (this.stages.length <= index) await this.until(() => this.stages.length > index)
    return this.stages[index]
  }

  /** Takes some steps, and pauses. */
  step(count: number = 1): Promise<Step> {
    if (!(Number.isInteger(count) && count >= 1)) throw new InputError(`count is ${count}; expected 1 or more.`)
    return this.until(() => --count === 0)
  }

  /** Holds the run between two steps. */
  pause(): void {
    if (this.current === 'running') this.become('paused')
  }

  /** Lets a paused run go on in the background. Awaiting it does the same. */
  resume(): void {
    this.obey(ambient.signal)
    if (this.hasEnded) return
    for (const listener of this.resumeListeners) listener()
    if (this.current === 'paused') this.become('running')
    if (!this.isWaiting) this.slice ??= setImmediate(() => this.runSlice())
  }

  /** Ends the run where it stands. Awaiting it then throws a `CancelledError`. */
  cancel(): void {
    this.fail('cancelled', new CancelledError('The run was cancelled.'))
  }

  /**
   * Changes parameters of the stages to come, or live ones of the stage under way. A value that the run could not go on
   * with is refused, and leaves the run as it was.
   */
  set(settings: Settings): void {
    if (this.hasEnded) throw new InputError(`The run has ended (${this.current}), so its parameters cannot change.`)
    this.execution.set(settings)
    this.notify()
  }

  /**
   * A second run, paused in the state that this one is in now, to try another continuation. It gets there by taking
   * the same steps again, so forking takes as long as this run has worked.
   */
  fork(): this {
    const { firstFlow, seed, threads } = this.execution
    const twin = this.restart(firstFlow, { seed, threads })
    twin.pause()
    try {
      for (const step of twin.execution.replay(this.execution)) twin.announce(step)
    } catch (error) {
      twin.cancel()
      throw error
    }
    // Views skip steps to save time, and must not stay at one that the twin has passed.
    twin.notify()
    return twin
  }

  /** Calls a function after each step, and without a step when `state` or `flow` changes. Returns a function that stops this. */
  watch(listener: (step?: Step) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** @internal Calls a function whenever the run is awaited or told to go on, before it does. */
  onResume(listener: () => void): void {
    this.resumeListeners.push(listener)
  }

  /** Awaiting a run lets it go on, and gives its result. */
  then<Done = Result, Failed = never>(
    onDone?: ((result: Result) => Done | PromiseLike<Done>) | null,
    onFailed?: ((error: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Done | Failed> {
    this.resume()
    return this.outcome.then(onDone, onFailed)
  }

  /** As a promise's. */
  catch<Failed = never>(onFailed: (error: unknown) => Failed | PromiseLike<Failed>): Promise<Result | Failed> {
    return this.then(null, onFailed)
  }

  private prepare(): void {
    const waits = this.flow.stages.filter(({ use }) => use.prepare).map(async ({ use }) => use.prepare!())
    if (waits.length > 0) this.waitFor(Promise.all(waits))
  }

  private waitFor(wait: Promise<unknown>): void {
    this.isWaiting = true
    wait.then(
      () => {
        this.isWaiting = false
        if (this.current === 'running') this.slice ??= setImmediate(() => this.runSlice())
      },
      (error: unknown) => this.fail('failed', error),
    )
  }

  private runSlice(): void {
    const work = (): void => this.takeSteps()
    if (!ambient.guard) work()
    else if (!ambient.guard(work)) {
      // A stage that never yields was ended by an interrupt.
      this.execution.abandonStage()
      this.cancel()
    }
    this.slice = this.current === 'running' && !this.isWaiting ? setImmediate(() => this.runSlice()) : undefined
  }

  private takeSteps(): void {
    const { execution } = this
    const deadline = performance.now() + SLICE_MILLISECONDS
    try {
      while (this.current === 'running' && performance.now() < deadline) {
        if (execution.isFinished) return this.succeed()
        const step = execution.advance()
        if (step instanceof Promise) return this.waitFor(step)
        if (step) this.announce(step)
      }
    } catch (error) {
      this.fail('failed', error)
    }
  }

  private announce(step: Step): void {
    for (const listener of this.listeners) listener(step)
    for (const breakpoint of this.breakpoints) {
      try {
        if (!breakpoint.test(step)) continue
        breakpoint.resolve(step)
      } catch (error) {
        // A slip in the test costs the user nothing: the run waits.
        breakpoint.reject(error)
      }
      this.breakpoints.delete(breakpoint)
      this.pause()
    }
  }

  private succeed(): void {
    this.execution.requireTermsUsed()
    this.settle.resolve(this.finish(this.execution.record()))
    for (const { resolve } of this.breakpoints) resolve(this.latest!)
    this.end('done')
  }

  private fail(state: 'failed' | 'cancelled', error: unknown): void {
    if (this.hasEnded) return
    this.error = error
    for (const { reject } of [this.settle, ...this.breakpoints]) reject(error)
    this.end(state)
  }

  private end(state: RunState): void {
    this.execution.close()
    for (const signal of this.signals) signal.removeEventListener('abort', this.onAbort)
    this.become(state)
    this.listeners.clear()
    this.resumeListeners.length = 0
  }

  private become(state: RunState): void {
    this.current = state
    // A paused run is not what the user means to interrupt.
    for (const signal of state === 'paused' ? this.signals : [])
      if (signal !== this.ownSignal) signal.removeEventListener('abort', this.onAbort)
    this.notify()
  }

  private notify(): void {
    for (const listener of this.listeners) listener()
  }

  private obey(signal?: AbortSignal): void {
    if (!signal || this.hasEnded) return
    if (signal.aborted) return this.cancel()
    this.signals.add(signal)
    signal.addEventListener('abort', this.onAbort)
  }
}
