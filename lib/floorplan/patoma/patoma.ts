import { z } from 'zod'
import type { Floorplan } from '../floorplan'
import { ACROSS, type Axis, boundingBox, type Box, clamp, SIDE } from '../../core/model/geometry'
import { NoLegalResultError } from '../../core/model/errors'
import { cutBox, longerAxis, type Region } from '../../core/model/halving'
import type { Random } from '../../core/numeric/random'
import { defineStage, reporting } from '../../core/run/stage'
import { Blocks } from '../blocks'
import { Subcircuit, requireOutline } from '../subcircuit'
import { moved } from '../rects'
import { throughCuts } from '../slicing/through-cuts'
import { Splitter, splittingParams } from '../splitter'
import { packInRows } from './rob'
import { padded, zeroDeadSpace } from './zds'

const params = z.object({
  ...splittingParams({ imbalance: 0.1, starts: 1 }),
  lookAhead: z.boolean().default(true).describe('Accept a cut only if both sides can be packed.'),
  tries: z
    .int()
    .min(1)
    .max(100)
    .default(8)
    .describe("Cuts that are tried in a region before the look-ahead's own is taken."),
  cutlineSteps: z
    .int()
    .min(0)
    .max(30)
    .default(6)
    .describe('Steps of the search for a cut line at which both sides pack.'),
  weighedCuts: z
    .int()
    .min(1)
    .max(1e5)
    .default(6)
    .describe("How many of the look-ahead's own cuts are weighed, the most even first."),
  fallback: z
    .boolean()
    .default(true)
    .describe(
      'Try rows where ZDS fails, and rows along the longer side. If the first packing fails, enlarge the outline.',
    ),
})

/** A region, and a legal box for each of its cells if one is known. */
interface Node extends Region {
  readonly packing?: readonly Box[]
}

/** If the blocks cannot be packed into the outline, it grows by this factor until they can, to find the closest fit. */
const GROWTH = 1.005
/** A region that is less long than this may be cut along either side. */
const SQUARISH = 1.3

/** PATOMA (Figure 1). Every region keeps a legal packing, so the end is legal if the start is. */
export const lookAheadBisection = defineStage({
  name: 'look-ahead-bisection',
  summary:
    'Recursive bisection in which each side of each cut is first packed, by ZDS if it is all soft, and else in rows.',
  params,
  check: (floorplan: Floorplan) => void requireOutline(floorplan, 'PATOMA'),
  *run(floorplan: Floorplan, given, { random, pool }) {
    // A program may have written out the first release's parameters by hand.
    const settings = { ...params.parse(given), pool }
    const cutter = new Cutter(floorplan, settings, random)
    let level = [cutter.root(requireOutline(floorplan, 'PATOMA'))]
    let interrupts = 0
    for (let depth = 0; level.length > 0; depth++) {
      const fraction = Math.min(1, depth / (Math.log2(floorplan.design.movable.length) + 3))
      const next: Node[] = []
      for (const node of level) {
        if (node.cells.length === 1) cutter.finish(node)
        else {
          let cut: Node[] | undefined
          for (let i = 0; i < settings.tries && !cut; i++)
            cut = yield* reporting(cutter.cut(node, i % 2 === 1), () => ({ fraction }))
          interrupts += +!cut
          next.push(...(cut ?? cutter.inherit(node)).map((half) => cutter.splitter.settle(half)))
        }
      }
      level = next
      yield { fraction, metrics: { hpwl: floorplan.hpwl, interrupts } }
    }
    // What was cut from a larger outline may still fit the real one, once it is moved in.
    const subcircuit = new Subcircuit(floorplan)
    subcircuit.write(subcircuit.read())
  },
})

class Cutter {
  readonly splitter: Splitter
  /** Numbered as the design's cells. */
  private readonly blocks: Blocks

  constructor(
    private readonly floorplan: Floorplan,
    private readonly settings: z.output<typeof params>,
    random: Random,
  ) {
    this.splitter = new Splitter(floorplan, settings, 'propagated', random)
    this.blocks = Blocks.of(floorplan.design, Int32Array.from(floorplan.x.keys()))
  }

  root(box: Box): Node {
    for (let node = { box, cells: this.floorplan.design.movable }; ;) {
      const packing = this.pack(node)
      if (packing || !this.settings.lookAhead) return this.splitter.settle({ ...node, packing })
      if (!this.settings.fallback)
        throw new NoLegalResultError(
          `PATOMA's first packing of ${this.floorplan.design.name} does not fit the outline.`,
        )
      node = { ...node, box: { ...box, width: node.box.width * GROWTH, height: node.box.height * GROWTH } }
    }
  }

