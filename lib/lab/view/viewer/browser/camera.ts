import type { Box } from '../../../../core/model/geometry'

/** Between the design's units and the CSS pixels of a canvas. */
export class Camera {
  /** The side of a pixel. */
  readonly pixel: number
  /** All that the canvas covers, which is the view and some more along one axis. */
  readonly box: Box

  constructor(
    view: Box,
    readonly width: number,
    readonly height: number,
  ) {
    this.pixel = Math.max(view.width / width, view.height / height)
    const [wide, tall] = [width * this.pixel, height * this.pixel]
    this.box = { x: view.x + (view.width - wide) / 2, y: view.y + (view.height - tall) / 2, width: wide, height: tall }
  }

  toScreen(x: number, y: number): [across: number, down: number] {
    return [(x - this.box.x) / this.pixel, this.height - (y - this.box.y) / this.pixel]
  }

  toDesign(across: number, down: number): [x: number, y: number] {
    return [this.box.x + across * this.pixel, this.box.y + (this.height - down) * this.pixel]
  }

  sees(x: number, y: number, width: number, height: number): boolean {
    const { box } = this
    return x <= box.x + box.width && x + width >= box.x && y <= box.y + box.height && y + height >= box.y
  }

  /** A box on the screen, at least `least` pixels a side. It is cut near the canvas's edge, since huge shapes are slow to draw. */
  rect(x: number, y: number, width: number, height: number, least: number = 0): [number, number, number, number] {
    const [across, down] = this.toScreen(x + width / 2, y + height / 2)
    const [wide, tall] = [Math.max(least, width / this.pixel), Math.max(least, height / this.pixel)]
    const [left, top] = [Math.max(-8, across - wide / 2), Math.max(-8, down - tall / 2)]
    return [
      left,
      top,
      Math.min(this.width + 8, across + wide / 2) - left,
      Math.min(this.height + 8, down + tall / 2) - top,
    ]
  }
}
