import { macros, standardCells } from '../../model/layout'
import { Figure } from '../figure'
import { drawLayout, LAYOUT_COLORS, viewOf } from '../layout-picture'
import { dataUrl, escapeLabel, formatValue } from '../text'
import { chipAxes, chipImage, type Placed, placementOf } from './chip-axes'

export interface LayoutOptions {
  readonly title?: string
  /** Pixels on the picture's longer side; raise it to zoom further. Default 1040. */
  readonly resolution?: number
}

/** The cells on the chip. Overlapping cells show darker. */
export function layout(subject: Placed, { title, resolution = 1040 }: LayoutOptions = {}): Figure {
  const placement = placementOf(subject)
  const cells = placement.layout()
  const { design } = placement
  const view = viewOf(cells)
  const picture = drawLayout(cells, { size: resolution }).encodeSync('png')
  const kinds: [string, string, number][] = [
    ['standard cells', LAYOUT_COLORS.cell, standardCells(cells).length],
    ['macros', LAYOUT_COLORS.macro, macros(cells).length],
    ['fixed', LAYOUT_COLORS.fixed, design.cellCount - design.movable.length],
  ]
  const legend = kinds
    .filter(([, , count]) => count > 0)
    .map(([name, color]) => ({
      name,
      x: [null],
      y: [null],
      mode: 'markers',
      marker: { symbol: 'square', size: 12, color },
    }))
  const heading = escapeLabel(title ?? `${design.name}: HPWL ${formatValue(placement.hpwl)}`)
  const images = [chipImage(view, dataUrl('image/png', picture))]
  return new Figure({ data: legend, layout: { ...chipAxes(view, heading), images, showlegend: true } })
}
