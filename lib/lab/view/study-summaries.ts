// Summaries of a tuning, a comparison, and a finding on a paper's claim.
import { recordsOf } from '../../core/tables/data-frame'
import type { PlacementComparison } from '../compare/comparison'
import type { Finding } from '../ledger/claim'
import type { Tuning } from '../study/tune/tune'
import type { Summary } from './summaries'
import { tableOf } from './table'
import { describeLength, formatValue } from './text'

export function summarizeTuning({ importance, gains, trials }: Tuning<unknown>): Summary[] {
  const rows = recordsOf(trials)
  const stopped = rows.filter(({ status }) => status === 'stopped').length
  const failed = rows.filter(({ status }) => status !== 'ok' && status !== 'stopped')
  const failures = failed.map(({ trial, status, reason }) => ({ trial, status, reason }))
  return [
    {
      heading: `The best of ${rows.length} trials, of which ${stopped} were stopped early${failed.length > 0 ? ` and ${failed.length} failed` : ''}`,
      table: tableOf(recordsOf(importance)),
    },
    { heading: 'The best settings against those given', table: tableOf(recordsOf(gains)) },
    ...(failed.length > 0 ? [{ heading: 'The trials that failed', table: tableOf(failures) }] : []),
  ]
}

export function summarizeComparison(comparison: PlacementComparison): Summary[] {
  const { placement, reference, turn, meanDisplacement } = comparison
  const { design, hpwl } = placement
  const lengths = `HPWL ${formatValue(hpwl)} against ${formatValue(reference.hpwl)}, a ratio of ${(hpwl / reference.hpwl).toFixed(3)}`
  const moves = `Cells moved by ${describeLength(design, meanDisplacement)} on average${turn && `, with the reference ${turn}`}`
  return [
    { heading: `${design.name}: ${lengths}. ${moves}.`, table: tableOf(recordsOf(comparison.byDegree())) },
    { heading: 'The nets that grew most', table: tableOf(recordsOf(comparison.nets().head(5))) },
    {
      heading: 'The regions that grew most',
      table: tableOf(recordsOf(comparison.byRegion().sortValues('difference', { ascending: false }).head(3))),
    },
  ]
}

export function summarizeFinding(finding: Finding): Summary[] {
  const { statement, source, published, ours, verdict, reason, rows, cause } = finding
  const facts = Object.entries({ source, 'the paper': published, ours, how: reason, ...(cause && { cause }) })
  const figures = rows.length > 0 ? [{ heading: 'The figures', table: tableOf(rows) }] : []
  return [{ heading: statement, table: { columns: ['verdict', verdict], rows: facts } }, ...figures]
}
