import { z } from 'zod'
import { InputError } from '../core/model/errors'
import type { Partition } from './partition'
import { defineStage, type Stage } from '../core/run/stage'
import type { ThreadPool } from '../core/threads/thread-pool'
import { bestOfStarts } from './best-of-starts'
import { withCycles } from './bisectors'
import { fillEmptyParts } from './empty-parts'
import { evolution } from './evolution'
import { withLocality } from './locality'
import { cutRecursively } from './recursive'
import { HMETIS, MLPART } from './schemes'
import type { Bisector } from './two-way'

/** As a stage, the goal is saved with its flow, and a study can sweep it. */
export const goal: Stage<Partition> = defineStage({
  name: 'partition-goal',
  setsGoal: true,
  summary: 'Says which partition is wanted, and refuses one that cannot exist.',
  params: z.object({
    parts: z.int().min(1).max(65536).default(2).describe('How many parts.'),
    ubfactor: z
      .number()
      .min(0)
      .max(50)
      .default(2)
      .describe('How far a side of each bisection may be from its target, in percent, as in hMETIS.'),
    targets: z
      .array(z.number().positive())
      .default([])
      .describe("Each part's target, in any unit. Empty for equal parts."),
    objective: z
      .enum(['cut', 'connectivity'])
      .default('cut')
      .describe('A cut net counts once, or once for each further part.'),
  }),
  *run(partition: Partition, settings, { fromScratch }) {
    const { parts, targets } = settings
    if (targets.length > 0 && targets.length !== parts)
      throw new InputError(`There are ${targets.length} targets for ${parts} parts.`)
    for (const given of fromScratch ? [partition.fixed] : [partition.fixed, partition.partOf]) {
      const cell = given.findIndex((part) => part >= parts)
      if (cell >= 0)
        throw new InputError(
          `Cell '${partition.design.cellNames[cell]}' is given part ${given[cell]}, and the last is ${parts - 1}.`,
        )
    }
    partition.goal = structuredClone(settings)
    partition.requirePossible()
    yield { fraction: 1 }
  },
})

/** A stage that reaches the goal by recursive bisection. */
function bisecting<Schema extends z.ZodObject>(
  name: string,
  summary: string,
  params: Schema,
  bisector: (settings: z.output<Schema>, pool?: ThreadPool) => Bisector,
): Stage<Partition> {
  return defineStage({
    name,
    summary,
    params,
    *run(partition: Partition, settings, { random, fromScratch, pool }) {
      const { graph, bounds, fixed, partOf } = partition
      const problem = { graph, bounds, fixed, splitsNets: partition.goal.objective === 'connectivity' }
      yield* cutRecursively(problem, bisector(settings, pool), random, partOf, !fromScratch)
      fillEmptyParts(partition)
    },
  })
}

const starts = (usual: number): z.ZodDefault<z.ZodInt> =>
  z.int().min(1).max(1000).default(usual).describe('Independent starts. The best is kept.')
const cycles = (usual: number): z.ZodDefault<z.ZodInt> =>
  z.int().min(0).max(100).default(usual).describe('Most V-cycles on the best start.')

export const fm = bisecting(
  'fm',
  'Fiduccia-Mattheyses with gain buckets, from random cuts.',
  z.object({ starts: starts(20) }),
  (own, pool) => bestOfStarts('fm', own.starts, pool),
)

export const fmc = bisecting(
  'fmc',
  'FM on levels of collapsed cliques.',
  z.object({ starts: starts(10) }),
  (own, pool) => bestOfStarts('fmc', own.starts, pool),
)

export const hmetis = bisecting(
  'hmetis',
  'FirstChoice levels, several first cuts, FM with an early exit, and V-cycles.',
  z.object({ starts: starts(20), cycles: cycles(10) }),
  (own, pool) => withCycles(bestOfStarts('hmetis', own.starts, pool), HMETIS, own.cycles),
)

export const mlpart = bisecting(
  'mlpart',
  'Levels of pairs rated by the pins they save, biased random first cuts, and FM with a relaxed balance.',
  z.object({ starts: starts(10), cycles: cycles(1) }),
  (own, pool) => withCycles(bestOfStarts('mlpart', own.starts, pool), MLPART, own.cycles),
)

export const nap = bisecting(
  'nap',
  'Nonlinear placement along a line, in two bins.',
  z.object({ starts: starts(20) }),
  (own, pool) => bestOfStarts('nap', own.starts, pool),
)

export const evolving = bisecting(
  'evolving',
  'Many coarse starts on a few hierarchies, flow-based refinement, and recombination.',
  z.object({
    hierarchies: z.int().min(1).max(100).default(4).describe('Independent sets of fine levels.'),
    starts: z.int().min(1).max(1000).default(4).describe('Starts on the coarse levels of each.'),
    flowRounds: z.int().min(0).max(100).default(1).describe('Most rounds of refinement by maximum flows.'),
  }),
  (own, pool) => withLocality(evolution(own, pool)),
)
