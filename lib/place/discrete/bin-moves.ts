import { clamp } from '../../core/model/geometry'
import { anneal, type Annealable, sampleCosts, type Schedule } from '../../core/numeric/annealer'
import type { Random } from '../../core/numeric/random'
import { type Cooling, equilibriumTemperature, meltingTemperature } from '../../core/numeric/schedules'
import type { Progress } from '../../core/run/stage'
import type { BinnedCells } from './binned-cells'
import type { Slots } from './slots'

/** Bins in groups, such as rows or blocks, none of which may be filled past `limit`. */
export interface Grouping {
  groupOf(column: number, row: number): number
  readonly limit: number
}

export interface MoveRules {
  /** With none, a bin holds one cell at most, whatever its area. */
  readonly groupings: readonly Grouping[]
  /** The share of moves that aim at a cell's best bin, and not at a random one. Default 0. */
  readonly aimed?: number
}

/** What `annealBins` works on. */
export interface MovesBetweenBins extends Annealable {
  readonly cells: BinnedCells
}

/** Moves between bins, for the annealer. A cell goes alone if there is room, and otherwise trades with one that is there. */
export class BinMoves implements MovesBetweenBins {
  private readonly groups: { readonly of: Int32Array; readonly load: Float64Array; readonly limit: number }[]
  private from = 0
  private to = 0
  private carried = 0

  constructor(
    readonly cells: BinnedCells,
    private readonly rules: MoveRules,
  ) {
    const { columns, count } = cells.slots
    this.groups = rules.groupings.map((grouping) => {
      const of = new Int32Array(count).map((_, bin) => grouping.groupOf(bin % columns, Math.floor(bin / columns)))
      const load = new Float64Array(of.reduce((most, group) => Math.max(most, group), 0) + 1)
      cells.load.forEach((area, bin) => (load[of[bin]] += area))
      return { of, load, limit: grouping.limit }
    })
  }

  propose(random: Random, range: number): number {
    const { cells } = this
    const cell = random.below(cells.count)
    const from = (this.from = cells.binOf[cell])
    const isAimed = random.next() < (this.rules.aimed ?? 0)
    const to = (this.to = isAimed
      ? nearBin(cells.slots, cells.bestBin(cell), 1, random)
      : nearBin(cells.slots, from, Math.round(range / cells.slots.oneBin), random))
    if (to === from) return NaN
    const there = cells.members[to]
    this.carried = cells.area[cell]
    if (there.length > 0 && (this.groups.length === 0 || !this.hasRoom() || random.next() < 0.5)) {
      const other = there[random.below(there.length)]
      this.carried -= cells.area[other]
      if (!this.hasRoom()) return NaN
      cells.move(other, from)
    } else if (!this.hasRoom()) return NaN
    cells.move(cell, to)
    return cells.cost()
  }

  accept(): void {
    this.cells.keep()
    for (const { of, load } of this.groups) {
      load[of[this.from]] -= this.carried
      load[of[this.to]] += this.carried
    }
  }

  reject(): void {
    this.cells.undo()
  }

  /** A group may gain if it stays within its limit, or ends no fuller than the other was. */
  private hasRoom(): boolean {
    const gaining = this.carried > 0 ? this.to : this.from
    const losing = this.carried > 0 ? this.from : this.to
    for (const { of, load, limit } of this.groups) {
      if (of[gaining] !== of[losing] && load[of[gaining]] + Math.abs(this.carried) > Math.max(limit, load[of[losing]]))
        return false
    }
    return true
  }
}

/** A random bin that is at most `reach` columns and rows from another. */
export function nearBin({ columns, rows }: Slots, bin: number, reach: number, random: Random): number {
  const column = clamp((bin % columns) + random.below(2 * reach + 1) - reach, 0, columns - 1)
  return columns * clamp(Math.floor(bin / columns) + random.below(2 * reach + 1) - reach, 0, rows - 1) + column
}

/** Annealing stops at this share of the distance between two bins. Below it, no move that costs anything passes. */
const END_PER_PITCH = 0.12
const MOST_SAMPLES = 5000

/** Where cooling starts: hot enough to randomize the placement, or at `overEquilibrium` times the temperature that would keep the placement as it is. */
export function initialTemperature(
  moves: MovesBetweenBins,
  random: Random,
  movesPerTemperature: number,
  overEquilibrium: number | 'melt',
): Cooling {
  const { incremental, slots } = moves.cells
  const netWeight = incremental.netWeight.reduce((sum, weight) => sum + weight, 0) / incremental.netWeight.length
  const range = overEquilibrium === 'melt' ? 1 : Math.min(1, 2 * slots.oneBin)
  const costs = sampleCosts(moves, MOST_SAMPLES, range, random)
  return {
    temperature:
      overEquilibrium === 'melt' ? meltingTemperature(costs) : overEquilibrium * equilibriumTemperature(costs),
    moves: Math.ceil(movesPerTemperature),
    range,
    leastRange: slots.oneBin,
    end: END_PER_PITCH * slots.pitch * netWeight || Infinity,
  }
}

/** Anneals as part of a stage, and leaves the result in the layout. `between` is called after each temperature step. */
export function* annealBins(
  moves: MovesBetweenBins,
  schedule: Schedule,
  random: Random,
  between?: () => void,
): Generator<Progress, void> {
  const { incremental } = moves.cells
  const commit = (): void => void incremental.commit()
  let [first, fraction] = [0, 0]
  for (const temperatureStep of anneal(moves, schedule, random)) {
    if (!temperatureStep) yield { fraction, commit }
    else {
      between?.()
      const { temperature, acceptance } = temperatureStep
      first ||= temperature
      fraction = 1 - Math.cbrt(temperature / first) || 0
      yield { fraction, metrics: { hpwl: incremental.commit(), temperature, acceptance } }
    }
  }
}
