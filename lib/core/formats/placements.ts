import type { Design } from '../model/design'
import type { Placement } from '../model/placement'
import { formatPlacement, readPl, requireWritableNames } from './bookshelf/pl'
import { writeWhole } from './files'
import { defFileOf, readDefPlacement, writeDef } from './lefdef/placement'
import { readNpzPlacement, writeNpzPlacement } from './numpy/design'
import { isNpz } from './numpy/npz'
import { inputsOf, requireOutput } from './outputs'
import { formatCsvPlacement, readCsvPlacement } from './placement-csv'

/**
 * Reads a Bookshelf .pl file, a DEF file, a .csv file or NumPy's .npz as a placement of a design. Every movable cell must be in it.
 *
 * @example
 * const placement = await readPlacement(design, 'theirs.pl')
 */
export async function readPlacement(design: Design, path: string): Promise<Placement> {
  const readers = { def: readDefPlacement, npz: readNpzPlacement, csv: readCsvPlacement, pl: readPl }
  return readers[placementFormat(path)](design, path)
}

/**
 * Writes a Bookshelf .pl file, a .csv file or NumPy's .npz, or for a name that ends in .def, the design's own DEF file with nothing changed but the
 * placement. A name that ends in .gz is gzipped.
 *
 * @example
 * await writePlacement(result.placement, 'placed.def')
 */
export async function writePlacement(placement: Placement, path: string): Promise<void> {
  const format = placementFormat(path)
  requireOutput(path, format, inputsOf(placement.design))
  if (format === 'def') await writeDef(placement, path)
  else if (format === 'npz') await writeNpzPlacement(placement, path)
  else await writeWhole(path, format === 'csv' ? formatCsvPlacement(placement) : formatPlacement(placement))
}

/** Fails now, and not after a long run, if a placement of the design could not be written under a name. */
export function requireFormat(design: Design, path: string): void {
  if (isDef(path)) defFileOf(design, path)
  else if (placementFormat(path) === 'pl') requireWritableNames(design.cellNames)
}

export function placementFormat(path: string): 'def' | 'pl' | 'npz' | 'csv' {
  return isDef(path) ? 'def' : isNpz(path) ? 'npz' : /\.csv(\.gz)?$/i.test(path) ? 'csv' : 'pl'
}

export function isDef(path: string): boolean {
  return /\.def(\.gz)?$/i.test(path)
}
