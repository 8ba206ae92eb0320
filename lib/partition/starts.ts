// Independent starts of a bisector, on all of a run's threads.
import { Hypergraph, type RawNets } from '../core/model/hypergraph'
import type { Random } from '../core/numeric/random'
import { type Busy, isBusy, type ThreadJob } from '../core/threads/thread-job'
import { ThreadPool } from '../core/threads/thread-pool'
import { byQuality, TwoWay, type TwoWayProblem } from './two-way'

/** With fewer pins, a start is over before another thread could begin one. */
const LEAST_PINS = 3000

/** A problem as another thread receives it, without the methods of its graph. */
export interface SentProblem extends Omit<TwoWayProblem, 'graph'> {
  readonly graph: RawNets & { readonly vertexWeight: Float64Array }
}

/** What tells one start from another. Each has a seed of its own, so no start depends on those before it. */
export interface Seeded {
  readonly seed: number
}

/** Makes one start, and gives each vertex's side. */
export type StartJob<Input> = ThreadJob<SentProblem, Input & Seeded, Uint8Array>

const received = new WeakMap<SentProblem, TwoWayProblem>()

/** The problem with its graph's methods again. */
export function receive(sent: SentProblem): TwoWayProblem {
  const { graph } = sent
  if (graph instanceof Hypergraph) return sent as TwoWayProblem
  if (!received.has(sent)) received.set(sent, { ...sent, graph: Hypergraph.from(graph.vertexWeight, graph) })
  return received.get(sent)!
}

/** Makes a start for each input, and gives the best `kept`. After each, it yields the best cut so far. */
export function* makeStarts<Input>(
  job: StartJob<Input>,
  inputs: readonly Input[],
  problem: TwoWayProblem,
  random: Random,
  pool: ThreadPool | undefined,
  kept: number,
): Generator<number | Busy, TwoWay[]> {
  const seeded = inputs.map((input) => ({ ...input, seed: random.below(2 ** 32) }))
  const threads = pool && problem.graph.pins.length >= LEAST_PINS ? pool : new ThreadPool(1)
  let solutions: TwoWay[] = []
  for (const side of threads.map(job, problem, seeded)) {
    if (isBusy(side)) yield side
    else {
      solutions = [...solutions, new TwoWay(problem, side)].sort(byQuality).slice(0, kept)
      yield solutions[0].cut
    }
  }
  return solutions
}
