import { z } from 'zod'
import { sortedBy } from '../model/arrays'
import type { Row } from '../model/design'
import { NoLegalResultError } from '../model/errors'
import { freeSegments, obstacles, sitesCovering, sitesWithin } from '../model/free-space'
import type { Box } from '../model/geometry'
import { type Layout, macros } from '../model/layout'
import { defineStage, type Progress } from '../run/stage'
import { OpenRows } from './open-rows'
import { type Body, separate } from './separate'

const MOST_RETRIES = 20

/**
 * Makes macros legal in two moves. They first push each other apart, which keeps their arrangement. Then each, largest
 * first, takes the nearest free spot on the sites, which is legal whatever the pushing left.
 */
export const macroLegalizer = defineStage({
  name: 'macro-legalizer',
  summary: 'Pushes macros apart, then gives each the nearest free spot on the rows.',
  params: z.object({
    sweeps: z.int().min(0).max(100000).default(2000).describe('Most sweeps of pushing overlapping macros apart.'),
  }),
  *run(placement, { sweeps }) {
    const layout = placement.layout()
    const { design, width, height } = layout
    const homeless = yield* legalizeMacros(layout, macros(layout), sweeps)
    if (homeless === undefined) return
    throw new NoLegalResultError(
      `No free spot on the rows was found for macro '${design.cellNames[homeless]}' (${width[homeless]} by ${height[homeless]}).`,
    )
  },
})

/** Makes some macros legal, among the fixed cells. Returns one that found no spot, if there is any. */
export function* legalizeMacros(
  layout: Layout,
  some: Int32Array,
  sweeps: number,
): Generator<Progress, number | undefined> {
  const { design, width, height } = layout
  const cells = [...sortedBy(some, (cell) => -width[cell] * height[cell])]
  if (cells.length === 0) return undefined
  const bodies = cells.map((cell) => macroBody(layout, cell))
  const walls = Array.from(obstacles(layout), (cell) => obstacleBody(layout, cell))
  const pushing = separate([...bodies, ...walls], design.core, design.rows[0].siteWidth / 20)
  for (let sweep = 0; sweep < sweeps && !pushing.next().done; sweep++) yield { fraction: sweep / sweeps }

  const segments = freeSegments(layout)
  const wanted = new Map(
    cells.map((cell, i): [number, Box] => [cell, { ...bodies[i], width: width[cell], height: height[cell] }]),
  )
  let homeless = settle(layout, segments, cells, wanted)
  for (let retry = 1; homeless !== undefined && retry <= MOST_RETRIES; retry++) {
    // The macro that found no spot chooses first next time. Later on, all are also drawn into a corner.
    cells.unshift(...cells.splice(cells.indexOf(homeless), 1))
    if (retry > MOST_RETRIES / 2) for (const [cell, box] of wanted) wanted.set(cell, halfwayToCorner(box, design.core))
    homeless = settle(layout, segments, cells, wanted)
    yield { fraction: 1 }
  }
  return homeless
}

/** Gives each cell in turn the spot nearest to the one it wants. Returns the first that finds none. */
function settle({ x, y }: Layout, segments: Row[], cells: number[], wanted: Map<number, Box>): number | undefined {
  const rows = new OpenRows(segments)
  for (const cell of cells) {
    const spot = rows.takeNearest(wanted.get(cell)!)
    if (!spot) return cell
    x[cell] = spot.x
    y[cell] = spot.y
  }
  return undefined
}

/** Sizes are rounded up to whole sites and rows, so that bodies that are apart stay apart when they are aligned. */
function macroBody({ design, x, y, width, height }: Layout, cell: number): Body {
  const [row] = design.rows
  return {
    x: x[cell],
    y: y[cell],
    width: sitesCovering(width[cell], row) * row.siteWidth,
    height: sitesCovering(height[cell], upright(row)) * row.height,
    mobility: 1 / (width[cell] * height[cell] || 1),
  }
}

function obstacleBody({ design, x, y, width, height }: Layout, cell: number): Body {
  const [row] = design.rows
  const outward = (start: number, length: number, origin: number, grid: Row): [number, number] => {
    const first = sitesWithin(start - origin, grid)
    return [origin + first * grid.siteWidth, (sitesCovering(start + length - origin, grid) - first) * grid.siteWidth]
  }
  const [left, wide] = outward(x[cell], width[cell], row.x, row)
  const [bottom, tall] = outward(y[cell], height[cell], row.y, upright(row))
  return { x: left, y: bottom, width: wide, height: tall, mobility: 0 }
}

/** A row whose sites are rows, for counting upward. */
function upright(row: Row): Row {
  return { ...row, siteWidth: row.height }
}

function halfwayToCorner(box: Box, core: Box): Box {
  return { ...box, x: (box.x + core.x) / 2, y: (box.y + core.y) / 2 }
}
