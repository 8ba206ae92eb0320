import { checkOptions } from '../../../core/model/errors'
import type { Tabular } from '../../../core/tables/data-frame'
import { type BaselineOptions, haveRatios, lineup, type Pair, pairUp } from '../../study/stats/comparison'
import { counted, failuresOf } from '../../study/stats/failures'
import { type ConfidenceInterval, meanInterval, ratioInterval } from '../../study/stats/inference'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { colorOf, INK } from '../theme'
import { errorBars, labelOf, titled } from './axes'
import { failureNotes, withFootnotes } from './footnotes'

/**
 * Each variant's change against a baseline, in percent, with its 95% interval over runs paired by design and seed. A
 * metric that reaches zero changes in its own units. A variant with failed runs is marked.
 *
 * @example
 * plot.ablation(table, { baseline: 'default' })
 */
export function ablation(table: Tabular, options: BaselineOptions & { perDesign?: boolean } = {}): Figure {
  checkOptions(options, ['baseline', 'by', 'metric', 'perDesign'])
  const setting = lineup(table, options)
  const { runs, metric, baseline } = setting
  const variants = setting.variants.filter((variant) => variant !== baseline)
  const designs = runs.levels('design')
  const series = (options.perDesign ?? designs.length <= 4) ? designs : [undefined]
  const pairings = variants.map(({ rows }) => pairUp(setting, rows))
  const inPercent = pairings.every(({ pairs }) => haveRatios(pairs))
  const names = variants.map(({ label, rows }) => {
    const failed = failuresOf(rows, metric).length
    return escapeLabel(label) + (failed > 0 ? `<br>(${failed} of ${rows.length} failed)` : '')
  })
  const bars = series.map((design, i) => {
    const intervals = variants.map(({ rows }) => {
      const own = rows.filter((row) => design === undefined || row.design === design)
      return changeOf(pairUp(setting, own).pairs, inPercent)
    })
    return {
      type: 'bar',
      orientation: 'h',
      name: escapeLabel(`${(design as string | undefined) ?? 'all designs'}`),
      y: names,
      x: intervals.map(({ centre }) => centre),
      error_x: errorBars(intervals),
      marker: { color: colorOf(i) },
    }
  })
  const unmatched = variants.flatMap(({ label, rows }, i) => {
    const { length } = pairings[i].partners
    const all = Math.max(rows.length, baseline.rows.length)
    return length < all ? [`${label}: only ${length} of ${counted(all, 'run')} have a partner`] : []
  })
  const unit = inPercent ? ' (%)' : ''
  const layout = {
    title: { text: `${labelOf(metric)} against ${escapeLabel(baseline.label)}` },
    height: 150 + Math.max(90, variants.length * (14 + 16 * series.length)),
    showlegend: true,
    xaxis: titled(`change in ${labelOf(metric)}${unit}, with 95% intervals`, { zeroline: true, zerolinecolor: INK }),
    // The range is given, since plotly would drop a variant at either end that has no bar.
    yaxis: titled(labelOf(setting.by), {
      type: 'category',
      categoryarray: names,
      range: [names.length - 0.5, -0.5],
    }),
  }
  const notes = [...failureNotes(runs, metric, [setting.by]), ...unmatched]
  return new Figure({
    data: bars,
    layout: withFootnotes(layout, 'The bars show only pairs that both finished.', notes),
  })
}

function changeOf(pairs: readonly Pair[], inPercent: boolean): ConfidenceInterval {
  if (!inPercent) return meanInterval(pairs.map(([value, base]) => value - base))
  const { centre, low, high } = ratioInterval(pairs.map(([value, base]) => value / base))
  return { centre: 100 * (centre - 1), low: 100 * (low - 1), high: 100 * (high - 1) }
}
