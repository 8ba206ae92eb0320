import { type Constraint, type ConstraintKind, namesIn, RELATIONS } from '../../core/model/constraints'
import { InputError } from '../../core/model/errors'
import { isTall } from '../../core/model/layout'
import type { Placement } from '../../core/model/placement'
import type { Flow } from '../../core/run/flow'
import { isExternal } from '../../core/run/stage'
import { wholeAreas } from './regions'

/** These have stages of their own. The macro placers keep the rest. */
const APART: readonly ConstraintKind[] = [...RELATIONS, 'slots']

/** Refuses a flow that would not keep a constraint. One that only takes free space away asks nothing of a flow. */
export function requireSupport(flow: Flow, placement: Placement): void {
  // What an outside program keeps is not known, so the final check decides.
  if (flow.stages.some(isExternal)) return
  const layout = placement.layout()
  const { design } = layout
  const fences: readonly Constraint[] = wholeAreas(placement)
  const fenced = new Set(fences.flatMap(namesIn))
  const placers = flow.stages.filter(({ use }) => use.honours && !use.honours.some((kind) => APART.includes(kind)))
  const keeps = (kind: ConstraintKind): boolean =>
    placers.length > 0 && placers.every(({ use }) => use.honours!.includes(kind))
  for (const constraint of design.constraints ?? []) {
    if (fences.includes(constraint) || constraint.kind === 'guide') continue
    const { kind } = constraint
    if (APART.includes(kind)) {
      if (flow.stages.some(({ use }) => use.honours?.includes(kind))) continue
      throw new InputError(
        `Flow '${flow.name}' cannot honour ${kind} constraints. Use the flow constrained, or withConstraints(flow).`,
      )
    }
    const cells = namesIn(constraint).map((name) => design.cell(name))
    for (const cell of cells.filter((cell) => design.isMovable(cell))) {
      const refusal = `Flow '${flow.name}' cannot honour the ${kind} constraint on '${design.cellNames[cell]}'`
      if (!isTall(layout, cell))
        throw new InputError(`${refusal}: it is a standard cell, and only fences and ranges hold those.`)
      if ((kind === 'boundary' || kind === 'performance') && fenced.has(design.cellNames[cell]))
        throw new InputError(`${refusal}: its fence is placed by itself. Give it a range instead.`)
      if (!keeps(kind))
        throw new InputError(`${refusal}. Use ${kind === 'performance' ? '' : 'default, flop-c or '}mp-tree.`)
      if (kind === 'performance' && !cells.every((other) => design.isMovable(other)))
        throw new InputError(`${refusal}: another of its cells is fixed. Give it a range instead.`)
    }
  }
}
