import type { Step } from '../run/record'
import { escapeHtml } from './text'

export interface Stroke {
  readonly trace: readonly Step[]
  readonly color: string
  /** An earlier run, drawn faintly behind. */
  readonly isGhost?: boolean
}

const SIZE = { width: 440, height: 150, left: 46, right: 14, top: 20, bottom: 18 }
const MOST_POINTS = 200
/** Made at the first sketch, since that takes 20 ms. */
let compact: Intl.NumberFormat | undefined

/** One metric of some runs by iteration, as a small SVG. It needs no script, and is cheap enough to redraw often. */
export function sketch(strokes: readonly Stroke[], metric: string, label: string): string {
  const { width, height, left, right, top, bottom } = SIZE
  const numbers = (compact ??= new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 }))
  const across = ticks(Math.max(...strokes.map(({ trace }) => trace.length), 1))
  const up = ticks(
    Math.max(
      ...strokes.map(({ trace }) => trace.reduce((most, step) => Math.max(most, Number(step[metric]) || 0), 0)),
      0,
    ) || 1,
  )
  const x = (iteration: number): string => (left + ((width - left - right) * iteration) / across.at(-1)!).toFixed(1)
  const y = (value: number): string => (height - bottom - ((height - top - bottom) * value) / up.at(-1)!).toFixed(1)
  const lines = strokes.map(({ trace, color, isGhost }) => {
    const every = Math.ceil(trace.length / MOST_POINTS)
    const isDrawn = (step: Step, i: number): boolean =>
      Number(step[metric]) >= 0 && (i % every === 0 || step.last || i === trace.length - 1)
    const points = trace.flatMap((step, i) => (isDrawn(step, i) ? [`${x(i)},${y(Number(step[metric]))}`] : []))
    const look = isGhost ? 'class="ghost" stroke-width="1.2" opacity="0.5"' : 'class="current" stroke-width="2"'
    return `<polyline ${look} points="${points.join(' ')}" fill="none" stroke="${color}"/>`
  })
  const grid = up.map(
    (value) =>
      `<path d="M${left} ${y(value)}H${width - right}" stroke="#8884"/><text x="${left - 5}" y="${y(value)}" dy="4" text-anchor="end">${numbers.format(value)}</text>`,
  )
  const scale = across.map((value) => `<text x="${x(value)}" y="${height - 4}" text-anchor="middle">${value}</text>`)
  return `<svg width="${width}" height="${height}" role="img" aria-label="${escapeHtml(label)}" fill="currentColor" style="display:block;font:11px sans-serif">
<text x="${left}" y="12" font-weight="bold">${escapeHtml(label)} by iteration</text>${[...grid, ...scale, ...lines].join('')}</svg>`
}

/** Round values from zero to `most` or just past it. */
function ticks(most: number): number[] {
  const decade = 10 ** Math.floor(Math.log10(most / 5))
  const step = decade * ([1, 2, 2.5, 5].find((factor) => 5 * factor * decade >= most) ?? 10)
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => Number((i * step).toPrecision(6)))
}
