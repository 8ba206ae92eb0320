import { checkOptions } from '../../model/errors'
import type { Tabular } from '../../run/data-frame'
import { type BaselineOptions, lineup, pairedRatios } from '../../study/stats/comparison'
import { ratioInterval } from '../../study/stats/inference'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { colorOf, INK } from '../theme'
import { errorBars, labelOf, titled } from './axes'

/** Each variant's change against a baseline, in percent, with its 95% interval over runs paired by design and seed. */
export function ablation(table: Tabular, options: BaselineOptions & { perDesign?: boolean } = {}): Figure {
  checkOptions(options, ['baseline', 'by', 'metric', 'perDesign'])
  const setting = lineup(table, options)
  const { runs, metric, baseline } = setting
  const variants = setting.variants.filter((variant) => variant !== baseline)
  const designs = runs.levels('design')
  const series = (options.perDesign ?? designs.length <= 4) ? designs : [undefined]
  const bars = series.map((design, i) => {
    const intervals = variants.map(({ rows }) => {
      const { centre, low, high } = ratioInterval(
        pairedRatios(
          setting,
          rows.filter((row) => design === undefined || row.design === design),
        ),
      )
      return { centre: 100 * (centre - 1), low: 100 * (low - 1), high: 100 * (high - 1) }
    })
    return {
      type: 'bar',
      orientation: 'h',
      name: escapeLabel(`${(design as string | undefined) ?? 'all designs'}`),
      y: variants.map(({ label }) => escapeLabel(label)),
      x: intervals.map(({ centre }) => centre),
      error_x: errorBars(intervals),
      marker: { color: colorOf(i) },
    }
  })
  return new Figure({
    data: bars,
    layout: {
      title: { text: `${labelOf(metric)} against ${escapeLabel(baseline.label)}` },
      height: 150 + Math.max(90, variants.length * (14 + 16 * series.length)),
      showlegend: true,
      xaxis: titled(`change in ${labelOf(metric)} (%), with 95% intervals`, { zeroline: true, zerolinecolor: INK }),
      yaxis: titled(labelOf(setting.by), { type: 'category', autorange: 'reversed' }),
    },
  })
}
