import { z } from 'zod'
import { OptimalRegion } from '../../detail/optimal-region'
import { IncrementalHpwl } from '../../detail/incremental-hpwl'
import { sortedBy } from '../../../core/model/arrays'
import { NoLegalResultError } from '../../../core/model/errors'
import { sitesWithin } from '../../../core/model/free-space'
import { TOLERANCE } from '../../../core/model/geometry'
import { isTall, type Layout, tallCells } from '../../../core/model/layout'
import { rulesOf } from '../../../core/model/rules'
import { defineStage, reporting } from '../../../core/run/stage'
import { Contours, type Lane } from './contours'
import { relieve } from './relief'

const CELLS_PER_STEP = 4096
const ROUNDING = 1e-9

const params = z.object({
  movableMacros: z.boolean().default(true).describe('Let cells push macros sideways.'),
  fixedAs: z
    .enum(['obstacles', 'contours'])
    .default('obstacles')
    .describe('Macros that cells may not push split the rows, with a front in each part, or lie in the two contours.'),
  backEnd: z.boolean().default(true).describe('Keep room in each row for the macros that are yet to come.'),
  site: z
    .enum(['nearest', 'shortest'])
    .default('nearest')
    .describe("The site that a cell tries in each row: the nearest to where it is, or that of its nets' least length."),
  displacement: z.number().min(0).max(100).default(3).describe('What a move costs, beside the same length of wire.'),
  lead: z.number().min(0).max(100).default(2).describe('Row heights that a cell may go to the left to close a gap.'),
  reach: z
    .number()
    .min(1)
    .max(1e4)
    .default(8)
    .describe('A cell with no site within this many row heights is left to relief.'),
  fallback: z.boolean().default(true).describe('If relief leaves a cell with no room, pack all again, widest first.'),
})

type Settings = z.output<typeof params>

/** XDP's cell legalization (section II.B): from left to right, each cell takes the best site between the two contours. */
export const xdpCells = defineStage({
  name: 'xdp-cells',
  summary: 'Sweeps cells and sliding macros into the rows between two contours, and relieves overflow by a flow.',
  params,
  *run(placement, given) {
    // A program may have written out the first release's parameters by hand.
    const settings = params.parse(given)
    const layout = placement.layout()
    const { design, x, y } = layout
    const areObstacles = !settings.movableMacros && settings.fixedAs === 'obstacles'
    const isHeld = (cell: number): boolean => isTall(layout, cell) && (areObstacles || rulesOf(design).ofCell.has(cell))
    const macroLead = settings.movableMacros ? settings.lead * design.rowHeight : 0
    const all = tallCells(layout)
    const contours = new Contours(
      layout,
      all.filter((cell) => !isHeld(cell)),
      all.filter(isHeld),
      settings.backEnd,
      settings.movableMacros,
    )
    const order = sortedBy(
      design.movable.filter((cell) => !isHeld(cell)),
      (cell) => x[cell],
    )
    const incremental = new IncrementalHpwl(layout, order)
    const optimalRegion = new OptimalRegion(incremental)
    let leftOver = 0
    for (const [i, cell] of order.entries()) {
      if (!isTall(layout, cell)) leftOver += +!takeBestSite(layout, cell, contours, optimalRegion.of(i), settings)
      else if (!contours.admit(cell, x[cell] - macroLead))
        throw new NoLegalResultError(`Cells have pushed macro '${design.cellNames[cell]}' out of its rows.`)
      incremental.put(i, x[cell], y[cell])
      if (i % CELLS_PER_STEP === 0) yield { fraction: (0.8 * i) / order.length }
    }
    yield { fraction: 0.8, metrics: { hpwl: placement.hpwl, leftOver } }
    if (leftOver === 0) return
    const swept = placement.hpwl
    yield* reporting(relieve(layout, settings.fallback), () => ({ fraction: 0.9 }))
    yield { fraction: 1, metrics: { hpwl: placement.hpwl, reliefCost: placement.hpwl - swept } }
  },
})

/** False if there is no site within reach. The cell then stays where it is, and takes no room. */
function takeBestSite(
  layout: Layout,
  cell: number,
  contours: Contours,
  optimalRegion: OptimalRegion,
  settings: Settings,
): boolean {
  const { design, x, y, width, height } = layout
  const { lanes } = contours
  const [reach, wanted] = [settings.reach * design.rowHeight, x[cell] - settings.lead * design.rowHeight]
  // Among the sites of least wirelength, the leftmost leaves most room for the cells to come.
  const aim = settings.site === 'shortest' ? optimalRegion.best(0, design.core.x) : wanted
  const home = lanes.nearestLevel(y[cell])
  let best: { lane: Lane; level: number; at: number; cost: number } | undefined
  const tryLevel = (level: number): void => {
    const own = lanes.levels[level]
    for (let i = lanes.indexAt(level, x[cell] - reach); i < own.length && own[i].x <= x[cell] + reach; i++) {
      const lane = own[i]
      const last = Math.min(aim, contours.back(lane) - width[cell])
      const at = Math.max(lane.front, lane.x + lane.siteWidth * sitesWithin(last - lane.x, lane))
      if (at + width[cell] > contours.back(lane) + TOLERANCE || height[cell] > lane.height + TOLERANCE) continue
      if (Math.abs(at - x[cell]) > reach + x[cell] - wanted) continue
      const cost =
        optimalRegion.at(at, lane.y) + settings.displacement * (Math.abs(at - wanted) + Math.abs(lane.y - y[cell]))
      if (!best || cost < best.cost || (cost === best.cost && level < best.level)) best = { lane, level, at, cost }
    }
  }
  const rows = Math.ceil(settings.reach)
  for (const step of [1, -1]) {
    let before = Infinity
    for (let level = step > 0 ? home : home - 1; lanes.levels[level] && Math.abs(level - home) <= rows; level += step) {
      // The bound is convex, so once it rises past the best cost, no further row can win.
      const rowY = lanes.levels[level][0].y
      const bound = optimalRegion.boundAt(rowY) + settings.displacement * Math.abs(rowY - y[cell])
      if (best && bound > Math.max(before, best.cost) * (1 + ROUNDING)) break
      before = bound
      tryLevel(level)
    }
  }
  if (!best) return false
  x[cell] = best.at
  y[cell] = best.lane.y
  contours.advance(best.lane, best.at, width[cell])
  return true
}
