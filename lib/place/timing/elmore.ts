import { netLength } from '../../core/model/hpwl'
import type { Layout } from '../../core/model/layout'
import type { DelayModel } from '../../core/model/timing-data'
import { rootFirst, steinerTree } from '../../core/numeric/steiner'
import type { TimingGraph } from './graph'

/** For each input pin, the Elmore delay of its net's Steiner tree from the driver, with the driver's own resistance. */
export function elmoreDelays(layout: Layout, { driver }: TimingGraph, model: DelayModel): Float64Array {
  const { design, x, y, width, height, pinX, pinY } = layout
  const { netStart, pinCell, rowHeight } = design
  const delays = new Float64Array(design.pinCount)
  for (let net = 0; net < driver.length; net++) {
    if (driver[net] < 0) continue
    if (design.degree(net) === 2) {
      // Most nets have two pins, and need no Steiner tree.
      const sink = 2 * netStart[net] + 1 - driver[net]
      const length = netLength(layout, net) / rowHeight
      const wire = model.wireCapacitance * length
      delays[sink] =
        model.driverResistance * (wire + model.pinCapacitance) +
        model.wireResistance * length * (wire / 2 + model.pinCapacitance)
      continue
    }
    const pins = [driver[net]]
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) if (pin !== driver[net]) pins.push(pin)
    const tree = steinerTree(
      pins.map((pin) => (x[pinCell[pin]] + width[pinCell[pin]] / 2 + pinX[pin]) / rowHeight),
      pins.map((pin) => (y[pinCell[pin]] + height[pinCell[pin]] / 2 + pinY[pin]) / rowHeight),
    )
    const { parent } = tree
    const order = rootFirst(parent)
    const lengthOf = (point: number): number =>
      Math.abs(tree.x[point] - tree.x[parent[point]]) + Math.abs(tree.y[point] - tree.y[parent[point]])
    const load = parent.map((_, point) => (point > 0 && point < pins.length ? model.pinCapacitance : 0))
    for (let i = order.length - 1; i > 0; i--)
      load[parent[order[i]]] += load[order[i]] + model.wireCapacitance * lengthOf(order[i])
    const delay = [model.driverResistance * load[0]]
    for (let i = 1; i < order.length; i++) {
      const point = order[i]
      const length = lengthOf(point)
      delay[point] =
        delay[parent[point]] + model.wireResistance * length * (load[point] + (model.wireCapacitance * length) / 2)
      if (point < pins.length) delays[pins[point]] = delay[point]
    }
  }
  return delays
}
