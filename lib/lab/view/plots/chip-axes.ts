import type { Box } from '../../../core/model/geometry'
import { ticksIn } from '../viewer/scene'

/** Pixels on the longer side of the chip. */
export const PICTURE_SIDE = 520

/** A plotly layout that shows a part of the chip to scale, in design units. Its ticks are in microns if those are known. */
export function chipAxes(
  view: Box,
  title: string,
  side: number = PICTURE_SIDE,
  unitsPerMicron?: number,
): Record<string, unknown> {
  const scale = side / Math.max(view.width, view.height)
  const axis = (name: string, low: number, length: number): object => {
    const microns = unitsPerMicron && ticksIn(low / unitsPerMicron, (low + length) / unitsPerMicron, 6)
    return {
      ...{
        showgrid: false,
        constrain: 'domain',
        title: { text: microns ? `${name} (µm)` : name },
        range: [low, low + length],
      },
      ...(microns && { tickvals: microns.map((tick) => tick * unitsPerMicron), ticktext: microns.map(String) }),
    }
  }
  return {
    title: { text: title },
    width: Math.round(Math.max(320, view.width * scale)) + 220,
    height: Math.round(Math.max(120, view.height * scale)) + 105,
    margin: { l: 70, r: 150, t: 50, b: 55 },
    xaxis: axis('x', view.x, view.width),
    yaxis: { ...axis('y', view.y, view.height), scaleanchor: 'x' },
  }
}

/** A picture stretched over a part of the chip, under plotly's axes. */
export function chipImage(view: Box, source: string): object {
  const at = { x: view.x, y: view.y + view.height, sizex: view.width, sizey: view.height }
  return { source, xref: 'x', yref: 'y', ...at, sizing: 'stretch', layer: 'below' }
}
