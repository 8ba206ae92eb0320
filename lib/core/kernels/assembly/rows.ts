// A potential with a valley at each row. A task's range counts pairs of objects. Twin: ../plain/rows.ts.
import { add, all, mul, pairs, sub } from './lanes'
import { Task } from './task'

/**
 * Adds the potential's slope to `gradient`, and returns its value in `task.first`. An object is in a valley when the point
 * `drops` below its centre is a whole number of `periods` above y = `phase`.
 */
export function attractToRows(
  task: Task,
  positions: usize,
  drops: usize,
  periods: usize,
  weights: usize,
  gradient: usize,
  phase: f32,
  strength: f32,
): void {
  let total = all(0)
  for (let at = task.begin << 4, end = task.end << 4; at < end; at += 16) {
    const period = v128.load(periods + at)
    const bottom = f32x4.div(sub(sub(v128.load(positions + at), v128.load(drops + at)), all(phase)), period)
    const offset = sub(bottom, f32x4.nearest(bottom))
    const distance = f32x4.abs(offset)
    const weighted = mul(mul(v128.load(weights + at), pairs(0, strength)), offset)
    v128.store(gradient + at, add(v128.load(gradient + at), mul(weighted, sub(all(8), mul(distance, all(16))))))
    total = add(total, mul(mul(mul(weighted, offset), period), sub(all(4), mul(distance, all(16.0 / 3)))))
  }
  task.first = total
}
