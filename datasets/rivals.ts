import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'papaparse'
import { unknownName } from '../lib/core/model/errors'
import { packageRoot } from '../lib/package'

const RIVALS = ['capo', 'mlpart', 'parquet'] as const

/** Runs of one of the papers' real rivals, scored by our checker. */
export interface RivalResults {
  /** The program's commit and command line, and what the columns mean. */
  readonly method: string
  /** One row a run, as in a study's table. */
  readonly rows: Record<string, number | string | boolean>[]
}

/**
 * Our runs of the authors' own Capo, MLPart or Parquet, for comparisons where those programs are not installed.
 *
 * @example
 * stats.summarize(rivalResults('capo').rows)
 */
export function rivalResults(name: 'capo' | 'mlpart' | 'parquet'): RivalResults {
  if (!RIVALS.includes(name)) throw unknownName('rival', name, RIVALS)
  const text = readFileSync(join(packageRoot, 'datasets', 'rivals', `${name}.csv`), 'utf8')
  const { data } = parse<object>(text, { header: true, dynamicTyping: true, comments: '#', skipEmptyLines: true })
  return {
    method: Array.from(text.matchAll(/^# (.*)/gm), ([, line]) => line).join('\n'),
    rows: data.map((row) => ({
      flow: name,
      ...Object.fromEntries(Object.entries(row).map(([column, value]) => [column, (value ?? NaN) as number])),
    })),
  }
}
