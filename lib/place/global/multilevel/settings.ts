import { z } from 'zod'
import { affinityComponents } from '../../../core/cluster/affinity-components'
import { bestChoice } from '../../../core/cluster/best-choice'
import type { Clustering } from '../../../core/cluster/clustering'
import { edgeSeparability } from '../../../core/cluster/edge-separability'
import { evenChoice, firstChoice, leastDegreeChoice } from '../../../core/cluster/first-choice'
import { netCluster } from '../../../core/cluster/net-cluster'
import { safeChoice } from '../../../core/cluster/safe-choice'
import { uniformClusters } from '../../../core/cluster/uniform'
import { taking } from '../../../core/run/plugin'
import { minCutClusters, topDownClusters } from '../../../partition/min-cut-clusters'

export const levelParams = z.object({
  clustering: taking(
    'clustering',
    z
      .enum([
        'first-choice',
        'mpl-fc',
        'mpl5-fc',
        'esc',
        'even-choice',
        'best-choice',
        'net-cluster',
        'uniform',
        'min-cut',
        'top-down',
        'SC-G',
        'SC-R',
        'SC',
      ])
      .default('first-choice')
      .describe('How cells are gathered. The last three are the modes of SafeChoice.'),
  ),
  ratio: z.number().min(0.01).max(0.95).default(0.3).describe('Clusters in a level for each cell in the one before.'),
  largest: z
    .number()
    .min(1)
    .max(100)
    .default(3)
    .describe('Most area of a cluster, over the mean that the ratio gives.'),
  costLimit: z.number().min(0).max(1000).default(21).describe("The cost at which SafeChoice's mode SC stops."),
  coarsest: z.int().min(2).max(1e6).default(500).describe('Coarsening ends at this many movable cells or fewer.'),
  fewest: z.int().min(0).max(30).default(0).describe('Levels of clusters that even a design under `coarsest` gets.'),
  most: z.int().min(0).max(30).default(30).describe('Most levels of clusters; 0 places flat.'),
  start: z
    .enum(['quadratic', 'clique', 'random', 'kept'])
    .default('quadratic')
    .describe('How the coarsest level is first placed. A start that is kept, or given, guides the clustering too.'),
  tries: z
    .int()
    .min(1)
    .max(100)
    .default(1)
    .describe('Times that the coarse levels are made and placed. The best goes on.'),
  sparseTries: z
    .int()
    .min(1)
    .max(100)
    .default(1)
    .describe('Least tries where standard cells cover under 15% of the core.'),
  triedCells: z
    .int()
    .min(2)
    .max(1e6)
    .default(10000)
    .describe('Tries are judged on the first level of clusters this small.'),
  cycles: z.int().min(1).max(10).default(1).describe('V-cycles. Each after the first clusters by distance too.'),
  interpolation: z
    .enum(['centre', 'weighted', 'from-placed', 'row'])
    .default('weighted')
    .describe(
      "Where a cluster's cells go: to its centre, toward all their neighbours or the placed ones, or side by side.",
    ),
  finest: z.boolean().default(true).describe('Place the cells themselves too, at the end of the last cycle.'),
  macroShifting: z.boolean().default(false).describe('After each level of clusters, make the larger macros legal.'),
  whiteSpace: z.boolean().default(false).describe('After each level of clusters, shift cut lines to remove overflow.'),
})

export type LevelSettings = z.output<typeof levelParams>

export function chosenClustering({ clustering, costLimit }: LevelSettings): Clustering {
  const named: Record<LevelSettings['clustering'], Clustering> = {
    'first-choice': firstChoice,
    'mpl-fc': leastDegreeChoice,
    'mpl5-fc': affinityComponents,
    esc: edgeSeparability,
    'even-choice': evenChoice,
    'best-choice': bestChoice,
    'net-cluster': netCluster,
    uniform: uniformClusters,
    'min-cut': minCutClusters,
    'top-down': topDownClusters(),
    'SC-G': safeChoice({ mode: 'SC-G', costLimit }),
    'SC-R': safeChoice({ mode: 'SC-R', costLimit }),
    SC: safeChoice({ mode: 'SC', costLimit }),
  }
  return named[clustering]
}
