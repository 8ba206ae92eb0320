// What a figure of a study leaves out is written under it, so that a saved picture says so too.
import { counted, failureNote, failuresOf, joinedNotes } from '../../study/stats/failures'
import { groups, type Runs } from '../../study/stats/runs'
import { escapeLabel } from '../text'
import { BASE_LAYOUT, INK } from '../theme'

/** The name of the annotation. */
export const FOOTNOTE = 'footnote'
const MOST_NOTES = 6
const LETTERS_IN_LINE = 100
const LINE_HEIGHT = 15

interface Frame {
  readonly height: number
  readonly margin: { readonly b: number }
  readonly annotations?: readonly object[]
}

/** For each variant with failed runs: how many, and why. A tuning's many trials share a line for each way to end. */
export function failureNotes(runs: Runs, metric?: string, by: readonly string[] = runs.variantColumns): string[] {
  if (runs.columns.includes('trial'))
    return groups(failuresOf(runs.rows, metric), ['status']).map(
      ({ label, rows }) => `${rows.length} of ${counted(runs.rows.length, 'trial')} ended as '${label}'`,
    )
  return groups(runs.rows, by).flatMap(({ label, rows }) => {
    const lacking = by.includes('design') ? [] : runs.designsLacking(rows)
    const note = joinedNotes(
      failureNote(rows, metric, { withReason: true }),
      lacking.length > 0 && `no run on ${lacking.join(', ')}`,
    )
    return note ? [`${label}: ${note}`] : []
  })
}

/** A layout with room for some notes below its axes. `heading` says what became of the runs that they name. */
export function withFootnotes(
  layout: Record<string, unknown>,
  heading: string,
  notes: readonly string[],
): Record<string, unknown> {
  if (notes.length === 0) return layout
  const { height, margin, annotations = [] } = { ...BASE_LAYOUT, ...layout } as unknown as Frame
  const more = notes.length > MOST_NOTES ? [`and ${notes.length - MOST_NOTES} more, which stats.summarize lists`] : []
  const lines = [heading, ...notes.slice(0, MOST_NOTES), ...more]
    .flatMap((line) => wrapped(line, LETTERS_IN_LINE))
    .map(escapeLabel)
  const room = LINE_HEIGHT * lines.length + 12
  const footnote = {
    name: FOOTNOTE,
    text: lines.with(0, `<b>${lines[0]}</b>`).join('<br>'),
    ...{ xref: 'paper', x: 0, xanchor: 'left', yref: 'paper', y: 0, yanchor: 'top', yshift: -margin.b - 2 },
    align: 'left',
    showarrow: false,
    font: { size: 11, color: INK },
  }
  return {
    ...layout,
    height: height + room,
    margin: { ...margin, b: margin.b + room },
    annotations: [...annotations, footnote],
  }
}

export function wrapped(text: string, letters: number): string[] {
  return text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S{${letters}}`, 'gu')) ?? []
}
