import type { Design } from '../model/design'
import { readBookshelf } from './bookshelf/read'
import type { Warn } from './bookshelf/records'
import { findFile } from './files'
import { readIspd98 } from './graphs/ispd98'
import { readHmetis, readMetis } from './graphs/metis'
import { readYal } from './yal'

/** Reads a design in the format that its file's name tells. Any other name is taken for Bookshelf. */
export function readDesign(file: string, warn: Warn): Promise<Design> {
  const name = file.replace(/\.gz$/, '')
  if (/\.yal$/i.test(name)) return readYal(file, warn)
  if (/\.hgr$/i.test(name)) return readHmetis(file, warn)
  if (/\.(graph|metis)$/i.test(name)) return readMetis(file, warn)
  if (/\.netD?$/i.test(name)) return readIspd98(file, warn)
  if (/\.are$/i.test(name))
    return readIspd98(findFile(name.replace(/are$/i, 'netD')) ?? name.replace(/are$/i, 'net'), warn)
  return readBookshelf(file, warn)
}
