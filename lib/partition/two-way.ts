import type { Hypergraph } from '../core/model/hypergraph'
import type { Random } from '../core/numeric/random'
import type { Busy } from '../core/threads/thread-job'

/** A hypergraph to cut in two. */
export interface TwoWayProblem {
  readonly graph: Hypergraph
  /** The most that each side may weigh. */
  readonly most: readonly [number, number]
  /** The side that each vertex must be on, or -1. */
  readonly fixed: Int8Array
}

/** Cuts a hypergraph in two, or improves a `start`. It yields now and then, with the best cut so far if it has one. */
export type Bisector = (
  problem: TwoWayProblem,
  random: Random,
  start?: Uint8Array,
) => Generator<number | Busy | void, TwoWay>

/** Two sides, with the cut and each vertex's gain kept up to date through moves. */
export class TwoWay {
  cut: number = 0
  readonly weight: Float64Array = new Float64Array(2)
  /** By how much the cut would fall if a vertex changed sides. */
  readonly gain: Float64Array
  /** Two entries a net: its pins on each side. */
  readonly pinsOn: Int32Array
  /** After `move`: the other vertices whose gain it changed, some more than once. */
  readonly touched: Int32Array
  touchedCount: number = 0

  /** It takes `side` as its own. */
  constructor(
    readonly problem: TwoWayProblem,
    readonly side: Uint8Array,
  ) {
    const { vertexCount, netCount, vertexWeight, netStart, netWeight, pins } = problem.graph
    const gain = (this.gain = new Float64Array(vertexCount))
    const pinsOn = (this.pinsOn = new Int32Array(2 * netCount))
    this.touched = scratchFor(pins.length)
    for (let vertex = 0; vertex < vertexCount; vertex++) this.weight[side[vertex]] += vertexWeight[vertex]
    for (let net = 0; net < netCount; net++) {
      const end = netStart[net + 1]
      let ones = 0
      for (let pin = netStart[net]; pin < end; pin++) ones += side[pins[pin]]
      const zeros = (pinsOn[2 * net] = end - netStart[net] - ones)
      pinsOn[2 * net + 1] = ones
      if (zeros === 0 || ones === 0) for (let pin = netStart[net]; pin < end; pin++) gain[pins[pin]] -= netWeight[net]
      else {
        this.cut += netWeight[net]
        if (zeros > 1 && ones > 1) continue
        for (let pin = netStart[net]; pin < end; pin++)
          if (pinsOn[2 * net + side[pins[pin]]] === 1) gain[pins[pin]] += netWeight[net]
      }
    }
  }

  /** The weight by which the sides pass their limits. */
  get excess(): number {
    const { most } = this.problem
    return Math.max(0, this.weight[0] - most[0]) + Math.max(0, this.weight[1] - most[1])
  }

  isCut(net: number): boolean {
    return this.pinsOn[2 * net] > 0 && this.pinsOn[2 * net + 1] > 0
  }

  /** Fiduccia and Mattheyses's update: only nets with one pin or none on a side change any gain. */
  move(vertex: number): void {
    const { side, gain, pinsOn, touched } = this
    const { vertexStart, vertexNets, vertexWeight, netStart, netWeight, pins } = this.problem.graph
    const from = side[vertex]
    const to = 1 - from
    const own = gain[vertex]
    let count = 0
    side[vertex] = to
    for (let at = vertexStart[vertex]; at < vertexStart[vertex + 1]; at++) {
      const net = vertexNets[at]
      const left = --pinsOn[2 * net + from]
      const before = pinsOn[2 * net + to]++
      if (left > 1 && before > 1) continue
      const behind = netWeight[net] * ((before === 0 ? 1 : 0) + (left === 1 ? 1 : 0))
      const ahead = netWeight[net] * ((before === 1 ? 1 : 0) + (left === 0 ? 1 : 0))
      for (let pin = netStart[net], end = netStart[net + 1]; pin < end; pin++) {
        const other = pins[pin]
        const change = side[other] === from ? behind : -ahead
        if (change === 0 || other === vertex) continue
        gain[other] += change
        touched[count++] = other
      }
    }
    this.touchedCount = count
    gain[vertex] = -own
    this.cut -= own
    this.weight[from] -= vertexWeight[vertex]
    this.weight[to] += vertexWeight[vertex]
  }
}

/** Orders solutions: the better balanced first, then the smaller cut. */
export function byQuality(a: TwoWay, b: TwoWay): number {
  return a.excess - b.excess || a.cut - b.cut
}

export function bestOf(solutions: readonly TwoWay[]): TwoWay {
  return solutions.reduce((best, other) => (byQuality(other, best) < 0 ? other : best))
}

let scratch = new Int32Array(0)

/** `touched` is read at once after each move, so all solutions can share one. */
function scratchFor(length: number): Int32Array {
  return scratch.length >= length ? scratch : (scratch = new Int32Array(length))
}
