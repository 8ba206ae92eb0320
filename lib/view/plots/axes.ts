import { escapeLabel } from '../text'
import { colorOf, INK } from '../theme'

const LABELS = new Map([
  ['hpwl', 'HPWL'],
  ['penalty', 'penalty weight λ'],
  ['gamma', 'smoothing γ'],
  ['ratio', 'HPWL / optimum'],
  ['seconds', 'seconds'],
  ['cells', 'movable cells'],
])
const SYMBOLS = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'star', 'cross', 'x']

/** A column's name as an axis says it. */
export function labelOf(column: string): string {
  return LABELS.get(column) ?? escapeLabel(column)
}

export function titled(text: string, more: object = {}): object {
  return { title: { text }, ...more }
}

/** A logarithmic axis for some values, with every digit as a tick if they span little, and else 1, 2 and 5. */
export function logAxis(text: string, values: readonly number[]): object {
  const isNarrow = Math.max(...values) < 8 * Math.min(...values)
  return titled(text, { type: 'log', dtick: isNarrow ? 'D1' : 'D2', minorloglabels: 'complete' })
}

export function symbolOf(series: number): string {
  return SYMBOLS[series % SYMBOLS.length]
}

/** Series differ in shape as well as colour, for readers and printers that see none. */
export function markerOf(series: number): object {
  return { color: colorOf(series), symbol: symbolOf(series), size: 9 }
}

/** Error bars from intervals. One that is unknown draws nothing. */
export function errorBars(
  intervals: readonly { centre: number; low: number; high: number }[],
  color: string = INK,
): object {
  const [array, arrayminus] = [
    intervals.map(({ centre, high }) => high - centre),
    intervals.map(({ centre, low }) => centre - low),
  ]
  return { type: 'data', symmetric: false, array, arrayminus, color, thickness: 1.2, width: 4 }
}

export function rounded(value: unknown): number | null {
  return Number.isFinite(value) ? Number((value as number).toPrecision(5)) : null
}
