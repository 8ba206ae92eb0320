// Smooth wirelength models. Each leaves the gradient in the slots, its value in `task.first` and HPWL in
// `task.second`. `scratch` holds `scratchBytes` for each thread: four vectors a slot. Twin: ../plain/wirelength.ts.
import { add, all, div, exp2, least, log2, most, mul, sub } from './lanes'
import { Nets } from './nets'
import { Task } from './task'

export const LOG2_E: f32 = 1.44269504

export function logSumExp(
  task: Task,
  nets: Nets,
  positions: usize,
  scratch: usize,
  scratchBytes: u32,
  gamma: f32,
): void {
  softExtremes(task, nets, positions, scratch + task.thread * scratchBytes, LOG2_E / gamma, 0)
}

/** The Lp-norm of coordinates moved up by `shift`, with p = shift / gamma: log-sum-exp on their logarithms. */
export function lpNorm(
  task: Task,
  nets: Nets,
  positions: usize,
  scratch: usize,
  scratchBytes: u32,
  gamma: f32,
  shift: f32,
): void {
  softExtremes(task, nets, positions, scratch + task.thread * scratchBytes, shift / gamma, shift)
}

function softExtremes(task: Task, nets: Nets, positions: usize, terms: usize, power: f32, shift: f32): void {
  const logarithmic = shift > 0
  const rate = all(power)
  const moved = all(shift)
  let total = all(0)
  let hpwl = all(0)
  for (let batch = task.begin; batch < task.end; batch++) {
    const start = nets.start(batch)
    const end = nets.start(batch + 1)
    if (!logarithmic && end - start == 2) {
      const difference = sub(nets.pins(start, positions), nets.pins(start + 1, positions))
      const span = f32x4.abs(difference)
      const far = exp2(f32x4.neg(mul(span, rate)))
      const slope = div(sub(all(1), far), add(all(1), far))
      const pull = v128.xor(mul(slope, nets.weight(batch)), v128.xor(difference, span))
      nets.setValue(start, pull)
      nets.setValue(start + 1, f32x4.neg(pull))
      total = add(total, mul(nets.weight(batch), add(span, mul(log2(add(all(1), far)), all(2 / power)))))
      hpwl = add(hpwl, span)
      continue
    }
    locatePins(nets, start, end, positions, terms)
    const low = add(v128.load(terms), moved)
    const high = add(v128.load(terms, 16), moved)
    hpwl = add(hpwl, sub(v128.load(terms, 16), v128.load(terms)))
    let sumHigh = all(0)
    let sumLow = all(0)
    for (let slot = start, term = terms; slot < end; slot++, term += 32) {
      const at = add(nets.value(slot), moved)
      const towardHigh = exp2(mul(logarithmic ? log2(div(at, high)) : sub(at, high), rate))
      const towardLow = exp2(mul(logarithmic ? log2(div(low, at)) : sub(low, at), rate))
      v128.store(term, towardHigh)
      v128.store(term, towardLow, 16)
      sumHigh = add(sumHigh, towardHigh)
      sumLow = add(sumLow, towardLow)
    }
    const pastHigh = div(log2(sumHigh), rate)
    const pastLow = div(log2(sumLow), rate)
    const softHigh = logarithmic ? div(high, exp2(f32x4.neg(pastHigh))) : add(high, pastHigh)
    const softLow = logarithmic ? mul(low, exp2(f32x4.neg(pastLow))) : sub(low, pastLow)
    const weight = nets.weight(batch)
    const perHigh = div(logarithmic ? mul(weight, softHigh) : weight, sumHigh)
    const perLow = div(logarithmic ? mul(weight, softLow) : weight, sumLow)
    for (let slot = start, term = terms; slot < end; slot++, term += 32) {
      const pull = sub(mul(v128.load(term), perHigh), mul(v128.load(term, 16), perLow))
      nets.setValue(slot, logarithmic ? div(pull, add(nets.value(slot), moved)) : pull)
    }
    total = add(total, mul(weight, sub(softHigh, softLow)))
  }
  task.first = total
  task.second = hpwl
}

/** HPWL alone. */
export function halfPerimeter(task: Task, nets: Nets, positions: usize, scratch: usize, scratchBytes: u32): void {
  const bounds = scratch + task.thread * scratchBytes
  let hpwl = all(0)
  for (let batch = task.begin; batch < task.end; batch++) {
    locatePins(nets, nets.start(batch), nets.start(batch + 1), positions, bounds)
    hpwl = add(hpwl, sub(v128.load(bounds, 16), v128.load(bounds)))
  }
  task.second = hpwl
}

/** Leaves each pin's position in its slot, and the lowest and highest at `bounds`. */
export function locatePins(nets: Nets, start: u32, end: u32, positions: usize, bounds: usize): void {
  let low = all(f32.MAX_VALUE)
  let high = all(-f32.MAX_VALUE)
  let slot = start
  do {
    const at = nets.pins(slot, positions)
    nets.setValue(slot, at)
    low = least(low, at)
    high = most(high, at)
  } while (++slot < end)
  v128.store(bounds, low)
  v128.store(bounds, high, 16)
}
