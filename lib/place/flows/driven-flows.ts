import { timingAnnealing } from '../timing/timing-annealing'
import { defaultFlow } from './default'
import { terms } from './terms'
import { withConstraints } from './with-constraints'

/** Our own flows that are after more than wirelength. */
export const drivenFlows = {
  /** The default flow with white space where wires crowd, and a slower penalty that gives cells time to make it. */
  congestion: defaultFlow
    .withTerm(terms.congestionPrices, 'congestion')
    .with({ 'global.penalty.growth': 1.025 })
    .named('congestion'),
  /** The default flow with more weight on the nets that slack depends on, and the timer in the loop of detailed placement. */
  timing: defaultFlow
    .withTerm(terms.pathWeights, 'timing')
    .insertAfter('detail', timingAnnealing, 'timed-detail')
    .named('timing'),
  /** The default flow, keeping geometric constraints and placing pads on their slots. */
  constrained: withConstraints(defaultFlow).named('constrained'),
}
