// The DEF of a netlist in a new floorplan: a die, rows and tracks, and nothing placed.
import { cornersOf, insideOf } from '../../model/chip'
import type { Design } from '../../model/design'
import { InputError } from '../../model/errors'
import { type Axis, boundingBox, type Box, type Size } from '../../model/geometry'
import { roundedUp } from '../../model/rules'
import { MOST_ROWS } from '../limits'
import { walkDef } from './def'
import { edited } from './edits'
import { type FlatNetlist, netEntries, portEntries, sectionText } from './flat-netlist'
import type { Library, Master } from './lef'
import { portSlots, tracksOf } from './port-slots'
import { Tokens } from './tokens'

/** The size of a new floorplan. Lengths are in microns. */
export interface DieOptions {
  /** The share of the core that the cells, and the macros with their halos, may fill. Default 0.6. */
  readonly utilization?: number
  /** The core's height over its width. Default 1. */
  readonly aspect?: number
  /** The die's width and height, in place of those two. */
  readonly die?: readonly [width: number, height: number]
  /** The margin around each macro. Default: two rows. */
  readonly halo?: number
}

const MOST_PACKED = 64
const USUAL_UTILIZATION = 0.6
/** Between the core and the die's edge, in rows. */
const MARGIN_ROWS = 2

export function floorplanDef(netlist: FlatNetlist, library: Library, options: DieOptions): string[] {
  const units = library.unitsPerMicron ?? 1000
  const scaled = ({ width, height }: Size): Size => ({
    width: Math.round(width * units),
    height: Math.round(height * units),
  })
  if (netlist.instances.length === 0) throw new InputError(`${netlist.name} has no cells to place.`)
  const pad = netlist.instances.find(({ master }) => master.class === 'PAD')
  if (pad)
    throw new InputError(
      `'${pad.name}' is a pad cell, and no pad ring is made. Give a floorplan DEF that places the pads.`,
    )
  const siteName = commonSite(
    netlist.instances.map(({ master }) => master),
    library,
  )
  const site = scaled(library.sites.get(siteName)!)
  const halo = Math.round(options.halo === undefined ? 2 * site.height : options.halo * units)
  const haloOf = (master: Master): number => (master.class === 'BLOCK' ? halo : 0)
  const sizes = netlist.instances.map(({ master }) => {
    const { width, height } = scaled(master)
    const around = (length: number, pitch: number): number =>
      roundedUp(length, pitch) + 2 * roundedUp(haloOf(master), pitch)
    return { width: around(width, site.width), height: around(height, site.height) }
  })

  const margin = { x: roundedUp(MARGIN_ROWS * site.height, site.width), y: MARGIN_ROWS * site.height }
  const given = options.die && scaled({ width: options.die[0], height: options.die[1] })
  const [sites, rows] = given
    ? [Math.floor((given.width - 2 * margin.x) / site.width), Math.floor((given.height - 2 * margin.y) / site.height)]
    : coreFor(sizes, site, options)
  if (!(sites >= 1 && rows >= 1 && rows <= MOST_ROWS && sites * site.width < 2 ** 31))
    throw new InputError(`A core of ${sites} sites by ${rows} rows cannot be made. Change the die or the utilization.`)
  const dieNow = (): Box => ({
    x: 0,
    y: 0,
    ...(given ?? { width: sites * site.width + 2 * margin.x, height: rows * site.height + 2 * margin.y }),
  })
  const slotCount = (): number =>
    portSlots({ die: cornersOf(dieNow()), tracks: [], taken: [], units }, library, netlist.ports.length).length
  // A small design with many ports needs a longer edge than its core has.
  while (!given && slotCount() < netlist.ports.length && margin.y < 2 ** 24) {
    margin.x = roundedUp(1.25 * margin.x, site.width)
    margin.y = roundedUp(1.25 * margin.y, site.height)
  }
  const die = dieNow()

  const lines = [
    ...[
      'VERSION 5.8',
      'DIVIDERCHAR "/"',
      'BUSBITCHARS "[]"',
      `DESIGN ${netlist.name}`,
      `UNITS DISTANCE MICRONS ${units}`,
    ],
    `DIEAREA ( 0 0 ) ( ${die.width} ${die.height} )`,
    ...rowLines(siteName, site, margin, sites, rows),
    ...trackLines(library, die, units),
  ]
  const components = netlist.instances.map(
    ({ name, master }) => `- ${name} ${master.name}${haloOf(master) ? ` + HALO${` ${halo}`.repeat(4)}` : ''} ;`,
  )
  return [
    lines.map((line) => `${line} ;\n`).join(''),
    sectionText('COMPONENTS', components),
    sectionText('PINS', portEntries(netlist)),
    sectionText('NETS', netEntries(netlist)),
    'END DESIGN\n',
  ]
}

