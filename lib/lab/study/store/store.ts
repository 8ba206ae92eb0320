import { readFileSync } from 'node:fs'
import { utimes } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { cacheFolder } from '../../../../datasets/cache'
import { writeWhole } from '../../../core/formats/files'
import { expandHome } from '../../../core/formats/paths'
import { InputError, messageOf } from '../../../core/model/errors'
import { DamagedError, NewerFormatError, unpack } from '../../../core/formats/packing'

export type Shelf = 'results' | 'designs'

/**
 * A folder of entries, each in one file under its key. A file appears whole or not at all, and two writers of one key
 * write the same result, so any number of processes may share it with no lock.
 */
export class Store {
  readonly folder: string

  /** Default: PLACELAB_STORE, or else `placelab/store` in the user's cache. */
  constructor(folder?: string) {
    this.folder = resolve(expandHome(folder ?? (process.env.PLACELAB_STORE || cacheFolder('store'))))
  }

  /** Undefined for an entry that is missing or, with a warning, damaged. */
  read<Entry>(shelf: Shelf, key: string): Entry | undefined {
    const path = this.path(shelf, key)
    try {
      return unpack(readFileSync(path)) as Entry
    } catch (error) {
      if (error instanceof NewerFormatError) throw new InputError(`${path} cannot be opened: ${error.message}.`)
      if (error instanceof DamagedError)
        console.warn(`Warning: ${path} is damaged (${error.message}), and will be made again.`)
      else if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
        throw new InputError(`${path} cannot be read (${messageOf(error)}).`)
      return undefined
    }
  }

  write(shelf: Shelf, key: string, packed: Uint8Array): Promise<void> {
    return writeWhole(this.path(shelf, key), packed)
  }

  /** Marks an entry as in use, so that a pruning under way spares it, or writes it again if it has gone. */
  async renew(shelf: Shelf, key: string, packed: Uint8Array): Promise<void> {
    const now = new Date()
    await utimes(this.path(shelf, key), now, now).catch(() => this.write(shelf, key, packed))
  }

  private path(shelf: Shelf, key: string): string {
    if (!/^\w+$/.test(key)) throw new InputError(`'${key}' is not the key of a run.`)
    return join(this.folder, shelf, key)
  }
}
