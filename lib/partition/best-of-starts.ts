import { Random } from '../core/numeric/random'
import type { ThreadPool } from '../core/threads/thread-pool'
import { flatFm, oneCycle } from './bisectors'
import { NAP } from './nap'
import { quickBisector } from './quick'
import { FMC, HMETIS, MLPART } from './schemes'
import { makeStarts, receive, type StartJob } from './starts'
import type { Bisector } from './two-way'

/** By name, so that another thread can find them. */
const ONE_START = {
  fm: flatFm,
  fmc: oneCycle(FMC),
  hmetis: oneCycle(HMETIS),
  mlpart: oneCycle(MLPART),
  nap: oneCycle(NAP),
  quick: quickBisector(MLPART, 1),
}

type Method = keyof typeof ONE_START

export const oneStart: StartJob<{ method: Method }> = {
  module: 'partition/best-of-starts',
  name: 'oneStart',
  *run(sent, { method, seed }) {
    return (yield* ONE_START[method](receive(sent), new Random(seed))).side
  },
}

/** The best of several starts, on all threads. A solution that is given is the only start. */
export function bestOfStarts(method: Method, starts: number, pool?: ThreadPool): Bisector {
  return function* (problem, random, start) {
    if (start || starts === 1) return yield* ONE_START[method](problem, random, start)
    const inputs = Array.from({ length: starts }, () => ({ method }))
    return (yield* makeStarts(oneStart, inputs, problem, random, pool, 1))[0]
  }
}
