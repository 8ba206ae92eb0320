import { checkOptions, InputError } from '../../../core/model/errors'
import { type Layout, macros, standardCells } from '../../../core/model/layout'
import { type Placed, type Placement, placementOf } from '../../../core/model/placement'
import { alignedTo, requireSameNetlist } from '../../compare/comparison'
import { CONSTRAINT_LOOKS } from '../constraint-picture'
import { Figure } from '../figure'
import { drawLayout } from '../layout-picture'
import { dataUrl, describeLength, escapeLabel, formatValue } from '../text'
import { type ColorBy, coloringOf, usualColorings } from '../viewer/colorings'
import { LAYOUT_OPTIONS, type LayoutOptions, layoutView, type LayoutView } from '../viewer/layout-view'
import { packedScene } from '../viewer/level-of-detail'
import { pictureOf } from '../viewer/picture'
import { type Coloring, LAYOUT_COLORS } from '../viewer/scene'

/**
 * The cells on the chip. In a notebook or as HTML it is a viewer, which pans and zooms down to single sites, names the cell
 * under the pointer, and shows its nets at a click. Anywhere else it is a picture with the same marks.
 *
 * @example
 * plot.layout(result, { colorBy: 'degree', nets: result.placement.nets().sortValues('hpwl').tail(5) })
 */
export function layout(subject: Placed, options: LayoutOptions = {}): Figure {
  checkOptions(options, LAYOUT_OPTIONS)
  const placement = placementOf(subject, 'This plot')
  const { title = `${placement.design.name}: ${describeHpwl(placement)}` } = options
  return figureOf(layoutView([['', subject]], { ...options, title }))
}

/** The options of `plot.compare`. */
export interface CompareOptions extends Omit<LayoutOptions, 'from'> {
  /** Whether the first may be mirrored or turned as a whole to match the second. Default: if no net has a fixed pin. */
  readonly align?: boolean
}

/**
 * Two placements of one design in linked views. The second has arrows for what moved.
 *
 * @example
 * plot.compare({ optimum: optimalPlacement(design), ours: result })
 */
export function compare(
  pair: Readonly<Record<string, Placed>> | readonly Placed[],
  options: CompareOptions = {},
): Figure {
  checkOptions(options, [...LAYOUT_OPTIONS.filter((name) => name !== 'from'), 'align'])
  const named = Object.entries(pair ?? {})
  if (named.length !== 2) throw new InputError('Expected two placements by name, as in `{ before, after }`.')
  const [first, second] = named.map(([, subject]) => placementOf(subject, 'This plot'))
  requireSameNetlist(first.design, second.design)
  const { placement: from, turn } = alignedTo(first, second, options.align)
  const [one, other] = Array.isArray(pair) ? ['first', 'second'] : named.map(([name]) => name)
  const panels = [
    [`${one}${turn ? ` (${turn})` : ''}: ${describeHpwl(first)}`, from],
    [`${other}: ${describeHpwl(second)}`, named[1][1]],
  ] as const
  return figureOf(layoutView(panels, { ...options, from, title: options.title ?? second.design.name }))
}

export function figureOf(view: LayoutView): Figure {
  return new Figure(pictureOf(view)).withViewer(() => packedScene(view))
}

function describeHpwl({ design, hpwl }: Placement): string {
  return `HPWL ${describeLength(design, hpwl)}`
}

/** The options of `plot.layouts`. */
export interface LayoutsOptions {
  readonly title?: string
  /** Pictures in a row. Default 3. */
  readonly columns?: number
  /** As in `plot.layout`. Placements of one design all take the colours of the first, so that they can be compared. */
  readonly colorBy?: ColorBy
}

/** Pixels of a small picture, of the gap beside it, and of its caption. */
const [PANEL, GAP, CAPTION] = [270, 12, 28]

/**
 * Several placements side by side, each under its name and HPWL.
 *
 * @example
 * plot.layouts({ ours: await place(design), flop: await place(design, { flow: flows.flop }) })
 */
export function layouts(subjects: Readonly<Record<string, Placed>>, options: LayoutsOptions = {}): Figure {
  checkOptions(options, ['title', 'columns', 'colorBy'])
  const named = Object.entries(subjects ?? {}).map(([name, subject]) => ({
    name,
    subject,
    placement: placementOf(subject, 'This plot'),
  }))
  if (named.length === 0) throw new InputError('Expected placements by name, as in `{ ours: result, flop: other }`.')
  const designs = new Set(named.map(({ placement }) => placement.design.name))
  const { title = [...designs].join(', '), columns = Math.min(3, named.length) } = options
  if (!(Number.isInteger(columns) && columns > 0)) throw new InputError(`columns is ${columns}; expected 1 or more.`)
  const [width, height] = [columns * (PANEL + GAP), Math.ceil(named.length / columns) * (PANEL + CAPTION)]
  const cells = named.map(({ placement }) => placement.layout())
  const byNetlist = new Map<unknown, Coloring>()
  const colorings = named.map(({ subject, placement: { design } }) => {
    const own = (): Coloring =>
      options.colorBy === undefined ? usualColorings(subject)[0] : coloringOf(subject, options.colorBy)
    return byNetlist.get(design.cellNames) ?? byNetlist.set(design.cellNames, own()).get(design.cellNames)!
  })
  const cornerOf = (i: number): object => ({
    xref: 'paper',
    yref: 'paper',
    x: (i % columns) / columns,
    y: 1 - (Math.floor(i / columns) * (PANEL + CAPTION) + CAPTION) / height,
  })
  return new Figure({
    data: legendOf(cells, colorings[0]),
    layout: {
      title: { text: escapeLabel(title) },
      width: width + 160,
      height: height + 50,
      margin: { l: 10, r: 150, t: 40, b: 10 },
      xaxis: { visible: false },
      yaxis: { visible: false },
      showlegend: true,
      images: cells.map((own, i) => ({
        ...cornerOf(i),
        source: dataUrl('image/png', drawLayout(own, { size: 1.5 * PANEL, coloring: colorings[i] }).encodeSync('png')),
        sizex: PANEL / width,
        sizey: PANEL / height,
      })),
      annotations: named.map(({ name, placement }, i) => ({
        ...cornerOf(i),
        text: escapeLabel(`${name}: ${formatValue(placement.hpwl)}`),
        showarrow: false,
        xanchor: 'left',
        yanchor: 'bottom',
      })),
    },
  })
}

/** An empty trace for each kind of thing that is drawn. */
function legendOf(all: readonly Layout[], { name: by, palette }: Coloring): Figure['spec']['data'] {
  const kinds: [string, string, (cells: Layout) => number][] = [
    [
      by === 'plain' ? 'standard cells' : `cells, by ${escapeLabel(by)}`,
      palette[0],
      (cells) => standardCells(cells).length,
    ],
    ['macros', LAYOUT_COLORS.macro, (cells) => macros(cells).length],
    ['fixed', LAYOUT_COLORS.fixed, ({ design }) => design.cellCount - design.movable.length],
  ]
  const used = new Set<string>(all.flatMap(({ design }) => (design.constraints ?? []).map(({ kind }) => kind)))
  return [
    ...kinds
      .filter(([, , count]) => all.some(count))
      .map(([name, color]) => ({ name, mode: 'markers', marker: { symbol: 'square', size: 12, color } })),
    ...Object.entries(CONSTRAINT_LOOKS)
      .filter(([kind]) => used.has(kind))
      .map(([name, { color, dash }]) => ({ name, mode: 'lines', line: { color, dash, width: 2 } })),
  ].map((trace) => ({ ...trace, x: [null], y: [null] }))
}
