import { z } from 'zod'
import { indices } from '../../core/model/arrays'
import type { Floorplan } from '../floorplan'
import { type Rects, boxAt } from '../../core/model/geometry'
import { clustersBy } from '../../core/model/hypergraph'
import { sampleCosts } from '../../core/numeric/annealer'
import type { Random } from '../../core/numeric/random'
import { subgraph } from '../../partition/recursive'
import { defineStage, type Progress, reporting } from '../../core/run/stage'
import { BlockNets } from '../block-nets'
import { Subcircuit, graphOf } from '../subcircuit'
import { objectiveOf } from '../packing/annealing'
import { NormalizedFreeObjective, sampledNorms } from '../packing/normalized'
import { type Effort, PackingSearch, TEMPERATURES } from '../packing/search'
import { emptyRects, setBox } from '../rects'
import { clusterModules } from './clustering'
import { blocksIn, decluster, topLevel, type TreeLevel } from './declustering'

const params = z.object({
  sizeWeight: z
    .number()
    .min(0)
    .max(1)
    .default(0.002)
    .describe("The share of a cluster's squared diagonal that counts as dead space. The paper has none."),
  relation: z
    .enum(['best', 'random'])
    .default('best')
    .describe('How a pair lies: turned to waste least, or unturned and beside or above each other at random.'),
  leftChild: z
    .enum(['width', 'height'])
    .default('width')
    .describe("Of two stacked modules, the greater in this takes their cluster's left child."),
  cost: z
    .enum(['goal', 'normalized'])
    .default('goal')
    .describe("Without an outline: the goal's mix of area and wirelength, or the paper's equation 3."),
  schedule: z
    .enum(['geometric', 'squares'])
    .default('geometric')
    .describe('Levels by `growth`, `movesPerModule` and `hottest`, or as in Figure 9, by `tries` and `acceptance`.'),
  tries: z.int().min(0).max(1e6).default(400).describe('p: level i has i times this many moves at each temperature.'),
  acceptance: z
    .number()
    .min(1e-100)
    .max(0.999)
    .default(1e-6)
    .describe('P: the chance that an average uphill move is taken at the first temperature.'),
  growth: z.number().min(1.1).max(10).default(1.5).describe('Modules on a level for each on the one before.'),
  movesPerModule: z
    .int()
    .min(0)
    .max(1e7)
    .default(5000)
    .describe('Moves for each module on a level of up to 64. Larger levels get fewer.'),
  hottest: z
    .number()
    .min(1e-3)
    .max(100)
    .default(0.1)
    .describe('The first temperature on those levels. Larger levels start cooler.'),
})

const FULL_EFFORT_MODULES = 64
const COLDEST = 0.01
const SAMPLED_MOVES = 100

type Settings = z.output<typeof params>

export const multilevelTree = defineStage({
  name: 'multilevel-b-star-tree',
  summary:
    'Clusters blocks in pairs down to one, and then takes the clusters apart in a B*-tree, annealing each level.',
  params,
  *run(floorplan: Floorplan, given, { random }) {
    // A program may have written out the first release's parameters by hand.
    const settings = params.parse(given)
    const subcircuit = new Subcircuit(floorplan)
    subcircuit.write(yield* packByLevels(subcircuit, settings, random))
  },
})

/** Figure 9. */
function* packByLevels(subcircuit: Subcircuit, settings: Settings, random: Random): Generator<Progress, Rects> {
  const { blocks, cells, floorplan, outline } = subcircuit
  const areaWeight = outline ? 0.5 : floorplan.goal.areaWeight
  const clustering = clusterModules(
    blocks,
    subgraph(graphOf(floorplan.design), cells, true),
    { ...settings, areaWeight },
    random,
  )
  let level = topLevel(yield* reporting(clustering, () => ({ fraction: 0 })))
  let i = 0
  do {
    const count = modulesOnLevel(++i, level.modules.length, blocks.count, settings)
    const fraction = Math.log(count) / Math.log(blocks.count + 1)
    level = decluster(level, blocks.count - count, blocks, settings.leftChild)
    const { tree } = level
    const nets = areaWeight < 1 ? netsOf(level, subcircuit) : undefined
    const objective =
      settings.cost === 'normalized' && !outline
        ? new NormalizedFreeObjective(areaWeight, nets, sampledNorms(tree, nets, random), blocks.totalArea)
        : objectiveOf(subcircuit, nets, tree.blocks.meanSide)
    const search = new PackingSearch(tree, objective)
    const effort =
      settings.schedule === 'squares'
        ? sampledEffort(search, i, settings, random)
        : taperedEffort(count, nets, settings)
    yield* reporting(search.run(effort, random), () => ({ fraction }))
    const rects = blockRects(level, subcircuit)
    const deadSpace = 1 - blocks.totalArea / (tree.size.width * tree.size.height)
    yield {
      fraction,
      metrics: { hpwl: subcircuit.nets.total(rects), deadSpace, modules: count },
      commit: () => subcircuit.write(rects),
    }
  } while (level.modules.length < blocks.count)
  return blockRects(level, subcircuit)
}

/** Figure 9 has ⌈lg n⌉ levels. Its squares do not add up to a large n, so the last level takes apart what is left. */
function modulesOnLevel(i: number, before: number, blockCount: number, { schedule, growth }: Settings): number {
  if (schedule === 'geometric') return Math.min(blockCount, Math.ceil(before * growth))
  return i >= Math.log2(blockCount) ? blockCount : Math.min(blockCount, before + i ** 2)
}

function taperedEffort(count: number, nets: BlockNets | undefined, { movesPerModule, hottest }: Settings): Effort {
  const share = Math.min(1, FULL_EFFORT_MODULES / count)
  const work = count + (nets?.work ?? 0) / 4
  return {
    from: Math.max(2 * COLDEST, hottest * share ** 2),
    to: COLDEST,
    moves: (movesPerModule * (share * count) ** 2) / work,
  }
}

/** Section IV-B: the first temperature is -Δavg / ln P, and level i has i × p tries at each. */
function sampledEffort(search: PackingSearch, i: number, { tries, acceptance }: Settings, random: Random): Effort {
  const rises = sampleCosts(search, SAMPLED_MOVES, 1, random).filter((cost) => cost > 0)
  const meanRise = rises.reduce((sum, rise) => sum + rise, 0) / rises.length || 0
  return { from: Math.max(2 * COLDEST, -meanRise / Math.log(acceptance)), to: COLDEST, moves: TEMPERATURES * i * tries }
}

/** Where the blocks lie if every cluster is taken apart now. */
function blockRects(level: TreeLevel, { blocks }: Subcircuit): Rects {
  const { modules, tree } = decluster(level, 0, blocks)
  const rects = emptyRects(blocks.count)
  modules.forEach(({ leader }, node) => setBox(rects, leader, boxAt(tree, node)))
  return rects
}

/** The nets between a level's modules, and to the pads. */
function netsOf({ modules }: TreeLevel, { floorplan, cells, pads }: Subcircuit): BlockNets {
  const { design } = floorplan
  const leaderOf = indices(design.cellCount)
  for (const module of modules) for (const block of blocksIn(module)) leaderOf[cells[block]] = cells[module.leader]
  const clusters = clustersBy(design.cellCount, (cell) => leaderOf[cell])
  const cellOf = new Int32Array(clusters.count)
  clusters.of.forEach((cluster, cell) => (cellOf[cluster] = cell))
  const vertices = Int32Array.from(modules, ({ leader }) => clusters.of[cells[leader]])
  return new BlockNets(graphOf(design).contract(clusters), vertices, (vertex) => pads(cellOf[vertex]))
}
