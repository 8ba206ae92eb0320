import { checkOptions } from '../../../core/model/errors'
import type { Tabular } from '../../../core/tables/data-frame'
import { paretoRanks } from '../../study/stats/inference'
import { groups, Runs } from '../../study/stats/runs'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { colorOf, MUTED } from '../theme'
import { labelOf, logAxis, markerOf, onDesigns, symbolOf, titled } from './axes'
import { failureNotes, withFootnotes } from './footnotes'
import { labelSides } from './point-labels'

/** With more points, names would crowd the figure, so they show only under the pointer. */
const MOST_NAMED = 16
const ABOVE = { x: 1, xanchor: 'right', y: 1.01, yanchor: 'bottom' }

/**
 * Time against quality, one point a variant, with the Pareto front. With several designs, both are relative to each
 * design's mean. It takes a study, or the trials of a tuning. A variant with a failed run, or with no run on
 * some design, has no point, and is named below the figure.
 *
 * @example
 * plot.tradeoff(table, { x: 'seconds', y: 'hpwl' })
 */
export function tradeoff(table: Tabular, options: { x?: string; y?: string } = {}): Figure {
  checkOptions(options, ['x', 'y'])
  const { x = 'seconds', y = new Runs(table).objective } = options
  const runs = new Runs(table, x, y)
  const [across, up] = [x, y].map((metric) => runs.onOneScale(metric, runs.variantColumns))
  const points = groups(runs.rows, runs.variantColumns)
    .map(({ label, rows }) => ({
      label: escapeLabel(label),
      at: [across, up].map(({ of }) => of(rows)),
    }))
    .filter(({ at }) => at.every(Number.isFinite))
  const ranks = paretoRanks(points.map(({ at }) => at))
  const front = points.filter((_, i) => ranks[i] === 0).sort((a, b) => a.at[0] - b.at[0])
  const trace = (some: typeof points): object => ({
    x: some.map(({ at }) => at[0]),
    y: some.map(({ at }) => at[1]),
    text: some.map(({ label }) => label),
    mode: 'markers',
  })
  const [xs, ys] = [0, 1].map((axis) => points.map(({ at }) => at[axis]))
  const isWide = Math.min(...xs) > 0 && Math.max(...xs) > 5 * Math.min(...xs)
  const isNamed = points.length <= MOST_NAMED
  const labels = points.map(({ label }) => label)
  const stairs = front.map((point) => points.indexOf(point))
  const sides = isNamed ? labelSides(labels, isWide ? xs.map(Math.log) : xs, ys, stairs) : undefined
  const marks = isNamed
    ? points.map((point, i) => ({
        ...trace([point]),
        ...(sides && { mode: 'markers+text', textposition: sides[i], textfont: { size: 12 }, showlegend: false }),
        name: point.label,
        marker: { ...markerOf(i), size: 11, symbol: symbolOf(i + Math.floor(i / 8)) },
      }))
    : [
        { ...trace(points.filter((_, i) => ranks[i] > 0)), name: 'beaten', marker: { color: '#aaaaaa', size: 7 } },
        { ...trace(front), name: 'not beaten', marker: { color: colorOf(0), size: 10 } },
      ]
  const line = {
    ...trace(front),
    name: 'Pareto front',
    mode: 'lines',
    showlegend: front.length > 1,
    line: { color: MUTED, width: 1.2, shape: 'hv', dash: 'dash' },
  }
  const xaxis = isWide ? logAxis(labelOf(x) + across.note, xs) : titled(labelOf(x) + across.note)
  const layout = {
    ...titled(`${labelOf(y)} against ${labelOf(x)}${onDesigns(runs)}`),
    ...(sides && { showlegend: true, legend: ABOVE }),
    xaxis,
    yaxis: titled(labelOf(y) + up.note),
  }
  return new Figure({ data: [line, ...marks], layout: withFootnotes(layout, 'Not drawn:', failureNotes(runs, y)) })
}
