import { mean } from 'simple-statistics'
import { InputError, unknownName } from '../../model/errors'
import { columnsOf, type Records, recordsOf, type Tabular } from '../../run/data-frame'

export type RunRow = Records[number]

/** The label of a normalized table's last row. */
export const MEAN_ROW = 'geometric mean'

/** A study's table, read for analysis. */
export class Runs {
  readonly rows: Records
  readonly columns: string[]

  /** `needed` are the columns that the caller will read. */
  constructor(table: Tabular, ...needed: string[]) {
    this.rows = recordsOf(table)
    if (this.rows.length === 0) throw new InputError('The table has no rows.')
    this.columns = columnsOf(this.rows)
    for (const column of needed) if (!this.columns.includes(column)) throw unknownName('column', column, this.columns)
  }

  /** The parameters that were swept. Only their names have a dot. */
  get parameters(): string[] {
    return this.columns.filter((column) => column.includes('.'))
  }

  /** What the runs minimized. */
  get objective(): string {
    return this.columns.includes('cut') && !this.columns.includes('hpwl') ? 'cut' : 'hpwl'
  }

  /** The columns that tell the study's variants apart: flow and parameters, where they vary. */
  get variantColumns(): string[] {
    const varying = this.varying(['flow', ...this.parameters])
    return varying.length > 0 ? varying : ['flow']
  }

  varying(columns: readonly string[]): string[] {
    return columns.filter((column) => this.levels(column).length > 1)
  }

  /** A column's distinct values, in order of first appearance. */
  levels(column: string): unknown[] {
    return [...new Set(this.rows.map((row) => row[column]))]
  }

  /** A metric that can be averaged over designs: with several, it is divided by its geometric mean on each. */
  onOneScale(metric: string): { of: (row: RunRow) => number; note: string } {
    const typical = new Map(
      groups(this.rows, ['design']).map(({ rows }) => [rows[0].design, typicalValue(rows, metric)]),
    )
    if (typical.size > 1) return { of: (row) => (row[metric] as number) / typical.get(row.design)!, note: ', relative' }
    return { of: (row) => row[metric] as number, note: this.columns.includes('trial') ? ', relative' : '' }
  }
}

export interface Group {
  readonly label: string
  /** The values of the grouping columns. */
  readonly labels: RunRow
  readonly rows: Records
}

export function groups(rows: Records, columns: readonly string[]): Group[] {
  const found = new Map<string, RunRow[]>()
  for (const row of rows) {
    const id = identity(row, columns)
    if (!found.get(id)?.push(row)) found.set(id, [row])
  }
  return [...found.values()].map((members) => ({
    label: columns.map((column) => labelOf(column, members[0][column], columns.length > 1)).join(', '),
    labels: Object.fromEntries(columns.map((column) => [column, members[0][column]])),
    rows: members,
  }))
}

export function identity(row: RunRow, columns: readonly string[]): string {
  return JSON.stringify(columns.map((column) => row[column]))
}

/** The finite values of a metric. Failed runs have none. */
export function valuesOf(rows: Records, metric: string): number[] {
  return rows.map((row) => row[metric]).filter((value): value is number => Number.isFinite(value))
}

/** The geometric mean, or NaN if there is no value. */
export function typicalValue(rows: Records, metric: string): number {
  return geometricMeanOf(valuesOf(rows, metric))
}

export function geometricMeanOf(values: readonly number[]): number {
  // By logarithms, since a product of many wirelengths would overflow.
  return values.length > 0 ? Math.exp(mean(values.map(Math.log))) : NaN
}

function labelOf(column: string, value: unknown, withName: boolean): string {
  return withName && column.includes('.') ? `${column.split('.').at(-1)} ${String(value)}` : String(value)
}
