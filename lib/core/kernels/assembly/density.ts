// Charge to bins and force back, in tiles of 4 by 4 bins. A block of objects takes three passes: the first tile of each,
// which is all that most have, then the rest of the first row of tiles, then the other rows. Twin: ../plain/density.ts.
import { Grid } from './grid'
import { add, all, most, mul, nearestWhole, sub } from './lanes'
import {
  ALONG_X,
  ALONG_Y,
  BLOCK,
  listIfPast,
  moveUp,
  NEXT_TILE,
  ownStencils,
  pastCentres,
  RIGHT,
  shareUpTo,
  slopeUpTo,
  STENCIL_BYTES,
  TALL,
  TALL_SLOPE,
  tileOf,
  TOP,
  WIDE,
  WIDE_SLOPE,
  writeStencils,
} from './stencils'
import { Task } from './task'

/** Adds charge to this thread's layer, as whole multiples of 1 / `unit`, so that the order of sums cannot matter. */
export function scatterCharge(
  task: Task,
  grid: Grid,
  first: u32,
  positions: usize,
  sizes: usize,
  densities: usize,
  unit: f32,
  scratch: usize,
): void {
  const layer = grid.layers + task.thread * grid.layerBytes
  const rowBytes = grid.stride << 2
  const stencils = ownStencils(scratch, task.thread)
  const wideOnes = stencils + BLOCK * STENCIL_BYTES
  const tallOnes = wideOnes + 4 * BLOCK
  for (let start = first + task.begin, last = first + task.end; start < last; start += BLOCK) {
    const count = min(BLOCK, last - start)
    const own = densities + (start << 2)
    writeStencils(grid, start, start + count, positions, sizes, stencils, false)
    let wideEnd = wideOnes
    let tallEnd = tallOnes
    let stencil = stencils
    do {
      const charges = chargeOfRows(stencil, stencils, own, unit)
      depositTile(layer + tileOf(stencil, rowBytes), rowBytes, v128.load(stencil, WIDE), charges)
      wideEnd = listIfPast(load<f32>(stencil, RIGHT), stencil, wideEnd)
      tallEnd = listIfPast(load<f32>(stencil, TOP), stencil, tallEnd)
    } while ((stencil += STENCIL_BYTES) < stencils + count * STENCIL_BYTES)
    for (let at = wideOnes; at < wideEnd; at += 4) {
      stencil = load<u32>(at)
      depositRestOfRow(stencil, layer, rowBytes, chargeOfRows(stencil, stencils, own, unit))
    }
    for (let at = tallOnes; at < tallEnd; at += 4) {
      stencil = load<u32>(at)
      do {
        moveUp(stencil)
        const charges = chargeOfRows(stencil, stencils, own, unit)
        depositTile(layer + tileOf(stencil, rowBytes), rowBytes, v128.load(stencil, WIDE), charges)
        if (load<f32>(stencil, RIGHT) >= NEXT_TILE) depositRestOfRow(stencil, layer, rowBytes, charges)
      } while (load<f32>(stencil, TOP) >= NEXT_TILE)
    }
  }
}

/**
 * Empties the layers into `density`, on top of `base`, folding the mirror bins back in.
 * Returns the sum of what exceeds `target` in `task.first`, and the peak in `task.second`.
 */
export function collectCharge(task: Task, grid: Grid, density: usize, base: usize, unit: f32, target: f32): void {
  const columns = grid.columns
  const rowBytes = grid.stride << 2
  const scale = all(1 / unit)
  let excess = all(0)
  let peak = all(0)
  for (let row = task.begin; row < task.end; row++) {
    const sums = grid.layers + (row + 1) * rowBytes
    for (let index: u32 = 0; index < grid.layerCount; index++) {
      const line = sums + index * grid.layerBytes
      if (index > 0) drain(line, sums, rowBytes)
      if (row == 0) drain(line - rowBytes, sums, rowBytes)
      if (row == grid.rows - 1) drain(line + rowBytes, sums, rowBytes)
    }
    const lastBin = sums + (columns << 2)
    store<i32>(sums, load<i32>(sums, 4) + load<i32>(sums), 4)
    store<i32>(lastBin, load<i32>(lastBin) + load<i32>(lastBin, 4))
    for (let column: u32 = 0; column < columns; column += 4) {
      const bin = (row * columns + column) << 2
      const value = add(v128.load(base + bin), mul(f32x4.convert_i32x4_s(v128.load(sums + (column << 2), 4)), scale))
      v128.store(density + bin, value)
      excess = add(excess, most(sub(value, all(target)), all(0)))
      peak = most(peak, value)
    }
    for (let at = sums; at < sums + rowBytes; at += 16) v128.store(at, all(0))
  }
  task.first = excess
  task.second = peak
}

