import { InputError, unknownName } from '../../model/errors'
import type { Tabular } from '../../run/data-frame'
import { CONFIDENCE, holm, ratioInterval, signFlipTest } from './inference'
import { type Group, groups, identity, Runs } from './runs'

export interface BaselineOptions {
  /** The value of `by` that the others are measured against. Default: the first. */
  readonly baseline?: unknown
  /** The column whose values are compared. Default: 'flow', or the swept parameter if there is one flow. */
  readonly by?: string
  /** Default 'hpwl', or for partitions 'cut'. Less is better. */
  readonly metric?: string
}

export interface Lineup {
  readonly runs: Runs
  readonly by: string
  readonly metric: string
  readonly baseline: Group
  /** The baseline is among them. */
  readonly variants: Group[]
}

export function lineup(table: Tabular, options: BaselineOptions): Lineup {
  const { metric = new Runs(table).objective, by = new Runs(table).variantColumns[0] } = options
  const runs = new Runs(table, by, metric)
  const variants = groups(runs.rows, [by])
  const wanted = options.baseline === undefined ? variants[0].label : `${options.baseline as string}`
  const baseline = variants.find(({ label }) => label === wanted)
  if (!baseline)
    throw unknownName(
      `baseline among the values of '${by}',`,
      wanted,
      variants.map(({ label }) => label),
    )
  return { runs, by, metric, baseline, variants }
}

/** The metric's ratios between rows and the baseline's runs of the same design, seed and other settings. */
export function pairedRatios({ runs, by, metric, baseline }: Lineup, rows: Group['rows']): number[] {
  const shared = ['design', 'seed', 'flow', ...runs.parameters].filter((column) => column !== by)
  const partners = new Map(baseline.rows.map((row) => [identity(row, shared), row[metric] as number]))
  if (partners.size < baseline.rows.length)
    throw new InputError(`Runs cannot be paired: the table has several with the same ${shared.join(', ')}.`)
  const ratios = rows.map((row) => (row[metric] as number) / partners.get(identity(row, shared))!)
  return ratios.filter((ratio) => ratio > 0 && ratio < Infinity)
}

export interface Comparison {
  readonly ratio: number
  readonly low: number
  readonly high: number
  readonly pairs: number
  readonly p: number
  readonly verdict: string
}

/** Judges several sets of paired ratios at once. */
export function judge(samples: readonly (readonly number[])[]): Comparison[] {
  const level = 1 - CONFIDENCE
  const ps = holm(samples.map((ratios) => signFlipTest(ratios.map(Math.log))))
  // With n pairs, p cannot fall below 2 / 2^n, and the correction multiplies that.
  const needed = Math.ceil(Math.log2((2 * samples.length) / level))
  return samples.map((ratios, i) => {
    const { centre: ratio, low, high } = ratioInterval(ratios)
    const pairs = ratios.length
    const verdict =
      ps[i] < level
        ? ratio < 1
          ? 'better'
          : 'worse'
        : pairs < needed
          ? `too few seeds: ${pairs} pairs, ${needed} needed`
          : 'no difference shown'
    return { ratio, low, high, pairs, p: ps[i], verdict }
  })
}
