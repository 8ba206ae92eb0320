import type { DataFrame } from 'danfojs'
import type { Design } from '../../../core/model/design'
import { checkOptions, InputError, unknownName } from '../../../core/model/errors'
import type { Floorplan } from '../../../floorplan/floorplan'
import type { Partition } from '../../../partition/partition'
import type { Placement } from '../../../core/model/placement'
import type { Routing } from '../../../route/routing'
import type { Stack } from '../../../stack/stack'
import { Random } from '../../../core/numeric/random'
import { flows, loadFlow } from '../../../flows/flows'
import { dataFrame } from '../../../core/tables/data-frame'
import { Flow } from '../../../core/run/flow'
import type { Settings } from '../../../core/run/parameters'
import { type Labelled, resolveDesigns, resolveSeeds, type Several } from '../grid'
import { StudyProgress } from '../progress'
import { RUNNER_OPTIONS, type RunnerOptions } from '../runner'
import { judge, pairsNeeded } from '../stats/comparison'
import { withNotes } from '../stats/failures'
import { designKey } from '../store/keys'
import { withRunner } from '../study'
import { taskOf } from '../tasks'
import { importances } from './importance'
import { type Point, proposeByParzen } from './parzen'
import { type Dimension, dimensions, offering, type Ranges } from './space'
import { TrialRunner, type Case, pairsOf, rank, scores, type Trial } from './trials'

/** The options of `tune`. */
export interface TuneOptions<Solution = Placement> extends RunnerOptions {
  /** The designs to tune on. */
  readonly designs: Several<Design>
  /** Paths, for their declared ranges; or by path, a narrower [min, max] or a list of choices. */
  readonly params: Ranges
  /** A flow of any task. Default `flows.default`. */
  readonly flow?: Flow<Solution>
  /** Columns of a study to minimize, such as ['hpwl', 'seconds']. Default: what the flow's task minimizes. */
  readonly objective?: string | readonly string[]
  /** Default 30. The first is the flow as given. */
  readonly trials?: number
  /** Default 'tpe'. */
  readonly method?: 'tpe' | 'random'
  /** The seeds that each trial runs on each design. Default 1. */
  readonly seeds?: number | readonly number[]
  /** What the best settings are then tested on: other designs, and this many new seeds (default: the fewest that can give a verdict). */
  readonly holdout?: { readonly designs?: Several<Design>; readonly seeds?: number }
  /** Whether runs that fall behind are stopped. Default true. */
  readonly stopEarly?: boolean
  /** The seed of the search itself. Default 1. */
  readonly searchSeed?: number
}

/** What each task's flows solve. */
export interface Solutions {
  place: Placement
  floorplan: Floorplan
  partition: Partition
  route: Routing
  stack: Stack
}

/** The options of `tune`, with a flow's name or path. */
export type TuneByName = Omit<TuneOptions, 'flow'> & { readonly flow?: string }

type AnyOptions = Omit<TuneOptions, 'flow'> & { readonly flow?: Flow<unknown> | string; readonly task?: string }

/** What a search found. Objectives are given as ratios to the flow as it was given. */
export class Tuning<Solution = Placement> {
  /** @internal */
  constructor(
    /** The flow with the best settings. With several objectives, the best in the first. */
    readonly best: Flow<Solution>,
    readonly settings: Settings,
    /** One row a trial. `pareto` marks those that no other beats in every objective. */
    readonly trials: DataFrame,
    /** One row a parameter. By objective: the share of the trials' ranking that it predicts, and the cost of setting it back. */
    readonly importance: DataFrame,
    /** The best settings against the first: where they were tuned, on new seeds, and on new designs. */
    readonly gains: DataFrame,
  ) {}
}

/** Trials are proposed this many at a time on any machine, so that a search is the same everywhere. */
const BATCH = 4
const RANDOM_TRIALS = 8

/**
 * Searches parameters' ranges for better settings, and then tests the best on seeds and designs that it did not see.
 *
 * @example
 * const tuning = await tune({ designs: ['peko01'], params: ['global.binsPerCell'], holdout: { designs: ['peko02'] } })
 * await place(design, { flow: tuning.best })
 */
