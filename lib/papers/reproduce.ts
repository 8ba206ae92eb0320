import { checkOptions, InputError, NoLegalResultError, unknownName } from '../core/model/errors'
import { recordsOf } from '../core/tables/data-frame'
import { resolveSeeds } from '../lab/study/grid'
import { RUNNER_OPTIONS, type RunnerOptions } from '../lab/study/runner'
import { study } from '../lab/study/study'
import { type Claim, type Evidence, type Experiment, Finding } from '../lab/ledger/claim'
import { circuitsDone, extended, isUndecided } from '../lab/ledger/extend'
import { claims, CLAIMS_BY_PAPER } from './claims'
import { MAIN_FIGURES } from './figures'
import { type Redrawn, Reproduction } from './reproduction'
import { type PaperId, PAPERS, SYSTEMS } from './systems'

/** The options of `reproduce`. */
export interface ReproduceOptions extends RunnerOptions {
  /** Whether to run every circuit of the paper's table that is at hand, and not a quick sample. Default false. */
  readonly full?: boolean
  /** Default 3. */
  readonly seeds?: number | readonly number[]
  /** While a case is undecided, the seeds are doubled, up to this many. Default 12, or with `seeds` given, no more. */
  readonly mostSeeds?: number
  /** With `full`, circuits with more movable cells than this are left out, and the finding counts them. Default: none are. */
  readonly mostCells?: number
  /** An earlier finding of the claim. Its rows are kept. A full run adds the other circuits, and seeds where a case is undecided. */
  readonly extend?: Finding
}

/** What `reproduce` gives for a name. A claim's id is in lower case, and the name of a paper or system is not. */
export type Reproduced<Name extends string> = string extends Name
  ? Finding
  : Name extends Lowercase<Name>
    ? Finding
    : Reproduction

/**
 * Runs the check of a claim, given by its id or as your own, and sets the paper's figures beside ours with a verdict.
 * Given the name of a paper or a system, such as 'MB*-tree', it runs all its claims. For a paper it also gives
 * its main table with our figures in it, and redraws its main figure.
 *
 * @example
 * const finding = await reproduce('peko-legalization')
 * await saveTable(finding.rows, 'table.tex')
 * const { findings, table, figure } = await reproduce('DeFer')
 */
export function reproduce<Name extends string>(which: Name, options?: ReproduceOptions): Promise<Reproduced<Name>>
/** Runs the check of a claim of your own. */
export function reproduce(which: string | Claim, options?: ReproduceOptions): Promise<Finding>
export async function reproduce(
  which: string | Claim,
  options: ReproduceOptions = {},
): Promise<Finding | Reproduction> {
  checkOptions(options, ['full', 'seeds', 'mostSeeds', 'mostCells', 'extend', ...RUNNER_OPTIONS])
  const claim = typeof which === 'string' ? claims.find(({ id }) => id === which) : which
  if (claim) return findingOn(claim, options)
  const { name, paper, own } = claimsOn(which as string)
  if (options.extend)
    throw new InputError(`\`extend\` takes one claim at a time, and ${name} has ${own.length}. Give the claim's id.`)
  const findings: Finding[] = []
  for (const each of own) findings.push(await findingOn(each, options))
  const tables = own.flatMap(({ printed }) => printed?.table ?? [])
  const { authors, table } = PAPERS[paper]
  const isWhole = own.length === CLAIMS_BY_PAPER[paper].length
  const redrawn = isWhole ? await redraw(paper, findings, options) : {}
  return new Reproduction(name, authors, findings, own, redrawn, isWhole || tables.includes(table!) ? table : tables[0])
}

/** A figure that cannot be drawn must not cost the findings, so its caption says why. */
export async function redraw(
  paper: PaperId,
  findings: readonly Finding[],
  options: ReproduceOptions,
): Promise<Redrawn> {
  const main = MAIN_FIGURES[paper]
  const seeds = resolveSeeds(options.seeds ?? 1).slice(0, 1)
  try {
    const { figure, caption } = await main.draw(experimentOn('The figure has no result', seeds, options), findings)
    return { figure, caption: `The paper's ${main.source}, redrawn. ${caption}` }
  } catch (error) {
    if (!(error instanceof InputError || error instanceof NoLegalResultError)) throw error
    return { caption: `The paper's ${main.source} cannot be redrawn. ${error.message}` }
  }
}

