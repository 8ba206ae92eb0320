// An object's charge is its rectangle seen through a tent two bins wide, which makes the energy smooth and the force its
// exact gradient. Its stencil has the share of that charge in each column and row of a tile of 4 by 4 bins.
import { Grid } from './grid'
import { add, all, least, mul, nearestWhole, pairs, sub, within } from './lanes'

/** Stencils are written for this many objects before any is used, so that no use waits for a long chain of steps. */
export const BLOCK: u32 = 64
export const STENCIL_BYTES: u32 = 128

/** The offsets of a stencil's vectors: the shares of the columns and the rows, and their slopes by the object's position. */
export const WIDE: u32 = 0
export const TALL: u32 = 16
export const WIDE_SLOPE: u32 = 32
export const TALL_SLOPE: u32 = 48
/** Room for the gradient, column by column. */
export const ALONG_X: u32 = 64
export const ALONG_Y: u32 = 80
/** The tile's first column and row in a padded map. */
const COLUMN: u32 = 96
const ROW: u32 = 100
/** How far the object's right and top edges are past the centre of the tile's first bin. */
export const RIGHT: u32 = 104
export const TOP: u32 = 108
/** An edge that is this far reaches into the next tile. */
export const NEXT_TILE: f32 = 3

/** A thread's stencils. After them is room for two lists of their addresses. `../charge-grid.ts` has the same size. */
export function ownStencils(scratch: usize, thread: u32): usize {
  return scratch + thread * BLOCK * (STENCIL_BYTES + 8)
}

/** Writes the stencils of the lowest, leftmost tiles of the objects from `object` up to `end`, two at a time. */
export function writeStencils(
  grid: Grid,
  object: u32,
  end: u32,
  positions: usize,
  sizes: usize,
  stencil: usize,
  withSlopes: bool,
): void {
  const perBin = pairs(1 / grid.binWidth, 1 / grid.binHeight)
  const counts = pairs(<f32>grid.columns, <f32>grid.rows)
  do {
    const next = min(object + 1, end - 1)
    const centres = twoPoints(positions, object, next)
    const reach = mul(twoPoints(sizes, object, next), all(0.5))
    const low = inBins(sub(centres, reach), perBin, counts)
    const first = f32x4.floor(low)
    const near = sub(low, first)
    const far = sub(inBins(add(centres, reach), perBin, counts), first)
    v128.store(stencil, v128.shuffle<f32>(nearestWhole(first), far, 0, 1, 4, 5), COLUMN)
    v128.store(stencil, v128.shuffle<f32>(nearestWhole(first), far, 2, 3, 6, 7), COLUMN + STENCIL_BYTES)

    // How far each edge is past the four bins' centres. The low edge is out of the reach of the last two.
    const near1 = sub(near, all(1))
    const far0 = least(all(1), far)
    const far1 = least(all(1), sub(far, all(1)))
    const far2 = inReach(sub(far, all(2)))
    const far3 = inReach(sub(far, all(3)))
    const share0 = sub(covered(far0), covered(near))
    const share1 = sub(covered(far1), covered(near1))
    storeAcross(stencil + WIDE, share0, share1, shareUpTo(far2), shareUpTo(far3))
    if (withSlopes) {
      const slope1 = sub(f32x4.abs(near1), f32x4.abs(far1))
      storeAcross(stencil + WIDE_SLOPE, sub(near, far0), slope1, slopeUpTo(far2), slopeUpTo(far3))
    }
    stencil += 2 * STENCIL_BYTES
  } while ((object += 2) < end)
}

/** Makes it the stencil of the next tile up. */
export function moveUp(stencil: usize): void {
  const top = load<f32>(stencil, TOP) - 4
  store<f32>(stencil, top, TOP)
  store<u32>(stencil, load<u32>(stencil, ROW) + 4, ROW)
  v128.store(stencil, shareUpTo(pastCentres(top)), TALL)
  v128.store(stencil, slopeUpTo(pastCentres(top)), TALL_SLOPE)
}

/** The offset of a stencil's tile in a padded map. */
export function tileOf(stencil: usize, rowBytes: u32): u32 {
  return load<u32>(stencil, ROW) * rowBytes + (load<u32>(stencil, COLUMN) << 2)
}

/** Adds a stencil to a list if an edge reaches into the next tile, and returns the list's end. A branch would be mispredicted. */
export function listIfPast(edge: f32, stencil: usize, listEnd: usize): usize {
  store<u32>(listEnd, stencil)
  return listEnd + (u32(edge >= NEXT_TILE) << 2)
}

/** How far an edge is past the centres of a tile's four bins, within the tent's reach. */
export function pastCentres(edge: f32): v128 {
  return inReach(sub(all(edge), f32x4(0, 1, 2, 3)))
}

/** The share of bins that only the high edge reaches. */
export function shareUpTo(past: v128): v128 {
  return add(covered(past), all(0.5))
}

export function slopeUpTo(past: v128): v128 {
  return sub(all(1), f32x4.abs(past))
}

function inReach(past: v128): v128 {
  return within(past, all(-1), all(1))
}

/** The tent's integral from its centre to `t`. */
function covered(t: v128): v128 {
  return sub(t, mul(mul(t, f32x4.abs(t)), all(0.5)))
}

/** Two points in coordinates where padded entry `i` has its centre at `i`. */
function inBins(points: v128, perBin: v128, counts: v128): v128 {
  return add(within(add(mul(points, perBin), mul(counts, all(0.5))), all(0), counts), all(0.5))
}

function twoPoints(points: usize, one: u32, other: u32): v128 {
  return v128.load64_lane(points + (other << 3), v128.load64_zero(points + (one << 3)), 1)
}

/** From four bins' lanes (x, y, x, y) to the columns and the rows of two stencils. */
function storeAcross(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const frontAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5)
  const frontCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5)
  v128.store(at, v128.shuffle<f32>(frontAB, frontCD, 0, 1, 4, 5))
  v128.store(at, v128.shuffle<f32>(frontAB, frontCD, 2, 3, 6, 7), 16)
  const backAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7)
  const backCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7)
  v128.store(at, v128.shuffle<f32>(backAB, backCD, 0, 1, 4, 5), STENCIL_BYTES)
  v128.store(at, v128.shuffle<f32>(backAB, backCD, 2, 3, 6, 7), STENCIL_BYTES + 16)
}
