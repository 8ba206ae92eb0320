// Plots that read the traces and placements behind a study's rows.
import { mean } from 'simple-statistics'
import { checkOptions, InputError, unknownName } from '../../model/errors'
import type { Records, Tabular } from '../../run/data-frame'
import type { FloorplanResult } from '../../run/floorplan-run'
import type { PlacementResult } from '../../run/placement-result'
import { reopen, storedOutcome } from '../../study/reopen'
import { groups, Runs, typicalValue } from '../../study/stats/runs'
import { Figure } from '../figure'
import { drawFloorplan } from '../floorplan-picture'
import { drawLayout } from '../layout-picture'
import { dataUrl, escapeLabel, formatValue } from '../text'
import { colorOf, lineOf } from '../theme'
import { labelOf, rounded, titled } from './axes'

const MOST_POINTS = 250
const MOST_SLIDER_STEPS = 100

/** Convergence over seeds: each variant's mean curve on one design, in the band that its seeds span. */
export function bands(table: Tabular, options: { design?: string; metric?: string; store?: string } = {}): Figure {
  checkOptions(options, ['design', 'metric', 'store'])
  const { metric = new Runs(table).objective, store } = options
  const { runs, rows, design } = finishedOn(table, options.design)
  const data = groups(rows, runs.variantColumns).flatMap(({ label, rows: seeds }, i) => {
    const { x, low, centre, high } = envelope(seeds, metric, store)
    const shared = { legendgroup: String(i), mode: 'lines' }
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
      { ...shared, x, y: centre, name: escapeLabel(label), line: { ...lineOf(i), width: 1.4 } },
    ]
  })
  const title = `${labelOf(metric)} on ${escapeLabel(design)}: mean and range over seeds`
  return new Figure({
    data,
    layout: { ...titled(title), showlegend: true, xaxis: titled('iteration'), yaxis: titled(labelOf(metric)) },
  })
}

/** A finished sweep on one design, with a slider over its variants that needs no kernel: each one's curve and layout. */
export function browse(table: Tabular, options: { design?: string; store?: string } = {}): Figure {
  checkOptions(options, ['design', 'store'])
  const { runs, rows, design } = finishedOn(table, options.design)
  const variants = groups(rows, runs.variantColumns)
  if (variants.length > MOST_SLIDER_STEPS)
    throw new InputError(
      `${variants.length} variants are too many to browse; filter the table to ${MOST_SLIDER_STEPS}.`,
    )
  const curves = variants.map((variant) => envelope(variant.rows, 'hpwl', options.store))
  const scenes = variants.map(({ label, rows: seeds }) => {
    const result = reopen<PlacementResult | FloorplanResult>(seeds, 0, { store: options.store })
    const canvas =
      'floorplan' in result
        ? drawFloorplan(result.floorplan, 400)
        : drawLayout(result.placement.layout(), { size: 400 })
    const source = dataUrl('image/jpeg', canvas.encodeSync('jpeg', 75))
    const figures = `HPWL ${formatValue(typicalValue(seeds, 'hpwl'))} in ${typicalValue(seeds, 'seconds').toFixed(1)} s`
    const images = [{ source, xref: 'paper', yref: 'paper', x: 0.62, y: 1, sizex: 0.38, sizey: 1 }]
    return { images, title: { text: escapeLabel(`${design}, ${label}: ${figures}`) } }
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
  const steps = variants.map(({ labels }, i) => ({
    label: escapeLabel(Object.values(labels).join(', ')),
    method: 'update',
    args: [{ visible: shown(i) }, scenes[i]],
  }))
  const sliders = [
    { steps, pad: { t: 55 }, currentvalue: { prefix: escapeLabel(`${runs.variantColumns.join(', ')}: `) } },
  ]
  const axes = { xaxis: titled('iteration', { domain: [0, 0.58] }), yaxis: titled('HPWL') }
  return new Figure({
    data,
    layout: {
      ...scenes[0],
      ...axes,
      sliders,
      showlegend: false,
      width: 860,
      height: 520,
      margin: { l: 70, r: 20, t: 50, b: 150 },
    },
  })
}

function finishedOn(table: Tabular, wanted?: string): { runs: Runs; rows: Records; design: string } {
  const runs = new Runs(table, 'design', 'key', 'status')
  const designs = runs.levels('design').map(String)
  const design = wanted ?? designs[0]
  if (!designs.includes(design)) throw unknownName('design', design, designs)
  const rows = runs.rows.filter((row) => row.design === design && row.status === 'ok')
  if (rows.length === 0) throw new InputError(`No run on ${design} has a result.`)
  return { runs, rows, design }
}

/** By iteration: the least, mean and greatest value among runs. One that has ended counts with its last value. */
function envelope(
  rows: Records,
  metric: string,
  store?: string,
): { x: number[] } & Record<'low' | 'centre' | 'high', (number | null)[]> {
  const traces = rows.map(({ key }) => storedOutcome(key as string, store).outcome.record!.trace)
  const reported = [...new Set(traces[0].flatMap((step) => Object.keys(step)))]
  if (!reported.includes(metric)) throw unknownName('metric', metric, reported)
  const length = Math.max(...traces.map((trace) => trace.length))
  const every = Math.ceil(length / MOST_POINTS)
  const closingFrom = Math.min(...traces.map((trace) => trace.findLastIndex((step) => step.overflow >= 0)))
  const points = [...Array(length).keys()]
    .filter((i) => i % every === 0 || i === length - 1 || (i >= closingFrom && i < closingFrom + MOST_POINTS / 4))
    .map((i) => ({
      i,
      values: traces.map((trace) => trace[Math.min(i, trace.length - 1)][metric] as number).filter(Number.isFinite),
    }))
    .filter(({ values }) => values.length > 0)
  const line = (pick: (values: number[]) => number): (number | null)[] =>
    points.map(({ values }) => rounded(pick(values)))
  return {
    x: points.map(({ i }) => i),
    low: line((values) => Math.min(...values)),
    centre: line(mean),
    high: line((values) => Math.max(...values)),
  }
}
