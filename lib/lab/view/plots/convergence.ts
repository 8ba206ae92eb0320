import { InputError, unknownName } from '../../../core/model/errors'
import type { Flow } from '../../../core/run/flow'
import type { Change, Step } from '../../../core/run/record'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { colorOf, INK, lineOf, MUTED } from '../theme'
import { along, checkedAxis, describeSettings, overflowName, positionOf } from '../trace-axes'
import { labelOf, rounded, symbolOf } from './axes'

/** A result, or a run under way. */
export interface Traced {
  readonly trace: readonly Step[]
  readonly flow: Pick<Flow, 'name'> & { readonly task?: string }
  readonly changes?: readonly Change[]
  readonly design?: { readonly name: string; readonly optimum?: number }
}

/** The options of `plot.convergence`. */
export interface ConvergenceOptions {
  /** One panel each. Default: those of hpwl, overflow and penalty that the runs reported. */
  readonly metrics?: readonly string[]
  /** Default 'steps', as the table of stages counts them; 'iteration' means the same. Compare unlike flows by 'seconds'. */
  readonly x?: 'steps' | 'seconds' | 'iteration'
  readonly title?: string
}

const LOGARITHMIC = ['penalty', 'gamma']

/**
 * HPWL, overflow and the penalty weight as a run went, with each stage's end marked. Several runs are overlaid.
 *
 * @example
 * plot.convergence({ usual: result, fast: await place(design, { flow: flows.fast }) }, { x: 'seconds' })
 */
export function convergence(
  runs: Traced | readonly Traced[] | Readonly<Record<string, Traced>>,
  options: ConvergenceOptions = {},
): Figure {
  const named = nameRuns(runs)
  const metrics = chooseMetrics(
    named.flatMap(([, run]) => run.trace),
    options.metrics,
  )
  const axis = checkedAxis(options.x)
  const curves = named.flatMap(([name, { trace }], series) =>
    metrics.map((metric, panel) => ({
      name: escapeLabel(name),
      legendgroup: String(series),
      showlegend: panel === 0 && named.length > 1,
      x: along(trace, axis),
      y: trace.map((step) => rounded(step[metric])),
      text: trace.map((step) => step.stage),
      yaxis: `y${panel + 1}`,
      mode: 'lines',
      line: lineOf(series),
    })),
  )

  const ends = named.flatMap(([, { trace }], series) =>
    stageEnds(trace, along(trace, axis), metrics[0]).map((end) => ({ ...end, series })),
  )
  const marks = [...new Set(ends.map(({ stage }) => stage))].map((stage, i) => {
    const own = ends.filter((end) => end.stage === stage)
    const color = named.length > 1 ? own.map(({ series }) => `${colorOf(series)}55`) : 'white'
    const marker = { symbol: symbolOf(i), size: 8, color, line: { color: INK, width: 1.2 } }
    return { name: `end of ${stage}`, x: own.map(({ x }) => x), y: own.map(({ y }) => y), mode: 'markers', marker }
  })
  const changes = named.flatMap(([, { trace, changes = [] }], series) =>
    changes.map((change) => ({
      x: positionOf(change, trace, axis),
      text: escapeLabel(`changed to ${describeSettings(change)}`),
      color: colorOf(series),
    })),
  )
  const stageRules = (named.length > 1 ? [] : ends).map(({ x }) => ({ x, color: '#bbbbbb' }))
  const rules = [...stageRules, ...changes].map(({ x, color }) => ({
    type: 'line',
    x0: x,
    x1: x,
    yref: 'paper',
    y0: 0,
    y1: 1,
    layer: 'below',
    line: { color, width: 1, dash: 'dot' },
  }))

  const { design } = named[0][1]
  const isOneDesign = named.every(([, run]) => run.design?.name === design?.name)
  const optimum = isOneDesign && metrics.includes('hpwl') ? design?.optimum : undefined
  const last = Math.max(...curves.map(({ x }) => x.at(-1) ?? 0))
  const bound = optimum && {
    name: 'optimum',
    x: [0, last],
    y: [optimum, optimum],
    yaxis: `y${metrics.indexOf('hpwl') + 1}`,
    mode: 'lines',
    line: { color: MUTED, width: 1.2, dash: 'dash' },
  }
  const notes = changes.map(({ x, text, color }, i) => ({
    x,
    xanchor: x > last / 2 ? 'right' : 'left',
    yref: 'paper',
    y: 1,
    yanchor: 'top',
    yshift: -16 * i,
    text,
    font: { color, size: 12 },
    bgcolor: '#ffffffcc',
    showarrow: false,
  }))
  return new Figure({
    data: [...curves, ...(bound ? [bound] : []), ...marks],
    layout: {
      title: { text: escapeLabel(options.title ?? `Convergence${isOneDesign && design ? ` on ${design.name}` : ''}`) },
      height: 200 + 130 * metrics.length,
      showlegend: true,
      shapes: rules,
      annotations: notes,
      xaxis: { title: { text: axis }, anchor: `y${metrics.length}` },
      ...panels(metrics, named[0][1].flow.task),
    },
  })
}

