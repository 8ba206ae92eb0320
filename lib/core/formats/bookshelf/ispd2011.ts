// The two files that the ISPD 2011 contest added to Bookshelf: outlines that are no rectangles, and routing resources.
import { constrain } from '../../model/constrain'
import type { Constraint } from '../../model/constraints'
import { CellKind, Design } from '../../model/design'
import { InputError } from '../../model/errors'
import { type Box, holds } from '../../model/geometry'
import type { RoutingResources } from '../../model/routing-grid'
import { givenBox, intervalsOf } from '../../model/rules'
import { tooManyTiles } from '../limits'
import type { RecordReader } from '../records'

/** The parts of each fixed cell that a .shapes file lists, by the cell. */
export function readShapes(records: RecordReader, design: Design): Map<number, Box[]> {
  const shapes = new Map<number, Box[]>()
  records.nextStarting('shapes')
  records.nextStarting('NumNonRectangularNodes')
  for (let left = records.whole(1, 'a count of nodes'); left > 0; left--) {
    const cell = cellOf(records.need("a node's name"), design)
    if (design.isMovable(cell)) throw records.unexpected(0, 'a fixed node')
    const parts: Box[] = []
    for (let count = records.whole(1, 'a count of shapes', 1); count > 0; count--) {
      records.need('a shape')
      const [x, y] = [records.number(1, 'an x coordinate'), records.number(2, 'a y coordinate')]
      parts.push({ x, y, width: records.size(3, 'a width'), height: records.size(4, 'a height') })
      if (!holds(givenBox(design, cell), parts.at(-1)!))
        throw records.error(`this shape lies outside '${design.cellNames[cell]}'`)
    }
    shapes.set(
      cell,
      parts.filter(({ width, height }) => width * height > 0),
    )
  }
  if (records.next()) throw records.unexpected(0, 'the end of the file')
  return shapes
}

/** The design in which those cells are overlays and their parts are blockages, so that cells may stand in their notches. */
export function withShapes(design: Design, shapes: ReadonlyMap<number, readonly Box[]>): Design {
  const solid = [...shapes].filter(([cell]) => design.kind[cell] === CellKind.fixed)
  const kind = design.kind.slice()
  for (const [cell] of solid) kind[cell] = CellKind.overlay
  const blockages = solid.flatMap(([, parts]) =>
    parts.map((part): Constraint => ({ kind: 'blockage', ...intervalsOf(part) })),
  )
  return constrain(new Design({ ...design.toData(), kind }), blockages)
}

export function readRoute(
  records: RecordReader,
  design: Design,
  shapes: ReadonlyMap<number, readonly Box[]>,
): RoutingResources {
  const numbers = (keyword: string, count: number, kind: 'whole' | 'size' | 'number' = 'size'): number[] => {
    records.nextStarting(keyword)
    return Array.from({ length: count }, (_, i) => records[kind](i + 1, `${count} numbers`))
  }
  records.nextStarting('route')
  const [columns, rows, layerCount] = numbers('Grid', 3, 'whole')
  const fault =
    columns * rows * layerCount === 0
      ? 'expected a grid with tiles and layers'
      : tooManyTiles(columns, rows, layerCount)
  if (fault) throw records.error(fault)
  const [vertical, horizontal, widths, spacings, vias] = [
    'VerticalCapacity',
    'HorizontalCapacity',
    'MinWireWidth',
    'MinWireSpacing',
    'ViaSpacing',
  ].map((keyword) => numbers(keyword, layerCount))
  const layers = vertical.map((verticalCapacity, i) => ({
    verticalCapacity,
    horizontalCapacity: horizontal[i],
    wireWidth: widths[i],
    wireSpacing: spacings[i],
    viaSpacing: vias[i],
  }))
  const [[x, y], [tileWidth, tileHeight]] = [numbers('GridOrigin', 2, 'number'), numbers('TileSize', 2)]
  if (tileWidth * tileHeight === 0) throw records.error('expected tiles with an area')
  const [porosity] = numbers('BlockagePorosity', 1)
  const layerAt = (word: number): number => records.whole(word, 'a layer', 1, layerCount) - 1
  const terminalLayers: [number, number][] = []
  for (let [left] = numbers('NumNiTerminals', 1, 'whole'); left > 0; left--)
    terminalLayers.push([cellOf(records.need('a terminal'), design), layerAt(1)])
  const blockages: RoutingResources['blockages'][number][] = []
  for (let [left] = numbers('NumBlockageNodes', 1, 'whole'); left > 0; left--) {
    const cell = cellOf(records.need('a node'), design)
    for (let i = records.whole(1, 'a count of layers', 0, layerCount); i > 0; i--)
      for (const part of shapes.get(cell) ?? [givenBox(design, cell)])
        blockages.push({ ...part, layer: layerAt(1 + i) })
  }
  return {
    grid: { columns, rows, x, y, tileWidth, tileHeight, layers },
    blockages,
    porosity: Math.min(1, porosity),
    terminalLayers,
  }
}

function cellOf(records: RecordReader, design: Design): number {
  try {
    return design.cell(records.word(0))
  } catch (error) {
    throw error instanceof InputError ? records.unexpected(0, 'a node of the .nodes file') : error
  }
}
