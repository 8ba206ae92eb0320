import { rowAnnealing } from '../detail/row-annealing'
import type { Flow } from '../run/flow'
import { defaultFlow } from './default'

/** The default flow with a short start, a penalty that grows quickly, and a brief quench as its only detailed placement. */
export const fast: Flow = defaultFlow.replace('detail', rowAnnealing).named('fast').with({
  'start.rounds': 2,
  'global.binsPerCell': 1,
  'global.stopOverflow': 0.15,
  'global.penalty.start': 0.1,
  'global.penalty.growth': 1.1,
  'refine.stopOverflow': 0.1,
  'detail.sweeps': 24,
  'detail.heat': 0.15,
})

/** The default flow with a penalty that grows slowly, and a long annealing of the legal rows. */
export const thorough: Flow = defaultFlow.insertAfter('legalize', rowAnnealing, 'anneal').named('thorough').with({
  'global.penalty.start': 0.001,
  'global.penalty.growth': 1.02,
  'anneal.sweeps': 2000,
  'anneal.heat': 0.8,
})
