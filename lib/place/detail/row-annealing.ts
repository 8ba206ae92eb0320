import { z } from 'zod'
import { RowTiles, type SiteGrid } from '../../core/kernels/row-tiles'
import type { Workspace } from '../../core/kernels/workspace'
import type { Row } from '../../core/model/design'
import { TOLERANCE } from '../../core/model/geometry'
import { multiRowCells } from '../../core/model/layout'
import { formerly } from '../../core/run/parameters'
import { defineStage, type Progress, reporting } from '../../core/run/stage'
import { densityLimit } from './density-guard'
import { FilledRows } from './filled-rows'
import { swapCells } from './global-swap'
import { MultiRowMoves } from './multi-row-moves'
import { shiftRows } from './row-shift'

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
    let { tiles, commit } = tiled(rows, workspace, meanWidth)
    const reload = (): void => {
      workspace.clear()
      ;({ tiles, commit } = tiled(new FilledRows(layout), workspace, meanWidth))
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
    if (placement.weightedHpwl <= before.weightedHpwl) return
    placement.x.set(before.x)
    placement.y.set(before.y)
  },
})

/** The kernel's copy of the rows, and a function that writes it back. */
function tiled(rows: FilledRows, workspace: Workspace, meanWidth: number): { tiles: RowTiles; commit: () => void } {
  const { incremental, cellCount } = rows
  const origin = { ...rows.segmentOf[0], ...cornerOf(rows.segmentOf[0], rows.index.segments) }
  const tiles = new RowTiles(workspace, gridOf(rows, origin), meanWidth)
  const { spots } = tiles
  const commit = (): void => {
    for (let cell = 0; cell < cellCount; cell++) {
      if (spots[4 * cell + 2] === 0) continue
      incremental.x[cell] = origin.x + spots[4 * cell] * origin.siteWidth
      incremental.y[cell] = origin.y + spots[4 * cell + 1] * origin.height
    }
    incremental.commit()
  }
  return { tiles, commit }
}

/** A point of a segment's grid that is below and to the left of all segments. */
function cornerOf({ x, y, siteWidth, height }: Row, segments: readonly Row[]): { x: number; y: number } {
  const left = segments.reduce((least, segment) => Math.min(least, segment.x), x)
  return {
    x: x - siteWidth * Math.ceil((x - left - TOLERANCE) / siteWidth),
    y: y - height * Math.ceil((y - segments[0].y - TOLERANCE) / height),
  }
}

/** Segments that are off the grid of `origin` count as blocked, and their cells do not move. */
function gridOf(filled: FilledRows, origin: Row): SiteGrid {
  const { incremental, cellCount, segmentOf } = filled
  const { siteWidth, height } = origin
  const siteOf = (x: number): number => Math.round((x - origin.x) / siteWidth)
  const rowOf = (y: number): number => Math.round((y - origin.y) / height)
  const open = new Set(
    filled.index.segments.filter(
      (own) =>
        own.siteWidth === siteWidth &&
        own.height === height &&
        Math.abs(origin.x + siteOf(own.x) * siteWidth - own.x) + Math.abs(origin.y + rowOf(own.y) * height - own.y) <
          TOLERANCE / 4,
    ),
  )
  const spots: number[] = []
  for (let cell = 0; cell < cellCount; cell++) {
    const width = open.has(segmentOf[cell]) ? Math.round(filled.width[cell] / siteWidth) : 0
    spots.push(siteOf(incremental.x[cell]), rowOf(incremental.y[cell]), width)
  }
  let [sites, rows] = [0, 0]
  for (const { x, y, width } of open) [sites, rows] = [Math.max(sites, siteOf(x + width)), rowOf(y) + 1]
  const byRow = Array.from({ length: rows }, (): Row[] => [])
  for (const segment of open) byRow[rowOf(segment.y)].push(segment)
  byRow.forEach((segments, row) => {
    let start = 0
    for (const { x, width } of [...segments, { x: origin.x + sites * siteWidth, width: 0 }]) {
      if (siteOf(x) > start) spots.push(start, row, siteOf(x) - start)
      start = siteOf(x + width)
    }
  })

  const pinCell = incremental.pinCell.map((cell) => (cell >= 0 && spots[3 * cell + 2] > 0 ? cell : -1))
  const pinOffset = incremental.pinOffset.map(
    (offset, i) => (pinCell[i >> 1] < 0 ? incremental.pinAt[i] - (i % 2 ? origin.y : origin.x) : offset) / siteWidth,
  )
  const { netStart, netWeight, pinNet, cellStart, cellPins } = incremental
  const nets = { netStart, netWeight, pinNet, cellStart, cellPins, pinCell, pinOffset }
  return { rows, sites, rowHeight: height / siteWidth, spots, cellCount, ...nets }
}
