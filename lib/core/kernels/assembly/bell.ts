// APlace's bell-shaped potential. An object's bell reaches `radius` bins past its edges, is mirrored at the edges of the
// grid, and is scaled so that its bins hold the object's charge exactly. Twin: ../plain/density.ts.
import { deposit } from './density'
import { Grid } from './grid'
import { add, all, div, least, most, mul, nearestWhole, sub, sumOfLanes, within } from './lanes'
import { Task } from './task'

/** Like `scatterCharge`. `scratch` holds 16 (columns + rows) bytes for each thread. */
export function scatterBell(
  task: Task,
  grid: Grid,
  first: u32,
  positions: usize,
  sizes: usize,
  densities: usize,
  unit: f32,
  radius: f32,
  scratch: usize,
): void {
  const layer = grid.layers + task.thread * grid.layerBytes
  const rowBytes = grid.stride << 2
  const wide = scratch + task.thread * ((grid.columns + grid.rows) << 4)
  const tall = wide + (grid.columns << 4)
  for (let object = first + task.begin, last = first + task.end; object < last; object++) {
    const box = boxInBins(grid, object, positions, sizes)
    const span = binsReached(grid, box, radius)
    const sumX = sumOfLanes(profile(box, span, radius, grid.columns, wide, false, false))
    const sumY = sumOfLanes(profile(box, span, radius, grid.rows, tall, true, false))
    const charge = (chargeOf(box, object, densities) * unit) / (sumX * sumY)
    const left = i32x4.extract_lane(span, 0)
    const bottom = i32x4.extract_lane(span, 1)
    const columnBytes = (<u32>(i32x4.extract_lane(span, 2) - left)) << 2
    const lastRow = tall + ((i32x4.extract_lane(span, 3) - bottom) << 2)
    const charges = all(charge)
    let column: u32 = 0
    do {
      const shares = v128.load(wide + column)
      let bins = layer + (bottom + 1) * rowBytes + ((left + 1) << 2) + column
      let at = tall
      do {
        deposit(bins, mul(shares, mul(v128.load32_splat(at), charges)))
        bins += rowBytes
      } while ((at += 4) <= lastRow)
    } while ((column += 16) <= columnBytes)
  }
}

/** Like `gatherForce`. The scaling depends on the position too, so the gradient has a term for it. */
export function gatherBell(
  task: Task,
  grid: Grid,
  positions: usize,
  sizes: usize,
  densities: usize,
  potential: usize,
  gradient: usize,
  radius: f32,
  scratch: usize,
): void {
  const rowBytes = grid.stride << 2
  const wide = scratch + task.thread * ((grid.columns + grid.rows) << 4)
  const tall = wide + (grid.columns << 4)
  for (let object = task.begin, last = task.end; object < last; object++) {
    const box = boxInBins(grid, object, positions, sizes)
    const span = binsReached(grid, box, radius)
    const sumX = sumOfLanes(profile(box, span, radius, grid.columns, wide, false, true))
    const sumY = sumOfLanes(profile(box, span, radius, grid.rows, tall, true, true))
    const left = i32x4.extract_lane(span, 0)
    const bottom = i32x4.extract_lane(span, 1)
    const columnBytes = (<u32>(i32x4.extract_lane(span, 2) - left)) << 2
    const lastRow = tall + ((i32x4.extract_lane(span, 3) - bottom) << 2)
    let energy = all(0)
    let alongX = all(0)
    let alongY = all(0)
    let driftX = all(0)
    let driftY = all(0)
    for (let column: u32 = 0; column <= columnBytes; column += 16) {
      let blended = all(0)
      let sloped = all(0)
      let bins = potential + (bottom + 1) * rowBytes + ((left + 1) << 2) + column
      driftY = all(0)
      for (let at = tall; at <= lastRow; at += 4, bins += rowBytes) {
        const slope = v128.load32_splat(at + (grid.rows << 3))
        blended = add(blended, mul(v128.load(bins), v128.load32_splat(at)))
        sloped = add(sloped, mul(v128.load(bins), slope))
        driftY = add(driftY, slope)
      }
      const shares = v128.load(wide + column)
      const slopes = v128.load(wide + (grid.columns << 3) + column)
      energy = add(energy, mul(blended, shares))
      alongX = add(alongX, mul(blended, slopes))
      alongY = add(alongY, mul(sloped, shares))
      driftX = add(driftX, slopes)
    }
    const charge = chargeOf(box, object, densities) / (sumX * sumY)
    const level = sumOfLanes(energy)
    const x = sumOfLanes(alongX) - (level * sumOfLanes(driftX)) / sumX
    const y = sumOfLanes(alongY) - (level * f32x4.extract_lane(driftY, 0)) / sumY
    store<f32>(gradient + (object << 3), charge * grid.binHeight * x)
    store<f32>(gradient + (object << 3), charge * grid.binWidth * y, 4)
  }
}

