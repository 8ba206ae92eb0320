import { indices, sortedBy } from '../model/arrays'
import { type Box, clamp, sharedLength } from '../model/geometry'

/** A rectangle that may be pushed. One of zero mobility is an obstacle, and is its own window. */
export interface Body {
  x: number
  y: number
  readonly width: number
  readonly height: number
  readonly mobility: number
  /** It stays in here. */
  readonly window: Box
}

/** A pair that stays stuck along one axis for this many sweeps finds the other twice as attractive. */
const SWEEPS_TO_DOUBT = 40

/**
 * Pushes overlapping bodies apart within their windows, each pair along the axis where it overlaps least, the more mobile
 * one giving way more. Chains pass a push along, so that a small overlap costs small moves. It yields after each sweep
 * and returns when nothing overlaps by more than `tolerance`; in a tight spot it never does.
 */
export function* separate(bodies: Body[], tolerance: number): Generator<void, void> {
  const doubts = new Map<number, [x: number, y: number]>()
  for (let deepest = Infinity; deepest > tolerance; yield) {
    deepest = 0
    const order = sortedBy(indices(bodies.length), (i) => bodies[i].x)
    for (let i = 0; i < order.length; i++) {
      const a = bodies[order[i]]
      for (let j = i + 1; j < order.length && bodies[order[j]].x < a.x + a.width; j++) {
        const b = bodies[order[j]]
        const depth = Math.min(sharedLength(a.y, a.height, b.y, b.height), sharedLength(a.x, a.width, b.x, b.width))
        if (depth <= tolerance / 4 || a.mobility + b.mobility === 0) continue
        deepest = Math.max(deepest, depth)
        const pair = Math.min(order[i], order[j]) * bodies.length + Math.max(order[i], order[j])
        if (!doubts.has(pair)) doubts.set(pair, [0, 0])
        pushApart(a, b, doubts.get(pair)!)
      }
    }
  }
}

/** `doubt` sums the pushes that this pair has had along each axis: a push that keeps coming back is not working. */
function pushApart(a: Body, b: Body, doubt: [x: number, y: number]): void {
  const alongX = shortestWayOut(a, b, 'x', 'width')
  const alongY = shortestWayOut(a, b, 'y', 'height')
  const goesSideways = Math.abs(alongX) + doubt[0] <= Math.abs(alongY) + doubt[1]
  const [axis, size, push] = goesSideways ? (['x', 'width', alongX] as const) : (['y', 'height', alongY] as const)
  if (!Number.isFinite(push)) return
  doubt[goesSideways ? 0 : 1] += Math.abs(push) / SWEEPS_TO_DOUBT

  const move = (body: Body, by: number): number => {
    const { [axis]: from, window } = body
    if (body.mobility > 0) body[axis] = clamp(from + by, window[axis], window[axis] + window[size] - body[size])
    return body[axis] - from
  }
  // What one cannot give, against its window's edge, the other must.
  const givenByB = move(b, (push * b.mobility) / (a.mobility + b.mobility))
  const givenByA = -move(a, givenByB - push)
  move(b, push - givenByB - givenByA)
}

/** How far b must move, relative to a, to clear it along an axis. Infinite if neither side has the room. */
function shortestWayOut(a: Body, b: Body, axis: 'x' | 'y', size: 'width' | 'height'): number {
  const lowest = (body: Body): number => body.window[axis]
  const highest = (body: Body): number => body.window[axis] + body.window[size] - body[size]
  const forward = lowest(a) + a[size] <= highest(b) ? a[axis] + a[size] - b[axis] : Infinity
  const backward = lowest(b) + b[size] <= highest(a) ? b[axis] + b[size] - a[axis] : Infinity
  return forward <= backward ? forward : -backward
}
