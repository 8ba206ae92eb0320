import { clamp } from '../../core/model/geometry'
import type { AnalyticalModel } from './analytical-model'

const STEPS = 12

/**
 * Moves the fillers alone, as ePlace-MS does before its cells move again (Lu et al. 2015). Freshly scattered fillers lie between
 * and around the crowded places, where they do not belong. They would be caught there, and hold banks of macros apart.
 */
export function* settleFillers(system: AnalyticalModel): Generator<void, void> {
  const { movables, field, parts, targetDensity } = system
  const [first, end] = [2 * (movables.anchor + 1), 2 * (movables.anchor + 1 + system.fillerCount)]
  if (first === end || !(parts.area[first] > 0)) return
  // Among fillers at the target density, a step of this length undoes a small unevenness at once.
  const step = 1 / (parts.area[first] * targetDensity)
  for (let done = 0; done < STEPS; done++) {
    field.update(system)
    field.gradient(system, parts.density)
    descend(system, step, first, end)
    field.forget()
    yield
  }
}

function descend({ positions, parts, reach }: AnalyticalModel, step: number, first: number, end: number): void {
  const { density } = parts
  for (let i = first; i < end; i++) positions[i] = clamp(positions[i] - step * density[i], -reach[i], reach[i])
}
