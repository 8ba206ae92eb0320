import { groupBy } from '../model/arrays'
import { mirrored } from '../model/geometry'
import type { Placement } from '../model/placement'

/** Mirrors each of some macros along each axis, if that shortens its nets. */
export function mirrorMacros(placement: Placement, cells: Int32Array): void {
  const layout = placement.layout()
  const { netStart, netWeight, netCount, pinCell, cellCount } = layout.design
  const pinNet = new Int32Array(pinCell.length)
  for (let net = 0; net < netCount; net++) pinNet.fill(net, netStart[net], netStart[net + 1])
  const { start, items } = groupBy(pinCell, cellCount)
  for (const axis of ['x', 'y'] as const) {
    const [size, offset] = axis === 'x' ? [layout.width, layout.pinX.slice()] : [layout.height, layout.pinY.slice()]
    const lengthOf = (net: number): number => {
      let [low, high] = [Infinity, -Infinity]
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        const at = layout[axis][pinCell[pin]] + size[pinCell[pin]] / 2 + offset[pin]
        low = Math.min(low, at)
        high = Math.max(high, at)
      }
      return netWeight[net] * (high - low)
    }
    for (const cell of cells) {
      const pins = items.subarray(start[cell], start[cell + 1])
      const nets = [...new Set(pins.map((pin) => pinNet[pin]))]
      const [after, before] = [0, 1].map(() => {
        for (const pin of pins) offset[pin] *= -1
        return nets.reduce((sum, net) => sum + lengthOf(net), 0)
      })
      if (after >= before) continue
      for (const pin of pins) offset[pin] *= -1
      placement.orientation[cell] = mirrored(placement.orientation[cell], axis)
    }
  }
}
