// A view as a plotly figure, for wherever the viewer cannot run. All its marks are vectors, and so are its cells if they are few.
import { indices } from '../../../core/model/arrays'
import { type Box, boxAt, grown, overlap } from '../../../core/model/geometry'
import { pinPoint } from '../../../core/model/hpwl'
import type { Layout } from '../../../core/model/layout'
import { cellPicture } from '../layout-picture'
import type { PlotlySpec } from '../plotly-page'
import { chipAxes, chipImage, PICTURE_SIDE } from '../plots/chip-axes'
import { dataUrl, escapeLabel } from '../text'
import { heatMaps } from './heat-maps'
import type { LayoutView } from './layout-view'
import { shapeOf } from './level-of-detail'
import {
  type Coloring,
  colorIn,
  HEAT_SCALE,
  type HeatMap,
  type Layer,
  LAYOUT_COLORS,
  LEAST_PIXELS,
  type Mark,
  NO_COLOR,
  Shape,
  ticksIn,
} from './scene'

/** More rectangles make a PDF that is slow to open. */
const MOST_VECTOR_CELLS = 4000
const PANEL_SIDE = 360
const LONGEST_LABEL = 26
const COLORBAR = { thickness: 12, len: 0.5, y: 0, yanchor: 'bottom', outlinewidth: 0 }

type Point = number | null

export function pictureOf(view: LayoutView): PlotlySpec {
  const { panels, window } = view
  const side = panels.length > 1 ? PANEL_SIDE : PICTURE_SIDE
  const frame = chipAxes(window, escapeLabel(view.title), side, panels[0].layout.design.library?.unitsPerMicron)
  const pixel = Math.max(window.width, window.height) / side
  const drawn = panels.map((panel, i) => {
    const { data, images } = panelOf(view, panel, pixel)
    const suffix = i > 0 ? i + 1 : ''
    const axes = { xaxis: `x${suffix}`, yaxis: `y${suffix}` }
    return {
      data: data.map((trace) => ({ ...trace, ...axes })),
      images: images.map((image) => ({ ...image, xref: axes.xaxis, yref: axes.yaxis })),
    }
  })
  const traces = [...legendOf(view), ...drawn.flatMap(({ data }) => data)] as { name?: string; showlegend?: boolean }[]
  const data = traces.map((trace, i) => ({
    ...trace,
    showlegend: trace.showlegend ?? traces.findIndex(({ name }) => name === trace.name) === i,
  }))
  const layout = {
    ...frame,
    images: drawn.flatMap(({ images }) => images),
    showlegend: true,
    legend: { font: { size: 12 } },
  }
  return { data, layout: panels.length > 1 ? sideBySide(layout, view) : layout }
}

function sideBySide(layout: Record<string, unknown>, { panels }: LayoutView): Record<string, unknown> {
  const { xaxis, yaxis, width, height, margin } = layout as Record<string, object> & { width: number; height: number }
  const share = 1 / panels.length
  const axes = panels.flatMap((_, i) => {
    const suffix = i > 0 ? i + 1 : ''
    const own = i > 0 && { title: undefined, showticklabels: false }
    return [
      [
        `xaxis${suffix}`,
        {
          ...xaxis,
          domain: [i * share + (i > 0 ? 0.012 : 0), (i + 1) * share - (i > 0 ? 0 : 0.012)],
          anchor: `y${suffix}`,
        },
      ],
      [`yaxis${suffix}`, { ...yaxis, ...own, anchor: `x${suffix}`, scaleanchor: `x${suffix}` }],
    ]
  })
  const annotations = panels.map(({ title }, i) => ({
    ...{ text: escapeLabel(title), showarrow: false, x: 0, y: 1, xanchor: 'left', yanchor: 'bottom' },
    ...{ xref: `x${i > 0 ? i + 1 : ''} domain`, yref: `y${i > 0 ? i + 1 : ''} domain` },
  }))
  const size = { width: 220 + panels.length * (width - 210), height: height + 15, margin: { ...margin, t: 65 } }
  return { ...layout, ...(Object.fromEntries(axes) as object), annotations, ...size }
}

