import { resolve } from 'node:path'
import { type Chip, cornersOf, insideOf, isRectilinear, type Point } from '../../model/chip'
import { constrain } from '../../model/constrain'
import type { Constraint } from '../../model/constraints'
import { CellKind, Design } from '../../model/design'
import { DesignBuilder } from '../../model/design-builder'
import { InputError } from '../../model/errors'
import { obstacles } from '../../model/free-space'
import { boundingBox, type Box, isSideways, outside, overlap, placedPart, TOLERANCE } from '../../model/geometry'
import { Placement } from '../../model/placement'
import { Rails } from '../../model/rails'
import { givenBox, intervalsOf } from '../../model/rules'
import { Notes } from '../notes'
import { stemOf } from '../paths'
import type { Warn } from '../warnings'
import { Areas } from './areas'
import { readPoints, walkDef } from './def'
import type { Library } from './lef'
import { type Instance, Netlist } from './netlist'
import { portSlots, readTracks, type Rim, type Tracks } from './port-slots'
import { type DefRow, railsOfMasters, readRow, withoutOverlaid } from './rows'
import { siteRowsOf, withoutSite } from './site-rows'
import type { Tokens } from './tokens'

/** Reads a DEF file, in its own units. */
export function readDef(tokens: Tokens, library: Library, warn: Warn): Design {
  const { file } = tokens
  const notes = new Notes()
  let units = 0
  const scale = (microns: number): number => {
    if (units === 0) throw tokens.error("expected 'UNITS DISTANCE MICRONS' before any row or component")
    return Math.round(microns * units * 1e4) / 1e4 + 0
  }
  const builder = new DesignBuilder(stemOf(file))
  const netlist = new Netlist(tokens, library, builder, scale, notes.add)
  const areas = new Areas(tokens, notes.add)
  const [rows, tracks]: [DefRow[], Tracks[]] = [[], []]
  let die: Point[] | undefined
  const readers = {
    UNITS() {
      for (const keyword of ['DISTANCE', 'MICRONS']) tokens.expect(keyword)
      units = tokens.number('a count of units', 1)
    },
    BUSBITCHARS: () => (netlist.brackets = tokens.string('two characters')),
    DIEAREA: () => (die = readDie(tokens)),
    ROW: () => readRow(tokens, library, scale, rows),
    TRACKS: () => tracks.push(...readTracks(tokens)),
    COMPONENTS: () => areas.addComponent(netlist.readComponent()),
    PINS: () => netlist.readPort(),
    SPECIALNETS: () => netlist.readSpecialNet(),
    NETS: () => netlist.readNet(),
    BLOCKAGES: () => areas.readBlockage(),
    REGIONS: () => areas.readRegion(),
    GROUPS: () => areas.readGroup(),
  }
  walkDef(tokens, readers, warn)
  netlist.joinPorts()

  for (const row of withoutOverlaid(rows)) builder.addRow(withoutSite(row))
  const instances = [...netlist.components.values()].filter(({ cell }) => cell >= 0)
  const layers = [...library.layers.values()].map(({ isHorizontal, pitch }) => ({ isHorizontal, pitch: pitch * units }))
  const { fillers, freePorts } = netlist
  const isPlaced = instances.every(({ location }) => location) && freePorts.length === 0
  const names = [...library.layers.keys()]
  const blockages = areas.routingBlockages
    .map((box) => ({ ...box, layer: names.indexOf(box.layer) }))
    .filter(({ layer }) => layer >= 0)
  const plain = builder.build({
    def: { file: resolve(file), isPlaced, layers, ...(fillers.length > 0 && { fillers }) },
    timing: { clockPins: Int32Array.from(netlist.clockPins) },
    ...(blockages.length > 0 && { routingResources: { blockages, porosity: 0, terminalLayers: [] } }),
  })
  let design = withMasters(
    new Design({ ...plain.toData(), ...(units > 0 && { library: netlist.cellLibrary(plain, units) }) }),
    instances,
    library,
    units,
    notes,
  )
  const constraints: Constraint[] = []
  if (units > 0) {
    const fixed = Array.from(obstacles(Placement.given(design).layout()), (cell) => givenBox(design, cell))
    const taken = [
      ...netlist.portBoxes,
      ...areas.routingBlockages,
      ...fixed.filter(({ height }) => height > design.rowHeight),
    ]
    const rim = { die: die ?? cornersOf(design.core), tracks, taken, units }
    design = withChip(design, rim, rows, Int32Array.from(freePorts), library)
  }
  if (design.rows.length > 0) {
    // Rows are often laid over the whole box of a polygon. Rows that jut out of that box are a slip, which tools let pass.
    const whole = die ? boundingBox(insideOf(die)) : design.core
    const notches = [die ? outside(whole, insideOf(die)) : [], openNotches(design, instances, library, netlist)].flat()
    for (const box of notches) constraints.push({ kind: 'blockage', ...intervalsOf(box) })
    const beyond = outside(design.core, [whole])
    for (const box of beyond) constraints.push({ kind: 'blockage', ...intervalsOf(box), soft: true })
    if (beyond.length > 0) warn(`${file}: rows reach outside the die. What lies outside counts as a soft blockage.`)
    for (const constraint of areas.constraints(design, netlist.components)) constraints.push(constraint)
  }
  if (design.netCount === 0 && design.movable.length > 1)
    warn(
      `${file}: it has no nets, so any placement has the length 0. Give its netlist too, with --verilog or \`verilog\`.`,
    )
  notes.tell(file, warn)
  try {
    return constrain(design, constraints)
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error
  }
}

