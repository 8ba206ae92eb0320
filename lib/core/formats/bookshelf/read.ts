import { dirname, isAbsolute, join } from 'node:path'
import { CellKind, Design } from '../../model/design'
import { DesignBuilder } from '../../model/design-builder'
import { InputError } from '../../model/errors'
import type { Box, Size } from '../../model/geometry'
import { findFile, findListedFile, stemOf } from '../paths'
import { NameIndex } from '../name-index'
import { inputAt, noteInputs, type OutputFormat } from '../outputs'
import { RecordReader } from '../records'
import type { Warn } from '../warnings'
import { addBlock } from './blocks'
import { readRoute, readShapes, withShapes } from './ispd2011'
import { parsePosition } from './pl'
import { parseRows } from './scl'

const EXTENSIONS = /^(nodes|blocks|nets|wts|pl|scl|shapes|route)$/i
const MAY_BE_EMPTY = ['pl', 'wts']
/** The most words to try as one file name with spaces. Each try is a look-up on the disk. */
const MOST_WORDS_IN_A_NAME = 16

/** Reads the design that a Bookshelf .aux file names, or a .blocks file with the .nets and .pl files of its name. */
export async function readBookshelf(aux: string, warn: Warn): Promise<Design> {
  const files = /\.blocks(\.gz)?$/i.test(aux) ? filesBeside(aux) : await listedFiles(aux, warn)
  const open = async (extension: string): Promise<RecordReader> => {
    const file = files.get(extension)
    if (!file) throw new InputError(`${aux}: names no .${extension} file. Is it a Bookshelf .aux file?`)
    const records = await RecordReader.open(file)
    if (records.isBlank && !MAY_BE_EMPTY.includes(extension)) throw new InputError(`${file}: the file is empty.`)
    return records
  }
  const reader = new DesignReader(stemOf(aux), warn)
  const hasBlocks = files.has('blocks')
  if (hasBlocks) reader.readBlocks(await open('blocks'))
  else reader.readNodes(await open('nodes'))
  reader.readNets(await open('nets'))
  if (!hasBlocks || reader.hasTerminals || findFile(files.get('pl') ?? '')) reader.readPositions(await open('pl'))
  if (!hasBlocks) for (const row of parseRows(await open('scl'), warn)) reader.builder.addRow(row)
  const weights = files.get('wts')
  if (weights && findFile(weights)) reader.readWeights(await open('wts'))
  else if (weights) warn(`${weights}: no such file, so every net weighs 1.`)
  let design = reader.builder.build()
  const shapes = files.has('shapes') ? readShapes(await open('shapes'), design) : new Map<number, Box[]>()
  if (files.has('route'))
    design = new Design({ ...design.toData(), routingResources: readRoute(await open('route'), design, shapes) })
  if (shapes.size > 0) design = withShapes(design, shapes)
  // Which results may overwrite the .pl file. A floorplan moves the pads, and does not record which blocks were fixed.
  const isAllMovable = design.movable.length === design.cellCount
  const replacing: OutputFormat[] = isAllMovable ? ['pl', 'floorplan'] : hasBlocks ? [] : ['pl']
  noteInputs(
    design,
    [...files].flatMap(([extension, file]) => inputAt(file, ...(extension === 'pl' ? replacing : []))),
  )
  return design
}

function filesBeside(blocks: string): Map<string, string> {
  const beside = (extension: string): string => {
    const path = blocks.replace(/blocks(\.gz)?$/i, extension)
    return findListedFile(path) ?? path
  }
  const files = new Map(Object.entries({ blocks, nets: beside('nets'), pl: beside('pl') }))
  return findFile(beside('wts')) ? files.set('wts', beside('wts')) : files
}

async function listedFiles(aux: string, warn: Warn): Promise<Map<string, string>> {
  const records = await RecordReader.open(aux)
  const files = new Map<string, string>()
  while (records.next()) {
    for (let i = 0, first = 0; i < records.length; i++) {
      const extension = /\.(\w+?)(\.gz)?"?$/i.exec(records.word(i))?.[1]
      if (!extension) continue
      // A name may have spaces in it, so the words before it are tried too, the most first.
      const words = Array.from({ length: Math.min(i - first + 1, MOST_WORDS_IN_A_NAME) }, (_, back) =>
        records.word(i - back),
      )
      const paths = words.map((_, count) =>
        pathOf(
          words
            .slice(0, count + 1)
            .reverse()
            .join(' '),
          aux,
        ),
      )
      const found = paths.map(findListedFile).findLast(Boolean)
      if (!found && !EXTENSIONS.test(extension)) continue
      files.set(extension.toLowerCase(), found ?? paths[0])
      first = i + 1
    }
  }
  // Many .aux files have no final newline. Warn only if truncation could have dropped an optional file: any other loss
  // is an error.
  const isLeftOut = (extension: string): boolean =>
    !files.has(extension) && findFile(join(dirname(aux), `${stemOf(aux)}.${extension}`)) !== undefined
  if (files.has('nets') && (isLeftOut('wts') || (files.has('blocks') && isLeftOut('pl')))) records.checkEnd(warn)
  return files
}

