import { statSync } from 'node:fs'
import { readConstraints } from '../lib/formats/constraints'
import { findFile } from '../lib/formats/files'
import { readDesign } from '../lib/formats/read-design'
import { constrain } from '../lib/model/constrain'
import type { Constraint } from '../lib/model/constraints'
import { Design } from '../lib/model/design'
import { InputError, unknownName } from '../lib/model/errors'
import { dataFolders, datasets } from './catalogue'
import { peko, type PekoOptions } from './peko'
import { netDegreesOf } from './peko-degrees'
import { leastSpan } from './peko-nets'
import { replicate } from './replicate'

export interface LoadOptions extends PekoOptions {
  /** A list of constraints, or the path of a JSON file with one. */
  readonly constraints?: string | readonly Constraint[]
  /** Receives what is odd about a file but not wrong. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void
}

/**
 * Loads a design: a generated one ('peko01' to 'peko18', also as 'peko05-suite3'), a catalogued one found through
 * PLACELAB_DATA ('iccad04/ibm01'), or a file: Bookshelf .aux or .blocks, MCNC .yal, hMETIS .hgr, METIS .graph, or
 * ISPD98 .net or .netD. `datasets()` lists the names. 'mcnc/ami49_20' is twenty joined copies of 'mcnc/ami49'.
 *
 * @example
 * const design = await load('peko01', { seed: 2 })
 */
export async function load(source: string, options: LoadOptions = {}): Promise<Design> {
  if (typeof source !== 'string') throw new InputError(`load takes a name or a path; found ${typeof source}.`)
  const { constraints = [], ...others } = options
  const design = await find(source, others)
  return typeof constraints === 'string' ? readConstraints(design, constraints) : constrain(design, constraints)
}

async function find(source: string, options: LoadOptions): Promise<Design> {
  const { onWarning = (message) => console.warn(`Warning: ${message}`), ...generation } = options
  const generated = /^(peko\d+)(?:-suite(\d))?$/.exec(source)
  if (generated) return peko(generated[1], { suite: Number(generated[2] ?? 1) as 1, ...generation })
  for (const option of Object.keys(generation)) {
    throw new InputError(`'${option}' is an option of generated designs, and '${source}' is not one.`)
  }

  const file = findFile(source)
  if (file && !statSync(file).isDirectory()) return readDesign(file, onWarning)
  const known = datasets()
  const { path } = known.find(({ name }) => name === source) ?? {}
  if (!path && /\.\w+$/.test(source)) throw new InputError(`${source}: no such file.`)
  if (path) {
    const design = await readDesign(path, onWarning)
    const optimum = source.startsWith('peko/') ? pekoOptimum(design) : undefined
    return new Design({ ...design.toData(), name: source, optimum })
  }
  if (file) throw new InputError(`${source} is a folder; name the .aux or .blocks file in it.`)
  const names = known.map(({ name }) => name)
  const [, original, copies] = /^(.+)_(\d+)$/.exec(source) ?? []
  if (names.includes(original)) return replicate(await load(original, { onWarning }), Number(copies))
  if (!names.includes(source)) throw unknownName('design', source, names)
  const state = dataFolders().length > 0 ? `is not under PLACELAB_DATA` : 'needs PLACELAB_DATA, which is not set'
  throw new InputError(
    `'${source}' ${state}. Put its Bookshelf files in FOLDER/${source}/, and set PLACELAB_DATA to FOLDER.`,
  )
}

/** For a PEKO file of square cells without pads, the optimum follows from the net degrees. */
function pekoOptimum(design: Design): number | undefined {
  const pitch = design.rowHeight
  const isPlain = design.movable.length === design.cellCount && design.width.every((width) => width === pitch)
  const counts = Object.entries(netDegreesOf(design).netsByDegree)
  return isPlain ? counts.reduce((sum, [degree, nets]) => sum + pitch * nets * leastSpan(Number(degree)), 0) : undefined
}
