// The weighted-average model, with the arguments and results of those in wirelength.ts. It is the hottest, so a block of
// nets takes several short passes: the processor then overlaps the work of one net with that of the next.
import { add, all, div, exp2, mul, sub } from './lanes'
import { Nets } from './nets'
import { Task } from './task'
import { locatePins, LOG2_E } from './wirelength'

/** A block ends with the batch that reaches this many slots. `../wirelength.ts` leaves room for it. */
const BLOCK_SLOTS: u32 = 96

/** The offsets of what a batch keeps between passes. Two exponentials for each slot follow. */
const LOW: u32 = 0
const HIGH: u32 = 16
const SUM_LOW: u32 = 32
const SUM_HIGH: u32 = 48
const MOMENT_LOW: u32 = 64
const MOMENT_HIGH: u32 = 80
const TERMS: u32 = 96

export function weightedAverage(
  task: Task,
  nets: Nets,
  positions: usize,
  scratch: usize,
  scratchBytes: u32,
  gamma: f32,
): void {
  const notes = scratch + task.thread * scratchBytes
  const sharpness = all(1 / gamma)
  const rate = all(LOG2_E / gamma)
  task.first = all(0)
  task.second = all(0)
  let batch = task.begin
  do {
    const start = nets.start(batch)
    const degree = nets.start(batch + 1) - start
    let last = batch + 1
    let end = start + degree
    for (; last < task.end && end - start < BLOCK_SLOTS && nets.start(last + 1) == end + degree; last++) end += degree
    if (degree == 2) {
      spanTwoPins(nets, start, end, positions, rate)
      pullTwoPins(task, nets, batch, start, end, sharpness)
    } else {
      let slot = start
      let note = notes
      do {
        locatePins(nets, slot, slot + degree, positions, note)
        note += TERMS + 32 * degree
      } while ((slot += degree) < end)
      sumExponentials(nets, start, end, degree, notes, rate)
      pullPins(task, nets, batch, start, end, degree, notes, sharpness)
    }
    batch = last
  } while (batch < task.end)
}

/** More than half of all nets have two pins, and need only one exponential. It goes in the second slot, and the pins' difference in the first. */
function spanTwoPins(nets: Nets, slot: u32, end: u32, positions: usize, rate: v128): void {
  do {
    const difference = sub(nets.pins(slot, positions), nets.pins(slot + 1, positions))
    nets.setValue(slot, difference)
    nets.setValue(slot + 1, exp2(f32x4.neg(mul(f32x4.abs(difference), rate))))
  } while ((slot += 2) < end)
}

function pullTwoPins(task: Task, nets: Nets, batch: u32, slot: u32, end: u32, sharpness: v128): void {
  let total = task.first
  let hpwl = task.second
  do {
    const weight = nets.weight(batch++)
    const difference = nets.value(slot)
    const span = f32x4.abs(difference)
    const far = nets.value(slot + 1)
    const share = div(all(1), add(all(1), far))
    const tanh = mul(sub(all(1), far), share)
    const slope = add(tanh, mul(mul(add(span, span), sharpness), mul(far, mul(share, share))))
    const pull = v128.xor(mul(slope, weight), v128.xor(difference, span))
    nets.setValue(slot, pull)
    nets.setValue(slot + 1, f32x4.neg(pull))
    total = add(total, mul(weight, mul(span, tanh)))
    hpwl = add(hpwl, span)
  } while ((slot += 2) < end)
  task.first = total
  task.second = hpwl
}

function sumExponentials(nets: Nets, slot: u32, end: u32, degree: u32, note: usize, rate: v128): void {
  let value = nets.slotValue + (slot << 4)
  do {
    const low = v128.load(note, LOW)
    const high = v128.load(note, HIGH)
    let sumHigh = all(0)
    let sumLow = all(0)
    let momentHigh = all(0)
    let momentLow = all(0)
    let term = note + TERMS
    const last = value + (degree << 4)
    do {
      const belowHigh = sub(v128.load(value), high)
      const aboveLow = sub(low, v128.load(value))
      const towardHigh = exp2(mul(belowHigh, rate))
      const towardLow = exp2(mul(aboveLow, rate))
      v128.store(term, towardHigh)
      v128.store(term, towardLow, 16)
      sumHigh = add(sumHigh, towardHigh)
      sumLow = add(sumLow, towardLow)
      momentHigh = add(momentHigh, mul(belowHigh, towardHigh))
      momentLow = add(momentLow, mul(aboveLow, towardLow))
      term += 32
    } while ((value += 16) < last)
    v128.store(note, sumLow, SUM_LOW)
    v128.store(note, sumHigh, SUM_HIGH)
    v128.store(note, momentLow, MOMENT_LOW)
    v128.store(note, momentHigh, MOMENT_HIGH)
    note = term
  } while ((slot += degree) < end)
}

function pullPins(
  task: Task,
  nets: Nets,
  batch: u32,
  slot: u32,
  end: u32,
  degree: u32,
  note: usize,
  sharpness: v128,
): void {
  const one = all(1)
  let total = task.first
  let hpwl = task.second
  let value = nets.slotValue + (slot << 4)
  do {
    const weight = nets.weight(batch++)
    const low = v128.load(note, LOW)
    const high = v128.load(note, HIGH)
    const perHigh = div(one, v128.load(note, SUM_HIGH))
    const perLow = div(one, v128.load(note, SUM_LOW))
    const meanHigh = add(high, mul(v128.load(note, MOMENT_HIGH), perHigh))
    const meanLow = sub(low, mul(v128.load(note, MOMENT_LOW), perLow))
    total = add(total, mul(weight, sub(meanHigh, meanLow)))
    hpwl = add(hpwl, sub(high, low))
    note += TERMS
    const last = value + (degree << 4)
    do {
      const at = v128.load(value)
      const up = mul(mul(v128.load(note), perHigh), add(one, mul(sub(at, meanHigh), sharpness)))
      const down = mul(mul(v128.load(note, 16), perLow), sub(one, mul(sub(at, meanLow), sharpness)))
      v128.store(value, mul(weight, sub(up, down)))
      note += 32
    } while ((value += 16) < last)
  } while ((slot += degree) < end)
  task.first = total
  task.second = hpwl
}
