import type { Runs } from '../../study/stats/runs'
import { escapeLabel, formatValue } from '../text'
import { colorOf, INK } from '../theme'

const LABELS = new Map([
  ['hpwl', 'HPWL'],
  ['penalty', 'penalty weight λ'],
  ['gamma', 'smoothing γ'],
  ['ratio', 'HPWL / optimum'],
  ['seconds', 'seconds'],
  ['deadSpace', 'dead space'],
  ['cells', 'movable cells'],
  ['lateness', 'lateness (ps)'],
])
const SYMBOLS = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'star', 'cross', 'x']

/** A column's name as an axis says it. */
export function labelOf(column: string): string {
  return LABELS.get(column) ?? escapeLabel(column)
}

export function titled(text: string, more: object = {}): object {
  return { title: { text }, ...more }
}

/** What a title says of the designs that a figure covers. */
export function onDesigns(runs: Runs): string {
  const designs = runs.levels('design').filter((design) => typeof design === 'string')
  return designs.length > 1 ? ` on ${designs.length} designs` : designs.map((one) => ` on ${escapeLabel(one)}`).join('')
}

/** A logarithmic axis for some values, with every digit as a tick if they span little, and else 1, 2 and 5. */
export function logAxis(text: string, values: readonly number[]): object {
  const logs = values.filter((value) => value > 0).map(Math.log10)
  const [low, high] = [Math.min(...logs), Math.max(...logs)]
  const digits = high - low < 0.9 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : high - low < 3 ? [1, 2, 5] : [1]
  // Listed in full, since plotly would set the powers of ten larger than the rest.
  const tickvals: number[] = []
  for (let power = Math.floor(low) - 1; power <= high + 1; power++) {
    tickvals.push(...digits.map((digit) => digit * 10 ** power))
  }
  return titled(text, { type: 'log', tickvals, ticktext: tickvals.map(formatValue) })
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
