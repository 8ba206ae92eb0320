import { groupBy, type Groups } from '../core/model/arrays'
import type { Axis, Rects } from '../core/model/geometry'
import type { Hypergraph } from '../core/model/hypergraph'

/** A net on more points keeps its box, so that a move inside it need not look at them all. */
const MOST_SCANNED = 48

/** For each block, what it is tied to, and with which weight. */
interface Ties extends Groups {
  readonly weight: Float64Array
}

/**
 * The weighted wirelength of the nets on some blocks, kept up through trial moves. All other pins stand still. Half the
 * perimeter around three points is half the sum of their distances, so small nets become links between two points each,
 * which are summed without a branch.
 */
export class BlockNets {
  /** The blocks' centres. The caller moves them. */
  readonly x: Float64Array
  readonly y: Float64Array
  /** The same, followed by the points that stand still. */
  private readonly allX: Float64Array
  private readonly allY: Float64Array
  private readonly keptX: Float64Array
  private readonly keptY: Float64Array
  private readonly links: Ties
  /** The length of links between points that stand still. */
  private readonly constant: number
  /** The larger nets: those of each block, the points of each, and their lengths as kept and as tried. */
  private readonly netsOf: Groups
  private readonly nets: Ties
  private readonly lengths: Float64Array
  private readonly triedLengths: Float64Array
  private readonly triedNets: Int32Array
  /** Left, right, bottom and top of each net that keeps its box, as kept and as last measured. */
  private readonly keptBoxes: Float64Array
  private readonly boxes: Float64Array
  private readonly netTrial: Int32Array
  /** A link between two moved blocks is visited from both ends, so each visit counts half. */
  private readonly share: Float64Array
  private readonly hasBoxes: boolean
  private trial = 0
  private tried = { blocks: [] as ArrayLike<number>, blockCount: 0, netCount: 0 }

  /** Block `b` is the graph's vertex `vertices[b]`. `centreOf` says where any other vertex is. */
  constructor(graph: Hypergraph, vertices: Int32Array, centreOf: (vertex: number) => readonly [x: number, y: number]) {
    const count = vertices.length
    const { x, y, nets } = pointsOf(graph, vertices, centreOf)
    ;[this.allX, this.allY, this.keptX, this.keptY] = [x, y, x, y].map((values) => Float64Array.from(values))
    ;[this.x, this.y] = [this.allX.subarray(0, count), this.allY.subarray(0, count)]
    this.share = new Float64Array(x.length).fill(1)

    const links = Array.from(vertices, () => new Map<number, number>())
    let constant = 0
    for (const { points, weight } of nets.filter(({ points }) => points.length <= 3)) {
      const each = weight / (points.length - 1)
      for (const a of points) {
        for (const b of points) {
          if (a < count && a !== b) links[a].set(b, (links[a].get(b) ?? 0) + each)
          else if (a >= count && b > a) constant += each * (Math.abs(x[a] - x[b]) + Math.abs(y[a] - y[b]))
        }
      }
    }
    this.constant = constant
    const falling = links.map((own) => [...own].sort(([a], [b]) => b - a))
    this.links = tiesOf(
      falling.map((own) => own.map(([other]) => other)),
      falling.flat().map(([, weight]) => weight),
    )

    const large = nets.filter(({ points }) => points.length > 3)
    this.nets = tiesOf(
      large.map(({ points }) => points),
      large.map(({ weight }) => weight),
    )
    this.hasBoxes = large.some(({ points }) => points.length > MOST_SCANNED)
    const netOfPin = large.flatMap(({ points }, net) => points.map(() => net))
    const { start, items } = groupBy(this.nets.items, x.length)
    this.netsOf = { start, items: items.map((pin) => netOfPin[pin]) }
    ;[this.lengths, this.triedLengths] = [new Float64Array(large.length), new Float64Array(large.length)]
    ;[this.keptBoxes, this.boxes] = [new Float64Array(4 * large.length), new Float64Array(4 * large.length)]
    ;[this.triedNets, this.netTrial] = [new Int32Array(large.length), new Int32Array(large.length)]
  }

  /** About how many points `total` reads. */
  get work(): number {
    return this.links.items.length + this.nets.items.length
  }

  /** The most that moving a block by one unit along an axis can cost. */
  pullOn(block: number): number {
    const { links, netsOf, nets } = this
    const linked = links.weight
      .subarray(links.start[block], links.start[block + 1])
      .reduce((sum, weight) => sum + weight, 0)
    return netsOf.items
      .subarray(netsOf.start[block], netsOf.start[block + 1])
      .reduce((sum, net) => sum + nets.weight[net], linked)
  }

