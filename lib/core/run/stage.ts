import type { z } from 'zod'
import type { Workspace } from '../kernels/workspace'
import type { ConstraintKind } from '../model/constraints'
import type { Placement } from '../model/placement'
import type { Random } from '../numeric/random'
import { BUSY, isBusy } from '../threads/thread-job'
import type { ThreadPool } from '../threads/thread-pool'
import { awaiting, type Work } from './awaiting'
import type { EffectiveDesign } from './effective-design'
import { applySettings, formerNames, type Values } from './parameters'
import type { Plugin } from './plugin'
import type { Handover } from './shared'
import type { ActiveTerm } from './term'

/** What a stage yields. The driver may pause, cancel or draw between two yields, so they should be frequent. */
export interface Progress {
  /** How much of the stage is done, from 0 to 1. */
  readonly fraction: number
  /** Figures for the trace, such as `hpwl` and `overflow`. */
  readonly metrics?: Readonly<Record<string, number>>
  /** For a stage that works on its own copy: writes that copy back. Called only when someone looks. */
  readonly commit?: () => void
  /** @internal Figures for the stage's row in the result, beside those that are measured on the solution. */
  readonly report?: Readonly<Record<string, number>>
  /** @internal Set where an async stage waits. This is no step, and the driver goes on once it has settled. */
  readonly pending?: Promise<void>
  /** @internal Set while the stage's threads are at work. This is no step either, and the driver goes on at once. */
  readonly isBusy?: boolean
}

/** All that a stage may use besides its solution and parameters. */
export interface StageContext {
  /** Seeded by the run's seed and the stage's name in the flow. */
  readonly random: Random
  /** @internal The run's own, for an outside program. */
  readonly seed?: number
  /** @internal */
  readonly threads?: number
  /** False when the run was given a solution to start from. */
  readonly fromScratch: boolean
  /**
   * A parameter's value in the nearest earlier stage that has it, such as the 'targetDensity' that cells were spread to.
   * Give a schema, such as `z.number()`, to have the value checked against it.
   */
  readonly inherited: <Value>(parameter: string, schema?: z.ZodType<Value>) => Value | undefined
  /** Says that the stage has fallen short. The result keeps the sentence in `warnings`, and a study in its row. */
  readonly warn?: (message: string) => void
  /** Aborts when the run ends or is cancelled. An async stage passes it to whatever it waits for. */
  readonly signal?: AbortSignal
  /** @internal The user's parts that the stage's choices hold. */
  readonly plugins?: Readonly<Record<string, Plugin>>
  /** @internal From one stage of the run to a later one. */
  readonly handover?: Handover
  /** The flow's extra objectives, for a stage that follows gradients. */
  readonly terms: readonly ActiveTerm[]
  /** @internal Set in a placement run, for a stage that works on the cells themselves. */
  readonly effective?: EffectiveDesign
  /** @internal Takes the coarsest cluster of each cell, which pictures of the result are coloured by. */
  readonly keepClusters?: (ofCell: Int32Array) => void
  /** @internal SIMD kernels and their memory, which is reused after the stage ends. */
  readonly workspace: Workspace
  /** @internal The run's threads, for the independent parts of a stage. */
  readonly pool?: ThreadPool
  /** @internal Tests of new values for the stage's parameters, which it adds while they apply. Each throws to refuse. */
  readonly guards?: Set<(params: Values) => void>
  /** @internal The stages that come after this one. */
  readonly later?: readonly Pick<Stage, 'takesMultiRowCells' | 'spreadsAroundMacros'>[]
  /** Set for a stage that `multilevel` runs. */
  readonly level?: Level
}

/** Where a stage stands in a V-cycle. */
export interface Level {
  /** 0 for the cells themselves. */
  readonly depth: number
  /** The depth of the coarsest level. */
  readonly deepest: number
  /** True on the coarsest level when it has only just been given a start. */
  readonly isFirst: boolean
  /** Figures that the stage may leave for itself on the next finer level. */
  readonly carried: Record<string, number>
  /** @internal The movable cells of the finest level. */
  readonly cellCount?: number
  /** @internal The same with types, which the built-in stages use. */
  readonly handover?: Handover
}

