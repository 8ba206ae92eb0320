import { inspect } from 'node:util'
import { FetchProgress } from '../../../datasets/fetch/progress'
import { BStarTree } from '../../floorplan/packing/b-star-tree'
import { SequencePair } from '../../floorplan/packing/sequence-pair'
import { ShapeCurve } from '../../floorplan/slicing/shape-curve'
import { SlicingTree } from '../../floorplan/slicing/slicing-tree'
import { Design } from '../../core/model/design'
import { Floorplan } from '../../floorplan/floorplan'
import { Partition } from '../../partition/partition'
import { type Placed, Placement, placementOf } from '../../core/model/placement'
import { Routing } from '../../route/routing'
import { Stack } from '../../stack/stack'
import { ambient } from '../../core/run/ambient'
import { FloorplanResult } from '../../floorplan/run'
import { Flow } from '../../core/run/flow'
import { PartitionResult } from '../../partition/run'
import { PlacementResult } from '../../place/run/placement-result'
import { RoutingResult } from '../../route/run'
import { Run } from '../../core/run/run'
import { StackResult } from '../../stack/run'
import { PlacementComparison } from '../compare/comparison'
import { Finding } from '../ledger/claim'
import { StudyProgress } from '../study/progress'
import { Tuning } from '../study/tune/tune'
import { Timing } from '../../place/timing/timing'
import { isDanfo, renderDanfo } from './danfo-view'
import { Figure } from './figure'
import { drawFloorplan } from './floorplan-picture'
import { Interaction } from './interaction'
import { drawLayout } from './layout-picture'
import { fetchHtml, runHtml, statusLine, studyHtml, studyLine } from './live-view'
import { PaperTable } from './paper-table'
import { figureHtml } from './plotly-page'
import { representation } from './plots/representation'
import { drawStack } from './stack-picture'
import { toPng } from './static-plotly'
import { summarizeComparison, summarizeFinding, summarizeTuning } from './study-summaries'
import {
  summarizeDesign,
  summarizeFloorplan,
  summarizeFlow,
  summarizePartition,
  summarizePlacement,
  summarizeResult,
  summarizeRouting,
  summarizeStack,
  summarizeTiming,
  type Summary,
} from './summaries'
import { htmlTable, textTable } from './table'
import { dataUrl, escapeHtml } from './text'
import { usualColorings } from './viewer/colorings'

/** One value in several forms, by MIME type, so that every front end can show something. */
export type MimeBundle = Record<string, unknown>

export const PLOTLY_TYPE = 'application/vnd.plotly.v1+json'

/** A finding as data, from which the ledger is written. */
export const FINDING_TYPE = 'application/vnd.placelab.finding+json'

/** An object with a method under this key, giving a bundle, shows itself. Deno's kernel uses the same key. */
export const SHOWS_ITSELF: unique symbol = Symbol.for('Jupyter.display')

/**
 * Shows a value now, as a cell shows its last one. Outside a notebook it prints the value's text.
 *
 * @example
 * for (const result of results) display(plot.layout(result))
 */
export function display(value: unknown): void {
  if (ambient.show) ambient.show(value)
  else if (value instanceof Figure) console.log(figureText(value))
  else {
    const print = (bundle: MimeBundle): void => console.log(bundle['text/plain'])
    const bundle = render(value)
    if (bundle instanceof Promise) void bundle.then(print)
    else print(bundle)
  }
}