function nameRuns(runs: Traced | readonly Traced[] | Readonly<Record<string, Traced>>): [string, Traced][] {
  const isRun = (value: unknown): value is Traced => Array.isArray((value as Traced | undefined)?.trace)
  const list: unknown[] = isRun(runs) ? [runs] : Object.values(runs ?? {})
  if (list.length === 0 || !list.every(isRun))
    throw new InputError('Expected a result or a run, or a list or record of them.')
  if (!isRun(runs) && !Array.isArray(runs)) return Object.keys(runs).map((name, i) => [name, list[i]])
  const names = list.map(({ flow }) => flow.name)
  return list.map((run, i) => [new Set(names).size === names.length ? names[i] : `${i + 1}: ${names[i]}`, run])
}

function chooseMetrics(steps: readonly Step[], wanted?: readonly string[]): readonly string[] {
  const reported = new Set(steps.flatMap((step) => Object.keys(step).filter((key) => Number.isFinite(step[key]))))
  for (const metric of wanted ?? []) if (!reported.has(metric)) throw unknownName('metric', metric, [...reported])
  return wanted?.length
    ? wanted
    : [
        ['cut', 'wirelength'].find((metric) => reported.has(metric)) ?? 'hpwl',
        ...['overflow', 'penalty'].filter((metric) => reported.has(metric)),
      ]
}

/** Where each stage that changed anything ended. */
function stageEnds(
  trace: readonly Step[],
  positions: number[],
  metric: string,
): { stage: string; x: number; y: number }[] {
  return trace.flatMap((step, i) => {
    const wasIdle = i > 0 && trace[i - 1].last && trace[i - 1].hpwl === step.hpwl
    const y = rounded(step[metric]) ?? rounded(trace[i - 1]?.[metric])
    return step.last && !wasIdle && y !== null ? [{ stage: step.stage, x: positions[i], y }] : []
  })
}

/** Stacked y axes. The first is half again as tall as the others. */
function panels(metrics: readonly string[], task?: string): Record<string, object> {
  const unit = 1 / (metrics.length + 0.5)
  const axes = metrics.map((metric, panel): [string, object] => {
    const bottom = (metrics.length - 1 - panel) * unit
    const scale = LOGARITHMIC.includes(metric) ? { type: 'log', exponentformat: 'power' } : { rangemode: 'tozero' }
    const domain = [bottom, panel === 0 ? 1 : bottom + unit - 0.04]
    return [
      `yaxis${panel === 0 ? '' : panel + 1}`,
      {
        title: { text: metric === 'overflow' ? overflowName(task) : labelOf(metric) },
        domain,
        mirror: false,
        ...scale,
      },
    ]
  })
  return Object.fromEntries(axes)
}
