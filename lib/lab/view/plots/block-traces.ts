// Plotly traces of rectangles and lines, shared by floorplans and their representations.
import { cornersOf } from '../../../core/model/chip'
import type { Box } from '../../../core/model/geometry'
import { FLOORPLAN_COLORS, fontFor } from '../floorplan-picture'
import { escapeLabel, formatValue } from '../text'
import { INK } from '../theme'
import { rounded } from './axes'

export type Point = readonly [x: number, y: number]

export interface DrawnBlock extends Box {
  readonly name: string
  readonly isSoft: boolean
}

/** Many separate lines as one trace. */
export function paths(lines: readonly (readonly Point[])[], look: object): object {
  const along = (axis: number): unknown[] =>
    lines.flatMap((line) => [...line.map((point) => rounded(point[axis])), null])
  return { x: along(0), y: along(1), mode: 'lines', hoverinfo: 'skip', ...look }
}

export function corners(box: Box): Point[] {
  return [...cornersOf(box), [box.x, box.y]]
}

export function centreOf({ x, y, width, height }: Box): Point {
  return [x + width / 2, y + height / 2]
}

/** The dead space within `bounds`, and on it the hard and the soft blocks. */
export function blockTraces(blocks: readonly DrawnBlock[], bounds: Box): object[] {
  const filled = (name: string, boxes: readonly Box[], fillcolor: string, width: number): object[] =>
    boxes.length > 0
      ? [paths(boxes.map(corners), { name, fill: 'toself', fillcolor, line: { color: FLOORPLAN_COLORS.edge, width } })]
      : []
  const edge = Math.min(0.8, 20 / Math.sqrt(blocks.length))
  return [
    ...filled('dead space', [bounds], FLOORPLAN_COLORS.dead, 0),
    ...filled(
      'hard blocks',
      blocks.filter(({ isSoft }) => !isSoft),
      FLOORPLAN_COLORS.hard,
      edge,
    ),
    ...filled(
      'soft blocks',
      blocks.filter(({ isSoft }) => isSoft),
      FLOORPLAN_COLORS.soft,
      edge,
    ),
  ]
}

/** Each block's name where it fits, at `scale` pixels to a unit, and in any case under the pointer. */
export function nameTrace(blocks: readonly DrawnBlock[], scale: number): object {
  const sizes = blocks.map(({ name, width, height }) => fontFor(name, scale * width, scale * height))
  return {
    x: blocks.map((block) => rounded(centreOf(block)[0])),
    y: blocks.map((block) => rounded(centreOf(block)[1])),
    mode: 'text',
    text: blocks.map(({ name }, i) => (sizes[i] > 0 ? escapeLabel(name) : '')),
    textfont: { size: sizes.map((size) => size || 1), color: INK },
    hovertext: blocks.map(
      ({ name, width, height }) => `${escapeLabel(name)}: ${formatValue(width)} × ${formatValue(height)}`,
    ),
    hoverinfo: 'text',
    showlegend: false,
  }
}
