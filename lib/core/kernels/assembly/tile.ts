// A piece of a legal placement, copied into one thread's scratch with the pins outside it folded into a box a net.
import { add, all, most, mul, sub } from './lanes'

/** As `../row-tiles.ts` writes it. Lengths are in sites. */
@unmanaged
export class Chip {
  spots: usize
  moved: usize
  tileStart: usize
  tileItems: usize
  netStart: usize
  netWeight: usize
  pinCell: usize
  pinNet: usize
  pinOffset: usize
  cellStart: usize
  cellPins: usize
  flips: usize
  scratch: usize
  scratchBytes: u32
  rowBytes: u32
  columns: i32
  tileSites: i32
  tileRows: i32
  firstSite: i32
  firstRow: i32
  sites: i32
  rows: i32
}

/** A cell or a wall on the chip. `tile` is the one in which it may move, or -1. */
@unmanaged
class Spot {
  site: i32
  row: i32
  width: i32
  tile: i32
}

/** A cell or a wall in a row of the tile. A wall has no `pins`. */
@unmanaged
export class Slot {
  start: i32
  end: i32
  cell: i32
  pins: usize
}

/** One of a cell's pins. The list ends with one whose `net` is 0. */
@unmanaged
export class Pin {
  dx: f32
  dy: f32
  net: usize
  entry: usize
}

/** Its pins follow, each as (x, y, -x, -y), so that one maximum gives the box. There are three at least. */
@unmanaged
export class Net {
  outside: v128
  weight: f32
  end: usize
  /** While a segment is shifted: the net's first and last pins in it. Otherwise `first` is 0. */
  first: usize
  last: usize
}

/** The head of a row of the tile. Its slots follow, and the first and the last of those are walls. */
@unmanaged
class Row {
  lastSlot: usize
  /** The edge from which pins are measured, and the way that they go from it: down from the top, in an upside-down row. */
  y: f32
  facing: f32
}

export const SLOT: usize = 16
export const PIN: usize = 16
const NET: usize = 32
const FAR: i32 = 1 << 29

export function slotAt(address: usize): Slot {
  return changetype<Slot>(address)
}

/** Puts a cell's pins at a corner, and gives the change in the weighted length of its nets, spread over the lanes. */
export function tryAt(slot: Slot, x: i32, row: usize): v128 {
  const corner = cornerOf(<f32>x, changetype<Row>(row).y)
  const axes = axesOf(changetype<Row>(row).facing)
  let change = all(0)
  for (let at = slot.pins; changetype<Pin>(at).net; at += PIN) {
    const pin = changetype<Pin>(at)
    const before = v128.load(pin.entry)
    const after = pinAt(corner, axes, at)
    v128.store(pin.entry, all(-Infinity))
    const box = boxOf(pin.net)
    v128.store(pin.entry, after)
    change = add(change, mul(all(changetype<Net>(pin.net).weight), sub(most(box, after), most(box, before))))
  }
  return change
}

/** The box around a net's pins, as (right, top, -left, -bottom). */
export function boxOf(address: usize): v128 {
  const net = changetype<Net>(address)
  let box = most(
    most(net.outside, v128.load(address, NET)),
    most(v128.load(address, NET + 16), v128.load(address, NET + 32)),
  )
  for (let entry = address + NET + 48; entry < net.end; entry += 48)
    box = most(most(box, v128.load(entry)), most(v128.load(entry, 16), v128.load(entry, 32)))
  return box
}

/** Puts a cell's pins where its slot says. */
export function putBack(slot: Slot, row: usize): void {
  const corner = cornerOf(<f32>slot.start, changetype<Row>(row).y)
  const axes = axesOf(changetype<Row>(row).facing)
  for (let at = slot.pins; changetype<Pin>(at).net; at += PIN)
    v128.store(changetype<Pin>(at).entry, pinAt(corner, axes, at))
}

function pinAt(corner: v128, axes: v128, pin: usize): v128 {
  return add(corner, mul(v128.load64_splat(pin), axes))
}

function cornerOf(x: f32, y: f32): v128 {
  return f32x4(x, y, -x, -y)
}

function axesOf(facing: f32): v128 {
  return f32x4(1, facing, -1, -facing)
}

/** The height of a row of the chip that is upside down, and 0 for any other. */
function flipOf(chip: Chip, row: i32): f32 {
  return <u32>row < <u32>chip.rows ? load<f32>(chip.flips + 4 * <usize>row) : 0
}

/**
 * Builds the rows at `rows`, and the pins and nets after them, and returns where those end. `moved` meanwhile holds each cell's
 * next free pin.
 */