/** Undefined for a die without area, which tools write before there is a floorplan. */
function readDie(tokens: Tokens): Point[] | undefined {
  const points = readPoints(tokens)
  const box = boundingBox(points.map(([x, y]) => ({ x, y, width: 0, height: 0 })))
  if (points.length > 2 && !isRectilinear(points)) throw tokens.error('expected a DIEAREA with upright and level sides')
  return box.width * box.height === 0 ? undefined : points.length > 2 ? points : cornersOf(box)
}

/** Adds the rules of the technology. Ports without a location get slots evenly around the die, until a run finds better ones. */
function withChip(design: Design, rim: Rim, rows: readonly DefRow[], freePorts: Int32Array, library: Library): Design {
  const slots = freePorts.length > 0 ? portSlots(rim, library, freePorts.length) : []
  if (slots.length < freePorts.length && design.rows.length > 0)
    throw new InputError(
      `${design.def!.file}: ${freePorts.length} ports have no place, and the die's edge has room for ${slots.length}. Give it a larger die.`,
    )
  const [givenX, givenY] = [design.givenX.slice(), design.givenY.slice()]
  freePorts.forEach((port, i) => {
    const { x = 0, y = 0, width = 0, height = 0 } = slots[Math.floor((i * slots.length) / freePorts.length)] ?? {}
    ;[givenX[port], givenY[port]] = [x + width / 2, y + height / 2]
  })
  const siteWidth = design.rows[0]?.siteWidth ?? Infinity
  const fillsOneSite = [...library.masters.values()].some(
    (master) => master.class !== 'BLOCK' && master.width * rim.units <= siteWidth + TOLERANCE,
  )
  const chip: Chip = {
    ...{ die: rim.die, freePorts, portSlots: slots, siteRows: siteRowsOf(design, rows, library) },
    forbidsOneSiteGaps: !fillsOneSite,
    edgeSpacings: library.edgeSpacings.map((rule) => ({ ...rule, distance: Math.round(rule.distance * rim.units) })),
  }
  return new Design({ ...design.toData(), givenX, givenY, chip })
}

/** Makes an overlay of each fixed block whose outline is no rectangle, and gives the parts of those outlines. */
function openNotches(design: Design, instances: Instance[], { overlapLayers }: Library, netlist: Netlist): Box[] {
  return instances.flatMap(({ cell, master }) => {
    if (design.kind[cell] !== CellKind.fixed) return []
    const parts = master.obstructions.filter(
      ({ layer, width, height }) => overlapLayers.has(layer) && width * height > 0,
    )
    if (parts.length === 0 || outside({ x: 0, y: 0, ...master }, parts).length === 0) return []
    design.kind[cell] = CellKind.overlay
    return parts.map((part) => placedPart(netlist.scaled(part), givenBox(design, cell), design.givenOrientation[cell]))
  })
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
