// One start of a bisector, and V-cycles after it.
import { biasedRandom } from './first-cuts'
import { Fm } from './fm'
import { multilevelCut, type Scheme } from './multilevel-cut'
import { type Bisector, byQuality, TwoWay } from './two-way'

/** Flat FM from a random cut. */
export const flatFm: Bisector = function* (problem, random, start) {
  const state = start ? new TwoWay(problem, start) : biasedRandom(problem, random)
  const fm = new Fm(problem, random)
  while (fm.pass(state, Infinity)) yield
  return state
}

export function oneCycle(scheme: Scheme): Bisector {
  return (problem, random, start) => multilevelCut(problem, scheme, random, start && [new TwoWay(problem, start)])
}

/** hMetis's iterated V-cycles (section 2.2.4), until one gains nothing. */
export function withCycles(first: Bisector, scheme: Scheme, most: number): Bisector {
  return function* (problem, random, start) {
    let best = yield* first(problem, random, start)
    for (let cycle = 0; cycle < most; cycle++) {
      yield best.cut
      const next = yield* multilevelCut(problem, scheme, random, [best])
      if (byQuality(next, best) >= 0) break
      best = next
    }
    return best
  }
}