export function loadTile(chip: Chip, tile: i32, rows: usize, rowHeight: f32): usize {
  const left = chip.firstSite + (tile % chip.columns) * chip.tileSites
  const bottom = chip.firstRow + (tile / chip.columns) * chip.tileRows
  const first = chip.tileItems + 4 * <usize>entryOf(chip.tileStart, tile)
  const last = chip.tileItems + 4 * <usize>entryOf(chip.tileStart, tile + 1)
  for (let i = 0; i < chip.tileRows; i++) {
    const row = rows + i * chip.rowBytes
    const flip = flipOf(chip, bottom + i)
    changetype<Row>(row).lastSlot = row + 2 * SLOT
    changetype<Row>(row).y = <f32>i * rowHeight + flip
    changetype<Row>(row).facing = flip > 0 ? -1 : 1
    const end = <u32>(bottom + i) < <u32>chip.rows ? min(chip.tileSites, chip.sites - left) : 0
    const start = min(max(0, -left), end)
    v128.store(row + SLOT, i32x4(-FAR, start, -1, 0))
    v128.store(row + 2 * SLOT, i32x4(end, FAR, -1, 0))
  }
  let free = rows + chip.tileRows * chip.rowBytes
  for (let at = first; at < last; at += 4) {
    const item = load<i32>(at)
    const spot = spotOf(chip, item)
    const start = spot.site - left
    const pins = spot.tile == tile ? free : 0
    insert(rows + (spot.row - bottom) * chip.rowBytes, i32x4(start, start + spot.width, item, <i32>pins))
    if (!pins) continue
    store<usize>(chip.moved + 8 * <usize>item, pins)
    free += PIN * (entryOf(chip.cellStart, item + 1) - entryOf(chip.cellStart, item))
    changetype<Pin>(free).net = 0
    free += PIN
  }
  for (let at = first; at < last; at += 4) {
    const cell = load<i32>(at)
    if (spotOf(chip, cell).tile != tile) continue
    for (let i = entryOf(chip.cellStart, cell); i < entryOf(chip.cellStart, cell + 1); i++) {
      const pin = entryOf(chip.cellPins, i)
      const net = entryOf(chip.pinNet, pin)
      let leader = entryOf(chip.netStart, net)
      while (!isInside(chip, leader, tile)) leader++
      if (leader == pin) free = loadNet(chip, net, tile, free, left, bottom, rowHeight)
    }
  }
  return free
}

/** Most tiles of a nearly empty core hold nothing. */
export function isEmpty(chip: Chip, tile: i32): bool {
  return entryOf(chip.tileStart, tile) == entryOf(chip.tileStart, tile + 1)
}

/** Writes each cell's site and row to `moved`. */
export function storeTile(chip: Chip, tile: i32, rows: usize): void {
  for (let i = 0; i < chip.tileRows; i++) {
    const row = rows + i * chip.rowBytes
    for (let at = row + SLOT; at < load<usize>(row); at += SLOT) {
      if (!slotAt(at).pins) continue
      const out = chip.moved + 8 * <usize>slotAt(at).cell
      store<i32>(out, slotAt(at).start + chip.firstSite + (tile % chip.columns) * chip.tileSites)
      store<i32>(out, i + chip.firstRow + (tile / chip.columns) * chip.tileRows, 4)
    }
  }
}

function loadNet(chip: Chip, index: i32, tile: i32, address: usize, left: i32, bottom: i32, rowHeight: f32): usize {
  let outside = all(-Infinity)
  let entry = address + NET
  for (let pin = entryOf(chip.netStart, index); pin < entryOf(chip.netStart, index + 1); pin++) {
    const cell = entryOf(chip.pinCell, pin)
    const site = (cell < 0 ? 0 : spotOf(chip, cell).site) - left
    const row = (cell < 0 ? 0 : spotOf(chip, cell).row) - bottom
    const flip: f32 = cell < 0 ? 0 : flipOf(chip, row + bottom)
    const offset = chip.pinOffset + 8 * <usize>pin
    const at = pinAt(cornerOf(<f32>site, <f32>row * rowHeight + flip), axesOf(flip > 0 ? -1 : 1), offset)
    if (!isInside(chip, pin, tile)) {
      outside = most(outside, at)
      continue
    }
    const own = load<usize>(chip.moved + 8 * <usize>cell)
    store<usize>(chip.moved + 8 * <usize>cell, own + PIN)
    store<u64>(own, load<u64>(offset))
    changetype<Pin>(own).net = address
    changetype<Pin>(own).entry = entry
    v128.store(entry, at)
    entry += 16
  }
  for (; (entry - address - NET) % 48; entry += 16) v128.store(entry, all(-Infinity))
  const net = changetype<Net>(address)
  net.outside = outside
  net.weight = load<f32>(chip.netWeight + 4 * <usize>index)
  net.end = entry
  net.first = 0
  return entry
}

function insert(row: usize, slot: v128): void {
  let at = load<usize>(row)
  store<usize>(row, at + SLOT)
  for (; slotAt(at).start > i32x4.extract_lane(slot, 0); at -= SLOT) v128.store(at + SLOT, v128.load(at))
  v128.store(at + SLOT, slot)
}

function isInside(chip: Chip, pin: i32, tile: i32): bool {
  const cell = entryOf(chip.pinCell, pin)
  return cell >= 0 && spotOf(chip, cell).tile == tile
}

function spotOf(chip: Chip, item: i32): Spot {
  return changetype<Spot>(chip.spots + 16 * <usize>item)
}

function entryOf(ints: usize, index: i32): i32 {
  return load<i32>(ints + 4 * <usize>index)
}
