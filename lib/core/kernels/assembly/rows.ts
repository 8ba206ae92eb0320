// A potential with a valley at each row. A task's range counts pairs of objects. Twin: ../plain/rows.ts.
import { add, all, mul, pairs, sub } from './lanes'
import { Task } from './task'

/** Adds the potential's slope to `gradient`, and returns its value in `task.first`. A row lies at y = `phase`. */
export function attractToRows(
  task: Task,
  positions: usize,
  sizes: usize,
  weights: usize,
  gradient: usize,
  phase: f32,
  strength: f32,
): void {
  let total = all(0)
  for (let at = task.begin << 4, end = task.end << 4; at < end; at += 16) {
    const bottom = sub(sub(v128.load(positions + at), mul(v128.load(sizes + at), all(0.5))), all(phase))
    const offset = sub(bottom, f32x4.nearest(bottom))
    const distance = f32x4.abs(offset)
    const weighted = mul(mul(v128.load(weights + at), pairs(0, strength)), offset)
    v128.store(gradient + at, add(v128.load(gradient + at), mul(weighted, sub(all(8), mul(distance, all(16))))))
    total = add(total, mul(mul(weighted, offset), sub(all(4), mul(distance, all(16.0 / 3)))))
  }
  task.first = total
}
