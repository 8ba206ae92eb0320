import { optimalPlacement } from '../../../../datasets/peko'
import { boundingBox } from '../../../core/model/geometry'
import { type Placed, placementOf } from '../../../core/model/placement'
import { Figure } from '../figure'
import type { Rgb } from '../cell-raster'
import { drawLayout, viewOf } from '../layout-picture'
import { dataUrl, escapeLabel } from '../text'
import { chipAxes, chipImage } from './chip-axes'

/** Lower left, lower right, upper left, upper right. They differ in lightness too. */
const CORNERS: Rgb[] = [
  [20, 30, 90],
  [213, 94, 0],
  [86, 180, 233],
  [250, 235, 110],
]
const SQUARES = 6

/**
 * A placement of a generated PEKO design, with each cell coloured by where it is in the optimum, on a chessboard. A
 * good placement shows the board whole, perhaps turned or mirrored. A fold or a twist shows as a seam.
 *
 * @example
 * plot.folds(await place(await load('peko01')))
 */
export function folds(subject: Placed, { title }: { title?: string } = {}): Figure {
  const placement = placementOf(subject, 'This plot')
  const { design } = placement
  const best = optimalPlacement(design)
  const home = boundingBox(
    Array.from(design.movable, (cell) => ({
      x: best.x[cell],
      y: best.y[cell],
      width: design.width[cell],
      height: design.height[cell],
    })),
  )
  const color = (cell: number): Rgb => {
    const [u, v] = [(best.x[cell] - home.x) / home.width, (best.y[cell] - home.y) / home.height]
    const shares = [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v]
    const shade = (Math.floor(u * SQUARES) + Math.floor(v * SQUARES)) % 2 ? 0.8 : 1
    const channel = (i: number): number => shade * CORNERS.reduce((sum, corner, j) => sum + shares[j] * corner[i], 0)
    return [channel(0), channel(1), channel(2)]
  }
  const picture = (of: typeof placement, size: number): string =>
    dataUrl('image/jpeg', drawLayout(of.layout(), { size, color }).encodeSync('jpeg', 90))
  const view = viewOf(placement.layout())
  const key = { source: picture(best, 200), xref: 'paper', yref: 'paper', x: 1.02, y: 0.93, sizex: 0.25, sizey: 0.3 }
  const caption = {
    text: 'the optimum',
    xref: 'paper',
    yref: 'paper',
    x: 1.02,
    y: 0.93,
    xanchor: 'left',
    yanchor: 'bottom',
    showarrow: false,
  }
  const heading =
    title ??
    `${design.name} at ${(placement.hpwl / design.optimum!).toFixed(2)} × the optimum, coloured by optimal position`
  const images = [chipImage(view, picture(placement, 520)), key]
  return new Figure({
    data: [{ x: [null], y: [null], showlegend: false }],
    layout: { ...chipAxes(view, escapeLabel(heading)), images, annotations: [caption] },
  })
}
