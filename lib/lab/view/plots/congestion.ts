import { Demand } from '../../../place/congestion/demand'
import { checkOptions, InputError } from '../../../core/model/errors'
import { Routing } from '../../../route/routing'
import type { RoutingGrid } from '../../../core/model/routing-grid'
import { Figure } from '../figure'
import { escapeLabel, formatValue } from '../text'
import { chipAxes } from './chip-axes'

/** Blue up to full, and red past it. */
const SCALE = [
  [0, '#ffffff'],
  [0.4, '#b5d7ee'],
  [0.8, '#4f9bd0'],
  [0.801, '#f0a860'],
  [0.9, '#D55E00'],
  [1, '#5e1d00'],
]

/** The options of `plot.congestion`. */
export interface CongestionOptions {
  readonly title?: string
  /** For an estimate: the wires that fit across a tile's side, as in `route`. */
  readonly capacity?: number | readonly [horizontal: number, vertical: number]
}

/**
 * For each tile, the wires on the fuller of its right and upper edge, over its capacity. Past 1 they overflow.
 *
 * @example
 * plot.congestion(await route(result, { capacity: 40 }))
 */
export function congestion(
  subject: Routing | { readonly routing: Routing } | Demand,
  options: CongestionOptions = {},
): Figure {
  checkOptions(options, ['title', 'capacity'])
  const { usage, capacityOf, grid, heading } =
    subject instanceof Demand ? ofEstimate(subject, options) : ofRoutes(subject)
  const { columns, rows, x, y, tileWidth, tileHeight } = grid
  const share = (edge: number): number => usage[edge] / Math.max(capacityOf(edge), 0.5)
  const z = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const edge = 2 * (row * columns + column)
      return Math.ceil(100 * Math.max(share(edge), share(edge + 1)) - 1e-6) / 100
    }),
  )
  const map = {
    ...{ type: 'heatmap', z, x0: x + tileWidth / 2, dx: tileWidth, y0: y + tileHeight / 2, dy: tileHeight },
    ...{ zmin: 0, zmax: 1.25, colorscale: SCALE, hovertemplate: '%{z} of the capacity<extra></extra>' },
    colorbar: {
      title: { text: 'use' },
      thickness: 14,
      tickvals: [0, 0.5, 1, 1.25],
      ticktext: ['0', '0.5', '1', '≥ 1.25'],
    },
  }
  const view = { x, y, width: columns * tileWidth, height: rows * tileHeight }
  return new Figure({ data: [map], layout: chipAxes(view, escapeLabel(options.title ?? heading)) })
}

interface Use {
  readonly usage: Float32Array
  readonly capacityOf: (edge: number) => number
  readonly grid: Pick<RoutingGrid, 'columns' | 'rows' | 'x' | 'y' | 'tileWidth' | 'tileHeight'>
  readonly heading: string
}

function ofRoutes(subject: Routing | { readonly routing: Routing }): Use {
  const routing = subject instanceof Routing ? subject : subject?.routing
  if (!(routing instanceof Routing))
    throw new InputError('Expected routes, a result or a run of `route`, or a `wireDemand`.')
  const { usage, graph, grid, design, figures } = routing
  const heading = `${design.name}: overflow ${formatValue(figures.overflow)}, wirelength ${formatValue(figures.wirelength)}`
  return { usage, capacityOf: (edge) => graph.capacity[edge], grid, heading }
}

function ofEstimate({ usage, tiles, layout }: Demand, { capacity }: CongestionOptions): Use {
  if (capacity === undefined) throw new InputError('An estimate is drawn against a capacity. Give one.')
  const { columns, rows, region, binWidth: tileWidth, binHeight: tileHeight } = tiles
  const capacityOf = (edge: number): number => (typeof capacity === 'number' ? capacity : capacity[edge & 1])
  return {
    usage,
    capacityOf,
    grid: { ...region, columns, rows, tileWidth, tileHeight },
    heading: `${layout.design.name}: estimated congestion`,
  }
}
