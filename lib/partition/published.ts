// The published bisectors, each as the best of many starts.
import { Random } from '../core/numeric/random'
import type { ThreadPool } from '../core/threads/thread-pool'
import { flatFm, oneCycle } from './bisectors'
import { NAP } from './nap'
import { FMC, HMETIS, MLPART } from './schemes'
import { makeStarts, receive, type StartJob } from './starts'
import type { Bisector } from './two-way'

const ONE_START = {
  fm: flatFm,
  fmc: oneCycle(FMC),
  hmetis: oneCycle(HMETIS),
  mlpart: oneCycle(MLPART),
  nap: oneCycle(NAP),
}

type Method = keyof typeof ONE_START

export const publishedStart: StartJob<{ method: Method }> = {
  module: 'partition/published',
  name: 'publishedStart',
  *run(sent, { method, seed }) {
    return (yield* ONE_START[method](receive(sent), new Random(seed))).side
  },
}

/** The best of several starts, on all threads. A solution that is given is the only start. */
export function published(method: Method, starts: number, pool?: ThreadPool): Bisector {
  return function* (problem, random, start) {
    if (start) return yield* ONE_START[method](problem, random, start)
    const inputs = Array.from({ length: starts }, () => ({ method }))
    return (yield* makeStarts(publishedStart, inputs, problem, random, pool, 1))[0]
  }
}