/** The claims of a paper or a system. Letter case and punctuation do not count, so the names of flows work too. */
export function claimsOn(name: string): { name: string; paper: PaperId; own: readonly Claim[] } {
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '')
  const papers = Object.keys(PAPERS) as PaperId[]
  const paper = papers.find((id) => [id, PAPERS[id].name].some((own) => plain(own) === plain(String(name))))
  if (paper) return { name: PAPERS[paper].name, paper, own: CLAIMS_BY_PAPER[paper] }
  const namesOf = ({ name, flows = '' }: (typeof SYSTEMS)[number]): string[] => [
    name,
    ...(flows.match(/\w+(?= |$)/g) ?? []),
  ]
  const system = SYSTEMS.find((own) => namesOf(own).some((each) => plain(each) === plain(String(name))))
  if (!system) throw unknownName('claim or system', name, [...claims.map(({ id }) => id), ...subjectNames()])
  const own = claims.filter(({ id }) => system.claims?.test(id))
  if (own.length === 0) throw new InputError(`The claims on ${system.name} are ${system.verdicts}.`)
  return { name: system.name, paper: system.paper, own }
}

export function subjectNames(): string[] {
  return [...new Set([...Object.values(PAPERS), ...SYSTEMS].map(({ name }) => name))]
}

async function findingOn(claim: Claim, options: ReproduceOptions): Promise<Finding> {
  const { seeds: given, mostSeeds = given === undefined ? 12 : 1, mostCells = 1, extend } = options
  for (const [name, count] of Object.entries({ mostSeeds, mostCells }))
    if (!(Number.isInteger(count) && count >= 1))
      throw new InputError(`${name} is ${count}; expected a whole number from 1 up.`)
  for (let [seeds, earlier] = [resolveSeeds(given ?? 3), extend]; ;) {
    const kept = earlier === undefined ? {} : { full: true, ...circuitsDone(claim, earlier, seeds.length) }
    const experiment = { ...experimentOn(`Claim '${claim.id}' has no verdict`, seeds, options), ...kept }
    const found = await claim.check(experiment)
    const finding = new Finding(claim, withLimit(earlier ? extended(earlier, found) : found, experiment))
    const more = Math.min(seeds.length, mostSeeds - seeds.length)
    if (more <= 0 || !finding.rows?.some(isUndecided)) return finding
    earlier &&= finding
    const last = Math.max(...seeds)
    seeds = [...seeds, ...Array.from({ length: more }, (_, i) => last + 1 + i)]
  }
}

/** `onFailure` begins the error for a run that failed. */
function experimentOn(onFailure: string, seeds: readonly number[], options: ReproduceOptions): Experiment {
  const { full = false, mostCells } = options
  const where = Object.fromEntries(Object.entries(options).filter(([name]) => RUNNER_OPTIONS.includes(name as never)))
  const allowing =
    (...statuses: unknown[]): Experiment['study'] =>
    async (grid) => {
      const rows = recordsOf(await study({ ...grid, ...where, seeds }))
      // Leaving failed runs out would flatter the result.
      const failed = rows.find(({ status }) => !statuses.includes(status))
      if (failed)
        throw new NoLegalResultError(`${onFailure}: a run on ${String(failed.design)} failed. ${String(failed.reason)}`)
      return rows as Record<string, number>[]
    }
  return { full, mostCells, seeds, study: allowing('ok'), attempt: allowing('ok', 'illegal') }
}

function withLimit(evidence: Evidence, { full, mostCells }: Experiment): Evidence {
  const { circuits } = evidence
  if (!full || mostCells === undefined || !circuits || circuits.ran === circuits.atHand) return evidence
  const limit = `Those left out have more than ${mostCells.toLocaleString('en-US')} cells.`
  return { ...evidence, reason: `${evidence.reason} ${limit}` }
}
