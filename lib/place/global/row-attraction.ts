import type { Workspace } from '../../core/kernels/workspace'
import type { Design } from '../../core/model/design'
import { clamp, TOLERANCE } from '../../core/model/geometry'
import { isMacro } from '../../core/model/layout'
import { railsAllow } from '../../core/model/rails'
import type { MovableCells } from './movable-cells'

/** The pull sets in this far above the goal of the overflow, and has its full strength after that has fallen by `RAMP`. */
const ONSET = 0.1
const RAMP = 0.07
/** A start that is spread already must not be thrown onto the rows at once. */
const MOST_RISE = 0.05
/** A cell of even height has twice as far to go, and the cells that it then pushes aside hold it back. */
const EVEN_HEIGHT_PULL = 3
const GRAIN = 2048

/** What it needs of an `AnalyticalModel`. */
interface Objects {
  readonly movables: MovableCells
  readonly sizes: Float32Array
  readonly parts: { readonly pinWeight: Float32Array }
}

/** Whether every row lies a whole number of row heights above the lowest. Only then has the potential its valleys on them. */
export function hasEvenRows({ rows, core, rowHeight }: Design): boolean {
  return rows.every(({ y }) => Math.abs(y - core.y - rowHeight * Math.round((y - core.y) / rowHeight)) <= TOLERANCE)
}

/**
 * Draws standard cells onto the rows as spreading ends. Wires and density then have a say in which row a cell takes, where a
 * legalizer would only round its position, and cells that share a row part before they are legalized. A cell of even height is
 * drawn to every second row, since rails or the legalizer will keep it to those.
 */
export class RowAttraction {
  private share = 0
  private readonly weights: Float32Array
  private readonly drops: Float32Array
  private readonly periods: Float32Array
  private readonly unusedGradient: Float32Array

  /** `strength` is the largest pull on a cell of mean area, as a share of the pull that its pins could exert. */
  constructor(
    private readonly workspace: Workspace,
    private readonly objects: Objects,
    private readonly strength: number,
  ) {
    const { movables, sizes, parts } = objects
    const { cells, layout } = movables
    const pairCount = Math.ceil(cells.length / 2)
    const weights = (this.weights = workspace.floats(4 * pairCount))
    this.unusedGradient = workspace.floats(4 * pairCount)
    this.drops = workspace.floats(4 * pairCount)
    this.periods = workspace.floats(4 * pairCount).fill(1)
    const [lowest] = layout.design.rows
    let [area, pins] = [0, 0]
    for (let object = 0; object < cells.length; object++) {
      if (isMacro(layout, cells[object])) continue
      const rows = Math.ceil(sizes[2 * object + 1] - TOLERANCE)
      area += weights[2 * object + 1] = sizes[2 * object] * rows
      this.drops[2 * object + 1] = sizes[2 * object + 1] / 2
      if (rows % 2 === 0 && rows > 0) {
        this.periods[2 * object + 1] = 2
        weights[2 * object + 1] *= EVEN_HEIGHT_PULL
        if (!railsAllow(layout.design, cells[object], lowest.x, lowest.y)) this.drops[2 * object + 1] += 1
      }
      pins += parts.pinWeight[2 * object]
    }
    for (let i = 1; i < weights.length; i += 2) weights[i] *= pins / area || 0
  }

  /** The pull sets in near the goal, and never weakens. Returns whether it has changed. */
  follow(overflow: number, goal: number): boolean {
    const before = this.share
    this.share = clamp((goal + ONSET - overflow) / RAMP, before, Math.min(1, before + MOST_RISE))
    return this.share > before
  }

  /** Returns the potential's value, and adds its slope to `gradient` if there is one. */
  evaluate(positions: Float32Array, gradient: Float32Array = this.unusedGradient): number {
    const { workspace, weights, share } = this
    if (share === 0) return 0
    const phase = -this.objects.movables.height / 2
    workspace.run(
      'attractToRows',
      weights.length / 4,
      GRAIN,
      positions,
      this.drops,
      this.periods,
      weights,
      gradient,
      phase,
      share * this.strength,
    )
    return workspace.total(0)
  }
}
