import { binAreas } from '../../../core/model/density'
import { type Placed, placementOf } from '../../../core/model/placement'
import { PlacementRun } from '../../../place/run/placement-run'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { overflowName } from '../trace-axes'
import { chipAxes } from './chip-axes'

/** The default bins are large enough to keep the heat map to this many on a side, and the figure small. */
const MOST_BINS_A_SIDE = 64

/** Blue up to full, and red past it. */
const SCALE = [
  [0, '#ffffff'],
  [0.25, '#b5d7ee'],
  [0.5, '#4f9bd0'],
  [0.58, '#f3d9a4'],
  [0.75, '#D55E00'],
  [1, '#5e1d00'],
]

/**
 * The share of each bin's free area that movable cells cover. Past 1 they must overlap. Blocked bins are grey.
 *
 * @example
 * plot.density(result, { binRows: 10 })
 */
export function density(subject: Placed, options: { binRows?: number; title?: string } = {}): Figure {
  const placement = placementOf(subject, 'This plot')
  const { name, core, rowHeight } = placement.design
  const { binRows = Math.ceil(Math.max(core.width, core.height) / rowHeight / MOST_BINS_A_SIDE) } = options
  const { used, free } = binAreas(placement.layout(), binRows)
  const { columns, rows, binWidth } = used
  const z = Array.from({ length: rows }, (_, row) =>
    Array.from(used.area.subarray(row * columns, (row + 1) * columns), (area, column) => {
      const room = free.area[row * columns + column]
      return room > 0 ? Math.round((100 * area) / room) / 100 : null
    }),
  )
  const map = {
    type: 'heatmap',
    z,
    x0: core.x + binWidth / 2,
    dx: binWidth,
    y0: core.y + binWidth / 2,
    dy: binWidth,
    zmin: 0,
    zmax: 2,
    colorscale: SCALE,
    colorbar: {
      title: { text: `density in bins of ${binRows} ${binRows === 1 ? 'row' : 'rows'}`, side: 'right' },
      thickness: 14,
      tickvals: [0, 0.5, 1, 1.5, 2],
      ticktext: ['0', '0.5', '1', '1.5', '≥ 2'],
    },
    hovertemplate: 'density %{z}<extra></extra>',
  }
  // The title's overflow uses the same bins as the tables do, unless the caller chose the bins.
  const own = `overflow ${placement.overflow({ binRows: options.binRows }).toFixed(3)}${options.binRows ? ` in bins of ${binRows} rows` : ''}`
  const reported = subject instanceof PlacementRun ? (subject.trace.at(-1)?.overflow ?? NaN) : NaN
  const title =
    options.title ?? `${name}: ${reported >= 0 ? `${overflowName('place')} ${reported.toFixed(3)}, ` : ''}${own}`
  return new Figure({ data: [map], layout: { ...chipAxes(core, escapeLabel(title)), plot_bgcolor: '#bbbbbb' } })
}
