// The circuits of the macro placers' papers, which are public suites with their macros freed or their cores resized.
import { load } from '../../../datasets/load'
import { freeMacros, shrinkCore } from '../../../datasets/transforms'
import type { Design } from '../../core/model/design'
import type { Flow } from '../../core/run/flow'
import { circuitOf, printedRow } from './cases'
import { type CircuitCheck, circuitsOf, onPresent, onTable } from './suites'
import type { Claim, Experiment } from './claim'

type Runs = Awaited<ReturnType<Experiment['attempt']>>

export const FREED = "Macros are freed, and pads shrunk to points, by the thresholds of FLOP's Table I."

/** Where MMS circuits can come from. Its own files go before those that we rebuild. */
const MMS_SUITES = ['mms', 'ispd2005', 'ispd2006']

/** A check on ISPD 2006. The quick sample is its smallest circuit. */
export function onIspd2006(table: string, check: CircuitCheck): Claim['check'] {
  return onTable(table, 'ispd2006', ['newblue1'], check)
}

/** A check on the MMS circuits that are on this machine, as such or as their ISPD originals. */
export function onMms(check: CircuitCheck, accepts: (circuit: string) => boolean = () => true): Claim['check'] {
  const present = (files: readonly string[]): string[] =>
    circuitsOf('flop-1')
      .filter(accepts)
      .flatMap((circuit) => MMS_SUITES.map((suite) => `${suite}/${circuit}`).find((name) => files.includes(name)) ?? [])
  return onPresent({ suites: MMS_SUITES, sample: [], table: 'flop-1', present }, check)
}

/** A circuit with movable macros. Those of the ISPD contests are freed as they were for MMS. */
export async function withMovableMacros(name: string): Promise<Design> {
  const design = await load(name)
  if (!/^ispd200[56]\//.test(name)) return design
  return freeMacros(design, { lambda: printedRow('flop-1', { design: circuitOf(name) })!.macroThreshold })
}

/**
 * Runs flows on circuits with movable macros, in the cores as given or at each of some utilizations, in percent. Rows keep
 * the circuit's name, and gain a column `utilization`.
 */
export async function macroRuns(
  { attempt }: Experiment,
  names: readonly string[],
  flows: Readonly<Record<string, Flow>>,
  utilizations?: readonly number[],
): Promise<Runs> {
  const runs: Runs = []
  // One at a time, since a circuit has up to 2.5 million cells.
  for (const name of names) {
    const design = await withMovableMacros(name)
    if (!utilizations) runs.push(...(await attempt({ designs: { [name]: design }, flows })))
    for (const utilization of utilizations ?? []) {
      const own = await attempt({ designs: { [name]: shrinkCore(design, utilization / 100) }, flows })
      runs.push(...own.map((run) => ({ ...run, utilization })))
    }
  }
  return runs
}
