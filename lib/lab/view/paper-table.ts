// The table that every placement paper prints.
import { publishedResults } from '../../../datasets/published-results'
import { checkOptions, InputError, unknownName } from '../../core/model/errors'
import { type Records, type Tabular, unsortedRecordsOf } from '../../core/tables/data-frame'
import { counted, failureNote, failuresOf } from '../study/stats/failures'
import { geometricMeanOf, groups, quotient, Runs, valuesOf } from '../study/stats/runs'
import { labelOf } from './plots/axes'
import { type Entry, formatGrid, type GroupedTable } from './grouped-table'
import { superscript, unescapeLabel } from './text'

/** A placer's printed figures by design: each an HPWL, or figures by their names, such as `{ hpwl, seconds }`. */
export type PublishedColumn = Readonly<Record<string, number | Readonly<Record<string, number>>>>

/** The options of `paperTable`. */
export interface PaperTableOptions {
  /** The columns under each placer. Less is better. Default: the task's objective, such as 'hpwl', and 'seconds'. */
  readonly metrics?: readonly string[]
  /** The placer that the ratios are taken against. Default: the first. */
  readonly baseline?: string
  /** Printed figures, by the placer's name. `true` takes those that `publishedResults` has. */
  readonly published?: boolean | Readonly<Record<string, PublishedColumn>>
}

interface Placer {
  readonly name: string
  readonly rows: Records
  readonly isPublished: boolean
}

/** Designs down, placers across, and a row of ratios. A notebook shows it, and `formatTable` and `saveTable` write it. */
export class PaperTable {
  /** @internal */
  constructor(private readonly grid: GroupedTable) {}

  /** As LaTeX for the booktabs package, Markdown, HTML, or CSV with every digit. */
  format(format: 'csv' | 'markdown' | 'latex' | 'html'): string {
    return formatGrid(this.grid, format)
  }

  toString(): string {
    return formatGrid(this.grid, 'text')
  }
}

/**
 * The table of a placement paper, from a study or several: designs down, placers across, HPWL and time under each. A figure
 * is the geometric mean over the seeds, and the best of a row is bold. The last row has each placer's ratio to the baseline.
 * Failed runs are marked, and a figure that leaves some out is never bold.
 *
 * @example
 * const table = paperTable(await study({ designs, flows: [flows.default, flows.mpl5] }), { published: true })
 * await saveTable(table, 'results.tex')
 */
