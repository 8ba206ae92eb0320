import type { DataFrame } from 'danfojs'
import { mean, sampleStandardDeviation } from 'simple-statistics'
import { checkOptions } from '../../../core/model/errors'
import { dataFrame, type Tabular } from '../../../core/tables/data-frame'
import { type BaselineOptions, haveRatios, judge, lineup, pairUp, verdictWithFailures } from './comparison'
import { failureNote, failuresOf, joinedNotes, withNotes } from './failures'
import { meanInterval } from './inference'
import { normalized } from './normalized'
import { groups, Runs, valuesOf } from './runs'
import { fitNote, fitPowerLaw } from './scaling'

/**
 * For each design and variant: the metric's mean over the seeds, its deviation and 95% interval, and the failures.
 *
 * @example
 * stats.summarize(table, { metric: 'seconds' })
 */
export function summarize(table: Tabular, options: { metric?: string; by?: readonly string[] } = {}): DataFrame {
  checkOptions(options, ['metric', 'by'])
  const { metric = new Runs(table).objective } = options
  const by = [options.by ?? ['design', ...new Runs(table).variantColumns].filter((name) => name !== metric)].flat()
  const runs = new Runs(table, metric, ...by)
  runs.requireNumbers(metric)
  const lines = groups(runs.rows, by).map(({ labels, rows }) => {
    const values = valuesOf(rows, metric)
    const { centre, low, high } = meanInterval(values)
    const deviation = values.length > 1 ? sampleStandardDeviation(values) : NaN
    const failed = failuresOf(rows, metric).length
    const lacking = by.includes('design') ? [] : runs.designsLacking(rows)
    const note = joinedNotes(
      failureNote(rows, metric, { withReason: true }),
      values.length + failed < rows.length && `no ${metric} in ${rows.length - values.length - failed} that finished`,
      lacking.length > 0 && `no run on ${lacking.join(', ')}`,
    )
    return [{ ...labels, [metric]: centre, deviation, low, high, runs: values.length, failed }, note] as const
  })
  return dataFrame(withNotes(lines))
}

/**
 * A table as the papers print it: a row for each design with the baseline's own figure, a column for each variant's
 * figure over that, and the geometric means below. A variant with no result on some design has no mean. A column
 * `note` appears if runs failed, or if the variants did not make the same runs.
 *
 * @example
 * stats.normalize(table, { baseline: 'default' })
 */
export function normalize(table: Tabular, options: BaselineOptions = {}): DataFrame {
  checkOptions(options, ['baseline', 'by', 'metric'])
  return dataFrame(normalized(lineup(table, options)))
}

/**
 * Is it better, by how much, and is that noise? Runs are paired by design and seed. For each variant: the geometric
 * mean of its ratios to the baseline, a 95% interval, and the p of a sign-flip test, corrected for the number of
 * variants. The verdict says when there are too few pairs for any difference to show, and when runs failed.
 *
 * @example
 * stats.compare(table, { baseline: 'default', metric: 'hpwl' })
 */
export function compare(table: Tabular, options: BaselineOptions = {}): DataFrame {
  checkOptions(options, ['baseline', 'by', 'metric'])
  const setting = lineup(table, options)
  const { baseline, by, metric } = setting
  const others = setting.variants.filter((variant) => variant !== baseline)
  if (others.length === 0) return dataFrame([])
  const pairings = others.map(({ rows }) => pairUp(setting, rows))
  const comparisons = judge(pairings.map(({ pairs }) => pairs))
  const lines = others.map(({ labels, rows }, i) => {
    const { pairs, partners } = pairings[i]
    const record = {
      ...labels,
      ...comparisons[i],
      verdict: verdictWithFailures(comparisons[i].verdict, rows, pairings[i], metric),
      unpaired: rows.length - pairs.length,
      failed: failuresOf(rows, metric).length,
      baseline: baseline.labels[by],
      metric,
    }
    const ofBaseline = failureNote(partners, metric, { withReason: true })
    const difference = haveRatios(pairs) ? NaN : mean(pairs.map(([value, base]) => value - base))
    const note = joinedNotes(
      failureNote(rows, metric, { withReason: true }),
      ofBaseline && `${baseline.label}: ${ofBaseline}`,
      !Number.isNaN(difference) &&
        `not all figures are above 0, so the differences were tested: their mean is ${Number(difference.toPrecision(4))}`,
    )
    return [record, note] as const
  })
  return dataFrame(withNotes(lines))
}

/**
 * For each variant, the exponent of time against size, with its 95% interval.
 *
 * @example
 * stats.scaling(await study({ designs: ['peko01', 'peko05', 'peko10'] }))
 */
export function scaling(table: Tabular, options: { metric?: string; size?: string } = {}): DataFrame {
  checkOptions(options, ['metric', 'size'])
  const { metric = 'seconds', size = new Runs(table).size } = options
  const runs = new Runs(table, metric, size)
  runs.requireNumbers(metric)
  const lines = groups(runs.rows, runs.variantColumns).map(({ labels, rows }) => {
    const fit = fitPowerLaw(rows, size, metric)
    return [{ ...labels, ...fit }, fitNote(runs, rows, fit, metric)] as const
  })
  return dataFrame(withNotes(lines))
}
