import { indices } from '../../model/arrays'
import { InputError } from '../../model/errors'
import type { Size } from '../../model/geometry'
import { Blocks, type BlockSource, SLACK } from '../blocks'
import { Packing } from './packing'

/** A binary tree on blocks: the root, and each block's two children, with -1 for none. */
export interface TreeLinks {
  readonly root: number
  /** The lowest block against its right side. */
  readonly left: ArrayLike<number>
  /** The block above it, at the same x. */
  readonly right: ArrayLike<number>
}

/**
 * A B*-tree (Chang, Chang, Wu and Wu). The tree gives each block its x, and the block drops onto the contour of those
 * before it, so packing takes linear time.
 *
 * @example
 * const tree = new BStarTree([{ width: 4, height: 2 }, { width: 1, height: 3 }, { width: 2, height: 2 }])
 * tree.move(2, 1, 'y')
 * tree.pack() // { width: 6, height: 5 }
 */
export class BStarTree extends Packing {
  /** By node. The last node holds no block: its left child is the root. */
  private readonly left: Int32Array
  private readonly right: Int32Array
  private readonly parent: Int32Array
  private readonly blockAt: Int32Array
  private readonly nodeOf: Int32Array
  /** The contour is a list of stretches, each the top of a node: where it ends, how high it is, and its neighbours. */
  private readonly end: Float64Array
  private readonly top: Float64Array
  private readonly next: Int32Array
  private readonly previous: Int32Array
  private readonly stack: Int32Array

  /** Without `links`, the blocks stand in rows that make a rough square. */
  constructor(source: BlockSource, links?: TreeLinks)
  /** @internal */
  constructor(source: Blocks, links?: TreeLinks)
  constructor(source: BlockSource | Blocks, links?: TreeLinks) {
    const blocks = Blocks.from(source)
    const nodes = blocks.count + 1
    const code = new Int32Array(5 * nodes).fill(-1)
    super(blocks, code)
    ;[this.left, this.right, this.parent, this.blockAt, this.nodeOf] = [0, 1, 2, 3, 4].map((i) =>
      code.subarray(i * nodes, (i + 1) * nodes),
    )
    ;[this.end, this.top] = [0, 1].map(() => new Float64Array(nodes + 1))
    ;[this.next, this.previous, this.stack] = [0, 1, 2].map(() => new Int32Array(nodes + 1))
    this.blockAt.set(indices(blocks.count))
    this.nodeOf.set(this.blockAt)
    this.link(links ?? inRows(blocks, Math.sqrt(blocks.totalArea)))
    this.pack()
  }

  /** The tree as it stands. */
  get links(): TreeLinks {
    const blockOf = (node: number): number => (node < 0 ? -1 : this.blockAt[node])
    const children = (side: Int32Array): number[] => Array.from(this.x, (_, block) => blockOf(side[this.nodeOf[block]]))
    return { root: blockOf(this.left[this.x.length]), left: children(this.left), right: children(this.right) }
  }

  /** The skyline after the last `pack`, from left to right. */
  get contour(): { from: number; to: number; height: number }[] {
    const stretches = []
    for (
      let from = 0, node = this.next[this.x.length];
      node <= this.x.length;
      from = this.end[node], node = this.next[node]
    )
      stretches.push({ from, to: this.end[node], height: this.top[node] })
    return stretches
  }

  pack(): Size {
    const { left, right, parent, blockAt, end, top, next, previous, stack, x, y, width, height, size } = this
    const head = x.length
    const floor = head + 1
    next[head] = floor
    end[floor] = Infinity
    let widest = 0
    let highest = 0
    stack[0] = left[head]
    for (let depth = 1; depth > 0;) {
      const node = stack[--depth]
      const above = parent[node]
      const block = blockAt[node]
      const isBeside = left[above] === node
      const before = isBeside ? above : previous[above]
      const from = isBeside ? end[above] : x[blockAt[above]]
      const to = from + width[block]
      let level = 0
      let under = next[before]
      for (let reach = from; reach < to - SLACK;) {
        if (top[under] > level) level = top[under]
        reach = end[under]
        if (reach <= to + SLACK) under = next[under]
      }
      x[block] = from
      y[block] = level
      end[node] = to
      top[node] = level + height[block]
      previous[node] = before
      next[before] = node
      next[node] = under
      if (to > widest) widest = to
      if (top[node] > highest) highest = top[node]
      if (right[node] >= 0) stack[depth++] = right[node]
      if (left[node] >= 0) stack[depth++] = left[node]
    }
    size.width = widest
    size.height = highest
    return size
  }

  swap(a: number, b: number): void {
    this.check(a)
    this.check(b)
    const { nodeOf, blockAt } = this
    const node = nodeOf[a]
    blockAt[(nodeOf[a] = nodeOf[b])] = a
    blockAt[(nodeOf[b] = node)] = b
  }

  move(block: number, beside: number, axis: 'x' | 'y'): void {
    this.check(block)
    this.check(beside)
    if (block === beside) return
    const { left, right, parent, blockAt, nodeOf } = this
    // A node with two children cannot leave, so the block sinks, and those of its row close the gap.
    let node = nodeOf[block]
    for (; left[node] >= 0 && right[node] >= 0; node = left[node]) this.swap(block, blockAt[left[node]])
    this.attach(parent[node], left[parent[node]] === node ? left : right, Math.max(left[node], right[node]))
    const side = axis === 'x' ? left : right
    left[node] = right[node] = -1
    this.attach(node, side, side[nodeOf[beside]])
    this.attach(nodeOf[beside], side, node)
  }

  private attach(node: number, side: Int32Array, child: number): void {
    side[node] = child
    if (child >= 0) this.parent[child] = node
  }

  private link({ root, left, right }: TreeLinks): void {
    const { count } = this.blocks
    const reached: number[] = []
    const reach = (node: number, side: Int32Array, child: number): void => {
      if (child === -1) return
      if (!(child in this.x) || this.parent[child] >= 0)
        throw new InputError(`The links name ${child} twice, or that is no block's index.`)
      this.attach(node, side, child)
      reached.push(child)
    }
    reach(count, this.left, root)
    for (const node of reached) {
      reach(node, this.left, left[node])
      reach(node, this.right, right[node])
    }
    if (reached.length < count) throw new InputError(`The links leave out ${count - reached.length} of the blocks.`)
  }
}

/** The blocks in their order, in rows of up to a width. */
export function inRows({ count, width }: Blocks, rowWidth: number): TreeLinks {
  const [left, right] = [0, 1].map(() => new Int32Array(count).fill(-1))
  for (let block = 1, first = 0, filled = width[0]; block < count; filled += width[block++]) {
    if (filled + width[block] <= rowWidth) left[block - 1] = block
    else [right[first], first, filled] = [block, block, 0]
  }
  return { root: 0, left, right }
}
