import { boundingBox, type Box } from './geometry'
import type { Layout } from './layout'

/** Half-perimeter wirelength, with each net counted once or by its weight. */
export function hpwl(layout: Layout, weights?: Float64Array): number {
  const { design, x, y, width, height, pinX, pinY } = layout
  const { netStart, pinCell, netCount, cellCount } = design
  // Pins visit cells in random order. With the centres side by side, a pin costs one cache miss and not four.
  const centres = new Float64Array(2 * cellCount)
  for (let cell = 0; cell < cellCount; cell++) {
    centres[2 * cell] = x[cell] + width[cell] / 2
    centres[2 * cell + 1] = y[cell] + height[cell] / 2
  }
  let total = 0
  for (let net = 0, pin = 0; net < netCount; net++) {
    let left = Infinity
    let right = -Infinity
    let bottom = Infinity
    let top = -Infinity
    for (const end = netStart[net + 1]; pin < end; pin++) {
      const atX = centres[2 * pinCell[pin]] + pinX[pin]
      const atY = centres[2 * pinCell[pin] + 1] + pinY[pin]
      left = Math.min(left, atX)
      right = Math.max(right, atX)
      bottom = Math.min(bottom, atY)
      top = Math.max(top, atY)
    }
    total += (left > right ? 0 : right - left + top - bottom) * (weights ? weights[net] : 1)
  }
  return total
}

/** Where a pin is. */
export function pinPoint({ design, x, y, width, height, pinX, pinY }: Layout, pin: number): [x: number, y: number] {
  const cell = design.pinCell[pin]
  return [x[cell] + width[cell] / 2 + pinX[pin], y[cell] + height[cell] / 2 + pinY[pin]]
}

/** The coordinates of a net's pins, in their order. */
export function netPoints(layout: Layout, net: number): [x: number[], y: number[]] {
  const [xs, ys]: number[][] = [[], []]
  for (let pin = layout.design.netStart[net]; pin < layout.design.netStart[net + 1]; pin++) {
    const [x, y] = pinPoint(layout, pin)
    xs.push(x)
    ys.push(y)
  }
  return [xs, ys]
}

/** The box around a net's pins. */
export function netBox(layout: Layout, net: number): Box {
  const [xs, ys] = netPoints(layout, net)
  return boundingBox(xs.map((x, i) => ({ x, y: ys[i], width: 0, height: 0 })))
}

/** Half the perimeter of the box around one net's pins. */
export function netLength({ design, x, y, width, height, pinX, pinY }: Layout, net: number): number {
  const { netStart, pinCell } = design
  let left = Infinity
  let right = -Infinity
  let bottom = Infinity
  let top = -Infinity
  for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
    const cell = pinCell[pin]
    const atX = x[cell] + width[cell] / 2 + pinX[pin]
    const atY = y[cell] + height[cell] / 2 + pinY[pin]
    left = Math.min(left, atX)
    right = Math.max(right, atX)
    bottom = Math.min(bottom, atY)
    top = Math.max(top, atY)
  }
  return left > right ? 0 : right - left + top - bottom
}
