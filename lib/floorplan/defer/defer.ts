import { z } from 'zod'
import type { Floorplan } from '../floorplan'
import { AXES, type Rects, type Size } from '../../core/model/geometry'
import type { Random } from '../../core/numeric/random'
import { defineStage, type Progress, reporting } from '../../core/run/stage'
import { Subcircuit, isBetter, type PackingQuality, WORST } from '../subcircuit'
import { pushToCentre, pushToCorner, shiftBlocks, SHIFTING_PASSES } from '../compaction'
import { copyOf, misfit } from '../rects'
import { arrange, rectsOf } from '../slicing/slice'
import { MOST_ENUMERATED, type SlicingTree } from '../slicing/slicing-tree'
import { type Splitting, splittingParams } from '../splitter'
import { Combiner, LONGEST_USEFUL } from './combining'
import { partitioned } from './hierarchy'
import { PAPER_RUNS, PLAIN_RUN } from './runs'
import { mirror, swapInDetail, swapRoughly } from './swapping'

const technique = (meaning: string): z.ZodDefault<z.ZodBoolean> => z.boolean().default(true).describe(meaning)

const params = z.object({
  maxN: z
    .int()
    .min(1)
    .max(MOST_ENUMERATED)
    .default(10)
    .describe('Most blocks in a subcircuit, whose packings are all enumerated.'),
  ...splittingParams({ imbalance: 0.1, starts: 3 }),
  candidates: z.int().min(2).max(200).default(21).describe('Most points of the final curve that are traced back.'),
  softSamples: z
    .int()
    .min(0)
    .max(1e5)
    .default(20000)
    .describe('Shapes sampled over all soft blocks, beyond four each.'),
  runs: z.int().min(1).max(10).default(10).describe('Most runs, each packing harder than the last, until one fits.'),
  plainRuns: z.int().min(0).max(9).default(2).describe("Runs with no high-level packing, before the paper's eight."),
  softCountsAs: z.int().min(1).max(10).default(2).describe('The blocks that a soft one counts as, toward `maxN`.'),
  longestUseful: z
    .number()
    .min(1)
    .max(1e9)
    .default(LONGEST_USEFUL)
    .describe('A big gap counts only among shapes up to this aspect ratio.'),
  squareOnly: technique(
    'With no outline, trace back only shapes within an aspect ratio of 1.5, unless area alone counts.',
  ),
  finishEach: z.boolean().default(false).describe('Compact and shift every candidate before the best is chosen.'),
  netModel: z
    .enum(['exact', 'propagated'])
    .default('exact')
    .describe('At the first cut: exact net weights, or unit weights.'),
  terminalPropagation: technique('Let the pads steer the first cut.'),
  pruning: technique('Thin the curves out as far as the white space allows.'),
  highLevel: technique('If nothing fits, enumerate the packings of subfloorplans too.'),
  roughSwapping: technique('Order the parts of each slice with their blocks at their centres.'),
  detailedSwapping: technique('Order them again with the blocks where they are.'),
  mirroring: technique('Reflect each slice if that shortens the wires.'),
})

type DeferSettings = z.output<typeof params>

/** With no outline, pruning may spend this share of the blocks' area. */
const FREE_BUDGET = 0.05

export interface Packed extends PackingQuality {
  readonly rects: Rects
}

export const deferredSlicing = defineStage({
  name: 'deferred-slicing',
  summary: 'Partitions into one generalized slicing tree, traces back the shapes that fit, and orders each slice.',
  params,
  *run(floorplan: Floorplan, given, { random, pool }) {
    // A program may have written out the first release's parameters by hand.
    const settings = params.parse(given)
    const subcircuit = new Subcircuit(floorplan)
    subcircuit.write((yield* sliceByDeferring(subcircuit, { ...settings, pool }, random)).rects)
  },
})