  /** The halves of a min-cut, with the cut line slid until both pack. Nothing if it finds no such line. */
  *cut(node: Node, isAcross: boolean): Generator<unknown, Node[] | undefined> {
    const { width, height } = node.box
    const axis =
      isAcross && Math.max(width / height, height / width) < SQUARISH
        ? ACROSS[longerAxis(node.box)]
        : longerAxis(node.box)
    const halves = yield* this.splitter.split(node, axis)
    if (!this.settings.lookAhead) return halves
    const [below, above] = halves.map(({ cells }) => this.splitter.areaOf(cells) / (node.box.width * node.box.height))
    let [low, share, high] = [below, below / (below + above), 1 - above]
    for (let step = 0; step <= this.settings.cutlineSteps; step++, share = (low + high) / 2) {
      const tried = cutBox(node.box, axis, share).map((box, side) => ({ box, cells: halves[side].cells }))
      const [first, second] = tried.map((half) => ({ ...half, packing: this.pack(half) }))
      if (first.packing && second.packing) return [first, second]
      if (first.packing) high = share
      else if (second.packing) low = share
      else break
    }
    return undefined
  }

  /** The halves of one of the cuts in a region's own packing, in the order and at the cut that give the shortest wires. */
  inherit(node: Node): Node[] {
    const packing = node.packing!
    const { nets } = new Subcircuit(this.floorplan, node.cells)
    const unevenness = ({ count }: { count: number }): number => Math.abs(count - packing.length / 2)
    const cuts = throughCuts(packing)
      .sort((a, b) => unevenness(a) - unevenness(b))
      .slice(0, this.settings.weighedCuts)
    const options = cuts.flatMap(({ axis, order, count }) => {
      const groups = [order.slice(0, count), order.slice(count)]
      return [groups, groups.toReversed()].map((ordered) => {
        const halves = this.halvesOf(node, ordered, axis)
        ordered.forEach((group, side) => {
          const { x, y, width, height } = halves[side].box
          for (const i of group) [nets.x[i], nets.y[i]] = [x + width / 2, y + height / 2]
        })
        return { halves, length: nets.total() }
      })
    })
    return options.reduce((best, option) => (option.length < best.length ? option : best)).halves
  }

  /** A single block goes to the centre of its region. Without look-ahead, it may not fit there. */
  finish({ box, cells: [cell] }: Node): void {
    const tall = this.blocks.sideNear(cell, box.height)
    const { width, height } = this.blocks.shapeWithin(cell, box.width, box.height) ?? {
      width: this.blocks.otherSide(cell, tall),
      height: tall,
    }
    this.floorplan.put(cell, {
      x: box.x + (box.width - width) / 2,
      y: box.y + (box.height - height) / 2,
      width,
      height,
    })
  }

  /** Each group keeps its packing. The cut line goes as near as that allows to where both sides are equally full. */
  private halvesOf({ box, cells, packing }: Node, groups: readonly (readonly number[])[], axis: Axis): Node[] {
    const bounds = groups.map((group) => boundingBox(group.map((i) => packing![i])))
    const members = groups.map((group) => Int32Array.from(group, (i) => cells[i]))
    const [below, above] = members.map((own) => this.splitter.areaOf(own))
    const [first, second] = bounds.map((own) => own[SIDE[axis]] / box[SIDE[axis]])
    return cutBox(box, axis, clamp(below / (below + above), first, 1 - second)).map((half, side) => {
      const boxes = groups[side].map((i) => moved(packing![i], half.x - bounds[side].x, half.y - bounds[side].y))
      return { box: half, cells: members[side], packing: boxes }
    })
  }

  private pack({ box, cells }: Region): Box[] | undefined {
    const { blocks } = this
    const { fallback } = this.settings
    const members = [...cells]
    if (members.every((cell) => blocks.isSoft(cell))) {
      const areas = members.map((cell) => blocks.area[cell])
      for (const given of [areas, padded(areas, box.width * box.height - this.splitter.areaOf(cells))]) {
        const boxes = zeroDeadSpace(given, box)
        if (boxes.every(({ width, height }, i) => blocks.shapeWithin(members[i], width, height))) return boxes
      }
      if (!fallback) return undefined
    }
    return packInRows(blocks, members, box) ?? (fallback ? packInRows(blocks, members, box, true) : undefined)
  }
}
