import { sum } from 'simple-statistics'
import { InputError } from '../../core/model/errors'
import type { Evidence, Measure } from './claim'
import { type Case, type Outcome, outcomeOf, spreadOf, verdictOn } from './rule'

/** What `judge` is told besides the cases. */
export interface Judging {
  /** What was run, in a sentence or two. */
  readonly how: string
  /** Why it misses, as far as an experiment has shown. It is given only with a miss. */
  readonly cause?: string
  /** What the paper's experiment had and ours lacks. The cases are then a stand-in, and earn no verdict. */
  readonly missing?: string
}

/** A case as a row of a finding. Its other columns are the case's labels. */
export interface CaseRow {
  readonly paper?: number | string
  readonly ours: number
  readonly 'over the paper'?: number
  readonly low?: number
  readonly high?: number
  readonly runs: number
  readonly failed?: number
  readonly outcome?: Outcome
}

export const NO_CAUSE = 'No cause is known.'

const MEASURES: readonly Measure[] = ['figure', 'ratio', 'success', 'more', 'less']
const OUTCOMES: readonly Outcome[] = ['agrees', 'exceeds', 'same direction', 'disagrees', 'undecided']

/**
 * Judges a claim's cases by the ledger's one rule, and sets each beside the paper's entry.
 *
 * @example
 * judge('figure', [{ labels: { design: 'ibm01' }, paper: 1.67e6, ours: [1.64e6, 1.66e6, 1.65e6] }], { how: 'Three seeds.' })
 */
export function judge(measure: Measure, cases: readonly Case[], { how, cause, missing }: Judging): Evidence {
  if (!MEASURES.includes(measure)) throw new InputError(`The measure is '${measure}'; expected ${MEASURES.join(', ')}.`)
  const rows = cases.map((own) => rowOf(measure, own))
  if (missing !== undefined)
    return {
      ...notTestable(missing),
      ours: rows.length > 0 ? `${summaryOf(measure, rows)}, on a stand-in` : '',
      reason: `${notTestable(missing).reason} ${how}`,
      rows,
    }
  const judged = rows.map((row, i) => ({ ...row, outcome: outcomeOf(measure, cases[i]) }))
  return evidenceFrom(measure, judged, { how, cause })
}

/** The verdict and the summary of rows that have their outcomes. */
export function evidenceFrom(measure: Measure, rows: readonly CaseRow[], { how, cause }: Judging): Evidence {
  const outcomes = rows.map(({ outcome }) => outcome!)
  const tally = OUTCOMES.flatMap((outcome) => {
    const count = outcomes.filter((own) => own === outcome).length
    return count > 0 ? [`${outcome}: ${count}`] : []
  })
  return {
    verdict: verdictOn(outcomes),
    ours: rows.length > 0 ? `${summaryOf(measure, rows)} (${tally.join(', ')})` : 'no case could be run',
    reason: how,
    rows,
    ...(outcomes.includes('disagrees') && { cause: cause ?? NO_CAUSE }),
    measure,
    ...(cause && { knownCause: cause }),
  }
}

/** For a claim whose experiment cannot be made. `missing` completes "It needs", as 'the commercial router WRoute' does. */
export function notTestable(missing: string): Evidence {
  return { verdict: 'not testable', ours: '', reason: `It needs ${missing}.`, rows: [] }
}

function rowOf(measure: Measure, own: Case): CaseRow {
  const { labels, paper, ours } = own
  const entry = paper === undefined ? {} : { paper: typeof paper === 'number' ? rounded(paper) : paper.join(' to ') }
  if (measure === 'success') return { ...labels, ...entry, ours: successes(ours) / ours.length, runs: ours.length }
  const { centre, low, high } = spreadOf(own)
  const failed = ours.filter(Number.isNaN).length
  return {
    ...labels,
    ...entry,
    ours: rounded(centre),
    ...(measure === 'figure' && typeof paper === 'number' && { 'over the paper': centre / paper }),
    low: rounded(low),
    high: rounded(high),
    runs: ours.length,
    ...(failed > 0 && { failed }),
  }
}

function summaryOf(measure: Measure, rows: readonly CaseRow[]): string {
  const total = (count: (row: CaseRow) => number): number => Math.round(sum(rows.map(count)))
  if (measure === 'success')
    return `${total(({ ours, runs }) => ours * runs || 0)} of ${total(({ runs }) => runs)} runs succeed`
  const isOverPaper = measure === 'figure' && rows.every(({ paper }) => typeof paper === 'number' && paper > 0)
  const values = rows.map((row) => (isOverPaper ? row['over the paper']! : row.ours))
  const known = values.filter(Number.isFinite)
  if (known.length === 0) return 'no result'
  const ends = [Math.min(...known), Math.max(...known)].map((value) =>
    value < 100 ? value.toFixed(value < 2 ? 3 : 2) : Math.round(value).toLocaleString('en-US'),
  )
  return [...new Set(ends)].join(' to ') + (isOverPaper ? " times the paper's" : measure === 'figure' ? '' : ' times')
}

function successes(values: readonly number[]): number {
  return values.filter((value) => value > 0).length
}

function rounded(value: number): number {
  return Math.abs(value) >= 1000 ? Math.round(value) : value
}
