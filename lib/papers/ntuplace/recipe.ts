import { Flow } from '../../core/run/flow'
import { stages } from '../../place/flows/stages'

/**
 * NTUplace (Chen, Hsu, Jiang and Chang, "NTUplace: A Ratio Partitioning Based Placement Algorithm for Large-Scale
 * Mixed-Size Designs").
 *
 * Departures:
 * - A net has two weights, one for being on the wrong side and one for being cut, so that the cut is exact in every case.
 * - Our partitioner takes uneven sides itself, so ratio partitioning needs no dummy node.
 * - One cut may fill 60% of a side's white space, not all of it. A cut is made again at most twice, and then
 *   between rows in place of across them.
 * - The paper gives cells of equal size no order in legalization. Here they go from left to right.
 * - Its detailed placer is an outside program that gains 3%. Ours gains far more.
 * - Macros push each other apart before the fast legalization. The paper names no partitioner; this is MLPart.
 */
export const ntuplace: Flow = Flow.of('ntuplace', {
  global: stages.minCutPlacer,
  macros: stages.macroLegalizer,
  legalize: stages.largestFirst,
  detail: stages.detailedPlacer,
}).with({ 'global.starts': 8, 'detail.rounds': 12, 'detail.leastGain': 0.001 })

/**
 * NTUplace as printed (section 2): a cut may fill a side completely, and the fast legalization follows at once.
 *
 * Where the paper is silent:
 * - The partitioner is MLPart, the best of eight, and regions are cut down to single cells.
 * - Cells of equal size are legalized from left to right. A slot may be in any row.
 * - Its detailed placer is from the UMich placement utilities. Row ironing stands in: five cells of one row, in one pass.
 * - In some regions no cut along the longer side can be packed. So the look-ahead ends after eight cuts, when no imbalance
 *   is left, and then tries a cut between rows. A few small regions stay overfull.
 * - Our partitioner takes uneven sides itself, which is what the dummy node is for. The larger side is the one that a macro's nets prefer.
 */
export const ntuplacePrinted: Flow = ntuplace.named('ntuplace-printed').without('macros').with({
  'global.whiteSpace': 1,
  'global.retries': 8,
  'global.netWeights': 'single',
  'detail.rounds': 1,
  'detail.window': 5,
  'detail.swap': false,
  'detail.matchingSize': 0,
  'detail.shift': false,
})
