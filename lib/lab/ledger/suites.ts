// Which circuits a claim's check runs on.
import { datasets } from '../../../datasets/catalogue'
import { load } from '../../../datasets/load'
import { pekoCircuits } from '../../../datasets/peko-degrees'
import { publishedTable } from '../../../datasets/tables'
import type { Design } from '../../core/model/design'
import { circuitOf } from './cases'
import type { Claim, Evidence, Experiment } from './claim'

export type CircuitCheck = (experiment: Experiment, designs: string[]) => Promise<Evidence>

/** The circuits that a claim is about. */
interface Circuits {
  /** For the message that none is on this machine. */
  readonly suites: readonly string[]
  /** Those of the quick run, by their files' names or the papers'. If none is at hand, the first that is runs. */
  readonly sample: readonly string[]
  /** The stored table that has a row for each. */
  readonly table?: string
  /** Those that can be run, given the names of the files on this machine. */
  readonly present: (files: readonly string[]) => string[]
}

/** A check on some circuits: all that are on this machine, or those of a quick sample. Its finding says how many ran. */
export function onPresent({ suites, sample, table, present }: Circuits, check: CircuitCheck): Claim['check'] {
  return async (experiment) => {
    const all = present(datasets().flatMap(({ name, source }) => (source === 'file' ? name : [])))
    if (all.length === 0) return lacking(suites.join(' or '))
    const designs = []
    for (const name of all) {
      const isSampled = sample.includes(circuitOf(name)) || sample.includes(name.split('/').at(-1)!)
      if (isSampled || (isWanted(name, experiment) && (await isWithinLimit(name, experiment)))) designs.push(name)
    }
    if (designs.length === 0) designs.push(all[0])
    return checkedOn(designs, all, check, experiment, table)
  }
}

/** A check on the generated PEKO circuits, with peko01 as its sample. Those of suite 2 have `scale` 10. */
export function onPeko(
  check: CircuitCheck,
  scale: number = 1,
  accepts: (name: string) => boolean = () => true,
): Claim['check'] {
  return (experiment) => {
    const all = pekoCircuits()
      .map(({ design }) => design)
      .filter(accepts)
    return checkedOn(pekoSample(experiment, ['peko01'], scale).filter(accepts), all, check, experiment)
  }
}

/** A check on the circuits of a table. */
export function onTable(
  table: string,
  suite: string | readonly string[],
  sample: readonly string[],
  check: CircuitCheck,
  accepts: (name: string) => boolean = () => true,
): Claim['check'] {
  const suites = [suite].flat()
  const present = (files: readonly string[]): string[] => {
    const own = files.filter((name) => suites.includes(name.split('/')[0]))
    // A name such as ami49_4 is of copies of a circuit, which are made as it loads.
    const copiesFor = (circuit: string): string[] =>
      own.flatMap((name) =>
        /^(.+)_\d+$/.exec(circuit)?.[1] === circuitOf(name) ? name.replace(/[^/]+$/, circuit) : [],
      )
    return circuitsOf(table)
      .flatMap((circuit) => [...own.filter((name) => circuitOf(name) === circuit), ...copiesFor(circuit)])
      .filter(accepts)
  }
  return onPresent({ suites, sample, table, present }, check)
}

/** For a claim with no table: a check on the circuits of a suite. */
export function onSuite(suite: string, sample: readonly string[], check: CircuitCheck): Claim['check'] {
  const present = (files: readonly string[]): string[] => files.filter((name) => name.startsWith(`${suite}/`))
  return onPresent({ suites: [suite], sample, present }, check)
}

export function lacking(suite: string): Evidence {
  return {
    verdict: 'data not available',
    ours: '',
    reason: `It needs the ${suite} circuits under PLACELAB_DATA.`,
    rows: [],
  }
}

/** All eighteen PEKO circuits, or a quick sample. Those of suite 2 have `scale` 10. */
export function pekoSample(experiment: Experiment, sample: readonly string[], scale: number = 1): string[] {
  const { mostCells = Infinity } = experiment
  return pekoCircuits()
    .filter(
      ({ design, cells }) => sample.includes(design) || (isWanted(design, experiment) && scale * cells <= mostCells),
    )
    .map(({ design }) => design)
}

/** The files of HB+ and ami33 have a wrong count of pins in their headers, which is not worth a warning in each claim. */
export function loadQuietly(name: string): Promise<Design> {
  return load(name, { onWarning: () => {} })
}

export function circuitsOf(table: string): string[] {
  return [...new Set(publishedTable<{ design: string }>(table).rows.map(({ design }) => String(design)))]
}

async function checkedOn(
  designs: string[],
  all: readonly string[],
  check: CircuitCheck,
  experiment: Experiment,
  table?: string,
): Promise<Evidence> {
  const evidence = await check(experiment, designs)
  const ran = all.filter((name) => designs.includes(name) || experiment.done?.includes(circuitOf(name))).length
  const extent = table
    ? `It ran on ${ran} of the table's ${circuitsOf(table).length} circuits, of which ${all.length} are at hand.`
    : `It ran on ${ran} of the ${all.length} circuits at hand.`
  return { ...evidence, reason: `${evidence.reason} ${extent}`, circuits: { ran, atHand: all.length } }
}

function isWanted(name: string, { full, done = [], open = [] }: Experiment): boolean {
  return full && (!done.includes(circuitOf(name)) || open.includes(circuitOf(name)))
}

const cellCounts = new Map<string, number>()

async function isWithinLimit(name: string, { mostCells }: Experiment): Promise<boolean> {
  if (mostCells === undefined) return true
  const key = `${process.env.PLACELAB_DATA} ${name}`
  if (!cellCounts.has(key)) cellCounts.set(key, (await loadQuietly(name)).movable.length)
  return cellCounts.get(key)! <= mostCells
}
