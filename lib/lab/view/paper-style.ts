// A figure as a journal wants it.
import { checkOptions, InputError } from '../../core/model/errors'
import { isGroup, merged, type PlotlyLayout } from './layout-changes'
import type { PlotlySpec } from './plotly-page'
import { FOOTNOTE, wrapped } from './plots/footnotes'
import { BASE_LAYOUT, INK } from './theme'

/** The options of `figure.forPaper`. */
export interface PaperOptions {
  /** 1 is 3.5 inches wide, and 2 is 7.16, as in IEEE's templates. Default 1. */
  readonly columns?: 1 | 2
  /** In inches, in place of `columns`. */
  readonly width?: number
  /** In inches. Default: what suits the figure. */
  readonly height?: number
}

interface Trace {
  readonly type?: string
  readonly name?: string
  readonly mode?: string
  readonly fill?: string
  readonly textposition?: string
  readonly showlegend?: boolean
  readonly line?: { readonly color?: string; readonly dash?: string; readonly width?: number }
  readonly marker?: { readonly color?: unknown; readonly size?: unknown; readonly colorbar?: object }
  readonly colorbar?: object
}

interface Axis {
  readonly title?: { readonly text?: string }
  readonly visible?: boolean
  readonly range?: number[]
  readonly domain?: number[]
  readonly categoryarray?: string[]
  readonly scaleanchor?: string
  readonly type?: string
  readonly side?: string
  readonly tickvals?: number[]
  readonly ticktext?: string[]
}

const PIXELS_IN_INCH = 96
/** Eight points, and a generous width for its mean letter. */
const [TYPE, LETTER] = [10.7, 5.7]
const LINE = 14
const DASHES = [
  'solid',
  '6px,3px',
  '1.5px,2px',
  '7px,2px,1.5px,2px',
  '12px,3px',
  '3px,5px',
  '7px,2px,1.5px,2px,1.5px,2px',
  '12px,2px,4px,2px',
]
const HATCHES = ['', '/', '.', '\\', 'x', '-', '+', '|']
const LEGEND_KEY = 46

export function paperStyled({ data, layout }: PlotlySpec, options: PaperOptions): PlotlySpec {
  checkOptions(options, ['columns', 'width', 'height'])
  const { columns = 1, width: inches = columns === 1 ? 3.5 : 7.16 } = options
  if (columns !== 1 && columns !== 2) throw new InputError(`columns is ${String(columns)}; expected 1 or 2.`)
  for (const side of [inches, options.height ?? 2])
    if (!(side >= 1.5 && side <= 20)) throw new InputError(`A figure's side is ${side}; expected 1.5 to 20 inches.`)
  const width = Math.round(inches * PIXELS_IN_INCH)
  const traces = inches < 5 ? (data as Trace[]).map(namedInLegend) : (data as Trace[])
  const axes = Object.entries(layout).filter(([key]) => /^[xy]axis\d*$/.test(key)) as [string, Axis][]
  const hasAxes = !axes.some(([, axis]) => axis.visible === false)
  const hasColorbar = traces.some((trace) => trace.colorbar ?? trace.marker?.colorbar)
  const hasKey = ((layout.images ?? []) as { xref?: string; x: number }[]).some(
    ({ xref, x }) => xref === 'paper' && x > 1,
  )
  const annotations = (layout.annotations ?? []) as Annotation[]
  const notes = annotations.filter(({ name }) => name === FOOTNOTE).flatMap(({ text }) => rewrapped(text, width))
  const legendRows = legendRowsOf(traces, layout, width)
  const l = hasAxes ? Math.max(46, categoryWidth(layout.yaxis as Axis | undefined)) : 2
  const r = hasColorbar || hasKey ? 72 : axes.some(([, axis]) => axis.side === 'right') ? 42 : hasAxes ? 12 : 2
  const inner = width - l - r
  const labels = annotations
    .filter(({ name }) => name !== FOOTNOTE)
    .map((own) => (isCaption(own) ? withinPanel(own, layout, inner) : own))
  const captionLines = Math.max(0, ...labels.filter(isCaption).map(({ text }) => text.split('<br>').length))
  const margin = {
    l,
    r,
    t: 6 + (legendRows > 0 ? 19 * legendRows + 6 : 0) + (captionLines > 0 ? (LINE + 3) * captionLines + 3 : 0),
    b: (hasAxes ? 34 : 2) + (notes.length > 0 ? LINE * notes.length + 6 : 0),
  }
  const height = Math.round(
    options.height ? options.height * PIXELS_IN_INCH : innerHeight(layout, axes, inner) + margin.t + margin.b,
  )
  const footnote = notes.length > 0 && {
    ...{ text: notes.join('<br>'), align: 'left', showarrow: false, font: { size: TYPE - 1 } },
    ...{ xref: 'paper', x: 0, xanchor: 'left', xshift: 2 - margin.l, yref: 'paper', y: 0, yanchor: 'top', yshift: -36 },
  }
  const changes = {
    ...{ width, height, margin, title: null, showlegend: legendRows > 0, sliders: [], updatemenus: [] },
    template: merged(BASE_LAYOUT.template as PlotlyLayout, { layout: { font: { size: TYPE } } }),
    legend: {
      orientation: 'h',
      xref: 'container',
      x: 0,
      xanchor: 'left',
      yref: 'container',
      y: 1,
      yanchor: 'top',
      tracegroupgap: 0,
    },
    annotations: [...labels, ...(footnote ? [footnote] : [])],
    ...Object.fromEntries(
      axes.map(([key, axis]) => [
        key,
        axisChanges(
          key,
          axis,
          (key[0] === 'x' ? inner : height - margin.t - margin.b) * (axis.domain ? axis.domain[1] - axis.domain[0] : 1),
        ),
      ]),
    ),
  }
  return { data: inGreyscale(traces).map(inSmallType), layout: inSmallType(merged(layout, changes)) }
}

