import { clamp } from '../../core/model/geometry'
import { type Layout, macroShare } from '../../core/model/layout'
import type { StageContext } from '../../core/run/stage'
import { isRefinedLater } from '../legalize/macros/held'
import { type FieldSettings, usefulCoarsening } from './field-plan'

/** The overflow at which coarse bins hand over to the fine ones. */
const COARSE_BINS_OVERFLOW = 0.2
/** Clusters never see the fine bins, so theirs are at most this many times as wide. */
const MOST_CLUSTER_COARSENING = 2
/** However few the bins, the cells and their nets still cost this share of an iteration. */
const LEAST_PACE = 0.3

/** Up to this many cells, clusters stop at the overflow that was asked for. They never need to go below the other. */
const LARGE = { cells: 250000, overflow: 0.2 }

/** One run of the engine, on one grid of bins. */
export interface Pass {
  /** Bins are this many times as wide as `binsPerCell` asks. */
  readonly coarsening: number
  /** λ grows by this power of its usual factor. */
  readonly pace: number
  /** The overflow at which it ends. It is read afresh, so that it can change in mid-run. */
  readonly goal: () => number
  /** True if the cells are legalized next. */
  readonly isFinal: boolean
}

interface PassSettings extends FieldSettings {
  readonly adaptive: boolean
  readonly stopOverflow: number
  readonly coarseOverflow: number
}

/**
 * How one level is spread. Bins and fillers grow with the core, so an empty core begins on coarse bins. Iterations are cheap
 * there and among clusters, and macros need many of them to slide past each other.
 */
export function planPasses(layout: Layout, cells: Int32Array, settings: PassSettings, context: StageContext): Pass[] {
  const { level } = context
  const movesAll = cells.length === layout.design.movable.length
  const isFinal = !level?.depth && !(movesAll && isRefinedLater(layout, context))
  const goal = (): number => (level?.depth ? settings.coarseOverflow : settings.stopOverflow)
  if (!settings.adaptive) return [{ coarsening: 1, pace: 1, goal, isFinal }]

  const share = movesAll ? macroShare(layout) : 0
  const coarsening = usefulCoarsening(layout, cells, settings)
  if (level?.depth) {
    const pace = clamp(2 * (1 - share), 0.6, 1.3)
    // In a very large design the cells would have hundreds of rows to go. They could not keep up with λ, and the netlist would tear.
    const scale = Math.min(1, LARGE.cells / (level.cellCount ?? 1))
    const spreadFurther = (): number => Math.max(scale * goal(), Math.min(goal(), LARGE.overflow))
    return [{ coarsening: Math.min(coarsening, MOST_CLUSTER_COARSENING), pace, goal: spreadFurther, isFinal }]
  }
  const slowing = 1 - share / 3
  // Macros count in the area that overflow is a share of, and so hide how crowded the cells between them are.
  const fine = { coarsening: 1, pace: slowing, goal: () => slowing * goal(), isFinal }
  if (coarsening === 1) return [fine]
  const pace = Math.max(LEAST_PACE, (2 * slowing) / coarsening ** 2)
  return [{ coarsening, pace, goal: () => Math.max(goal(), COARSE_BINS_OVERFLOW), isFinal: false }, fine]
}
