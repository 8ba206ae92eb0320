// Plots that read the traces and placements behind a study's rows.
import type { Canvas } from '@napi-rs/canvas'
import { checkOptions, InputError, unknownName } from '../../../core/model/errors'
import type { Records, Tabular } from '../../../core/tables/data-frame'
import { FloorplanResult } from '../../../floorplan/run'
import { PlacementResult } from '../../../place/run/placement-result'
import { StackResult } from '../../../stack/run'
import { reopen, storedOutcome } from '../../study/reopen'
import { failureNote } from '../../study/stats/failures'
import { type Group, groups, Runs, typicalValue, valuesOf } from '../../study/stats/runs'
import { Figure } from '../figure'
import { drawFloorplan } from '../floorplan-picture'
import { drawLayout } from '../layout-picture'
import { drawStack } from '../stack-picture'
import { dataUrl, escapeLabel, formatValue } from '../text'
import { colorOf, lineOf } from '../theme'
import { checkedAxis, overflowName } from '../trace-axes'
import { labelOf, titled } from './axes'
import { type Envelope, envelope } from './envelope'

/** Each step of the slider holds a picture, so the figure's size grows with their number. */
const MOST_SLIDER_STEPS = 100
const PICTURE = 400

/** A flow with one choice of parameters, on one design. */
interface Variant extends Group {
  readonly finished: Records
  /** Says how many of its runs have no result. Empty if all have one. */
  readonly losses: string
}

/**
 * Convergence over seeds: each variant's mean curve on one design, in the band that its seeds span.
 *
 * @example
 * plot.bands(table, { design: 'peko01' })
 */
export function bands(
  table: Tabular,
  options: { design?: string; metric?: string; store?: string; x?: 'steps' | 'seconds' } = {},
): Figure {
  checkOptions(options, ['design', 'metric', 'store', 'x'])
  const axis = checkedAxis(options.x)
  const { runs, variants, design, task } = variantsOn(table, options)
  const { metric = runs.objective, store } = options
  const data = variants.flatMap((variant, i) => {
    const { x, low, centre, high } = curveOf(variant, metric, axis, store)
    const shared = { legendgroup: String(i), mode: 'lines' }
    const name = [variant.label, variant.losses].filter(Boolean).map(escapeLabel).join('<br>')
    // plotly leaves a curve of no points out of the legend.
    const curve = x.length > 0 ? { x, y: centre } : { x: [null], y: [null] }
    return [
      {
        ...shared,
        x: [...x, ...x.toReversed()],
        y: [...high, ...low.toReversed()],
        fill: 'toself',
        fillcolor: `${colorOf(i)}40`,
        line: { width: 0 },
        showlegend: false,
        hoverinfo: 'skip',
      },
      { ...shared, ...curve, name, line: { ...lineOf(i), width: 1.4 } },
    ]
  })
  const label = metric === 'overflow' ? overflowName(task) : labelOf(metric)
  const title = `${label} on ${escapeLabel(design)}: mean and range over seeds`
  return new Figure({ data, layout: { ...titled(title), showlegend: true, xaxis: titled(axis), yaxis: titled(label) } })
}

/**
 * A finished sweep on one design, with a slider over its variants that needs no kernel: each one's curve and layout.
 *
 * @example
 * plot.browse(table, { x: 'seconds' })
 */