function panelOf(
  view: LayoutView,
  { layout, marks }: LayoutView['panels'][number],
  pixel: number,
): { data: object[]; images: object[] } {
  const { design } = layout
  const { window, colorings, resolution } = view
  const isOn = (layer: Layer): boolean => view.layers.includes(layer)
  const isInSight = (box: Box): boolean => overlap(grown(box, pixel, pixel), window)
  const visible = indices(design.cellCount, (cell) => isInSight(boxAt(layout, cell)))
  const isSmall = (cell: number): boolean =>
    shapeOf(layout, cell) === Shape.standard || (!design.isMovable(cell) && layout.height[cell] === design.rowHeight)
  const [small, large] = [true, false].map((wanted) => visible.filter((cell) => isSmall(cell) === wanted))
  const map = isOn('density') || isOn('congestion') ? heatMaps(layout).find(({ layer }) => isOn(layer)) : undefined
  const showsCells = isOn('cells') && !map
  const isBitmap = showsCells && small.length > MOST_VECTOR_CELLS
  const pixelsInRow = design.rowHeight / pixel
  const rows = isOn('rows') && pixelsInRow >= LEAST_PIXELS.rows ? design.rows.filter(isInSight) : []
  const pins = isOn('pins') && showsCells && pixelsInRow >= LEAST_PIXELS.pins ? pinTrace(layout, window) : []
  const bitmap = (): string =>
    dataUrl(
      'image/png',
      cellPicture(layout, {
        size: resolution,
        view: window,
        coloring: colorings[0],
        cells: small,
        isWhole: true,
      }).encodeSync('png'),
    )
  return {
    images: isBitmap ? [chipImage(window, bitmap())] : [],
    data: [
      ...(map ? [heatTrace(map)] : []),
      { ...outlines([design.core, ...rows]), line: { color: '#c4c4c4', width: 0.6 }, showlegend: false },
      ...(showsCells && !isBitmap
        ? cellTraces(layout, small, colorings[0], pixel, pixelsInRow >= 4 ? '#ffffff' : undefined)
        : []),
      ...(isOn('macros') ? cellTraces(layout, large, colorings[0], pixel, '#333333') : []),
      ...pins,
      ...marks.filter(({ layer }) => isOn(layer)).map((mark) => markTrace(mark, pixel)),
    ],
  }
}

/** One trace for each colour. */
function cellTraces(layout: Layout, cells: Int32Array, coloring: Coloring, pixel: number, edge?: string): object[] {
  const byColor = new Map<string, Box[]>()
  for (const cell of cells) {
    const color = colorIn(coloring, shapeOf(layout, cell), cell)
    const box = atLeast(boxAt(layout, cell), layout.width[cell] > 0 ? 0 : 3 * pixel)
    if (!byColor.get(color)?.push(box)) byColor.set(color, [box])
  }
  const line = { color: edge, width: edge ? 0.5 : 0 }
  return [...byColor].map(([color, boxes]) => ({
    ...outlines(boxes),
    fill: 'toself',
    fillcolor: `${color}dd`,
    line,
    showlegend: false,
  }))
}

function pinTrace(layout: Layout, window: Box): object[] {
  const points = Array.from(layout.design.pinCell, (_, pin) => pinPoint(layout, pin)).filter(
    ([x, y]) => x >= window.x && x <= window.x + window.width && y >= window.y && y <= window.y + window.height,
  )
  const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]))
  return points.length > 0 ? [{ name: 'pins', x, y, mode: 'markers', marker: { color: '#111111', size: 3 } }] : []
}

