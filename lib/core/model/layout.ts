import { indices, those } from './arrays'
import { CellKind, type Design } from './design'
import { isMultiRow, MOST_ROWS } from './multi-row'
import { isSideways, TOLERANCE, turnedX, turnedY } from './geometry'

/** Cell sizes and pin offsets as the cells are turned. */
export interface Shapes {
  readonly width: Float64Array
  readonly height: Float64Array
  readonly pinX: Float64Array
  readonly pinY: Float64Array
}

/** Cells as rectangles and pins as offsets: all that measures and checks need from a placement. */
export interface Layout extends Shapes {
  readonly design: Design
  readonly x: Float64Array
  readonly y: Float64Array
  readonly orientation: Uint8Array
}

/** A cache: every measurement needs the shapes, and orientations rarely change. */
const lastTurned = new WeakMap<Design, { orientation: Uint8Array; shapes: Shapes }>()

/** Applies orientations to a design's shapes. The arrays are shared, with the design too where nothing changes. */
export function turnedShapes(design: Design, orientation: Uint8Array): Shapes {
  const last = lastTurned.get(design)
  if (last && Buffer.compare(last.orientation, orientation) === 0) return last.shapes
  const shapes = turn(design, orientation)
  lastTurned.set(design, { orientation: orientation.slice(), shapes })
  return shapes
}

function turn(design: Design, orientation: Uint8Array): Shapes {
  let { width, height, pinX, pinY } = design
  const { pinCell } = design
  if (orientation.some(isSideways)) {
    width = design.width.map((own, cell) => (isSideways(orientation[cell]) ? design.height[cell] : own))
    height = design.height.map((own, cell) => (isSideways(orientation[cell]) ? design.width[cell] : own))
  }
  if (orientation.some(Boolean)) {
    pinX = pinX.slice()
    pinY = pinY.slice()
    for (let pin = 0; pin < pinCell.length; pin++) {
      const own = orientation[pinCell[pin]]
      if (own === 0) continue
      pinX[pin] = turnedX(own, design.pinX[pin], design.pinY[pin])
      pinY[pin] = turnedY(own, design.pinX[pin], design.pinY[pin])
    }
  }
  return { width, height, pinX, pinY }
}

/** Whether a cell is movable and taller than a row: a macro or a multi-row cell. A cluster of standard cells is neither. */
export function isTall({ design, height }: Layout, cell: number): boolean {
  return (
    design.isMovable(cell) && height[cell] > design.rowHeight + TOLERANCE && (design.memberCount?.[cell] ?? 1) === 1
  )
}

export function isMacro(layout: Layout, cell: number): boolean {
  return isTall(layout, cell) && !isMultiRow(layout, cell)
}

export function macros(layout: Layout): Int32Array {
  return those(layout.design.movable, (cell) => isMacro(layout, cell))
}

/** The fixed cells that block rows, and are taller than any multi-row cell. */
export function fixedMacros({ design, height }: Layout): Int32Array {
  const isBlock = (cell: number): boolean => height[cell] > MOST_ROWS * design.rowHeight + TOLERANCE
  return those(indices(design.cellCount), (cell) => design.kind[cell] === CellKind.fixed && isBlock(cell))
}

/** The movable cells that are not macros. */
export function standardCells(layout: Layout): Int32Array {
  return those(layout.design.movable, (cell) => !isMacro(layout, cell))
}

export function multiRowCells(layout: Layout): Int32Array {
  return those(layout.design.movable, (cell) => isTall(layout, cell) && isMultiRow(layout, cell))
}

/** What a method for single rows has to take as macros. */
export function tallCells(layout: Layout): Int32Array {
  return those(layout.design.movable, (cell) => isTall(layout, cell))
}

export function singleRowCells(layout: Layout): Int32Array {
  return those(layout.design.movable, (cell) => !isTall(layout, cell))
}

/** The movable macros' share of the area that moves. */
export function macroShare(layout: Layout): number {
  const { design, width, height } = layout
  return macros(layout).reduce((sum, cell) => sum + width[cell] * height[cell], 0) / design.movableArea || 0
}
