// What placing needs of LEF: sites, routing layers, and the masters with their pins. Lengths are in microns.
import { type EdgeSpacing, insideOf, isRectilinear, type Point } from '../../model/chip'
import type { InputError } from '../../model/errors'
import { boundingBox, type Box, type Size } from '../../model/geometry'
import { Symmetry } from '../../model/rails'
import { endsWithNewline } from '../encoding'
import type { Warn } from '../warnings'
import { Tokens } from './tokens'

export interface Site extends Size {
  readonly isForPads: boolean
  /** For a site that is a stack of others: their names, from the bottom up. */
  readonly pattern: readonly string[]
}

export interface Layer {
  readonly isHorizontal: boolean
  readonly pitch: number
  /** From the die's corner to the first track. */
  readonly offset: number
  readonly width: number
  readonly leastArea: number
  /** kΩ and fF for a micron of wire. They are 0 if the file does not say. */
  readonly resistance: number
  readonly capacitance: number
}

export interface Shape extends Box {
  readonly layer: string
}

export interface MasterPin {
  /** An index into `DIRECTIONS`. */
  direction: number
  use: string
  /** From the master's lower left corner. */
  shapes: Box[]
}

export interface Master extends Size {
  readonly name: string
  /** The first word of its CLASS, or ''. */
  readonly class: string
  /** The second, such as SPACER. */
  readonly subclass: string
  readonly site: string
  readonly symmetry: number
  /** The bits of a bus have square brackets here, whatever the file's BUSBITCHARS. */
  readonly pins: ReadonlyMap<string, MasterPin>
  readonly obstructions: readonly Shape[]
  /** The types of its left edge and of its right edge. */
  readonly edges: readonly [string[], string[]]
}

export interface Library {
  readonly sites: Map<string, Site>
  readonly masters: Map<string, Master>
  /** The routing layers, from the lowest up. */
  readonly layers: Map<string, Layer>
  /** The layers on which a master's obstructions give its true outline. */
  readonly overlapLayers: Set<string>
  /** The masters that cannot be used, each with the error for a design that does. */
  readonly unusable: Map<string, InputError>
  readonly edgeSpacings: EdgeSpacing[]
  unitsPerMicron?: number
  manufacturingGrid?: number
  /** Whether any file has units or layers. */
  hasTechnology: boolean
}

const NAMED_BLOCKS = ['VIA', 'VIARULE', 'NONDEFAULTRULE', 'ARRAY']
const BLOCKS = ['SPACING', 'IRDROP', 'NOISETABLE', 'CORRECTIONTABLE']
const LAYER_FIGURES = ['WIDTH', 'OFFSET', 'AREA', 'RESISTANCE', 'CAPACITANCE', 'EDGECAPACITANCE']
const SYMMETRIES = [Symmetry.x, Symmetry.y, Symmetry.quarterTurn]

/** Reads LEF files, in any order. A master that is defined again replaces the earlier one. */
export async function readLibrary(files: readonly string[], warn: Warn): Promise<Library> {
  const library: Library = {
    ...{ sites: new Map(), masters: new Map(), layers: new Map(), overlapLayers: new Set(['OVERLAP']) },
    ...{ unusable: new Map(), edgeSpacings: [], hasTechnology: false },
  }
  for (const file of files) {
    const again = readInto(library, await Tokens.open(file), warn)
    if (again.length > 0)
      warn(`${file}: ${again.length} masters, such as '${again[0]}', replace earlier ones of their names.`)
  }
  return library
}

/** INPUT or OUTPUT as an index into `DIRECTIONS`. INOUT and FEEDTHRU are both. */
export function directionOf(tokens: Tokens): number {
  return [1, 2, 0, 0][tokens.oneOf(['INPUT', 'OUTPUT', 'INOUT', 'FEEDTHRU'], 'a direction')]
}

