import type { Constraint } from '../model/constraints'
import { CellKind } from '../model/design'
import { InputError } from '../model/errors'
import { clamp } from '../model/geometry'
import { type Placement } from '../model/placement'
import type { Violation } from '../model/solution'
import type { FlowPart } from './flow'
import { type Reweighter, type Reweighting, reweightOf, type TargetDensityMap } from './reweighting'
import type { Term } from './term'

/** The net weights, local target densities and fixed cells that are in effect. The flow's terms and stages change them during a run. */
export class EffectiveDesign {
  /** The design's weights times the terms' factors. */
  netWeight: Float64Array
  densityFactor?: TargetDensityMap
  /** Set by a stage that spreads cells by `densityFactor`. */
  isDensityFactorUsed: boolean = false
  readonly metrics: Record<string, number> = {}
  /** The constraints that stages have added. */
  readonly added: Constraint[] = []
  /** Further rules that stages have promised to keep, for the final check. */
  readonly checks: ((placement: Placement) => Iterable<Violation>)[] = []
  private kind: Uint8Array
  private readonly reweighters: { readonly term: FlowPart<Term>; readonly ask: Reweighter; latest?: Reweighting }[]

  constructor(
    private readonly solution: Placement,
    terms: readonly FlowPart<Term>[],
  ) {
    const { design } = solution
    this.netWeight = design.netWeight
    this.kind = design.kind
    this.reweighters = terms.flatMap((term) => {
      const start = reweightOf(term.use)
      return start ? [{ term, ask: start(design, term.params) }] : []
    })
  }

  /** Those of the design, without the terms' factors. */
  get ownWeights(): Float64Array {
    return this.solution.design.netWeight
  }

  get isReweighted(): boolean {
    return this.reweighters.length > 0
  }

  /** The terms that have given a density factor, if no stage has spread cells by it. */
  get ignoredTerms(): string[] {
    if (this.isDensityFactorUsed) return []
    return this.reweighters.filter(({ latest }) => latest?.densityFactor ?? latest?.room).map(({ term }) => term.name)
  }

  /** Shows the terms the solution as it stands. True if any of them changed a weight. */
  reweight(overflow: number): boolean {
    const { solution, reweighters } = this
    const answers = reweighters.map(({ ask }) => ask(solution, overflow))
    if (!answers.some(Boolean)) return false
    const netWeight = (this.netWeight = solution.design.netWeight.slice())
    this.densityFactor = undefined
    reweighters.forEach((reweighter, i) => {
      reweighter.latest = answers[i] ?? reweighter.latest
      const { netFactor, room, densityFactor = room, metrics } = reweighter.latest ?? {}
      const { name, params } = reweighter.term
      const weight = params.weight as number
      const scaled = (factor: number, what: string): number => {
        if (factor >= 0 && factor < Infinity) return Math.max(0, 1 + weight * (factor - 1))
        throw new InputError(`Term '${name}' gave a ${what} factor of ${factor}; expected a number of 0 or more.`)
      }
      Object.assign(this.metrics, metrics)
      if (netFactor) for (let net = 0; net < netWeight.length; net++) netWeight[net] *= scaled(netFactor[net], 'net')
      const earlier = this.densityFactor
      if (densityFactor && weight > 0)
        this.densityFactor = (x, y) => (earlier?.(x, y) ?? 1) * clamp(scaled(densityFactor(x, y), 'density'), 0, 1)
    })
    return true
  }

  /** Later stages take these cells for fixed, where they are. */
  hold(cells: Iterable<number>): void {
    const own = this.solution.design.kind
    this.kind = this.kind.slice()
    for (const cell of cells) this.kind[cell] = own[cell] === CellKind.movable ? CellKind.fixed : own[cell]
  }

  /** Later stages take these cells for movable. */
  free(cells: Iterable<number>): void {
    this.kind = this.kind.slice()
    for (const cell of cells) this.kind[cell] = CellKind.movable
  }

  /** Later stages, and the final check, take these for constraints of the design. */
  constrain(constraints: readonly Constraint[]): void {
    this.added.push(...constraints)
  }

  /** What the `checks` find. */
  violationsOf(placement: Placement): Violation[] {
    return this.checks.flatMap((check) => [...check(placement)])
  }

  /** The solution, on the same arrays, as a placement of the reshaped problem. */
  effectivePlacement(): Placement {
    const { solution, netWeight, kind } = this
    const { design } = solution
    // Stages take fixed cells from the design, so one whose ports move is made anew.
    const isAsGiven = netWeight === design.netWeight && kind === design.kind && !design.chip?.freePorts.length
    if (isAsGiven && this.added.length === 0) return solution
    return solution.recast({ netWeight, kind, ...this.addedConstraints() })
  }

  private addedConstraints(): { constraints?: Constraint[] } {
    return this.added.length > 0 ? { constraints: [...(this.solution.design.constraints ?? []), ...this.added] } : {}
  }
}