/** Only figures take time; everything else is rendered at once, as it is at this moment. */
export function render(value: unknown): MimeBundle | Promise<MimeBundle> {
  if (value instanceof Figure) return renderFigure(value)
  if (
    value instanceof ShapeCurve ||
    value instanceof SlicingTree ||
    value instanceof BStarTree ||
    value instanceof SequencePair
  )
    return renderFigure(representation(value))
  if (value instanceof Run) return { 'text/html': runHtml(value), 'text/plain': statusLine(value) }
  if (value instanceof StudyProgress) return { 'text/html': studyHtml(value), 'text/plain': studyLine(value) }
  if (value instanceof FetchProgress)
    return { 'text/html': fetchHtml(value), 'text/plain': `${value.line}. ${value.credit}.` }
  if (value instanceof Interaction) return renderInteraction(value as Interaction)
  if (value instanceof PlacementComparison) return stack(summarizeComparison(value))
  if (value instanceof PaperTable) return { 'text/html': value.format('html'), 'text/plain': value.toString() }
  if (value instanceof Tuning) return stack(summarizeTuning(value))
  if (value instanceof Finding) return { ...stack(summarizeFinding(value)), [FINDING_TYPE]: { ...value } }
  if (value instanceof PlacementResult) return renderSummary(summarizeResult(value), value)
  if (value instanceof Placement) return renderSummary(summarizePlacement(value), value)
  if (value instanceof FloorplanResult)
    return renderSummary(summarizeFloorplan(value.floorplan, value), value.floorplan)
  if (value instanceof Floorplan) return renderSummary(summarizeFloorplan(value), value)
  if (value instanceof PartitionResult) return renderSummary(summarizePartition(value.partition, value))
  if (value instanceof Partition) return renderSummary(summarizePartition(value))
  if (value instanceof RoutingResult) return renderSummary(summarizeRouting(value.routing, value))
  if (value instanceof Routing) return renderSummary(summarizeRouting(value))
  if (value instanceof StackResult) return renderSummary(summarizeStack(value.stack, value), value.stack)
  if (value instanceof Stack) return renderSummary(summarizeStack(value), value)
  if (value instanceof Timing) return renderSummary(summarizeTiming(value))
  if (value instanceof Design) return renderSummary(summarizeDesign(value))
  if (value instanceof Flow) return renderSummary(summarizeFlow(value as Flow))
  if (isDanfo(value)) return renderDanfo(value)
  const own = (value as Record<symbol, unknown> | null | undefined)?.[SHOWS_ITSELF]
  if (typeof own !== 'function') return { 'text/plain': inspect(value, { depth: 3 }) }
  const withText = (bundle: MimeBundle): MimeBundle => ({ 'text/plain': inspect(value, { depth: 0 }), ...bundle })
  const bundle = own.call(value) as MimeBundle | Promise<MimeBundle>
  return bundle instanceof Promise ? bundle.then(withText) : withText(bundle)
}

async function renderFigure(figure: Figure): Promise<MimeBundle> {
  const png = await figure.png(1)
  const text = figureText(figure)
  const picture = `<img alt="${escapeHtml(text)}" src="${dataUrl('image/png', png)}">`
  const viewer = figure.viewer(picture)
  return {
    // A front end that knows plotly would draw that in place of the viewer.
    ...(!viewer && { [PLOTLY_TYPE]: figure.spec }),
    'text/html': viewer ?? figureHtml(figure.spec, picture),
    'image/png': Buffer.from(png).toString('base64'),
    'text/plain': text,
  }
}

/** Where there are no widgets: the run as it stands, and once it has ended, a picture too. */
function renderInteraction(interaction: Interaction): MimeBundle | Promise<MimeBundle> {
  const bundle = { 'text/html': interaction.html(), 'text/plain': interaction.text() }
  if (!interaction.run.hasEnded) return bundle
  return toPng(interaction.svg(), 1.5).then((png) => ({ ...bundle, 'image/png': Buffer.from(png).toString('base64') }))
}

export function stack(summaries: Summary[]): MimeBundle {
  const bundles = summaries.map((summary) => renderSummary(summary))
  const joined = (type: string): string => bundles.map((bundle) => bundle[type]).join('\n\n')
  return { 'text/html': joined('text/html'), 'text/plain': joined('text/plain') }
}

function figureText({ spec }: Figure): string {
  return `Figure: ${(spec.layout.title as { text?: string } | undefined)?.text ?? 'untitled'}`
}

function renderSummary({ heading, table, warnings = [] }: Summary, shown?: Placed | Floorplan | Stack): MimeBundle {
  const canvas =
    shown instanceof Floorplan
      ? drawFloorplan(shown, 420)
      : shown instanceof Stack
        ? drawStack(shown, 420)
        : shown && drawLayout(placementOf(shown, 'display').layout(), { size: 420, coloring: usualColorings(shown)[0] })
  const png = canvas?.encodeSync('png')
  const notes = warnings.map((warning) => `Warning: ${warning}`)
  const shownNotes = notes.map((note) => `<p style="color:#b35900">${escapeHtml(note)}</p>`).join('')
  const picture = png ? `<img alt="Layout" src="${dataUrl('image/png', png)}">` : ''
  return {
    'text/html': `<div class="tex2jax_ignore mathjax_ignore"><p><b>${escapeHtml(heading)}</b></p>${shownNotes}
<div style="display:flex;flex-wrap:wrap;gap:16px;align-items:flex-start">${picture}<div>${htmlTable(table)}</div></div></div>`,
    ...(png && { 'image/png': png.toString('base64') }),
    'text/plain': [heading, ...notes, textTable(table)].join('\n').trimEnd(),
  }
}
