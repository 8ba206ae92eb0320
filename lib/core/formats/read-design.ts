import type { Design } from '../model/design'
import { InputError } from '../model/errors'
import { readBookshelf } from './bookshelf/read'
import type { ChipOptions } from './chip-options'
import { readPieces } from './files'
import { readGlobalRouting } from './global-routing'
import { readIspd98 } from './graphs/ispd98'
import { readHmetis, readMetis } from './graphs/metis'
import { readNpzDesign } from './numpy/design'
import { isNpz } from './numpy/npz'
import { inputAt, noteInputs } from './outputs'
import { findFile } from './paths'
import { isDef } from './placements'
import { isVerilog, readChip } from './read-chip'
import { RecordReader } from './records'
import type { Warn } from './warnings'
import { readTwoDies } from './two-dies'
import { readYal } from './yal'

/** Reads a design in the format that its file's name tells. For any other name, its first word decides. */
export async function readDesign(file: string, warn: Warn, chip: ChipOptions = {}): Promise<Design> {
  if (isDef(file) || isVerilog(file)) return readChip(file, chip, warn)
  if (/\.t?lef(\.gz)?$/i.test(file))
    throw new InputError(`${file}: a LEF file is a library. Name the DEF file as the design.`)
  refuseChipOptions(chip, file)
  const design = await readByFormat(file, warn)
  noteInputs(design, inputAt(file))
  return design
}

export function refuseChipOptions(options: ChipOptions, source: string): void {
  if (options.lef) throw new InputError(`${source}: LEF files go with a design whose name ends in .def or .v.`)
  for (const [name, value] of Object.entries(options))
    if (value !== undefined)
      throw new InputError(`${source}: '${name}' goes with a design whose name ends in .def or .v.`)
}

async function readByFormat(file: string, warn: Warn): Promise<Design> {
  const name = file.replace(/\.gz$/i, '')
  if (isNpz(name)) return readNpzDesign(file, warn)
  if (/\.yal$/i.test(name)) return readYal(file, warn)
  if (/\.hgr$/i.test(name)) return readHmetis(file, warn)
  if (/\.(graph|metis)$/i.test(name)) return readMetis(file, warn)
  if (/\.netD?$/i.test(name)) return readIspd98(file, warn)
  if (/\.are$/i.test(name))
    return readIspd98(findFile(name.replace(/are$/i, 'netD')) ?? name.replace(/are$/i, 'net'), warn)
  if (/\.(aux|blocks)$/i.test(name)) return readBookshelf(file, warn)
  const pieces = await readPieces(file)
  const [first, records] = [1, 2].map(() => new RecordReader(file, [...pieces]))
  first.next()
  if (first.is(0, 'grid') || /\.gr$/i.test(name)) return readGlobalRouting(records, warn)
  if (first.is(0, 'numtechnologies')) return readTwoDies(records, warn)
  return readBookshelf(file, warn)
}