export function tune<Solution = Placement>(options: TuneOptions<Solution>): Promise<Tuning<Solution>>
/** Tunes a task's flow of some name or path, or else its default one. */
export function tune<Task extends keyof Solutions>(
  options: TuneByName & { readonly task: Task },
): Promise<Tuning<Solutions[Task]>>
/** Tunes a flow given by its name or path. Only that says what it solves, so `best` passes for a flow of any task. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function tune(options: TuneByName): Promise<Tuning<any>>
export async function tune(options: AnyOptions): Promise<Tuning<unknown>> {
  checkOptions(options, [
    'designs',
    'params',
    'flow',
    'task',
    'objective',
    'trials',
    'method',
    'seeds',
    'holdout',
    'stopEarly',
    'searchSeed',
    ...RUNNER_OPTIONS,
  ])
  const { trials: trialCount = 30, method = 'tpe' } = options
  if (!(Number.isInteger(trialCount) && trialCount >= 2))
    throw new InputError(`trials is ${trialCount}; expected 2 or more.`)
  if (method !== 'tpe' && method !== 'random') throw unknownName('method', method, ['tpe', 'random'])
  const flow = offering(await chooseFlow(options), options.params)
  const space = dimensions(flow, options.params)
  const { objective, tieBreak } = taskOf(flow)
  const objectives = [options.objective ?? (tieBreak ? [objective, tieBreak] : objective)].flat()
  if (objectives.length === 0) throw new InputError('objective is empty; expected one or more columns of a study.')
  const { tuned, ...heldOut } = await chooseCases(options, pairsNeeded(objectives.length))
  const tests = Object.entries(heldOut).filter(([, cases]) => cases.length > 0)
  const runCount = (trialCount + space.length) * tuned.length + 2 * tests.flatMap(([, cases]) => cases).length
  const progress = new StudyProgress(runCount, runCount)

  return withRunner(options, progress, async (runner) => {
    const trialRunner = new TrialRunner(runner, progress, flow, objectives)
    const given = Object.fromEntries(space.map(({ path, parameter }) => [path, parameter.value]))
    const trials = await search(trialRunner, space, given, tuned, { ...options, trials: trialCount }, (all) =>
      progress.rows.splice(0, Infinity, ...trialRows(all, objectives)),
    )
    const [baseline, { trial: best }] = [trials[0], rank(trials)[0]]

    const resets = await trialRunner.try(
      space.map(({ path }) => ({ ...best.settings, [path]: given[path] })),
      tuned,
    )
    const shares = objectives.map((_, j) => rankingShares(space, trials, j))
    const importance = space.map(
      ({ path }, i) =>
        [
          {
            parameter: path,
            given: String(given[path]),
            best: String(best.settings[path]),
            ...Object.fromEntries(objectives.map((name, j) => [`${name} importance`, shares[j][i]])),
            ...Object.fromEntries(objectives.map((name, j) => [`${name} if set back`, scores(resets[i], best)[j]])),
          },
          resets[i].status === 'ok' ? '' : `set back, it ends as ${resets[i].status}: ${resets[i].reason}`,
        ] as const,
    )

    const gains = objectives.map((objective, i): object => {
      const ratio = scores(best, baseline)[i]
      return {
        on: 'the tuning runs',
        objective,
        ratio,
        low: NaN,
        high: NaN,
        pairs: tuned.length,
        p: NaN,
        verdict: 'chosen here, so too hopeful',
      }
    })
    for (const [on, cases] of tests) {
      const [before, after] = await trialRunner.try([given, best.settings], cases)
      const verdicts = judge(pairsOf(after, before).map((pairs) => pairs.filter((pair) => pair.every(Number.isFinite))))
      const failure =
        after.status !== 'ok'
          ? { verdict: `${after.status}: ${after.reason}` }
          : before.status !== 'ok' && { verdict: `the flow as given ends as ${before.status}: ${before.reason}` }
      gains.push(...objectives.map((objective, i) => ({ on, objective, ...verdicts[i], ...failure })))
    }
    if (heldOut['new designs'].length === 0)
      gains.push({ on: 'new designs', objective: '', verdict: 'not tested: pass holdout.designs' })
    const tables = [trialRows(trials, objectives), withNotes(importance), gains].map(dataFrame)
    return new Tuning(
      flow.with(best.settings).named(`${flow.name} tuned`),
      best.settings,
      tables[0],
      tables[1],
      tables[2],
    )
  })
}

async function search(
  trialRunner: TrialRunner,
  space: Dimension[],
  given: Settings,
  cases: Case[],
  { trials: count, method, stopEarly = true, searchSeed = 1 }: AnyOptions & { trials: number },
  onBatch: (trials: Trial[]) => void,
): Promise<Trial[]> {
  const random = new Random(searchSeed, 'tune')
  const trials: Trial[] = []
  while (trials.length < count) {
    const ranked = rank(trials).map(({ trial }) => pointOf(space, trial))
    const isBlind = method === 'random' || trials.length < RANDOM_TRIALS
    const points: Point[] = []
    while (points.length < Math.min(BATCH, count - trials.length)) {
      points.push(isBlind ? space.map(() => random.next()) : proposeByParzen(axesOf(space), ranked, points, random))
    }
    const batch = points.map((point): Settings =>
      Object.fromEntries(space.map((axis, i) => [axis.path, axis.valueAt(point[i])])),
    )
    if (trials.length === 0) batch[0] = given
    trials.push(...(await trialRunner.try(batch, cases, stopEarly ? trials : [])))
    trialRunner.checkBaseline(trials[0])
    onBatch(trials)
  }
  return trials
}

async function chooseFlow({ flow, task }: AnyOptions): Promise<Flow<unknown>> {
  if (task !== undefined) taskOf({ task })
  if (flow === undefined && task === undefined) return flows.default
  if (flow === undefined || typeof flow === 'string') return loadFlow(flow ?? 'default', task as undefined)
  if (!(flow instanceof Flow)) throw new InputError('flow must be a flow, its name or its path. Is an await missing?')
  if (task !== undefined && flow.task !== task)
    throw new InputError(`'${flow.name}' is a flow for ${flow.task}, not for ${task}.`)
  return flow
}

async function chooseCases(
  { designs, seeds = 1, holdout = {} }: AnyOptions,
  usualSeeds: number,
): Promise<Record<'tuned' | 'new seeds' | 'new designs', Case[]>> {
  checkOptions(holdout, ['designs', 'seeds'])
  const usedSeeds = resolveSeeds(seeds)
  const newSeeds = resolveSeeds(holdout.seeds ?? usualSeeds).map((seed) => seed + Math.max(...usedSeeds))
  const used = await resolveDesigns(designs)
  const unseen = holdout.designs ? await resolveDesigns(holdout.designs) : []
  const usedKeys = used.map(([, design]) => designKey(design))
  const repeated = unseen.find(([, design]) => usedKeys.includes(designKey(design)))
  if (repeated) throw new InputError(`${repeated[0]} is tuned on, so it cannot also be held out.`)
  const cross = (some: Labelled<Design>[], list: number[]): Case[] =>
    some.flatMap(([, design]) => list.map((seed) => ({ design, seed })))
  return { tuned: cross(used, usedSeeds), 'new seeds': cross(used, newSeeds), 'new designs': cross(unseen, newSeeds) }
}

function axesOf(space: Dimension[]): number[] {
  return space.map(({ choices }) => choices?.length ?? 0)
}

function pointOf(space: Dimension[], { settings }: Trial): Point {
  return space.map((axis) => axis.unitOf(settings[axis.path]))
}

/** By rank in one objective, so that one wild trial does not decide it, and unfinished ones count, tied for last. */
function rankingShares(space: Dimension[], trials: Trial[], objective: number): number[] {
  const values = trials.map((trial) => scores(trial, trials[0])[objective] || Infinity)
  const places = values.map((value) => values.filter((other) => other < value).length)
  const points = trials.map((trial) => pointOf(space, trial))
  return importances(axesOf(space), points, places)
}

function trialRows(trials: Trial[], objectives: string[]): Record<string, unknown>[] {
  const front = rank(trials).filter(({ front }) => front === 0)
  return trials.map((trial, i) => ({
    trial: i + 1,
    ...trial.settings,
    status: trial.status,
    ...Object.fromEntries(scores(trial, trials[0]).map((score, j) => [objectives[j], score])),
    pareto: front.some((leader) => leader.trial === trial),
    reason: trial.reason,
  }))
}
