import { InputError } from '../../../core/model/errors'
import { PlacementResult } from '../../../place/run/placement-result'
import { Figure } from '../figure'
import { drawLayout, viewOf } from '../layout-picture'
import type { PlotlySpec } from '../plotly-page'
import { dataUrl, escapeLabel, formatValue } from '../text'
import { along } from '../trace-axes'
import { usualColorings } from '../viewer/colorings'
import { frameLabel, framesOf } from '../viewer/film'
import { chipAxes, chipImage } from './chip-axes'

const STILL_COLUMNS = 4
const STILL_FRAMES = 8

interface Shot {
  readonly label: string
  /** The steps taken so far. */
  readonly steps: number
  readonly hpwl: number
  readonly source: string
}

/**
 * The cells spreading, with buttons to play and pause, and a slider over the steps. As a picture, it is a strip of eight frames.
 *
 * @example
 * plot.animation(result)
 */
export function animation(result: PlacementResult): Figure {
  if (!(result instanceof PlacementResult)) throw new InputError('plot.animation takes a result: await the run first.')
  const { cells } = result.film
  const [coloring] = usualColorings(result)
  const layout = result.placement.clone().layout()
  const view = viewOf(layout)
  const steps = new Map(along(result.trace).map((count, i) => [result.trace[i].step, count]))
  const shots = framesOf(result).map((frame): Shot => {
    cells.forEach((cell, i) => {
      layout.x[cell] = frame.x[i]
      layout.y[cell] = frame.y[i]
    })
    const source = dataUrl('image/jpeg', drawLayout(layout, { size: 420, cells, coloring }).encodeSync('jpeg', 70))
    return { label: escapeLabel(frameLabel(frame)), steps: steps.get(frame.step.step)!, hpwl: frame.step.hpwl, source }
  })

  const name = escapeLabel(result.design.name)
  const scene = ({ label, hpwl, source }: Shot): object => ({
    images: [chipImage(view, source)],
    title: { text: `${name}, ${label}: HPWL ${formatValue(hpwl)}` },
  })
  const timing = (duration: number): object => ({
    mode: 'immediate',
    frame: { duration, redraw: true },
    transition: { duration: 0 },
  })
  const axes = chipAxes(view, '')
  const controls = {
    height: (axes.height as number) + 95,
    margin: { l: 70, r: 150, t: 50, b: 150 },
    updatemenus: [
      {
        type: 'buttons',
        direction: 'left',
        showactive: false,
        x: 0,
        y: 0,
        xanchor: 'left',
        yanchor: 'top',
        pad: { t: 75 },
        buttons: [
          { label: 'Play', method: 'animate', args: [null, { ...timing(160), fromcurrent: true }] },
          // Animating to `[null]` is plotly's way to pause.
          { label: 'Pause', method: 'animate', args: [[null], timing(0)] },
        ],
      },
    ],
    sliders: [
      {
        x: 0,
        len: 1,
        y: 0,
        pad: { t: 55, l: 140 },
        currentvalue: { prefix: 'after ', suffix: ' steps', xanchor: 'right' },
        steps: shots.map((shot, i) => ({
          label: formatValue(shot.steps),
          value: String(i),
          method: 'animate',
          args: [[String(i)], timing(0)],
        })),
      },
    ],
  }
  const moving = {
    data: [{ x: [null], y: [null], showlegend: false }],
    layout: { ...axes, ...controls, ...scene(shots[0]) },
    frames: shots.map((shot, i) => ({ name: String(i), layout: scene(shot) })),
  }
  return new Figure(moving, filmStrip(name, shots))
}

function filmStrip(title: string, shots: Shot[]): PlotlySpec {
  const count = Math.min(STILL_FRAMES, shots.length)
  const rows = Math.ceil(count / STILL_COLUMNS)
  const panels = Array.from({ length: count }, (_, i) => ({
    shot: shots[Math.round((i * (shots.length - 1)) / Math.max(1, count - 1))],
    at: { xref: 'paper', yref: 'paper', xanchor: 'center', x: ((i % STILL_COLUMNS) + 0.5) / STILL_COLUMNS },
    top: 1 - (Math.floor(i / STILL_COLUMNS) + 0.24) / rows,
  }))
  return {
    data: [],
    layout: {
      title: { text: `${title}, from start to end` },
      width: 860,
      height: 55 + 270 * rows,
      margin: { l: 10, r: 10, t: 45, b: 10 },
      xaxis: { visible: false },
      yaxis: { visible: false },
      images: panels.map(({ shot, at, top }) => ({
        ...at,
        y: top,
        source: shot.source,
        sizex: 0.96 / STILL_COLUMNS,
        sizey: 0.75 / rows,
      })),
      annotations: panels.map(({ shot, at, top }) => ({
        ...at,
        y: top,
        yanchor: 'bottom',
        text: `${shot.label.split(',')[0]}<br>step ${formatValue(shot.steps)}`,
        showarrow: false,
      })),
    },
  }
}