/** A name with square brackets for its bus bit, given the two characters that its file uses. */
export function withSquareBrackets(name: string, [open, close]: string): string {
  const at = open === '[' || !name.endsWith(close) ? -1 : name.lastIndexOf(open)
  return at < 0 ? name : `${name.slice(0, at)}[${name.slice(at + 1, -1)}]`
}

export function isSupply({ use }: { readonly use: string }): boolean {
  return use === 'POWER' || use === 'GROUND'
}

/** The master of that name, or an error that says why there is none. `fail` adds where the name was found. */
export function masterNamed(library: Library, name: string, of: string, fail: (problem: string) => Error): Master {
  const master = library.masters.get(name)
  if (master) return master
  throw library.unusable.get(name) ?? fail(`no LEF file defines the master '${name}' of '${of}'. Give its cell LEF too`)
}

function readInto(library: Library, tokens: Tokens, warn: Warn): string[] {
  const again: string[] = []
  let [hasEnd, hasLayers, brackets] = [false, false, '[]']
  while (tokens.word !== '') {
    const { keyword } = tokens
    if (keyword === 'DESIGN' || !tokens.isStatement) throw tokens.unexpected('a LEF statement, such as MACRO')
    hasLayers ||= keyword === 'LAYER' || keyword === 'UNITS'
    hasEnd ||= keyword === 'END'
    if (tokens.accept('MACRO')) {
      const { line } = tokens
      const master = readMaster(tokens, brackets)
      if (Number.isNaN(master.width)) {
        library.unusable.set(master.name, tokens.error(`macro '${master.name}' has no SIZE`, line))
        continue
      }
      if (library.masters.has(master.name)) again.push(master.name)
      library.masters.set(master.name, master)
    } else if (tokens.accept('SITE')) readSite(tokens, library)
    else if (tokens.accept('LAYER')) readLayer(tokens, library)
    else if (tokens.accept('BUSBITCHARS')) brackets = tokens.string('two characters')
    else if (tokens.accept('MANUFACTURINGGRID')) library.manufacturingGrid = tokens.number('a length', 0)
    else if (tokens.accept('UNITS')) readUnits(tokens, library)
    else if (tokens.accept('PROPERTYDEFINITIONS')) readProperties(tokens, library)
    else if (tokens.accept('END')) tokens.expect('LIBRARY')
    else if (tokens.accept('BEGINEXT')) tokens.skipThrough('ENDEXT')
    else if (BLOCKS.includes(keyword)) tokens.skipThrough('END', keyword)
    else if (NAMED_BLOCKS.includes(keyword) && tokens.accept(keyword)) tokens.skipThrough('END', tokens.name('a name'))
    else tokens.skipStatement()
  }
  library.hasTechnology ||= hasLayers
  // END LIBRARY is optional. In a truncated file, a lost master is an error when it is used, but a lost layer would go
  // unnoticed.
  if (!hasEnd && (hasLayers || !endsWithNewline(tokens.text.pieces)))
    warn(`${tokens.file}: it has no END LIBRARY, so it may have been cut short.`)
  return again
}

function readLayer(tokens: Tokens, { layers, overlapLayers }: Library): void {
  const name = tokens.name("a layer's name")
  let [type, isHorizontal] = ['', false]
  const figures: Partial<Record<string, number[]>> = {}
  while (!isEndOf(name, tokens)) {
    const { keyword } = tokens
    if (tokens.accept('TYPE')) type = tokens.keyword
    else if (tokens.accept('DIRECTION')) isHorizontal = tokens.keyword === 'HORIZONTAL'
    else if (tokens.accept('PITCH'))
      for (figures.PITCH = []; tokens.word !== ';';) figures.PITCH.push(tokens.number('a pitch', 0))
    else if (LAYER_FIGURES.includes(keyword)) figures[keyword] ??= tokens.words().map(Number).filter(Number.isFinite)
    tokens.skipStatement()
  }
  const figure = (keyword: string): number | undefined => figures[keyword]?.at(isHorizontal ? -1 : 0)
  const pitch = figure('PITCH')
  if (type === 'OVERLAP') overlapLayers.add(name)
  if (type !== 'ROUTING' || !pitch) return
  const width = figure('WIDTH') || pitch / 2
  layers.set(name, {
    ...{ isHorizontal, pitch, width, offset: figure('OFFSET') ?? pitch / 2, leastArea: figure('AREA') ?? 0 },
    resistance: (figure('RESISTANCE') ?? 0) / width / 1000,
    capacitance: 1000 * ((figure('CAPACITANCE') ?? 0) * width + 2 * (figure('EDGECAPACITANCE') ?? 0)),
  })
}

