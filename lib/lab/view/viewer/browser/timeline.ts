import type { Rects } from '../../../../core/model/geometry'
import { type SceneFilm, Shape, ticksIn } from '../scene'
import { element, sharpPen, shortNumber } from './dom'
import type { ViewerState } from './state'

const MARGIN = { left: 8, right: 8, top: 16, bottom: 16 }
const FRAME_MILLISECONDS = 160
const CURVES = { hpwl: ['HPWL', '#0072B2'], overflow: ['overflow', '#D55E00'] } as const

/** The convergence curve, along which a run is scrubbed. */
export function timeline(state: ViewerState, film: SceneFilm): HTMLElement {
  const { frames, curve } = film
  const last = frames.length - 1
  const canvas = element('canvas', {
    ariaLabel: 'Convergence',
    style: 'display:block;width:100%;height:120px;cursor:ew-resize;touch-action:none',
  })
  const slider = element('input', {
    type: 'range',
    min: '0',
    max: String(last),
    ariaLabel: 'Frame',
    style: 'flex:1;min-width:80px',
  })
  const play = element('button', { style: 'font:inherit;width:56px;cursor:pointer' }, 'Play')
  const label = element('div', { className: 'frame' })
  const end = curve.step.at(-1) || 1
  const across = (step: number): number =>
    MARGIN.left + ((canvas.clientWidth - MARGIN.left - MARGIN.right) * step) / end
  let [shown, timer] = [last, 0]
  const show = (frame: number): void => {
    shown = frame
    state.past = frame === last ? undefined : frameOf(state, film, frame)
    state.changed()
  }
  const stop = (): void => {
    clearInterval(timer)
    ;[timer, play.textContent] = [0, 'Play']
  }
  play.onclick = () => {
    if (timer) return stop()
    if (shown === last) show(0)
    play.textContent = 'Pause'
    timer = setInterval(() => (shown < last && canvas.isConnected ? show(shown + 1) : stop()), FRAME_MILLISECONDS)
  }
  slider.oninput = () => (stop(), show(Number(slider.value)))
  canvas.onpointerdown = canvas.onpointermove = ({ buttons, offsetX }) => {
    if (!buttons) return
    const distances = frames.map(({ step }) => Math.abs(across(step) - offsetX))
    stop()
    show(distances.lastIndexOf(Math.min(...distances)))
  }
  state.onChange(() => {
    slider.value = String(shown)
    label.textContent = `Step ${frames[shown].step}, ${frames[shown].label}`
    if (canvas.clientWidth === 0) return
    const pen = sharpPen(canvas)
    const base = canvas.clientHeight - MARGIN.bottom
    Object.assign(pen, { fillStyle: '#666666', textAlign: 'center' })
    for (const step of ticksIn(0, end, 6)) pen.fillText(String(step), across(step), base + 13)
    pen.fillRect(across(0), base, across(end) - across(0), 1)
    Object.entries(CURVES).forEach(([metric, [name, color]], i) => {
      const values = curve[metric as keyof typeof CURVES]
      const most = values.reduce<number>((peak, value) => Math.max(peak, value ?? 0), 0) || 1
      Object.assign(pen, { strokeStyle: color, fillStyle: color, lineWidth: 1.6, textAlign: i ? 'right' : 'left' })
      pen.fillText(`${name}, 0 to ${shortNumber(most)}`, across(i * end), 11)
      pen.beginPath()
      values.forEach(
        (value, at) =>
          value !== null && pen.lineTo(across(curve.step[at]), base - ((base - MARGIN.top) * value) / most),
      )
      pen.stroke()
    })
    pen.fillStyle = '#222222'
    pen.fillRect(across(frames[shown].step) - 1, MARGIN.top, 2, base - MARGIN.top)
  })
  return element(
    'div',
    { style: 'margin-top:6px' },
    label,
    canvas,
    element('div', { style: 'display:flex;gap:8px' }, play, slider),
  )
}

/** Cells that move and are not in the film have no place. */
function frameOf({ scene }: ViewerState, { cells, pitch, frames }: SceneFilm, frame: number): Rects {
  const [panel] = scene.panels
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const places = panel[axis].map((own, cell) => (scene.shape[cell] === Shape.fixed ? own : NaN))
    for (const cell of cells) places[cell] = scene.bounds[axis]
    for (const own of frames.slice(0, frame + 1)) cells.forEach((cell, i) => (places[cell] += pitch * own[axis][i]))
    return places
  })
  return { x, y, width: panel.width, height: panel.height }
}
