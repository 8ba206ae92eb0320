import { isDeepStrictEqual } from 'node:util'
import type { z } from 'zod'
import { Workspace } from '../kernels/workspace'
import { InputError, messageOf, NoLegalResultError } from '../model/errors'
import { Random } from '../numeric/random'
import { ThreadPool } from '../threads/thread-pool'
import { version } from '../../package'
import type { Flow, FlowPart } from './flow'
import { overwrite, type Settings, type Values } from './parameters'
import { isPlugin } from './plugin'
import { type Change, type RunRecord, type StageReport, type Step, stepOf } from './record'
import { reweightOf } from './reweighting'
import { Handover } from './shared'
import type { Progress, Stage, StageContext } from './stage'
import { activeTerm, type Term } from './term'

/** What is being solved: placement, or any other task whose stages improve a solution. */
export interface Problem<Solution> {
  readonly solution: Solution
  readonly fromScratch: boolean
  /** The metrics that close each stage. The first is the objective. */
  measure(): Record<string, number>
  /** Those of them that stay out of the trace, since the stages report another measure under the same name. */
  readonly untraced?: readonly string[]
  /** At the end of a run: the terms whose density factors no stage used. A task without this method takes no reweighting. */
  ignoredTerms?(): readonly string[]
  /** True if there is nothing to move, so that no term can matter. */
  readonly isTrivial?: boolean
  /** Throws if a stage to come cannot meet these parameters on this problem. */
  check?(params: Values): void
  /** Where a task has more to do around each stage than to run it on the solution. */
  perform?(stage: Stage<Solution>, params: Values, context: StageContext, terms: FlowPart<Term>[]): Iterable<Progress>
}

/** A flow's stages, run one step at a time. It keeps the clock and the trace, and never waits for anything. */
export class Execution<Solution> {
  readonly trace: Step[] = []
  readonly stages: StageReport[] = []
  /** The flow with the changes made so far. */
  flow: Flow<Solution>
  latest?: Step
  readonly changes: Change[] = []
  private readonly guards = new Set<(params: Values) => void>()
  private readonly values: Values[]
  private readonly evaluated = new Set<string>()
  private readonly warnings = new Set<string>()
  private readonly handover = new Handover()
  private readonly ending = new AbortController()
  private workspace?: Workspace
  private readonly pool: ThreadPool
  private running?: Iterator<Progress>
  private commit?: () => void
  private report?: Progress['report']
  private stepCount = 0
  private seconds = 0
  private stageBegan = { step: 0, seconds: 0 }

  constructor(
    private readonly problem: Problem<Solution>,
    readonly firstFlow: Flow<Solution>,
    readonly seed: number,
    readonly threads: number,
  ) {
    const reweighting = problem.ignoredTerms ? undefined : firstFlow.terms.find(({ use }) => reweightOf(use))
    if (reweighting)
      throw new InputError(
        `Term '${reweighting.name}' changes weights, and only flows that place follow that. Leave it out.`,
      )
    this.flow = firstFlow
    this.pool = new ThreadPool(threads)
    this.values = firstFlow.parts.map(({ params }) => structuredClone(params))
  }

  get isFinished(): boolean {
    return this.stages.length === this.flow.stages.length
  }

  /** The solution, brought up to date. */
  get solution(): Solution {
    this.commit?.()
    this.commit = undefined
    return this.problem.solution
  }