interface Annotation {
  readonly name?: string
  readonly text: string
  readonly xref?: string
  readonly y?: number
  readonly yanchor?: string
  readonly align?: string
}

function isCaption({ y, yanchor }: Annotation): boolean {
  return y === 1 && yanchor === 'bottom'
}

/** A panel's caption in lines that are no wider than the panel. */
function withinPanel(caption: Annotation, layout: PlotlyLayout, inner: number): Annotation {
  const axis = /^x(\d*) domain$/.exec(caption.xref ?? '')
  const [from, to] = (axis && (layout[`xaxis${axis[1]}`] as Axis | undefined)?.domain) ?? [0, 1]
  const letters = Math.floor(((to - from) * inner) / (LETTER - 0.6))
  return {
    ...caption,
    align: 'left',
    text: caption.text
      .split('<br>')
      .flatMap((line) => wrapped(line, letters))
      .join('<br>'),
  }
}

/** In one column there is no room for names beside the points. */
function namedInLegend(trace: Trace): Trace {
  return trace.mode === 'markers+text' && trace.name ? { ...trace, mode: 'markers', showlegend: true } : trace
}

function categoryWidth({ categoryarray = [] }: Axis = {}): number {
  return 30 + LETTER * Math.max(0, ...categoryarray.flatMap((name) => name.split('<br>')).map(({ length }) => length))
}

function countOf(axes: readonly [string, Axis][], direction: string): number {
  return axes.filter(([key, axis]) => key[0] === direction && !axis.scaleanchor && !axis.side).length || 1
}

/** A layout keeps the chip's shape, a picture its own, and a chart gets a height that suits its panels. */
function innerHeight(layout: PlotlyLayout, axes: readonly [string, Axis][], inner: number): number {
  const { xaxis, yaxis, width, height, margin, images } = layout as Record<'xaxis' | 'yaxis', Axis | undefined> & {
    width: number
    height: number
    margin: Record<string, number>
    images?: unknown[]
  }
  const span = ({ range: [low, high] = [0, 1] }: Axis = {}): number => Math.abs(high - low)
  if (yaxis?.scaleanchor && yaxis.range)
    return Math.min(560, ((inner / countOf(axes, 'x')) * span(yaxis)) / span(xaxis))
  const own = height - margin.t - margin.b
  if (images || yaxis?.scaleanchor) return (inner * own) / (width - margin.l - margin.r)
  if (yaxis?.type === 'category') return Math.max(70, 0.8 * own)
  return Math.min(230, 0.58 * inner) + 62 * (countOf(axes, 'y') - 1)
}

