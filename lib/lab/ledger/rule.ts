// The one rule that gives every verdict. docs/studies.md states it in words.
import { meanInterval } from '../study/stats/inference'
import type { Measure, Verdict } from './claim'

/** One row of a paper's table, beside what we measured for it. */
export interface Case {
  /** Which row it is, such as `{ design: 'ispd04/ibm01' }`. */
  readonly labels: Readonly<Record<string, string | number>>
  /** The paper's entry, or its range where it prints no single one. A statement with no figure has none. */
  readonly paper?: number | readonly [low: number, high: number]
  /** One value a seed: NaN where a run failed, and for a `success` 1 or 0. */
  readonly ours: readonly number[]
  /** True for a value that no seed changes, such as a count of macros. */
  readonly isExact?: boolean
}

/** `exceeds`: our figure is better, or our effect larger, than the paper's. `same direction`: the paper has no figure. */
export type Outcome = 'agrees' | 'exceeds' | 'same direction' | 'disagrees' | 'undecided'

/** A figure agrees within this share of the paper's. */
const FIGURE_BAND = 0.05
/** Papers print ratios to two digits, mostly from single runs, so an effect below this is no effect. */
const LEAST_EFFECT = 0.01
const SUCCESS = { agrees: 0.2, disagrees: 0.5 }

interface Spread {
  readonly centre: number
  readonly low: number
  readonly high: number
}

/** How one case fares. Nothing is held against a paper, or credited to it, that the noise of our seeds could explain. */
export function outcomeOf(measure: Measure, own: Case): Outcome {
  const { paper, ours } = own
  if (ours.length === 0) return 'undecided'
  const isStated = measure === 'more' || measure === 'less'
  if (!isStated && ![paper ?? NaN].flat().every(Number.isFinite)) throw new Error("A case lacks the paper's entry.")
  if (measure === 'success') return successOutcome(own)
  if (ours.some(Number.isNaN)) return 'disagrees'
  const spread = spreadOf(own)
  if (isStated) return directionOutcome(measure === 'more' ? effects(spread) : mirrored(effects(spread)))
  const [low, high] = typeof paper === 'number' ? [paper, paper] : paper!
  if (measure === 'figure') return figureOutcome(spread, low * (1 - FIGURE_BAND), high * (1 + FIGURE_BAND))
  const [least, most] = [effectOf(low), effectOf(high)]
  return least + most >= 0
    ? effectOutcome(effects(spread), least, most)
    : effectOutcome(mirrored(effects(spread)), -most, -least)
}

/** The verdict on a claim, from those on its cases. No mean is taken, so no case can hide another. */
export function verdictOn(outcomes: readonly Outcome[]): Verdict {
  const count = (...kinds: Outcome[]): number => outcomes.filter((outcome) => kinds.includes(outcome)).length
  const supporting = count('agrees', 'exceeds', 'same direction')
  if (outcomes.length === 0) return 'undecided'
  if (count('agrees') === outcomes.length) return 'reproduced'
  if (supporting === outcomes.length) return 'trend holds'
  if (supporting > 0) return 'holds in part'
  return count('disagrees') >= count('undecided') ? 'not reproduced' : 'undecided'
}

/** The geometric mean over the seeds, with its 95% interval. One seed gives no interval. A zero makes the mean arithmetic. */
export function spreadOf({ ours, isExact }: Case): Spread {
  const values = ours.filter((value) => !Number.isNaN(value))
  const isPositive = values.every((value) => value > 0)
  const found = meanInterval(isPositive ? values.map(Math.log) : values)
  const [centre, low, high] = [found.centre, found.low, found.high].map((own) => (isPositive ? Math.exp(own) : own))
  return isExact ? { centre, low: centre, high: centre } : { centre, low: Math.max(0, low), high }
}

function figureOutcome({ centre, low, high }: Spread, least: number, most: number): Outcome {
  if (low > most) return 'disagrees'
  if (centre < least) return high <= most ? 'exceeds' : 'undecided'
  return centre <= most && high <= centre * (1 + FIGURE_BAND) ? 'agrees' : 'undecided'
}

/** For a paper's effect that is not negative. Ours agrees from half of it to twice it. */
function effectOutcome({ centre, low, high }: Spread, least: number, most: number): Outcome {
  const [from, to] = [Math.min(least / 2, least - LEAST_EFFECT), Math.max(2 * most, most + LEAST_EFFECT)]
  if (high < from) return 'disagrees'
  if (from <= 0) {
    // The paper found next to nothing here, so a clear effect tells against it in either direction.
    if (low > to) return 'disagrees'
    return centre >= from && centre <= to && high - low <= 2 * (to - from) ? 'agrees' : 'undecided'
  }
  if (!(low > 0 && centre >= from)) return 'undecided'
  return centre <= to ? 'agrees' : 'exceeds'
}

function directionOutcome({ centre, low, high }: Spread): Outcome {
  if (low > 0 && centre >= LEAST_EFFECT) return 'same direction'
  return high < LEAST_EFFECT ? 'disagrees' : 'undecided'
}

function successOutcome({ paper, ours, isExact }: Case): Outcome {
  if (ours.length < 2 && !isExact) return 'undecided'
  const share = ours.filter((value) => value > 0).length / ours.length
  const entries = [paper!].flat()
  const gap = Math.max(0, Math.min(...entries) - share, share - Math.max(...entries))
  return gap <= SUCCESS.agrees + 1e-9 ? 'agrees' : gap >= SUCCESS.disagrees ? 'disagrees' : 'undecided'
}

/** How much larger the larger of two figures is, with a sign: a half and a double are equally large effects. */
function effectOf(ratio: number): number {
  return ratio >= 1 ? ratio - 1 : 1 - 1 / ratio
}

function effects({ centre, low, high }: Spread): Spread {
  return { centre: effectOf(centre), low: effectOf(low), high: effectOf(high) }
}

function mirrored({ centre, low, high }: Spread): Spread {
  return { centre: -centre, low: -high, high: -low }
}
