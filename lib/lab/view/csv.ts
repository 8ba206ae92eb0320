// Tables as CSV, written and read so that one comes back as it was.
import { parse, type ParseConfig, unparse } from 'papaparse'
import { FORMULA, unescaped } from '../../core/formats/placement-csv'
import { InputError } from '../../core/model/errors'
import { isGap } from '../../core/tables/danfo/values'
import type { Table } from './table'

/** With a leading zero, as in 007, it is a name. */
const NUMBER = /^\s*[-+]?((0|[1-9]\d*)(\.\d*)?(e[-+]?\d+)?|\.\d+(e[-+]?\d+)?|inf(inity)?)\s*$/i
const MISSING = /^\s*(|NaN|nan|NA|N\/A|null)\s*$/

/** Every digit is kept, and a gap is an empty field. */
export function csvOf({ columns, rows }: Table, { sep = ',', header = true } = {}): string {
  const field = (value: unknown): unknown =>
    isGap(value) ? '' : typeof value === 'object' && !(value instanceof Date) ? JSON.stringify(value) : value
  const lines = [...(header ? [columns] : []), ...rows].map((row) => row.map(field))
  // Alone on its line, an empty field would be a blank line, which readers skip.
  const quotes = (value: unknown): boolean => columns.length === 1 && value === ''
  return `${unparse(lines, { delimiter: sep, escapeFormulae: FORMULA, newline: '\n', quotes })}\n`
}

/** A column holds numbers, or booleans, if all its fields do. `options` are those of Papa Parse. */
export function parseCsv(text: string, path: string, options: ParseConfig = {}): Table {
  const { header = true, dynamicTyping = true, ...rest } = options
  const parsed = parse<string[]>(text.replace(/(\r?\n)+$/, ''), { delimitersToGuess: [',', '\t', ';'], ...rest })
  const broken = parsed.errors.find(({ type }) => type === 'Quotes')
  if (broken) throw new InputError(`${path}: row ${(broken.row ?? 0) + 1} is not CSV (${broken.message}).`)
  const isBlank = (line: string[]): boolean => line.length === 1 && line[0].trim() === ''
  const width = parsed.data.find((line) => !isBlank(line))?.length ?? 0
  const lines = parsed.data.filter((line) => width === 1 || !isBlank(line))
  const ragged = lines.findIndex((line) => line.length !== width)
  if (ragged >= 0)
    throw new InputError(`${path}: row ${ragged + 1} has ${lines[ragged].length} fields; expected ${width}.`)
  const names = (lines[0] ?? []).map((name, i) => (header ? unescaped(name) : String(i)))
  const columns = names.map((name, i) => options.transformHeader?.(name, i) ?? name)
  const body = lines.slice(header ? 1 : 0)
  const values = columns.map((name, i) => {
    const fields = body.map((line) => line[i])
    // Where no run failed, a study's reasons are all empty, and still text.
    return dynamicTyping === false || name === 'reason' ? fields.map(unescaped) : typed(fields)
  })
  return { columns, rows: body.map((_, row) => values.map((column) => column[row])) }
}

function typed(fields: string[]): unknown[] {
  const all = (pattern: RegExp): boolean => fields.every((field) => pattern.test(field) || MISSING.test(field))
  if (all(NUMBER))
    return fields.map((field) => (MISSING.test(field) ? NaN : Number(field.replace(/inf\w*/i, 'Infinity'))))
  if (all(/^(true|false)$/i)) return fields.map((field) => (MISSING.test(field) ? NaN : /true/i.test(field)))
  return fields.map(unescaped)
}
