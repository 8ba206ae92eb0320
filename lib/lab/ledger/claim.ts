import type { StudyOptions } from '../study/study'

/** How a claim fared. docs/studies.md has the rule. */
export type Verdict =
  | 'reproduced'
  | 'trend holds'
  | 'holds in part'
  | 'not reproduced'
  | 'undecided'
  | 'not testable'
  | 'data not available'

/**
 * What a paper prints for each case: a `figure` of which less is better, such as a wirelength; the `ratio` of two such
 * figures; the share of runs that are a `success`; or only that a ratio is `more` or `less` than 1.
 */
export type Measure = 'figure' | 'ratio' | 'success' | 'more' | 'less'

/** What a check found. */
export interface Evidence {
  readonly verdict: Verdict
  /** Our figure, to stand beside the paper's. */
  readonly ours: string
  /** What was run, and why that gives this verdict. */
  readonly reason: string
  /** The figures behind it. */
  readonly rows: readonly object[]
  /** For a miss: its cause, if an experiment has shown one. */
  readonly cause?: string
  /** How many circuits it ran on, and how many of the paper's were at hand. */
  readonly circuits?: { readonly ran: number; readonly atHand: number }
  /** @internal What `judge` took the rows for. */
  readonly measure?: Measure
  /** @internal The cause that `judge` was given, for a miss among the rows of an earlier finding. */
  readonly knownCause?: string
}

/** What a claim's check is given. */
export interface Experiment {
  /** Whether to run the paper's full set of designs, and not a quick sample. */
  readonly full: boolean
  /** A full run leaves out circuits with more movable cells than this. */
  readonly mostCells?: number
  /** A full run also leaves out these circuits, by their names in the paper's table, since they have run before. */
  readonly done?: readonly string[]
  /** Those of `done` that it runs all the same, since more seeds may decide them. */
  readonly open?: readonly string[]
  readonly seeds: readonly number[]
  /** Runs a study with the caller's seeds, store and queue, and gives its rows. A failed run is an error. */
  readonly study: (
    options: Pick<StudyOptions, 'designs' | 'flows' | 'params' | 'from'>,
  ) => Promise<Record<string, number>[]>
  /** The same for a claim about success: a run with no legal result is a row whose `legal` is false. */
  readonly attempt: Experiment['study']
}

/** Something that a paper says, with a check that tests it. */
export interface Claim {
  readonly id: string
  readonly source: string
  readonly statement: string
  /** The paper's figure. */
  readonly published: string
  /** The column of a stored table that its cases stand beside. */
  readonly printed?: { readonly table: string; readonly column: string }
  check(experiment: Experiment): Promise<Evidence>
}

/** A claim with its evidence. */
export class Finding implements Evidence {
  readonly id: string
  readonly source: string
  readonly statement: string
  readonly published: string
  readonly verdict: Verdict
  readonly ours: string
  readonly reason: string
  readonly rows: readonly object[]
  readonly cause?: string
  readonly circuits?: Evidence['circuits']

  /** @internal */
  constructor(claim: Claim, evidence: Evidence) {
    this.id = claim.id
    this.source = claim.source
    this.statement = claim.statement
    this.published = claim.published
    this.verdict = evidence.verdict
    this.ours = evidence.ours
    this.reason = evidence.reason
    this.rows = evidence.rows
    this.cause = evidence.cause
    this.circuits = evidence.circuits
  }
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`
}
