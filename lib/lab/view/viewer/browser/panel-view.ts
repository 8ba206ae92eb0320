import { ORIENTATIONS } from '../../../../core/model/geometry'
import { type Panel, Shape } from '../scene'
import { Camera } from './camera'
import { element, pinCount, sharpPen, shortNumber } from './dom'
import { Painter } from './painter'
import type { ViewerState } from './state'

/** A pointer that moves fewer pixels has clicked. */
const CLICK_SLACK = 4
const TIP = `position:absolute;display:none;pointer-events:none;white-space:pre;padding:4px 7px;background:#222e;color:#fff;
border-radius:3px;z-index:1;max-width:calc(100% - 14px);overflow:hidden;text-overflow:ellipsis`

/** One placement on a canvas, which answers the mouse, fingers and keys. */
export class PanelView {
  readonly root: HTMLElement
  private readonly canvas: HTMLCanvasElement
  private readonly tip = element('div', { role: 'tooltip', style: TIP })
  private readonly pointers = new Map<number, [number, number]>()
  private travel = 0

  constructor(
    private readonly state: ViewerState,
    private readonly panel: Panel,
  ) {
    const { bounds } = state.scene
    const shape = Math.min(2.5, Math.max(0.85, bounds.width / bounds.height))
    this.canvas = element('canvas', {
      tabIndex: 0,
      ariaLabel: 'Layout. Drag or use the arrow keys to pan, and + and - to zoom.',
      style: `display:block;width:100%;aspect-ratio:${shape};max-height:640px;border:1px solid #bbb;box-sizing:border-box;touch-action:none;cursor:crosshair`,
    })
    const heading = panel.title ? [element('div', {}, panel.title)] : []
    this.root = element(
      'div',
      { style: 'flex:1 1 260px;min-width:0' },
      ...heading,
      element('div', { style: 'position:relative' }, this.canvas, this.tip),
    )
    const backdrop = panel.backdrop ? element('img', { src: panel.backdrop, onload: () => state.changed() }) : undefined
    state.onChange(
      () =>
        this.canvas.clientWidth > 0 && new Painter(sharpPen(this.canvas), this.camera, state, panel).paint(backdrop),
    )
    new ResizeObserver(() => state.changed()).observe(this.canvas)
    this.listen()
  }

  private get camera(): Camera {
    return new Camera(this.state.view, this.canvas.clientWidth, this.canvas.clientHeight)
  }

