/** An element with some properties and children. Text goes in as text, never as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'style'>> & { style?: string } = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const { style = '', ...rest } = properties
  const made = Object.assign(document.createElement(tag), rest)
  made.style.cssText = style
  made.append(...children)
  return made
}

/** Gives a canvas as many pixels as the screen has for it, and a pen that draws in CSS pixels. */
export function sharpPen(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio))
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height })
  const pen = canvas.getContext('2d')!
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0)
  pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight)
  pen.font = '11px Helvetica, Arial, sans-serif'
  return pen
}

export function pinCount(count: number): string {
  return count === 1 ? '1 pin' : `${count} pins`
}

export function shortNumber(value: number): string {
  return value.toLocaleString(
    'en-US',
    Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 3 },
  )
}
