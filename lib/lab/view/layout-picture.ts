import type { Canvas } from '@napi-rs/canvas'
import { indices, those } from '../../core/model/arrays'
import { boundingBox, type Box, boxAt } from '../../core/model/geometry'
import { isMacro, type Layout } from '../../core/model/layout'
import { rasterOf, type Rgb, rgbOf } from './cell-raster'
import { drawConstraints } from './constraint-picture'
import { type Coloring, colorIn, LAYOUT_COLORS, Shape } from './viewer/scene'

export interface PictureOptions {
  /** Pixels on the longer side. */
  readonly size: number
  /** Default: `viewOf(layout)`. */
  readonly view?: Box
  /** The cells to draw. They are taken for a sample of the movable ones, and drawn darker, unless `isWhole`. */
  readonly cells?: Int32Array
  readonly isWhole?: boolean
  /** A colour for each standard cell, in place of the usual blue. */
  readonly color?: (cell: number) => Rgb
  readonly coloring?: Coloring
}

/** The core and the fixed cells, with a thin border. */
export function viewOf(layout: Layout): Box {
  const { design } = layout
  const fixed = indices(design.cellCount, (cell) => !design.isMovable(cell))
  const all = boundingBox([design.core, ...Array.from(fixed, (cell) => boxAt(layout, cell))])
  const border = 0.01 * Math.max(all.width, all.height) || 1
  return { x: all.x - border, y: all.y - border, width: all.width + 2 * border, height: all.height + 2 * border }
}

/** The cells, the core and the constraints, as one bitmap. */
export function drawLayout(layout: Layout, options: PictureOptions): Canvas {
  const { design } = layout
  const { view = viewOf(layout), coloring } = options
  const pixel = Math.max(view.width, view.height) / options.size
  const canvas = cellPicture(layout, { ...options, view })
  const pen = canvas.getContext('2d')
  const rows = canvas.height
  const trace = ({ x: left, y: bottom, width: wide, height: tall }: Box): void => {
    const [w, h] = [Math.max(2, wide / pixel), Math.max(2, tall / pixel)]
    pen.beginPath()
    pen.rect((left + wide / 2 - view.x) / pixel - w / 2, rows - (bottom + tall / 2 - view.y) / pixel - h / 2, w, h)
  }
  pen.strokeStyle = '#999999'
  trace(design.core)
  pen.stroke()
  for (let cell = 0; cell < design.cellCount; cell++) {
    const isFixed = !design.isMovable(cell)
    if (!isFixed && !isMacro(layout, cell)) continue
    const ofMacro = coloring ? colorIn(coloring, Shape.macro, cell) : LAYOUT_COLORS.macro
    pen.fillStyle = `${isFixed ? LAYOUT_COLORS.fixed : ofMacro}b0`
    pen.strokeStyle = isFixed ? '#333333' : '#7a5400'
    trace(boxAt(layout, cell))
    pen.fill()
    pen.stroke()
  }
  drawConstraints(layout, pen, trace, (across, up) => [(across - view.x) / pixel, rows - (up - view.y) / pixel])
  return canvas
}

/** The standard cells alone, on white. */
export function cellPicture(layout: Layout, options: PictureOptions): Canvas {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a native module, loaded on first use
  const { createCanvas } = require('@napi-rs/canvas') as typeof import('@napi-rs/canvas')
  const { design } = layout
  const { view = viewOf(layout), cells = design.movable, isWhole, coloring } = options
  const [plain, fixed, none] = [LAYOUT_COLORS.cell, LAYOUT_COLORS.fixed, LAYOUT_COLORS.none].map(rgbOf)
  const palette = coloring?.palette.map(rgbOf)
  const ofColoring = (cell: number): Rgb =>
    !design.isMovable(cell) ? fixed : palette ? (palette[coloring!.code[cell]] ?? none) : plain
  const { columns, rows, pixels } = rasterOf(
    layout,
    those(cells, (cell) => !isMacro(layout, cell)),
    {
      view,
      pixel: Math.max(view.width, view.height) / options.size,
      rowHeight: design.rowHeight,
      color: options.color ?? ofColoring,
      weight: isWhole ? 1 : design.movable.length / cells.length,
    },
  )
  for (let at = 0; at < pixels.length; at += 4) {
    for (let i = at; i < at + 3; i++) pixels[i] = 255 + (pixels[at + 3] / 255) * (pixels[i] - 255)
    pixels[at + 3] = 255
  }
  const canvas = createCanvas(columns, rows)
  const pen = canvas.getContext('2d')
  const image = pen.createImageData(columns, rows)
  image.data.set(pixels)
  pen.putImageData(image, 0, 0)
  return canvas
}
