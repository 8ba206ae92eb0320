/** A tree of points. The given ones come first, in their order, and point 0 is the root. */
export interface SteinerTree {
  readonly x: number[]
  readonly y: number[]
  /** -1 for the root. */
  readonly parent: number[]
}

/**
 * An approximate rectilinear Steiner minimum tree (RSMT). It starts from the minimum spanning tree. Wherever it saves
 * length, two edges that meet get a Steiner point at the median of their three ends. It is optimal for up to three
 * points.
 */
export function steinerTree(xs: readonly number[], ys: readonly number[]): SteinerTree {
  const [x, y] = [[...xs], [...ys]]
  if (x.length <= 2) return { x, y, parent: [-1, 0].slice(0, x.length) }
  const parent = spanningTree(x, y)
  const children = x.map((): number[] => [])
  parent.forEach((above, point) => above >= 0 && children[above].push(point))
  const distance = (a: number, b: number): number => Math.abs(x[a] - x[b]) + Math.abs(y[a] - y[b])
  const span = (of: number[], a: number, b: number, c: number): number =>
    Math.max(of[a], of[b], of[c]) - Math.min(of[a], of[b], of[c])
  const hang = (point: number, under: number): void => {
    if (parent[point] >= 0) children[parent[point]].splice(children[parent[point]].indexOf(point), 1)
    children[(parent[point] = under)].push(point)
  }
  for (let hub = 0; hub < x.length; hub++) {
    const near = parent[hub] < 0 ? children[hub] : [parent[hub], ...children[hub]]
    let [best, one, other] = [0, -1, -1]
    for (let i = 0; i < near.length; i++) {
      for (let j = i + 1; j < near.length; j++) {
        const before = distance(hub, near[i]) + distance(hub, near[j])
        const gain = before - span(x, hub, near[i], near[j]) - span(y, hub, near[i], near[j])
        if (gain > best + 1e-9 * before) [best, one, other] = [gain, near[i], near[j]]
      }
    }
    if (one < 0) continue
    const steinerPoint = parent.push(-1) - 1
    for (const of of [x, y])
      of.push(Math.max(Math.min(of[one], of[other]), Math.min(Math.max(of[one], of[other]), of[hub])))
    children.push([])
    const isUpward = one === parent[hub]
    hang(steinerPoint, isUpward ? one : hub)
    hang(isUpward ? hub : one, steinerPoint)
    hang(other, steinerPoint)
    hub--
  }
  return { x, y, parent }
}

export function treeLength({ x, y, parent }: SteinerTree): number {
  return parent.reduce(
    (sum, above, point) => (above < 0 ? sum : sum + Math.abs(x[point] - x[above]) + Math.abs(y[point] - y[above])),
    0,
  )
}

/** Prim's minimum spanning tree, as each point's parent. */
function spanningTree(x: readonly number[], y: readonly number[]): number[] {
  const parent = x.map((_, point): number => (point === 0 ? -1 : 0))
  const gap = x.map(() => Infinity)
  const waiting = [...x.keys()].slice(1)
  for (let last = 0; waiting.length > 0;) {
    let nearest = 0
    for (let i = 0; i < waiting.length; i++) {
      const point = waiting[i]
      const distance = Math.abs(x[point] - x[last]) + Math.abs(y[point] - y[last])
      if (distance < gap[point]) {
        gap[point] = distance
        parent[point] = last
      }
      if (gap[point] < gap[waiting[nearest]]) nearest = i
    }
    last = waiting[nearest]
    waiting[nearest] = waiting[waiting.length - 1]
    waiting.pop()
  }
  return parent
}

/** The points of a tree, each after its parent. */
export function rootFirst(parent: readonly number[]): number[] {
  const order = [0]
  const isListed = parent.map((above) => above < 0)
  const waiting: number[] = []
  for (let point = 1; point < parent.length; point++) {
    for (let at = point; !isListed[at]; at = parent[at]) isListed[waiting[waiting.push(at) - 1]] = true
    while (waiting.length > 0) order.push(waiting.pop()!)
  }
  return order
}
