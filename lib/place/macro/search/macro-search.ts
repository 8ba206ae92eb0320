import { z } from 'zod'
import { type Constraint, isRelation } from '../../../core/model/constraints'
import { boxAt, grown, overlap } from '../../../core/model/geometry'
import { fixedMacros, type Layout, macros } from '../../../core/model/layout'
import type { Placement } from '../../../core/model/placement'
import type { Violation } from '../../../core/model/solution'
import { defineStage, type StageContext } from '../../../core/run/stage'
import { GEOMETRIC, macroLegalizer, macroLegalizerParams } from '../../legalize/macros/macro-legalizer'
import { TARGET_DENSITY } from '../../run/target-density'
import { searchMacros } from './search'

const MOST_MOVES_PER_CELL = 3
/** A few macros are soon sorted out, however many cells there are. */
const MOST_MOVES_PER_MACRO = 2000

const length = z.number().min(0).max(1e9).default(0)

/** The macro stage of our own flows. With no `effort`, `halo` or `channel`, it is the macro legalizer. */
export const macroSearch = defineStage({
  name: 'macro-search',
  summary:
    'Makes macros legal, then anneals them by swaps, jumps and pushes of groups, while clusters of cells follow.',
  params: z.object({
    ...macroLegalizerParams,
    effort: z.number().min(0).max(1000).default(1).describe('A factor on the moves of the search; 0 for none.'),
    flips: z.boolean().default(false).describe('Let the search mirror the macros whose symmetry allows it.'),
    halo: length.describe('The margin around each macro, fixed or movable, that nothing may enter. In design units.'),
    channel: length.describe('The least gap between two macros. Cells may stand in it. In design units.'),
  }),
  honours: GEOMETRIC,
  *run(placement: Placement, { sweeps, fallback, effort, flips, halo, channel }, context) {
    if (halo > 0) context.effective?.constrain(haloOfMacros(placement, halo))
    if (channel > 0) context.effective?.checks.push(channelCheck(placement.layout(), channel))
    const margin = Math.max(halo, channel / 2)
    const constraints = [...(placement.design.constraints ?? []), ...haloOfMacros(placement, margin)]
    const spaced = margin > 0 ? placement.recast({ constraints }) : placement
    const legalize = macroLegalizer.run.bind(macroLegalizer, spaced, { sweeps, fallback }, context)
    for (const progress of legalize()) yield { ...progress, fraction: 0 }

    const searched = macros(spaced.layout())
    const moves = effort * usualMoves(spaced.layout(), searched)
    // Relations have been settled by now, and the search does not know them.
    if (!(moves > 0) || constraints.some(isRelation)) {
      if (flips && searched.length > 0) context.warn?.("the search is skipped, so 'flips' has no effect.")
      return
    }
    const before = spaced.clone()
    const targetDensity = TARGET_DENSITY.before(context) ?? 1
    const gain = yield* searchMacros(spaced, searched, { moves, flips, targetDensity }, context)
    if (gain === 0) return
    // The search sees neither rails nor the smallest obstacles.
    for (const progress of legalize()) yield { ...progress, fraction: 1 }
    if (gain > termsAt(spaced, context) - termsAt(before, context)) return
    for (const own of ['x', 'y', 'orientation'] as const) spaced[own].set(before[own])
  },
})

/** The search pays as far as macros outweigh the cells. Counting by cells keeps it a small part of the flow's time. */
function usualMoves({ design, width, height }: Layout, searched: Int32Array): number {
  const macroArea = searched.reduce((sum, cell) => sum + width[cell] * height[cell], 0)
  const perCell = Math.min(MOST_MOVES_PER_CELL, macroArea / Math.max(0, design.movableArea - macroArea))
  return Math.min(perCell * design.movable.length, MOST_MOVES_PER_MACRO * searched.length)
}

function haloOfMacros(placement: Placement, margin: number): Constraint[] {
  const layout = placement.layout()
  const cells = [...macros(layout), ...fixedMacros(layout)].map((cell) => layout.design.cellNames[cell])
  return margin > 0 && cells.length > 0 ? [{ kind: 'halo', cells, margin }] : []
}

/** Finds the pairs of these macros that are nearer than a channel along both axes, unless both are fixed. */
function channelCheck(start: Layout, channel: number): (placement: Placement) => Iterable<Violation> {
  const [movable, fixed] = [[...macros(start)], [...fixedMacros(start)]]
  return function* (placement) {
    const layout = placement.layout()
    for (const [i, cell] of movable.entries()) {
      const around = grown(boxAt(layout, cell), channel, channel)
      for (const other of [...movable.slice(i + 1), ...fixed].filter((own) => overlap(around, boxAt(layout, own)))) {
        const cells = [cell, other].map((own) => layout.design.cellNames[own])
        yield { kind: 'spacing', cells, message: `${cells.join(' and ')} leave a channel of less than ${channel}` }
      }
    }
  }
}

/** The search minds wirelength alone, so it has to gain more than it costs the flow's terms. */
function termsAt(placement: Placement, { terms }: StageContext): number {
  const { cellCount, rowHeight } = placement.design
  return terms
    .filter(({ isWirelength }) => !isWirelength)
    .reduce((sum, term) => {
      const gradient = { x: new Float64Array(cellCount), y: new Float64Array(cellCount) }
      return sum + term.weight * term.evaluate(placement, gradient, rowHeight)
    }, 0)
}
