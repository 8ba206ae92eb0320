import type { Series } from 'danfojs'
import { quantileSorted } from 'simple-statistics'
import type { Design } from '../../../core/model/design'
import { InputError, unknownName } from '../../../core/model/errors'
import { type Placed, type Placement, placementOf } from '../../../core/model/placement'
import { allColumnsOf, isTable } from '../../../core/tables/danfo/tables'
import { cellColumns } from '../../../core/tables/placement-tables'
import { PlacementResult } from '../../../place/run/placement-result'
import { Timing, timing } from '../../../place/timing/timing'
import { PlacementComparison } from '../../compare/comparison'
import { rgbOf } from '../cell-raster'
import { SEQUENTIAL_SCALE } from '../theme'
import { type Coloring, LAYOUT_COLORS, NO_COLOR } from './scene'
import { clustersOf, modulesOf, MOST_GROUPS } from './structure'

/**
 * What decides a cell's colour: a name, or a value for each cell, as an array, a column of `placement.cells()` or a
 * function of the cell's index. Numbers get a scale, and anything else a colour for each value.
 */
export type ColorBy =
  | 'plain'
  | 'hierarchy'
  | 'cluster'
  | 'master'
  | 'displacement'
  | 'slack'
  | (string & {})
  | ArrayLike<number | string | boolean | undefined>
  | Series
  | ((cell: number) => number | string | boolean | undefined)

/** Paul Tol's muted and bright colours. None is the orange of macros. */
const CATEGORIES =
  '#4477AA #CC6677 #44AA99 #DDCC77 #882255 #88CCEE #117733 #AA4499 #999933 #332288 #EE99AA #997755'.split(' ')
const STEPS = 64
const SEQUENTIAL = gradient(SEQUENTIAL_SCALE.map(([, color]) => color))
const WARM = gradient(['#f3e9c6', '#f0a860', '#D55E00', '#5e1d00'])
const SLACK = gradient(['#9e0012', '#ef7b45', '#f3d9a4', '#9cc7e4', '#d9e6f0'])
/** A scale leaves this share of the values out at each end, so that a few outliers cannot flatten it. */
const OUTLIERS = 0.005

/** `reference` is what displacement is measured from. */
export function coloringOf(subject: Placed, colorBy: ColorBy, reference?: Placement): Coloring {
  const placement = placementOf(subject, 'This plot')
  const { design } = placement
  if (typeof colorBy !== 'string') return fromValues(design, ...valuesOf(design, colorBy))
  switch (colorBy) {
    case 'plain':
      return { name: 'plain', code: new Uint8Array(design.cellCount), palette: [LAYOUT_COLORS.cell] }
    case 'hierarchy': {
      const modules = modulesOf(design)
      if (modules) return categories(design, 'hierarchy', modules)
      throw new InputError(`The names of ${design.name} show no hierarchy, as 'cpu/alu/u1' would. Try 'cluster'.`)
    }
    case 'cluster': {
      const ranks = clustersOf(design, subject instanceof PlacementResult ? subject.clusters : undefined)
      const labels = CATEGORIES.map((_, i) => `cluster ${i + 1}`).filter((_, i) => ranks.includes(i))
      return { name: 'cluster', code: Uint8Array.from(ranks), palette: CATEGORIES, labels }
    }
    case 'displacement':
      if (!reference) throw new InputError('To colour by displacement, give the placement to measure it `from`.')
      return scale(design, colorBy, new PlacementComparison(placement, reference, false).displacement, WARM, 0)
    case 'slack':
      return scale(design, 'slack (ps)', (subject instanceof Timing ? subject : timing(placement)).slack, SLACK)
  }
  const columns = cellColumns(placement.layout())
  if (colorBy === 'master' && !design.library)
    throw new InputError(`${design.name} has no masters: only LEF gives them.`)
  const values = Object.hasOwn(columns, colorBy) ? columns[colorBy] : undefined
  if (values) return fromValues(design, colorBy, values)
  throw unknownName('colouring', colorBy, [
    'plain',
    'hierarchy',
    'cluster',
    'displacement',
    'slack',
    ...Object.keys(columns),
  ])
}

