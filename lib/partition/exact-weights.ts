import { groupBy, type Groups, ownersOf } from '../core/model/arrays'
import { type Axis } from '../core/model/geometry'
import { Hypergraph } from '../core/model/hypergraph'
import type { Layout } from '../core/model/layout'

/**
 * `single` has one weight for a net, as NTUplace's Figure 2 does. It is not exact for a net with outside pins between the two centres.
 * `propagated` is the older terminal propagation: a net keeps its own weight, and is tied to the side of its other pins.
 */
export type NetModel = 'exact' | 'single' | 'propagated'

/** Exact net weights (NTUplace, section 2.1): a hypergraph whose cut is the HPWL that a bisection adds along one axis. */
export class ExactWeights {
  private readonly pinsOf: Groups
  private readonly pinNet: Int32Array
  private readonly vertexOf: Int32Array
  private readonly visited: Int32Array
  private visit = 0

  constructor(
    private readonly layout: Layout,
    private readonly model: NetModel = 'exact',
  ) {
    const { pinCell, cellCount, netCount, netStart } = layout.design
    this.pinsOf = groupBy(pinCell, cellCount)
    this.pinNet = ownersOf(netStart)
    this.vertexOf = new Int32Array(cellCount).fill(-1)
    this.visited = new Int32Array(netCount)
  }

  /**
   * The vertices are the cells, then a weightless one for each side, which the caller fixes. The cells are to go to the
   * centre `first` or `second`, and all others stay where they are.
   */
  graphOf(cells: Int32Array, axis: Axis, first: number, second: number): Hypergraph {
    const { layout, pinsOf, vertexOf, visited } = this
    const { netStart, netWeight, pinCell } = layout.design
    const [corner, size, offset] =
      axis === 'x' ? [layout.x, layout.width, layout.pinX] : [layout.y, layout.height, layout.pinY]
    const [starts, weights, pins, inside]: number[][] = [[0], [], [], []]
    const addNet = (weight: number, anchor?: number): void => {
      if (weight <= 1e-9 * (second - first)) return
      for (const vertex of inside) pins.push(vertex)
      if (anchor !== undefined) pins.push(anchor)
      starts.push(pins.length)
      weights.push(weight)
    }
    // Pins near the cut line are not propagated, as in Dunlop and Kernighan.
    const [middle, margin] = [(first + second) / 2, (second - first) / 6]
    this.visit++
    cells.forEach((cell, vertex) => (vertexOf[cell] = vertex))
    for (const cell of cells) {
      for (let at = pinsOf.start[cell]; at < pinsOf.start[cell + 1]; at++) {
        const net = this.pinNet[pinsOf.items[at]]
        if (visited[net] === this.visit) continue
        visited[net] = this.visit
        let low = Infinity
        let high = -Infinity
        inside.length = 0
        for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
          const other = pinCell[pin]
          if (vertexOf[other] >= 0) inside.push(vertexOf[other])
          else {
            low = Math.min(low, corner[other] + size[other] / 2 + offset[pin])
            high = Math.max(high, corner[other] + size[other] / 2 + offset[pin])
          }
        }
        if (this.model === 'propagated') {
          const [hasFirst, hasSecond] = [low < middle - margin, high > middle + margin]
          if (!hasFirst || !hasSecond)
            addNet(netWeight[net] * (second - first), hasFirst || hasSecond ? cells.length + +hasSecond : undefined)
          continue
        }
        const allFirst = Math.max(high, first) - Math.min(low, first)
        const allSecond = Math.max(high, second) - Math.min(low, second)
        const both = Math.max(high, second) - Math.min(low, first)
        addNet(netWeight[net] * Math.abs(allFirst - allSecond), cells.length + +(allSecond < allFirst))
        if (this.model === 'exact' || low > high) addNet(netWeight[net] * (both - Math.max(allFirst, allSecond)))
      }
    }
    const area = new Float64Array(cells.length + 2)
    cells.forEach((cell, vertex) => {
      area[vertex] = layout.width[cell] * layout.height[cell]
      vertexOf[cell] = -1
    })
    return Hypergraph.from(area, {
      netStart: Int32Array.from(starts),
      netWeight: Float64Array.from(weights),
      pins: Int32Array.from(pins),
    })
  }
}
