import type { DataFrame } from 'danfojs'
import { sampleStandardDeviation } from 'simple-statistics'
import { checkOptions } from '../../model/errors'
import { dataFrame, type Tabular } from '../../run/data-frame'
import { type BaselineOptions, lineup, judge, pairedRatios } from './comparison'
import { meanInterval } from './inference'
import { geometricMeanOf, groups, MEAN_ROW, Runs, typicalValue, valuesOf } from './runs'
import { fitPowerLaw } from './scaling'

/** For each design and variant: the metric's mean over the seeds, its deviation and 95% interval, and the failures. */
export function summarize(table: Tabular, options: { metric?: string; by?: readonly string[] } = {}): DataFrame {
  checkOptions(options, ['metric', 'by'])
  const { metric = new Runs(table).objective, by = ['design', ...new Runs(table).variantColumns] } = options
  const records = groups(new Runs(table, metric, ...by).rows, by).map(({ labels, rows }) => {
    const values = valuesOf(rows, metric)
    const { centre, low, high } = meanInterval(values)
    const deviation = values.length > 1 ? sampleStandardDeviation(values) : NaN
    return {
      ...labels,
      [metric]: centre,
      deviation,
      low,
      high,
      runs: values.length,
      failed: rows.length - values.length,
    }
  })
  return dataFrame(records)
}

/**
 * A table as the papers print it: a row for each design with the baseline's own figure, a column for each variant over
 * the baseline, and the geometric means below. A variant with no result on some design has no mean.
 */
export function normalize(table: Tabular, options: BaselineOptions = {}): DataFrame {
  checkOptions(options, ['baseline', 'by', 'metric'])
  const setting = lineup(table, options)
  const { runs, by, metric, baseline, variants } = setting
  const heading = (label: string): string =>
    by === 'flow' && label !== 'design' ? label : `${by.split('.').at(-1)} ${label}`
  const own = `${heading(baseline.label)} ${metric}`
  const lines = runs.levels('design').map((design) => {
    const onDesign = (rows: typeof runs.rows): typeof runs.rows => rows.filter((row) => row.design === design)
    const ratios = variants.map(({ rows }) => geometricMeanOf(pairedRatios(setting, onDesign(rows))))
    return { design, figure: typicalValue(onDesign(baseline.rows), metric), ratios }
  })
  const means = variants.map((_, i) => geometricMeanOf(lines.map(({ ratios }) => ratios[i])))
  return dataFrame(
    [...lines, { design: MEAN_ROW, figure: NaN, ratios: means }].map(({ design, figure, ratios }) => ({
      design,
      [own]: figure,
      ...Object.fromEntries(variants.map(({ label }, i) => [heading(label), ratios[i]])),
    })),
  )
}

/**
 * Is it better, by how much, and is that noise? Runs are paired by design and seed. For each variant: the geometric
 * mean of its ratios to the baseline, a 95% interval, and the p of a sign-flip test, corrected for the number of
 * variants. The verdict says when there are too few pairs for any difference to show.
 */
export function compare(table: Tabular, options: BaselineOptions = {}): DataFrame {
  checkOptions(options, ['baseline', 'by', 'metric'])
  const setting = lineup(table, options)
  const others = setting.variants.filter((variant) => variant !== setting.baseline)
  const verdicts = judge(others.map(({ rows }) => pairedRatios(setting, rows)))
  return dataFrame(
    others.map(({ labels, rows }, i) => ({ ...labels, ...verdicts[i], unpaired: rows.length - verdicts[i].pairs })),
  )
}

/** For each variant, the exponent of time against size, with its 95% interval. */
export function scaling(table: Tabular, options: { metric?: string; size?: string } = {}): DataFrame {
  checkOptions(options, ['metric', 'size'])
  const { metric = 'seconds', size = 'cells' } = options
  const runs = new Runs(table, metric, size)
  return dataFrame(
    groups(runs.rows, runs.variantColumns).map(({ labels, rows }) => ({
      ...labels,
      ...fitPowerLaw(rows, size, metric),
    })),
  )
}
