import type { DataFrame } from 'danfojs'
import { InputError } from '../model/errors'

export type Records = readonly Readonly<Record<string, unknown>>[]

/** A DataFrame, or a list of records. */
export type Tabular = DataFrame | readonly object[]

let danfo: typeof import('danfojs') | undefined

/**
 * Records as a danfo DataFrame, with a column for every key that any of them has. Gaps are NaN.
 * The first call takes a second or two, as it loads danfo.
 */
export function dataFrame(records: readonly object[]): DataFrame {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, and synchronously
  danfo ??= require('danfojs') as typeof import('danfojs')
  if (records.length === 0) return new danfo.DataFrame([])
  const columns = columnsOf(records)
  const rows = (records as Records).map((record) => columns.map((column) => record[column] ?? NaN))
  return new danfo.DataFrame(rows, { columns })
}

/** The rows of a table as plain records. */
export function recordsOf(table: Tabular): Records {
  if (Array.isArray(table)) return table as Records
  const { columns, values } = (table ?? {}) as Partial<DataFrame>
  if (!columns || !values) throw new InputError('Expected a table: a DataFrame, or a list of records.')
  return (values as unknown[][]).map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])))
}

/** Every key that any record has, in order of first appearance. */
export function columnsOf(records: readonly object[]): string[] {
  return [...new Set(records.flatMap((record) => Object.keys(record)))]
}
