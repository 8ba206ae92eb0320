// What a view of a layout holds. It is plain data, which the browser's viewer and the picture both draw.
import type { Box, Rects } from '../../../core/model/geometry'

/** The names of the layers that the layout viewer can show. */
export const LAYERS = [
  'cells',
  'macros',
  'rows',
  'pins',
  'fences',
  'blockages',
  'constraints',
  'density',
  'congestion',
  'violations',
  'moves',
  'marked',
] as const

/** A part of a layout's view that can be turned on and off. */
export type Layer = (typeof LAYERS)[number]

/** How a cell is drawn. */
export const Shape = { standard: 0, macro: 1, fixed: 2 } as const

export const LAYOUT_COLORS = { cell: '#4f9bd0', macro: '#E69F00', fixed: '#555555', none: '#d4d4d4' } as const

/** The code of a cell that a colouring has no value for. */
export const NO_COLOR = 255

export interface Coloring {
  readonly name: string
  /** For each cell, an index into `palette`. */
  readonly code: Uint8Array
  readonly palette: readonly string[]
  /** For categories: the name of each colour. */
  readonly labels?: readonly string[]
  /** For numbers: the values of the first and the last colour. */
  readonly range?: readonly [low: number, high: number]
  /** Whether macros take it too, in place of their own colour. */
  readonly coversMacros?: boolean
}

/** Outlines and lines of one kind, over the cells. */
export interface Mark {
  readonly layer: Layer
  readonly name: string
  readonly color: string
  readonly dash?: 'dash' | 'dot'
  readonly isFilled?: boolean
  /** In pixels. */
  readonly lineWidth: number
  /** Four numbers each: x, y, width and height. */
  readonly boxes: Float64Array
  /** Four numbers each: from x and y, to x and y. */
  readonly lines: Float64Array
  readonly hasArrows?: boolean
}

export interface HeatMap {
  readonly layer: Layer
  readonly name: string
  readonly box: Box
  readonly columns: number
  /** Row by row from the bottom, in hundredths. */
  readonly values: Uint8Array
}

/** One placement. */
export interface Panel extends Rects {
  readonly title: string
  readonly orientation: Uint8Array
  readonly marks: readonly Mark[]
  readonly maps: readonly HeatMap[]
  /** A picture of the whole chip, as a data URL, where the scene holds only some of its cells. */
  readonly backdrop?: string
}

/** Nets in compressed rows, with the offsets that pins have on upright cells. */
export interface SceneNets {
  readonly degree: Int32Array
  readonly pinCell: Int32Array
  readonly pinX: Float64Array
  readonly pinY: Float64Array
  /** An index into `pinNames`. */
  readonly pinName?: Int32Array
  readonly pinNames?: readonly string[]
  readonly names?: readonly string[]
}

/** A run through time. */
export interface SceneFilm {
  /** The cells that the frames hold, which may be a sample. */
  readonly cells: Int32Array
  /** How many cells each of those stands for. */
  readonly weight: number
  /** A frame's positions are in steps of this length from the corner of the scene's bounds. */
  readonly pitch: number
  /** Each but the first is the change from the one before. */
  readonly frames: readonly { label: string; step: number; x: Int32Array; y: Int32Array }[]
  readonly curve: { readonly step: number[]; readonly hpwl: (number | null)[]; readonly overflow: (number | null)[] }
}

export interface Scene {
  /** Where they are known. */
  readonly unitsPerMicron?: number
  /** The core and the fixed cells. */
  readonly bounds: Box
  readonly core: Box
  /** What shows at first. */
  readonly window: Box
  readonly rowHeight: number
  readonly rows: Rects & { readonly siteWidth: Float64Array }
  /** One of `Shape` for each cell. */
  readonly shape: Uint8Array
  readonly names?: readonly string[]
  /** An index into `masters`, or -1. */
  readonly master?: Int32Array
  readonly masters?: readonly string[]
  readonly nets?: SceneNets
  readonly panels: readonly Panel[]
  /** The first shows at first. */
  readonly colorings: readonly Coloring[]
  /** Those that show at first. */
  readonly layers: readonly Layer[]
  readonly film?: SceneFilm
  /** What was left out, in sentences. */
  readonly notes: readonly string[]
}

/** A heat map's colours by its value: blue up to 1, and red past it. */
export const HEAT_SCALE: readonly (readonly [value: number, color: string])[] = [
  [0, '#ffffff'],
  [0.5, '#b5d7ee'],
  [1, '#4f9bd0'],
  [1.16, '#f3d9a4'],
  [1.5, '#D55E00'],
  [2, '#5e1d00'],
]

/** Rows show from this height in pixels, and pins from the next. */
export const LEAST_PIXELS = { rows: 6, pins: 26 } as const

/** A cell's colour as '#rrggbb'. */
export function colorIn(coloring: Coloring, shape: number, cell: number): string {
  if (shape === Shape.fixed) return LAYOUT_COLORS.fixed
  if (shape === Shape.macro && !coloring.coversMacros) return LAYOUT_COLORS.macro
  return coloring.palette[coloring.code[cell]] ?? LAYOUT_COLORS.none
}

/** Round values within a range, about `count` of them. */
export function ticksIn(low: number, high: number, count: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / count))
  const step = decade * ([1, 2, 5].find((factor) => count * factor * decade >= high - low) ?? 10)
  const first = Math.ceil(low / step)
  const length = Math.floor(high / step) - first + 1
  return length > 0 && length < 100
    ? Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)))
    : []
}