/** Steps 1 to 4 of Figure 1, run again with harder packing until the outline is met. */
function* sliceByDeferring(
  subcircuit: Subcircuit,
  settings: DeferSettings & Splitting,
  random: Random,
): Generator<Progress, Packed> {
  const { blocks, outline } = subcircuit
  const budget = outline ? outline.width * outline.height - blocks.totalArea : FREE_BUDGET * blocks.totalArea
  let best = { ...WORST, rects: subcircuit.read() }
  let combiner: Combiner | undefined
  const runs = [...Array.from({ length: settings.plainRuns }, () => PLAIN_RUN), ...PAPER_RUNS]
  for (const [index, run] of runs.slice(0, settings.runs).entries()) {
    const at = (fraction: number) => (): Progress => ({ fraction: index > 0 ? 0.9 : fraction })
    let tree: SlicingTree | undefined
    if (run.partitions) {
      const hierarchy = yield* reporting(partitioned(subcircuit, { ...settings, ...run }, random), at(0))
      combiner = new Combiner(blocks, hierarchy, settings)
      tree = yield* reporting(combiner.combine(budget), at(0.3))
    }
    if (
      settings.highLevel &&
      run.gapRatio < Infinity &&
      outline &&
      !tree?.curve.points.some((point) => misfit(point, outline) === 0)
    )
      tree = yield* reporting(combiner!.recombine(run), at(0.5))
    for (const point of tree ? candidatesOf(tree, subcircuit, settings) : []) {
      const rects = yield* reporting(traceBack(tree!, point, subcircuit, settings), at(0.7))
      if (settings.finishEach) {
        yield* reporting(pushToCentre(subcircuit, rects), at(0.7))
        yield* reporting(shiftBlocks(subcircuit, rects, SHIFTING_PASSES), at(0.7))
      }
      const packed = { ...subcircuit.qualityOf(rects), rects }
      if (isBetter(packed, best)) best = packed
      yield { ...at(0.7)(), metrics: { hpwl: subcircuit.nets.total(best.rects) } }
    }
    if (best.misfit === 0) break
  }
  return best
}

/** Section VII: the squarest points that fit, or else the nearest to fitting; with no outline, the smallest. */
function candidatesOf(
  { curve }: SlicingTree,
  { outline, floorplan }: Subcircuit,
  { candidates: most, squareOnly }: DeferSettings,
): Size[] {
  const first = (points: Size[], key: (point: Size) => number): Size[] =>
    points.sort((a, b) => key(a) - key(b)).slice(0, most)
  if (!outline) {
    const isAreaAlone = floorplan.goal.areaWeight === 1
    const compact = curve.points.filter(
      ({ width, height }) => isAreaAlone || !squareOnly || Math.abs(Math.log(width / height)) < 0.4,
    )
    return first(compact.length > 0 ? compact : curve.points, ({ width, height }) => width * height).slice(
      0,
      isAreaAlone ? 1 : most,
    )
  }
  const valid = curve.points.filter((point) => misfit(point, outline) === 0)
  return valid.length > 0
    ? first(valid, ({ width, height }) => Math.abs(Math.log(width / height)))
    : first(curve.points, (point) => misfit(point, outline))
}

/** Back-tracing and swapping. A floorplan that is too large is compacted toward the corner, where it may yet fit. */
function* traceBack(
  tree: SlicingTree,
  point: Size,
  subcircuit: Subcircuit,
  settings: DeferSettings,
): Generator<void, Rects> {
  const { nets, outline } = subcircuit
  const fits = !outline || misfit(point, outline) === 0
  const frame = fits && outline ? outline : point
  const root = arrange(tree.slice(point), frame.width / 2, frame.height / 2)
  if (settings.roughSwapping) swapRoughly(root, nets)
  else nets.total(rectsOf(root))
  if (settings.detailedSwapping) swapInDetail(root, nets)
  if (settings.mirroring) mirror(root, nets)
  if (fits) return rectsOf(root)
  const ways = AXES.map(() => copyOf(rectsOf(root)))
  for (const [i, axis] of AXES.entries()) yield* pushToCorner(ways[i], axis)
  return isBetter(subcircuit.qualityOf(ways[1]), subcircuit.qualityOf(ways[0])) ? ways[1] : ways[0]
}
