import { MaxFlow } from '../core/numeric/max-flow'
import type { Random } from '../core/numeric/random'
import type { TwoWay } from './two-way'

/** The region on each side of the cut holds up to this share of that side's weight, and reaches this many nets deep. */
const REGION_SHARE = 0.5
const REGION_DEPTH = 2
const LARGEST_FOLLOWED = 64
const MOST_AUGMENTATIONS = 40

/**
 * Flow-based refinement (Gottesbüren, Hamann, Schlag and Wagner's HyperFlowCutter). The vertices far from the cut become
 * a source and a sink, and a minimum cut is found between them. While that cut is unbalanced, its lighter side takes in
 * one more vertex and the flow grows. False if the flow reaches the present cut first.
 */
export function* refineByFlow(state: TwoWay, random: Random): Generator<void, boolean> {
  const { graph, most } = state.problem
  const region = regionAround(state, random)
  const { flow, settledCut } = network(state, region)
  yield
  const sides = [0, 1].map((side) => new CutSide(state, region, flow, side))
  const total = state.weight[0] + state.weight[1]
  const toBeat = state.cut - settledCut - 1e-9 * state.cut
  for (let round = 0; round < MOST_AUGMENTATIONS && (yield* flow.augmenting(toBeat)) < toBeat; round++) {
    for (const side of sides) side.findReach()
    for (let addsFlow = false; !addsFlow;) {
      const chosen = sides.find(({ weight, index }) => weight <= most[index] && total - weight <= most[1 - index])
      if (chosen) {
        region.forEach(
          (vertex, node) =>
            state.side[vertex] !== (chosen.holds[node] ? chosen.index : 1 - chosen.index) && state.move(vertex),
        )
        return true
      }
      const lighter = sides[+(sides[1].weight / most[1] < sides[0].weight / most[0])]
      const other = sides[1 - lighter.index]
      const node = lighter.nextToPierce(other)
      if (node < 0) return false
      addsFlow = other.holds[node] === 1
      lighter.pierce(node, addsFlow, (total - most[other.index] - lighter.weight) / 8 / (total / graph.vertexCount))
    }
  }
  return false
}

/** The free vertices near the cut, the furthest first. */
function regionAround(state: TwoWay, random: Random): number[] {
  const { graph, fixed } = state.problem
  const { netStart, pins, vertexStart, vertexNets, vertexWeight } = graph
  const room = state.weight.map((weight) => REGION_SHARE * weight)
  const isMet = Uint8Array.from(fixed, (side) => +(side >= 0))
  const isFollowed = new Uint8Array(graph.netCount)
  const region: number[] = []
  const follow = (net: number): void => {
    if (isFollowed[net] || graph.size(net) > LARGEST_FOLLOWED) return
    isFollowed[net] = 1
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      const vertex = pins[pin]
      if (isMet[vertex] || vertexWeight[vertex] > room[state.side[vertex]]) continue
      room[state.side[vertex]] -= vertexWeight[vertex]
      isMet[vertex] = 1
      region.push(vertex)
    }
  }
  for (let net = 0; net < graph.netCount; net++) if (state.isCut(net)) follow(net)
  random.shuffle(region)
  for (let depth = 0, i = 0; depth < REGION_DEPTH; depth++) {
    for (const end = region.length; i < end; i++) {
      for (let at = vertexStart[region[i]]; at < vertexStart[region[i] + 1]; at++) follow(vertexNets[at])
    }
  }
  return region.reverse()
}

/** Lawler's network: the region's vertices, the source, the sink, and for each net of three ends or more an arc of its own. */
function network(state: TwoWay, region: number[]): { flow: MaxFlow; settledCut: number } {
  const { netStart, netWeight, pins, vertexCount, netCount } = state.problem.graph
  const nodeOf = new Int32Array(vertexCount).map((_, vertex) => region.length + state.side[vertex])
  region.forEach((vertex, node) => (nodeOf[vertex] = node))
  const arcs: number[] = []
  const ends: number[] = []
  let nodeCount = region.length + 2
  let settledCut = 0
  for (let net = 0; net < netCount; net++) {
    let terminals = 0
    ends.length = 0
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      if (nodeOf[pins[pin]] < region.length) ends.push(nodeOf[pins[pin]])
      else terminals |= 1 << state.side[pins[pin]]
    }
    if (terminals > 0) ends.push(region.length + (terminals >> 1))
    if (terminals === 3) settledCut += netWeight[net]
    else if (ends.length === 2) arcs.push(ends[0], ends[1], netWeight[net], ends[1], ends[0], netWeight[net])
    else if (ends.length > 2) {
      arcs.push(nodeCount, nodeCount + 1, netWeight[net])
      for (const end of ends) arcs.push(end, nodeCount, Infinity, nodeCount + 1, end, Infinity)
      nodeCount += 2
    }
  }
  const flow = new MaxFlow(nodeCount, arcs)
  flow.role.set([1, -1], region.length)
  return { flow, settledCut }
}

/** The source's side of a minimum cut, or the sink's. */
class CutSide {
  readonly holds: Uint8Array
  weight = 0
  private readonly way: 1 | -1
  private readonly outside: number
  /** The region's nodes, from this side's far end, through the present cut, to the other side's far end. */
  private readonly order: number[]
  private passed = 0

  constructor(
    private readonly state: TwoWay,
    private readonly region: number[],
    private readonly flow: MaxFlow,
    readonly index: number,
  ) {
    const nodesOn = (side: number): number[] => [...region.keys()].filter((node) => state.side[region[node]] === side)
    const own = nodesOn(index)
    this.holds = new Uint8Array(flow.nodeCount)
    this.way = index === 0 ? 1 : -1
    this.order = [...own, ...nodesOn(1 - index).reverse()]
    this.outside = own.reduce(
      (rest, node) => rest - state.problem.graph.vertexWeight[region[node]],
      state.weight[index],
    )
  }

  findReach(): void {
    this.holds.fill(0)
    this.weight = this.outside
    this.passed = 0
    this.flow.role.forEach((role, node) => role === this.way && this.takeIn(node))
  }

  /** The next vertex that adds no flow, or else the next of any kind. -1 if none is left. */
  nextToPierce(other: CutSide): number {
    const { order, holds } = this
    while (this.passed < order.length && (holds[order[this.passed]] || other.holds[order[this.passed]])) this.passed++
    return order[this.passed] ?? order.find((node) => !holds[node] && this.flow.role[node] === 0) ?? -1
  }

  /** Makes a node a terminal. If flow must grow anyway, all that is held and `more` of the next vertices follow, to save rounds. */
  pierce(node: number, addsFlow: boolean, more: number): void {
    const { role } = this.flow
    role[node] = this.way
    if (!addsFlow) return this.takeIn(node)
    for (const next of this.order) if (role[next] === 0 && (this.holds[next] || more-- >= 1)) role[next] = this.way
  }

  private takeIn(from: number): void {
    const { vertexWeight } = this.state.problem.graph
    for (const node of this.flow.spread(from, this.way, this.holds)) {
      if (node < this.region.length) this.weight += vertexWeight[this.region[node]]
    }
  }
}
