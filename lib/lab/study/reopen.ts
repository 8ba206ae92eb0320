import { z } from 'zod'
import { generatorOf } from '../../../datasets/peko'
import { Design, type DesignData } from '../../core/model/design'
import { InputError } from '../../core/model/errors'
import { describeProgram, programsOf } from '../../external/program'
import { BUILT_IN_STAGES, BUILT_IN_TERMS } from '../../flows/flows'
import { recordsOf, type Tabular } from '../../core/tables/data-frame'
import { ownName } from '../../core/run/built-in'
import type { Placement } from '../../core/model/placement'
import { Flow, type PartFinder, type PartJson } from '../../core/run/flow'
import type { Values } from '../../core/run/parameters'
import type { PlacementResult } from '../../place/run/placement-result'
import type { Stage } from '../../core/run/stage'
import type { Term } from '../../core/run/term'
import { isRepeatable, type Outcome, startOf } from './jobs/job'
import { endedBadly } from './stats/failures'
import { codeVersion } from './store/keys'
import { pack } from '../../core/formats/packing'
import { Store } from './store/store'
import { taskOf } from './tasks'

/** What this process knows of a run beyond the store. */
interface Origin {
  readonly store: Store
  /** Held weakly, since the store has it too. */
  readonly design: WeakRef<Design>
  /** What a design's key leaves out, so that the stored copy may have had it otherwise. */
  readonly facts: Pick<DesignData, 'name' | 'optimum' | 'def'>
  /** Builds a generated design again, with the optimal layout that the store lacks. */
  readonly regenerate?: () => Design
  /** It may have parts from a cell, whose code is not stored. */
  readonly flow: Flow
}

/** A run of a study: its key, or a table and a row's position in it, which is the first number that the row shows. */
export type RunName =
  [key: string, options?: { store?: string }] | [table: Tabular, row: number, options?: { store?: string }]

const origins = new Map<string, Origin>()

export function remember(key: string, { store, design, flow }: { store: Store; design: Design; flow: Flow }): void {
  const { name, optimum, def } = design
  const facts = { name, optimum, def }
  origins.set(key, { store, design: new WeakRef(design), facts, regenerate: generatorOf(design), flow })
}

/**
 * A row of a study as a result, with its placement and trace, from the store. For another task, ask
 * for its kind of result, such as a `FloorplanResult`.
 *
 * @example
 * plot.layout(reopen(table, 0))
 */
export function reopen<Result = PlacementResult>(...name: RunName): Result {
  const { outcome, design, flow } = find(name)
  const { status, reason, record, solution } = outcome
  if (!record || !solution) throw new InputError(`That run has no result: it ended as '${status}'. ${reason}`)
  return taskOf(flow).restore(design, solution, { ...record, flow }) as Result
}

/**
 * Makes a row's run again, here and now. On the same code it gives the same bits, and has frames to animate.
 *
 * @example
 * const again = await rerun(table, 0)
 */
export async function rerun<Result = PlacementResult>(...name: RunName): Promise<Result> {
  const { outcome, design, flow } = find(name)
  if (!origins.has(keyOf(name)))
    for (const program of programsOf(flow)) console.warn(`Warning: this stored run uses ${describeProgram(program)}.`)
  const task = taskOf(flow)
  const result = await task.start(design, flow, { seed: outcome.job.seed, ...startOf(outcome.job, design) })
  if (outcome.solution && !pack(task.save(result)).equals(pack(outcome.solution))) {
    const cause =
      outcome.job.version === codeVersion
        ? 'a part of its flow has changed'
        : `that was made by placelab ${outcome.job.version}`
    console.warn(`Warning: this result differs from the stored one: ${cause}.`)
  }
  return result as Result
}

/** The stored outcome of a run, without opening its design. */
export function storedOutcome(key: string, folder?: string): { outcome: Outcome; store: Store } {
  const store = (folder === undefined && origins.get(key)?.store) || new Store(folder)
  const outcome = store.read<Outcome>('results', key)
  if (!outcome)
    throw new InputError(`The store at ${store.folder} has no run '${key}'. Runs that crash or time out are not kept.`)
  return { outcome, store }
}

function find(name: RunName): { outcome: Outcome; design: Design; flow: Flow } {
  const [key, options] = [keyOf(name), typeof name[0] === 'string' ? name[1] : name[2]]
  const { outcome, store } = storedOutcome(key, (options as { store?: string } | undefined)?.store)
  const origin = origins.get(key)
  const design =
    origin?.design.deref() ??
    (origin?.regenerate && Object.assign(origin.regenerate(), origin.facts)) ??
    new Design({ ...storedDesign(store, outcome, key), ...origin?.facts })
  if (origin) {
    remember(key, { ...origin, design })
    return { outcome, design, flow: origin.flow }
  }
  const stage = (part: PartJson): Stage => BUILT_IN_STAGES.get(part.use) ?? absentPart(part)
  const term = (part: PartJson): Term => BUILT_IN_TERMS.get(part.use) ?? absentPart(part)
  const plugin: PartFinder<Placement>['plugin'] = (part, _, { kind, name }) => {
    const params = name in (stage(part).params?.shape ?? {}) ? {} : ((part.params[name] ?? {}) as Values)
    return { ...absentPart({ name, use: name, params }), kind }
  }
  return { outcome, design, flow: Flow.fromJSON(outcome.job.flow, { stage, term, plugin }) }
}

function keyOf(name: RunName): string {
  return typeof name[0] === 'string' ? name[0] : keyAt(name[0], name[1] as number)
}

function storedDesign(store: Store, { job }: Outcome, key: string): DesignData {
  const data = store.read<DesignData>('designs', job.design)
  if (!data) throw new InputError(`The design of run '${key}' is missing from the store. Run its study again.`)
  return data
}

function keyAt(table: Tabular, row: number): string {
  const records = recordsOf(table)
  const key = records[row]?.key
  if (!records[row])
    throw new InputError(`There is no row ${row}: rows count from 0, and the table has ${records.length}.`)
  if (typeof key !== 'string') throw new InputError(`Row ${row} of these ${records.length} has no 'key' of a run.`)
  const { status, reason } = records[row]
  // The store keeps no run that crashed or timed out, so only the row can say why.
  if (endedBadly(records[row]) && !isRepeatable({ status } as Outcome))
    throw new InputError(`That run has no result: it ended as '${String(status)}'. ${String(reason)}`)
  return key
}

/** Stands in for a part that was written in a cell: its parameters show, but its code was not stored. */
function absentPart({ use, params }: PartJson): Stage & Term & { start(): never } {
  const schemaOf = (values: Values): z.ZodObject =>
    z.object(
      Object.fromEntries(
        Object.entries(values).map(([key, value]) => [
          key,
          value?.constructor === Object ? schemaOf(value as Values) : z.any(),
        ]),
      ),
    )
  const refuse = (): never => {
    throw new InputError(
      `'${ownName(use) ?? use}' was written in a cell, and its code is not stored. Run that cell and its study first.`,
    )
  }
  return { name: use, params: schemaOf(params), run: refuse, evaluate: refuse, start: refuse }
}
