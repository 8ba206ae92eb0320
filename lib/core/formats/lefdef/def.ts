// DEF's grammar: statements, sections of entries, and the clauses that several of them share.
import type { Point } from '../../model/chip'
import { boundingBox, type Box, ORIENTATIONS, turnedX, turnedY } from '../../model/geometry'
import { mostEntries, tooManyEntries } from '../limits'
import type { Warn } from '../warnings'
import { directionOf, isSupply } from './lef'
import type { Tokens } from './tokens'

/**
 * A reader for each keyword. It is called after the keyword, or after the dash of a section's entry, and may stop
 * anywhere before the semicolon.
 */
export type Readers = Readonly<Partial<Record<string, () => void>>>

export interface Location {
  readonly x: number
  readonly y: number
  readonly orientation: number
}

export interface Component {
  readonly name: string
  readonly master: string
  readonly line: number
  status: 'UNPLACED' | 'PLACED' | 'FIXED' | 'COVER'
  location?: Location
  halo?: [left: number, bottom: number, right: number, top: number]
  region?: string
  /** Where the text has its status and location. Without them, an empty stretch where they would go. */
  span?: Span
}

/** A stretch of the text. */
export type Span = readonly [start: number, end: number]

/** An entry of PINS. */
export interface Port {
  readonly name: string
  net?: string
  netSpan?: Span
  /** An index into `DIRECTIONS`. */
  direction: number
  isSupply: boolean
  /** The box around its shapes, if it has a location. */
  box?: Box
  /** The clauses that give its shapes and locations, each with the blanks and the plus before it. */
  readonly geometry: Span[]
  /** Where another clause would go. */
  end: number
}

/** Where the text has a section, its count and its entries. The last END counts as a section without entries. */
export interface Section {
  readonly span: Span
  readonly count: Span
  readonly entries: readonly Span[]
}

const SECTIONS =
  `VIAS STYLES NONDEFAULTRULES REGIONS COMPONENTS PINS PINPROPERTIES BLOCKAGES SLOTS FILLS SPECIALNETS NETS
  SCANCHAINS GROUPS IOTIMINGS CONSTRAINTS ASSERTIONS`.split(/\s+/)
const STATUSES = ['UNPLACED', 'PLACED', 'FIXED', 'COVER']
const SHAPES = ['LAYER', 'POLYGON', 'VIA']

/** Walks a DEF file up to END DESIGN, and gives its sections. What has no reader is passed over. */
export function walkDef(tokens: Tokens, readers: Readers, warn: Warn): Map<string, Section> {
  const sections = new Map<string, Section>()
  while (tokens.keyword !== 'END') {
    const { keyword } = tokens
    if (keyword === '') throw tokens.unexpected("'END DESIGN'")
    if (!tokens.isStatement || ['MACRO', 'LAYER', 'SITE'].includes(keyword))
      throw tokens.unexpected('a DEF statement, such as COMPONENTS')
    if (keyword === 'BEGINEXT') tokens.skipThrough('ENDEXT')
    else if (keyword === 'HISTORY') tokens.skipText()
    else if (keyword === 'PROPERTYDEFINITIONS') tokens.skipThrough('END', keyword)
    else if (SECTIONS.includes(keyword)) sections.set(keyword, walkSection(tokens, keyword, readers[keyword], warn))
    else {
      if (keyword !== ';') tokens.advance()
      readers[keyword]?.()
      tokens.skipStatement()
    }
  }
  const span = [tokens.start, tokens.start] as const
  for (const keyword of ['END', 'DESIGN']) tokens.expect(keyword)
  return sections.set('END', { span, count: span, entries: [] })
}

function walkSection(tokens: Tokens, section: string, read: (() => void) | undefined, warn: Warn): Section {
  const { line, start } = tokens
  tokens.advance()
  const count = [tokens.start, tokens.start + tokens.word.length] as const
  const declared = tokens.number('a count', 0)
  const entries: Span[] = []
  tokens.expect(';')
  let found = 0
  for (; !tokens.accept('END'); found++) {
    const entry = tokens.start
    if (!tokens.accept('-')) throw tokens.unexpected(`'-' or 'END ${section}'`)
    if (read && found > mostEntries(declared)) throw tokens.error(tooManyEntries(section, declared))
    read?.()
    tokens.skipStatement()
    if (read) entries.push([entry, tokens.lastEnd])
  }
  tokens.expect(section)
  if (read && found !== declared) warn(`${tokens.file}:${line}: ${section} says ${declared}, but there are ${found}.`)
  return { span: [start, tokens.lastEnd], count, entries }
}