export function paperTable(table: Tabular | readonly Tabular[], options: PaperTableOptions = {}): PaperTable {
  checkOptions(options, ['metrics', 'baseline', 'published'])
  const isSeveral = Array.isArray(table) && table.length > 0 && table.every((own: object) => !('design' in own))
  const runs = new Runs(((isSeveral ? table : [table]) as Tabular[]).flatMap(unsortedRecordsOf), 'design', 'flow')
  const metrics = [options.metrics ?? [runs.objective, ...runs.columns.filter((name) => name === 'seconds')]].flat()
  for (const metric of metrics) new Runs(runs.rows, metric).requireNumbers(metric)
  const designs = runs.levels('design').map(String)
  const measured = groups(runs.rows, runs.variantColumns).map(({ label, rows }) => ({
    name: label,
    rows,
    isPublished: false,
  }))
  const placers = [...measured, ...publishedPlacers(options.published, designs)]
  const baseline = placers.find(({ name }) => name === (options.baseline ?? name))
  if (!baseline)
    throw unknownName(
      'baseline',
      options.baseline!,
      placers.map(({ name }) => name),
    )

  const notes: string[] = []
  const markFor = (note: string): string => String.fromCharCode(96 + (notes.indexOf(note) + 1 || notes.push(note)))
  const on = ({ rows }: Placer, design: string): Records => rows.filter((row) => String(row.design) === design)
  const figure = (placer: Placer, design: string, metric: string): number => {
    const values = valuesOf(on(placer, design), metric)
    return values.length === 1 ? values[0] : runs.averageFor(metric)(values)
  }
  const columns = placers.flatMap((placer) =>
    metrics
      .filter((metric) => !placer.isPublished || valuesOf(placer.rows, metric).length > 0)
      .map((metric) => ({ placer, metric })),
  )
  const formats = new Map(
    metrics.map((metric) => [
      metric,
      formatFor(
        metric,
        placers.flatMap((placer) => designs.map((design) => figure(placer, design, metric))),
      ),
    ]),
  )

  const body = designs.map((design) => {
    const entries = columns.map(({ placer, metric }) => {
      const [rows, value] = [on(placer, design), figure(placer, design, metric)]
      const failures = failureNote(rows, placer.isPublished ? undefined : metrics[0])
      const mark =
        failures && metric === metrics[0] ? markFor(`${failures[0].toUpperCase()}${failures.slice(1)}.`) : undefined
      const text = Number.isFinite(value)
        ? formats.get(metric)!.text(value)
        : failures && metric === metrics[0]
          ? 'failed'
          : '–'
      // A printed time is from another machine.
      return {
        text,
        value,
        mark,
        metric,
        competes: Number.isFinite(value) && !failures && !(placer.isPublished && metric === 'seconds'),
      }
    })
    const cells = entries.map(({ competes, metric, ...entry }): Entry => {
      const rivals = entries
        .filter((other) => other.competes && other.metric === metric)
        .sort((a, b) => a.value - b.value)
      return { ...entry, isBold: competes && rivals.length > 1 && entry.text === rivals[0].text }
    })
    return [{ text: design }, ...cells]
  })
  const ratios = columns.map(({ placer, metric }): Entry => {
    const isWhole = (design: string): boolean =>
      [placer, baseline].every((own) => failuresOf(on(own, design)).length === 0)
    const each = designs
      .filter(isWhole)
      .map((design) => quotient(figure(placer, design, metric), figure(baseline, design, metric)))
      .filter((ratio) => ratio > 0 && ratio < Infinity)
    const value = geometricMeanOf(each)
    const isPartial = each.length > 0 && each.length < designs.length
    const mark = isPartial
      ? markFor(
          `Over ${each.length} of the ${counted(designs.length, 'design')}: those on which it and the baseline have every result.`,
        )
      : undefined
    return { text: each.length > 0 ? value.toFixed(3) : '–', value, mark }
  })
  const hasPrintedTimes = columns.some(({ placer, metric }) => placer.isPublished && metric === 'seconds')
  const heads = placers.map((placer) => ({
    text: placer.name,
    mark: placer.isPublished
      ? markFor(`As published.${hasPrintedTimes ? ' Times are from other machines.' : ''}`)
      : undefined,
    span: columns.filter((column) => column.placer === placer).length,
  }))
  return new PaperTable({
    groups: [{ text: '', span: 1 }, ...heads.filter(({ span }) => span > 0)],
    columns: [
      { text: 'Design', key: 'design' },
      ...columns.map(({ metric }) => ({ text: formats.get(metric)!.heading, key: metric })),
    ],
    body,
    last: [{ text: 'Ratio' }, ...ratios],
    notes: notes.map((text) => ({ mark: markFor(text), text })),
  })
}

function publishedPlacers(published: PaperTableOptions['published'], designs: readonly string[]): Placer[] {
  if (!published) return []
  const rows =
    published === true
      ? designs.flatMap((design) =>
          publishedResults(design).map(({ placer, ...figures }) => ({ ...figures, design, flow: placer })),
        )
      : Object.entries(published).flatMap(([flow, column]) =>
          Object.entries(column).map(([name, figures]) => {
            // A paper's table names a circuit without its suite.
            const named = designs.includes(name) ? [name] : designs.filter((design) => design.endsWith(`/${name}`))
            if (named.length > 1) throw new InputError(`'${name}' could be ${named.join(' or ')}. Give its suite too.`)
            return { ...(typeof figures === 'number' ? { hpwl: figures } : figures), design: named[0], flow }
          }),
        )
  const placers = groups(rows, ['flow']).map(({ label, rows: own }) => ({
    name: label,
    rows: own.filter(({ design }) => design),
    isPublished: true,
  }))
  const idle = placers.find((placer) => placer.rows.length === 0)
  if (placers.length === 0 || idle)
    throw new InputError(
      `No published figure${idle ? ` of ${idle.name}` : ''} is for one of these designs: ${designs.join(', ')}.`,
    )
  return placers
}

/** One unit and one count of decimals for a metric under every placer, at which its least value has three or four digits. */
function formatFor(metric: string, values: readonly number[]): { heading: string; text: (value: number) => string } {
  const least = Math.min(...values.filter((value) => value > 0), Infinity)
  const digits = least < Infinity ? Math.floor(Math.log10(least)) : 0
  const power = metric !== 'seconds' && digits >= 5 ? 3 * Math.floor((digits + 1) / 3) : 0
  const isWhole =
    power === 0 && values.every((value) => Number.isNaN(value) || Math.abs(value - Math.round(value)) < 1e-6)
  const decimals = isWhole ? 0 : Math.min(4, Math.max(0, (metric === 'seconds' ? 1 : 3) - digits + power))
  const unit = power > 0 ? ` (×10${superscript(power)})` : ''
  return {
    heading: metric === 'seconds' ? 'Time (s)' : unescapeLabel(labelOf(metric)) + unit,
    text: (value) =>
      (value / 10 ** power).toLocaleString('en-US', {
        minimumFractionDigits: decimals,
        maximumFractionDigits: decimals,
      }),
  }
}
