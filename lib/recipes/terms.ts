import { congestionPrices, congestionTargets, usageWeights } from '../congestion/terms'
import { geometry } from '../constraints/geometry-term'
import { ioDensity } from '../constraints/io-density'
import { padSpreading } from '../constraints/pads'
import type { Term } from '../run/term'
import { pathWeights, slackWeights } from '../timing/terms'

const all = {
  congestionPrices,
  congestionTargets,
  usageWeights,
  pathWeights,
  slackWeights,
  geometry,
  padSpreading,
  ioDensity,
}

/**
 * The built-in objectives beyond wirelength. Each works with any analytical flow.
 *
 * @example
 * flows.ntuplace3.withTerm(terms.pathWeights, 'timing').with({ 'timing.weight': 2 })
 */
export const terms: { readonly [Name in keyof typeof all]: Term } = Object.freeze(all)
