import type { Box } from '../../../core/model/geometry'
import { isMacro } from '../../../core/model/layout'
import { indices } from '../../../core/model/arrays'
import type { Frame } from '../../../place/run/frames'
import type { PlacementResult } from '../../../place/run/placement-result'
import { InputError } from '../../../core/model/errors'
import { rounded } from '../plots/axes'
import { formatValue } from '../text'
import { along, overflowName } from '../trace-axes'
import type { SceneFilm } from './scene'

/** Each takes about a byte and a half in each frame. */
const MOST_CELLS = 15000
const STEPS_ACROSS = 2048

/** The frames in which anything changed. */
export function framesOf({ film: { frames } }: PlacementResult): Frame[] {
  if (frames.length === 0) throw new InputError('This result has no frames: the store keeps none. `rerun` makes them.')
  return frames.filter((frame, i) => i === 0 || frame.step.hpwl !== frames[i - 1].step.hpwl)
}

export function frameLabel({ step }: Frame): string {
  return step.last ? `after ${step.stage}` : `${step.stage}, ${overflowName('place')} ${step.overflow.toFixed(2)}`
}

export function filmOf(result: PlacementResult, bounds: Box): SceneFilm {
  const { trace, film } = result
  const layout = result.placement.layout()
  const every = Math.ceil(film.cells.length / MOST_CELLS)
  const kept = indices(film.cells.length, (i) => i % every === 0 || isMacro(layout, film.cells[i]))
  const pitch = Math.max(bounds.width, bounds.height) / STEPS_ACROSS
  const step = along(trace)
  const stepsAt = new Map(trace.map((own, i) => [own.step, step[i]]))
  const frames = framesOf(result)
  const change = (i: number, axis: 'x' | 'y'): Int32Array => {
    const at = (frame: Frame | undefined, cell: number): number =>
      frame ? Math.round((frame[axis][cell] - bounds[axis]) / pitch) : 0
    return kept.map((cell) => at(frames[i], cell) - at(frames[i - 1], cell))
  }
  return {
    cells: kept.map((i) => film.cells[i]),
    weight: result.design.movable.length / kept.length,
    pitch,
    frames: frames.map((frame, i) => ({
      label: `${frameLabel(frame)}: HPWL ${formatValue(frame.step.hpwl)}`,
      step: stepsAt.get(frame.step.step)!,
      x: change(i, 'x'),
      y: change(i, 'y'),
    })),
    curve: {
      step,
      hpwl: trace.map(({ hpwl }) => rounded(hpwl)),
      overflow: trace.map(({ overflow }) => rounded(overflow)),
    },
  }
}