function markTrace({ name, color, dash, isFilled, lineWidth, boxes, lines, hasArrows }: Mark, pixel: number): object {
  const own = Array.from({ length: boxes.length / 4 }, (_, i) => {
    const [x, y, width, height] = boxes.subarray(4 * i)
    return atLeast({ x, y, width, height }, 3 * pixel)
  })
  const { x, y, ...rest } = outlines(own)
  for (let at = 0; at < lines.length; at += 4) {
    const [fromX, fromY, toX, toY] = lines.subarray(at, at + 4)
    x.push(fromX, toX, null)
    y.push(fromY, toY, null)
    if (!hasArrows) continue
    const angle = Math.atan2(fromY - toY, fromX - toX)
    const head = Math.min(5 * pixel, Math.hypot(toX - fromX, toY - fromY) / 2)
    x.push(toX + head * Math.cos(angle - 0.45), toX, toX + head * Math.cos(angle + 0.45), null)
    y.push(toY + head * Math.sin(angle - 0.45), toY, toY + head * Math.sin(angle + 0.45), null)
  }
  const fill = isFilled && { fill: 'toself', fillcolor: `${color}38` }
  return { name: escapeLabel(name), x, y, ...rest, ...fill, line: { color, dash, width: lineWidth, simplify: false } }
}

function heatTrace({ name, box, columns, values }: HeatMap): object {
  const [dx, dy] = [box.width / columns, (box.height * columns) / values.length]
  const z = Array.from({ length: values.length / columns }, (_, row) =>
    Array.from(values.subarray(row * columns, (row + 1) * columns), (value) => value / 100),
  )
  const colorscale = HEAT_SCALE.map(([value, color]) => [value / 2, color])
  const colorbar = { ...COLORBAR, title: { text: name, side: 'right' } }
  return {
    type: 'heatmap',
    z,
    x0: box.x + dx / 2,
    dx,
    y0: box.y + dy / 2,
    dy,
    zmin: 0,
    zmax: 2,
    colorscale,
    colorbar,
    showlegend: false,
  }
}

/** An empty trace for each colour that is drawn. */
function legendOf({ panels: [{ layout }], colorings: [coloring], layers }: LayoutView): object[] {
  const shapes = new Set(layout.design.cellNames.map((_, cell) => shapeOf(layout, cell)))
  const { name, labels, palette, range, code, coversMacros } = coloring
  const showsCells = layers.includes('cells') && !layers.includes('density') && !layers.includes('congestion')
  const isPlain = !labels && !range
  const hasGaps =
    !isPlain &&
    layout.design.movable.some((cell) => code[cell] === NO_COLOR && shapeOf(layout, cell) === Shape.standard)
  const swatches = [
    ...(showsCells && isPlain && shapes.has(Shape.standard) ? [['standard cells', LAYOUT_COLORS.cell]] : []),
    ...((showsCells &&
      labels?.map((label, i) => [
        label.length > LONGEST_LABEL ? `…${label.slice(1 - LONGEST_LABEL)}` : label,
        palette[i],
      ])) ||
      []),
    ...(showsCells && hasGaps ? [[name === 'cluster' ? 'other cells' : 'no value', LAYOUT_COLORS.none]] : []),
    ...(shapes.has(Shape.macro) && !coversMacros ? [['macros', LAYOUT_COLORS.macro]] : []),
    ...(shapes.has(Shape.fixed) ? [['fixed', LAYOUT_COLORS.fixed]] : []),
  ].map(([label, color]) => ({
    name: escapeLabel(label),
    showlegend: true,
    marker: { symbol: 'square', size: 11, color },
  }))
  const bar = range &&
    showsCells && {
      showlegend: false,
      marker: {
        ...{ color: [range[0]], cmin: range[0], cmax: range[1], showscale: true },
        colorscale: palette.map((color, i) => [i / (palette.length - 1), color]),
        colorbar: { ...COLORBAR, title: { text: escapeLabel(name), side: 'right' }, tickvals: ticksIn(...range, 5) },
      },
    }
  return [...swatches, ...(bar ? [bar] : [])].map((trace) => ({ ...trace, mode: 'markers', x: [null], y: [null] }))
}

function outlines(boxes: readonly Box[]): { x: Point[]; y: Point[]; mode: string; hoverinfo: string } {
  return {
    x: boxes.flatMap(({ x, width }) => [x, x + width, x + width, x, x, null]),
    y: boxes.flatMap(({ y, height }) => [y, y, y + height, y + height, y, null]),
    mode: 'lines',
    hoverinfo: 'skip',
  }
}

/** A box about the same centre that is large enough to be seen. */
function atLeast(box: Box, side: number): Box {
  return grown(box, Math.max(0, side - box.width) / 2, Math.max(0, side - box.height) / 2)
}