export function browse(
  table: Tabular,
  options: { design?: string; store?: string; x?: 'steps' | 'seconds' } = {},
): Figure {
  checkOptions(options, ['design', 'store', 'x'])
  const axis = checkedAxis(options.x)
  const { runs, variants, design } = variantsOn(table, options)
  if (variants.length > MOST_SLIDER_STEPS)
    throw new InputError(
      `${variants.length} variants are too many to browse; filter the table to ${MOST_SLIDER_STEPS}.`,
    )
  const { objective } = runs
  const curves = variants.map((variant) => curveOf(variant, objective, axis, options.store))
  // A picture of this figure shows one variant, so each title tells of the failures of all.
  const lost = failureNote(variants.flatMap(({ rows }) => rows))
  const scenes = variants.map(({ label, rows, finished, losses }) => {
    const canvas = finished.length > 0 && pictureOf(reopen(finished[0].key as string, { store: options.store }))
    const at = { xref: 'paper', yref: 'paper', x: 0.62, y: 1 }
    const images = canvas
      ? [{ ...at, source: dataUrl('image/jpeg', canvas.encodeSync('jpeg', 75)), sizex: 0.38, sizey: 1 }]
      : []
    const figures = `${labelOf(objective)} ${formatValue(runs.averageFor(objective)(valuesOf(finished, objective)))} in ${typicalValue(finished, 'seconds').toFixed(1)} s`
    const text = escapeLabel(
      `${design}, ${label}: ${[finished.length > 0 && figures, losses].filter(Boolean).join(', ')}`,
    )
    const reason = wrapped(finished.length > 0 ? '' : reasonOf(rows))
    const annotations = [{ ...at, xanchor: 'left', yanchor: 'top', align: 'left', showarrow: false, text: reason }]
    return {
      images,
      annotations: reason ? annotations : [],
      title: { text, ...(lost && { subtitle: { text: `In the whole sweep, ${lost}.` } }) },
    }
  })
  const shown = (chosen: number): boolean[] => [...curves.map(() => true), ...curves.map((_, i) => i === chosen)]
  const data = [
    ...curves.map(({ x, centre }) => ({
      x,
      y: centre,
      mode: 'lines',
      line: { color: '#cccccc', width: 1 },
      hoverinfo: 'skip',
    })),
    ...curves.map(({ x, centre }, i) => ({
      x,
      y: centre,
      mode: 'lines',
      line: { color: colorOf(0), width: 2.4 },
      name: '',
      visible: i === 0,
    })),
  ]
  const steps = variants.map(({ labels, losses, finished }, i) => ({
    label: escapeLabel(
      `${Object.values(labels).join(', ')}${losses && (finished.length > 0 ? ' (some failed)' : ' (failed)')}`,
    ),
    method: 'update',
    args: [{ visible: shown(i) }, scenes[i]],
  }))
  const sliders = [
    { steps, pad: { t: 55 }, currentvalue: { prefix: escapeLabel(`${runs.variantColumns.join(', ')}: `) } },
  ]
  const axes = { xaxis: titled(axis, { domain: [0, 0.58] }), yaxis: titled(labelOf(objective)) }
  return new Figure({
    data,
    layout: {
      ...scenes[0],
      ...axes,
      sliders,
      showlegend: false,
      width: 860,
      height: 520,
      margin: { l: 70, r: 20, t: lost ? 75 : 50, b: 150 },
    },
  })
}

function variantsOn(
  table: Tabular,
  options: { design?: string; store?: string },
): { runs: Runs; variants: Variant[]; design: string; task: string } {
  const runs = new Runs(table, 'design', 'key', 'status')
  const designs = runs.levels('design').map(String)
  const design = options.design ?? designs[0]
  if (!designs.includes(design)) throw unknownName('design', design, designs)
  const rows = runs.rows.filter((row) => row.design === design)
  const first = rows.find(({ status }) => status === 'ok')
  if (!first) throw new InputError(`No run on ${design} has a result. ${reasonOf(rows)}`.trimEnd())
  const variants = groups(rows, runs.variantColumns).map((group) => ({
    ...group,
    finished: group.rows.filter(({ status }) => status === 'ok'),
    losses: failureNote(group.rows),
  }))
  return { runs, variants, design, task: storedOutcome(first.key as string, options.store).outcome.job.flow.task }
}

function reasonOf(rows: Records): string {
  return (
    rows.map(({ reason }) => reason).find((reason): reason is string => typeof reason === 'string' && reason !== '') ??
    ''
  )
}

/** plotly breaks no lines by itself. */
function wrapped(text: string): string {
  return (text.match(/\S.{0,42}(?=\s|$)|\S{1,43}/g) ?? []).map(escapeLabel).join('<br>')
}

function curveOf({ finished }: Variant, metric: string, axis: 'steps' | 'seconds', store?: string): Envelope {
  const traces = finished.map(({ key }) => storedOutcome(key as string, store).outcome.record!.trace)
  return envelope(traces, metric, axis)
}

/** A picture of a result. Partitions and routes have none. */
function pictureOf(result: unknown): Canvas | undefined {
  if (result instanceof FloorplanResult) return drawFloorplan(result.floorplan, PICTURE)
  if (result instanceof StackResult) return drawStack(result.stack, PICTURE)
  return result instanceof PlacementResult ? drawLayout(result.placement.layout(), { size: PICTURE }) : undefined
}