/** What shows the structure of a placement, with the best first. The last is plain. */
export function usualColorings(subject: Placed): Coloring[] {
  const { design } = placementOf(subject, 'This plot')
  const modules = modulesOf(design)
  return [
    ...(modules ? [categories(design, 'hierarchy', modules)] : []),
    ...(subject instanceof PlacementResult && subject.clusters ? [coloringOf(subject, 'cluster')] : []),
    coloringOf(subject, 'plain'),
  ]
}

function valuesOf(design: Design, given: Exclude<ColorBy, string>): [name: string, values: ArrayLike<unknown>] {
  if (typeof given === 'function') return ['value', design.cellNames.map((_, cell) => given(cell))]
  const table: unknown = given
  if (isTable(table) && !table.$isSeries)
    throw new InputError("colorBy takes one column, such as table.column('hpwl').")
  const values = isTable(table) ? allColumnsOf(table)[0] : (given as ArrayLike<unknown>)
  if (!isTable(table)) {
    if (values?.length === design.cellCount) return ['value', values]
    throw new InputError(`colorBy needs a value for each of the ${design.cellCount} cells; found ${values?.length}.`)
  }
  // A sorted or filtered table keeps the cells' indices as its labels.
  const cells = table.index.map((label) => (typeof label === 'string' ? design.cell(label) : label))
  const isInOrder = cells.every((cell, i) => cell === i)
  if (cells.some((cell) => !(cell in design.cellNames)) || (isInOrder && cells.length > design.cellCount))
    throw new InputError(`colorBy has ${cells.length} rows, which are not those of the ${design.cellCount} cells.`)
  const ofCell = new Array<unknown>(design.cellCount).fill(undefined)
  cells.forEach((cell, i) => (ofCell[cell] = values[i]))
  return [String(table.columns[0]), ofCell]
}

function fromValues(design: Design, name: string, values: ArrayLike<unknown>): Coloring {
  const known = Array.from(values, (value) => (value === null || Number.isNaN(value) ? undefined : value))
  if (known.every((value) => value === undefined || typeof value === 'number'))
    return scale(design, name, known as number[], SEQUENTIAL)
  return categories(
    design,
    name,
    known.map((value) => (value === undefined ? undefined : `${value as string}`)),
  )
}

/** The commonest values get a colour each, and any more share one. */
function categories(design: Design, name: string, values: readonly (string | undefined)[]): Coloring {
  const counts = new Map<string, number>()
  for (const cell of design.movable)
    if (values[cell] !== undefined) counts.set(values[cell], (counts.get(values[cell]) ?? 0) + 1)
  const ranked = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!)
  const labels = ranked.slice(0, MOST_GROUPS)
  const codes = new Map(labels.map((label, i) => [label, i]))
  const code = Uint8Array.from(values, (value) => (value === undefined ? NO_COLOR : (codes.get(value) ?? MOST_GROUPS)))
  if (ranked.length > MOST_GROUPS) labels.push(`${ranked.length - MOST_GROUPS} others`)
  return { name, code, palette: [...CATEGORIES, '#b0b0b0'], labels, coversMacros: true }
}

function scale(design: Design, name: string, values: ArrayLike<number>, palette: string[], least?: number): Coloring {
  const sorted = Array.from(design.movable, (cell) => values[cell])
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
  const at = (share: number): number => (sorted.length > 0 ? quantileSorted(sorted, share) : 0)
  // The worst slack is what a reader looks for, so it is no outlier.
  const trimmed = [least ?? at(palette === SLACK ? 0 : OUTLIERS), at(palette === SLACK ? 0.75 : 1 - OUTLIERS)]
  const [low, high] = trimmed[1] > trimmed[0] ? trimmed : [least ?? at(0), at(1)]
  const code = Uint8Array.from(values, (value) =>
    Number.isFinite(value)
      ? Math.round((STEPS - 1) * Math.min(1, Math.max(0, (value - low) / (high - low) || 0)))
      : NO_COLOR,
  )
  return { name, code, palette, range: [low, high > low ? high : low + 1], coversMacros: true }
}

function gradient(colors: readonly string[]): string[] {
  return Array.from({ length: STEPS }, (_, i) => {
    const at = Math.min((i / (STEPS - 1)) * (colors.length - 1), colors.length - 1 - 1e-9)
    const [from, to] = [0, 1].map((next) => rgbOf(colors[Math.floor(at) + next]))
    const channels = from.map((level, j) => Math.round(level + (at % 1) * (to[j] - level)))
    return `#${channels.map((level) => level.toString(16).padStart(2, '0')).join('')}`
  })
}
