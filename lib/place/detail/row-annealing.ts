import { z } from 'zod'
import { multiRowCells } from '../../core/model/layout'
import { faceRows } from '../../core/model/rails'
import { formerly } from '../../core/run/parameters'
import { defineStage, type Progress, reporting } from '../../core/run/stage'
import { densityLimit } from './density-guard'
import { FilledRows } from './filled-rows'
import { swapCells } from './global-swap'
import { MultiRowMoves } from './multi-row-moves'
import { shiftRows } from './row-shift'
import { tiled } from './site-grid'

const LEAST_PASSES = 8
const MOST_SWEEPS_PER_PASS = 40

/** Cool annealing of a legal placement. It gets out of the local minima in which moves that must gain come to rest. */
export const rowAnnealing = defineStage({
  name: 'row-annealing',
  summary:
    'Anneals a legal placement by slides, swaps and exchanges of short runs between rows. Never makes it longer.',
  params: z.object({
    sweeps: z.int().min(0).max(1e6).default(300).describe('Moves offered to each cell.'),
    leastCells: z
      .int()
      .min(0)
      .max(1e6)
      .default(0)
      .describe('A smaller design gets as many moves in all as one of this size, and a higher temperature.'),
    temperature: formerly(
      'heat',
      z.number().min(0).max(10).default(0.4).describe('The first temperature, in sides of a mean cell.'),
    ),
    cooling: z.number().min(0.001).max(1).default(0.1).describe('The last temperature over the first.'),
    reach: z.number().min(0.1).max(10).default(1.2).describe('How far a cell looks to each side, in mean cell widths.'),
    swaps: z
      .int()
      .min(0)
      .max(100)
      .default(0)
      .describe('Times that each cell is first traded toward its optimal region.'),
    shifts: z
      .int()
      .min(0)
      .max(100)
      .default(0)
      .describe("Times that each row's cells first slide to their optimal sites."),
    lastShifts: z.int().min(0).max(100).default(0).describe('Times that they do so again after the annealing.'),
  }),
  *run(placement, settings, context) {
    const { temperature, cooling, reach, shifts, lastShifts = 0, leastCells = 0, swaps = 0 } = settings
    const { workspace, random } = context
    const limit = densityLimit(context)
    const layout = placement.layout()
    const rows = new FilledRows(layout, swaps > 0 ? limit : undefined)
    const { incremental, cellCount } = rows
    if (cellCount === 0 || incremental.netWeight.length === 0) return
    const { siteWidth, height } = rows.segmentOf[0]
    const meanWidth = rows.width.reduce((sum, width) => sum + width) / cellCount / siteWidth
    const meanWeight = incremental.netWeight.reduce((sum, weight) => sum + weight) / incremental.netWeight.length
    const before = placement.clone()
    // Annealing moves a cell or a gap by a short step at a time, and would take very long to bring either far.
    yield* reporting(swapCells(rows, swaps), () => ({ fraction: 0 }))
    let { tiles, commit } = tiled(layout, rows, workspace, meanWidth)
    const reload = (): void => {
      workspace.clear()
      ;({ tiles, commit } = tiled(layout, new FilledRows(layout), workspace, meanWidth))
    }
    const shift = function* (times: number, fraction: number): Generator<Progress, void> {
      for (let done = 0; !limit && done < times; done++) {
        tiles.shift(random)
        yield { fraction, commit }
      }
      if (!limit || times === 0) return
      // The kernel knows no bins, so under a target density its twin does the work.
      commit()
      const guarded = new FilledRows(layout, limit)
      yield* reporting(shiftRows(guarded, times), () => ({ fraction }))
      guarded.incremental.commit()
      reload()
    }

    yield* shift(shifts, 0)
    const lengthening = Math.max(1, leastCells / cellCount)
    const sweeps = Math.round(settings.sweeps * lengthening)
    // A longer annealing has the time to cool from a higher temperature.
    const first = temperature * lengthening ** 0.25 * meanWeight * Math.sqrt(meanWidth * (height / siteWidth))
    const passes = Math.max(Math.min(sweeps, LEAST_PASSES), Math.ceil(sweeps / MOST_SWEEPS_PER_PASS))
    const each = {
      sweeps: Math.round(sweeps / passes),
      reach: Math.ceil(reach * meanWidth),
      keepsArea: limit !== undefined,
    }
    const hasMultiRowCells = multiRowCells(layout).length > 0
    for (let pass = 1; pass <= passes; pass++) {
      const temperature = first * (1 - ((1 - cooling) * (pass - 1)) / (passes - 1 || 1))
      // The kernel knows single rows alone, and takes multi-row cells as blocked. So those move between its passes.
      if (hasMultiRowCells) {
        commit()
        const moves = new MultiRowMoves(layout, limit)
        for (let sweep = 0; sweep < each.sweeps; sweep++) {
          moves.sweep(temperature * siteWidth, random)
          yield { fraction: (pass - 1) / passes, commit: () => moves.commit() }
        }
        moves.commit()
        reload()
      }
      tiles.anneal({ ...each, temperature }, random)
      yield { fraction: pass / passes, commit }
    }
    yield* shift(lastShifts, 1)
    commit()
    // A cell that has changed its row may have to turn over, which moves its pins.
    faceRows(placement)
    if (placement.weightedHpwl <= before.weightedHpwl) return
    placement.x.set(before.x)
    placement.y.set(before.y)
    placement.orientation.set(before.orientation)
  },
})