/** Gives the keyword of each `+` clause up to the semicolon, and passes over whatever the caller leaves of it. */
export function* clauses(tokens: Tokens): Generator<string, void> {
  for (;;) {
    while (!['+', ';', '-', ''].includes(tokens.word)) tokens.advance()
    if (tokens.word === ';') return
    // A dash starts the next entry, so this one has lost its semicolon.
    if (!tokens.accept('+')) throw tokens.unexpected("';'")
    yield tokens.keyword
  }
}

export function readComponent(tokens: Tokens): Component {
  const { line } = tokens
  const [name, master] = [tokens.name("a component's name"), tokens.name("a master's name")]
  const component: Component = { name, master, line, status: 'UNPLACED' }
  for (const keyword of clauses(tokens)) {
    const { start } = tokens
    tokens.name('a keyword')
    if (STATUSES.includes(keyword)) {
      const location = keyword !== 'UNPLACED' || tokens.word === '(' ? readLocation(tokens) : undefined
      component.status = keyword as Component['status']
      component.location = keyword === 'UNPLACED' ? undefined : location
      component.span = [start, tokens.lastEnd]
    } else if (keyword === 'HALO') {
      tokens.accept('SOFT')
      const margin = (): number => tokens.number('a margin', 0)
      component.halo = [margin(), margin(), margin(), margin()]
    } else if (keyword === 'REGION') component.region = tokens.name("a region's name")
  }
  component.span ??= [tokens.lastEnd, tokens.lastEnd]
  return component
}

export function readPort(tokens: Tokens): Port {
  const port: Port = { name: tokens.name("a pin's name"), direction: 0, isSupply: false, geometry: [], end: 0 }
  const parts: { points: Point[]; at?: Location }[] = [{ points: [] }]
  while (tokens.word !== ';') {
    const start = tokens.lastEnd
    if (tokens.word === '-' || tokens.word === '') throw tokens.unexpected("';'")
    if (tokens.name("';'") !== '+') continue
    const [keyword, part] = [tokens.name('a keyword').toUpperCase(), parts.at(-1)!]
    if (keyword === 'DIRECTION') port.direction = directionOf(tokens)
    else if (keyword === 'SPECIAL' || (keyword === 'USE' && isSupply({ use: tokens.keyword }))) port.isSupply = true
    else if (keyword === 'NET') {
      port.netSpan = [tokens.start, tokens.start + tokens.word.length]
      port.net = tokens.name("a net's name")
    } else if (keyword === 'PORT') parts.push({ points: [] })
    else if (STATUSES.includes(keyword)) part.at = keyword === 'UNPLACED' ? undefined : readLocation(tokens)
    else if (SHAPES.includes(keyword)) {
      while (tokens.word !== '(') tokens.name("'('")
      part.points = part.points.concat(readPoints(tokens))
    }
    if (['PORT', ...STATUSES, ...SHAPES].includes(keyword)) port.geometry.push([start, tokens.lastEnd])
  }
  const corners = parts.flatMap(({ points, at }) =>
    (!at ? [] : points.length > 0 ? points : [[0, 0]]).map(([dx, dy]) => ({
      ...{ x: at!.x + turnedX(at!.orientation, dx, dy), y: at!.y + turnedY(at!.orientation, dx, dy) },
      ...{ width: 0, height: 0 },
    })),
  )
  return { ...port, end: tokens.lastEnd, box: corners.length > 0 ? boundingBox(corners) : undefined }
}

export function readLocation(tokens: Tokens): Location {
  const [x, y] = readPoint(tokens)
  return { x, y, orientation: tokens.oneOf(ORIENTATIONS, 'an orientation') }
}

/** A star repeats a coordinate of the point before. */
function readPoint(tokens: Tokens, before?: Point): Point {
  tokens.expect('(')
  const [x, y] = ['an x coordinate', 'a y coordinate'].map((expected, i) =>
    before && tokens.accept('*') ? before[i] : tokens.number(expected),
  )
  tokens.expect(')')
  return [x, y]
}

/** One point or more. */
export function readPoints(tokens: Tokens): Point[] {
  const points = [readPoint(tokens)]
  while (tokens.word === '(') points.push(readPoint(tokens, points.at(-1)))
  return points
}
