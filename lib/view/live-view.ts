import { messageOf } from '../model/errors'
import { ambient } from '../run/ambient'
import type { PlacementRun } from '../run/placement-run'
import type { Step } from '../run/record'
import { drawLayout } from './layout-picture'
import { dataUrl, escapeHtml, formatValue } from './text'
import { colorOf } from './theme'

const LEAST_INTERVAL_MILLISECONDS = 250
/** After a redraw, the run works this many times as long before the next. */
const WORK_PER_REDRAW = 25
const CURVE = { width: 400, height: 120, points: 200 }

/** Shows a run where the host can, and redraws it in place as it goes. */
export function follow(run: PlacementRun): void {
  const update = ambient.show?.(run)
  if (!update) return
  let due = performance.now() + LEAST_INTERVAL_MILLISECONDS
  run.watch((step) => {
    const began = performance.now()
    if (step && began < due) return
    update(run)
    const now = performance.now()
    due = now + Math.max(LEAST_INTERVAL_MILLISECONDS, WORK_PER_REDRAW * (now - began))
  })
}

/** One line on where a run is. */
export function statusLine(run: PlacementRun): string {
  const { design, latest, state, trace } = run
  const figures = trace.at(-1)
  return [
    design.name,
    state === 'done' ? 'done' : `${state === 'running' ? '' : `${state} in `}${latest?.stage ?? 'setup'}`,
    figures && figures.hpwl >= 0 && `HPWL ${formatValue(figures.hpwl)}`,
    figures && figures.overflow >= 0 && `overflow ${figures.overflow.toFixed(3)}`,
    `${(latest?.seconds ?? 0).toFixed(1)} s`,
    state === 'failed' && messageOf(run.error),
  ]
    .filter(Boolean)
    .join(' · ')
}

/** A progress bar, two curves and the layout, with no script, so that redrawing is cheap in every front end. */
export function liveHtml(run: PlacementRun): string {
  const picture = dataUrl('image/jpeg', drawLayout(run.placement.layout(), { size: 280 }).encodeSync('jpeg', 80))
  return `<div data-placelab="live" class="tex2jax_ignore mathjax_ignore" style="font:13px sans-serif">
<div><progress value="${run.progress.toFixed(3)}" style="width:180px"></progress> ${escapeHtml(statusLine(run))}</div>
<div style="display:flex;flex-wrap:wrap;gap:16px;margin-top:6px;align-items:flex-start">
<div>${curve(run.trace, 'hpwl', 'HPWL', colorOf(0))}${curve(run.trace, 'overflow', 'overflow', colorOf(1))}</div>
<img alt="The layout so far" src="${picture}"></div></div>`
}

function curve(trace: readonly Step[], metric: 'hpwl' | 'overflow', label: string, color: string): string {
  const { width, height } = CURVE
  const top = trace.reduce((most, step) => Math.max(most, step[metric] || 0), 0) || 1
  const every = Math.ceil(trace.length / CURVE.points)
  const points = trace.flatMap((step, i) => {
    if (!(step[metric] >= 0) || (i % every > 0 && !step.last && i < trace.length - 1)) return []
    return [
      `${((width * i) / Math.max(1, trace.length - 1)).toFixed(1)},${(height - (0.95 * height * step[metric]) / top).toFixed(1)}`,
    ]
  })
  return `<div>${label} by iteration, from 0 to ${formatValue(top)}</div>
<svg width="${width}" height="${height}" role="img" aria-label="${label}" style="display:block;border:1px solid #bbb">
<polyline points="${points.join(' ')}" fill="none" stroke="${color}" stroke-width="1.8"/></svg>`
}
