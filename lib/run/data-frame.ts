import type { DataFrame } from 'danfojs'

let danfo: typeof import('danfojs') | undefined

/**
 * Records as a danfo DataFrame, with a column for every key that any of them has. Gaps are NaN.
 * The first call takes a second or two, as it loads danfo.
 */
export function dataFrame(records: readonly object[]): DataFrame {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, and synchronously
  danfo ??= require('danfojs') as typeof import('danfojs')
  if (records.length === 0) return new danfo.DataFrame([])
  const columns = [...new Set(records.flatMap((record) => Object.keys(record)))]
  const rows = records.map((record) => columns.map((column) => (record as Record<string, unknown>)[column] ?? NaN))
  return new danfo.DataFrame(rows, { columns })
}
