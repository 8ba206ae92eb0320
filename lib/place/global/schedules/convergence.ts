export type Trend = 'progress' | 'waiting' | 'diverged' | 'stalled'

/** A figure counts as better only when it falls by its share. */
const OVERFLOW_MARGIN = 0.01
const HPWL_MARGIN = 0.002
/** Divergence is HPWL this many times the last good one, or overflow this much above it. */
const DIVERGED_HPWL = 1.15
const DIVERGED_OVERFLOW = 0.4
/** In sound spreading, HPWL grows with less than this power of λ, but for some noise. */
const STEEPEST_GROWTH = 0.3
const RUNAWAY_MARGIN = 0.01
/** Above this the cells are still one clump, where overflow says little and HPWL may well multiply. */
const CLUMP_OVERFLOW = 0.5
/** λ may grow by this factor with no progress before that counts as a stall. */
const PATIENCE = 10
const PATIENCE_IN_CLUMP = 1e6

/** Judges each iteration of a spreading placer against the last one that made progress. */
export class Convergence {
  last: { hpwl: number; overflow: number; penalty: number } = { hpwl: Infinity, overflow: Infinity, penalty: 0 }
  private shortest = Infinity
  /** Whether the last progress was made by drawing together. The overflow then has to peak before it can fall. */
  private isGathering = false
  /** A start does not belong to this λ, nor does a point from before a new goal. HPWL and overflow may both rise from it. */
  private isAdjusting = true
  /** In a design of few cells, HPWL swings by about this share whenever some of them trade places. */
  private readonly noise: number

  constructor(cellCount: number = Infinity) {
    this.noise = 1 / Math.sqrt(cellCount)
  }

  judge(hpwl: number, overflow: number, penalty: number): Trend {
    const { last } = this
    const isClump = last.overflow > CLUMP_OVERFLOW || this.isAdjusting
    const hasJumped =
      hpwl > Math.max(DIVERGED_HPWL, 1 + 3 * this.noise) * last.hpwl || overflow > last.overflow + DIVERGED_OVERFLOW
    if (!Number.isFinite(hpwl + overflow) || (hasJumped && !isClump)) return 'diverged'
    // From a spread start, cells first draw together. So the shortest wires yet are progress too.
    const isBetter = overflow < last.overflow * (1 - OVERFLOW_MARGIN) || hpwl < this.shortest * (1 - HPWL_MARGIN)
    // A stall is wire spent for no spreading. Until the wires give way, λ is merely too weak, or the last point was an overshoot.
    const isUnfelt = hpwl < last.hpwl * (1 + HPWL_MARGIN)
    const isOverdue = penalty > last.penalty * (isClump || this.isGathering || isUnfelt ? PATIENCE_IN_CLUMP : PATIENCE)
    // Wires that grow faster than λ and the covered area explain are cells flying apart. Such a point must not be gone back to.
    const explained = (penalty / last.penalty) ** STEEPEST_GROWTH * Math.max(1, (1 - overflow) / (1 - last.overflow))
    const isRunaway = !isClump && hpwl > last.hpwl * (1 + Math.max(RUNAWAY_MARGIN, this.noise)) * explained
    if (isBetter && !isRunaway) {
      this.shortest = Math.min(this.shortest, hpwl)
      this.isGathering = overflow > last.overflow
      this.isAdjusting &&= last.overflow === Infinity || this.isGathering
      this.last = { hpwl, overflow, penalty }
      return 'progress'
    }
    return isOverdue ? 'stalled' : 'waiting'
  }

  /** Call this after the target density changes: earlier overflows can no longer be compared. */
  forget(): void {
    this.last = { ...this.last, hpwl: Infinity, overflow: Infinity }
    this.isAdjusting = true
  }
}
