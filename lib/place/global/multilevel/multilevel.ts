import { z } from 'zod'
import type { Clustering } from '../../../core/cluster/clustering'
import { type Multilevel, vCycle } from '../../../core/cluster/v-cycle'
import { legalizeMacros } from '../../legalize/macros/push-and-settle'
import { InputError } from '../../../core/model/errors'
import { macros } from '../../../core/model/layout'
import type { Placement } from '../../../core/model/placement'
import type { Values } from '../../../core/run/parameters'
import { ownChoice, type Plugin } from '../../../core/run/plugin'
import { type Progress, type Stage, type StageContext, withDefaults } from '../../../core/run/stage'
import { TARGET_DENSITY } from '../../run/target-density'
import { cliqueStart } from '../clique-start'
import { quadraticStart } from '../quadratic-start'
import { randomStart } from '../random-start'
import { coarser, type PlacementLevel, termOnClusters } from './hierarchy'
import { atCentres, inOneRow, weighted } from './interpolate'
import { chosenClustering, levelParams, type LevelSettings } from './settings'
import { type Carried, nothingCarried, triesFor, withTries } from './tries'
import { allocateWhiteSpace } from './white-space'

const MACRO_SWEEPS = 200
/** Fewer cells would make too few clusters to place. */
const FEWEST_CLUSTERED = 40
const STARTS = { quadratic: quadraticStart, clique: cliqueStart, random: randomStart }
/** So that `multilevel(stages.nonlinear)` is the built-in stage itself, and can be saved and sent to a worker. */
const wrapped = new WeakMap<Stage, Stage>()

/**
 * Makes any global placer multilevel. The stage has the placer's parameters, and those of the hierarchy under `levels`.
 * A clustering of your own takes the place of `levels.clustering`, and may also be given as that parameter's value.
 *
 * @example
 * flows.default.replace('global', multilevel(stages.nonlinear))
 */
export function multilevel(placer: Stage, ownClustering?: Clustering): Stage {
  if (typeof placer?.run !== 'function') throw new InputError('multilevel takes a stage, such as `stages.nonlinear`.')
  if (ownClustering) return withLevels(placer, ownClustering)
  if (!wrapped.has(placer)) wrapped.set(placer, withLevels(placer))
  return wrapped.get(placer)!
}

function withLevels(placer: Stage, ownClustering?: Clustering): Stage {
  return {
    name: `multilevel-${placer.name}`,
    summary: `V-cycles of clustering and interpolation, with '${placer.name}' on each level.`,
    params: z.object({ ...placer.params?.shape, levels: levelParams }),
    prepare: placer.prepare && (() => placer.prepare!()),
    check: (placement, settings, context) => placer.check?.(placement, settings, context),
    *run(placement, settings, context) {
      const levels = settings.levels as LevelSettings
      const plugged = ownChoice<Clustering & Plugin>('clustering', levels.clustering, settings, context.plugins)
      if (plugged && ownClustering)
        throw new InputError(
          "This stage was made with a clustering, so it would ignore the one in 'levels.clustering'.",
        )
      const clustering = ownClustering ?? plugged?.part ?? chosenClustering(levels)
      const tries = triesFor(placement, levels)
      for (let cycle = 0; cycle < levels.cycles; cycle++) {
        const problem = new PlacementCycle(placement, placer, clustering, settings, cycle, context)
        const tried = problem.isPlaced || tries === 1 ? problem : withTries(problem, { ...levels, tries })
        for (const progress of vCycle({ placement }, tried)) {
          yield { ...progress, fraction: (cycle + progress.fraction) / levels.cycles }
        }
      }
    },
  }
}

class PlacementCycle implements Multilevel<PlacementLevel> {
  readonly isPlaced: boolean
  carried: Carried = nothingCarried()
  private readonly levels: LevelSettings

  constructor(
    private readonly finest: Placement,
    private readonly placer: Stage,
    private readonly clustering: Clustering,
    private readonly settings: Values,
    private readonly cycle: number,
    private readonly context: StageContext,
  ) {
    this.levels = settings.levels as LevelSettings
    this.isPlaced = cycle > 0 || this.levels.start === 'kept' || !context.fromScratch
  }

  size({ placement }: PlacementLevel): number {
    return placement.design.movable.length
  }

  *coarsen(level: PlacementLevel, depth: number): Generator<void, PlacementLevel | undefined> {
    if (depth >= this.levels.most) return undefined
    const levels = depth < this.levels.fewest ? { ...this.levels, coarsest: FEWEST_CLUSTERED } : this.levels
    return yield* coarser(level, this.clustering, levels, {
      isPhysical: this.isPlaced,
      random: this.context.random,
    })
  }

  *relax({ placement, made }: PlacementLevel, depth: number, deepest: number): Generator<Progress, void> {
    const { levels, finest, context } = this
    if (made && depth === deepest) context.keepClusters?.(made.ofCell)
    const isLastCycle = this.cycle === levels.cycles - 1
    if (depth === 0 && deepest > 0 && !(isLastCycle && levels.finest)) return
    const shown = ({ fraction, metrics, commit, pending }: Progress): Progress => ({
      fraction,
      pending,
      metrics: metrics && Object.assign({}, metrics, { level: depth }),
      commit() {
        commit?.()
        if (made) atCentres(placement.layout(), finest.layout(), made.ofCell)
      },
    })
    if (depth === deepest && !this.isPlaced && levels.start !== 'kept') {
      for (const progress of withDefaults(STARTS[levels.start], placement, context))
        yield shown({ ...progress, fraction: 0 })
    }
    const terms = made ? context.terms.map((term) => termOnClusters(term, finest, made.ofCell)) : context.terms
    const isFirst = depth === deepest && !this.isPlaced
    const level = { depth, deepest, isFirst, cellCount: finest.design.movable.length, ...this.carried }
    for (const progress of this.placer.run(placement, this.settings, {
      ...context,
      terms,
      level,
      effective: made ? undefined : context.effective,
    }))
      yield shown(progress)
    context.workspace.clear()
    if (depth === 0) return
    if (levels.macroShifting) for (const progress of shiftMacros(placement)) yield shown({ ...progress, fraction: 1 })
    if (levels.whiteSpace) allocateWhiteSpace(placement.layout(), TARGET_DENSITY.of(this.settings) ?? 1)
  }

  interpolate({ placement, made }: PlacementLevel, finer: PlacementLevel): void {
    const [coarse, fine] = [placement.layout(), finer.placement.layout()]
    const { graph, clusters } = made!
    const { interpolation } = this.levels
    if (interpolation === 'centre') atCentres(coarse, fine, clusters.of)
    else if (interpolation === 'row') inOneRow(coarse, fine, clusters.of, this.context.random)
    else weighted(coarse, fine, graph, clusters, interpolation === 'from-placed')
  }
}

/** NTUplace3's macro shifting (section 3.1.4), for macros above the level's mean area. One with no spot stays put. */
function* shiftMacros(placement: Placement): Generator<Progress, void> {
  const layout = placement.layout()
  const meanArea = placement.design.movableArea / placement.design.movable.length
  const large = macros(layout).filter((cell) => layout.width[cell] * layout.height[cell] > meanArea)
  yield* legalizeMacros(layout, large, MACRO_SWEEPS)
}
