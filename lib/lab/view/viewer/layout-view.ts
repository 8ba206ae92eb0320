// From a user's options to what a view shows.
import { InputError, unknownName } from '../../../core/model/errors'
import type { Box } from '../../../core/model/geometry'
import type { Layout } from '../../../core/model/layout'
import { type Placed, type Placement, placementOf } from '../../../core/model/placement'
import { requireSameNetlist } from '../../compare/comparison'
import { viewOf } from '../layout-picture'
import { type ColorBy, coloringOf, usualColorings } from './colorings'
import { chosenMarks, constraintMarks, MOST_VIOLATIONS, moveMarks, violationMarks } from './marks'
import { type Coloring, type Layer, LAYERS, type Mark, type SceneFilm } from './scene'
import { selected, type Selection, type ViewWindow, windowBox } from './selection'

/** The options of `plot.layout` and the other views of a layout. */
export interface LayoutOptions {
  readonly title?: string
  /** Cells to outline. */
  readonly cells?: Selection
  /** Nets to draw as flylines. */
  readonly nets?: Selection
  /** The part of the chip that shows at first. Default: all of it. */
  readonly window?: ViewWindow
  /** Default: by hierarchy where the names have one, or else by the flow's clusters, or else plain. */
  readonly colorBy?: ColorBy
  /** Layers to turn on, or to turn on and off, as in `{ density: true, macros: false }`. */
  readonly layers?: readonly Layer[] | Readonly<Partial<Record<Layer, boolean>>>
  /** An earlier placement. Arrows show what has moved since, and displacement is measured from it. */
  readonly from?: Placed
  /** Pixels on the longer side of the cells' bitmap in a picture. The viewer needs none. Default 1040. */
  readonly resolution?: number
}

export const LAYOUT_OPTIONS = ['title', 'cells', 'nets', 'window', 'colorBy', 'layers', 'from', 'resolution'] as const

/** A view with all the cells of its design. The picture is drawn from it, and the viewer gets as much as fits. */
export interface LayoutView {
  readonly title: string
  readonly panels: readonly { readonly title: string; readonly layout: Layout; readonly marks: readonly Mark[] }[]
  readonly bounds: Box
  readonly window: Box
  /** The first is the one that shows. */
  readonly colorings: readonly Coloring[]
  readonly layers: readonly Layer[]
  readonly resolution: number
  readonly film?: SceneFilm
}

const AT_FIRST_OFF: readonly Layer[] = ['density', 'congestion']
/** A placement with more of its cells at fault has not been legalized, and their outlines would hide it. */
const FEW_VIOLATIONS = 0.2

/** `subjects` are of one netlist. The last decides the colours, and has the arrows. */
export function layoutView(
  subjects: readonly (readonly [title: string, subject: Placed])[],
  options: LayoutOptions & { readonly title: string },
): LayoutView {
  const { title, colorBy, resolution = 1040 } = options
  if (!(resolution >= 16 && resolution <= 8192))
    throw new InputError(`resolution is ${resolution}; expected 16 to 8192.`)
  // The viewer is made later, by when a run may have moved on.
  const placements = subjects.map(([, subject]) => placementOf(subject, 'This plot').clone())
  const [last, subject] = [placements.at(-1)!, subjects.at(-1)![1]]
  const from = options.from && placementOf(options.from, '`from`')
  for (const other of [...placements, ...(from ? [from] : [])]) requireSameNetlist(last.design, other.design)
  const [cells, nets] = [selected(last.design, 'cell', options.cells), selected(last.design, 'net', options.nets)]
  const bounds = viewOf(last.layout())
  const window = options.window === undefined ? bounds : windowBox(options.window)
  const panels = placements.map((placement, i) => {
    const layout = placement.layout()
    const moves = from && placement === last ? moveMarks(layout, from.layout(), window) : []
    const marks = [
      ...constraintMarks(layout),
      ...violationMarks(placement),
      ...moves,
      ...chosenMarks(layout, cells, nets),
    ]
    return { title: subjects[i][0], layout, marks }
  })
  const colorings = [
    ...(colorBy === undefined ? [] : [coloringOf(subject, colorBy, from)]),
    ...usualColorings(subject),
    ...(from ? [coloringOf(subject, 'displacement', from)] : []),
    ...(last.design.library ? [coloringOf(subject, 'master')] : []),
  ].filter(({ name }, i, all) => all.findIndex((other) => other.name === name) === i)
  const layers = layersOn(
    options.layers,
    panels.some(({ marks }) => isSwamped(last, marks)),
  )
  return { title, panels, bounds, window, colorings, layers, resolution }
}

function isSwamped({ design }: Placement, marks: readonly Mark[]): boolean {
  const cells = (marks.find(({ layer }) => layer === 'violations')?.boxes.length ?? 0) / 4
  return cells >= Math.min(MOST_VIOLATIONS, Math.max(10, FEW_VIOLATIONS * design.movable.length))
}

function layersOn(given: LayoutOptions['layers'] = {}, hidesViolations: boolean): Layer[] {
  const wishes = new Map<string, boolean>(
    Array.isArray(given) || typeof given === 'string'
      ? [given].flat().map((layer) => [layer, true])
      : Object.entries(given),
  )
  for (const layer of wishes.keys()) if (!LAYERS.includes(layer as Layer)) throw unknownName('layer', layer, LAYERS)
  if (wishes.get('density') && wishes.get('congestion'))
    throw new InputError('The layers density and congestion would hide each other. Choose one.')
  return LAYERS.filter(
    (layer) => wishes.get(layer) ?? !(AT_FIRST_OFF.includes(layer) || (layer === 'violations' && hidesViolations)),
  )
}
