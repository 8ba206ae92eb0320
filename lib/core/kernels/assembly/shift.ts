// The optimal sites for the cells of each row of a tile, in their present order. Twin: RowShift in place/detail/row-shift.ts.
import { all } from './lanes'
import { Task } from './task'
import { boxOf, Chip, isEmpty, loadTile, Net, PIN, Pin, putBack, SLOT, slotAt, storeTile } from './tile'

/** The weight that holds a cell in place where its nets do not care. */
const INERTIA: f32 = 1e-4

/** A place where the slope of the cost rises by `weight`. A heap of them has its count first, and its largest slack next. */
@unmanaged
class Corner {
  slack: i32
  weight: f32
}

export function shiftTiles(task: Task, chip: Chip, rowHeight: f32): void {
  const rows = chip.scratch + task.thread * chip.scratchBytes
  for (let tile = <i32>task.begin; tile < <i32>task.end; tile++) {
    if (isEmpty(chip, tile)) continue
    const spare = loadTile(chip, tile, rows, rowHeight)
    for (let level = 0; level < chip.tileRows; level++) {
      const row = rows + level * chip.rowBytes
      for (let first = row + 2 * SLOT, end = first; first < load<usize>(row); first = end += SLOT) {
        while (slotAt(end).pins) end += SLOT
        if (end > first) shiftSegment(first, end, row, spare)
      }
    }
    storeTile(chip, tile, rows)
  }
}

/** Solves the cells between two walls. A cell's slack is the count of free sites to its left. */
function shiftSegment(first: usize, end: usize, row: usize, best: usize): void {
  let freeSites = slotAt(end).start - slotAt(first - SLOT).end
  for (let at = first; at < end; at += SLOT) freeSites -= slotAt(at).end - slotAt(at).start
  if (freeSites <= 0) return
  for (let at = first; at < end; at += SLOT) liftPins(at)

  const heap = best + (end - first) / 2
  store<u32>(heap, 0)
  let packed = slotAt(first - SLOT).end
  for (let at = first; at < end; at += SLOT) {
    const slot = slotAt(at)
    let rise = INERTIA
    push(heap, slot.start - packed, 2 * INERTIA)
    for (let own = slot.pins; changetype<Pin>(own).net; own += PIN) {
      const net = changetype<Net>(changetype<Pin>(own).net)
      if (net.first != own && net.last != own) continue
      const box = boxOf(changetype<Pin>(own).net)
      const base = <f32>packed + changetype<Pin>(own).dx
      if (net.first == own) bend(heap, -f32x4.extract_lane(box, 2) - base, net.weight, freeSites)
      if (net.last != own) continue
      bend(heap, f32x4.extract_lane(box, 0) - base, net.weight, freeSites)
      rise += net.weight
    }
    store<i32>(best + (at - first) / 4, flatten(heap, rise))
    packed += slot.end - slot.start
  }

  for (let at = end - SLOT, slack = freeSites; at >= first; at -= SLOT) {
    const slot = slotAt(at)
    const width = slot.end - slot.start
    slack = min(slack, load<i32>(best + (at - first) / 4))
    slot.end = packed + slack
    slot.start = slot.end - width
    packed -= width
    putBack(slot, row)
    for (let own = slot.pins; changetype<Pin>(own).net; own += PIN) changetype<Net>(changetype<Pin>(own).net).first = 0
  }
}

/** Takes a cell's pins out of their nets' boxes, and notes each net's first and last. Cells come from left to right. */
function liftPins(at: usize): void {
  const pins = slotAt(at).pins
  for (let own = pins; changetype<Pin>(own).net; own += PIN) {
    const pin = changetype<Pin>(own)
    const net = changetype<Net>(pin.net)
    v128.store(pin.entry, all(-Infinity))
    if (!net.first) net.first = net.last = own
    if (net.first >= pins && net.first < own && pin.dx < changetype<Pin>(net.first).dx) net.first = own
    if (net.last < pins || net.last > own || pin.dx > changetype<Pin>(net.last).dx) net.last = own
  }
}

/** On whole sites, a corner between two of them is the same as a share of it on each. */
function bend(heap: usize, slack: f32, weight: f32, freeSites: i32): void {
  const inside = min(max(slack, 0), <f32>freeSites)
  const site = <i32>inside
  const share = inside - <f32>site
  push(heap, site, weight * (1 - share))
  if (share > 0) push(heap, site + 1, weight * share)
}

/** Levels the part of the cost that rises, and returns where the minimum is. */
function flatten(heap: usize, rise: f32): i32 {
  const top = cornerAt(heap, 1)
  for (; load<u32>(heap) > 1 && top.weight <= rise; pop(heap)) rise -= top.weight
  top.weight -= rise
  return top.slack
}

function push(heap: usize, slack: i32, weight: f32): void {
  let at = load<u32>(heap) + 1
  store<u32>(heap, at)
  for (; at > 1 && cornerAt(heap, at >> 1).slack < slack; at >>= 1) copy(heap, at >> 1, at)
  cornerAt(heap, at).slack = slack
  cornerAt(heap, at).weight = weight
}

function pop(heap: usize): void {
  const last = load<u32>(heap)
  store<u32>(heap, last - 1)
  let at: u32 = 1
  for (let child: u32 = 2; child < last; at = child, child = 2 * at) {
    if (child + 1 < last && cornerAt(heap, child + 1).slack > cornerAt(heap, child).slack) child++
    if (cornerAt(heap, child).slack <= cornerAt(heap, last).slack) break
    copy(heap, child, at)
  }
  copy(heap, last, at)
}

function cornerAt(heap: usize, index: u32): Corner {
  return changetype<Corner>(heap + 8 * index)
}

function copy(heap: usize, from: u32, to: u32): void {
  store<u64>(heap + 8 * to, load<u64>(heap + 8 * from))
}