function readUnits(tokens: Tokens, library: Library): void {
  while (!isEndOf('UNITS', tokens)) {
    if (tokens.accept('DATABASE') && tokens.accept('MICRONS'))
      library.unitsPerMicron ??= tokens.number('a count of units', 1)
    tokens.skipStatement()
  }
}

function readProperties(tokens: Tokens, { edgeSpacings }: Library): void {
  while (!isEndOf('PROPERTYDEFINITIONS', tokens)) {
    const isTable = tokens.accept('LIBRARY') && tokens.accept('LEF58_CELLEDGESPACINGTABLE') && tokens.accept('STRING')
    const entries =
      isTable && tokens.word !== ';'
        ? tokens
            .string('a table')
            .split(/\sEDGETYPE\s/i)
            .slice(1)
        : []
    for (const entry of entries) {
      const words = entry.split(/[\s;]+/).filter((word) => !/^(|EXCEPTABUTTED|SOFT|EXACT|OPTIONAL)$/i.test(word))
      if (Number(words[2]) > 0) edgeSpacings.push({ edges: [words[0], words[1]], distance: Number(words[2]) })
    }
    tokens.skipStatement()
  }
}

function readSite(tokens: Tokens, { sites }: Library): void {
  const { line } = tokens
  const name = tokens.name("a site's name")
  let size: Size | undefined
  let [isForPads, pattern]: [boolean, string[]] = [false, []]
  while (!isEndOf(name, tokens)) {
    if (tokens.accept('SIZE')) size = readSize(tokens)
    else if (tokens.accept('CLASS')) isForPads = tokens.accept('PAD')
    else if (tokens.accept('ROWPATTERN')) pattern = tokens.words().filter((_, i) => i % 2 === 0)
    tokens.skipStatement()
  }
  if (!size || size.width * size.height === 0) throw tokens.error(`site '${name}' needs a SIZE above zero`, line)
  sites.set(name, { ...size, isForPads, pattern })
}

/** One without a SIZE has NaN for its sides. */
function readMaster(tokens: Tokens, brackets: string): Master {
  const name = tokens.name("a macro's name")
  const pins = new Map<string, MasterPin>()
  const edges: [string[], string[]] = [[], []]
  let [size, obstructions]: [Size, Shape[]] = [{ width: NaN, height: NaN }, []]
  let [kind, subclass, site, symmetry, origin] = ['', '', '', 0, [0, 0]]
  while (!isEndOf(name, tokens)) {
    if (tokens.accept('PIN')) readPin(tokens, pins, brackets)
    else if (tokens.accept('OBS')) obstructions = obstructions.concat(readShapes(tokens))
    else if (tokens.accept('DENSITY')) readShapes(tokens)
    else if (tokens.accept('TIMING')) tokens.skipThrough('END', 'TIMING')
    else {
      if (tokens.accept('SIZE')) size = readSize(tokens)
      else if (tokens.accept('CLASS')) [kind, subclass = ''] = tokens.words().map((word) => word.toUpperCase())
      else if (tokens.accept('SITE')) [site = ''] = tokens.words()
      else if (tokens.accept('ORIGIN')) origin = [...readPoint(tokens)]
      else if (tokens.accept('PROPERTY')) readEdgeTypes(tokens, edges)
      else if (tokens.accept('SYMMETRY'))
        while (tokens.word !== ';') symmetry |= SYMMETRIES[tokens.oneOf(['X', 'Y', 'R90'], 'a symmetry')]
      tokens.skipStatement()
    }
  }
  const shifted = <Part extends Box>(part: Part): Part => ({ ...part, x: part.x + origin[0], y: part.y + origin[1] })
  for (const pin of pins.values()) pin.shapes = pin.shapes.map(shifted)
  obstructions = obstructions.map(shifted)
  return { name, class: kind ?? '', subclass, site, ...size, symmetry, pins, obstructions, edges }
}

