// Adds circuits and seeds to an earlier finding, so that a long table can be run a few rows at a time.
import { InputError } from '../../core/model/errors'
import { circuitOf } from './cases'
import type { Claim, Evidence, Finding } from './claim'
import { type CaseRow, evidenceFrom, NO_CAUSE } from './judge'

const FIGURES: readonly string[] = ['paper', 'ours', 'over the paper', 'low', 'high', 'runs', 'failed', 'outcome']

type Earlier = Pick<Finding, 'id' | 'rows' | 'cause'>

/** The circuits that an earlier finding of this claim has rows for, and those of them that these seeds might decide. */
export function circuitsDone(claim: Claim, earlier: Earlier, seedCount: number): { done: string[]; open: string[] } {
  if (earlier?.id !== claim.id || !Array.isArray(earlier.rows))
    throw new InputError(`\`extend\` must be an earlier finding of the claim '${claim.id}'.`)
  const circuitsOf = (rows: (CaseRow & { design?: string })[]): string[] =>
    rows.flatMap(({ design }) => (design ? circuitOf(design) : []))
  const rows = earlier.rows as CaseRow[]
  return { done: circuitsOf(rows), open: circuitsOf(rows.filter((row) => isUndecided(row) && row.runs < seedCount)) }
}

/**
 * The earlier rows and the new ones, judged together. An undecided row gives way to one on more seeds. The quick sample is in
 * both, and shows whether the flows still give what they gave.
 */
export function extended(earlier: Earlier, later: Evidence): Evidence {
  const { measure, circuits } = later
  const [kept, found] = [earlier.rows, later.rows] as CaseRow[][]
  if (!measure || !circuits || !kept.every(({ outcome }) => outcome))
    throw new InputError(
      `The claim '${earlier.id}' has no verdicts by circuit, so it cannot be extended. Run it whole.`,
    )
  for (const row of found) {
    const before = sameCase(kept, row)
    if (before && !areAlike(before, row))
      throw new InputError(
        `The claim '${earlier.id}' now gives ${row.ours} on ${labelsOf(row)}, where it gave ${before.ours}. Its earlier rows are out of date, so run it whole.`,
      )
  }
  const cause = [later.cause, later.knownCause, earlier.cause].find((own) => own !== undefined && own !== NO_CAUSE)
  const renewed = kept.map((row) => {
    const again = sameCase(found, row)
    return again && isUndecided(row) && again.runs > row.runs ? again : row
  })
  const added = found.filter((row) => !sameCase(kept, row))
  return { ...evidenceFrom(measure, [...renewed, ...added], { how: later.reason, cause }), circuits }
}

function sameCase(rows: readonly CaseRow[], row: CaseRow): CaseRow | undefined {
  return rows.find((own) => labelsOf(own) === labelsOf(row))
}

function labelsOf(row: CaseRow): string {
  return Object.entries(row)
    .flatMap(([column, value]) => (FIGURES.includes(column) ? [] : String(value)))
    .join(', ')
}

/** The two may rest on other seeds, or be times, so their intervals need only meet. A share of successes has none. */
function areAlike(a: CaseRow, b: CaseRow): boolean {
  if (a.low === undefined || b.low === undefined) return a.outcome === b.outcome || [a, b].some(isUndecided)
  const [[lowA, highA], [lowB, highB]] = [a, b].map(intervalOf)
  return !(lowA > highB || lowB > highA) && Number.isFinite(a.ours) === Number.isFinite(b.ours)
}

/** One seed gives no interval, so its figure stands for one. */
function intervalOf({ ours, low, high }: CaseRow): [low: number, high: number] {
  return Number.isFinite(low) && Number.isFinite(high) ? [low!, high!] : [ours, ours]
}

export function isUndecided(row: object): boolean {
  return 'outcome' in row && row.outcome === 'undecided'
}
