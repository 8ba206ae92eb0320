// What placing needs of LEF: sites, routing layers, and the masters with their pins. Lengths are in microns.
import { boundingBox, type Box, type Size } from '../../model/geometry'
import { Symmetry } from '../../model/rails'
import { endsWithNewline } from '../encoding'
import type { Warn } from '../warnings'
import { Tokens } from './tokens'

export interface Site extends Size {
  readonly isForPads: boolean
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
  readonly pins: ReadonlyMap<string, MasterPin>
}

export interface Library {
  readonly sites: Map<string, Site>
  readonly masters: Map<string, Master>
  /** The routing layers, from the lowest up. */
  readonly layers: Map<string, { isHorizontal: boolean; pitch: number }>
  /** Whether any file has units or layers. */
  hasTechnology: boolean
}

const NAMED_BLOCKS = ['VIA', 'VIARULE', 'NONDEFAULTRULE', 'ARRAY']
const BLOCKS = ['UNITS', 'PROPERTYDEFINITIONS', 'SPACING', 'IRDROP', 'NOISETABLE', 'CORRECTIONTABLE']
const SYMMETRIES = [Symmetry.x, Symmetry.y, Symmetry.quarterTurn]

/** Reads LEF files, in any order. A master that is defined again replaces the earlier one. */
export async function readLibrary(files: readonly string[], warn: Warn): Promise<Library> {
  const library: Library = { sites: new Map(), masters: new Map(), layers: new Map(), hasTechnology: false }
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

function readInto(library: Library, tokens: Tokens, warn: Warn): string[] {
  const again: string[] = []
  let [hasEnd, hasLayers] = [false, false]
  while (tokens.word !== '') {
    const { keyword } = tokens
    if (keyword === 'DESIGN' || !tokens.isStatement) throw tokens.unexpected('a LEF statement, such as MACRO')
    hasLayers ||= keyword === 'LAYER' || keyword === 'UNITS'
    hasEnd ||= keyword === 'END'
    if (tokens.accept('MACRO')) {
      const master = readMaster(tokens)
      if (library.masters.has(master.name)) again.push(master.name)
      library.masters.set(master.name, master)
    } else if (tokens.accept('SITE')) readSite(tokens, library)
    else if (tokens.accept('LAYER')) readLayer(tokens, library)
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

function readLayer(tokens: Tokens, { layers }: Library): void {
  const name = tokens.name("a layer's name")
  let [isForRouting, isHorizontal, pitches] = [false, false, [0]]
  while (!isEndOf(name, tokens)) {
    if (tokens.accept('TYPE')) isForRouting = tokens.keyword === 'ROUTING'
    else if (tokens.accept('DIRECTION')) isHorizontal = tokens.keyword === 'HORIZONTAL'
    else if (tokens.accept('PITCH')) for (pitches = []; tokens.word !== ';';) pitches.push(tokens.number('a pitch', 0))
    tokens.skipStatement()
  }
  const pitch = pitches.at(isHorizontal ? -1 : 0)
  if (isForRouting && pitch) layers.set(name, { isHorizontal, pitch })
}

function readSite(tokens: Tokens, { sites }: Library): void {
  const { line } = tokens
  const name = tokens.name("a site's name")
  let size: Size | undefined
  let isForPads = false
  while (!isEndOf(name, tokens)) {
    if (tokens.accept('SIZE')) size = readSize(tokens)
    else if (tokens.accept('CLASS')) isForPads = tokens.accept('PAD')
    tokens.skipStatement()
  }
  if (!size || size.width * size.height === 0) throw tokens.error(`site '${name}' needs a SIZE above zero`, line)
  sites.set(name, { ...size, isForPads })
}

function readMaster(tokens: Tokens): Master {
  const { line } = tokens
  const name = tokens.name("a macro's name")
  const pins = new Map<string, MasterPin>()
  let size: Size | undefined
  let [kind, subclass, site, symmetry, origin] = ['', '', '', 0, [0, 0]]
  while (!isEndOf(name, tokens)) {
    if (tokens.accept('PIN')) readPin(tokens, pins)
    else if (tokens.accept('OBS') || tokens.accept('DENSITY')) readShapes(tokens)
    else if (tokens.accept('TIMING')) tokens.skipThrough('END', 'TIMING')
    else {
      if (tokens.accept('SIZE')) size = readSize(tokens)
      else if (tokens.accept('CLASS')) [kind, subclass = ''] = tokens.words().map((word) => word.toUpperCase())
      else if (tokens.accept('SITE')) [site = ''] = tokens.words()
      else if (tokens.accept('ORIGIN')) origin = readPoint(tokens)
      else if (tokens.accept('SYMMETRY'))
        while (tokens.word !== ';') symmetry |= SYMMETRIES[tokens.oneOf(['X', 'Y', 'R90'], 'a symmetry')]
      tokens.skipStatement()
    }
  }
  if (!size) throw tokens.error(`macro '${name}' has no SIZE`, line)
  for (const pin of pins.values())
    pin.shapes = pin.shapes.map((shape) => ({ ...shape, x: shape.x + origin[0], y: shape.y + origin[1] }))
  return { name, class: kind ?? '', subclass, site, ...size, symmetry, pins }
}

function readPin(tokens: Tokens, pins: Map<string, MasterPin>): void {
  const name = tokens.name("a pin's name")
  const pin = pins.get(name) ?? { direction: 0, use: 'SIGNAL', shapes: [] }
  pins.set(name, pin)
  while (!isEndOf(name, tokens)) {
    if (tokens.accept('PORT')) pin.shapes = pin.shapes.concat(readShapes(tokens))
    else {
      if (tokens.accept('DIRECTION')) pin.direction = directionOf(tokens)
      else if (tokens.accept('USE')) pin.use = tokens.keyword
      tokens.skipStatement()
    }
  }
}

/** The box around each rectangle, polygon, path and via, up to a bare END. */
function readShapes(tokens: Tokens): Box[] {
  const shapes: Box[] = []
  while (!tokens.accept('END')) {
    const { keyword } = tokens
    if (keyword === '') throw tokens.unexpected("'END'")
    if (['RECT', 'POLYGON', 'PATH', 'VIA'].includes(keyword) && tokens.accept(keyword)) {
      while (tokens.accept('ITERATE') || (tokens.accept('MASK') && tokens.name('a mask')));
      const points = [readPoint(tokens)]
      if (keyword === 'RECT') points.push(readPoint(tokens))
      else if (keyword !== 'VIA') while (tokens.word !== ';' && tokens.keyword !== 'DO') points.push(readPoint(tokens))
      shapes.push(boundingBox(points.map(([x, y]) => ({ x, y, width: 0, height: 0 }))))
    }
    tokens.skipStatement()
  }
  return shapes
}

function readPoint(tokens: Tokens): number[] {
  const isBracketed = tokens.accept('(')
  const point = [tokens.number('an x coordinate'), tokens.number('a y coordinate')]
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
