import { escapeHtml, formatValue } from './text'

export interface Table {
  readonly columns: readonly string[]
  readonly rows: readonly (readonly unknown[])[]
}

/** Records as a table, with a column for every key that any of them has. */
export function tableOf(records: readonly object[]): Table {
  const columns = [...new Set(records.flatMap((record) => Object.keys(record)))]
  return { columns, rows: records.map((record) => columns.map((key) => (record as Record<string, unknown>)[key])) }
}

export function htmlTable(table: Table): string {
  const sides = alignments(table)
  const line = (tag: string, values: readonly unknown[]): string => {
    const cells = values.map(
      (value, i) => `<${tag} style="text-align:${sides[i]}">${escapeHtml(formatValue(value))}</${tag}>`,
    )
    return `<tr>${cells.join('')}</tr>`
  }
  const head = table.columns.some(Boolean) ? `<thead>${line('th', table.columns)}</thead>` : ''
  const body = table.rows.map((row) => line('td', row)).join('\n')
  return `<table class="tex2jax_ignore mathjax_ignore">${head}<tbody>\n${body}\n</tbody></table>`
}

export function textTable(table: Table): string {
  const sides = alignments(table)
  const lines = [...(table.columns.some(Boolean) ? [table.columns] : []), ...table.rows].map((row) =>
    row.map(formatValue),
  )
  const widths = table.columns.map((_, i) => lines.reduce((most, line) => Math.max(most, line[i].length), 0))
  const pad = (text: string, i: number): string =>
    sides[i] === 'right' ? text.padStart(widths[i]) : text.padEnd(widths[i])
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n')
}

/** Columns of numbers go to the right. */
export function alignments({ columns, rows }: Table): ('left' | 'right')[] {
  return columns.map((_, i) =>
    rows.some((row) => typeof row[i] === 'number' && !Number.isNaN(row[i])) ? 'right' : 'left',
  )
}