  /** Takes a step. Where an async stage has to wait, it gives the wait instead, and must not be called until that is over. It gives nothing while threads are at work on the step. */
  advance(): Step | Promise<void> | undefined {
    const began = performance.now()
    const part = this.flow.stages[this.stages.length]
    const { name, use: stage } = part
    const params = this.values[this.stages.length]
    this.running ??= this.begin(stage, params, this.contextFor(part))[Symbol.iterator]()
    const formerCommit = this.commit
    this.commit = undefined
    const next = this.running.next()
    const last = next.done === true
    const progress: Progress = last ? { fraction: 1 } : (next.value ?? { fraction: 0 })
    if (progress.pending) {
      this.commit = progress.commit
      return progress.pending.then(() => void (this.seconds += (performance.now() - began) / 1000))
    }
    if (progress.isBusy) {
      this.commit = formerCommit
      this.seconds += (performance.now() - began) / 1000
      return undefined
    }
    this.report = progress.report ?? this.report
    const closing = last ? this.problem.measure() : undefined
    const metrics = closing ? this.traced(closing) : progress.metrics
    this.commit = progress.commit
    this.seconds += (performance.now() - began) / 1000

    const moment = { stage: name, step: ++this.stepCount, seconds: this.seconds, fraction: progress.fraction, last }
    this.latest = stepOf(moment, metrics)
    if (metrics) this.trace.push(this.latest)
    if (closing) this.closeStage(name, closing)
    return this.latest
  }

  /** Changes parameters of the stages to come, and the live ones of the stage under way. */
  set(settings: Settings): void {
    const flow = this.flow.with(settings)
    for (const path of Object.keys(settings)) {
      if (isPlugin(settings[path]))
        throw new InputError(`'${path}' cannot take a part of your own in mid-run. Put it in the flow, with \`with\`.`)
      const stage = path.slice(0, path.indexOf('.'))
      const index = flow.parts.findIndex(({ name }) => name === stage)
      if (index < this.stages.length) throw new InputError(`'${path}' cannot change: stage '${stage}' has ended.`)
      if (index === this.stages.length && this.running && !flow.parameter(path).live) {
        throw new InputError(`'${path}' cannot change in mid-run: stage '${stage}' reads it once, as it starts.`)
      }
    }
    try {
      this.requireViable(flow)
    } catch (error) {
      if (!(error instanceof InputError || error instanceof NoLegalResultError)) throw error
      throw new InputError(`The run could not go on with that change, so it stays as it was. ${messageOf(error)}`)
    }
    if (Object.keys(settings).length > 0) this.change(settings)
  }

  /** Takes the steps that another execution took, with its changes. Stages are deterministic, so both then agree. */
  *replay(original: Execution<Solution>): Generator<Step, void> {
    for (;;) {
      for (const { step, settings } of original.changes) if (step === this.stepCount) this.change(settings)
      if (this.stepCount === original.stepCount || this.isFinished) break
      let step = this.advance()
      while (!step) step = this.advance()
      if (step instanceof Promise)
        throw new InputError('The run cannot be forked: it has been through an async stage, which cannot be replayed.')
      yield step
    }
    const figures = ({ trace }: Execution<Solution>): Step[] => trace.map((step) => ({ ...step, seconds: 0 }))
    if (isDeepStrictEqual(figures(this), figures(original))) return
    throw new InputError('The run cannot be forked: a second pass took another path. Has a part of its flow changed?')
  }

  /** A result that a term had no part in would pass for proof that the term does nothing. */
  requireTermsUsed(): void {
    const { flow, problem, evaluated } = this
    if (problem.isTrivial) return
    const idle = flow.terms.find(({ name, use }) => use.evaluate && !use.isOptional && !evaluated.has(name))
    if (idle)
      throw new InputError(
        `No stage of flow '${flow.name}' evaluated the term '${idle.name}', so it had no effect. ` +
          'Only stages that follow gradients do, such as electrostatic and nonlinear.',
      )
    for (const name of problem.ignoredTerms?.() ?? [])
      throw new InputError(
        `No stage of flow '${flow.name}' spread cells by the density factor of the term '${name}', so that had no effect. ` +
          'Only analytical global placers do.',
      )
  }

  record(): RunRecord<Solution> {
    const { firstFlow: flow, changes, seed, threads, seconds, stages, trace } = this
    const [warnings, kernels] = [[...this.warnings], this.workspace?.times ?? {}]
    return { flow, changes, seed, threads, version, seconds, stages, trace, warnings, kernels }
  }

