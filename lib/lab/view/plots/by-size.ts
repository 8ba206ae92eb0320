import { checkOptions, InputError } from '../../../core/model/errors'
import type { Records, Tabular } from '../../../core/tables/data-frame'
import { hasFailed } from '../../study/stats/failures'
import { ratioInterval } from '../../study/stats/inference'
import { groups, Runs, valuesOf } from '../../study/stats/runs'
import { fitPowerLaw } from '../../study/stats/scaling'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { colorOf, lineOf, MUTED } from '../theme'
import { errorBars, labelOf, logAxis, markerOf, titled } from './axes'
import { failureNotes, withFootnotes } from './footnotes'

const FINISHED_ONLY = 'The points show only the runs that finished.'

/**
 * Time against size on logarithmic axes, with each variant's fitted power law.
 *
 * @example
 * plot.scaling(table, { metric: 'seconds' })
 */
export function scaling(table: Tabular, options: { metric?: string; size?: string } = {}): Figure {
  checkOptions(options, ['metric', 'size'])
  const { metric = 'seconds', size = new Runs(table).size } = options
  const runs = new Runs(table, metric, size)
  const data = groups(runs.rows, runs.variantColumns).flatMap(({ label, rows }, i) => {
    const { exponent, factor } = fitPowerLaw(rows, size, metric)
    const points = pointsOf(rows, size, metric, i)
    const ends = [points.x[0], points.x.at(-1)!]
    const name = escapeLabel(label) + (Number.isNaN(exponent) ? '' : `: exponent ${exponent.toFixed(2)}`)
    return [
      { ...points, name, mode: 'markers' },
      {
        x: ends,
        y: ends.map((x) => factor * x ** exponent),
        mode: 'lines',
        line: { ...lineOf(i), width: 1 },
        showlegend: false,
        hoverinfo: 'skip',
      },
    ]
  })
  // The axis reaches to the ends of the error bars, so those decide how dense its ticks may be.
  const intervalEnds = groups(runs.rows, ['design', ...runs.variantColumns]).flatMap(({ rows }) => {
    const { low, high } = ratioInterval(valuesOf(rows, metric))
    return [low, high].filter(Number.isFinite)
  })
  const layout = {
    ...titled(`${labelOf(metric)} against size`),
    showlegend: true,
    xaxis: logAxis(labelOf(size), valuesOf(runs.rows, size)),
    yaxis: logAxis(labelOf(metric), [...valuesOf(runs.rows, metric), ...intervalEnds]),
  }
  return new Figure({ data, layout: withFootnotes(layout, FINISHED_ONLY, failureNotes(runs, metric)) })
}

/**
 * The ratio to the optimum against size, or against another column, with 95% intervals over the seeds.
 *
 * @example
 * plot.gap(await study({ designs: ['peko01', 'peko05'] }))
 */
export function gap(table: Tabular, options: { x?: string } = {}): Figure {
  checkOptions(options, ['x'])
  const { x = 'cells' } = options
  const runs = new Runs(table, 'ratio', x)
  const known = runs.rows.filter((row) => Number.isFinite(row.ratio))
  const notes = failureNotes(runs, 'ratio')
  if (known.length === 0)
    throw new InputError(
      ['No run in the table has a known optimum and a result. PEKO designs have an optimum.', ...notes].join('\n'),
    )
  // A failed run is kept, and shows as a break in its line.
  const drawn = runs.rows.filter((row) => known.includes(row) || hasFailed(row, 'ratio'))
  const data = groups(drawn, runs.variantColumns).map(({ label, rows }, i) => ({
    ...pointsOf(rows, x, 'ratio', i),
    name: escapeLabel(label),
    mode: 'lines+markers',
    line: lineOf(i),
  }))
  const optimum = {
    type: 'line',
    xref: 'paper',
    x0: 0,
    x1: 1,
    y0: 1,
    y1: 1,
    line: { color: MUTED, width: 1.2, dash: 'dash' },
  }
  const xaxis = x === 'cells' ? logAxis(labelOf(x), valuesOf(known, x)) : titled(labelOf(x))
  const yaxis = titled(labelOf('ratio'), { autorangeoptions: { include: 0.98 } })
  const layout = { ...titled('Distance from the optimum'), showlegend: true, shapes: [optimum], xaxis, yaxis }
  return new Figure({ data, layout: withFootnotes(layout, FINISHED_ONLY, notes) })
}

/** One point a design, from left to right. */
function pointsOf(rows: Records, x: string, metric: string, series: number): { x: number[] } & Record<string, unknown> {
  const designs = groups(rows, ['design', x]).sort((a, b) => (a.labels[x] as number) - (b.labels[x] as number))
  const intervals = designs.map((design) => ratioInterval(valuesOf(design.rows, metric)))
  return {
    x: designs.map(({ labels }) => labels[x] as number),
    y: intervals.map(({ centre }) => centre),
    text: designs.map(({ labels }) => escapeLabel(String(labels.design))),
    error_y: errorBars(intervals, colorOf(series)),
    marker: markerOf(series),
  }
}
