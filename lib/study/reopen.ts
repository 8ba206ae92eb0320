import { z } from 'zod'
import { Design, type DesignData } from '../model/design'
import { InputError } from '../model/errors'
import { BUILT_IN_STAGES } from '../recipes/flows'
import { recordsOf, type Tabular } from '../run/data-frame'
import { Flow, type PartJson } from '../run/flow'
import type { Values } from '../run/parameters'
import type { PlacementResult } from '../run/placement-result'
import type { Stage } from '../run/stage'
import type { Term } from '../run/term'
import type { Outcome } from './jobs/job'
import { codeVersion } from './store/keys'
import { pack } from './store/packing'
import { Store } from './store/store'
import { taskOf } from './tasks'

/** What this process knows of a run beyond the store: its design with any known layout, and its flow with any own parts. */
interface Origin {
  readonly store: Store
  readonly design: Design
  readonly flow: Flow
}

/** A run of a study: its key, or a table and a row's position in it. */
export type RunName =
  [key: string, options?: { store?: string }] | [table: Tabular, row: number, options?: { store?: string }]

const origins = new Map<string, Origin>()

export function remember(key: string, origin: Origin): void {
  origins.set(key, origin)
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

/** Makes a row's run again, here and now. On the same code it gives the same bits, and has frames to animate. */
export async function rerun<Result = PlacementResult>(...name: RunName): Promise<Result> {
  const { outcome, design, flow } = find(name)
  const task = taskOf(flow)
  const result = await task.start(design, flow, { seed: outcome.job.seed })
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
  const [key, options] = typeof name[0] === 'string' ? [name[0], name[1]] : [keyAt(name[0], name[1] as number), name[2]]
  const { outcome, store } = storedOutcome(key, (options as { store?: string } | undefined)?.store)
  const origin = origins.get(key)
  if (origin) return { outcome, ...origin }
  const data = store.read<DesignData>('designs', outcome.job.design)
  if (!data) throw new InputError(`The design of run '${key}' is missing from the store. Run its study again.`)
  const stage = (part: PartJson): Stage => BUILT_IN_STAGES.get(part.use) ?? absentPart(part)
  return { outcome, design: new Design(data), flow: Flow.fromJSON(outcome.job.flow, { stage, term: absentPart }) }
}

function keyAt(table: Tabular, row: number): string {
  const records = recordsOf(table)
  const key = records[row]?.key
  if (typeof key !== 'string') throw new InputError(`Row ${row} of these ${records.length} has no 'key' of a run.`)
  return key
}

/** Stands in for a part that was written in a cell: its parameters show, but its code was not stored. */
function absentPart({ use, params }: PartJson): Stage & Term {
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
      `'${use}' was written in a cell, and its code is not stored. Run that cell and its study first.`,
    )
  }
  return { name: use, params: schemaOf(params), run: refuse, evaluate: refuse }
}
