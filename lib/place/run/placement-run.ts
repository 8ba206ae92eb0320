import type { Design } from '../../core/model/design'
import { NoLegalResultError } from '../../core/model/errors'
import type { Placement } from '../../core/model/placement'
import { describeViolations } from '../../core/model/solution'
import { showLive } from '../../core/run/ambient'
import { requireSupport } from './constraint-support'
import type { Flow } from '../../core/run/flow'
import { FilmRecorder } from './frames'
import { lengtheningWarnings } from './lengthening'
import { PlacementProblem } from './placement-problem'
import { PlacementResult } from './placement-result'
import type { RunRecord } from '../../core/run/record'
import { isSoft } from './soft-constraints'
import { targetDensities } from './target-density'
import { requireDensity } from './utilization'
import { Run, type RunOptions } from '../../core/run/run'
import { isExternal } from '../../core/run/stage'
import { requireCore, requireFit } from '../../core/run/size-limit'

const CHIP_RULES = ['one-site-gap', 'edge-spacing']

interface OwnOptions {
  readonly from?: Placement
  readonly mayLengthen?: boolean
  readonly live?: boolean
}

/** A placement flow under way. It ends in a legal placement, or fails with the reason. */
export class PlacementRun extends Run<Placement, PlacementResult> {
  /** @internal For a caller that will draw no animation. Each frame makes the stage write out every cell. */
  readonly stopFilming: () => void
  private readonly film: FilmRecorder
  private readonly own: OwnOptions
  private readonly placementProblem: PlacementProblem

  /** @internal */
  constructor(
    readonly design: Design,
    flow: Flow,
    options: RunOptions & OwnOptions,
  ) {
    requireFit(design.name, design)
    requireCore(design)
    const { from, mayLengthen, live } = options
    const problem = new PlacementProblem(design, flow, from)
    requireSupport(flow, problem.solution)
    for (const target of targetDensities(flow)) if (target < 1) requireDensity(problem.solution, target)
    super(problem, flow, options)
    this.placementProblem = problem
    this.own = { from, mayLengthen, live }
    this.film = new FilmRecorder(problem.solution)
    this.stopFilming = this.watch((step) => {
      if (step && this.film.wants(step)) this.film.add(step, this.solution)
    })
    if (live) showLive(this)
  }

  /** A copy of the placement as it stands now, legal or not. It is there after a failure or an interrupt too. */
  get placement(): Placement {
    // Reading the solution brings it up to date.
    void this.solution
    return this.placementProblem.placement
  }

  /** @internal */
  protected restart(flow: Flow, options: RunOptions): this {
    return new PlacementRun(this.design, flow, { ...options, ...this.own }) as this
  }

  /** @internal */
  protected finish(record: RunRecord<Placement>): PlacementResult {
    const violations = this.placementProblem.violations()
    if (violations.length === 0) {
      const { from, mayLengthen } = this.own
      const mustNotLose = from && !mayLengthen && seeksLengthAlone(this.flow) && !this.design.constraints?.some(isSoft)
      const keptStart = !!mustNotLose && from.weightedHpwl < this.solution.weightedHpwl && from.isLegal
      const warnings = [...this.placementProblem.warnings, ...record.warnings, ...lengtheningWarnings(record.stages)]
      return new PlacementResult(
        keptStart ? from.clone() : this.placement,
        { ...record, warnings },
        this.film,
        keptStart,
        this.placementProblem.clusters,
      )
    }
    const isOnlyConstraints = violations.every(
      ({ kind }) => CHIP_RULES.includes(kind) || this.design.constraints?.some((own) => own.kind === kind),
    )
    const advice = isOnlyConstraints ? 'It found no way to keep these constraints.' : legalizerAdvice(record)
    throw new NoLegalResultError(
      `Flow '${record.flow.name}' left ${this.design.name} illegal, with ${describeViolations(violations)}. ${advice}`,
    )
  }
}

function legalizerAdvice({ flow, stages }: RunRecord<Placement>): string {
  if (!isExternal(flow.stages.at(-1) ?? { params: {} })) return 'Does it end with a legalizer?'
  const { hpwl, overlap } = stages.at(-1) as Record<string, number>
  return (
    `As the program left it, its HPWL is ${Math.round(hpwl)}, and ${Number((100 * overlap).toPrecision(2))}% of the ` +
    'movable area overlaps. Give `external` the option `legalize: true` to score it after our legalizer.'
  )
}

/** Whether HPWL is all that a flow is after, so that a longer result is a worse one. */
function seeksLengthAlone(flow: Flow): boolean {
  if (flow.stages.some(isExternal)) return false
  if (flow.stages.some(({ params }) => Number(params.halo) > 0 || Number(params.channel) > 0)) return false
  return flow.terms.length === 0 && targetDensities(flow).every((target) => target >= 1)
}
