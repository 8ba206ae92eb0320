import { AXES } from '../../../core/model/geometry'
import type { Annealable } from '../../../core/numeric/annealer'
import type { Random } from '../../../core/numeric/random'
import { EPSILON, type MacroSet } from '../../legalize/macros/macro-set'
import type { ClusterMoves } from './cluster-moves'
import type { CoarseCost } from './coarse-cost'
import type { CoarseNetlist } from './coarse-netlist'
import { Journal } from './journal'

/** A push that reaches more macros than this is given up. */
const MOST_PUSHED = 16
/** The same for the macros that a jump passes. */
const MOST_PASSED = 6
/** Where each kind of move ends on the scale from 0 to 1. Pushes have the rest. */
const [FLIPS, SWAPS, JUMPS] = [0.05, 0.3, 0.75]

/** The moves of the macro search. Each leaves the macros apart, on the grid and within their constraints. */
export class MacroMoves implements Annealable {
  /** The lower left corners and the sizes of the macros and then the obstacles, x and y by turns. */
  private readonly corners: Float64Array
  private readonly sizes: Float64Array
  /** For each macro, all those of its size. */
  private readonly equals: number[][]
  private readonly oldCorners = new Journal()
  private readonly pitch: number[]
  private readonly low: Float64Array[]
  private readonly high: Float64Array[]
  private readonly hasFences: boolean

  constructor(
    private readonly set: MacroSet,
    private readonly netlist: CoarseNetlist,
    private readonly cost: CoarseCost,
    private readonly clusters: ClusterMoves,
    private readonly mirrorAxes: readonly (readonly number[])[],
  ) {
    const interleaved = (x: Float64Array, y: Float64Array): Float64Array =>
      new Float64Array(2 * x.length).map((_, i) => (i & 1 ? y : x)[i >> 1])
    this.corners = interleaved(set.x, set.y)
    this.sizes = interleaved(set.width, set.height)
    this.hasFences = set.hasFences
    this.pitch = AXES.map((axis) => set.pitch[axis])
    this.low = AXES.map((axis) => set.low[axis])
    this.high = AXES.map((axis) => set.high[axis])
    const bySize = new Map<string, number[]>()
    this.equals = Array.from(set.cells, (_, macro) => {
      const key = `${set.width[macro]} ${set.height[macro]}`
      if (!bySize.has(key)) bySize.set(key, [])
      bySize.get(key)!.push(macro)
      return bySize.get(key)!
    })
  }

  propose(random: Random): number {
    const macro = random.below(this.set.count)
    this.clusters.follow(macro, random)
    const kind = random.next()
    const axes = this.mirrorAxes[macro]
    let isMade = true
    if (axes.length > 0 && kind < FLIPS) this.cost.mirror(macro, axes[random.below(axes.length)])
    else if (kind < SWAPS) isMade = this.swap(macro, random)
    else if (kind < JUMPS) isMade = this.jump(macro, random)
    else isMade = this.push(macro, random)
    if (isMade) return this.cost.delta()
    this.reject()
    return NaN
  }

  accept(): void {
    this.cost.keep()
    this.oldCorners.count = 0
  }

  reject(): void {
    this.cost.undo()
    this.oldCorners.writeTo(this.corners)
  }

  /** Gives the placement the macros' places. */
  write(): void {
    const { set, corners } = this
    for (let macro = 0; macro < set.count; macro++)
      [set.x[macro], set.y[macro]] = corners.subarray(2 * macro, 2 * macro + 2)
    set.write()
  }

  /** Trades places with a macro of the same size, a near one more often than a far one. */
  private swap(macro: number, random: Random): boolean {
    const { corners } = this
    const other = this.nearOneOf(this.equals[macro], macro, random)
    if (other === macro) return false
    const x = corners[2 * macro]
    const y = corners[2 * macro + 1]
    if (!this.put(macro, corners[2 * other], corners[2 * other + 1]) || !this.put(other, x, y)) return false
    if (this.hasFences && (this.blockerOf(macro) >= 0 || this.blockerOf(other) >= 0)) return false
    this.tell(false)
    return true
  }

  private nearOneOf(macros: number[], to: number, random: Random): number {
    const { corners } = this
    let [nearest, least] = [to, Infinity]
    for (let draws = 1 + random.below(macros.length >> 3); draws > 0; draws--) {
      const other = macros[random.below(macros.length)]
      const distance =
        Math.abs(corners[2 * other] - corners[2 * to]) + Math.abs(corners[2 * other + 1] - corners[2 * to + 1])
      if (other === to || distance >= least) continue
      nearest = other
      least = distance
    }
    return nearest
  }

