// Every partitioner reaches more than two parts by recursive bisection, and tries every cut of ten free vertices or fewer.
import type { Partition } from '../model/partition'
import * as stages from '../partition/stages'
import { Flow } from '../run/flow'
import type { Stage } from '../run/stage'

function flowOf(name: string, cut: Stage<Partition>): Flow<Partition> {
  return Flow.of(name, { goal: stages.goal, cut }, 'partition')
}

/**
 * The built-in flows for `partition`.
 *
 * @example
 * await partition(design, { flow: partitioners.hmetis.with({ 'cut.starts': 1 }) })
 */
export const partitioners: Readonly<Record<'default' | 'fm' | 'fmc' | 'hmetis' | 'mlpart' | 'nap', Flow<Partition>>> =
  Object.freeze({
    /** Our own. */
    default: flowOf('default', stages.evolving),
    /** Fiduccia and Mattheyses, as in Figure 10 of the multiscale survey. The best of 20 runs, as the Kapees thesis has it. */
    fm: flowOf('fm', stages.fm),
    /**
     * Cong and Smith's FMC (the survey's section 2.1). The survey gives no limits: a cluster has at most 2% of the weight,
     * and α is 4. Cliques are grown greedily, and matchings take turns with them.
     */
    fmc: flowOf('fmc', stages.fmc),
    /**
     * hMetis (section 2.2). The survey gives no figures: a level keeps 55% of the vertices, a candidate is dropped 10% behind
     * the best, and FM exits after 300 moves. V-cycles always start from the finest level.
     */
    hmetis: flowOf('hmetis', stages.hmetis),
    /** MLPart (section 2.3). A vertex sees the clusters as they stand, but nets shrink only between levels. */
    mlpart: flowOf('mlpart', stages.mlpart),
    /**
     * NAP (the Kapees thesis, Algorithms 12 and 13), with no FM on its levels.
     *
     * Departures: the bells reach three quarters of the way to the other bin, since with the whole way all vertices can meet
     * in the middle at no cost. γ is 10% of a bin, not 1%. A step that fails is halved. The line is cut at its best balanced
     * point, and a level that does not improve on the last is discarded.
     */
    nap: flowOf('nap', stages.nap),
  })