  private listen(): void {
    const { canvas, state, pointers } = this
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId)
      pointers.set(event.pointerId, [event.offsetX, event.offsetY])
      this.travel = 0
    }
    canvas.onpointermove = (event) => (pointers.has(event.pointerId) ? this.drag(event) : this.hover(event))
    canvas.onpointerup = (event) => {
      pointers.delete(event.pointerId)
      if (this.travel > CLICK_SLACK || event.button !== 0) return
      state.selected = this.cellAt(event)
      state.changed()
      this.hover(event)
    }
    canvas.onpointercancel = (event) => pointers.delete(event.pointerId)
    canvas.onpointerleave = () => (this.tip.style.display = 'none')
    canvas.ondblclick = (event) =>
      state.zoom(event.shiftKey ? 1 / 3 : 3, ...this.camera.toDesign(event.offsetX, event.offsetY))
    const wheel = (event: WheelEvent): void => {
      // Until the layout has been clicked, the wheel goes on scrolling the notebook.
      if (document.activeElement !== canvas && !event.ctrlKey) return
      event.preventDefault()
      const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30)
      state.zoom(Math.exp(-pixels / 350), ...this.camera.toDesign(event.offsetX, event.offsetY))
      this.tip.style.display = 'none'
    }
    canvas.addEventListener('wheel', wheel, { passive: false })
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key]
      const factor = { '+': 1.5, '=': 1.5, '-': 1 / 1.5 }[event.key]
      if (step) this.pan(step[0], step[1])
      else if (factor && !event.ctrlKey && !event.metaKey) state.zoom(factor)
      else return
      event.preventDefault()
      event.stopPropagation()
    }
  }

  private pan(across: number, down: number): void {
    const [{ view }, { pixel }] = [this.state, this.camera]
    this.state.show({ ...view, x: view.x - across * pixel, y: view.y + down * pixel })
  }

  /** One pointer pans, and two pinch. */
  private drag({ pointerId, offsetX, offsetY }: PointerEvent): void {
    const [fromX, fromY] = this.pointers.get(pointerId)!
    const [, other] = [...this.pointers].find(([id]) => id !== pointerId) ?? []
    this.pointers.set(pointerId, [offsetX, offsetY])
    this.travel += Math.abs(offsetX - fromX) + Math.abs(offsetY - fromY)
    this.tip.style.display = 'none'
    if (!other) return this.pan(offsetX - fromX, offsetY - fromY)
    const factor = Math.hypot(offsetX - other[0], offsetY - other[1]) / Math.hypot(fromX - other[0], fromY - other[1])
    if (factor > 0 && factor < Infinity) this.state.zoom(factor, ...this.camera.toDesign(...other))
  }

  private hover(event: PointerEvent): void {
    const cell = this.cellAt(event)
    const { style } = this.tip
    style.display = cell < 0 ? 'none' : 'block'
    if (cell < 0) return
    this.tip.textContent = this.describe(cell)
    const { clientWidth, clientHeight } = this.canvas
    style.left = `${Math.max(0, Math.min(event.offsetX + 14, clientWidth - this.tip.offsetWidth))}px`
    style.top = `${event.offsetY + (event.offsetY > clientHeight / 2 ? -14 - this.tip.offsetHeight : 14)}px`
  }

  /** The smallest cell under the pointer, or -1. A port has no area, so it is found from a few pixels away. */
  private cellAt({ offsetX, offsetY }: MouseEvent): number {
    const { camera, state } = this
    const { x, y, width, height } = state.past ?? this.panel
    const [atX, atY] = camera.toDesign(offsetX, offsetY)
    let best = -1
    for (let cell = 0; cell < x.length; cell++) {
      const slack = width[cell] > 0 ? 0 : 3 * camera.pixel
      if (!(atX >= x[cell] - slack && atX <= x[cell] + width[cell] + slack)) continue
      if (!(atY >= y[cell] - slack && atY <= y[cell] + height[cell] + slack)) continue
      if (best < 0 || width[cell] * height[cell] < width[best] * height[best]) best = cell
    }
    return best
  }

  private describe(cell: number): string {
    const { scene, coloring, past } = this.state
    const { x, y, width, height } = past ?? this.panel
    const { unitsPerMicron, names, masters, master, shape, nets } = scene
    const pair = (one: number, between: string, other: number): string =>
      [one, other].map(shortNumber).join(between) +
      (unitsPerMicron ? `  (${[one, other].map((own) => shortNumber(own / unitsPerMicron)).join(between)} µm)` : '')
    const { name, labels, range, palette, code } = coloring
    const value =
      range && code[cell] < palette.length
        ? range[0] + ((range[1] - range[0]) * code[cell]) / (palette.length - 1)
        : undefined
    const bound = code[cell] === 0 ? 'at most' : code[cell] === palette.length - 1 ? 'at least' : 'about'
    const kind = ['standard cell', 'macro', width[cell] > 0 ? 'fixed' : 'port'][shape[cell]]
    return [
      names?.[cell],
      [masters?.[master![cell]], kind].filter(Boolean).join(', '),
      `size ${pair(width[cell], ' × ', height[cell])}`,
      `at ${pair(x[cell], ', ', y[cell])}  ${ORIENTATIONS[this.panel.orientation[cell]]}`,
      nets && pinCount(this.state.pinsOfCell(cell).length),
      shape[cell] !== Shape.fixed && name !== 'master' && labels?.[code[cell]] && `${name}: ${labels[code[cell]]}`,
      value !== undefined && `${name}: ${bound} ${shortNumber(Number(value.toPrecision(3)))}`,
    ]
      .filter(Boolean)
      .join('\n')
  }
}
