import type { Rects } from '../../../../core/model/geometry'
import { rasterOf, type Rgb, rgbOf } from '../../cell-raster'
import {
  colorIn,
  HEAT_SCALE,
  type HeatMap,
  LAYOUT_COLORS,
  LEAST_PIXELS,
  type Mark,
  type Panel,
  Shape,
  ticksIn,
} from '../scene'
import type { Camera } from './camera'
import { shortNumber } from './dom'
import type { ViewerState } from './state'

/** More cells in sight than this are summed into pixels, which takes a few milliseconds for all of a chip. */
const MOST_RECTANGLES = 6000
/** A net of more pins, such as a clock, is drawn faintly. */
const LARGE_NET = 64
const FLYLINES = ['#b0009a', '#0050c8', '#00783c', '#c84b00', '#5a2ea6', '#007a87']
const DASHES = { dash: [6, 3], dot: [1.5, 2.5] }

/** Draws one panel, from the rows up. */
export class Painter {
  private readonly pixelsInRow: number

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly camera: Camera,
    private readonly state: ViewerState,
    private readonly panel: Panel,
  ) {
    this.pixelsInRow = state.scene.rowHeight / camera.pixel
  }

  paint(backdrop?: HTMLImageElement): void {
    const { pen, camera, state, panel } = this
    const { scene, layers, past } = state
    const { bounds, core, shape, film, rowHeight } = scene
    const rects = past ?? panel
    const map = past ? undefined : panel.maps.find(({ layer }) => layers.has(layer))
    const [small, large]: number[][] = [[], []]
    for (const cell of shape.keys()) {
      if (!camera.sees(rects.x[cell], rects.y[cell], rects.width[cell], rects.height[cell])) continue
      const isSmall =
        shape[cell] === Shape.standard || (shape[cell] === Shape.fixed && rects.height[cell] === rowHeight)
      ;(isSmall ? small : large).push(cell)
    }
    const showsCells = layers.has('cells') && !(map && this.pixelsInRow < LEAST_PIXELS.pins)
    if (backdrop?.complete && showsCells && !past) {
      pen.globalAlpha = this.pixelsInRow < LEAST_PIXELS.rows ? 1 : 0.25
      const [left, top] = camera.toScreen(bounds.x, bounds.y + bounds.height)
      pen.drawImage(backdrop, left, top, bounds.width / camera.pixel, bounds.height / camera.pixel)
      pen.globalAlpha = 1
    }
    if (map) this.heatMap(map)
    if (layers.has('rows')) this.rows()
    pen.strokeStyle = '#999999'
    pen.lineWidth = 1
    pen.strokeRect(...camera.rect(core.x, core.y, core.width, core.height))
    if (showsCells && (small.length > MOST_RECTANGLES || this.pixelsInRow < 4))
      this.raster(rects, small, past ? film!.weight : 1)
    else if (showsCells) this.rectangles(rects, small, map ? undefined : 'cc')
    if (layers.has('macros')) this.rectangles(rects, large, 'c0')
    if (!past) {
      if (layers.has('pins') && scene.nets && this.pixelsInRow >= LEAST_PIXELS.pins) this.pins([...small, ...large])
      for (const mark of panel.marks) if (layers.has(mark.layer)) this.mark(mark)
      this.selection()
    }
    this.scaleBar()
  }

  private rows(): void {
    const { pen, camera } = this
    const { x, y, width, height, siteWidth } = this.state.scene.rows
    if (this.pixelsInRow < LEAST_PIXELS.rows) return
    pen.beginPath()
    for (const row of x.keys()) {
      if (!camera.sees(x[row], y[row], width[row], height[row])) continue
      const [left, top, wide, tall] = camera.rect(x[row], y[row], width[row], height[row])
      pen.rect(left, top, wide, tall)
      const pitch = siteWidth[row] / camera.pixel
      if (pitch < LEAST_PIXELS.rows) continue
      const [origin] = camera.toScreen(x[row], 0)
      for (let at = origin + pitch * Math.ceil((left - origin) / pitch); at < left + wide; at += pitch) {
        pen.moveTo(at, top)
        pen.lineTo(at, top + tall)
      }
    }
    pen.lineWidth = 0.6
    pen.strokeStyle = '#d0d0d0'
    pen.stroke()
  }

  private raster(rects: Rects, cells: number[], weight: number): void {
    const { pen, camera } = this
    const { scene, coloring } = this.state
    const palette = coloring.palette.map(rgbOf)
    const [fixed, none] = [LAYOUT_COLORS.fixed, LAYOUT_COLORS.none].map(rgbOf)
    const color = (cell: number): Rgb =>
      scene.shape[cell] === Shape.fixed ? fixed : (palette[coloring.code[cell]] ?? none)
    // A sample's cells are spread over larger pixels, or it would look like noise.
    const pixel = Math.max(camera.pixel / devicePixelRatio, weight > 1 ? scene.rowHeight * Math.sqrt(weight) : 0)
    const { columns, rows, pixels } = rasterOf(rects, cells, {
      view: camera.box,
      pixel,
      rowHeight: scene.rowHeight,
      color,
      weight,
    })
    const bitmap = new OffscreenCanvas(columns, rows)
    bitmap.getContext('2d')!.putImageData(new ImageData(pixels as Uint8ClampedArray<ArrayBuffer>, columns, rows), 0, 0)
    const [wide, tall] = [columns, rows].map((count) => (count * pixel) / camera.pixel)
    pen.drawImage(bitmap, 0, camera.height - tall, wide, tall)
  }

  /** Without an `opacity`, they are outlines. */
  private rectangles({ x, y, width, height }: Rects, cells: number[], opacity?: string): void {
    const { pen, camera } = this
    const { scene, coloring } = this.state
    Object.assign(pen, { lineWidth: 0.6, textAlign: 'center', textBaseline: 'middle' })
    for (const cell of cells) {
      const rect = camera.rect(x[cell], y[cell], width[cell], height[cell], width[cell] > 0 ? 0 : 3)
      const [left, top, wide, tall] = rect
      const color = colorIn(coloring, scene.shape[cell], cell)
      pen.fillStyle = color + (opacity ?? '00')
      pen.fillRect(...rect)
      pen.strokeStyle = scene.shape[cell] === Shape.standard && tall < 2 * LEAST_PIXELS.rows ? '#ffffff' : '#333333'
      pen.strokeRect(...rect)
      const name = tall >= 22 && wide >= 28 ? scene.names?.[cell] : undefined
      if (!name) continue
      const fitting = Math.floor((wide - 4) / 6.2)
      const [red, green, blue] = rgbOf(color)
      pen.fillStyle = opacity && 0.3 * red + 0.59 * green + 0.11 * blue < 95 ? '#ffffff' : '#111111'
      pen.fillText(
        name.length > fitting ? `…${name.slice(1 - fitting)}` : name,
        left + wide / 2,
        top + Math.min(tall / 2, 10),
      )
    }
  }

  private heatMap({ box, columns, values }: HeatMap): void {
    const { pen, camera } = this
    const [wide, tall] = [box.width / columns, (box.height * columns) / values.length]
    const colors = Array.from({ length: 256 }, (_, value) => heatColor(value / 100))
    values.forEach((value, bin) => {
      const [x, y] = [box.x + (bin % columns) * wide, box.y + Math.floor(bin / columns) * tall]
      if (value === 0 || !camera.sees(x, y, wide, tall)) return
      const [left, top, across, down] = camera.rect(x, y, wide, tall)
      pen.fillStyle = colors[value]
      pen.fillRect(left, top, across + 0.5, down + 0.5)
    })
  }

  private pins(cells: number[]): void {
    const { pen, camera, state } = this
    const { pinName, pinNames } = state.scene.nets!
    Object.assign(pen, { fillStyle: '#111111', textAlign: 'left', textBaseline: 'top' })
    for (const pin of cells.slice(0, MOST_RECTANGLES).flatMap((cell) => [...state.pinsOfCell(cell)])) {
      const [across, down] = camera.toScreen(...state.pinPoint(this.panel, pin))
      pen.fillRect(across - 1.5, down - 1.5, 3, 3)
      if (pinName && this.pixelsInRow > 90) pen.fillText(pinNames![pinName[pin]] ?? '', across + 2, down + 2)
    }
  }

  private mark({ color, dash, isFilled, lineWidth, boxes, lines, hasArrows }: Omit<Mark, 'layer' | 'name'>): void {
    const { pen, camera } = this
    Object.assign(pen, { strokeStyle: color, fillStyle: `${color.slice(0, 7)}38`, lineWidth })
    pen.setLineDash(dash ? DASHES[dash] : [])
    for (let at = 0; at < boxes.length; at += 4) {
      const [x, y, width, height] = boxes.subarray(at, at + 4)
      if (!camera.sees(x, y, width, height)) continue
      if (isFilled) pen.fillRect(...camera.rect(x, y, width, height, 3))
      pen.strokeRect(...camera.rect(x, y, width, height, 3))
    }
    for (let at = 0; at < lines.length; at += 4) {
      const [fromX, fromY] = camera.toScreen(lines[at], lines[at + 1])
      const [toX, toY] = camera.toScreen(lines[at + 2], lines[at + 3])
      pen.beginPath()
      pen.moveTo(fromX, fromY)
      pen.lineTo(toX, toY)
      const [angle, head] = [
        Math.atan2(fromY - toY, fromX - toX),
        Math.min(6, Math.hypot(toX - fromX, toY - fromY) / 2),
      ]
      for (const side of hasArrows ? [-0.45, 0.45] : []) {
        pen.moveTo(toX, toY)
        pen.lineTo(toX + head * Math.cos(angle + side), toY + head * Math.sin(angle + side))
      }
      pen.stroke()
    }
    pen.setLineDash([])
  }

  /** What a search found, and the flylines of the selected cell. */
  private selection(): void {
    const { state, panel } = this
    const { selected, found, foundNets } = state
    const hubs = [...(selected >= 0 ? state.pinsOfCell(selected) : []), ...foundNets.map((net) => state.netStart[net])]
    hubs.forEach((hub, i) => {
      const others = state.pinsOfNet(state.netOf(hub)).filter((pin) => pin !== hub)
      const lines = Float64Array.from(
        others.slice(0, MOST_RECTANGLES).flatMap((pin) => [hub, pin].flatMap((end) => state.pinPoint(panel, end))),
      )
      const color = FLYLINES[i % FLYLINES.length] + (others.length > LARGE_NET ? '30' : '')
      this.mark({ color, lineWidth: others.length > LARGE_NET ? 0.6 : 1.6, boxes: new Float64Array(), lines })
    })
    const cells = selected >= 0 ? [selected, ...found] : found
    const boxes = Float64Array.from(
      cells.flatMap((cell) => [panel.x[cell], panel.y[cell], panel.width[cell], panel.height[cell]]),
    )
    this.mark({ color: '#000000', lineWidth: 2, boxes, lines: new Float64Array() })
  }

  private scaleBar(): void {
    const { pen, camera } = this
    const { unitsPerMicron } = this.state.scene
    const length = ticksIn(0, camera.box.width / (unitsPerMicron ?? 1), 12)[1]
    const [wide, base] = [(length * (unitsPerMicron ?? 1)) / camera.pixel, camera.height - 7]
    const label = shortNumber(length) + (unitsPerMicron ? ' µm' : '')
    Object.assign(pen, { fillStyle: '#ffffffcc', textAlign: 'left', textBaseline: 'middle' })
    pen.fillRect(0, base - 8, wide + pen.measureText(label).width + 16, 16)
    pen.fillStyle = '#222222'
    pen.fillRect(6, base - 1, wide, 2)
    pen.fillText(label, wide + 10, base)
  }
}

export function heatColor(value: number): string {
  const next = Math.max(
    1,
    HEAT_SCALE.findIndex(([at]) => at >= Math.min(2, value)),
  )
  const [[from, low], [to, high]] = HEAT_SCALE.slice(next - 1)
  const share = Math.min(1, (value - from) / (to - from))
  return `rgb(${rgbOf(low)
    .map((level, i) => Math.round(level + share * (rgbOf(high)[i] - level)))
    .join()})`
}
