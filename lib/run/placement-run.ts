import { isDeepStrictEqual } from 'node:util'
import type { Design } from '../model/design'
import { NoLegalResultError } from '../model/errors'
import { keepOuts, segmentsAround, totalArea } from '../model/free-space'
import { TOLERANCE } from '../model/geometry'
import { Placement } from '../model/placement'
import { rulesOf } from '../model/rules'
import { showLive } from './ambient'
import { requireSupport } from './constraint-support'
import type { Flow } from './flow'
import { FilmRecorder } from './frames'
import { PlacementResult } from './placement-result'
import type { RunRecord } from './record'
import { Run, type RunOptions } from './run'
import { requireFit } from './size-limit'

/** A placement flow under way. It ends in a legal placement, or fails with the reason. */
export class PlacementRun extends Run<Placement, PlacementResult> {
  private readonly film: FilmRecorder
  private readonly from?: Placement
  private readonly live: boolean

  constructor(
    readonly design: Design,
    flow: Flow,
    options: RunOptions & { readonly from?: Placement; readonly live?: boolean },
  ) {
    requireFit(design.name, design)
    const solution = options.from?.clone() ?? Placement.blank(design)
    requireSupport(flow, solution.layout())
    requireRoom(solution)
    super({ solution, measure: measurer(solution), fromScratch: !options.from }, flow, options)
    this.from = options.from
    this.live = options.live ?? false
    this.film = new FilmRecorder(solution)
    this.watch((step) => {
      if (step && this.film.wants(step)) this.film.add(step, this.solution)
    })
    if (this.live) showLive(this)
  }

  /** A copy of the placement as it stands now, legal or not. It is there after a failure or an interrupt too. */
  get placement(): Placement {
    return this.solution.clone()
  }

  protected restart(flow: Flow, options: RunOptions): this {
    return new PlacementRun(this.design, flow, { ...options, from: this.from, live: this.live }) as this
  }

  protected finish(record: RunRecord<Placement>): PlacementResult {
    const violations = this.solution.violations()
    if (violations.length === 0) return new PlacementResult(this.solution, record, this.film)
    const examples = violations.slice(0, 3).map(({ message }) => message)
    const isOnlyConstraints = violations.every(({ kind }) => this.design.constraints?.some((own) => own.kind === kind))
    const advice = isOnlyConstraints ? 'It found no way to keep these constraints.' : 'Does it end with a legalizer?'
    throw new NoLegalResultError(
      `Flow '${record.flow.name}' left ${this.design.name} illegal, with ${violations.length} violations: ` +
        `${examples.join('; ')}. ${advice}`,
    )
  }
}

/** A stage that had nothing to do, such as a macro legalizer without macros, costs no second measure. */
function measurer(placement: Placement): () => Record<string, number> {
  let last: { placement: Placement; figures: Record<string, number> } | undefined
  return () => {
    if (last && isDeepStrictEqual(last.placement, placement)) return last.figures
    last = { placement: placement.clone(), figures: { hpwl: placement.hpwl, overflow: placement.overflow() } }
    return last.figures
  }
}

/** Refuses at once what no flow could place. */
function requireRoom(placement: Placement): void {
  const layout = placement.layout()
  const { name, core, movable, movableArea, cellNames, rows } = placement.design
  if (movable.length === 0) return
  if (rows.length === 0) throw new NoLegalResultError(`${name} has no rows to place its cells in.`)
  for (const cell of movable) {
    const [width, height] = [layout.width[cell], layout.height[cell]]
    if (width <= core.width + TOLERANCE && height <= core.height + TOLERANCE) continue
    throw new NoLegalResultError(
      `Cell '${cellNames[cell]}' is ${width} by ${height}, and the core only ${core.width} by ${core.height}.`,
    )
  }
  const { fences } = rulesOf(placement.design)
  const closed = keepOuts(layout).filter((box) => !fences.includes(box))
  const freeArea = totalArea(segmentsAround(rows, closed))
  if (movableArea > freeArea * (1 + 1e-9)) {
    throw new NoLegalResultError(
      `The cells of ${name} need an area of ${movableArea}; its free sites have ${freeArea}.`,
    )
  }
}
