import { allColumnsOf, hasOwnLabels, isTable, rowsOf } from '../../core/tables/danfo/tables'
import { columnsOf, type Records, recordsOf, type Tabular } from '../../core/tables/data-frame'
import { isPath, MEAN_ROW } from '../study/stats/runs'
import { escapeHtml, formatValue } from './text'

const MOST_DECIMALS = 6

export interface Table {
  readonly columns: readonly string[]
  readonly rows: readonly (readonly unknown[])[]
}

/** Records as a table, with a column for every key that any of them has. */
export function tableOf(records: readonly object[]): Table {
  const columns = columnsOf(records)
  return { columns, rows: (records as Records).map((record) => columns.map((key) => record[key])) }
}

/** A DataFrame, a Series or records. Row labels become a first column if they say something that no column does. */
export function labelledTableOf(table: Tabular): Table {
  const frame: unknown = table
  if (!isTable(frame)) return tableOf(recordsOf(table))
  const { columns, index } = frame
  const rows = rowsOf(frame)
  const isRepeated = (): boolean => allColumnsOf(frame).some((values) => values.every((value, i) => value === index[i]))
  if (!hasOwnLabels(frame) || (!frame.$isSeries && isRepeated())) return { columns, rows }
  return { columns: ['', ...columns], rows: rows.map((row, i) => [index[i], ...row]) }
}

export function htmlTable(table: Table): string {
  const sides = alignments(table)
  const line = (tag: string, texts: readonly string[]): string =>
    `<tr>${texts.map((text, i) => `<${tag} style="text-align:${sides[i]}">${escapeHtml(text)}</${tag}>`).join('')}</tr>`
  const body = textCells(table).map((row) => line('td', row))
  return `<table class="tex2jax_ignore mathjax_ignore"><thead>${line('th', table.columns)}</thead><tbody>\n${body.join('\n')}\n</tbody></table>`
}

export function textTable(table: Table): string {
  const sides = alignments(table)
  const lines = [table.columns, ...textCells(table)].map((line) => line.map((text) => text.replace(/\s*\n\s*/g, ' ')))
  const widths = table.columns.map((_, i) => lines.reduce((most, line) => Math.max(most, line[i].length), 0))
  const pad = (text: string, i: number): string =>
    sides[i] === 'right' ? text.padStart(widths[i]) : text.padEnd(widths[i])
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n')
}

/** Columns of numbers go to the right. */
export function alignments({ columns, rows }: Table): ('left' | 'right')[] {
  return columns.map((_, i) => (rows.some((row) => Number.isFinite(row[i])) ? 'right' : 'left'))
}

/** The rows as text. The numbers of a column all have one format, so that 1.000 stands under 0.985. */
export function textCells({ columns, rows }: Table): string[][] {
  // In a normalized table, the baseline's ones are ratios and not counts.
  const holdsRatios = isNormalized({ columns, rows })
  const formats = columns.map((name, i) => {
    const numbers = rows.map((row) => row[i]).filter((value): value is number => Number.isFinite(value))
    return isPath(name) ? parameterFormat(numbers) : numberFormat(numbers, holdsRatios)
  })
  // In a normalized table, a star on a ratio points to the row's note, which names that column.
  const note = holdsRatios ? columns.indexOf('note') : -1
  const starOf = (row: readonly unknown[], i: number): string =>
    note >= 0 && `; ${String(row[note])}`.includes(`; ${columns[i]}: `) ? '*' : ''
  return rows.map((row) =>
    row.map((value, i) => (Number.isFinite(value) ? formats[i](value as number) : formatValue(value)) + starOf(row, i)),
  )
}

/** Enough decimals for four digits of the largest and two of the smallest, or else exponents for all. */
function numberFormat(numbers: readonly number[], holdsRatios: boolean): (value: number) => string {
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  if (numbers.every(Number.isInteger) && (!holdsRatios || largest >= 1000)) return fixed(0)
  // What is left of a zero after rounding must not decide the format.
  const least = numbers.reduce(
    (own, value) => (Math.abs(value) > 1e-12 * largest ? Math.min(own, Math.abs(value)) : own),
    largest,
  )
  const forLargest = largest >= 1000 ? 0 : largest >= 100 ? 1 : largest >= 10 ? 2 : 3
  const decimals = Math.max(forLargest, least > 0 ? 1 - Math.floor(Math.log10(least)) : 0)
  return decimals > MOST_DECIMALS ? (value) => value.toExponential(2) : fixed(decimals)
}

/** A parameter keeps the digits that it was given, up to four. */
function parameterFormat(numbers: readonly number[]): (value: number) => string {
  const decimalsOf = (value: number): number => {
    const [digits, power] = Number(value.toPrecision(4)).toExponential().split('e')
    return (digits.split('.')[1]?.length ?? 0) - Number(power)
  }
  const decimals = numbers.reduce((most, value) => Math.max(most, decimalsOf(value)), 0)
  return decimals > MOST_DECIMALS ? (value) => value.toExponential(2) : fixed(decimals)
}

function fixed(decimals: number): (value: number) => string {
  return (value) =>
    value
      .toFixed(decimals)
      .replace(/^-(?=[0.]+$)/, '')
      .replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))
}

/** Whether it is a table of `stats.normalize`. */
export function isNormalized({ rows }: Table): boolean {
  return rows.at(-1)?.includes(MEAN_ROW) ?? false
}