/** A DEF that has a die and standard cells but no rows, with rows in that die. Undefined for any other. */
export function withRows(tokens: Tokens, design: Design, library: Library): string[] | undefined {
  const masters = Array.from(design.movable, (cell) => library.masters.get(design.masterOf(cell)!.name)!)
  if (design.rows.length > 0 || !masters.some((master) => master.class === 'CORE')) return undefined
  const [name, die] = [commonSite(masters, library), boundingBox(insideOf(design.chip!.die))]
  const [width, height] = [library.sites.get(name)!.width, library.sites.get(name)!.height].map((side) =>
    Math.round(side * design.library!.unitsPerMicron),
  )
  const margin = { x: roundedUp(height, width), y: height }
  const [sites, rows] = [
    Math.floor((die.width - 2 * margin.x) / width),
    Math.floor((die.height - 2 * margin.y) / height),
  ]
  if (!(sites >= 1 && rows >= 1 && rows <= MOST_ROWS)) return undefined
  const lines = rowLines(name, { width, height }, { x: die.x + margin.x, y: die.y + margin.y }, sites, rows)
  const start = Math.min(
    ...[...walkDef(new Tokens(tokens.file, tokens.text), {}, () => {}).values()].map(({ span }) => span[0]),
  )
  return edited(tokens.text.pieces, [{ start, end: start, text: lines.map((line) => `${line} ;\n`).join('') }])
}

/** Across its own direction a layer has the tracks of its neighbour, where their vias meet. Its own come last, since some routers keep only those. */
function trackLines({ layers }: Library, die: Box, units: number): string[] {
  const all = [...layers]
  return all.flatMap(([name, layer], i) => {
    const neighbour = [all[i - 1], all[i + 1]].find((other) => other && other[1].isHorizontal !== layer.isHorizontal)
    return [...(neighbour ? [neighbour[1]] : []), layer].map((own) => {
      const { axis, start, count, step } = tracksOf(name, own, own.isHorizontal ? 'y' : 'x', die, units)
      return `TRACKS ${axis.toUpperCase()} ${start} DO ${count} STEP ${step} LAYER ${name}`
    })
  })
}

/** Every second row is upside down, so that neighbours share a rail. */
function rowLines(name: string, site: Size, { x, y }: Record<Axis, number>, sites: number, rows: number): string[] {
  return Array.from(
    { length: rows },
    (_, i) =>
      `ROW ROW_${i} ${name} ${x} ${y + i * site.height} ${i % 2 ? 'FS' : 'N'} DO ${sites} BY 1 STEP ${site.width} 0`,
  )
}

/** The fewest sites and rows that keep to the utilization, and that the largest cells can be packed in. */
function coreFor(
  sizes: readonly Size[],
  site: Size,
  { utilization = USUAL_UTILIZATION, aspect = 1 }: DieOptions,
): [sites: number, rows: number] {
  const area = sizes.reduce((sum, { width, height }) => sum + width * height, 0) / utilization
  const most = (side: keyof Size): number =>
    sizes.reduce((largest, size) => Math.max(largest, size[side]), site[side]) / site[side]
  const largest = sizes
    .toSorted((a, b) => b.height - a.height || b.width - a.width)
    .slice(0, MOST_PACKED)
    // Macros that fit only edge to edge would leave their placer no choice.
    .map((size) => (size.height > 4 * site.height ? { width: 1.03 * size.width, height: 1.03 * size.height } : size))
  for (let wanted = area; ; wanted *= 1.03) {
    const rows = Math.max(most('height'), Math.round(Math.sqrt(wanted * aspect) / site.height))
    const sites = Math.max(most('width'), Math.ceil(wanted / (rows * site.height * site.width) - 1e-9))
    if (!(shelvedHeight(largest, sites * site.width) > rows * site.height)) return [sites, rows]
  }
}

/** The height that some boxes take on shelves of a width, by first fit. They come with the tallest first. */
function shelvedHeight(sizes: readonly Size[], width: number): number {
  const shelves: { left: number; height: number }[] = []
  for (const size of sizes) {
    const shelf =
      shelves.find(({ left }) => left >= size.width) ?? shelves[shelves.push({ left: width, height: size.height }) - 1]
    shelf.left -= size.width
  }
  return shelves.reduce((sum, { height }) => sum + height, 0)
}

/** The lowest site that the cells use. Where they name none, the lowest of the library's. */
function commonSite(masters: readonly Master[], { sites }: Library): string {
  const used = new Set(masters.map((master) => (master.class === 'BLOCK' ? '' : master.site)))
  const core = [...sites].filter(([, site]) => !site.isForPads).sort((a, b) => a[1].height - b[1].height)
  const own = core.filter(([name]) => used.has(name))
  const [name, site] = own[0] ?? core[0] ?? []
  if (!name) throw new InputError('No LEF file defines a site, so no rows can be made. Give the technology LEF too.')
  const odd = own.find(
    ([, other]) => Math.abs(other.height / site.height - Math.round(other.height / site.height)) > 1e-6,
  )
  if (odd)
    throw new InputError(`The cells need rows of the sites '${name}' and '${odd[0]}'. Give a floorplan DEF with both.`)
  return name
}
