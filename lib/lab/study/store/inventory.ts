// What a store holds. A file counts as the store's only if its place, its name and its first line all say so.
import { closeSync, lstatSync, openSync, readdirSync, readSync } from 'node:fs'
import { join } from 'node:path'
import { isDraftName } from '../../../core/formats/files'
import { InputError, messageOf } from '../../../core/model/errors'
import type { Outcome } from '../jobs/job'
import { FORMAT, HEADER_BYTES, headerOf } from '../../../core/formats/packing'
import type { Shelf } from './store'

export interface StoredFile {
  readonly name: string
  readonly path: string
  readonly bytes: number
  /** When it was last written, in milliseconds since 1970. */
  readonly time: number
}

export interface StoredRun extends StoredFile {
  /** Missing if the entry is damaged, or of a newer format. */
  readonly outcome?: Pick<Outcome, 'job' | 'status'>
  readonly isNewer: boolean
}

export interface StoredDesign extends StoredFile {
  readonly designName?: string
  readonly isNewer: boolean
}

export interface Inventory {
  /** From the oldest on. */
  readonly runs: readonly StoredRun[]
  readonly designs: readonly StoredDesign[]
  /** Files that are being written, or that a killed process left. */
  readonly drafts: readonly StoredFile[]
}

const KEYS: Record<Shelf, RegExp> = { results: /^r[\da-f]{19}$/, designs: /^[\da-f]{32}$/ }
/** A design's JSON starts with its name. */
const NAME_BYTES = 4096

export function inventoryOf(folder: string): Inventory {
  // Designs first: a run that is stored in between then either is listed, or has renewed its design's time.
  const onDesignShelf = filesOn(folder, 'designs')
  const onResultShelf = filesOn(folder, 'results')
  const designs = entries(onDesignShelf, 'designs', NAME_BYTES, (json) => ({
    designName: JSON.parse(/^\{"name":("(\\.|[^"\\])*")/.exec(json)![1]) as string,
  }))
  const runs = entries(onResultShelf, 'results', Infinity, (json) => {
    const { job, status } = JSON.parse(json) as Outcome
    return job.flow && job.design ? { outcome: { job, status } } : {}
  })
  const drafts = [...onDesignShelf, ...onResultShelf].filter(({ name }) => isDraftName(name))
  return { runs: runs.sort((a, b) => a.time - b.time), designs, drafts }
}

/** Plain files alone: a link or a folder was not put there by the store. */
function filesOn(folder: string, shelf: Shelf): StoredFile[] {
  const names = unlessGone(folder, () => readdirSync(join(folder, shelf))) ?? []
  return names.flatMap((name) => {
    const path = join(folder, shelf, name)
    const facts = unlessGone(path, () => lstatSync(path))
    return facts?.isFile() ? [{ name, path, bytes: facts.size, time: facts.mtimeMs }] : []
  })
}

function entries<About>(
  files: readonly StoredFile[],
  shelf: Shelf,
  mostJsonBytes: number,
  describe: (json: string) => About,
): (StoredFile & Partial<About> & { isNewer: boolean })[] {
  return files.flatMap((file) => {
    const start = KEYS[shelf].test(file.name) ? readStart(file, HEADER_BYTES) : undefined
    const header = start && headerOf(start)
    if (!header) return []
    const entry = { ...file, ...({} as Partial<About>), isNewer: header.format !== FORMAT }
    if (entry.isNewer) return [entry]
    const json = readStart(file, header.length + Math.min(header.jsonBytes, mostJsonBytes))
    try {
      return json ? [{ ...entry, ...describe(json.toString('utf8', header.length)) }] : []
    } catch {
      return [entry]
    }
  })
}

function readStart({ path, bytes }: StoredFile, length: number): Buffer | undefined {
  return unlessGone(path, () => {
    const descriptor = openSync(path, 'r')
    try {
      const start = Buffer.alloc(Math.min(length, bytes))
      return start.subarray(0, readSync(descriptor, start))
    } finally {
      closeSync(descriptor)
    }
  })
}

/** Another process may remove any file at any time. */
export function unlessGone<Value>(path: string, act: () => Value): Value | undefined {
  try {
    return act()
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
    throw new InputError(`${path}: ${messageOf(error)}.`)
  }
}
