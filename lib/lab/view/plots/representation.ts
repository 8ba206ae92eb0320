import type { Blocks } from '../../../floorplan/blocks'
import { BStarTree } from '../../../floorplan/packing/b-star-tree'
import { SequencePair } from '../../../floorplan/packing/sequence-pair'
import { boundsOf } from '../../../floorplan/rects'
import { ShapeCurve } from '../../../floorplan/slicing/shape-curve'
import { SlicingTree } from '../../../floorplan/slicing/slicing-tree'
import { checkOptions, InputError } from '../../../core/model/errors'
import { boxAt, type Rects, type Size } from '../../../core/model/geometry'
import { Figure } from '../figure'
import { FLOORPLAN_COLORS } from '../floorplan-picture'
import { escapeLabel, formatValue } from '../text'
import { colorOf, INK, MUTED } from '../theme'
import { titled } from './axes'
import { blockTraces, corners, nameTrace, paths, type Point } from './block-traces'

/** A data structure from which a packing of blocks follows. */
export type Representation = ShapeCurve | SlicingTree | BStarTree | SequencePair

/** A floorplan representation as a drawing: labelled points, and sets of lines between them. */
interface Diagram {
  readonly nodes: readonly { readonly at: Point; readonly label: string }[]
  readonly lines: readonly { readonly name?: string; readonly color: string; readonly paths: Point[][] }[]
}

/** The side of the packing's panel, in pixels. */
const PANEL = 330
/** With more nodes, their labels would overlap. */
const MOST_LABELLED = 60

/**
 * A shape curve, or a tree or sequence pair beside the floorplan that it stands for. A slicing tree shows its smallest
 * floorplan, or one that fits `outline`.
 *
 * @example
 * plot.representation(SlicingTree.of([{ area: 4 }, { area: 2 }], [0, 1]))
 */
export function representation(subject: Representation, options: { outline?: Size; title?: string } = {}): Figure {
  checkOptions(options, ['outline', 'title'])
  const figure = figureOf(subject, options.outline)
  return options.title ? figure.withLayout({ title: { text: escapeLabel(options.title) } }) : figure
}

function figureOf(subject: Representation, outline?: Size): Figure {
  if (subject instanceof ShapeCurve) return curveFigure(subject, outline)
  const drawn = outline ? [outlineTrace(outline)] : []
  if (subject instanceof SlicingTree)
    return panels(
      'Generalized slicing tree',
      subject.blocks,
      subject.realize(outline ?? subject.curve.smallest),
      slicingDiagram(subject),
      drawn,
    )
  if (!(subject instanceof BStarTree || subject instanceof SequencePair))
    throw new InputError('Expected a ShapeCurve, a SlicingTree, a BStarTree or a SequencePair.')
  subject.pack()
  if (subject instanceof SequencePair)
    return panels('Sequence pair', subject.blocks, subject, gridDiagram(subject), drawn)
  const skyline = subject.contour.flatMap(({ from, to, height }): Point[] => [
    [from, height],
    [to, height],
  ])
  return panels('B*-tree', subject.blocks, subject, treeDiagram(subject), [
    paths([skyline], { name: 'contour', line: { color: INK, width: 2.5 } }),
    ...drawn,
  ])
}

function outlineTrace(outline: Size): object {
  return paths([corners({ x: 0, y: 0, ...outline })], {
    name: 'outline',
    line: { color: FLOORPLAN_COLORS.outline, width: 1.8 },
  })
}

function curveFigure({ widths, heights, smallest }: ShapeCurve, outline?: Size): Figure {
  const reach = Math.max(
    3 * Math.sqrt(smallest.width * smallest.height),
    1.1 * Math.max(smallest.width, smallest.height, outline?.width ?? 0, outline?.height ?? 0),
  )
  const range = [
    0,
    Math.min(reach, 1.1 * Math.max(widths[0], heights[heights.length - 1], outline?.width ?? 0, outline?.height ?? 0)),
  ]
  const data = [
    {
      name: 'shapes',
      x: [...widths],
      y: [...heights],
      mode: widths.length > 200 ? 'lines' : 'lines+markers',
      line: { shape: 'vh', color: colorOf(0), width: 1.5 },
      marker: { size: 5 },
    },
    {
      name: 'least area',
      x: [smallest.width],
      y: [smallest.height],
      mode: 'markers',
      marker: { symbol: 'circle-open', size: 13, color: INK },
    },
    ...(outline ? [outlineTrace(outline)] : []),
  ]
  const axes = {
    xaxis: titled('width', { range, constrain: 'domain' }),
    yaxis: titled('height', { range, scaleanchor: 'x', constrain: 'domain' }),
  }
  return new Figure({
    data,
    layout: { ...titled(`Shape curve of ${formatValue(widths.length)} points`), width: 580, height: 480, ...axes },
  })
}

