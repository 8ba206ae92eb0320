import { communities } from '../core/cluster/communities'
import { EVEN, firstChoiceBy } from '../core/cluster/first-choice'
import { clamp } from '../core/model/geometry'
import { Random } from '../core/numeric/random'
import type { ThreadPool } from '../core/threads/thread-pool'
import { biasedRandom, fromOneSeed } from './first-cuts'
import { refineByFlow } from './flow-refinement'
import { Fm } from './fm'
import { multilevelCut, type Scheme } from './multilevel-cut'
import { byFm, refinedFirstCuts } from './schemes'
import { makeStarts, receive, type StartJob } from './starts'
import { bestOf, type Bisector, byQuality, TwoWay, type TwoWayProblem } from './two-way'

export interface EvolutionSettings {
  readonly hierarchies: number
  readonly starts: number
  readonly flowRounds: number
}

/** The starts of one hierarchy share its levels down to this share of the vertices, within these limits. */
const SHARED = { share: 0.08, least: 1500, most: 3000 }
/** Coarse levels keep nearly all large nets, and rating those would take most of a start's time. */
const LARGEST_RATED = 16
const PARENTS = 4
const POLISH = { passes: 8, patience: 500 }

/** Our own scheme. */
const OURS: Scheme = {
  clustering: firstChoiceBy({
    ...EVEN,
    ofNet: (graph, net) => (graph.size(net) > LARGEST_RATED ? 0 : graph.pairWeight(net)),
  }),
  ratio: 0.5,
  coarsest: 160,
  heaviest: { overLevel: 6, overCoarsest: 2 },
  firstCuts: refinedFirstCuts([fromOneSeed, biasedRandom], 12, 3, { passes: 4, patience: 40 }),
  refine: byFm({ passes: 6, patience: 300 }),
  survival: 0.1,
}

/**
 * Our own bisector. Which local minimum a cut ends in is decided on the coarse levels, where starts are cheap. So each of a few
 * hierarchies, half of them held to communities, shares its fine levels among many starts. The best results are
 * recombined by a V-cycle in which no cluster spans any parent's cut, and its result is polished by flows.
 */
export function evolution({ hierarchies, starts, flowRounds }: EvolutionSettings, pool?: ThreadPool): Bisector {
  const polish = function* (state: TwoWay, random: Random): Generator<void, TwoWay> {
    for (let round = 0; round < flowRounds && state.excess === 0 && (yield* refineByFlow(state, random)); round++) {
      new Fm(state.problem, random).refine(state, POLISH)
      yield
    }
    return state
  }
  return function* (problem, random, start) {
    const inputs = Array.from({ length: hierarchies }, (_, i) => ({ starts, resolution: i % 2 === 0 ? 1 + i : 0 }))
    // Communities take time, and the threads end together if the long jobs come first.
    inputs.sort((a, b) => b.resolution - a.resolution)
    const population = start
      ? [new TwoWay(problem, start)]
      : yield* makeStarts(hierarchyStart, inputs, problem, random, pool, PARENTS)
    const child = yield* multilevelCut(problem, OURS, random, population)
    yield child.cut
    return yield* polish(bestOf([...population, child]), random)
  }
}

/** One hierarchy with its starts. It is held to communities, unless their `resolution` is 0. */
export const hierarchyStart: StartJob<{ starts: number; resolution: number }> = {
  module: 'partition/evolution',
  name: 'hierarchyStart',
  *run(sent, { starts, resolution, seed }) {
    const [problem, random] = [receive(sent), new Random(seed)]
    const family = resolution > 0 ? yield* communities(problem.graph, resolution, random, LARGEST_RATED) : undefined
    return (yield* manyStarts(problem, starts, random, family)).side
  },
}

function* manyStarts(
  problem: TwoWayProblem,
  starts: number,
  random: Random,
  family?: Int32Array,
): Generator<void, TwoWay> {
  const coarsest = clamp(Math.round(SHARED.share * problem.graph.vertexCount), SHARED.least, SHARED.most)
  const shared: Scheme = {
    ...OURS,
    coarsest,
    heaviest: { overLevel: 6, overCoarsest: 6 },
    survival: 0.05,
    *firstCuts(coarse) {
      const solutions: TwoWay[] = []
      for (let i = 0; i < starts; i++) solutions.push(yield* multilevelCut(coarse, OURS, random))
      const best = solutions.sort(byQuality).slice(0, PARENTS)
      return [yield* multilevelCut(coarse, OURS, random, best), ...best.slice(1)]
    },
  }
  return yield* multilevelCut(problem, shared, random, [], family)
}