function readEdgeTypes(tokens: Tokens, [left, right]: [string[], string[]]): void {
  while (tokens.word !== ';') {
    const [name, value] = [tokens.name("a property's name"), tokens.word === ';' ? '' : tokens.string('a value')]
    if (name.toUpperCase() !== 'LEF58_EDGETYPE') continue
    for (const [, side, type] of value.matchAll(/EDGETYPE\s+(LEFT|RIGHT|BOTH)\s+([^\s;]+)/gi)) {
      if (side.toUpperCase() !== 'RIGHT') left.push(type)
      if (side.toUpperCase() !== 'LEFT') right.push(type)
    }
  }
}

function readPin(tokens: Tokens, pins: Map<string, MasterPin>, brackets: string): void {
  const name = tokens.name("a pin's name")
  const key = withSquareBrackets(name, brackets).replaceAll('\\', '')
  const pin = pins.get(key) ?? { direction: 0, use: 'SIGNAL', shapes: [] }
  pins.set(key, pin)
  while (!isEndOf(name, tokens)) {
    if (tokens.accept('PORT')) pin.shapes = pin.shapes.concat(readShapes(tokens))
    else {
      if (tokens.accept('DIRECTION')) pin.direction = directionOf(tokens)
      else if (tokens.accept('USE')) pin.use = tokens.keyword
      tokens.skipStatement()
    }
  }
}

/** Each rectangle and rectilinear polygon as boxes, and the box around any other shape, up to a bare END. */
function readShapes(tokens: Tokens): Shape[] {
  const shapes: Shape[] = []
  let layer = ''
  while (!tokens.accept('END')) {
    const { keyword } = tokens
    if (keyword === '') throw tokens.unexpected("'END'")
    if (tokens.accept('LAYER')) layer = tokens.word
    else if (['RECT', 'POLYGON', 'PATH', 'VIA'].includes(keyword) && tokens.accept(keyword)) {
      while (tokens.accept('ITERATE') || (tokens.accept('MASK') && tokens.name('a mask')));
      const points = [readPoint(tokens)]
      if (keyword === 'RECT') points.push(readPoint(tokens))
      else if (keyword !== 'VIA') while (tokens.word !== ';' && tokens.keyword !== 'DO') points.push(readPoint(tokens))
      const parts = keyword === 'POLYGON' && isRectilinear(points) ? insideOf(points) : []
      if (parts.length === 0) parts.push(boundingBox(points.map(([x, y]) => ({ x, y, width: 0, height: 0 }))))
      for (const part of parts) shapes.push({ ...part, layer })
    }
    tokens.skipStatement()
  }
  return shapes
}

function readPoint(tokens: Tokens): Point {
  const isBracketed = tokens.accept('(')
  const point: Point = [tokens.number('an x coordinate'), tokens.number('a y coordinate')]
  if (isBracketed) tokens.expect(')')
  return point
}

function readSize(tokens: Tokens): Size {
  const width = tokens.number('a width', 0)
  tokens.expect('BY')
  return { width, height: tokens.number('a height', 0) }
}

function isEndOf(name: string, tokens: Tokens): boolean {
  if (tokens.word !== '' && !tokens.accept('END')) return false
  if (!tokens.accept(name.toUpperCase())) throw tokens.unexpected(`'END ${name}'`)
  return true
}