function panels(
  title: string,
  blocks: Blocks,
  rects: Rects,
  { nodes, lines }: Diagram,
  more: readonly object[],
): Figure {
  const bounds = boundsOf(rects)
  const drawn = Array.from(rects.x, (_, block) => ({
    ...boxAt(rects, block),
    name: blocks.names[block],
    isSoft: blocks.isSoft(block),
  }))
  const right = { xaxis: 'x2', yaxis: 'y2' }
  const isLabelled = nodes.length <= MOST_LABELLED
  const data = [
    ...blockTraces(drawn, bounds),
    ...more,
    nameTrace(drawn, PANEL / Math.max(bounds.width, bounds.height)),
    ...lines.map(({ name, color, paths: own }) =>
      paths(own, { ...right, name, showlegend: !!name, line: { color, width: 1.4 } }),
    ),
    {
      ...right,
      x: nodes.map(({ at }) => at[0]),
      y: nodes.map(({ at }) => at[1]),
      text: nodes.map(({ label }) => escapeLabel(label)),
      mode: isLabelled ? 'markers+text' : 'markers',
      textfont: { size: nodes.length > 20 ? 7 : 10, color: INK },
      marker: { size: !isLabelled ? 4 : nodes.length > 20 ? 18 : 28, color: 'white', line: { color: MUTED, width: 1 } },
      hoverinfo: 'text',
      showlegend: false,
    },
  ]
  const plain = { showgrid: false, constrain: 'domain' }
  const layout = {
    ...titled(`${title}: ${formatValue(bounds.width)} × ${formatValue(bounds.height)}`),
    width: 880,
    height: 470,
    legend: { orientation: 'h', y: -0.16, traceorder: 'normal' },
    xaxis: titled('x', { ...plain, domain: [0, 0.44] }),
    yaxis: titled('y', { ...plain, scaleanchor: 'x' }),
    xaxis2: { domain: [0.5, 1], anchor: 'y2', visible: false },
    yaxis2: { anchor: 'x2', visible: false },
  }
  return new Figure({ data, layout })
}

/** In order from left to right, so that no two nodes share a column. */
function treeDiagram({ links: { root, left, right }, blocks }: BStarTree): Diagram {
  const at = new Array<Point>(blocks.count)
  const waiting: [block: number, depth: number][] = []
  for (let [block, depth, column] = [root, 0, 0]; block >= 0 || waiting.length > 0; depth++) {
    for (; block >= 0; block = left[block]) waiting.push([block, depth++])
    ;[block, depth] = waiting.pop()!
    at[block] = [column++, -depth]
    block = right[block]
  }
  const edges = (children: ArrayLike<number>): Point[][] =>
    at.flatMap((point, block) => (children[block] < 0 ? [] : [[point, at[children[block]]]]))
  return {
    nodes: at.map((point, block) => ({ at: point, label: blocks.names[block] })),
    lines: [
      { name: 'left child: beside', color: colorOf(0), paths: edges(left) },
      { name: 'right child: above', color: colorOf(2), paths: edges(right) },
    ],
  }
}

/** Murata's oblique grid: a block lies where its lines of the two sequences cross. */
function gridDiagram({ positive, negative, blocks }: SequencePair): Diagram {
  const point = (first: number, second: number): Point => [first + second, second - first]
  const [from, to] = [-0.6, blocks.count - 0.4]
  return {
    nodes: Array.from(positive, (block, rank) => ({
      at: point(rank, negative.indexOf(block)),
      label: blocks.names[block],
    })),
    lines: [
      {
        name: 'positive, from the top left',
        color: `${colorOf(0)}88`,
        paths: Array.from(positive, (_, rank) => [point(rank, from), point(rank, to)]),
      },
      {
        name: 'negative, from the bottom left',
        color: `${colorOf(2)}88`,
        paths: Array.from(negative, (_, rank) => [point(from, rank), point(to, rank)]),
      },
    ],
  }
}

function slicingDiagram(root: SlicingTree): Diagram {
  const [nodes, edges]: [Diagram['nodes'][number][], Point[][]] = [[], []]
  let column = 0
  const visit = ({ children, block, blocks }: SlicingTree, depth: number): Point => {
    const below = children.map((child) => visit(child, depth + 1))
    const at: Point = [block >= 0 ? column++ : (below[0][0] + below[below.length - 1][0]) / 2, -depth]
    nodes.push({ at, label: block >= 0 ? blocks.names[block] : children.length > 2 ? 'any' : '+' })
    edges.push(...below.map((point) => [at, point]))
    return at
  }
  visit(root, 0)
  return { nodes, lines: [{ color: MUTED, paths: edges }] }
}
