// A table whose columns stand in groups, with a last row set apart and notes below, in each format.
import { InputError } from '../../core/model/errors'
import { csvOf } from './csv'
import { escapeHtml, escapeLatex, escapeMarkdown } from './text'

export interface Entry {
  readonly text: string
  /** With every digit, for CSV. */
  readonly value?: number
  readonly isBold?: boolean
  /** The letter of a note. */
  readonly mark?: string
}

export interface GroupedTable {
  readonly groups: readonly (Entry & { readonly span: number })[]
  readonly columns: readonly (Entry & { readonly key: string })[]
  readonly body: readonly (readonly Entry[])[]
  readonly last: readonly Entry[]
  readonly notes: readonly Entry[]
}

export type GridFormat = 'csv' | 'markdown' | 'latex' | 'html' | 'text'

export function formatGrid(table: GroupedTable, format: GridFormat): string {
  const writers = { csv, markdown, latex, html, text }
  if (Object.hasOwn(writers, format)) return writers[format](table)
  throw new InputError(`The format is '${format}'; expected csv, markdown, latex or html.`)
}

function latex({ groups, columns, body, last, notes }: GroupedTable): string {
  const raised = (mark?: string): string => (mark ? `\\textsuperscript{${mark}}` : '')
  // A mark hangs outside its column, so that the digits stay in line.
  const entry = ({ text, isBold, mark }: Entry): string =>
    (isBold ? `\\textbf{${escapeLatex(text)}}` : escapeLatex(text)) + (mark ? `\\rlap{${raised(mark)}}` : '')
  const line = (entries: readonly Entry[]): string => `${entries.map(entry).join(' & ')} \\\\`
  let column = 0
  const rules = groups.map(
    ({ text, span }) => ((column += span), text ? `\\cmidrule(lr){${column - span + 1}-${column}}` : ''),
  )
  return [
    `\\begin{tabular}{l${'r'.repeat(columns.length - 1)}}`,
    '\\toprule',
    `${groups.map((group) => `\\multicolumn{${group.span}}{c}{${entry(group)}}`).join(' & ')} \\\\`,
    rules.join(''),
    line(columns),
    '\\midrule',
    ...body.map(line),
    '\\midrule',
    line(last),
    '\\bottomrule',
    ...notes.map(
      ({ mark, text }) => `\\multicolumn{${columns.length}}{l}{\\footnotesize${raised(mark)}${escapeLatex(text)}} \\\\`,
    ),
    '\\end{tabular}\n',
  ].join('\n')
}

function html({ groups, columns, body, last, notes }: GroupedTable): string {
  const raised = (mark?: string): string => (mark ? `<sup>${mark}</sup>` : '')
  const entry = ({ text, isBold, mark }: Entry): string =>
    (isBold ? `<b>${escapeHtml(text)}</b>` : escapeHtml(text)) + raised(mark)
  const line = (tag: string, entries: readonly Entry[], style: string = ''): string =>
    `<tr>${entries.map((own, i) => `<${tag} style="text-align:${i ? 'right' : 'left'}${style}">${entry(own)}</${tag}>`).join('')}</tr>`
  const heads = groups.map((group) => `<th colspan="${group.span}" style="text-align:center">${entry(group)}</th>`)
  return `<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto"><table style="white-space:nowrap">
<thead><tr>${heads.join('')}</tr>${line('th', columns)}</thead><tbody>
${[...body.map((row) => line('td', row)), line('td', last, ';border-top:1px solid #888')].join('\n')}
</tbody></table>${notes.map(({ mark, text }) => `<div>${raised(mark)} ${escapeHtml(text)}</div>`).join('')}</div>`
}

function markdown(table: GroupedTable): string {
  const { columns, body, last, notes } = table
  const entry = ({ text, isBold, mark }: Entry): string =>
    (isBold ? `**${escapeMarkdown(text)}**` : escapeMarkdown(text)) + (mark ? ` (${mark})` : '')
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`
  const heads = groupOfColumns(table).map((group, i) => `${entry(group)} ${entry(columns[i])}`.trim())
  const lines = [heads, columns.map((_, i) => (i ? '--:' : ':--')), ...[...body, last].map((row) => row.map(entry))]
  return lines.map(line).join('') + notes.map(({ mark, text }) => `\n(${mark}) ${escapeMarkdown(text)}\n`).join('')
}

function text(table: GroupedTable): string {
  const { columns, body, last, notes } = table
  const entry = ({ text: own, isBold, mark }: Entry): string => (isBold ? `*${own}` : own) + (mark ? ` (${mark})` : '')
  const heads = groupOfColumns(table).map((group, i, all) => (group === all[i - 1] ? '' : entry(group)))
  const lines = [heads, ...[columns, ...body, last].map((row) => row.map(entry))]
  const widths = columns.map((_, i) => Math.max(...lines.map((line) => line[i].length)))
  const padded = lines.map((line) =>
    line
      .map((own, i) => (i ? own.padStart(widths[i]) : own.padEnd(widths[i])))
      .join('  ')
      .trimEnd(),
  )
  return [...padded, ...notes.map(({ mark, text: own }) => `(${mark}) ${own}`)].join('\n')
}

/** A figure that has a note is followed by it, in a last column. */
function csv(table: GroupedTable): string {
  const { columns, body, last, notes } = table
  const owners = groupOfColumns(table)
  const noteOf = (row: readonly Entry[]): string =>
    row
      .flatMap(({ mark }, i) =>
        mark ? `${owners[i].text} ${columns[i].key}: ${notes.find((note) => note.mark === mark)!.text}` : [],
      )
      .join(' ')
  return csvOf({
    columns: [...columns.map(({ key }, i) => `${owners[i].text} ${key}`.trim()), 'note'],
    rows: [...body, last].map((row) => [...row.map(({ text: own, value }) => value ?? own), noteOf(row)]),
  })
}

function groupOfColumns({ groups }: GroupedTable): Entry[] {
  return groups.flatMap((group) => new Array<Entry>(group.span).fill(group))
}
