import type { Design } from './design'
import { type Box, intersection, sharedLength, TOLERANCE } from './geometry'

/** In row heights. A shorter opening would lose much of its room to cells that do not quite fit. */
const OPENING = 8
/** Steps of the golden ratio keep the openings of neighbouring rows apart. */
const STAGGER = 0.618034

/**
 * What placers see of a blockage. A partial one is closed but for openings in its rows, which add up to its density. So
 * every method that keeps off obstacles keeps the density too.
 */
export function closedParts(blockage: Box, density: number | undefined, { rows, core, rowHeight }: Design): Box[] {
  if (!density) return [blockage]
  if (density >= 1) return []
  const box = intersection(blockage, core)
  const levels = new Map(rows.map((row) => [row.y, row]))
  const closed: Box[] = []
  let [allowed, turn] = [0, 0]
  for (const row of levels.values()) {
    const [y, height] = [Math.max(row.y, box.y), sharedLength(row.y, row.height, box.y, box.height)]
    if (height <= TOLERANCE || box.width <= TOLERANCE) continue
    const pieces = Math.max(1, Math.floor((density * box.width) / (2 * OPENING * rowHeight)))
    const width = box.width / pieces
    for (let x = box.x, piece = 0; piece < pieces; piece++, x += width) {
      allowed += density * width * height
      const open = allowed / height < Math.min(width / 2, OPENING * rowHeight) ? 0 : Math.min(width, allowed / height)
      allowed -= open * height
      const before = (width - open) * ((turn++ * STAGGER) % 1)
      const parts =
        open > 0
          ? [
              [x, before],
              [x + before + open, width - before - open],
            ]
          : [[x, width]]
      for (const [left, length] of parts) if (length > TOLERANCE) closed.push({ x: left, y, width: length, height })
    }
  }
  return closed
}
