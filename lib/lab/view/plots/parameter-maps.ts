import { checkOptions, InputError } from '../../../core/model/errors'
import type { Tabular } from '../../../core/tables/data-frame'
import { failuresOf } from '../../study/stats/failures'
import { groups, isPath, Runs } from '../../study/stats/runs'
import { Figure } from '../figure'
import { textCells } from '../table'
import { escapeLabel, formatValue } from '../text'
import { INK, sequentialColor, SEQUENTIAL_SCALE } from '../theme'
import { labelOf, onDesigns, rounded, titled } from './axes'
import { failureNotes, withFootnotes } from './footnotes'

/**
 * A metric over two swept parameters, averaged over all else. A square with a failed run has no colour, and says so.
 *
 * @example
 * plot.heatmap(table, { x: 'global.binsPerCell', y: 'global.stopOverflow' })
 */
export function heatmap(table: Tabular, options: { x?: string; y?: string; metric?: string } = {}): Figure {
  checkOptions(options, ['x', 'y', 'metric'])
  const unused = new Runs(table).variantColumns.filter((column) => column !== options.x && column !== options.y)
  const { metric = new Runs(table).objective, x = unused.pop(), y = unused.pop() } = options
  if (!x || !y) throw new InputError('A heat map needs two columns: sweep two parameters, or pass x and y.')
  const runs = new Runs(table, x, y, metric)
  const { of, note } = runs.onOneScale(metric, [x, y])
  const [across, up] = [x, y].map((column) => inOrder(runs.levels(column)))
  const squares = up.map((row) =>
    across.map((column) => runs.rows.filter((run) => Object.is(run[x], column) && Object.is(run[y], row))),
  )
  const z = squares.map((line) => line.map((rows) => rounded(of(rows))))
  const failures = squares.flatMap((line, y) =>
    line.flatMap((rows, x) => {
      const { length } = failuresOf(rows, metric)
      return length > 0 ? [{ x, y, text: `${length} of ${rows.length}<br>failed`, showarrow: false }] : []
    }),
  )
  const [xs, ys] = [across, up].map((levels) => levels.map((level) => escapeLabel(String(level))))
  const colorbar = { title: { text: labelOf(metric) + note, side: 'right' }, thickness: 14 }
  const map = {
    type: 'heatmap',
    x: xs,
    y: ys,
    z,
    colorscale: SEQUENTIAL_SCALE,
    colorbar,
    xgap: 1,
    ygap: 1,
  }
  const axis = (column: string): object =>
    titled(labelOf(inWords(column, [x, y])), { type: 'category', dtick: 1, showgrid: false })
  const layout = {
    ...titled(labelOf(metric) + onDesigns(runs)),
    annotations: [...figuresOn(z), ...failures],
    xaxis: axis(x),
    yaxis: axis(y),
    ...(ys.length > 10 && { height: 180 + 24 * ys.length }),
  }
  return new Figure({ data: [map], layout: withFootnotes(layout, 'Left blank:', failureNotes(runs, metric, [y, x])) })
}

/**
 * Parallel coordinates: one line a variant, through its parameters to its metric. It takes a study, or a tuning's trials.
 *
 * @example
 * plot.parallel(table, { metric: 'hpwl' })
 */
