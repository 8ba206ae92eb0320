// Annealing of a legal placement, a tile at a time, by moves that keep it legal.
import { add, all, sumOfLanes } from './lanes'
import { Task } from './task'
import { Chip, isEmpty, loadTile, putBack, SLOT, slotAt, storeTile, tryAt } from './tile'

/** Most cells in an exchange between two rows. */
const MOST_EXCHANGED: usize = 5
// Knuth's 64-bit congruential generator, and the multiplier of xorshift*.
const STRIDE: u64 = ((<u64>0x5851f42d) << 32) | 0x4c957f2d
const OFFSET: u64 = ((<u64>0x14057b7e) << 32) | 0xf767814f
const SCRAMBLE: u64 = ((<u64>0x2545f491) << 32) | 0x4f6cdd1d

/**
 * Offers each cell of the task's tiles `sweeps` moves. Cells look `reach` sites to each side, in the next row or the one after.
 * With `keepsArea`, only runs of equal width trade places. Returns the change in wirelength in `task.first`.
 */
export function annealTiles(
  task: Task,
  chip: Chip,
  rowHeight: f32,
  sweeps: i32,
  temperature: f32,
  reach: i32,
  keepsArea: bool,
  seed: i32,
): void {
  const spare = chip.scratch + task.thread * chip.scratchBytes
  const rows = spare + MOST_EXCHANGED * SLOT
  let total: f32 = 0
  for (let tile = <i32>task.begin; tile < <i32>task.end; tile++) {
    if (isEmpty(chip, tile)) continue
    loadTile(chip, tile, rows, rowHeight)
    let state = ((<u64>seed) << 32) + <u64>tile
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let level = 0; level < chip.tileRows; level++) {
        const row = rows + level * chip.rowBytes
        for (let at = row + 2 * SLOT; at < load<usize>(row); at += SLOT) {
          if (!slotAt(at).pins) continue
          state = state * STRIDE + OFFSET
          const bits = (state ^ (state >> 29)) * SCRAMBLE
          const allowed = temperature * exponential(<u32>(bits >> 44))
          const side = <bool>((bits >> 43) & 1)
          const kind = (<i32>(bits >> 39)) & 15
          const share = (<i32>(bits >> 27)) & 4095
          if (kind < 5) {
            const passed: usize = kind < 3 ? 1 : kind == 3 ? 2 : 0
            if (passed) total += rotate(at, passed * SLOT, side, row, allowed)
            else if (!keepsArea) total += slide(at, share, reach, row, allowed)
            continue
          }
          const rise = (kind == 5 ? 2 : 1) * ((bits >> 26) & 1 ? 1 : -1)
          if (<u32>(level + rise) >= <u32>chip.tileRows) continue
          const site = ((slotAt(at).start + slotAt(at).end) >> 1) - reach + <i32>((<i64>share * (2 * reach + 1)) >> 12)
          total += exchange(row, at, row + rise * chip.rowBytes, site, side, keepsArea, allowed, spare)
        }
      }
    }
    storeTile(chip, tile, rows)
  }
  task.first = f32x4(total, 0, 0, 0)
}

/** Near enough the negative logarithm of a uniform number, from twenty bits: a float's bits are its logarithm. */
function exponential(bits: u32): f32 {
  const octaves = reinterpret<i32>(<f32>0x100000) - reinterpret<i32>(<f32>bits + 1)
  return (<f32>octaves * 0.693) / 0x800000
}

/** Moves a cell within its gap. Like the other moves, it gives the change that it kept. */
function slide(at: usize, share: i32, reach: i32, row: usize, allowed: f32): f32 {
  const slot = slotAt(at)
  const low = max(slotAt(at - SLOT).end - slot.start, -reach)
  const high = min(slotAt(at + SLOT).start - slot.end, reach)
  const by = low + <i32>((<i64>share * (high - low + 1)) >> 12)
  if (by == 0) return 0
  const change = sumOfLanes(tryAt(slot, slot.start + by, row))
  if (change > allowed) {
    putBack(slot, row)
    return 0
  }
  shift(at, by)
  return change
}

/** Takes a cell past some neighbours, which close up behind it. */
function rotate(at: usize, bytes: usize, isRightward: bool, row: usize, allowed: f32): f32 {
  const step = isRightward ? SLOT : -SLOT
  const far = isRightward ? at + bytes : at - bytes
  if (!slotAt(at + step).pins || !slotAt(far).pins) return 0
  const slot = slotAt(at)
  const leap = isRightward ? slotAt(far).end - slot.end : slotAt(far).start - slot.start
  const back = isRightward ? slot.start - slotAt(at + step).start : slot.end - slotAt(at + step).end
  let changes = tryAt(slot, slot.start + leap, row)
  for (let other = far; other != at; other -= step)
    changes = add(changes, tryAt(slotAt(other), slotAt(other).start + back, row))
  const change = sumOfLanes(changes)
  if (change > allowed) {
    for (let other = far; other != at - step; other -= step) putBack(slotAt(other), row)
    return 0
  }
  shift(at, leap)
  const leaping = v128.load(at)
  for (let to = at; to != far; to += step) {
    shift(to + step, back)
    v128.store(to, v128.load(to + step))
  }
  v128.store(far, leaping)
  return change
}

