// A design from DEF or Verilog. A netlist is first made into the text of a DEF, so that one reader and one writer serve both.
import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { z } from 'zod'
import { Design } from '../model/design'
import { InputError } from '../model/errors'
import type { ChipOptions } from './chip-options'
import { netlistOf } from './lefdef/flat-netlist'
import { floorplanDef, withRows } from './lefdef/floorplan'
import { type Library, readLibrary } from './lefdef/lef'
import { readDef } from './lefdef/read'
import { Tokens } from './lefdef/tokens'
import { withNetlist } from './lefdef/with-netlist'
import { withTiming } from './liberty/with-timing'
import { Notes } from './notes'
import { inputAt, noteInputs } from './outputs'
import { readVerilog } from './verilog/flatten'
import type { Warn } from './warnings'

const files = z.union([z.string(), z.array(z.string())])
const OPTIONS = z
  .object({
    ...{ lef: files, verilog: files, top: z.string(), lib: files, sdc: z.string() },
    wireRc: z.tuple([z.number().min(0), z.number().min(0)]),
    utilization: z.number().positive().max(1, 'Expected a share of at most 1, such as 0.6'),
    aspect: z.number().positive(),
    die: z.tuple([z.number().positive(), z.number().positive()]),
    halo: z.number().min(0),
  })
  .partial()

export function isVerilog(path: string): boolean {
  return /\.(v|vg|sv)(\.gz)?$/i.test(path)
}

export async function readChip(file: string, options: ChipOptions, warn: Warn): Promise<Design> {
  const [lef, lib, verilog] = [options.lef, options.lib, options.verilog].map((paths) => [paths ?? []].flat())
  const isNetlist = isVerilog(file)
  const isNew = isNetlist || options.utilization !== undefined || options.die !== undefined
  requireSound(options, isNew, isNetlist || verilog.length > 0)
  let tokens = isNetlist ? undefined : await Tokens.open(file)
  const lefFiles = options.lef === undefined ? lefFilesBeside(file) : lef
  const library = await libraryFor(file, lefFiles, warn)
  const netlistFiles = isNetlist ? [file, ...verilog] : verilog
  const netlist = netlistFiles.length > 0 ? await readVerilog(netlistFiles, library, options.top, warn) : undefined
  let text: string[] | undefined
  if (isNew) {
    if (tokens)
      warn(
        `${file}: it gets a new floorplan, which keeps its netlist alone. Its places, blockages, regions, tap cells and wires are left out.`,
      )
    text = floorplanDef(
      netlist ??
        netlistOf(
          readDef(tokens!, library, () => {}),
          library,
        ),
      library,
      options,
    )
  } else if (netlist) {
    const notes = new Notes()
    text = withNetlist(tokens!, netlist, library, notes.add)
    notes.tell(file, warn)
  }
  if (text) tokens = Tokens.of(file, text)
  const warnings: string[] = []
  let design = readDef(tokens!, library, (message) => warnings.push(message))
  const rowed = withRows(tokens!, design, library)
  if (rowed) {
    warn(`${file}: it has no rows, so its die is filled with them.`)
    design = readDef(Tokens.of(file, (text = rowed)), library, warn)
  } else for (const message of warnings) warn(message)
  if (text) design = new Design({ ...design.toData(), def: { ...design.def!, text } })
  if (lib.length > 0) design = await withTiming(design, library, { ...options, lib }, warn)
  noteInputs(
    design,
    [...lefFiles, ...lib, ...verilog, options.sdc].flatMap((path) => inputAt(path)),
  )
  // A result holds all that its DEF held, unless the floorplan or the nets were replaced.
  noteInputs(design, text ? inputAt(file) : inputAt(file, 'def'))
  return design
}

function requireSound(options: ChipOptions, isNewFloorplan: boolean, hasNetlist: boolean): void {
  const fault = OPTIONS.safeParse(options).error?.issues[0]
  if (fault) throw new InputError(`'${String(fault.path[0])}' is wrong. ${fault.message}.`)
  const refuse = (names: (keyof ChipOptions)[], why: string): void => {
    for (const name of names) if (options[name] !== undefined) throw new InputError(`'${name}' ${why}.`)
  }
  if (options.die) refuse(['utilization', 'aspect'], "has no effect with 'die', which gives the size")
  if (!isNewFloorplan) refuse(['aspect', 'halo'], "is for a new floorplan. Give 'utilization' too")
  if (!hasNetlist) refuse(['top'], 'names a module of a Verilog netlist, and none is given')
  if (!options.lib?.length) refuse(['sdc', 'wireRc'], "needs the cells' delays. Give their Liberty file with 'lib'")
}

function lefFilesBeside(def: string): string[] {
  const names = readdirSync(dirname(def)).filter((name) => /\.t?lef(\.gz)?$/i.test(name))
  return names.sort().map((name) => join(dirname(def), name))
}

async function libraryFor(def: string, files: readonly string[], warn: Warn): Promise<Library> {
  if (files.length === 0)
    throw new InputError(
      `${def}: ${isVerilog(def) ? 'a netlist' : 'a DEF file'} needs its LEF files. Name them, or put them beside it.`,
    )
  const library = await readLibrary(files, warn)
  const usesLayers = [...library.masters.values()].some(({ pins }) =>
    [...pins.values()].some(({ shapes }) => shapes.length),
  )
  if (library.hasTechnology || !usesLayers) return library
  throw new InputError(
    `${files.join(', ')}: cells are defined here, but no units or layers. Give the technology LEF too.`,
  )
}
