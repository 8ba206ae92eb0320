import { Flow } from '../../core/run/flow'
import type { Settings } from '../../core/run/parameters'
import { stages } from '../../place/flows/stages'

/** The settings of one phase: one level of SafeChoice clusters, up to a cost limit and of any area, placed by flat mPL5. */
function phase(name: string, costLimit: number, stopOverflow: number): Settings {
  const settings = {
    'density.model': 'helmholtz',
    'solver.method': 'uzawa',
    fillers: true,
    coarseOverflow: stopOverflow,
    'levels.clustering': 'SC',
    'levels.costLimit': costLimit,
    'levels.most': 1,
    'levels.ratio': 0.01,
    'levels.largest': 100,
    'levels.interpolation': 'row',
    'levels.finest': false,
  }
  return Object.fromEntries(Object.entries(settings).map(([path, value]) => [`${name}.${path}`, value]))
}

/**
 * SCPlace (Yan, Chu and Mak, "SafeChoice: A Novel Approach to Hypergraph Clustering for Wirelength-Driven Placement",
 * Figure 5). The first phase places SafeChoice's clusters. The second clusters the cells anew, by where that put them.
 *
 * Departures:
 * - mPL6 is not among our papers. The engine is mPL5's on one level, with fillers for the white space. It starts from
 *   `quadratic-start`, a spectral method.
 * - The clusters get no detailed placement of their own. In its place the engine runs once more on the cells.
 * - Legalization is Abacus, and FastDP is our detailed placer.
 */
export const scplace: Flow = Flow.of('scplace', {
  initial: stages.multilevelNonlinear,
  global: stages.multilevelNonlinear,
  macros: stages.macroLegalizer,
  legalize: stages.abacus,
  detail: stages.detailedPlacer,
}).with({
  ...phase('initial', 16, 0.2),
  ...phase('global', 21, 0.15),
  'global.levels.start': 'kept',
  'global.levels.finest': true,
  'global.stopOverflow': 0.08,
})

/**
 * SCPlace as printed (section V): the clusters of the second phase get global and detailed placement, and the cells only
 * detailed placement.
 *
 * Not built, since neither program is among our papers:
 * - mPL6. The engine is that of `scplace`, from a plain quadratic start, and the clusters get Abacus and our detailed placer.
 *   Clusters that are too wide to be legalized get neither.
 * - FastDP. Global swap, reordering and row shifts stand in for it, after Abacus.
 */
export const scplacePrinted: Flow = scplace
  .named('scplace-printed')
  .replace('global', stages.multilevelInDetail)
  .with({
    ...phase('global', 21, 0.08),
    'global.levels.start': 'kept',
    'global.stopOverflow': 0.08,
    'initial.levels.start': 'clique',
    'detail.matchingSize': 0,
  })
