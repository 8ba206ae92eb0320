// HPWL in float64, for the trial moves of the macro search. JavaScript has no minimum without a branch, and those are
// mispredicted at most pins.
import { Task } from './task'

/** Writes the weighted HPWL of each net in `list`. Centres and offsets have x and y side by side. */
export function netLengths(
  task: Task,
  list: usize,
  netStart: usize,
  netWeight: usize,
  pinObject: usize,
  pinOffset: usize,
  centres: usize,
  lengths: usize,
): void {
  for (let i = task.begin, last = task.end; i < last; i++) {
    const net = load<u32>(list + (i << 2))
    const end = load<u32>(netStart + (net << 2), 4)
    let pin = load<u32>(netStart + (net << 2))
    let low = pinAt(pin, pinObject, pinOffset, centres)
    let high = low
    while (++pin < end) {
      const at = pinAt(pin, pinObject, pinOffset, centres)
      low = f64x2.pmin(at, low)
      high = f64x2.pmax(at, high)
    }
    const width = f64x2.extract_lane(high, 0) - f64x2.extract_lane(low, 0)
    const length = width + f64x2.extract_lane(high, 1) - f64x2.extract_lane(low, 1)
    store<f64>(lengths + (i << 3), load<f64>(netWeight + (net << 3)) * length)
  }
}

function pinAt(pin: u32, pinObject: usize, pinOffset: usize, centres: usize): v128 {
  return f64x2.add(v128.load(centres + (load<u32>(pinObject + (pin << 2)) << 4)), v128.load(pinOffset + (pin << 4)))
}