  /** Call this if a step was cut off. Its generator can be neither resumed nor closed. */
  abandonStage(): void {
    this.running = undefined
  }

  /** Keeps the solution as it stands, and lets go of the threads and their memory. */
  close(): void {
    this.commit?.()
    this.ending.abort()
    this.running?.return?.()
    this.workspace?.close()
    this.pool.close()
    this.commit = this.running = this.workspace = undefined
  }

  /** With the parameters that `set` keeps up to date. */
  private get terms(): FlowPart<Term>[] {
    return this.flow.terms.map((part, i) => ({ ...part, params: this.values[this.flow.stages.length + i] }))
  }

  private change(settings: Settings): void {
    this.flow = this.flow.with(settings)
    this.flow.parts.forEach(({ params }, i) => overwrite(this.values[i], params))
    this.changes.push({ step: this.stepCount, settings: structuredClone(settings) })
  }

  /** Throws whatever is already known to end the run under this flow. It changes nothing. */
  private requireViable(flow: Flow<Solution>): void {
    const current = this.stages.length
    let solution = this.problem.solution
    flow.stages.forEach((part, index) => {
      const { use, params } = part
      if (index < current) return
      const isUnderWay = index === current && this.running
      // Its own limits are the tighter ones, so their advice must come first.
      if (isUnderWay) for (const guard of this.guards) guard(params)
      this.problem.check?.(params)
      if (isUnderWay) return
      if (use.setsGoal) {
        solution = (solution as { clone(): Solution }).clone()
        Array.from(use.run(solution, params, this.contextFor(part)))
      } else use.check?.(solution, params, this.contextFor(part))
    })
  }

  private begin(stage: Stage<Solution>, params: Values, context: StageContext): Iterable<Progress> {
    return (
      this.problem.perform?.(stage, params, context, this.terms) ?? stage.run(this.problem.solution, params, context)
    )
  }

  private closeStage(stage: string, metrics: Record<string, number>): void {
    const { step, seconds } = this.stageBegan
    const figures = { ...metrics, ...this.report }
    this.stages.push({ stage, ...figures, steps: this.stepCount - step - 1, seconds: this.seconds - seconds })
    this.stageBegan = { step: this.stepCount, seconds: this.seconds }
    this.running = this.report = undefined
    this.workspace?.clear()
  }

  private traced(closing: Record<string, number>): Record<string, number> {
    return Object.fromEntries(Object.entries(closing).filter(([metric]) => !this.problem.untraced?.includes(metric)))
  }

  private contextFor({ name, plugins }: FlowPart<unknown>): StageContext {
    const open = (): Workspace => (this.workspace ??= new Workspace(this.threads))
    const earlier = this.values.slice(0, this.stages.length)
    return {
      random: new Random(this.seed, name),
      seed: this.seed,
      threads: this.threads,
      pool: this.pool,
      fromScratch: this.problem.fromScratch,
      guards: this.guards,
      inherited: (parameter, schema) =>
        checked(parameter, earlier.findLast((values) => parameter in values)?.[parameter], schema),
      warn: (message) => void this.warnings.add(`Stage '${name}': ${message}`),
      signal: this.ending.signal,
      plugins,
      later: this.flow.stages.slice(this.flow.indexOf(name) + 1).map(({ use }) => use),
      handover: this.handover,
      terms: this.terms.filter(({ use }) => use.evaluate !== undefined).map((term) => activeTerm(term, this.evaluated)),
      get workspace() {
        return open()
      },
    }
  }
}

function checked<Value>(parameter: string, value: unknown, schema?: z.ZodType<Value>): Value | undefined {
  if (value === undefined || !schema) return value as Value | undefined
  const parsed = schema.safeParse(value)
  if (parsed.success) return parsed.data
  throw new InputError(
    `An earlier stage has '${parameter}' as ${JSON.stringify(value)}. ${parsed.error.issues[0].message}.`,
  )
}
