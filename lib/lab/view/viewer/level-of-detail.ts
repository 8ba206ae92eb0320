// As much of a view as a notebook can hold.
import { firstIndex, indices, picked } from '../../../core/model/arrays'
import type { Design } from '../../../core/model/design'
import { boxAt, grown, overlap } from '../../../core/model/geometry'
import { isMacro, type Layout } from '../../../core/model/layout'
import { netLabels } from '../../../core/tables/placement-tables'
import { cellPicture } from '../layout-picture'
import { dataUrl } from '../text'
import { heatMaps } from './heat-maps'
import type { LayoutView } from './layout-view'
import { packed } from './packing'
import { type Scene, type SceneFilm, type SceneNets, Shape } from './scene'

/** Of the packed scene. With its pictures, a view then adds under 4 MB to a notebook. */
const MOST_BYTES = 2.2e6
/** More cells would not fit in those bytes even without their names, and would make the page slow. */
const MOST_CELLS = 400000
const MOST_PINS = 1500000
const MOST_BLOCKS = 20000
const BACKDROP_PIXELS = 1400
const ADVICE = 'Give plot.layout a smaller window to have them there.'

/** The scene, packed. One that is too large loses the names of its nets, then its nets, and then the cells outside its window. */
export function packedScene(view: LayoutView, mostBytes: number = MOST_BYTES): string {
  const { layout } = view.panels[0]
  const { cellCount } = layout.design
  const isBlock = (cell: number): boolean => shapeOf(layout, cell) !== Shape.standard
  const reach = grown(view.window, view.window.width / 2, view.window.height / 2)
  const isNear = (cell: number): boolean => view.panels.some((panel) => overlap(boxAt(panel.layout, cell), reach))
  const always = new Set([...indices(cellCount, isBlock).subarray(0, MOST_BLOCKS), ...(view.film?.cells ?? [])])
  const choices = [
    () => indices(cellCount),
    () => indices(cellCount, (cell) => always.has(cell) || isNear(cell)),
    () => Int32Array.from(always).sort(),
  ]
  let parts: Buffer[] = []
  for (const choose of choices) {
    const cells = choose()
    if (cells.length > MOST_CELLS) continue
    const scene = sceneOf(view, cells)
    const [own, nets] = [packed(scene), netsAmong(layout.design, cells)]
    parts = [own]
    if (own.length > mostBytes) continue
    const { names, ...wiring } = nets ?? {}
    const extras = nets ? [packed({ nets: wiring }), packed({ netNames: names })] : []
    for (const extra of extras) {
      if (Buffer.concat([...parts, extra]).length > mostBytes) break
      parts.push(extra)
    }
    if (parts.length === 1 && layout.design.netCount > 0)
      parts.push(packed({ notes: [...scene.notes, `The nets are too many to include. ${ADVICE}`] }))
    break
  }
  return parts.map((part) => part.toString('base64')).join(' ')
}

export function shapeOf(layout: Layout, cell: number): number {
  return !layout.design.isMovable(cell) ? Shape.fixed : isMacro(layout, cell) ? Shape.macro : Shape.standard
}

function sceneOf(view: LayoutView, cells: Int32Array): Scene {
  const { layout } = view.panels[0]
  const { design } = layout
  const { rows, library } = design
  const isWhole = cells.length === design.cellCount
  const own = (values: Float64Array): Float64Array => Float64Array.from(cells, (cell) => values[cell])
  const bytes = (values: Uint8Array): Uint8Array => Uint8Array.from(cells, (cell) => values[cell])
  const ofRows = (field: keyof Scene['rows']): Float64Array => Float64Array.from(rows, (row) => row[field])
  const backdrop = (whole: Layout): string =>
    dataUrl(
      'image/webp',
      cellPicture(whole, {
        size: BACKDROP_PIXELS / Math.sqrt(view.panels.length),
        coloring: view.colorings[0],
      }).encodeSync('webp', 70),
    )
  return {
    ...{ bounds: view.bounds, window: view.window, layers: view.layers },
    ...{ unitsPerMicron: library?.unitsPerMicron, core: design.core, rowHeight: design.rowHeight },
    rows: {
      x: ofRows('x'),
      y: ofRows('y'),
      width: ofRows('width'),
      height: ofRows('height'),
      siteWidth: ofRows('siteWidth'),
    },
    shape: Uint8Array.from(cells, (cell) => shapeOf(layout, cell)),
    names: Array.from(cells, (cell) => design.cellNames[cell]),
    master: library && picked(library.cellMaster, cells),
    masters: library?.masters.map(({ name }) => name),
    panels: view.panels.map(({ title, marks, layout: whole }) => ({
      ...{ title, marks, maps: heatMaps(whole), backdrop: isWhole ? undefined : backdrop(whole) },
      ...{ x: own(whole.x), y: own(whole.y), width: own(whole.width), height: own(whole.height) },
      orientation: bytes(whole.orientation),
    })),
    colorings: view.colorings
      .slice(0, isWhole ? undefined : 1)
      .map((coloring) => ({ ...coloring, code: bytes(coloring.code) })),
    film: view.film && filmAmong(view.film, cells),
    notes: isWhole
      ? []
      : [
          `Only ${cells.length} of the ${design.cellCount} cells are here in detail, with the nets between them. The rest are a picture. ${ADVICE}`,
        ],
  }
}

/** The scene always holds the film's cells, but numbers them otherwise. */
function filmAmong(film: SceneFilm, cells: Int32Array): SceneFilm {
  return { ...film, cells: film.cells.map((cell) => firstIndex(cells.length, (i) => cells[i] >= cell)) }
}

/** The pins on some cells, numbered as those are. Undefined if they are too many to try. */
function netsAmong(design: Design, cells: Int32Array): SceneNets | undefined {
  const { netStart, pinCell, pinX, pinY, library } = design
  const place = new Int32Array(design.cellCount).fill(-1)
  cells.forEach((cell, i) => (place[cell] = i))
  const pins = indices(design.pinCount, (pin) => place[pinCell[pin]] >= 0)
  if (pins.length > MOST_PINS) return undefined
  const degree = new Int32Array(design.netCount)
  for (let i = 0, net = 0; i < pins.length; i++) {
    while (pins[i] >= netStart[net + 1]) net++
    degree[net]++
  }
  const pinNames = [...new Set(library?.masters.flatMap((master) => master.pins.map(({ name }) => name)))]
  const numbers = new Map(pinNames.map((name, i) => [name, i]))
  const nameOf = (pin: number): string | undefined => design.masterOf(pinCell[pin])?.pins[library!.masterPin[pin]]?.name
  return {
    degree: degree.filter((count) => count > 0),
    pinCell: pins.map((pin) => place[pinCell[pin]]),
    pinX: Float64Array.from(pins, (pin) => pinX[pin]),
    pinY: Float64Array.from(pins, (pin) => pinY[pin]),
    ...(library && { pinNames, pinName: pins.map((pin) => numbers.get(nameOf(pin)!) ?? -1) }),
    names: netLabels(design).filter((_, net) => degree[net] > 0),
  }
}
