import { indices, sortedBy } from '../../model/arrays'
import { BinGrid } from '../../model/bin-grid'
import { boxAt, clamp } from '../../model/geometry'
import { standardCells } from '../../model/layout'
import type { MacroSet } from '../macro-set'

const BINS = 32
/** The share of the standard cells that the ellipse covers. */
const COVERED = 0.8

interface Point {
  readonly x: number
  readonly y: number
}

/** R of section III.C: how much the macros lie on the standard cells of the prototype, and on an ellipse around those. */
export class RegionCost {
  /** The standard cells' centre of gravity. */
  readonly centre: Point
  /** At each corner of a bin, the mean over the frame of t_s + t_e below it and to its left. */
  private readonly sums = new Float64Array((BINS + 1) ** 2)

  constructor(private readonly set: MacroSet) {
    const { frame, layout } = set
    const grid = new BinGrid(frame, frame.width / BINS, frame.height / BINS)
    const points = Array.from(standardCells(layout), (cell) => {
      const box = set.inRows(boxAt(layout, cell))
      grid.add(box.x, box.y, box.width, box.height)
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 }
    })
    if (points.length === 0) points.push({ x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 })
    this.centre = { x: meanOf(points, (point) => point.x), y: meanOf(points, (point) => point.y) }
    const { foci, semimajor } = ellipseAround(points, this.centre)
    const { sums } = this
    grid.area.forEach((area, bin) => {
      const [column, row] = [bin % BINS, Math.floor(bin / BINS)]
      const [binX, binY] = [frame.x + (column + 0.5) * grid.binWidth, frame.y + (row + 0.5) * grid.binHeight]
      const toFoci = foci.reduce((sum, focus) => sum + Math.hypot(binX - focus.x, binY - focus.y), 0)
      // Equation 7 has no bound at the centre of a circle.
      const weight = area / (grid.binWidth * grid.binHeight) + (2 * semimajor) / Math.max(toFoci, semimajor / 2, 1e-9)
      const at = (row + 1) * (BINS + 1) + column + 1
      sums[at] = weight / BINS ** 2 + sums[at - 1] + sums[at - BINS - 1] - sums[at - BINS - 2]
    })
  }

  /** The mean of t_m (t_s + t_e) over the bins. */
  get value(): number {
    const { x, y, width, height, count } = this.set
    let sum = 0
    for (let macro = 0; macro < count; macro++) {
      const [right, top] = [x[macro] + width[macro], y[macro] + height[macro]]
      sum +=
        this.upTo(right, top) - this.upTo(x[macro], top) - this.upTo(right, y[macro]) + this.upTo(x[macro], y[macro])
    }
    return sum
  }

  private upTo(x: number, y: number): number {
    const { sums, set } = this
    const across = BINS * clamp((x - set.frame.x) / set.frame.width, 0, 1)
    const up = BINS * clamp((y - set.frame.y) / set.frame.height, 0, 1)
    const [column, row] = [Math.min(BINS - 1, Math.floor(across)), Math.min(BINS - 1, Math.floor(up))]
    const along = (at: number): number => sums[at] + (across - column) * (sums[at + 1] - sums[at])
    const below = along(row * (BINS + 1) + column)
    return below + (up - row) * (along((row + 1) * (BINS + 1) + column) - below)
  }
}

/** The ellipse with the points' principal axes that covers the share `COVERED` of them. */
function ellipseAround(points: readonly Point[], centre: Point): { foci: Point[]; semimajor: number } {
  const offsets = points.map(({ x, y }) => ({ x: x - centre.x, y: y - centre.y }))
  const angle =
    Math.atan2(
      2 * meanOf(offsets, ({ x, y }) => x * y),
      meanOf(offsets, ({ x, y }) => x * x - y * y),
    ) / 2
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const turned = offsets.map(({ x, y }) => ({ x: cos * x + sin * y, y: cos * y - sin * x }))
  const [major, minor] = [meanOf(turned, ({ x }) => x * x), meanOf(turned, ({ y }) => y * y)]
  const squared = (i: number): number => (turned[i].x ** 2 / major || 0) + (turned[i].y ** 2 / minor || 0)
  const scale = squared(sortedBy(indices(points.length), squared)[Math.floor(COVERED * points.length)])
  const focal = Math.sqrt(scale * Math.max(0, major - minor))
  const foci = [focal, -focal].map((way) => ({ x: centre.x + way * cos, y: centre.y + way * sin }))
  return { foci, semimajor: Math.sqrt(scale * major) }
}

function meanOf(points: readonly Point[], value: (point: Point) => number): number {
  return points.reduce((sum, point) => sum + value(point), 0) / points.length
}