function pathOf(listed: string, aux: string): string {
  const name = listed.replace(/^"|"$/g, '').replaceAll('\\', '/')
  return isAbsolute(name) && findFile(name) ? name : join(dirname(aux), name)
}

/** A cell may be named NetDegree too, and then a direction follows. */
function startsNet(records: RecordReader): boolean {
  return records.is(0, 'netdegree') && !/^[IOB]$/i.test(records.word(1))
}

class DesignReader {
  readonly builder: DesignBuilder
  private readonly cells = new NameIndex()
  private readonly netNames: string[] = []
  private readonly unlocatedTerminals = new Set<string>()
  private cellFile = '.nodes'

  constructor(
    name: string,
    private readonly warn: Warn,
  ) {
    this.builder = new DesignBuilder(name)
  }

  get hasTerminals(): boolean {
    return this.unlocatedTerminals.size > 0
  }

  readBlocks(records: RecordReader): void {
    this.cellFile = '.blocks'
    records.need('a block')
    const counts = { NumSoftRectangularBlocks: 0, NumHardRectilinearBlocks: 0, NumTerminals: 0 }
    const declared = Object.keys(counts).reduce((sum, header) => sum + (records.countOf(header) ?? 0), 0)
    let isLastWhole: boolean
    do {
      records.requireNear(declared || undefined, this.cells.names.length, 'blocks')
      const name = records.word(0)
      if (records.numberIn(this.cells) >= 0) throw records.error(`block '${name}' is declared twice`)
      const { header } = addBlock(this.builder, records)
      this.cells.add(name)
      counts[header]++
      isLastWhole = header !== 'NumSoftRectangularBlocks'
      if (header === 'NumTerminals') this.unlocatedTerminals.add(name)
    } while (records.next())
    for (const [header, count] of Object.entries(counts)) records.checkCount(header, count, this.warn)
    // The GSRC files have no final newline. Truncation in a keyword or between brackets is a parse error, so it needs
    // no warning.
    if (!isLastWhole || declared !== this.cells.names.length) records.checkEnd(this.warn)
  }

  readNodes(records: RecordReader): void {
    let hasMore = records.next()
    const declared = records.countOf('NumNodes')
    if (!hasMore && declared !== 0) throw records.error('expected a cell, found the end of the file')
    for (; hasMore; hasMore = records.next()) {
      records.requireNear(declared, this.cells.names.length, 'cells')
      const name = records.word(0)
      if (records.numberIn(this.cells) >= 0) throw records.error(`cell '${name}' is declared twice`)
      const cell = this.builder.addCell(name, records.size(1, 'a width'), records.size(2, 'a height'))
      this.cells.add(name)
      if (records.length === 3) continue
      const overlay = records.is(3, 'terminal_ni')
      if (!overlay && !records.is(3, 'terminal')) throw records.unexpected(3, 'terminal or terminal_NI')
      this.builder.fix(cell, { overlay })
      this.unlocatedTerminals.add(name)
    }
    records.checkEnd(this.warn)
    records.checkCount('NumNodes', this.cells.names.length, this.warn)
    records.checkCount('NumTerminals', this.unlocatedTerminals.size, this.warn)
  }

