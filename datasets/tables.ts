import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'papaparse'
import { packageRoot } from '../lib/package'

/** The rows of a CSV file in `tables/`. Its comment lines give its source. */
export function readTable<Row>(name: string): Row[] {
  const text = readFileSync(join(packageRoot, 'datasets', 'tables', `${name}.csv`), 'utf8')
  return parse<Row>(text, { header: true, dynamicTyping: true, comments: '#', skipEmptyLines: true }).data
}
