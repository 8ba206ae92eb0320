// Guards on output paths: a result may not overwrite its inputs, or take the file ending of another format.
import { existsSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Design } from '../model/design'
import { InputError } from '../model/errors'
import { endingOf, findFile, folded, physicalPath } from './paths'

/** What is written, and the endings that suit it. */
const FORMATS = {
  pl: { what: 'a placement', endings: ['pl', 'def'] },
  npz: { what: 'a placement', endings: ['npz'] },
  csv: { what: 'a placement', endings: ['csv'] },
  def: { what: 'a placement', endings: ['def'] },
  verilog: { what: 'a netlist', endings: ['v'] },
  spef: { what: 'a list of parasitics', endings: ['spef'] },
  floorplan: { what: 'a floorplan', endings: ['pl'] },
  partition: { what: 'a partition', endings: ['part', 'fix'] },
  routes: { what: 'a routing', endings: ['route'] },
  stack: { what: 'a 3D placement', endings: ['txt'] },
  constraints: { what: 'a list of constraints', endings: ['json'] },
  notebook: { what: 'a notebook', endings: ['ipynb', 'json'] },
  report: { what: 'a report', endings: ['html', 'htm'] },
}

export type OutputFormat = keyof typeof FORMATS

/** Endings that name a format. Any other, such as .txt or .out, suits every result. */
const KNOWN_ENDINGS = `aux nodes nets wts pl scl shapes blocks yal def lef tlef hgr graph metis net netd are part fix gr
  route v lib sdc spef gds npz npy json yaml yml xml csv tsv xls xlsx md tex html htm pdf svg png jpg jpeg gif ipynb ts js py
  zip tar tgz bz2 xz`.split(/\s+/)

/** A file that was read. */
export interface Input {
  readonly path: string
  /** The formats that may overwrite it, since they hold all that it held. */
  readonly replacedBy?: readonly OutputFormat[]
}

/**
 * Keyed by a design's array of cell names, which its variants share. Paths kept on the design itself would end up in
 * the store.
 */
const inputsByCells = new WeakMap<object, readonly Input[]>()

/** A path as an input, made absolute so that a change of directory does not affect it. Empty if there is no such file. */
export function inputAt(path: string | undefined, ...replacedBy: OutputFormat[]): Input[] {
  const found = path && findFile(path)
  return found ? [{ path: entryOf(found), replacedBy }] : []
}

export function noteInputs(design: Design, inputs: readonly Input[]): void {
  inputsByCells.set(design.cellNames, [...inputsOf(design), ...inputs])
}

/** The files that a design was read from. */
export function inputsOf({ cellNames }: Design): readonly Input[] {
  return inputsByCells.get(cellNames) ?? []
}

/** Refuses to write a result over one of its inputs, or under the ending of another format. */
export function requireOutput(path: string, format: OutputFormat, inputs: readonly Input[]): void {
  requireNoInput(path, inputs, format)
  const { what, endings } = FORMATS[format]
  const ending = endingOf(path)
  if (!KNOWN_ENDINGS.includes(ending) || endings.includes(ending)) return
  throw new InputError(`${path}: ${what} cannot be written as .${ending}. Give it a name that ends in .${endings[0]}.`)
}

export function requireNoInput(path: string, inputs: readonly Input[], format?: OutputFormat): void {
  for (const input of inputs) {
    if (format && input.replacedBy?.includes(format)) continue
    const harm = isSameFile(path, input.path) ? 'replace' : hides(path, input.path) ? 'be read in place of' : undefined
    if (harm) throw new InputError(`${path}: this would ${harm} the input ${input.path}. Choose another name.`)
  }
}

/** Whether two paths lead to one regular file, through any links. Devices never count, since writing to one loses nothing. */
export function isSameFile(one: string, other: string): boolean {
  const paths = [one, other].map(physicalPath)
  if (!paths.every((path) => existsSync(path))) return paths[0] === paths[1]
  const [a, b] = paths.map((path) => statSync(path, { bigint: true }))
  return a.isFile() && (paths[0] === paths[1] || (a.ino > 0 && a.ino === b.ino && a.dev === b.dev))
}

/** Whether a new file would be read in place of an input. Readers take `x.nets` before `x.nets.gz`, and before `X.NETS`. */
function hides(path: string, input: string): boolean {
  const entry = entryOf(path)
  if (entry === input || dirname(entry) !== dirname(input)) return false
  const name = folded(basename(entry))
  return [name, `${name}.gz`].includes(folded(basename(input)))
}

/** A path with its folder's links resolved. The file itself may still be a link. */
function entryOf(path: string): string {
  return join(physicalPath(dirname(path)), basename(path))
}
