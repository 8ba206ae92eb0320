// What a design from LEF and DEF has beyond cells, nets and rows.
import type { Row } from './design'
import type { Box } from './geometry'

/** A position, in design units. */
export type Point = readonly [x: number, y: number]

/** A place for a port: a piece of metal on a track, at the die's edge. */
export interface PortSlot extends Box {
  /** Empty if the LEF has no routing layers. */
  readonly layer: string
}

/** Cells that may stand only on the rows of their own site. */
export interface SiteRows {
  readonly site: string
  readonly cells: Int32Array
  /** Those of a tall site lie over the design's own. */
  readonly rows: readonly Row[]
}

/** The least distance between two edges of cells that face each other in a row. */
export interface EdgeSpacing {
  readonly edges: readonly [string, string]
  readonly distance: number
}

/** A chip's outline, its ports, and the rules of its technology. */
export interface Chip {
  /** The corners of the die, in order around it. */
  readonly die: readonly Point[]
  /** The ports that came without a place. They are fixed cells, which a run moves from slot to slot. */
  readonly freePorts: Int32Array
  /** In order around the die. */
  readonly portSlots: readonly PortSlot[]
  /** Empty where every cell may stand on every row that its rails allow. */
  readonly siteRows: readonly SiteRows[]
  /** True if no master could fill a gap of one site between two cells. */
  readonly forbidsOneSiteGaps: boolean
  readonly edgeSpacings: readonly EdgeSpacing[]
}

/** The sides of a rectilinear outline, each as a box without area. */
export function sidesOf(outline: readonly Point[]): Box[] {
  return outline.map(([x, y], i) => {
    const [nextX, nextY] = outline[(i + 1) % outline.length]
    return { x: Math.min(x, nextX), y: Math.min(y, nextY), width: Math.abs(nextX - x), height: Math.abs(nextY - y) }
  })
}

/** A rectilinear outline's inside, as horizontal slabs. */
export function insideOf(outline: readonly Point[]): Box[] {
  const levels = [...new Set(outline.map(([, y]) => y))].sort((a, b) => a - b)
  const walls = sidesOf(outline).sort((a, b) => a.x - b.x)
  return levels.slice(1).flatMap((top, i) => {
    const y = levels[i]
    // At the slab's middle, since a wall's end may be off by a rounding error.
    const middle = (y + top) / 2
    const crossed = walls.filter((wall) => wall.y < middle && wall.y + wall.height > middle).map(({ x }) => x)
    return crossed.flatMap((x, k) =>
      k % 2 ? [{ x: crossed[k - 1], y, width: x - crossed[k - 1], height: top - y }] : [],
    )
  })
}

export function cornersOf({ x, y, width, height }: Box): Point[] {
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ]
}

export function isRectilinear(outline: readonly Point[]): boolean {
  return sidesOf(outline).every(({ width, height }) => width * height === 0)
}
