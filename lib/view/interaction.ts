import type { Design } from '../model/design'
import { checkOptions, InputError, messageOf } from '../model/errors'
import type { Floorplan } from '../model/floorplan'
import type { Placement } from '../model/placement'
import { ambient } from '../run/ambient'
import type { FloorplanResult, FloorplanRun } from '../run/floorplan-run'
import type { Flow } from '../run/flow'
import type { Settings } from '../run/parameters'
import type { PlacementResult } from '../run/placement-result'
import type { PlacementRun } from '../run/placement-run'
import type { Step } from '../run/record'
import { CancelledError, type RunOptions } from '../run/run'
import { resolveDesigns, resolveFlows } from '../study/grid'
import { taskOf } from '../study/tasks'
import { type Dimension, dimensions, type Ranges } from '../study/tune/space'
import { runHtml } from './live-view'
import { htmlTable } from './table'
import { escapeHtml, formatValue } from './text'
import { MUTED } from './theme'

/** An earlier run of an interaction. */
export interface Ghost {
  readonly settings: Settings
  readonly trace: readonly Step[]
  /** NaN if it did not finish. */
  readonly hpwl: number
}

const MOST_GHOSTS = 6
/** Runs that were cancelled sooner, as while a slider is dragged, leave no ghost. */
const LEAST_GHOST_ITERATIONS = 50

/** A flow under the user's hand: each change of a control cancels the run under way, and starts another. */
export class Interaction<Solution = Placement> {
  /** The flow with the values that the controls have now. */
  flow: Flow<Solution>
  run: Solution extends Floorplan ? FloorplanRun : PlacementRun
  /** The latest run that finished. */
  result?: Solution extends Floorplan ? FloorplanResult : PlacementResult
  /** Oldest first. */
  readonly ghosts: Ghost[] = []
  /** Why the last change was refused, if it was. */
  refusal: string = ''
  private readonly listeners: ((smallChange?: unknown) => void)[] = []

  /** @internal */
  constructor(
    private readonly design: Design,
    flow: Flow<Solution>,
    /** @internal */
    readonly controls: readonly Dimension[],
    private readonly options: RunOptions,
  ) {
    this.flow = flow
    this.run = this.start(flow)
  }

  /** The controls' values, by path. */
  get settings(): Settings {
    return Object.fromEntries(this.controls.map(({ path }) => [path, this.flow.parameter(path).value]))
  }

  /** Does what moving the controls does. */
  set(settings: Settings): void {
    const flow = this.flow.with(settings)
    // A value that the design refuses must leave all as it was.
    const next = this.start(flow)
    const { trace, state } = this.run
    if (state === 'done' || trace.length >= LEAST_GHOST_ITERATIONS) {
      this.ghosts.push({ settings: this.settings, trace, hpwl: state === 'done' ? trace.at(-1)!.hpwl : NaN })
      this.ghosts.splice(0, this.ghosts.length - MOST_GHOSTS)
    }
    this.run.cancel()
    this.flow = flow
    this.refusal = ''
    this.run = next
    this.notify(true)
  }

  /** @internal A value from a control, which may be one that the schema excludes, such as the open end of a range. */
  offer(settings: Settings): void {
    try {
      this.set(settings)
    } catch (error) {
      this.refusal = messageOf(error)
      this.notify()
    }
  }

  /** @internal */
  watch(listener: (smallChange?: unknown) => void): void {
    this.listeners.push(listener)
  }

  /** @internal */
  html(): string {
    const { run, ghosts, controls } = this
    const now = { settings: this.settings, hpwl: run.state === 'done' ? run.trace.at(-1)?.hpwl : NaN }
    const rows = [now, ...ghosts.toReversed()].map(({ settings, hpwl }, age) => [
      age ? `${age}\u00a0ago` : 'now',
      ...Object.values(settings).map(formatValue),
      hpwl,
    ])
    const history = htmlTable({ columns: ['run', ...controls.map(({ path }) => path), 'HPWL'], rows })
    const strokes = ghosts.map(({ trace }) => ({ trace, color: MUTED, isGhost: true }))
    return `<div class="jp-RenderedHTMLCommon" style="line-height:1.4">${escapeHtml(this.refusal)}${runHtml(run, strokes)}${history}</div>`
  }

  private start(flow: Flow<Solution>): this['run'] {
    const run = taskOf(flow).start(this.design, flow, this.options)
    run.watch((step) => {
      // A run that gives way to the next is not worth a redraw.
      if (step || run.state !== 'cancelled') this.notify(step)
      else queueMicrotask(() => this.run === run && this.notify())
    })
    run.then(
      (result) => (this.result = result as this['result']),
      () => {},
    )
    return run as this['run']
  }

  private notify(smallChange?: unknown): void {
    for (const listener of this.listeners) listener(smallChange)
  }
}

/**
 * Shows a slider or a menu for each parameter, above a live run. It resolves when the first run has ended.
 *
 * @param paths the parameters, for their declared ranges; or by path, a narrower [min, max] or a list of choices
 * @example
 * const knobs = await interact(design, flows.default, ['global.targetDensity', 'global.wirelength.model'])
 * knobs.flow // later: the flow as the controls have it
 */
export async function interact<Solution extends Placement | Floorplan = Placement>(
  design: Design | string,
  flow: Flow<Solution> | string,
  paths: Ranges,
  options: RunOptions = {},
): Promise<Interaction<Solution>> {
  checkOptions(options, ['seed', 'threads', 'signal'])
  const [[[, loaded]], [[, chosen]]] = [await resolveDesigns([design]), await resolveFlows([flow])]
  if (taskOf(chosen).objective !== 'hpwl')
    throw new InputError(`interact takes a flow that places or floorplans, and '${chosen.name}' does not.`)
  const interaction = new Interaction<Solution>(loaded, chosen, dimensions(chosen, paths), options)
  ambient.show?.(interaction)
  const { run } = interaction
  await run.catch((error) => {
    // A run that fails shows its reason under the controls, where another value can be tried.
    if (error instanceof CancelledError && interaction.run === run) throw error
  })
  return interaction
}
