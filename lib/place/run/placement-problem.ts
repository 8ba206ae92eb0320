import { isDeepStrictEqual } from 'node:util'
import type { Design } from '../../core/model/design'
import { Placement } from '../../core/model/placement'
import { faceRows } from '../../core/model/rails'
import type { Violation } from '../../core/model/solution'
import type { Problem } from '../../core/run/execution'
import type { FlowPart } from '../../core/run/flow'
import { EffectiveDesign } from '../../core/run/effective-design'
import type { Values } from '../../core/run/parameters'
import { enterRegions, type FenceRegion, regionByRegion, regionsOf, within } from './regions'
import { TARGET_DENSITY } from './target-density'
import { requireDensity, requireRoom } from './utilization'
import { isExternal, type Progress, type Stage, type StageContext } from '../../core/run/stage'
import type { Term } from '../../core/run/term'

/** A design to place. It takes care of fences, of the terms' weights and of the rows' orientations, so that no stage needs to. */
export class PlacementProblem implements Problem<Placement> {
  readonly solution: Placement
  readonly fromScratch: boolean
  /** The overflow in a trace is the placer's own measure, and one curve must not mix the two. */
  readonly untraced: readonly string[] = ['overflow']
  /** The coarsest cluster of each cell, if a stage made any. */
  clusters?: Int32Array
  private readonly regions: FenceRegion[]
  private effective?: EffectiveDesign
  private last?: { placement: Placement; figures: Record<string, number> }

  constructor(design: Design, from?: Placement) {
    this.solution = from?.clone() ?? Placement.blank(design)
    this.fromScratch = !from
    this.regions = regionsOf(this.solution)
    requireRoom(this.solution)
    for (const region of this.regions) requireRoom(within(this.solution, region))
    enterRegions(this.solution, this.regions, this.fromScratch)
  }

  *perform(stage: Stage, params: Values, context: StageContext, terms: FlowPart<Term>[]): Generator<Progress, void> {
    const effective = (this.effective ??= new EffectiveDesign(this.solution, terms))
    if (effective.isReweighted) effective.reweight(this.measure().overflow)
    const solution = effective.effectivePlacement()
    const keepClusters = (ofCell: Int32Array): void => {
      if (ofCell.length === solution.design.cellCount) this.clusters ??= ofCell
    }
    Object.assign(context, { effective, keepClusters })
    const regions =
      solution.design.constraints === this.solution.design.constraints ? this.regions : regionsOf(solution)
    // An outside program reads the fences from its own files, if it knows of them at all.
    if (regions.length === 0 || isExternal({ params })) yield* stage.run(solution, params, context)
    else {
      // The first region is spread while the cells of the others are still clumped, so spreading goes round twice.
      const turns = TARGET_DENSITY.of(params) !== undefined && regions.length > 1 ? [...regions, ...regions] : regions
      yield* regionByRegion(solution, turns, (part) => {
        context.workspace.clear()
        return stage.run(part, params, context)
      })
    }
    if (!isExternal({ params })) faceRows(this.solution)
  }

  /** Against the design's constraints, and those that a stage has added. */
  violations(): Violation[] {
    return (this.effective?.constrainedPlacement() ?? this.solution).violations()
  }

  get isTrivial(): boolean {
    return this.solution.design.movable.length === 0
  }

  ignoredTerms(): readonly string[] {
    return this.effective?.ignoredTerms ?? []
  }

  check(params: Values): void {
    const targetDensity = TARGET_DENSITY.of(params) ?? 1
    if (targetDensity >= 1) return
    for (const part of [this.solution, ...this.regions.map((region) => within(this.solution, region))])
      requireDensity(part, targetDensity)
  }

  /** A stage that had nothing to do, such as a macro legalizer without macros, costs no second measure. */
  measure(): Record<string, number> {
    const { solution, last } = this
    if (last && isDeepStrictEqual(last.placement, solution)) return last.figures
    this.last = { placement: solution.clone(), figures: { hpwl: solution.hpwl, overflow: solution.overflow() } }
    return this.last.figures
  }
}
