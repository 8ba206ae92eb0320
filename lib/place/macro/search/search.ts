import { AXES, mirrored } from '../../../core/model/geometry'
import { standardCells } from '../../../core/model/layout'
import type { Placement } from '../../../core/model/placement'
import { mayTurn } from '../../../core/model/rails'
import { anneal, sampleCosts } from '../../../core/numeric/annealer'
import { geometric } from '../../../core/numeric/schedules'
import type { Progress, StageContext } from '../../../core/run/stage'
import { MacroSet } from '../../legalize/macros/macro-set'
import { ClusterMoves } from './cluster-moves'
import { CoarseCost } from './coarse-cost'
import { CoarseNetlist } from './coarse-netlist'
import { MacroMoves } from './macro-moves'

/** The standard cells fill about this many squares of the grid that clusters them. */
const FULL_CLUSTERS = 400
const BIN_IN_CLUSTERS = 1.5
/** Bins count slivers as room. Too little room sends cells past a whole bank, where too much costs little. */
const USABLE_SHARE = 0.95
/** Spreading cells over a share more area lengthens their wires by half that share. The crowded middle resists three times as hard. */
const OVERFLOW_PRICE = 1.5
/** The first and last temperatures, over the median cost of a move uphill. Hotter macros freeze into a looser packing. */
const [HOT, COLD] = [0.03, 0.002]
const TEMPERATURES = 30
const SAMPLED_MOVES = 500
/** Sweeps of the clusters before the macros move, so that what clusters can gain alone is not put down to the search. */
const SETTLING_SWEEPS = 10

export interface SearchSettings {
  readonly moves: number
  readonly flips: boolean
  readonly targetDensity: number
}

/**
 * Anneals legal macros among clusters of the standard cells, which follow them and claim their room. The macros stay apart.
 * Returns by how much the cost fell, in design units of wirelength. If it did not fall, nothing has changed.
 */
export function* searchMacros(
  placement: Placement,
  macros: Int32Array,
  { moves, flips, targetDensity }: SearchSettings,
  { random, workspace }: Pick<StageContext, 'random' | 'workspace'>,
): Generator<Progress, number> {
  const set = new MacroSet(placement, macros)
  const { design, width, height } = set.layout
  const unit = design.rowHeight
  const cells = standardCells(set.layout)
  const cellArea = cells.reduce((sum, cell) => sum + width[cell] * height[cell], 0) / unit ** 2 / targetDensity
  // Macros bound the number of bins too, since a move costs as much as the bins that it covers.
  const macroArea = set.cells.reduce((sum, _, macro) => sum + set.width[macro] * set.height[macro], 0)
  const side = Math.max(2, Math.sqrt(cellArea / FULL_CLUSTERS), Math.sqrt(macroArea / set.count) / 8)
  const binSide = BIN_IN_CLUSTERS * side
  const netlist = new CoarseNetlist(set, side, workspace)
  const overflowPrice = (OVERFLOW_PRICE * placement.weightedHpwl) / unit / (cellArea || macroArea)
  const cost = new CoarseCost(set, netlist, { binSide, targetDensity: USABLE_SHARE * targetDensity, overflowPrice })
  const clusters = new ClusterMoves(netlist, cost, set.count, set.inRows(design.core), binSide)
  // LEF names a symmetry after the line that the cell is mirrored in.
  const mirrorAxes = Array.from(macros, (cell) =>
    [0, 1].filter((axis) => flips && mayTurn(design, cell, axis ? 'x' : 'y')),
  )
  const macroMoves = new MacroMoves(set, netlist, cost, clusters, mirrorAxes)

  const start = netlist.centres.slice()
  for (let sweep = 0; sweep < SETTLING_SWEEPS; sweep++) {
    clusters.sweep(random)
    yield { fraction: 0 }
  }
  const before = cost.total
  const uphill = sampleCosts(macroMoves, SAMPLED_MOVES, 1, random).filter((change) => change > 0)
  const median = uphill.sort((a, b) => a - b)[uphill.length >> 1] ?? 0
  const schedule = geometric(HOT * median, COLD * median, TEMPERATURES, moves / TEMPERATURES)
  let done = 0
  for (const step of anneal(macroMoves, schedule, random, set.count)) {
    if (step) {
      clusters.sweep(random)
      done++
    }
    yield { fraction: done / TEMPERATURES }
  }
  if (cost.total >= before) return 0

  macroMoves.write()
  macros.forEach((cell, macro) => {
    AXES.forEach((axis, i) => {
      if (netlist.isMirrored[2 * macro + i]) placement.orientation[cell] = mirrored(placement.orientation[cell], axis)
    })
  })
  // A move within a bin is finer than the cost can judge, and would only tear what global placement has found.
  for (const cell of cells) {
    const at = 2 * netlist.objectOf[cell]
    const [dx, dy] = [netlist.centres[at] - start[at], netlist.centres[at + 1] - start[at + 1]]
    if (Math.abs(dx) + Math.abs(dy) < binSide) continue
    placement.x[cell] += dx * unit
    placement.y[cell] += dy * unit
  }
  return (before - cost.total) * unit
}
