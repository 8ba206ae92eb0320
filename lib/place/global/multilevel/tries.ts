import { type Multilevel, vCycle } from '../../../core/cluster/v-cycle'
import { macroShare } from '../../../core/model/layout'
import type { Placement } from '../../../core/model/placement'
import { Handover } from '../../../core/run/shared'
import type { Level, Progress } from '../../../core/run/stage'
import type { PlacementLevel } from './hierarchy'
import type { LevelSettings } from './settings'

const SPARSE_SHARE = 0.15

/** What the placer has left for itself. It goes with the try that it came from. */
export type Carried = Pick<Level, 'carried' | 'handover'>

type Problem = Multilevel<PlacementLevel> & { carried: Carried }

export function nothingCarried(): Carried {
  return { carried: {}, handover: new Handover() }
}

/** In a sparse core the bins take most of the time, so further tries are cheap. There the large structure also varies most. */
export function triesFor(placement: Placement, { tries, sparseTries }: LevelSettings): number {
  if (!(sparseTries > tries)) return tries
  const { movableArea, core } = placement.design
  const cellArea = movableArea * (1 - macroShare(placement.layout()))
  return cellArea < SPARSE_SHARE * core.width * core.height ? sparseTries : tries
}

/** Other clusters lead to another large structure. So the cheap end of a V-cycle runs several times, and the best goes on. */
export function withTries(problem: Problem, { tries, triedCells }: LevelSettings): Multilevel<PlacementLevel> {
  const isJudged = (level: PlacementLevel, depth: number): boolean => depth > 0 && problem.size(level) <= triedCells
  const plain = from(problem, 0)
  return {
    ...plain,
    *coarsen(level, depth) {
      return isJudged(level, depth) ? undefined : yield* plain.coarsen(level, depth)
    },
    relax: (level, depth, deepest) =>
      isJudged(level, depth) ? bestOf(tries, problem, level, depth) : plain.relax(level, depth, deepest),
  }
}

function* bestOf(tries: number, problem: Problem, level: PlacementLevel, depth: number): Generator<Progress, void> {
  const { placement } = level
  let best = { length: Infinity, placement, carried: problem.carried }
  for (let done = 0; done < tries; done++) {
    const trial = placement.clone()
    let overflow = 0
    problem.carried = nothingCarried()
    for (const progress of vCycle({ ...level, placement: trial }, from(problem, depth))) {
      overflow = progress.metrics?.overflow ?? overflow
      yield { ...progress, fraction: (done + progress.fraction) / tries }
    }
    // Tries stop at unlike overflows, so each is judged as if it were stretched until it had none.
    const length = trial.weightedHpwl / Math.sqrt(1 - overflow)
    if (done === 0 || length < best.length) best = { length, placement: trial, carried: problem.carried }
  }
  placement.x.set(best.placement.x)
  placement.y.set(best.placement.y)
  problem.carried = best.carried
}

/** The levels from a depth down, as a problem of their own. */
function from(problem: Problem, top: number): Multilevel<PlacementLevel> {
  return {
    size: (level) => problem.size(level),
    coarsen: (level, depth) => problem.coarsen(level, top + depth),
    relax: (level, depth, deepest) => problem.relax(level, top + depth, top + deepest),
    interpolate: (coarse, fine) => problem.interpolate(coarse, fine),
  }
}
