import { footprints } from '../../../core/kernels/plain/density'
import type { AnalyticalModel } from '../analytical-model'
import type { Objective } from './objective'
import type { BalanceRule } from './schedule'

/** The λ at which wirelength and density weigh the same at the system's positions. 1 where either is idle. */
export function balancedPenalty(objective: Objective, rule: BalanceRule): number {
  const { system } = objective
  if (rule === 'pads') return byPads(system)
  const length = objective.updateWires(system.positions)
  objective.updateDensity(system.positions)
  const [pull, push] = [system.parts.wire, system.parts.density].map((gradient) =>
    gradient.subarray(0, 2 * system.movables.anchor).reduce((sum, value) => sum + Math.abs(value), 0),
  )
  if (push === 0) return 1
  const ratio =
    rule === 'gradients' ? pull / push : rule === 'values' ? length / system.field.energy() : byPawanekar(system, rule)
  return ratio > 0 && ratio < Infinity ? ratio : 1
}

/** mPL5's α = √P / (hx hy log N) (Table 1), which is for a core of unit area. A design with no pads counts as having one. */
function byPads({ movables, binSize }: AnalyticalModel): number {
  const { cellCount, movable } = movables.layout.design
  const coreSide = Math.sqrt(movables.width * movables.height)
  const pads = Math.max(1, cellCount - movable.length)
  return Math.sqrt(pads) / (binSize ** 2 * coreSide * Math.log(Math.max(2, movable.length)))
}

/**
 * Equations 5.13 and 5.18 of Pawanekar (2017). They weigh the squared excess area of each bin, where we weigh half the
 * squared excess density over the bin's area. The second has a unit of length too many, and is taken in design units.
 */
function byPawanekar(system: AnalyticalModel, rule: BalanceRule): number {
  const { field, movables, parts } = system
  const charges = field.asSeen(system)
  const binArea = field.shape.binWidth * field.shape.binHeight
  const potential = field.grid.unpad(field.potential)
  let [grossSlope, potentials, pull, netPull] = [0, 0, 0, 0]
  for (const { object, bin, x, y } of footprints(field.shape, charges, field.model.radius)) {
    if (object >= movables.anchor) break
    const slope = charges.densities[object] * binArea * (Math.abs(x.slope * y.share) + Math.abs(x.share * y.slope))
    grossSlope += binArea * Math.abs(potential[bin]) * slope
    potentials += binArea * field.density[bin]
  }
  for (let at = 0; at < 2 * movables.anchor; at += 2) {
    pull += Math.abs(parts.wire[at]) + Math.abs(parts.wire[at + 1])
    netPull += Math.abs(parts.wire[at] + parts.wire[at + 1])
  }
  const mu = rule === 'potentials' ? (2 * netPull * movables.unit) / potentials : (2 * pull) / grossSlope
  return 2 * binArea * mu
}
