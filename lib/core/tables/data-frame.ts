import type { DataFrame } from 'danfojs'
import { InputError } from '../model/errors'
import { loadDanfo } from './danfo/load'
import { hasOwnLabels, isTable, rowsOf } from './danfo/tables'

export type Records = readonly Readonly<Record<string, unknown>>[]

/** A DataFrame, or a list of records. */
export type Tabular = DataFrame | readonly object[]

/**
 * Records as a danfo DataFrame, with a column for every key that any of them has. Gaps are NaN.
 * The first call takes a second or two, as it loads danfo.
 *
 * @example
 * dataFrame([{ flow: 'fast', hpwl: result.hpwl }])
 */
export function dataFrame(records: readonly object[]): DataFrame {
  const danfo = loadDanfo()
  if (records.length === 0) return new danfo.DataFrame([])
  const columns = columnsOf(records)
  const rows = (records as Records).map((record) => columns.map((column) => record[column] ?? NaN))
  return new danfo.DataFrame(rows, { columns })
}

/** Columns of one length as a DataFrame. With a row for each cell of a design, this is far quicker than records. */
export function frameOfColumns(given: Readonly<Record<string, ArrayLike<unknown> | undefined>>): DataFrame {
  const columns = Object.keys(given).filter((name) => given[name])
  const values = columns.map((name) => given[name]!)
  const rows = Array.from({ length: values[0].length }, (_, row) => values.map((column) => column[row]))
  return new (loadDanfo().DataFrame)(rows, { columns })
}

/** The rows of a table as plain records. A Series has one column. */
export function recordsOf(table: Tabular): Records {
  if (Array.isArray(table)) return table as Records
  const frame: unknown = table
  if (!isTable(frame)) throw new InputError('Expected a table: a DataFrame, or a list of records.')
  return rowsOf(frame).map((row) => Object.fromEntries(frame.columns.map((column, i) => [column, row[i]])))
}

/** The same in the order that the rows had before any sort, which a DataFrame's labels remember. */
export function unsortedRecordsOf(table: Tabular): Records {
  const [records, frame] = [recordsOf(table), table as unknown]
  if (!isTable(frame) || hasOwnLabels(frame)) return records
  const labels = frame.index as number[]
  return [...records.keys()].sort((a, b) => labels[a] - labels[b]).map((i) => records[i])
}

/** Every key that any record has, in order of first appearance. */
export function columnsOf(records: readonly object[]): string[] {
  return [...new Set(records.flatMap((record) => Object.keys(record)))]
}
