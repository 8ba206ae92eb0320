import { InputError, unknownName } from '../../model/errors'
import type { Flow } from '../../run/flow'
import type { Step } from '../../run/record'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { colorOf, INK, lineOf, MUTED } from '../theme'
import { labelOf, rounded, symbolOf } from './axes'

/** A result, or a run under way. */
export interface Traced {
  readonly trace: readonly Step[]
  readonly flow: Pick<Flow, 'name'>
  readonly design?: { readonly name: string; readonly optimum?: number }
}

export interface ConvergenceOptions {
  /** One panel each. Default: those of hpwl, overflow and penalty that the runs reported. */
  readonly metrics?: readonly string[]
  /** Default 'iteration': the steps that reported figures. */
  readonly x?: 'iteration' | 'seconds'
  readonly title?: string
}

const LOGARITHMIC = ['penalty', 'gamma']

/** HPWL, overflow and the penalty weight as a run went, with each stage's end marked. Several runs are overlaid. */
export function convergence(
  runs: Traced | readonly Traced[] | Readonly<Record<string, Traced>>,
  options: ConvergenceOptions = {},
): Figure {
  const named = nameRuns(runs)
  const metrics = chooseMetrics(
    named.flatMap(([, run]) => run.trace),
    options.metrics,
  )
  const along = (trace: readonly Step[]): number[] =>
    trace.map((step, i) => (options.x === 'seconds' ? step.seconds : i))
  const curves = named.flatMap(([name, { trace }], series) =>
    metrics.map((metric, panel) => ({
      name: escapeLabel(name),
      legendgroup: String(series),
      showlegend: panel === 0 && named.length > 1,
      x: along(trace),
      y: trace.map((step) => rounded(step[metric])),
      text: trace.map((step) => step.stage),
      yaxis: `y${panel + 1}`,
      mode: 'lines',
      line: lineOf(series),
    })),
  )

  const ends = named.flatMap(([, { trace }], series) =>
    stageEnds(trace, along(trace), metrics[0]).map((end) => ({ ...end, series })),
  )
  const marks = [...new Set(ends.map(({ stage }) => stage))].map((stage, i) => {
    const own = ends.filter((end) => end.stage === stage)
    const color = named.length > 1 ? own.map(({ series }) => `${colorOf(series)}55`) : 'white'
    const marker = { symbol: symbolOf(i), size: 8, color, line: { color: INK, width: 1.2 } }
    return { name: `end of ${stage}`, x: own.map(({ x }) => x), y: own.map(({ y }) => y), mode: 'markers', marker }
  })
  const rules = (named.length > 1 ? [] : ends).map(({ x }) => ({
    type: 'line',
    x0: x,
    x1: x,
    yref: 'paper',
    y0: 0,
    y1: 1,
    layer: 'below',
    line: { color: '#bbbbbb', width: 1, dash: 'dot' },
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
  return new Figure({
    data: [...curves, ...(bound ? [bound] : []), ...marks],
    layout: {
      title: { text: escapeLabel(options.title ?? `Convergence${isOneDesign && design ? ` on ${design.name}` : ''}`) },
      height: 200 + 130 * metrics.length,
      showlegend: true,
      shapes: rules,
      xaxis: { title: { text: options.x ?? 'iteration' }, anchor: `y${metrics.length}` },
      ...panels(metrics),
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
function stageEnds(trace: readonly Step[], along: number[], metric: string): { stage: string; x: number; y: number }[] {
  return trace.flatMap((step, i) => {
    const wasIdle = i > 0 && trace[i - 1].last && trace[i - 1].hpwl === step.hpwl
    const y = rounded(step[metric]) ?? rounded(trace[i - 1]?.[metric])
    return step.last && !wasIdle && y !== null ? [{ stage: step.stage, x: along[i], y }] : []
  })
}

/** Stacked y axes. The first is half again as tall as the others. */
function panels(metrics: readonly string[]): Record<string, object> {
  const unit = 1 / (metrics.length + 0.5)
  const axes = metrics.map((metric, panel): [string, object] => {
    const bottom = (metrics.length - 1 - panel) * unit
    const scale = LOGARITHMIC.includes(metric) ? { type: 'log', exponentformat: 'power' } : { rangemode: 'tozero' }
    const domain = [bottom, panel === 0 ? 1 : bottom + unit - 0.04]
    return [
      `yaxis${panel === 0 ? '' : panel + 1}`,
      { title: { text: labelOf(metric) }, domain, mirror: false, ...scale },
    ]
  })
  return Object.fromEntries(axes)
}