/**
 * Trades a cell for the cell or gap at a site of another row. Each of the two runs takes in neighbours on one side until the
 * other fits in its room.
 */
function exchange(
  row: usize,
  at: usize,
  otherRow: usize,
  site: i32,
  isRightward: bool,
  keepsArea: bool,
  allowed: f32,
  spare: usize,
): f32 {
  let first = at
  let end = at + SLOT
  let width = widthOf(at)
  let otherFirst = firstPast(otherRow, site)
  let otherEnd = otherFirst
  let otherWidth = 0
  if (slotAt(otherFirst).start <= site) {
    if (!slotAt(otherFirst).pins) return 0
    otherWidth = widthOf(otherFirst)
    otherEnd += SLOT
  }
  for (;;) {
    const isShort = otherWidth > (keepsArea ? width : roomOf(first, end))
    if (!isShort && width <= (keepsArea ? otherWidth : roomOf(otherFirst, otherEnd))) break
    if (end - first + otherEnd - otherFirst == MOST_EXCHANGED * SLOT) return 0
    let taken: usize
    if (isShort) taken = isRightward ? (end += SLOT) - SLOT : (first -= SLOT)
    else taken = isRightward ? (otherEnd += SLOT) - SLOT : (otherFirst -= SLOT)
    if (!slotAt(taken).pins) return 0
    if (isShort) width += widthOf(taken)
    else otherWidth += widthOf(taken)
  }
  const here = startIn(first, end, middleOf(first, end), otherWidth)
  const there = startIn(otherFirst, otherEnd, otherWidth ? middleOf(otherFirst, otherEnd) : site, width)
  const change = sumOfLanes(add(tryRun(first, end, there, otherRow), tryRun(otherFirst, otherEnd, here, row)))
  if (change > allowed) {
    for (let own = first; own < end; own += SLOT) putBack(slotAt(own), row)
    for (let own = otherFirst; own < otherEnd; own += SLOT) putBack(slotAt(own), otherRow)
    return 0
  }
  for (let own = first; own < end; own += SLOT) v128.store(spare + own - first, v128.load(own))
  splice(row, first, end, otherFirst, otherEnd - otherFirst, here)
  splice(otherRow, otherFirst, otherEnd, spare, end - first, there)
  return change
}

function tryRun(first: usize, end: usize, site: i32, row: usize): v128 {
  let changes = all(0)
  for (let at = first; at < end; at += SLOT) {
    changes = add(changes, tryAt(slotAt(at), site, row))
    site += widthOf(at)
  }
  return changes
}

/** Replaces a run of a row by other slots, packed from a site on. */
function splice(row: usize, first: usize, end: usize, source: usize, bytes: usize, site: i32): void {
  const last = load<usize>(row)
  const growth = <isize>(first + bytes - end)
  if (growth > 0) for (let at = last; at >= end; at -= SLOT) v128.store(at + growth, v128.load(at))
  else if (growth < 0) for (let at = end; at <= last; at += SLOT) v128.store(at + growth, v128.load(at))
  store<usize>(row, last + growth)
  for (let offset: usize = 0; offset < bytes; offset += SLOT) {
    v128.store(first + offset, v128.load(source + offset))
    shift(first + offset, site - slotAt(first + offset).start)
    site = slotAt(first + offset).end
  }
}

/** The first slot of a row that ends past a site, by a search without branches. */
function firstPast(row: usize, site: i32): usize {
  let at = row + SLOT
  for (let count = (load<usize>(row) - row) / SLOT; count > 1; count -= count >> 1) {
    const middle = at + (count >> 1) * SLOT
    at = middle - ((middle - at) & -(<usize>(slotAt(middle - SLOT).end > site)))
  }
  return at
}

function startIn(first: usize, end: usize, middle: i32, width: i32): i32 {
  return min(max(middle - (width >> 1), slotAt(first - SLOT).end), slotAt(end).start - width)
}

function middleOf(first: usize, end: usize): i32 {
  return (slotAt(first).start + slotAt(end - SLOT).end) >> 1
}

function roomOf(first: usize, end: usize): i32 {
  return slotAt(end).start - slotAt(first - SLOT).end
}

function widthOf(at: usize): i32 {
  return slotAt(at).end - slotAt(at).start
}

function shift(at: usize, by: i32): void {
  slotAt(at).start += by
  slotAt(at).end += by
}
