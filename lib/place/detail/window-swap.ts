import { z } from 'zod'
import { TOLERANCE } from '../../core/model/geometry'
import { defineStage } from '../../core/run/stage'
import { densityLimit } from './density-guard'
import { FilledRows, nearestSite, type Segment } from './filled-rows'
import { Reorder } from './reorder'
import { RowShift } from './row-shift'
import { SettledWindows } from './settled-windows'

const CELLS_PER_STEP = 2048

/** XDP's last step (section II.C, after Feng Shui): windows over one row and over two slide across the chip. */
export const windowSwapping = defineStage({
  name: 'window-swapping',
  summary: 'Slides windows over one row and over two, and gives the cells in each their best arrangement.',
  params: z.object({
    rounds: z.int().min(0).max(100).default(8).describe('Most passes over the chip.'),
    leastGain: z
      .number()
      .min(0)
      .max(0.1)
      .default(0.002)
      .describe('A pass that gains a smaller share of HPWL is the last.'),
    inOneRow: z.int().min(0).max(8).default(4).describe('Cells in a window over one row; 0 for none.'),
    inTwoRows: z.int().min(0).max(3).default(2).describe('Cells from each row in a window over two; 0 for none.'),
    shift: z.boolean().default(true).describe("Slide each row's cells to their optimal sites after each pass."),
  }),
  *run(placement, settings, context) {
    const rows = new FilledRows(placement.layout(), densityLimit(context))
    const moves = [
      settings.inTwoRows > 0 && new TwoRowWindow(rows, settings.inTwoRows),
      settings.inOneRow > 1 &&
        new Reorder(rows, settings.inOneRow, new SettledWindows(rows.incremental, settings.inOneRow)),
      settings.shift && new RowShift(rows),
    ].filter((move) => move !== false)
    let hpwl = rows.incremental.commit()
    for (
      let round = 0, before = Infinity;
      round < settings.rounds && hpwl < before * (1 - settings.leastGain);
      round++
    ) {
      before = hpwl
      let done = 0
      for (const move of moves) {
        for (const segment of rows.index.segments) {
          move.improve(segment)
          if ((done % CELLS_PER_STEP) + segment.cells.length >= CELLS_PER_STEP)
            yield { fraction: (round + done / (moves.length * rows.cellCount)) / settings.rounds }
          done += segment.cells.length
        }
      }
      hpwl = rows.incremental.commit()
      yield { fraction: (round + 1) / settings.rounds, metrics: { hpwl } }
    }
  },
})

/** Some neighbours in a segment, and the room that they have. */
interface Neighbours {
  readonly segment: Segment
  readonly first: number
  readonly count: number
  readonly left: number
  readonly right: number
  /** The middle of the stretch that they take now. */
  readonly middle: number
}

/** Tries every order of a few cells of a row and a few above them, with every split between the two rows. */
class TwoRowWindow {
  private readonly settled: SettledWindows

  constructor(
    private readonly rows: FilledRows,
    private readonly size: number,
  ) {
    this.settled = new SettledWindows(rows.incremental, 2 * size)
  }

  improve(segment: Segment): void {
    const { rows, size } = this
    const level = rows.index.nearestLevel(segment.y) + 1
    if (level === rows.index.levels.length) return
    for (let first = 0; first < segment.cells.length; first += Math.ceil(size / 2)) {
      const lower = this.runOf(segment, first)
      const above = rows.index.levels[level][rows.index.indexAt(level, lower.middle)]
      if (!rows.areAlike(segment, above)) continue
      const start = rows.startOf(segment, first) + rows.width[segment.cells[first]] / 2
      this.rearrange(lower, this.runOf(above, Math.max(0, Math.min(rows.rankAt(above, start), above.cells.length - 1))))
    }
  }

  private runOf(segment: Segment, first: number): Neighbours {
    const { rows } = this
    const count = Math.min(this.size, segment.cells.length - first)
    const middle = (rows.startOf(segment, first) + rows.endOf(segment, first + count - 1)) / 2
    return {
      segment,
      first,
      count,
      left: rows.endOf(segment, first - 1),
      right: rows.startOf(segment, first + count),
      middle,
    }
  }

  private rearrange(lower: Neighbours, upper: Neighbours): void {
    const { incremental, width, segmentOf, leastGain } = this.rows
    const cells = [lower, upper].flatMap(({ segment, first, count }) => segment.cells.slice(first, first + count))
    if (this.settled.has(cells, [lower.left, lower.right, upper.left, upper.right])) return
    const total = cells.reduce((sum, cell) => sum + width[cell], 0)
    const lay = (order: readonly number[], split: number, below: number): void => {
      let [run, x] = [lower, nearestSite(lower.segment, lower.middle - below / 2, lower.left, lower.right - below)]
      for (let i = 0; i < order.length; i++) {
        if (i === split) {
          run = upper
          x = nearestSite(run.segment, run.middle - (total - below) / 2, run.left, run.right - total + below)
        }
        incremental.moveTo(cells[order[i]], nearestSite(run.segment, x), run.segment.y)
        x += width[cells[order[i]]]
      }
    }
    let best: { order: readonly number[]; split: number; below: number; gain: number } | undefined
    for (const order of ordersOf(cells.length)) {
      for (let split = 0, below = 0; split <= order.length; below += width[cells[order[split++]]]) {
        if (below > lower.right - lower.left + TOLERANCE) break
        if (total - below > upper.right - upper.left + TOLERANCE) continue
        // A split that leaves every cell in its row is skipped: the window over one row tries those.
        if (split === lower.count && order.every((cell, i) => cell < split === i < split)) continue
        lay(order, split, below)
        const gain = incremental.gain()
        incremental.undo()
        if (gain > (best?.gain ?? leastGain)) best = { order, split, below, gain }
      }
    }
    if (!best) return this.settled.add()
    lay(best.order, best.split, best.below)
    if (!incremental.keepIfGaining(0)) return
    const arranged = best.order.map((i) => cells[i])
    for (const [run, own] of [
      [lower, arranged.slice(0, best.split)],
      [upper, arranged.slice(best.split)],
    ] as const) {
      run.segment.cells.splice(run.first, run.count, ...own)
      for (const cell of own) segmentOf[cell] = run.segment
    }
  }
}

const orders: number[][][] = [[[]]]

/** Every order of the numbers below a count. */
function ordersOf(count: number): number[][] {
  return (orders[count] ??= ordersOf(count - 1).flatMap((rest) =>
    Array.from({ length: count }, (_, at) => rest.toSpliced(at, 0, count - 1)),
  ))
}