  /** Goes to one of its neighbours in the netlist. Where other macros are in the way, it goes on past them in one direction. */
  private jump(macro: number, random: Random): boolean {
    const { netlist, corners, sizes } = this
    let target = netlist.neighbourOf(macro, random)
    if (random.next() < 0.5 && target !== netlist.anchor) target = netlist.neighbourOf(target, random)
    if (target === netlist.anchor) target = macro
    const axis = random.below(2)
    const isForward = random.next() < 0.5
    const spread = target < this.set.count && random.next() < 0.7 ? 0 : 1
    const aim = (along: number): number => {
      const size = sizes[2 * macro + along]
      const wanted = netlist.centres[2 * target + along] + size * (spread * random.between(-1, 1) - 0.5)
      return this.set.nearestAllowed(macro, AXES[along], wanted)
    }
    this.put(macro, aim(0), aim(1))
    for (let passed = 0; passed < MOST_PASSED; passed++) {
      const blocker = this.blockerOf(macro)
      if (blocker < 0) return this.tell(true)
      const past = corners[2 * blocker + axis] + (isForward ? sizes[2 * blocker + axis] : -sizes[2 * macro + axis])
      if (!this.allows(macro, axis, past)) break
      corners[2 * macro + axis] = past
    }
    return false
  }

  /** Slides along an axis, and pushes all the macros in its way before it. */
  private push(macro: number, random: Random): boolean {
    const { corners, sizes, oldCorners } = this
    const axis = random.below(2)
    const pitch = this.pitch[axis]
    const distance = pitch * Math.ceil((sizes[2 * macro + axis] * random.next() ** 2) / pitch / 2)
    const isForward = random.next() < 0.5
    if (!this.slide(macro, axis, corners[2 * macro + axis] + (isForward ? distance : -distance))) return false
    for (let i = 0; i < oldCorners.count; i += 2) {
      const pusher = oldCorners.indices[i] >> 1
      for (let blocker = this.blockerOf(pusher); blocker >= 0; blocker = this.blockerOf(pusher)) {
        if (blocker >= this.set.count || oldCorners.count >= 2 * MOST_PUSHED) return false
        const past = corners[2 * pusher + axis] + (isForward ? sizes[2 * pusher + axis] : -sizes[2 * blocker + axis])
        if (!this.slide(blocker, axis, past)) return false
      }
    }
    return this.tell(true)
  }

  private slide(macro: number, axis: number, to: number): boolean {
    const { corners } = this
    return this.put(macro, axis === 0 ? to : corners[2 * macro], axis === 1 ? to : corners[2 * macro + 1])
  }

  private put(macro: number, x: number, y: number): boolean {
    const { corners } = this
    this.oldCorners.note(2 * macro, corners[2 * macro])
    this.oldCorners.note(2 * macro + 1, corners[2 * macro + 1])
    corners[2 * macro] = x
    corners[2 * macro + 1] = y
    return this.allows(macro, 0, x) && this.allows(macro, 1, y)
  }

  private allows(macro: number, axis: number, at: number): boolean {
    return at >= this.low[axis][macro] - EPSILON && at <= this.high[axis][macro] + EPSILON
  }

  /** Passes the trial's corners on to the cost. */
  private tell(changesBins: boolean): true {
    const { oldCorners, corners, sizes } = this
    for (let i = 0; i < oldCorners.count; i += 2) {
      const at = oldCorners.indices[i]
      this.cost.move(at >> 1, corners[at] + sizes[at] / 2, corners[at + 1] + sizes[at + 1] / 2, changesBins)
    }
    return true
  }

  /** A macro or an obstacle that this macro overlaps, or -1. */
  private blockerOf(macro: number): number {
    const { corners, sizes } = this
    const left = corners[2 * macro] + EPSILON
    const bottom = corners[2 * macro + 1] + EPSILON
    const right = left + sizes[2 * macro] - 2 * EPSILON
    const top = bottom + sizes[2 * macro + 1] - 2 * EPSILON
    for (let at = 0; at < corners.length; at += 2) {
      // Each comparison alone holds half of the time, so a branch on it would be mispredicted.
      const alongX = +(corners[at] < right) & +(corners[at] + sizes[at] > left)
      const alongY = +(corners[at + 1] < top) & +(corners[at + 1] + sizes[at + 1] > bottom)
      if (alongX & alongY && at !== 2 * macro && this.set.mustPart(macro, at >> 1)) return at >> 1
    }
    return -1
  }
}