/** One algorithm. It improves a solution in place, and prints nothing, draws nothing and reads no clock. */
export interface Stage<Solution = Placement, Schema extends z.ZodObject = z.ZodObject> {
  readonly name: string
  /** One line on what it does. */
  readonly summary?: string
  /** Each parameter's type, default, range and meaning. Mark with `.meta({ live: true })` those it reads afresh. */
  readonly params?: Schema
  /** For a stage that gives some cells their final places: the constraints on them that it keeps. */
  readonly honours?: readonly ConstraintKind[]
  /** @internal True for a legalizer that takes cells of several rows too. Without one, they are legalized as macros. */
  readonly takesMultiRowCells?: boolean
  /** @internal True for a stage that spreads the standard cells once the macros are legal. */
  readonly spreadsAroundMacros?: boolean
  /** Loads what it needs, such as a solver. A run waits for this before its first step. */
  readonly prepare?: () => Promise<unknown>
  /** @internal True if it only sets the task's goal. That takes a moment, so `run.set` tries it to refuse a goal that cannot be met. */
  readonly setsGoal?: boolean
  /** @internal Throws what `run` would throw for these parameters, so that `run.set` can refuse them beforehand. */
  check?(solution: Solution, params: z.output<Schema>, context: StageContext): void
  run(solution: Solution, params: z.output<Schema>, context: StageContext): Iterable<Progress>
}

/** A stage whose `run` is an async function or an async generator, such as one that waits for another program. */
export interface AsyncStage<Solution = Placement, Schema extends z.ZodObject = z.ZodObject> extends Omit<
  Stage<Solution, Schema>,
  'run'
> {
  run(solution: Solution, params: z.output<Schema>, context: StageContext): Work
}

/**
 * Declares a stage, with the types of its parameters inferred from their schema. Its `run` is a generator, an async
 * generator or an async function.
 *
 * @example
 * const nudge = defineStage({
 *   name: 'nudge',
 *   params: z.object({ distance: z.number().min(0).default(5).describe('How far cells move.') }),
 *   *run(placement, { distance }, { random }) {
 *     for (const cell of placement.design.movable) placement.x[cell] += random.between(-distance, distance)
 *     yield { fraction: 1 }
 *   },
 * })
 * await place(design, { flow: flows.default.insertAfter('global', nudge) })
 */
export function defineStage<Schema extends z.ZodObject, Solution = Placement>(
  stage: Stage<Solution, Schema> | AsyncStage<Solution, Schema>,
): Stage<Solution, Schema> {
  const renamed = formerNames(stage?.params)
  const isPlain = typeof stage?.run !== 'function' || isGenerator(Reflect.get(stage, 'run'))
  if (isPlain && renamed.length === 0) return stage as Stage<Solution, Schema>
  const run: Stage<Solution, Schema>['run'] = function* (solution, params, context) {
    const former = renamed.filter(([name]) => Object.keys(params).includes(name))
    const values = former.reduce((sofar, [name, present]) => ({ ...sofar, [present]: params[name] }), params)
    yield* awaiting(stage.name, stage.run(solution, values, context))
  }
  return Object.assign(Object.create(Object.getPrototypeOf(stage) as object) as object, stage, { run })
}

const EXTERNAL_PARAMETERS = ['command', 'shell', 'cwd', 'result', 'files', 'folder']

/**
 * Whether a part of a flow runs an outside program. Its parameters' values tell, since every wrapper of stages keeps those,
 * and a study's thread has no schema of a user's stage.
 */
export function isExternal({ params }: { readonly params: Readonly<Values> }): boolean {
  return EXTERNAL_PARAMETERS.every((name) => name in params)
}

/** Runs a stage as a part of another, with its default parameters. */
export function withDefaults<Solution>(
  stage: Stage<Solution>,
  solution: Solution,
  context: StageContext,
): Iterable<Progress> {
  return stage.run(solution, applySettings(stage.params, {}, stage.name, {}), context)
}

/** Takes all the steps at once, and gives their result. */
export function finished<Result>(steps: Iterator<unknown, Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value
}

/** Lets a part that knows nothing of stages be interrupted: yields `progress()` at each of its steps, and gives its result. */
export function* reporting<Result>(
  steps: Iterator<unknown, Result>,
  progress: () => Progress,
): Generator<Progress, Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value
    yield isBusy(step.value) ? BUSY : progress()
  }
}

function isGenerator(run: object): boolean {
  return Reflect.get(run, Symbol.toStringTag) === 'GeneratorFunction'
}