/** The gradient of the energy for each object, from the padded potential. */
export function gatherForce(
  task: Task,
  grid: Grid,
  positions: usize,
  sizes: usize,
  densities: usize,
  potential: usize,
  gradient: usize,
  scratch: usize,
): void {
  const rowBytes = grid.stride << 2
  const sides = f32x4(grid.binHeight, grid.binWidth, 0, 0)
  const stencils = ownStencils(scratch, task.thread)
  const wideOnes = stencils + BLOCK * STENCIL_BYTES
  const tallOnes = wideOnes + 4 * BLOCK
  for (let start = task.begin, last = task.end; start < last; start += BLOCK) {
    const count = min(BLOCK, last - start)
    writeStencils(grid, start, start + count, positions, sizes, stencils, true)
    let wideEnd = wideOnes
    let tallEnd = tallOnes
    let stencil = stencils
    do {
      const tile = potential + tileOf(stencil, rowBytes)
      const alongX = mul(blend(tile, rowBytes, stencil + TALL), v128.load(stencil, WIDE_SLOPE))
      const alongY = mul(blend(tile, rowBytes, stencil + TALL_SLOPE), v128.load(stencil, WIDE))
      v128.store(stencil, alongX, ALONG_X)
      v128.store(stencil, alongY, ALONG_Y)
      wideEnd = listIfPast(load<f32>(stencil, RIGHT), stencil, wideEnd)
      tallEnd = listIfPast(load<f32>(stencil, TOP), stencil, tallEnd)
    } while ((stencil += STENCIL_BYTES) < stencils + count * STENCIL_BYTES)
    for (let at = wideOnes; at < wideEnd; at += 4) gatherRestOfRow(load<u32>(at), potential, rowBytes)
    for (let at = tallOnes; at < tallEnd; at += 4) {
      stencil = load<u32>(at)
      do {
        moveUp(stencil)
        const tile = potential + tileOf(stencil, rowBytes)
        gatherTile(stencil, tile, rowBytes, v128.load(stencil, WIDE), v128.load(stencil, WIDE_SLOPE))
        if (load<f32>(stencil, RIGHT) >= NEXT_TILE) gatherRestOfRow(stencil, potential, rowBytes)
      } while (load<f32>(stencil, TOP) >= NEXT_TILE)
    }
    stencil = stencils
    for (let object = start; object < start + count; object++, stencil += STENCIL_BYTES) {
      const slopes = mul(sumAlongAxes(v128.load(stencil, ALONG_X), v128.load(stencil, ALONG_Y)), sides)
      v128.store64_lane(gradient + (object << 3), mul(slopes, v128.load32_splat(densities + (object << 2))), 0)
    }
  }
}

/** `densities` begins at the object of the first of the `stencils`. */
function chargeOfRows(stencil: usize, stencils: usize, densities: usize, unit: f32): v128 {
  const density = v128.load32_splat(densities + (stencil - stencils) / (STENCIL_BYTES / 4))
  return mul(mul(density, all(unit)), v128.load(stencil, TALL))
}

function depositRestOfRow(stencil: usize, layer: usize, rowBytes: u32, charges: v128): void {
  let tile = layer + tileOf(stencil, rowBytes)
  let right = load<f32>(stencil, RIGHT)
  do depositTile((tile += 16), rowBytes, shareUpTo(pastCentres((right -= 4))), charges)
  while (right >= NEXT_TILE)
}

function depositTile(tile: usize, rowBytes: u32, wide: v128, charges: v128): void {
  deposit(tile, mul(wide, v128.shuffle<f32>(charges, charges, 0, 0, 0, 0)))
  deposit(tile + rowBytes, mul(wide, v128.shuffle<f32>(charges, charges, 1, 1, 1, 1)))
  deposit(tile + 2 * rowBytes, mul(wide, v128.shuffle<f32>(charges, charges, 2, 2, 2, 2)))
  deposit(tile + 3 * rowBytes, mul(wide, v128.shuffle<f32>(charges, charges, 3, 3, 3, 3)))
}

export function deposit(at: usize, charge: v128): void {
  v128.store(at, i32x4.add(v128.load(at), nearestWhole(most(charge, all(0)))))
}

function drain(from: usize, into: usize, bytes: u32): void {
  for (let at: u32 = 0; at < bytes; at += 16) {
    v128.store(into + at, i32x4.add(v128.load(into + at), v128.load(from + at)))
    v128.store(from + at, all(0))
  }
}

function gatherRestOfRow(stencil: usize, potential: usize, rowBytes: u32): void {
  let tile = potential + tileOf(stencil, rowBytes)
  let right = load<f32>(stencil, RIGHT)
  do {
    const past = pastCentres((right -= 4))
    gatherTile(stencil, (tile += 16), rowBytes, shareUpTo(past), slopeUpTo(past))
  } while (right >= NEXT_TILE)
}

function gatherTile(stencil: usize, tile: usize, rowBytes: u32, wide: v128, wideSlope: v128): void {
  const alongX = mul(blend(tile, rowBytes, stencil + TALL), wideSlope)
  const alongY = mul(blend(tile, rowBytes, stencil + TALL_SLOPE), wide)
  v128.store(stencil, add(v128.load(stencil, ALONG_X), alongX), ALONG_X)
  v128.store(stencil, add(v128.load(stencil, ALONG_Y), alongY), ALONG_Y)
}

/** The four rows of a tile, weighted and summed. */
function blend(tile: usize, rowBytes: u32, weights: usize): v128 {
  const first = mul(v128.load(tile), v128.load32_splat(weights))
  const second = mul(v128.load(tile + rowBytes), v128.load32_splat(weights, 4))
  const third = mul(v128.load(tile + 2 * rowBytes), v128.load32_splat(weights, 8))
  const fourth = mul(v128.load(tile + 3 * rowBytes), v128.load32_splat(weights, 12))
  return add(add(first, second), add(third, fourth))
}

/** The sums of two vectors' lanes, as (x, y). */
function sumAlongAxes(alongX: v128, alongY: v128): v128 {
  const halves = add(v128.shuffle<f32>(alongX, alongY, 0, 4, 1, 5), v128.shuffle<f32>(alongX, alongY, 2, 6, 3, 7))
  return add(halves, v128.shuffle<f32>(halves, halves, 2, 3, 2, 3))
}
