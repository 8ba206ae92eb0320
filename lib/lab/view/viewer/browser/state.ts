import { groupBy, type Groups, ownersOf } from '../../../../core/model/arrays'
import {
  boundingBox,
  type Box,
  boxAt,
  clamp,
  grown,
  type Rects,
  turnedX,
  turnedY,
} from '../../../../core/model/geometry'
import type { Coloring, Layer, Panel, Scene } from '../scene'

/** A search finds no more cells than this. */
export const MOST_FOUND = 20000

/** What the panels of one viewer share, which is what links them. */
export class ViewerState {
  /** All of it shows in each panel. */
  view: Box
  coloring: Coloring
  readonly layers: Set<Layer>
  /** The cell whose nets show, or -1. */
  selected: number = -1
  found: number[] = []
  foundNets: number[] = []
  /** The film's cells as they were at an earlier step, if one is shown. */
  past?: Rects
  readonly netStart: Int32Array
  private wiring?: { pinsOfCell: Groups; pinNet: Int32Array }
  private readonly listeners: (() => void)[] = []
  private isDue = false

  constructor(readonly scene: Scene) {
    this.view = scene.window
    this.coloring = scene.colorings[0]
    this.layers = new Set(scene.layers)
    this.netStart = new Int32Array((scene.nets?.degree.length ?? 0) + 1)
    scene.nets?.degree.forEach((degree, net) => (this.netStart[net + 1] = this.netStart[net] + degree))
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener)
  }

  /** Everything is drawn again, once, before the next frame. */
  changed(): void {
    if (this.isDue) return
    this.isDue = true
    requestAnimationFrame(() => {
      this.isDue = false
      this.draw()
    })
  }

  draw(): void {
    for (const listener of this.listeners) listener()
  }

  /** The point stays where it is on the screen. */
  zoom(
    factor: number,
    x: number = this.view.x + this.view.width / 2,
    y: number = this.view.y + this.view.height / 2,
  ): void {
    const { view, scene } = this
    const side = Math.max(view.width, view.height)
    const whole = Math.max(scene.bounds.width, scene.bounds.height)
    const scale =
      clamp(side / factor, Math.min(side, (scene.rowHeight || whole / 1000) / 4), Math.max(side, 4 * whole)) / side
    this.show({
      x: x + scale * (view.x - x),
      y: y + scale * (view.y - y),
      width: scale * view.width,
      height: scale * view.height,
    })
  }

  show(view: Box): void {
    this.view = view
    this.changed()
  }

  /** Finds the cell or net of this name, or else the cells with the text in their names. A star stands for any text. */
  search(text: string): void {
    const { names = [], nets, panels, rowHeight } = this.scene
    const plain = (name: string): string => name.replaceAll('\\', '').toLowerCase()
    const parts = plain(text).split('*')
    const matches = (name: string): boolean => {
      let at = 0
      return parts.every((part) => (at = name.indexOf(part, at)) >= 0 && (at += part.length) >= 0)
    }
    const [cell, net] = [names, nets?.names ?? []].map((all) =>
      all.includes(text) ? all.indexOf(text) : all.findIndex((name) => plain(name) === plain(text)),
    )
    this.foundNets = cell < 0 && net >= 0 ? [net] : []
    this.found = cell >= 0 ? [cell] : net >= 0 ? this.pinsOfNet(net).map((pin) => nets!.pinCell[pin]) : []
    if (text && this.found.length === 0)
      for (let i = 0; i < names.length && this.found.length < MOST_FOUND; i++)
        if (matches(plain(names[i]))) this.found.push(i)
    this.selected = this.found.length === 1 ? this.found[0] : -1
    const around = boundingBox(panels.flatMap((panel) => this.found.map((own) => boxAt(panel, own))))
    const margin = Math.max(6 * rowHeight, 0.1 * Math.max(around.width, around.height))
    this.show(this.found.length > 0 ? grown(around, margin, margin) : this.view)
  }

  pinsOfCell(cell: number): Int32Array {
    const { start, items } = this.wires().pinsOfCell
    return items.subarray(start[cell], start[cell + 1])
  }

  pinsOfNet(net: number): number[] {
    return Array.from({ length: this.netStart[net + 1] - this.netStart[net] }, (_, i) => this.netStart[net] + i)
  }

  netOf(pin: number): number {
    return this.wires().pinNet[pin]
  }

  pinPoint({ x, y, width, height, orientation }: Panel, pin: number): [x: number, y: number] {
    const { pinCell, pinX, pinY } = this.scene.nets!
    const cell = pinCell[pin]
    return [
      x[cell] + width[cell] / 2 + turnedX(orientation[cell], pinX[pin], pinY[pin]),
      y[cell] + height[cell] / 2 + turnedY(orientation[cell], pinX[pin], pinY[pin]),
    ]
  }

  private wires(): { pinsOfCell: Groups; pinNet: Int32Array } {
    const { nets, shape } = this.scene
    return (this.wiring ??= { pinsOfCell: groupBy(nets?.pinCell ?? [], shape.length), pinNet: ownersOf(this.netStart) })
  }
}
