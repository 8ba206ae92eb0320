/** A width and a height. */
export interface Size {
  readonly width: number
  readonly height: number
}

/** An upright rectangle, by its lower left corner. */
export interface Box extends Size {
  readonly x: number
  readonly y: number
}

export type Axis = 'x' | 'y'

export const AXES: readonly Axis[] = ['x', 'y']
/** The side that runs along each axis. */
export const SIDE: Readonly<Record<Axis, keyof Size>> = { x: 'width', y: 'height' }
export const ACROSS: Readonly<Record<Axis, Axis>> = { x: 'y', y: 'x' }

/** Many rectangles, by their lower left corners. */
export interface Rects {
  readonly x: Float64Array
  readonly y: Float64Array
  readonly width: Float64Array
  readonly height: Float64Array
}

export function boxAt({ x, y, width, height }: Rects, index: number): Box {
  return { x: x[index], y: y[index], width: width[index], height: height[index] }
}

/** Lengths closer than this, in design units, are equal. */
export const TOLERANCE = 1e-6

/** The orientations of LEF/DEF. Arrays hold an index into this list. */
export const ORIENTATIONS = ['N', 'S', 'FN', 'FS', 'W', 'E', 'FW', 'FE'] as const

// For each orientation, the matrix [xx, xy, yx, yy] that turns an offset from the cell's centre.
const TURNS: readonly (readonly number[])[] = [
  [1, 0, 0, 1],
  [-1, 0, 0, -1],
  [-1, 0, 0, 1],
  [1, 0, 0, -1],
  [0, -1, 1, 0],
  [0, 1, -1, 0],
  [0, 1, 1, 0],
  [0, -1, -1, 0],
]

/** Whether an orientation exchanges width and height. */
export function isSideways(orientation: number): boolean {
  return orientation >= 4
}

/** The orientation of a cell once its coordinates along an axis change their sign. */
export function mirrored(orientation: number, axis: Axis): number {
  return orientation ^ (axis === 'x' ? 2 : 3)
}

export function turnedX(orientation: number, dx: number, dy: number): number {
  return TURNS[orientation][0] * dx + TURNS[orientation][1] * dy
}

export function turnedY(orientation: number, dx: number, dy: number): number {
  return TURNS[orientation][2] * dx + TURNS[orientation][3] * dy
}

/** The length that two intervals share. Negative when there is a gap between them. */
export function sharedLength(startA: number, lengthA: number, startB: number, lengthB: number): number {
  return Math.min(startA + lengthA, startB + lengthB) - Math.max(startA, startB)
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value
}

/** The smallest box around all the boxes given. */
export function boundingBox(boxes: Iterable<Box>): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, x)
    bottom = Math.min(bottom, y)
    right = Math.max(right, x + width)
    top = Math.max(top, y + height)
  }
  return left > right
    ? { x: 0, y: 0, width: 0, height: 0 }
    : { x: left, y: bottom, width: right - left, height: top - bottom }
}

/** A box with a margin added on both sides along each axis. */
export function grown({ x, y, width, height }: Box, marginX: number, marginY: number): Box {
  return { x: x - marginX, y: y - marginY, width: width + 2 * marginX, height: height + 2 * marginY }
}

/** What two boxes share. A side is negative where they are apart. */
export function intersection(a: Box, b: Box): Box {
  const [width, height] = [sharedLength(a.x, a.width, b.x, b.width), sharedLength(a.y, a.height, b.y, b.height)]
  return { x: Math.max(a.x, b.x), y: Math.max(a.y, b.y), width, height }
}

export function overlap(a: Box, b: Box): boolean {
  return sharedLength(a.x, a.width, b.x, b.width) > TOLERANCE && sharedLength(a.y, a.height, b.y, b.height) > TOLERANCE
}

export function holds(outer: Box, inner: Box): boolean {
  const { width, height } = intersection(outer, inner)
  return width >= inner.width - TOLERANCE && height >= inner.height - TOLERANCE
}

/** What some boxes leave of another, as boxes. */
export function outside(whole: Box, holes: readonly Box[]): Box[] {
  const around = (box: Box, hole: Box): Box[] => {
    if (!overlap(box, hole)) return [box]
    const { x, y, width, height } = intersection(box, hole)
    return [
      { ...box, height: y - box.y },
      { ...box, y: y + height, height: box.y + box.height - y - height },
      { x: box.x, y, width: x - box.x, height },
      { x: x + width, y, width: box.x + box.width - x - width, height },
    ].filter((part) => part.width > TOLERANCE && part.height > TOLERANCE)
  }
  return holes.reduce((parts, hole) => parts.flatMap((part) => around(part, hole)), [whole])
}

/** Where a part of an upright cell lies once the cell is turned. `part` counts from the cell's corner, and `body` is the turned cell. */
export function placedPart(part: Box, body: Box, orientation: number): Box {
  const [wide, tall] = isSideways(orientation) ? [body.height, body.width] : [body.width, body.height]
  const [dx, dy] = [part.x + (part.width - wide) / 2, part.y + (part.height - tall) / 2]
  const [width, height] = isSideways(orientation) ? [part.height, part.width] : [part.width, part.height]
  const x = body.x + (body.width - width) / 2 + turnedX(orientation, dx, dy)
  return { x, y: body.y + (body.height - height) / 2 + turnedY(orientation, dx, dy), width, height }
}

/** The area that two boxes share. */
export function sharedArea(a: Box, b: Box): number {
  const { width, height } = intersection(a, b)
  return Math.max(0, width) * Math.max(0, height)
}
