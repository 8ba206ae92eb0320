import { aplace } from './aplace'
import { defaultFlow } from './default'
import { mpg } from './mpg'
import { terms } from './terms'
import { withConstraints } from './with-constraints'

/** The flows that are after more than wirelength. */
export const drivenFlows = {
  /** Our own: the default flow with white space where wires crowd, and a slower penalty that gives cells time to make it. */
  congestion: defaultFlow
    .withTerm(terms.congestionPrices, 'congestion')
    .with({ 'global.penalty.growth': 1.025 })
    .named('congestion'),
  /** Our own: the default flow with more weight on the nets of long paths. */
  timing: defaultFlow.withTerm(terms.pathWeights, 'timing').named('timing'),
  /** The default flow, keeping geometric constraints and placing pads on their slots. */
  constrained: withConstraints(defaultFlow).named('constrained'),
  /** APlace's section III-E. Kahng and Xu's estimate is not among our papers; ours weighs one bend against two. */
  aplaceCongestion: aplace
    .withTerm(terms.congestionTargets, 'congestion')
    // The targets differ by a few percent, so spreading must go further than that to heed them.
    .with({ 'global.stopOverflow': 0.02, 'global.solver.accuracy': 6e-4 })
    .named('aplace-congestion'),
  /** APlace-TD (section VI). Our timer, on Steiner trees, stands in for a trial route and a commercial one. */
  aplaceTiming: aplace.withTerm(terms.slackWeights, 'timing').named('aplace-timing'),
  /** APlace's section VII: area I/O. The term's weight is fixed, and the pads that mark the I/O cells keep their nets. */
  aplaceIo: aplace.withTerm(terms.ioDensity, 'io').named('aplace-io'),
  /** APlace's section VIII. The paper only comes near its constraints; here they are settled exactly before legalization. */
  aplaceConstrained: withConstraints(aplace),
  /** mPG's congestion mode, on the finest level. Trees are estimated anew after each temperature, with no layers. */
  mpgCongestion: mpg.withTerm(terms.usageWeights, 'congestion').named('mpg-congestion'),
}
