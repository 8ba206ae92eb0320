import { mean } from 'simple-statistics'
import { InputError, unknownName } from '../../../core/model/errors'
import type { Records, Tabular } from '../../../core/tables/data-frame'
import { counted, failuresOf, hasFailed } from './failures'
import { CONFIDENCE, holm, ratioInterval, signFlipTest } from './inference'
import { type Group, groups, identity, quotient, type RunRow, Runs, valueOf } from './runs'

/** Which runs of a study are measured against which, and by what. */
export interface BaselineOptions {
  /** The value of `by` that the others are measured against. Default: the first that the study ran. */
  readonly baseline?: unknown
  /** The column whose values are compared. Default: 'flow', or the swept parameter if there is one flow. */
  readonly by?: string
  /** Default: what the task minimizes, such as 'hpwl' or 'cut'. Less is better. */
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
  runs.requireNumbers(metric)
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

/** A variant's figure and the baseline's, from runs that are otherwise alike. */
export type Pair = readonly [value: number, base: number]

export interface Pairing {
  /** Where both have a figure. */
  readonly pairs: Pair[]
  /** The baseline's runs that the rows were set against, failed or not. */
  readonly partners: Records
  /** How many of the rows failed where the baseline did not, and the reverse. */
  readonly lost: number
  readonly won: number
}

/** Pairs rows with the baseline's runs of the same design, seed and other settings. */
export function pairUp({ runs, by, metric, baseline }: Lineup, rows: Records): Pairing {
  const shared = ['design', 'seed', 'flow', ...runs.parameters].filter((column) => column !== by && column !== metric)
  const byIdentity = (some: Records): Map<string, RunRow> => {
    const found = new Map(some.map((row) => [identity(row, shared), row]))
    // A run that stands twice would count as two pieces of evidence.
    if (found.size < some.length)
      throw new InputError(`Runs cannot be paired: the table has several with the same ${shared.join(', ')}.`)
    return found
  }
  const bases = byIdentity(baseline.rows)
  const couples = [...byIdentity(rows)].flatMap(([id, row]) => (bases.has(id) ? [[row, bases.get(id)!]] : []))
  const failsAlone = (one: RunRow, other: RunRow): boolean => hasFailed(one, metric) && !hasFailed(other, metric)
  return {
    pairs: couples
      .map(([row, base]): Pair => [valueOf(row, metric), valueOf(base, metric)])
      .filter((pair) => pair.every(Number.isFinite)),
    partners: couples.map(([, base]) => base),
    lost: couples.filter(([row, base]) => failsAlone(row, base)).length,
    won: couples.filter(([row, base]) => failsAlone(base, row)).length,
  }
}

/** A zero has no logarithm, so pairs that hold one are compared by their differences. */
export function haveRatios(pairs: readonly Pair[]): boolean {
  return pairs.flat().every((value) => value > 0)
}

export interface Comparison {
  readonly ratio: number
  readonly low: number
  readonly high: number
  readonly pairs: number
  readonly p: number
  readonly verdict: string
}

/** With n pairs, p cannot fall below 2 / 2^n, and the correction for several comparisons multiplies that. */
export function pairsNeeded(comparisons: number): number {
  return Math.ceil(Math.log2((2 * comparisons) / (1 - CONFIDENCE)))
}

/** Judges several sets of pairs at once. */
export function judge(samples: readonly (readonly Pair[])[]): Comparison[] {
  // In order, so that neither the sums nor the sampled flips depend on the order of the rows.
  const ordered = samples.map((pairs) => pairs.toSorted(([a, b], [c, d]) => a - c || b - d))
  const effects = ordered.map((pairs) => {
    const byRatio = haveRatios(pairs)
    return pairs.map(([value, base]) => (byRatio ? Math.log(value / base) : value - base))
  })
  const ps = holm(effects.map(signFlipTest))
  const needed = pairsNeeded(samples.length)
  return ordered.map((sample, i) => {
    const meanOf = (side: number): number => mean(sample.map((pair) => pair[side]))
    const { centre, low, high } = haveRatios(sample)
      ? ratioInterval(sample.map(([value, base]) => value / base))
      : { centre: quotient(meanOf(0), meanOf(1)), low: NaN, high: NaN }
    const pairs = sample.length
    const verdict =
      ps[i] < 1 - CONFIDENCE
        ? mean(effects[i]) < 0
          ? 'better'
          : 'worse'
        : pairs < needed
          ? `too few seeds: ${pairs} pairs, ${needed} needed`
          : 'no difference shown'
    return { ratio: centre, low, high, pairs, p: pairs > 0 ? ps[i] : NaN, verdict }
  })
}

/** The verdict of the pairs speaks only for the runs that finished. It stands alone unless the failures tell against it. */
export function verdictWithFailures(verdict: string, rows: Records, pairing: Pairing, metric: string): string {
  const { pairs, partners, lost, won } = pairing
  const [failed, baseFailed] = [rows, partners].map((some) => failuresOf(some, metric).length)
  if (failed === rows.length) return 'failed every run'
  if (partners.length === 0) return "no pairs: no run has the design, seed and settings of one of the baseline's"
  if (baseFailed === partners.length) return 'the baseline failed every run'
  if (pairs.length === 0 && failed + baseFailed === 0) return `no pairs: '${metric}' has no values to compare`
  const tooFew = verdict.startsWith('too few')
  const against = [
    (tooFew ? failed > 0 : lost > 0 && verdict !== 'worse') && `failed ${failed} of ${counted(rows.length, 'run')}`,
    (tooFew ? baseFailed > 0 : won > 0 && verdict !== 'better') &&
      `the baseline failed ${baseFailed} of ${counted(partners.length, 'run')}`,
  ].filter(Boolean)
  return against.length > 0 ? `${against.join(', and ')}; in the rest, ${tooFew ? 'too few pairs' : verdict}` : verdict
}
