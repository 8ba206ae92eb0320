import { z } from 'zod'
import type { Random } from '../../core/numeric/random'
import { cooling, steadyFactor } from '../../core/numeric/schedules'
import { formerly } from '../../core/run/parameters'
import { defineStage, type Progress, reporting } from '../../core/run/stage'
import { annealBins, BinMoves, initialTemperature, type MovesBetweenBins } from './bin-moves'
import type { BinnedCells } from './binned-cells'
import { cellsPerBin, firstTemperature, movesPerCell, partitionStarts } from './effort'
import { ShiftingSwaps } from './shifting-swaps'
import { levelsFor, TopDown } from './top-down'

const MOST_ARRANGEMENT_SWEEPS = 8
/** A row of bins may hold this much more than the mean. A single bin may hold far more, since bins shift along their row. */
const ROW_SLACK = 0.01
const BIN_SLACK = 0.25
const ORDERS = [...Array(256).keys()]
  .map((code) => [0, 2, 4, 6].map((shift) => (code >> shift) & 3))
  .filter((order) => new Set(order).size === 4)

/** Kapees (the thesis's chapter 4): recursive bisection and arrangement, then low-temperature annealing of bins and of cells. */
export const kapeesPlacer = defineStage({
  name: 'kapees',
  summary: 'Global placement: recursive bisection, then low-temperature annealing of bins and cells in balanced rows.',
  params: z.object({
    starts: partitionStarts,
    cellsPerBin: cellsPerBin.default(5),
    moves: movesPerCell(8),
    temperature: firstTemperature(2),
    binTemperature: formerly('binWarmth', firstTemperature(6).describe('The same for the annealing of bins.')),
    shifts: z
      .enum(['each-temperature', 'each-swap'])
      .default('each-temperature')
      .describe('How often bins shift along their row. After each swap is Algorithm 5, in which no cell moves alone.'),
  }),
  *run(placement, settings, { random }) {
    const { movable, movableArea, core } = placement.design
    if (movable.length === 0) return
    const hierarchy = new TopDown(placement, settings.starts)
    const levels = levelsFor(movable.length, settings.cellsPerBin)
    const cool = function* (
      moves: MovesBetweenBins,
      done: number,
      start: number,
      between?: () => void,
    ): Generator<Progress, void> {
      const temperatureStep = initialTemperature(moves, random, settings.moves * movable.length, start)
      for (const progress of annealBins(moves, cooling(temperatureStep, steadyFactor), random, between)) {
        yield { ...progress, commit: between && progress.commit, fraction: (done + progress.fraction) / 3 }
      }
    }
    for (let level = 0; level < levels; level++) {
      const fraction = level / (3 * levels)
      yield* reporting(hierarchy.quadrisect(random), () => ({ fraction }))
      const blocks = hierarchy.asClusters()
      yield* reporting(arrange(blocks.clusters, random), () => ({ fraction }))
      if (level === levels - 1)
        yield* cool(new BinMoves(blocks.clusters, { groupings: [] }), 1, settings.binTemperature)
      blocks.adopt()
      yield { fraction, metrics: { hpwl: hierarchy.asCells().incremental.commit() } }
    }

    const cells = hierarchy.asCells()
    const { slots } = cells
    // Perturbation method 2: a bin is as wide as its cells, and pushes those beside it.
    const shiftBins = (): void => {
      for (let row = 0; row < slots.rows; row++)
        slots.space(row, cells.load.subarray(row * slots.columns, (row + 1) * slots.columns))
      cells.follow()
    }
    const rowLimit = ((1 + ROW_SLACK) * movableArea) / slots.rows
    const groupings = [
      {
        groupOf: (column: number, row: number) => row * slots.columns + column,
        limit: ((1 + BIN_SLACK) * movableArea) / slots.count,
      },
      { groupOf: (_: number, row: number) => row, limit: rowLimit },
    ]
    const isShifting = settings.shifts === 'each-swap'
    if (isShifting) shiftBins()
    const moves = isShifting ? new ShiftingSwaps(cells, core.width, rowLimit) : new BinMoves(cells, { groupings })
    yield* cool(moves, 2, settings.temperature, shiftBins)
    cells.spreadOut()
  },
})

/** Tries each four sibling blocks in all 24 ways within their parent's bin, for as long as that shortens the wires. */
function* arrange(blocks: BinnedCells, random: Random): Generator<void, void> {
  const { columns, count } = blocks.slots
  const corners = [...Array(count).keys()].filter((bin) => bin % 2 === 0 && Math.floor(bin / columns) % 2 === 0)
  for (let sweep = 0, hasChanged = true; sweep < MOST_ARRANGEMENT_SWEEPS && hasChanged; sweep++) {
    hasChanged = false
    for (const [i, corner] of random.shuffle(corners).entries()) {
      const bins = [corner, corner + 1, corner + columns, corner + columns + 1]
      const siblings = bins.flatMap((bin) => blocks.members[bin])
      const costOf = (order: number[]): number => {
        siblings.forEach((block, place) => blocks.move(block, bins[order[place]]))
        return blocks.cost()
      }
      const costs = ORDERS.map((order) => {
        const cost = costOf(order)
        blocks.undo()
        return cost
      })
      if (i % 64 === 0) yield
      if (Math.min(...costs) >= -1e-9) continue
      costOf(ORDERS[costs.indexOf(Math.min(...costs))])
      blocks.keep()
      hasChanged = true
    }
  }
}
