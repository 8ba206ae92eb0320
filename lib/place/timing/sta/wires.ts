// Each net as an RC Steiner tree, reduced to what delay calculation needs.
import { netLength } from '../../../core/model/hpwl'
import type { Layout } from '../../../core/model/layout'
import { rootFirst, steinerTree } from '../../../core/numeric/steiner'
import type { Network } from './network'

/** A net's tree from its driver. Its first points are the pins, and the rest are Steiner points. */
export interface WireTree {
  readonly pins: readonly number[]
  readonly parent: readonly number[]
  /** From each point to its parent, in microns. */
  readonly length: readonly number[]
}

export function wireTree(layout: Layout, net: number, driver: number): WireTree {
  const { design, x, y, width, height, pinX, pinY } = layout
  const { netStart, pinCell } = design
  const unit = design.library!.unitsPerMicron
  // Most nets have two pins, and need no Steiner tree.
  if (design.degree(net) === 2)
    return {
      pins: [driver, 2 * netStart[net] + 1 - driver],
      parent: [-1, 0],
      length: [0, netLength(layout, net) / unit],
    }
  const [pins, xs, ys] = [[driver], [] as number[], [] as number[]]
  for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) if (pin !== driver) pins.push(pin)
  for (const pin of pins) {
    xs.push(x[pinCell[pin]] + width[pinCell[pin]] / 2 + pinX[pin])
    ys.push(y[pinCell[pin]] + height[pinCell[pin]] / 2 + pinY[pin])
  }
  const tree = steinerTree(xs, ys)
  const length = tree.parent.map((above, point) =>
    above < 0 ? 0 : (Math.abs(tree.x[point] - tree.x[above]) + Math.abs(tree.y[point] - tree.y[above])) / unit,
  )
  return { pins, parent: tree.parent, length }
}

/** Half of a wire's capacitance lies at each of its ends. */
export class Wires {
  /** For each net, in microns. */
  readonly length: Float64Array
  /** O'Brien and Savarino's π model of what a driver sees, for a rise at 2 × net and a fall at 2 × net + 1. */
  readonly nearLoad: Float64Array
  readonly resistance: Float64Array
  readonly farLoad: Float64Array
  /** For each vertex, the Elmore delay from its net's driver. */
  readonly elmore: Float64Array
  /** For each point of the tree at hand: the first three moments of its admittance, and its delay. */
  private moments = new Float64Array(0)

  constructor(private readonly network: Network) {
    const { netCount, pinCount } = network.design
    this.length = new Float64Array(netCount)
    ;[this.nearLoad, this.resistance, this.farLoad] = [0, 1, 2].map(() => new Float64Array(2 * netCount))
    this.elmore = new Float64Array(2 * pinCount)
  }

  update(layout: Layout, net: number): void {
    const { driver, capacitance, timing } = this.network
    const { wireResistance, wireCapacitance } = timing
    const { pins, parent, length } = wireTree(layout, net, driver[net])
    const order = rootFirst(parent)
    if (this.moments.length < 4 * order.length) this.moments = new Float64Array(8 * order.length)
    const { moments } = this
    this.length[net] = length.reduce((sum, own) => sum + own)
    for (let edge = 0; edge < 2; edge++) {
      moments.fill(0, 0, 4 * order.length)
      for (let point = 0; point < pins.length; point++) moments[4 * point] = capacitance[2 * pins[point] + edge]
      for (let i = order.length - 1; i > 0; i--) {
        const at = 4 * order[i]
        const above = 4 * parent[order[i]]
        const r = wireResistance * length[order[i]]
        const half = (wireCapacitance * length[order[i]]) / 2
        const y1 = (moments[at] += half)
        const y2 = moments[at + 1]
        moments[above] += y1 + half
        moments[above + 1] += y2 - r * y1 * y1
        moments[above + 2] += moments[at + 2] - 2 * r * y1 * y2 + r * r * y1 * y1 * y1
      }
      const far = moments[2] > 0 ? (moments[1] * moments[1]) / moments[2] : 0
      this.farLoad[2 * net + edge] = far
      this.nearLoad[2 * net + edge] = Math.max(0, moments[0] - far)
      this.resistance[2 * net + edge] = far > 0 ? -moments[2] / moments[1] / far : 0
      for (let i = 1; i < order.length; i++) {
        const point = order[i]
        moments[4 * point + 3] = moments[4 * parent[point] + 3] + wireResistance * length[point] * moments[4 * point]
        if (point < pins.length) this.elmore[2 * pins[point] + edge] = moments[4 * point + 3]
      }
    }
  }
}
