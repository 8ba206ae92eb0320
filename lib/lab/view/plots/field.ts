import { InputError, unknownName } from '../../../core/model/errors'
import type { ObjectiveValues } from '../../../place/objective-at'
import { Figure } from '../figure'
import { escapeLabel } from '../text'
import { chipAxes } from './chip-axes'

/** More would make the figure large, and show no more on a screen. */
const MOST_BINS_A_SIDE = 96
const ARROWS_A_SIDE = 20
const MAPS = ['potential', 'charge'] as const

/** White at the mean, so that hills and hollows both show. */
const SCALE = [
  [0, '#0072B2'],
  [0.5, '#ffffff'],
  [1, '#D55E00'],
]

type Field = ObjectiveValues['field']

/**
 * The potential of the density model, or its charge map, with arrows for the force on a small cell. It takes what
 * `objectiveAt` gives.
 *
 * @example
 * plot.field(objectiveAt(run, { flow: flows.default }))
 */
export function field(values: ObjectiveValues, options: { map?: 'potential' | 'charge'; title?: string } = {}): Figure {
  if (!values?.field) throw new InputError('plot.field takes what `objectiveAt(placement)` gives.')
  const { map = 'potential', title = `${values.placement.design.name}: ${map} and force` } = options
  if (!MAPS.includes(map)) throw unknownName('map', map, [...MAPS])
  const { box } = values.field
  const z = coarsened(values.field, values.field[map], MOST_BINS_A_SIDE)
  const [dx, dy] = [box.width / z[0].length, box.height / z.length]
  const heatMap = {
    type: 'heatmap',
    z: z.map((row) => row.map((value) => Number(value.toPrecision(3)))),
    ...{ x0: box.x + dx / 2, dx, y0: box.y + dy / 2, dy },
    zmid: z.flat().reduce((sum, value) => sum + value) / (z.length * z[0].length),
    colorscale: SCALE,
    colorbar: { title: { text: map, side: 'right' }, thickness: 14 },
    hovertemplate: `${map} %{z}<extra></extra>`,
  }
  const line = { color: '#222222', width: 1 }
  const forces = { type: 'scatter', mode: 'lines', ...arrows(values.field), line, hoverinfo: 'skip', showlegend: false }
  return new Figure({ data: [heatMap, forces], layout: chipAxes(box, escapeLabel(title)) })
}

/** The means of a map over about square blocks, with at most `most` on a side. */
function coarsened({ box, columns, rows }: Field, map: Float32Array, most: number): number[][] {
  const side = Math.max(box.width, box.height) / most
  const [across, up] = [Math.min(columns, Math.ceil(box.width / side)), Math.min(rows, Math.ceil(box.height / side))]
  const [sums, counts] = [0, 1].map(() => Array.from({ length: up }, () => new Array<number>(across).fill(0)))
  map.forEach((value, bin) => {
    const [i, j] = [
      Math.floor((Math.floor(bin / columns) * up) / rows),
      Math.floor(((bin % columns) * across) / columns),
    ]
    sums[i][j] += value
    counts[i][j]++
  })
  return sums.map((row, i) => row.map((sum, j) => sum / counts[i][j]))
}

/** One line with gaps. The longest arrow nearly reaches its neighbour. */
function arrows(of: Field): { x: (number | null)[]; y: (number | null)[] } {
  const z = coarsened(of, of.potential, ARROWS_A_SIDE)
  const [dx, dy] = [of.box.width / z[0].length, of.box.height / z.length]
  const forces = z.flatMap((row, i) =>
    row.map((own, j) => ({
      x: of.box.x + (j + 0.5) * dx,
      y: of.box.y + (i + 0.5) * dy,
      u: ((row[j - 1] ?? own) - (row[j + 1] ?? own)) / dx,
      v: ((z[i - 1]?.[j] ?? own) - (z[i + 1]?.[j] ?? own)) / dy,
    })),
  )
  const scale = (0.9 * Math.min(dx, dy)) / (Math.max(...forces.map(({ u, v }) => Math.hypot(u, v))) || 1)
  // Along and across the arrow: its tail, its tip, one barb, the tip again and the other barb.
  const outline = [
    [-0.5, 0],
    [0.5, 0],
    [0.2, 0.18],
    [0.5, 0],
    [0.2, -0.18],
  ]
  const points = forces.flatMap(({ x, y, u, v }) => [
    ...outline.map(([along, across]) => [x + scale * (along * u - across * v), y + scale * (along * v + across * u)]),
    undefined,
  ])
  const along = (axis: number): (number | null)[] =>
    points.map((point) => (point ? Number(point[axis].toPrecision(6)) : null))
  return { x: along(0), y: along(1) }
}
