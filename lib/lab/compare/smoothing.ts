// Local linear regression of where cells are on where they are in a reference.
import { boundingBox, boxAt } from '../../core/model/geometry'
import type { Placement } from '../../core/model/placement'

const MOST_NODES_A_SIDE = 512
/** With the tents that spread and gather, this binomial filter is near a Gaussian whose width at half height is 2.7 nodes. */
const FILTER = [1, 4, 6, 4, 1]
const NODES_IN_SCALE = 2.7
/** The sums at a node: of 1, u, v, uu, uv and vv, and then of 1, u and v times the move along x, and along y. */
const SUMS = 12

/**
 * Moves each cell from its place in `reference` as its neighbours there, within about `scale`, have moved on the whole:
 * by the affine map that fits them best. Gives the HPWL of that, and the share of cells whose map is mirrored against the rest.
 */
export function smoothed(placement: Placement, reference: Placement, scale: number): { hpwl: number; folded: number } {
  const [to, from] = [placement.layout(), reference.layout()]
  const { movable } = to.design
  const box = boundingBox(Array.from(movable, (cell) => boxAt(from, cell)))
  const side = Math.max(box.width, box.height) || 1
  // The whole chip lies at one node of a far coarser grid.
  const pitch = Math.min(1e9 * side, Math.max(scale / NODES_IN_SCALE, side / MOST_NODES_A_SIDE))
  const [columns, rows] = [box.width, box.height].map((length) => Math.floor(length / pitch) + 2)
  const placeOf = (cell: number): number[] => [
    from.x[cell] + from.width[cell] / 2 - box.x,
    from.y[cell] + from.height[cell] / 2 - box.y,
  ]
  const eachCorner = (u: number, v: number, visit: (at: number, weight: number) => void): void => {
    const [column, row] = [Math.floor(u / pitch), Math.floor(v / pitch)]
    const [right, up] = [u / pitch - column, v / pitch - row]
    for (const i of [0, 1])
      for (const j of [0, 1])
        visit(SUMS * ((row + j) * columns + column + i), (i ? right : 1 - right) * (j ? up : 1 - up))
  }

  let sums: Float64Array = new Float64Array(SUMS * columns * rows)
  for (const cell of movable) {
    const [u, v] = placeOf(cell)
    const [dx, dy] = [to.x[cell] + to.width[cell] / 2 - box.x - u, to.y[cell] + to.height[cell] / 2 - box.y - v]
    const terms = [1, u, v, u * u, u * v, v * v, dx, u * dx, v * dx, dy, u * dy, v * dy]
    eachCorner(u, v, (at, weight) => terms.forEach((term, i) => (sums[at + i] += weight * term)))
  }
  sums = blurred(blurred(sums, SUMS, columns), SUMS * columns, rows)

  const smooth = placement.clone()
  let mirrored = 0
  for (const cell of movable) {
    const [u, v] = placeOf(cell)
    const own = new Float64Array(SUMS)
    eachCorner(u, v, (at, weight) => own.forEach((_, i) => (own[i] += weight * sums[at + i])))
    const [alongX, alongY] = [6, 9].map((first) => planeThrough(own, first, 1e-6 * Math.min(pitch, side) ** 2))
    smooth.x[cell] = box.x + u + alongX.at + alongX.du * u + alongX.dv * v - to.width[cell] / 2
    smooth.y[cell] = box.y + v + alongY.at + alongY.du * u + alongY.dv * v - to.height[cell] / 2
    if ((1 + alongX.du) * (1 + alongY.dv) < alongX.dv * alongY.du) mirrored++
  }
  return { hpwl: smooth.hpwl, folded: Math.min(mirrored, movable.length - mirrored) / movable.length || 0 }
}

/** The least-squares plane of the move whose three sums start at `first`. The ridge holds it where the cells lie on a line. */
function planeThrough(sums: Float64Array, first: number, ridge: number): { at: number; du: number; dv: number } {
  const [, u, v, uu, uv, vv] = sums.map((sum) => sum / sums[0])
  const [move, uMove, vMove] = sums.subarray(first).map((sum) => sum / sums[0])
  const [a, b, c] = [uu - u * u + ridge, uv - u * v, vv - v * v + ridge]
  const [p, q] = [uMove - u * move, vMove - v * move]
  const [du, dv] = [(c * p - b * q) / (a * c - b * b), (a * q - b * p) / (a * c - b * b)]
  return { at: move - du * u - dv * v, du, dv }
}

/** Along the axis whose nodes lie `stride` apart. */
function blurred(values: Float64Array, stride: number, count: number): Float64Array {
  return values.map((_, at) => {
    const node = Math.floor(at / stride) % count
    let sum = 0
    for (let i = Math.max(-2, -node); i <= Math.min(2, count - 1 - node); i++)
      sum += FILTER[i + 2] * values[at + i * stride]
    return sum
  })
}
