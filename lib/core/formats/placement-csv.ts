// A placement as CSV, with a line for each cell.
import { parse, unparse } from 'papaparse'
import type { Design } from '../model/design'
import { InputError } from '../model/errors'
import { ORIENTATIONS } from '../model/geometry'
import type { Placement } from '../model/placement'
import { parseDecimal } from './decimal'
import { joinedLines, readText, shown } from './files'
import { LARGEST_NUMBER } from './limits'
import { placementOfNamed } from './named-positions'

/** Text that a spreadsheet would run as a formula gets a leading apostrophe, which reading takes off again. */
export const FORMULA: RegExp = /^'*[=+\-@\t\r]/

export function unescaped(field: string): string {
  return field.startsWith("'") && FORMULA.test(field) ? field.slice(1) : field
}

export function formatCsvPlacement(placement: Placement): Buffer {
  const { design, x, y, width, height, orientation } = placement.layout()
  return joinedLines('cell,x,y,orientation,width,height,movable\n', design.cellCount, (cell) => {
    const name = /^\w[\w/[\].\\]*$/.test(design.cellNames[cell])
      ? design.cellNames[cell]
      : unparse([[design.cellNames[cell]]], { escapeFormulae: FORMULA })
    return `${[name, withPoint(x[cell]), withPoint(y[cell]), ORIENTATIONS[orientation[cell]], width[cell], height[cell], design.isMovable(cell)].join()}\n`
  })
}

/** pandas takes a column of whole numbers for integers, and then refuses to move a cell by a fraction. */
function withPoint(value: number): string {
  return Number.isInteger(value) ? value.toFixed(1) : String(value)
}

/** It needs the columns `cell`, `x` and `y`, takes `orientation` if it is there, and passes over any other. */
export async function readCsvPlacement(design: Design, path: string): Promise<Placement> {
  const text = await readText(path)
  // Names may hold the other separators, so the header alone decides.
  const delimiter = /[,\t;]/.exec(/^.*/.exec(text.trimStart())![0])?.[0] ?? ','
  const { data, errors } = parse<string[]>(text, { delimiter, skipEmptyLines: 'greedy' })
  if (errors.length > 0)
    throw new InputError(`${path}: row ${(errors[0].row ?? 0) + 1} is not CSV (${errors[0].message}).`)
  const [header = [], ...lines] = data
  const ragged = lines.findIndex((line) => line.length !== header.length)
  if (ragged >= 0)
    throw new InputError(`${path}: row ${ragged + 2} has ${lines[ragged].length} fields; expected ${header.length}.`)
  const headings = header.map((heading) => heading.trim().toLowerCase())
  const column = <Value>(name: string, expected: string, read: (field: string) => Value | undefined): Value[] => {
    const at = headings.indexOf(name)
    if (at < 0)
      throw new InputError(
        `${path}: expected the columns cell, x and y; found ${header.map(shown).join(', ') || 'none'}.`,
      )
    return lines.map((line, row) => {
      const value = read(line[at].trim())
      if (value === undefined)
        throw new InputError(`${path}: row ${row + 2} has the ${name} ${shown(line[at])}; expected ${expected}.`)
      return value
    })
  }
  const number = (field: string): number | undefined =>
    Math.abs(parseDecimal(field)) <= LARGEST_NUMBER ? parseDecimal(field) : undefined
  const turns = new Map<string, number>(ORIENTATIONS.map((name, i) => [name, i]))
  return placementOfNamed(design, path, {
    names: column('cell', 'a name', unescaped),
    x: column('x', 'a number', number),
    y: column('y', 'a number', number),
    orientation: headings.includes('orientation')
      ? column('orientation', ORIENTATIONS.join(', '), (field) => turns.get(field.toUpperCase()))
      : undefined,
  })
}