  /** The mean of `pullOn`, or 1 if there are no nets. */
  get meanPull(): number {
    return this.x.reduce((sum, _, block) => sum + this.pullOn(block), 0) / this.x.length || 1
  }

  /** Takes the centres from some rectangles, if given, and measures every net afresh. */
  total(rects?: Rects): number {
    const { allX: x, allY: y, lengths } = this
    const { start, items, weight } = this.links
    const count = this.x.length
    for (let block = 0; rects && block < count; block++) {
      x[block] = rects.x[block] + rects.width[block] / 2
      y[block] = rects.y[block] + rects.height[block] / 2
    }
    let total = this.constant
    for (let block = 0; block < count; block++) {
      const atX = (this.keptX[block] = x[block])
      const atY = (this.keptY[block] = y[block])
      // A block's links are in falling order, so this meets each link once.
      for (let at = start[block], end = start[block + 1]; at < end && items[at] > block; at++)
        total += weight[at] * (Math.abs(atX - x[items[at]]) + Math.abs(atY - y[items[at]]))
    }
    for (let net = 0; net < lengths.length; net++)
      total += lengths[net] = this.keepsBox(net) ? this.scan(net) : this.lengthOf(net)
    if (this.hasBoxes) this.keptBoxes.set(this.boxes)
    return total
  }

  /** What it costs that the first `count` of some blocks have moved since the lengths were last kept. */
  change(blocks: ArrayLike<number>, count: number = blocks.length): number {
    const { allX: x, allY: y, keptX, keptY, share, netsOf, netTrial, tried } = this
    const { start, items, weight } = this.links
    const trial = ++this.trial
    let change = 0
    let netCount = 0
    for (let i = 0; i < count; i++) share[blocks[i]] = 0.5
    for (let i = 0; i < count; i++) {
      const block = blocks[i]
      const nowX = x[block]
      const nowY = y[block]
      const wasX = keptX[block]
      const wasY = keptY[block]
      for (let at = start[block], end = start[block + 1]; at < end; at++) {
        const other = items[at]
        const now = Math.abs(nowX - x[other]) + Math.abs(nowY - y[other])
        change += share[other] * weight[at] * (now - Math.abs(wasX - keptX[other]) - Math.abs(wasY - keptY[other]))
      }
      for (let at = netsOf.start[block], end = netsOf.start[block + 1]; at < end; at++) {
        const net = netsOf.items[at]
        if (netTrial[net] === trial) continue
        netTrial[net] = trial
        this.triedNets[netCount] = net
        const length = this.keepsBox(net) ? this.lengthAfter(net, blocks, count) : this.lengthOf(net)
        change += (this.triedLengths[netCount++] = length) - this.lengths[net]
      }
    }
    for (let i = 0; i < count; i++) share[blocks[i]] = 1
    tried.blocks = blocks
    tried.blockCount = count
    tried.netCount = netCount
    return change
  }

  /** Keeps the last `change`. To undo one, move the centres back. */
  keep(): void {
    const { blocks, blockCount, netCount } = this.tried
    for (let i = 0; i < netCount; i++) {
      const net = this.triedNets[i]
      this.lengths[net] = this.triedLengths[i]
      if (this.keepsBox(net)) for (let at = 4 * net; at < 4 * net + 4; at++) this.keptBoxes[at] = this.boxes[at]
    }
    for (let i = 0; i < blockCount; i++) {
      this.keptX[blocks[i]] = this.x[blocks[i]]
      this.keptY[blocks[i]] = this.y[blocks[i]]
    }
  }

  /** The centres along an axis at which a block's nets are shortest, the others standing still. */
  bestRange(block: number, axis: Axis): [low: number, high: number] {
    const { links, netsOf, nets } = this
    const centres = axis === 'x' ? this.allX : this.allY
    const bends: { at: number; by: number }[] = []
    for (let at = links.start[block]; at < links.start[block + 1]; at++)
      bends.push({ at: centres[links.items[at]], by: 2 * links.weight[at] })
    for (const net of netsOf.items.subarray(netsOf.start[block], netsOf.start[block + 1])) {
      let [low, high] = [Infinity, -Infinity]
      for (let pin = nets.start[net]; pin < nets.start[net + 1]; pin++) {
        if (nets.items[pin] === block) continue
        low = Math.min(low, centres[nets.items[pin]])
        high = Math.max(high, centres[nets.items[pin]])
      }
      bends.push({ at: low, by: nets.weight[net] }, { at: high, by: nets.weight[net] })
    }
    if (bends.length === 0) return [-Infinity, Infinity]
    bends.sort((a, b) => a.at - b.at)
    let [median, slope] = [-1, -this.pullOn(block)]
    while (slope < 0 && median < bends.length - 1) slope += bends[++median].by
    return [bends[median].at, bends[slope === 0 ? median + 1 : median].at]
  }

