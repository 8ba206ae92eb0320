import { readdirSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { constrain } from '../../model/constrain'
import { CellKind, Design, type Row } from '../../model/design'
import { DesignBuilder } from '../../model/design-builder'
import { InputError } from '../../model/errors'
import { type Box, isSideways, overlap } from '../../model/geometry'
import { Rails } from '../../model/rails'
import { inputAt, noteInputs } from '../outputs'
import { stemOf } from '../paths'
import type { Warn } from '../warnings'
import { Areas } from './areas'
import { walkDef } from './def'
import { type Library, readLibrary } from './lef'
import { type Instance, Netlist } from './netlist'
import { railsOfMasters, readRow, withoutOverlaid } from './rows'
import { Tokens } from './tokens'

/** Reads a DEF file, in its own units. Without a list of LEF files, it takes those in its folder. */
export async function readDef(file: string, givenLefFiles: readonly string[] | undefined, warn: Warn): Promise<Design> {
  const tokens = await Tokens.open(file)
  const lefFiles = givenLefFiles ?? lefFilesBeside(file)
  const library = await libraryFor(file, lefFiles, warn)
  const notes = new Notes()
  let units = 0
  const scale = (microns: number): number => {
    if (units === 0) throw tokens.error("expected 'UNITS DISTANCE MICRONS' before any row or component")
    return Math.round(microns * units * 1e4) / 1e4 + 0
  }
  const builder = new DesignBuilder(stemOf(file))
  const netlist = new Netlist(tokens, library, builder, scale, notes.add)
  const areas = new Areas(tokens, notes.add)
  const rows: Row[] = []
  const readers = {
    UNITS() {
      for (const keyword of ['DISTANCE', 'MICRONS']) tokens.expect(keyword)
      units = tokens.number('a count of units', 1)
    },
    ROW: () => readRow(tokens, library, scale, rows),
    COMPONENTS: () => areas.addComponent(netlist.readComponent()),
    PINS: () => netlist.readPort(),
    NETS: () => netlist.readNet(),
    BLOCKAGES: () => areas.readBlockage(),
    REGIONS: () => areas.readRegion(),
    GROUPS: () => areas.readGroup(),
  }
  walkDef(tokens, readers, warn)

  for (const row of withoutOverlaid(rows)) builder.addRow(row)
  const instances = [...netlist.components.values()].filter(({ cell }) => cell >= 0)
  const layers = [...library.layers.values()].map((layer) => ({ ...layer, pitch: layer.pitch * units }))
  const isPlaced = instances.every(({ location }) => location)
  const plain = builder.build({
    def: { file: resolve(file), isPlaced, layers },
    timing: { clockPins: Int32Array.from(netlist.clockPins) },
  })
  const design = withMasters(
    new Design({ ...plain.toData(), ...(units > 0 && { library: netlist.cellLibrary(plain, units) }) }),
    instances,
    library,
    units,
    notes,
  )
  const constraints = design.rows.length > 0 ? areas.constraints(design, netlist.components) : []
  notes.tell(file, warn)
  noteInputs(
    design,
    lefFiles.flatMap((lef) => inputAt(lef)),
  )
  try {
    return constrain(design, constraints)
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error
  }
}

function lefFilesBeside(def: string): string[] {
  const names = readdirSync(dirname(def)).filter((name) => /\.t?lef(\.gz)?$/i.test(name))
  return names.sort().map((name) => join(dirname(def), name))
}

async function libraryFor(def: string, files: readonly string[], warn: Warn): Promise<Library> {
  if (files.length === 0)
    throw new InputError(`${def}: a DEF file needs its LEF files. Name them, or put them beside it.`)
  const library = await readLibrary(files, warn)
  const usesLayers = [...library.masters.values()].some(({ pins }) =>
    [...pins.values()].some(({ shapes }) => shapes.length),
  )
  if (library.hasTechnology || !usesLayers) return library
  throw new InputError(
    `${files.join(', ')}: cells are defined here, but no units or layers. Give the technology LEF too.`,
  )
}

/** Adds what the masters say of each cell: its rails, its symmetry, and whether it is a block that has to stay. */
function withMasters(design: Design, instances: Instance[], { masters }: Library, units: number, notes: Notes): Design {
  const railsOf = railsOfMasters([...masters.values()], design.rowHeight / units)
  const [rails, symmetry] = [new Uint8Array(design.cellCount), new Uint8Array(design.cellCount)]
  const kind = design.kind.slice()
  for (const { cell, master, location } of instances) {
    rails[cell] = railsOf.get(master)!
    symmetry[cell] = master.symmetry
    if (!location || !design.isMovable(cell) || rails[cell] !== Rails.none) continue
    const sides = [design.width[cell], design.height[cell]]
    const [width, height] = isSideways(location.orientation) ? sides.reverse() : sides
    const middle: Box = { x: location.x + width / 4, y: location.y + height / 4, width: width / 2, height: height / 2 }
    if (design.rows.some((row) => overlap(row, middle))) continue
    kind[cell] = CellKind.fixed
    notes.add('placed blocks have no rows under them, and stay where they are', `'${design.cellNames[cell]}'`)
  }
  return new Design({ ...design.toData(), kind, rails, symmetry })
}

/** One warning for each kind of oddity, however often it occurs. */
class Notes {
  private readonly examples = new Map<string, string[]>()

  readonly add = (kind: string, example: string): void => {
    if (!this.examples.has(kind)) this.examples.set(kind, [])
    this.examples.get(kind)!.push(example)
  }

  tell(file: string, warn: Warn): void {
    for (const [kind, { 0: first, length }] of this.examples)
      warn(`${file}: ${kind}: ${first}${length > 1 ? ` and ${length - 1} more` : ''}.`)
  }
}
