import { checkOptions, InputError } from '../../../core/model/errors'
import { PlacementResult } from '../../../place/run/placement-result'
import { Figure } from '../figure'
import { drawLayout } from '../layout-picture'
import type { PlotlySpec } from '../plotly-page'
import { dataUrl, escapeLabel } from '../text'
import { colorOf, INK, lineOf } from '../theme'
import { overflowName } from '../trace-axes'
import { filmOf, framesOf } from '../viewer/film'
import { LAYOUT_OPTIONS, type LayoutOptions, layoutView, type LayoutView } from '../viewer/layout-view'
import { packedScene } from '../viewer/level-of-detail'
import type { SceneFilm } from '../viewer/scene'

const STILL_FRAMES = 4

/**
 * The viewer with a run's convergence curve under it. Drag along the curve to see the cells at that step. As a picture,
 * it is the curve with four of its frames.
 *
 * @example
 * plot.replay(await place(design))
 */
export function replay(result: PlacementResult, options: LayoutOptions = {}): Figure {
  if (!(result instanceof PlacementResult)) throw new InputError('plot.replay takes a result: await the run first.')
  checkOptions(options, LAYOUT_OPTIONS)
  const view = layoutView([['', result]], {
    ...options,
    title: options.title ?? `${result.design.name}, from start to end`,
  })
  const film = filmOf(result, view.bounds)
  return new Figure(framesOnCurve(result, view, film)).withViewer(() => packedScene({ ...view, film }))
}

function framesOnCurve(result: PlacementResult, view: LayoutView, { curve, frames: shown }: SceneFilm): PlotlySpec {
  const frames = framesOf(result)
  const { cells } = result.film
  const layout = result.placement.clone().layout()
  const count = Math.min(STILL_FRAMES, frames.length)
  const picks = Array.from({ length: count }, (_, i) => Math.round(((i + 1) * frames.length) / count) - 1)
  const images = picks.map((pick, i) => {
    cells.forEach((cell, at) => ([layout.x[cell], layout.y[cell]] = [frames[pick].x[at], frames[pick].y[at]]))
    const picture = drawLayout(layout, { size: 360, view: view.window, cells, coloring: view.colorings[0] })
    const place = {
      xref: 'paper',
      yref: 'paper',
      x: (i + 0.5) / count,
      xanchor: 'center',
      y: 1,
      sizex: 0.97 / count,
      sizey: 0.47,
    }
    return { source: dataUrl('image/jpeg', picture.encodeSync('jpeg', 85)), ...place }
  })
  const letters = picks.map((_, i) => 'abcd'[i])
  const marks = {
    ...{ x: picks.map((pick) => shown[pick].step), y: picks.map((pick) => frames[pick].step.hpwl), text: letters },
    ...{
      mode: 'markers+text',
      textposition: 'bottom center',
      marker: { color: INK, size: 7 },
      showlegend: false,
      cliponaxis: false,
    },
  }
  const captions = images.map(({ x }, i) => ({
    text: `(${letters[i]})`,
    x,
    y: 1,
    xref: 'paper',
    yref: 'paper',
    xanchor: 'center',
    yanchor: 'bottom',
    showarrow: false,
  }))
  return {
    data: [
      { name: 'HPWL', x: curve.step, y: curve.hpwl, mode: 'lines', line: lineOf(0) },
      {
        name: overflowName('place'),
        x: curve.step,
        y: curve.overflow,
        yaxis: 'y2',
        mode: 'lines',
        line: { ...lineOf(1), dash: 'dash' },
      },
      marks,
    ],
    layout: {
      ...{
        title: { text: escapeLabel(view.title) },
        height: 560,
        margin: { l: 70, r: 70, t: 65, b: 55 },
        showlegend: false,
      },
      ...{ images, annotations: captions, xaxis: { title: { text: 'steps' } } },
      yaxis: { title: { text: 'HPWL', font: { color: colorOf(0) } }, domain: [0, 0.48], rangemode: 'tozero' },
      yaxis2: {
        title: { text: 'overflow (dashed)', font: { color: colorOf(1) } },
        overlaying: 'y',
        side: 'right',
        range: [0, 1],
        showgrid: false,
        tickvals: [0, 0.5, 1],
      },
    },
  }
}
