import { statSync } from 'node:fs'
import { readConstraints } from '../lib/core/formats/constraints'
import { findFile } from '../lib/core/formats/paths'
import { CHIP_OPTIONS, type ChipOptions } from '../lib/core/formats/chip-options'
import { readDesign, refuseChipOptions } from '../lib/core/formats/read-design'
import { type Warn, warnOnConsole } from '../lib/core/formats/warnings'
import { constrain } from '../lib/core/model/constrain'
import type { Constraint } from '../lib/core/model/constraints'
import { Design } from '../lib/core/model/design'
import { checkOptions, InputError, unknownName } from '../lib/core/model/errors'
import { datasets } from './catalogue'
import type { DownloadOptions } from './fetch/download'
import { sources } from './fetch/sources'
import { peko, PEKO_OPTIONS, type PekoOptions } from './peko'
import { netDegreesOf } from './peko-degrees'
import { leastSpan } from './peko-nets'
import { replicate } from './replicate'

const OWN_OPTIONS = ['constraints', 'standIn', 'padding', 'onWarning']

/** The options of `load`. Those of `peko` are for generated designs. */
export interface LoadOptions extends PekoOptions, ChipOptions {
  /** Sites to keep free on each side of every movable standard cell. */
  readonly padding?: number
  /** A list of constraints, or the path of a JSON file with one. */
  readonly constraints?: string | readonly Constraint[]
  /** A design, or its name, to go on with if this one cannot be loaded. A warning then says why. */
  readonly standIn?: string | Design
  /** Receives what is odd about a file but not wrong. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void
}

/**
 * Loads a design: a generated one ('peko01' to 'peko18', also as 'peko05-suite3'), a catalogued one, which is found
 * through PLACELAB_DATA or downloaded ('iccad04/ibm01'), or a file such as .aux, .def, .v, .blocks, .yal or .hgr.
 * `datasets()` lists the names. 'mcnc/ami49_20' is twenty joined copies of 'mcnc/ami49'.
 *
 * @example
 * const design = await load('peko01', { seed: 2 })
 * const chip = await load({ def: 'chip.def', lef: ['tech.lef', 'cells.lef'] })
 * const timed = await load('chip.v', { lef: 'cells.lef', lib: 'cells.lib', sdc: 'chip.sdc', utilization: 0.6 })
 */
export async function load(
  source: string | ({ readonly def: string } & ChipOptions) | ({ readonly verilog: string } & ChipOptions),
  options: LoadOptions = {},
): Promise<Design> {
  if (typeof source === 'object' && source) {
    checkOptions<Record<string, unknown>>({ ...source }, ['def', ...CHIP_OPTIONS])
    const { def, verilog, ...chip } = source as ChipOptions & { def?: string }
    if (typeof def === 'string') return load(def, { ...chip, verilog, ...options })
    if (typeof verilog === 'string') return load(verilog, { ...chip, ...options })
  }
  if (typeof source !== 'string')
    throw new InputError(`load takes a name, a path or { def, lef }; found ${typeof source}.`)
  const { constraints = [], standIn, padding = 0, onWarning = warnOnConsole, ...others } = options
  if (!(Number.isInteger(padding) && padding >= 0))
    throw new InputError(`padding is ${padding}; expected a whole number of sites.`)
  const found = await find(source, others, onWarning).catch(async (error: unknown) => {
    if (standIn === undefined || !(error instanceof InputError)) throw error
    const other = standIn instanceof Design ? standIn : await load(standIn, { onWarning })
    onWarning(`${error.message}\nGoing on with ${other.name} in its place.`)
    return other
  })
  const design = constrain(found, padding > 0 ? [{ kind: 'padding', sites: padding }] : [])
  return typeof constraints === 'string' ? readConstraints(design, constraints) : constrain(design, constraints)
}

/** The leading file of a catalogued design, which is downloaded first if it has to be. */
export async function fileOf(name: string, options?: DownloadOptions): Promise<string> {
  const pathNow = (): string | undefined => datasets().find((dataset) => dataset.name === name)?.path
  const found = pathNow()
  if (found) return found
  const source = sources().get(name)
  if (!source) {
    throw new InputError(
      `'${name}' is not under PLACELAB_DATA, and no address is known for it. ` +
        `Put its files in FOLDER/${name}/, and set PLACELAB_DATA to FOLDER.`,
    )
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { fetchSource } = require('./fetch/fetch') as typeof import('./fetch/fetch')
  await fetchSource(name, source, options)
  return pathNow()!
}

async function find(source: string, options: LoadOptions, onWarning: Warn): Promise<Design> {
  checkOptions<Record<string, unknown>>({ ...options }, [...CHIP_OPTIONS, ...PEKO_OPTIONS, ...OWN_OPTIONS])
  const generated = /^(peko\d+)(?:-suite(\d))?$/.exec(source)
  // Both kinds of design have a `utilization`.
  const isOwn = (name: string): boolean => (generated ? PEKO_OPTIONS : CHIP_OPTIONS).some((own) => own === name)
  const [own, other] = [true, false].map((wanted): LoadOptions =>
    Object.fromEntries(Object.entries(options).filter(([name]) => isOwn(name) === wanted)),
  )
  if (generated && other.lef) throw new InputError(`LEF files go with a DEF design, and '${source}' is generated.`)
  if (generated) refuseChipOptions(other, source)
  if (generated) return peko(generated[1], { suite: Number(generated[2] ?? 1) as 1, ...own })
  for (const option of Object.keys(other)) {
    throw new InputError(`'${option}' is an option of generated designs, and '${source}' is not one.`)
  }

  const file = findFile(source)
  if (file && !statSync(file).isDirectory()) return readDesign(file, onWarning, own)
  const names = datasets().map(({ name }) => name)
  if (names.includes(source)) {
    const design = await readDesign(await fileOf(source), onWarning, own)
    const optimum = source.startsWith('peko/') ? pekoOptimum(design) : undefined
    return new Design({ ...design.toData(), name: source, optimum })
  }
  if (/\.\w+$/.test(source)) throw new InputError(`${source}: no such file.`)
  if (file) throw new InputError(`${source} is a folder; name the .aux, .def or .blocks file in it.`)
  const [, original, copies] = /^(.+)_(\d+)$/.exec(source) ?? []
  if (names.includes(original)) return replicate(await load(original, { ...own, onWarning }), Number(copies))
  throw unknownName('design', source, names)
}

/** For a PEKO file of square cells without pads, the optimum follows from the net degrees. */
function pekoOptimum(design: Design): number | undefined {
  const pitch = design.rowHeight
  const isPlain = design.movable.length === design.cellCount && design.width.every((width) => width === pitch)
  const counts = Object.entries(netDegreesOf(design).netsByDegree)
  return isPlain ? counts.reduce((sum, [degree, nets]) => sum + pitch * nets * leastSpan(Number(degree)), 0) : undefined
}