export function parallel(table: Tabular, options: { metric?: string; columns?: readonly string[] } = {}): Figure {
  checkOptions(options, ['metric', 'columns'])
  const { metric = new Runs(table).objective, columns = new Runs(table).variantColumns } = options
  const runs = new Runs(table, metric, ...columns)
  const { of, note } = runs.onOneScale(metric, columns)
  const lines = groups(runs.rows, columns)
    .map(({ label, labels, rows }) => ({
      label,
      values: [...columns.map((column) => labels[column]), of(rows)],
    }))
    .filter(({ values }) => Number.isFinite(values.at(-1)))
    .sort((a, b) => (b.values.at(-1) as number) - (a.values.at(-1) as number))
  const notes = failureNotes(runs, metric, columns)
  if (lines.length === 0) throw new InputError([`No variant has a value of '${metric}'.`, ...notes].join('\n'))
  const names = [
    ...columns.map((column) => escapeLabel(column).replace('.', '.<br>')),
    labelOf(metric) + note.replace(', ', '<br>'),
  ]
  const scales = names.map((_, axis) => scaleOf(lines.map(({ values }) => values[axis])))
  // Plain lines, since plotly's own parallel coordinates need WebGL and cannot be saved as vectors.
  const data = lines.map(({ label, values }, i) => ({
    x: [...values.keys()],
    y: values.map((value, axis) => scales[axis].heightOf(value)),
    text: escapeLabel(`${label}: ${formatValue(values.at(-1))}`),
    hoverinfo: 'text',
    mode: 'lines',
    line: { color: sequentialColor(1 - i / Math.max(1, lines.length - 1)), width: i === lines.length - 1 ? 3.5 : 1.4 },
  }))
  const annotations = scales.flatMap(({ ticks, heightOf }, x) =>
    ticks.map((tick) => ({
      x,
      y: heightOf(tick),
      text: escapeLabel(formatValue(tick)),
      showarrow: false,
      xanchor: 'left',
      xshift: 2,
      bgcolor: 'rgba(255,255,255,0.8)',
      font: { size: 11 },
    })),
  )
  const shapes = names.map((_, x) => ({ type: 'line', x0: x, x1: x, y0: 0, y1: 1, line: { color: INK, width: 1 } }))
  const xaxis = {
    tickvals: [...names.keys()],
    ticktext: names,
    range: [-0.25, names.length - 0.5],
    showline: false,
    showgrid: false,
    ticks: '',
  }
  const title = `Settings and ${labelOf(metric)}: darker is better, and the best is bold`
  const layout = {
    ...titled(title),
    showlegend: false,
    annotations,
    shapes,
    xaxis,
    yaxis: { visible: false, range: [-0.05, 1.05] },
    margin: { l: 20, r: 20, t: 50, b: 55 },
  }
  return new Figure({ data, layout: withFootnotes(layout, 'Not drawn:', notes) })
}

/** A parameter's path as words. Its stage is left out, unless that is what tells it from the others. */
function inWords(path: string, all: readonly string[]): string {
  if (path.includes('.') && !isPath(path)) return path
  const stages = new Set(all.filter(isPath).map((other) => other.split('.')[0]))
  const words = path.split('.').slice(stages.size === 1 && path.includes('.') ? 1 : 0)
  return words.join(' ').replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
}

/** Each square's value, all to the same decimals, in white on the dark half of the scale and in black on the light. */
function figuresOn(z: (number | null)[][]): object[] {
  const squares = z.flatMap((line, y) => line.flatMap((value, x) => (value === null ? [] : [{ x, y, value }])))
  const values = squares.map(({ value }) => value)
  const middle = (Math.min(...values) + Math.max(...values)) / 2
  const texts = textCells({ columns: ['value'], rows: values.map((value) => [value]) })
  return squares.map(({ x, y, value }, i) => ({
    x,
    y,
    text: texts[i][0],
    showarrow: false,
    font: { size: 12, color: value > middle ? 'black' : 'white' },
  }))
}

function inOrder(levels: unknown[]): unknown[] {
  return levels.every((level) => typeof level === 'number') ? levels.toSorted((a, b) => a - b) : levels
}

/** Few values stand evenly apart. Many lie on a linear scale, or on a logarithmic one if they span much. */
function scaleOf(values: unknown[]): { ticks: unknown[]; heightOf: (value: unknown) => number } {
  const levels = inOrder([...new Set(values)])
  if (levels.length <= 6 || typeof levels[0] !== 'number') {
    return {
      ticks: levels,
      heightOf: (value) => (levels.length > 1 ? levels.indexOf(value) / (levels.length - 1) : 0.5),
    }
  }
  const [low, high] = [levels[0], levels.at(-1) as number]
  const isWide = low > 0 && high > 20 * low
  const heightOf = (value: unknown): number =>
    isWide ? Math.log((value as number) / low) / Math.log(high / low) : ((value as number) - low) / (high - low)
  return { ticks: [low, isWide ? Math.sqrt(low * high) : (low + high) / 2, high], heightOf }
}
