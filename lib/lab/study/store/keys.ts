import { randomUUID } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import type { Design } from '../../../core/model/design'
import { packageRoot, version } from '../../../package'
import type { Flow } from '../../../core/run/flow'
import { ownValues } from '../jobs/own-parts'
import { fingerprint, UntraceableError } from './fingerprint'
import { pack, sha256 } from '../../../core/formats/packing'

/** Views and claims only read results, so a change to them keeps the stored runs. */
const SHOWS_OR_JUDGES =
  /^lab\/(view|compare|ledger)\/|^papers\/(.*claims|.*figures?|reproduce|reproduction|systems)\.js$/

/** The package's version, and a digest of all the code that a result depends on. Taken as that code is loaded. */
export const codeVersion: string = `${version}+${digestCode().slice(0, 12)}`

/** Of the problem alone: the same cells, nets and rows under another name are the same design. */
export function designKey(design: Design): string {
  return sha256(pack({ ...design.toData(), name: '', optimum: 0, def: undefined })).slice(0, 32)
}

/** Of the parts and their parameters, but not of the flow's name. */
export function flowKey(flow: Flow, warn: (message: string) => void = () => {}): string {
  const prints = [...ownValues(flow)].map(([name, use]) => {
    try {
      // The schema has had its say in the parameters' values.
      return fingerprint(typeof use === 'function' ? { use } : use, ['params', 'summary'])
    } catch (error) {
      if (!(error instanceof UntraceableError)) throw error
      warn(`'${name}' uses ${error.message}, so changes to it cannot be seen. Its runs are made anew.`)
      return randomUUID()
    }
  })
  return sha256(JSON.stringify([{ ...flow.toJSON(), name: '' }, prints]))
}

/** It starts with a letter, so that no spreadsheet takes it for a number. */
export function runKey(...ingredients: unknown[]): string {
  return `r${sha256(JSON.stringify([codeVersion, ...ingredients])).slice(0, 19)}`
}

function digestCode(): string {
  const built = join(packageRoot, 'dist')
  const scripts = (readdirSync(join(built, 'lib'), { recursive: true }) as string[]).map((file) =>
    file.replaceAll(sep, '/'),
  )
  const files = scripts
    .filter((file) => file.endsWith('.js') && !SHOWS_OR_JUDGES.test(file))
    .map((file) => `lib/${file}`)
  return sha256(['kernels.wasm', ...files.sort()].map((file) => sha256(readFileSync(join(built, file)))).join())
}