function axisChanges(key: string, { title, tickvals, ticktext, type, range }: Axis, pixels: number): object {
  const isAcross = key[0] === 'x'
  const room = isAcross ? 52 : 24
  const text = title?.text && wrapped(title.text, Math.max(10, Math.floor((pixels + 8) / (LETTER - 0.5)))).join('<br>')
  const changes = { ticklen: 3, ...(text && { title: { text, standoff: 4, font: { size: TYPE } } }) }
  // Names are no scale, so none of them can be left out.
  if (type === 'category' || ticktext?.some((label) => /[a-z]{2}/i.test(label))) return changes
  if (!tickvals) return { ...changes, nticks: Math.max(3, Math.floor(pixels / room) + 1) }
  // A logarithmic axis lists ticks a decade past each end.
  const at = tickvals.map((value) => (type === 'log' ? Math.log10(value) : Number(value)))
  const extent = range ? Math.abs(range[1] - range[0]) : Math.max(...at) - Math.min(...at) - (type === 'log' ? 1.7 : 0)
  const longest = Math.max(...(ticktext ?? tickvals).map((label) => String(label).length))
  const gap = (Math.max(extent, 0.3) * (isAcross ? LETTER * longest + 6 : LINE)) / pixels
  const kept: number[] = []
  at.forEach((place, i) => (kept.length === 0 || !(Math.abs(place - at[kept.at(-1)!]) < gap)) && kept.push(i))
  return { ...changes, tickvals: kept.map((i) => tickvals[i]), ticktext: ticktext && kept.map((i) => ticktext[i]) }
}

/** plotly gives each entry of a legend of several rows the width of the longest. */
function legendRowsOf(traces: readonly Trace[], { showlegend }: PlotlyLayout, width: number): number {
  const entries = traces.filter((trace) => trace.name && trace.showlegend !== false && trace.type !== 'heatmap')
  if (entries.length < (showlegend ? 1 : 2) || showlegend === false) return 0
  const widths = entries.map(({ name }) => LEGEND_KEY + (LETTER - 0.4) * name!.length)
  if (widths.reduce((sum, own) => sum + own) <= width) return 1
  return Math.ceil(entries.length / Math.max(1, Math.floor(width / Math.max(...widths))))
}

/** Curves of different colours get different dashes, and bars different hatching. */
function inGreyscale(traces: readonly Trace[]): object[] {
  const isCurve = ({ mode, line, fill, type = 'scatter' }: Trace): boolean =>
    type === 'scatter' &&
    !fill &&
    (mode ?? 'lines').includes('lines') &&
    line?.color !== undefined &&
    (line.dash ?? 'solid') === 'solid' &&
    (line.width ?? 2) >= 1
  const colors = [...new Set(traces.filter((trace) => isCurve(trace) && trace.name).map(({ line }) => line!.color))]
  const bars = traces.filter(({ type }) => type === 'bar')
  return traces.map((trace) => {
    const { line, marker } = trace
    // A marker with a label inside it, such as a tree's node, has to stay as wide as the label.
    const largest = trace.mode === 'markers+text' && !trace.textposition ? 20 : 7
    const shape = HATCHES[bars.indexOf(trace) % HATCHES.length]
    const pattern = shape !== undefined &&
      bars.length > 1 && {
        pattern: { shape, fgcolor: 'white', bgcolor: marker?.color, size: 4, solidity: 0.35 },
        line: { color: INK, width: 0.5 },
      }
    return {
      ...trace,
      ...(trace.mode?.includes('text') && { cliponaxis: false }),
      ...(isCurve(trace) &&
        colors.includes(line!.color) && {
          line: {
            ...line,
            width: Math.min(line!.width ?? 2, 1.4),
            dash: DASHES[colors.indexOf(line!.color) % DASHES.length],
          },
        }),
      ...((marker || pattern) && {
        marker: {
          ...marker,
          ...pattern,
          ...(typeof marker?.size === 'number' && { size: Math.min(marker.size, largest) }),
        },
      }),
    }
  })
}

/** Sets every font to the paper's size, and makes colour bars slim. */
function inSmallType<Value>(value: Value): Value {
  if (Array.isArray(value)) return (isGroup(value[0]) ? value.map(inSmallType) : value) as Value
  if (!isGroup(value)) return value
  const changed = Object.entries(value).map(([key, own]) => {
    if (key.endsWith('font') && isGroup(own)) return [key, { ...own, size: Math.min(TYPE, Number(own.size ?? TYPE)) }]
    if (key === 'colorbar' && isGroup(own))
      return [
        key,
        merged(inSmallType(own), {
          thickness: 8,
          len: 1,
          y: 0.5,
          yanchor: 'middle',
          xpad: 2,
          ypad: 4,
          title: { side: 'right', font: { size: TYPE } },
        }),
      ]
    return [key, inSmallType(own)]
  })
  return Object.fromEntries(changed) as Value
}

/** What became of failed runs must stay in the figure. */
function rewrapped(text: string, width: number): string[] {
  const [heading, ...rest] = text.split('<br>')
  return [heading.replace(/<\/?b>/g, ''), ...rest].flatMap((line) => wrapped(line, Math.floor(width / (LETTER - 0.6))))
}
