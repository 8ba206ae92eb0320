import { isDeepStrictEqual } from 'node:util'
import { Design } from '../../core/model/design'
import { Placement } from '../../core/model/placement'
import { faceRows } from '../../core/model/rails'
import type { Violation } from '../../core/model/solution'
import type { Problem } from '../../core/run/execution'
import type { Flow, FlowPart } from '../../core/run/flow'
import { EffectiveDesign } from '../../core/run/effective-design'
import type { Values } from '../../core/run/parameters'
import { assignPorts, withoutFreePorts } from './ports'
import { closeOneSiteGaps } from './one-site-gaps'
import { PaddedDesign } from './padded-design'
import { enterRegions, type Region, regionByRegion, regionsOf, within } from './regions'
import { isSoft, withSoftConstraints } from './soft-constraints'
import { TARGET_DENSITY, targetDensities } from './target-density'
import { requireDensity, requireRoom, turnedToFit } from './utilization'
import { isExternal, type Progress, reporting, type Stage, type StageContext } from '../../core/run/stage'
import type { Term } from '../../core/run/term'

/** A design to place. It takes care of padding, regions and ports, of the terms' weights and of the rows' orientations, so that no stage needs to. */
export class PlacementProblem implements Problem<Placement> {
  readonly solution: Placement
  readonly fromScratch: boolean
  /** The overflow in a trace is the placer's own measure, and one curve must not mix the two. */
  readonly untraced: readonly string[] = ['overflow']
  /** The coarsest cluster of each cell, if a stage made any. */
  clusters?: Int32Array
  /** Where a constraint has had to give way. */
  readonly warnings: string[] = []
  private readonly padded: PaddedDesign
  private readonly regions: Region[]
  private effective?: EffectiveDesign
  private last?: { placement: Placement; figures: Record<string, number> }
  /** Whether the cells have been anywhere yet, so that ports can be placed by them. */
  private hasBegun: boolean
  private hasSpread = false

  constructor(
    private readonly design: Design,
    flow: Flow,
    from?: Placement,
  ) {
    // An outside program reads the true cells and their constraints from its own files.
    const isOwn = !flow.stages.some(isExternal)
    this.padded = new PaddedDesign(design, isOwn)
    const start = from ? this.padded.pad(from) : turnedToFit(Placement.blank(this.padded.design))
    const targets = targetDensities(flow)
    // A flow that only refines a given placement could not take cells to their guides.
    const isSoftKept = isOwn && (!from || targets.length > 0)
    this.solution = isSoftKept
      ? withSoftConstraints(start, Math.min(1, ...targets), (text) => this.warnings.push(text))
      : start
    if (!isSoftKept && design.constraints?.some(isSoft))
      this.warnings.push(`Flow '${flow.name}' does not follow guides or soft blockages.`)
    this.fromScratch = !from
    this.hasBegun = !!from
    this.regions = regionsOf(this.solution)
    requireRoom(this.solution)
    for (const region of this.regions) requireRoom(within(this.solution, region))
    enterRegions(this.solution, this.regions, this.fromScratch)
  }

  /** A copy of the solution, as a placement of the design that was given. */
  get placement(): Placement {
    return this.padded.unpad(this.solution)
  }

  *perform(stage: Stage, params: Values, context: StageContext, terms: FlowPart<Term>[]): Generator<Progress, void> {
    const effective = (this.effective ??= new EffectiveDesign(this.solution, terms))
    const keepClusters = (ofCell: Int32Array): void => {
      if (ofCell.length === this.design.cellCount) this.clusters ??= ofCell
    }
    Object.assign(context, { effective, keepClusters })
    const isOwn = !isExternal({ params })
    const hasPorts = isOwn && !!this.design.chip?.freePorts.length
    const isFirstSpreading = this.fromScratch && !this.hasSpread && TARGET_DENSITY.of(params) !== undefined
    let done = 0
    if (hasPorts && isFirstSpreading) {
      // The ports have no places to pull the cells to yet, so a first pass spreads the cells without them.
      const first = { ...context, effective: undefined, warn: undefined }
      for (const progress of this.overRegions(withoutFreePorts(effective.effectivePlacement()), stage, params, first))
        yield { ...progress, fraction: (progress?.fraction ?? 0) / 2 }
      context.workspace.clear()
      ;[done, this.hasBegun, this.hasSpread] = [0.5, true, true]
    }
    if (hasPorts && this.hasBegun)
      yield* reporting(assignPorts(this.solution, effective.netWeight), () => ({ fraction: done }))
    if (effective.isReweighted && done === 0) effective.reweight(this.measure().overflow)
    const steps = this.overRegions(effective.effectivePlacement(), stage, params, context)
    if (done === 0) yield* steps
    else for (const progress of steps) yield { ...progress, fraction: done + (progress?.fraction ?? 0) / 2 }
    this.hasBegun = true
    if (!isOwn) return
    faceRows(this.solution)
    if (context.later?.length !== 0) return
    if (hasPorts && !effective.isReweighted)
      yield* reporting(assignPorts(this.solution, effective.netWeight), () => ({ fraction: 1 }))
    if (this.design.chip?.forbidsOneSiteGaps) this.closeGaps()
  }

  /** Against the design's constraints, and those that a stage has added. */
  violations(): Violation[] {
    const { placement, design } = this
    const added = this.effective?.added ?? []
    const constraints = [...(design.constraints ?? []), ...added]
    const constrained = added.length > 0 ? new Design({ ...design.toData(), constraints }) : design
    const found = new Placement(constrained, placement.x, placement.y, placement.orientation).violations()
    return found.concat(this.effective?.violationsOf(placement) ?? [])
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

  private *overRegions(
    solution: Placement,
    stage: Stage,
    params: Values,
    context: StageContext,
  ): Generator<Progress, void> {
    const regions =
      solution.design.constraints === this.solution.design.constraints ? this.regions : regionsOf(solution)
    // An outside program reads the fences from its own files, if it knows of them at all.
    if (regions.length === 0 || isExternal({ params })) yield* stage.run(solution, params, context)
    else
      yield* regionByRegion(solution, regions, TARGET_DENSITY.of(params), (part) => {
        context.workspace.clear()
        return stage.run(part, params, context)
      })
  }

  private closeGaps(): void {
    if (this.violations().some(({ kind }) => kind !== 'one-site-gap')) return
    const solution = this.effective!.effectivePlacement()
    const regions = regionsOf(solution)
    const parts = (): Placement[] =>
      regions.length > 0 ? regions.map((region) => within(solution, region)) : [solution]
    closeOneSiteGaps(solution, parts, () => this.placement.layout())
  }
}
