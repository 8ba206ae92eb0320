// Cells as pixels. The viewer runs this in the browser too, so a picture and a live view look alike.
import { BinGrid } from '../../core/model/bin-grid'
import type { Box, Rects } from '../../core/model/geometry'

export type Rgb = readonly [red: number, green: number, blue: number]

export interface Raster {
  readonly columns: number
  readonly rows: number
  /** RGBA, from the top. Where there is no cell it is transparent. */
  readonly pixels: Uint8ClampedArray
}

export interface RasterOptions {
  readonly view: Box
  /** The side of a pixel, in the design's units. */
  readonly pixel: number
  readonly rowHeight: number
  readonly color: (cell: number) => Rgb
  /** How many cells each one stands for, if they are a sample. */
  readonly weight?: number
}

/** Few shades make a far smaller PNG. */
const SHADES = 6
/** The share of its lightness that a pixel loses under a deep pile of cells. */
const PILE_DARKENING = 0.72

/** Sums the cells' area into pixels, which is quick for millions and darkens overlap. A pixel takes the colour of its largest part. */
export function rasterOf({ x, y, width, height }: Rects, cells: ArrayLike<number>, options: RasterOptions): Raster {
  const { view, pixel, rowHeight, color, weight = 1 } = options
  const { columns, rows } = new BinGrid(view, pixel)
  const [cover, largest] = [new Float32Array(columns * rows), new Float32Array(columns * rows)]
  const owner = new Int32Array(columns * rows)
  // Cells that are large enough to tell apart get a gap between them.
  const gap = rowHeight >= 12 * pixel ? 0.7 : 0
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i]
    const [fromX, fromY] = [(x[cell] - view.x) / pixel + gap / 2, (y[cell] - view.y) / pixel + gap / 2]
    const right = Math.min(columns, fromX + Math.max(width[cell] / pixel - gap, width[cell] / pixel / 2))
    const top = Math.min(rows, fromY + Math.max(height[cell] / pixel - gap, height[cell] / pixel / 2))
    const [left, bottom] = [Math.max(0, fromX), Math.max(0, fromY)]
    for (let row = Math.floor(bottom); row < top; row++) {
      const strip = Math.min(top, row + 1) - Math.max(bottom, row)
      for (let column = Math.floor(left), bin = (rows - 1 - row) * columns + column; column < right; column++, bin++) {
        const part = strip * (Math.min(right, column + 1) - Math.max(left, column))
        cover[bin] += weight * part
        if (part <= largest[bin]) continue
        largest[bin] = part
        owner[bin] = cell
      }
    }
  }
  const pixels = new Uint8ClampedArray(4 * cover.length)
  for (let bin = 0; bin < cover.length; bin++) {
    if (!(cover[bin] > 0.5 / SHADES)) continue
    const share = Math.round(cover[bin] * SHADES) / SHADES
    const light = share > 1 ? 1 - PILE_DARKENING * (1 - 1 / share) : 1
    const own = color(owner[bin])
    for (let i = 0; i < 3; i++) pixels[4 * bin + i] = light * own[i]
    pixels[4 * bin + 3] = 255 * Math.min(1, share)
  }
  return { columns, rows, pixels }
}

/** From the form '#rrggbb'. */
export function rgbOf(color: string): Rgb {
  const value = parseInt(color.slice(1, 7), 16)
  return [value >> 16, (value >> 8) & 255, value & 255]
}