  private keepsBox(net: number): boolean {
    return this.hasBoxes && this.nets.start[net + 1] - this.nets.start[net] > MOST_SCANNED
  }

  /** A box stays as it is while the blocks that move are inside it, both before and after. */
  private lengthAfter(net: number, blocks: ArrayLike<number>, count: number): number {
    const { allX: x, allY: y, keptX, keptY, keptBoxes: box } = this
    const at = 4 * net
    for (let i = 0; i < count; i++) {
      const block = blocks[i]
      const wasInside =
        keptX[block] > box[at] && keptX[block] < box[at + 1] && keptY[block] > box[at + 2] && keptY[block] < box[at + 3]
      const isInside =
        x[block] >= box[at] && x[block] <= box[at + 1] && y[block] >= box[at + 2] && y[block] <= box[at + 3]
      if (!wasInside || !isInside) return this.scan(net)
    }
    for (let side = at; side < at + 4; side++) this.boxes[side] = box[side]
    return this.lengths[net]
  }

  /** Like `lengthOf`, but it notes the box, and that exactly. */
  private scan(net: number): number {
    const { allX: x, allY: y, boxes } = this
    const { start, items, weight } = this.nets
    let left = Infinity
    let right = -Infinity
    let bottom = Infinity
    let top = -Infinity
    for (let pin = start[net], end = start[net + 1]; pin < end; pin++) {
      const atX = x[items[pin]]
      const atY = y[items[pin]]
      if (atX < left) left = atX
      if (atX > right) right = atX
      if (atY < bottom) bottom = atY
      if (atY > top) top = atY
    }
    boxes[4 * net] = left
    boxes[4 * net + 1] = right
    boxes[4 * net + 2] = bottom
    boxes[4 * net + 3] = top
    return weight[net] * (right - left + top - bottom)
  }

  private lengthOf(net: number): number {
    const { allX: x, allY: y } = this
    const { start, items, weight } = this.nets
    let left = x[items[start[net]]]
    let bottom = y[items[start[net]]]
    let right = left
    let top = bottom
    // Comparing would be a branch that the processor cannot predict.
    for (let pin = start[net] + 1, end = start[net + 1]; pin < end; pin++) {
      const atX = x[items[pin]]
      const atY = y[items[pin]]
      left = 0.5 * (left + atX - Math.abs(left - atX))
      right = 0.5 * (right + atX + Math.abs(right - atX))
      bottom = 0.5 * (bottom + atY - Math.abs(bottom - atY))
      top = 0.5 * (top + atY + Math.abs(top - atY))
    }
    return weight[net] * (right - left + top - bottom)
  }
}

/** The blocks and then the corners of each net's box of other pins, with each net as a list of those points. */
function pointsOf(
  graph: Hypergraph,
  vertices: Int32Array,
  centreOf: (vertex: number) => readonly [x: number, y: number],
): { x: number[]; y: number[]; nets: { points: number[]; weight: number }[] } {
  const blockOf = new Map(Array.from(vertices, (vertex, block) => [vertex, block]))
  const [x, y] = [0, 1].map(() => Array.from(vertices, () => 0))
  const touched = new Set<number>()
  for (const vertex of vertices)
    for (let at = graph.vertexStart[vertex]; at < graph.vertexStart[vertex + 1]; at++) touched.add(graph.vertexNets[at])
  const nets = [...touched]
    .filter((net) => graph.netWeight[net] > 0)
    .map((net) => {
      const points: number[] = []
      let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity]
      for (const vertex of graph.pins.subarray(graph.netStart[net], graph.netStart[net + 1])) {
        if (blockOf.has(vertex)) points.push(blockOf.get(vertex)!)
        else {
          const [atX, atY] = centreOf(vertex)
          ;[left, right, bottom, top] = [
            Math.min(left, atX),
            Math.max(right, atX),
            Math.min(bottom, atY),
            Math.max(top, atY),
          ]
        }
      }
      const addPoint = (atX: number, atY: number): number => points.push(Math.min(x.push(atX), y.push(atY)) - 1)
      if (left <= right) addPoint(left, bottom)
      if (left < right || bottom < top) addPoint(right, top)
      return { points, weight: graph.netWeight[net] }
    })
  return { x, y, nets }
}

function tiesOf(lists: readonly (readonly number[])[], weights: readonly number[]): Ties {
  const start = new Int32Array(lists.length + 1)
  lists.forEach((list, i) => (start[i + 1] = start[i] + list.length))
  return { start, items: Int32Array.from(lists.flat()), weight: Float64Array.from(weights) }
}
