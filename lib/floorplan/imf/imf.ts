import { z } from 'zod'
import type { Floorplan } from '../floorplan'
import type { Axis } from '../../core/model/geometry'
import { longerAxis, type Region } from '../../core/model/halving'
import type { Random } from '../../core/numeric/random'
import { defineStage, type Progress, reporting } from '../../core/run/stage'
import { Subcircuit, requireOutline } from '../subcircuit'
import { BStarTree, inRows, type TreeLinks } from '../packing/b-star-tree'
import { NormalizedOutlineObjective, sampledNorms } from '../packing/normalized'
import { OutlineObjective } from '../packing/objectives'
import { PackingSearch } from '../packing/search'
import { Splitter, splittingParams } from '../splitter'

const params = z.object({
  nMax: z.int().min(2).max(1000).default(10).describe('Regions are cut until they have fewer blocks than this.'),
  ...splittingParams({ imbalance: 0.05, starts: 10 }),
  netModel: z
    .enum(['exact', 'propagated'])
    .default('exact')
    .describe('Exact net weights, or traditional terminal propagation.'),
  cutLine: z
    .enum(['balanced', 'middle'])
    .default('balanced')
    .describe('Where a region is divided: where both sides are equally full, or in halves.'),
  cost: z
    .enum(['overhang', 'normalized'])
    .default('overhang')
    .describe("With a price on blocks that stick out, or the paper's equation 3 alone."),
  restartAfter: z
    .int()
    .min(0)
    .max(1e6)
    .default(1)
    .describe('The accelerated search goes back to its best after this many kept moves with no gain; 0 for never.'),
  accelerated: z
    .boolean()
    .default(false)
    .describe('Search by area alone, and measure wires only where a step down fits.'),
  movesPerBlock: z.int().min(1).max(1e6).default(250).describe('Moves for each block on each level of merging.'),
  areaWeight: z.number().min(0).max(10).default(0.2).describe('k1: the weight of area, beside wirelength.'),
  aspectWeight: z
    .number()
    .min(0)
    .max(10)
    .default(0.5)
    .describe("k3: the weight of the aspect ratio's distance from the region's."),
})

type Settings = z.output<typeof params>

/** A region with its halves, and once it has been floorplanned, its tree on `cells` in their order. */
interface Node extends Region {
  cells: Int32Array
  halves?: Node[]
  tree?: BStarTree
}

/** A smallest region is annealed from a high temperature, and a merged one from a low one. */
const TEMPERATURES = { smallest: { from: 1, to: 0.01 }, merged: { from: 0.04, to: 0.004 } }
/** Beyond this many blocks, a region gets fewer moves as each costs more. */
const FULL_EFFORT_BLOCKS = 300
/** While the whole floorplan misses the outline it is annealed again, each time this much hotter. */
const RETRIES = { most: 6, heating: 1.5 }

/** IMF's Λ-cycle (Figure 4). */
export const partitionAndMerge = defineStage({
  name: 'partition-and-merge',
  summary: 'Cuts the outline into small regions, and then anneals and merges their B*-trees from the bottom up.',
  params,
  check: (floorplan: Floorplan) => void requireOutline(floorplan, 'IMF'),
  *run(floorplan: Floorplan, settings, { random, pool }) {
    const splitter = new Splitter(floorplan, { ...settings, pool }, settings.netModel, random, settings.cutLine)
    const nodes: Node[] = [splitter.settle({ box: requireOutline(floorplan, 'IMF'), cells: floorplan.design.movable })]
    for (const node of nodes) {
      if (node.cells.length < settings.nMax) continue
      const halves = yield* reporting(splitter.split(node, longerAxis(node.box)), () => ({ fraction: 0 }))
      node.halves = halves.map((half) => splitter.settle(half))
      nodes.push(...node.halves)
    }
    yield { fraction: 0, metrics: { hpwl: floorplan.hpwl } }

    const work = nodes.reduce((sum, { cells }) => sum + cells.length ** 2, 0)
    let done = 0
    for (const node of nodes.toReversed()) {
      const progress = (): Progress => ({ fraction: done / work })
      yield* reporting(floorplanRegion(floorplan, node, node === nodes[0], settings, random), progress)
      done += node.cells.length ** 2
      if (node.cells.length * 100 >= floorplan.design.movable.length)
        yield { ...progress(), metrics: { hpwl: floorplan.hpwl } }
    }
  },
})

/** Fixed-outline floorplanning of one region, with all else as terminals. A region that is not met keeps its closest fit. */
function* floorplanRegion(
  floorplan: Floorplan,
  node: Node,
  isWhole: boolean,
  settings: Settings,
  random: Random,
): Generator<unknown, void> {
  const { halves, box } = node
  if (halves) node.cells = Int32Array.from(halves.flatMap(({ cells }) => [...cells]))
  const subcircuit = new Subcircuit(floorplan, node.cells, box)
  const { blocks, nets } = subcircuit
  const tree = (node.tree = new BStarTree(
    blocks,
    halves ? merged(halves[0].tree!, halves[1].tree!, longerAxis(box)) : inRows(blocks, box.width),
  ))
  const { width, height } = subcircuit.read()
  tree.width.set(width)
  tree.height.set(height)

  const weights = { area: settings.areaWeight, aspect: settings.aspectWeight, isAccelerated: settings.accelerated }
  const objective =
    settings.cost === 'normalized'
      ? new NormalizedOutlineObjective(box, nets, sampledNorms(tree, nets, random), weights)
      : new OutlineObjective(box, nets, blocks.meanSide, weights)
  const search = new PackingSearch(tree, objective)
  // By area alone, most moves cost nothing, and a long walk would undo what the cuts and the smaller regions have found.
  const restartAfter = (settings.accelerated && halves && settings.restartAfter) || undefined
  const { from, to } = halves ? TEMPERATURES.merged : TEMPERATURES.smallest
  const moves = settings.movesPerBlock * Math.min(blocks.count, FULL_EFFORT_BLOCKS ** 2 / blocks.count)
  yield* search.run({ from, to, moves, restartAfter }, random)
  for (let retry = 1; isWhole && search.best.misfit > 0 && retry <= RETRIES.most; retry++)
    yield* search.run({ from: from * RETRIES.heating ** retry, to, moves: retry * moves, restartAfter }, random)
  subcircuit.write(tree)
  node.halves = undefined
}

/** Section III-C-3: the second tree hangs from the first's block that reaches furthest right, or from the top of its left edge. */
function merged(first: BStarTree, second: BStarTree, axis: Axis): TreeLinks {
  const [own, other] = [first.links, second.links]
  const shifted = (block: number): number => (block < 0 ? -1 : block + first.x.length)
  const [left, right] = (['left', 'right'] as const).map((side) => [
    ...Array.from(own[side]),
    ...Array.from(other[side], shifted),
  ])
  let hook = own.root
  if (axis === 'x')
    left[first.x.findIndex((x, block) => x + first.width[block] === first.size.width)] = shifted(other.root)
  else {
    while (right[hook] >= 0) hook = right[hook]
    right[hook] = shifted(other.root)
  }
  return { root: own.root, left, right }
}
