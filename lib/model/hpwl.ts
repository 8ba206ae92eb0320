import type { Layout } from './layout'

/** Half-perimeter wirelength, with each net counted once or by its weight. */
export function hpwl(layout: Layout, weights?: Float64Array): number {
  let total = 0
  for (let net = 0; net < layout.design.netCount; net++) total += netLength(layout, net) * (weights ? weights[net] : 1)
  return total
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
