import { extname } from 'node:path'
import type { Series } from 'danfojs'
import { writeWhole } from '../../core/formats/files'
import { InputError } from '../../core/model/errors'
import type { Tabular } from '../../core/tables/data-frame'
import { csvOf } from './csv'
import { PaperTable } from './paper-table'
import { htmlPage } from './plotly-page'
import { alignments, htmlTable, isNormalized, labelledTableOf, type Table, textCells } from './table'
import { escapeLatex, escapeMarkdown } from './text'

/** The formats in which a table can be written. */
export type TableFormat = 'csv' | 'markdown' | 'latex' | 'html'

const EXTENSIONS = new Map<string, TableFormat>([
  ['.csv', 'csv'],
  ['.md', 'markdown'],
  ['.tex', 'latex'],
  ['.html', 'html'],
])

/**
 * A table as CSV, Markdown, LaTeX for the booktabs package, or HTML. CSV keeps every digit, and the others round.
 * Row labels, such as those of `describe()`, are kept. A name stays text in each: in CSV, one that a spreadsheet would take for a formula gets a leading apostrophe.
 *
 * @example
 * console.log(formatTable(stats.summarize(table), 'latex'))
 */
export function formatTable(table: Tabular | Series | PaperTable, format: TableFormat = 'markdown'): string {
  if (table instanceof PaperTable) return table.format(format)
  const plain = labelledTableOf(table as Tabular)
  if (format === 'csv') return csvOf(plain)
  if (format === 'markdown') return markdown(plain)
  if (format === 'latex') return latex(plain)
  if (format === 'html') return htmlTable(plain)
  throw new InputError(`The format is '${format as string}'; expected csv, markdown, latex or html.`)
}

/**
 * Writes a table as a .csv, .md, .tex or .html file.
 *
 * @example
 * await saveTable(table, 'runs.csv')
 */
export async function saveTable(table: Tabular | Series | PaperTable, path: string): Promise<void> {
  const format = EXTENSIONS.get(extname(path).toLowerCase())
  if (!format) throw new InputError(`${path}: a table saves as .csv, .md, .tex or .html.`)
  const text = formatTable(table, format)
  await writeWhole(path, format === 'html' ? htmlPage('Table', text) : text)
}

function markdown(table: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`
  const rule = alignments(table).map((side) => (side === 'right' ? '--:' : ':--'))
  return [table.columns.map(escapeMarkdown), rule, ...textCells(table).map((row) => row.map(escapeMarkdown))]
    .map(line)
    .join('')
}

function latex(table: Table): string {
  // As a column, the notes of a normalized table would push it off the page, so they stand below it.
  const hasNotes = isNormalized(table) && table.columns.at(-1) === 'note'
  const width = table.columns.length - Number(hasNotes)
  const line = (cells: readonly string[]): string => `${cells.slice(0, width).map(escapeLatex).join(' & ')} \\\\`
  const sides = alignments(table)
    .slice(0, width)
    .map(([letter]) => letter)
  const cells = textCells(table)
  const notes = cells.flatMap((row) =>
    hasNotes && row[width] ? row[width].split('; ').map((note) => escapeLatex(`* ${row[0]}, ${note}`)) : [],
  )
  return [
    `\\begin{tabular}{${sides.join('')}}`,
    '\\toprule',
    line(table.columns),
    '\\midrule',
    ...cells.map(line),
    '\\bottomrule',
    ...notes.map((note) => `\\multicolumn{${width}}{l}{\\footnotesize ${note}} \\\\`),
    '\\end{tabular}\n',
  ].join('\n')
}