/** (x, y, width, height), in coordinates where bin `i` has its centre at `i`. */
function boxInBins(grid: Grid, object: u32, positions: usize, sizes: usize): v128 {
  const box = v128.load64_lane(sizes + (object << 3), v128.load64_zero(positions + (object << 3)), 1)
  const counts = f32x4(<f32>grid.columns, <f32>grid.rows, <f32>grid.columns, <f32>grid.rows)
  const inBins = div(box, f32x4(grid.binWidth, grid.binHeight, grid.binWidth, grid.binHeight))
  const fromCorner = within(add(inBins, mul(counts, f32x4(0.5, 0.5, 0, 0))), all(0), counts)
  return sub(fromCorner, f32x4(0.5, 0.5, 0, 0))
}

/** The first column and row that a bell reaches, and the last. */
function binsReached(grid: Grid, box: v128, radius: f32): v128 {
  const reach = add(mul(v128.shuffle<f32>(box, box, 2, 3, 2, 3), all(0.5)), all(radius))
  const edges = add(v128.shuffle<f32>(box, box, 0, 1, 0, 1), mul(reach, f32x4(-1, -1, 1, 1)))
  const lastBins = sub(f32x4(<f32>grid.columns, <f32>grid.rows, <f32>grid.columns, <f32>grid.rows), all(1))
  const bins = within(f32x4.floor(add(edges, f32x4(1, 1, 0, 0))), all(0), lastBins)
  return nearestWhole(bins)
}

/** Writes the bell along one axis to `out`, and its slopes by the centre 8 `count` bytes on. Returns the bell's sum. */
function profile(box: v128, span: v128, radius: f32, count: u32, out: usize, upward: bool, withSlopes: bool): v128 {
  const centre = upward ? f32x4.extract_lane(box, 1) : f32x4.extract_lane(box, 0)
  const size = upward ? f32x4.extract_lane(box, 3) : f32x4.extract_lane(box, 2)
  const first = upward ? i32x4.extract_lane(span, 1) : i32x4.extract_lane(span, 0)
  const last = upward ? i32x4.extract_lane(span, 3) : i32x4.extract_lane(span, 2)
  const reach = all(0.5 * size + radius)
  const knee = all(0.5 * (size + radius))
  const common: f32 = 4.0 / ((size + 2 * radius) * (size + radius) * radius)
  const a = all(common * radius)
  const b = all(common * (size + radius))
  const lastBin = <f32>(count - 1)
  const isAtEdge = first == 0 || last == <i32>count - 1
  let sum = all(0)
  let bins = add(all(<f32>first), f32x4(0, 1, 2, 3))
  for (let bin = first, at = out; bin <= last; bin += 4, at += 16, bins = add(bins, all(4))) {
    const d = sub(bins, all(centre))
    let height = heightAt(d, reach, knee, a, b)
    let slope = withSlopes ? slopeAt(d, reach, a, b) : all(0)
    if (isAtEdge) {
      const below = sub(all(-1 - centre), bins)
      const above = sub(all(2 * lastBin + 1 - centre), bins)
      const inside = f32x4.le(bins, all(lastBin))
      height = v128.and(
        inside,
        add(height, add(heightAt(below, reach, knee, a, b), heightAt(above, reach, knee, a, b))),
      )
      const mirrored = add(slopeAt(below, reach, a, b), slopeAt(above, reach, a, b))
      slope = v128.and(inside, add(slope, mirrored))
    }
    v128.store(at, height)
    if (withSlopes) v128.store(at + (count << 3), slope)
    sum = add(sum, height)
  }
  return sum
}

function heightAt(d: v128, reach: v128, knee: v128, a: v128, b: v128): v128 {
  const distance = f32x4.abs(d)
  const toEnd = most(sub(reach, distance), all(0))
  return v128.bitselect(
    sub(all(1), mul(a, mul(distance, distance))),
    mul(b, mul(toEnd, toEnd)),
    f32x4.le(distance, knee),
  )
}

/** The two parabolas touch at the knee, so the slope is the lesser of theirs. */
function slopeAt(d: v128, reach: v128, a: v128, b: v128): v128 {
  const distance = f32x4.abs(d)
  const half = least(mul(a, distance), mul(b, most(sub(reach, distance), all(0))))
  return v128.xor(add(half, half), v128.xor(d, distance))
}

function chargeOf(box: v128, object: u32, densities: usize): f32 {
  return load<f32>(densities + (object << 2)) * f32x4.extract_lane(box, 2) * f32x4.extract_lane(box, 3)
}