  readNets(records: RecordReader): void {
    let netCount = 0
    let pinCount = 0
    let hasMore = records.next()
    const declared = records.countOf('NumNets')
    if (!hasMore && (declared !== 0 || records.countOf('NumPins')))
      throw records.error("expected a net, found the end of the file. A design without nets says 'NumNets : 0'")
    let longestPin = 0
    let lastPin = 0
    for (; hasMore; hasMore = records.next(), netCount++) {
      if (!records.is(0, 'netdegree')) throw records.unexpected(0, 'NetDegree')
      records.requireNear(declared, netCount, 'nets')
      const { line } = records
      const degree = records.whole(1, 'a pin count')
      this.netNames.push(records.word(2))
      this.builder.addNet(undefined, this.netNames[netCount])
      lastPin = 0
      for (let pin = 0; pin < degree; pin++, pinCount++) {
        if (records.next() && !startsNet(records)) this.readPin(records)
        else throw records.error(`expected ${degree} pins on this net, found ${pin}`, line)
        longestPin = Math.max(longestPin, (lastPin = records.length))
      }
    }
    if (records.isShortOf('NumNets', netCount) && records.isShortOf('NumPins', pinCount) && !records.endsWithNewline)
      throw records.error(`expected the nets that the header counts, found the end of the file after ${netCount}`)
    records.checkCount('NumNets', netCount, this.warn)
    records.checkCount('NumPins', pinCount, this.warn)
    // The GSRC files have no final newline. Their pins are just a name and a direction, so a last line with both is
    // complete.
    if (declared !== netCount || lastPin !== 2 || longestPin !== 2) records.checkEnd(this.warn)
  }

  readPositions(records: RecordReader): void {
    const seen = new Uint8Array(this.cells.names.length)
    let endsOnFixed = true
    while (records.next()) {
      const cell = this.cellOf(records)
      if (seen[cell]++) throw records.error(`cell '${records.word(0)}' has a position already`)
      const { x, y, orientation, kind } = parsePosition(records)
      this.builder.locate(cell, x, y, orientation)
      if (kind !== CellKind.movable) this.builder.fix(cell, { overlay: kind === CellKind.overlay })
      const isTerminal = this.hasTerminals && this.unlocatedTerminals.delete(this.cells.names[cell])
      endsOnFixed = isTerminal || kind !== CellKind.movable
    }
    for (const name of this.unlocatedTerminals)
      throw records.error(`expected the position of terminal '${name}', found the end of the file`)
    records.checkEnd(this.warn)
    // A file may list only the fixed cells. If it ends on a movable cell and omits others, it may be truncated.
    const unlisted = seen.reduce((count, isSeen) => count + 1 - isSeen, 0)
    if (!endsOnFixed && unlisted > 0) {
      const example = this.cells.names[seen.indexOf(0)]
      this.warn(
        `${records.file}: no position for ${unlisted} cells, such as '${example}', so it may have been cut short.`,
      )
    }
  }

  /** Many benchmarks list cells here, with their areas. Those lines mean nothing to a placer. */
  readWeights(records: RecordReader): void {
    const weights: [net: number, weight: number][] = []
    const strangers: string[] = []
    const nets = new Map<string, number>()
    let listsCells = false
    for (let isFirst = true; records.next(); isFirst = false) {
      if (isFirst) this.netNames.forEach((name, net) => name && nets.set(name, net))
      const name = records.word(0)
      const net = nets.get(name)
      if (net !== undefined) weights.push([net, records.size(1, 'a weight')])
      else if (records.numberIn(this.cells) >= 0) listsCells = true
      else strangers.push(name)
    }
    records.checkEnd(this.warn)
    // Nets may be named after the cells that drive them. A cell's area must not then be taken for its net's weight.
    const isAmbiguous = (net: number): boolean => listsCells && this.cells.find(this.netNames[net]) >= 0
    for (const [net, weight] of weights) if (!isAmbiguous(net)) this.builder.weighNet(net, weight)
    if (strangers.length > 0 && !listsCells) {
      this.warn(`${records.file}: ${strangers.length} weights, such as that of '${strangers[0]}', belong to no net.`)
    }
  }

  private readPin(records: RecordReader): void {
    const cell = this.cellOf(records)
    const direction = records.is(1, 'i') ? 1 : records.is(1, 'o') ? 2 : records.is(1, 'b') ? 0 : undefined
    const offset = direction === undefined ? 1 : 2
    if (records.length <= offset) return this.builder.addPin(cell, 0, 0, direction)
    const dx = this.offset(
      records,
      offset,
      offset === 1 ? 'a direction (I, O or B) or an x offset' : 'an x offset',
      cell,
      'width',
    )
    this.builder.addPin(cell, dx, this.offset(records, offset + 1, 'a y offset', cell, 'height'), direction)
  }

  /** In units, or as `%50` for half of the cell's side. */
  private offset(records: RecordReader, index: number, expected: string, cell: number, side: keyof Size): number {
    if (records.initial(index) !== '%') return records.number(index, expected)
    return (records.number(index, expected, records.word(index).slice(1)) / 100) * this.builder.sizeOf(cell)[side]
  }

  private cellOf(records: RecordReader): number {
    const cell = records.numberIn(this.cells)
    if (cell < 0) throw records.unexpected(0, `a cell of the ${this.cellFile} file`)
    return cell
  }
}
