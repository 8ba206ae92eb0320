import { checkOptions } from '../../../core/model/errors'
import { boxAt } from '../../../core/model/geometry'
import type { Placed } from '../../../core/model/placement'
import { Timing, timing } from '../../../place/timing/timing'
import type { Figure } from '../figure'
import { formatValue } from '../text'
import { LAYOUT_OPTIONS, type LayoutOptions, layoutView } from '../viewer/layout-view'
import { centreOf, chain, mark } from '../viewer/marks'
import { figureOf } from './layout'

/** The options of `plot.paths`. */
export interface PathOptions extends LayoutOptions {
  /** Paths, each to another endpoint. Default 10. */
  readonly count?: number
}

/**
 * The longest paths on the layout, from cell to cell, over the cells' slack.
 *
 * @example
 * plot.paths(timing(result))
 */
export function paths(subject: Timing | Placed, options: PathOptions = {}): Figure {
  checkOptions(options, [...LAYOUT_OPTIONS, 'count'])
  const timed = subject instanceof Timing ? subject : timing(subject)
  const { design } = timed.placement
  const { count = 10, title = `${design.name}: critical path ${formatValue(Math.round(timed.criticalPath))} ps` } =
    options
  const { placement } = timed
  const layout = placement.layout()
  const lines = timed
    .paths(count)
    .map(({ cells }) => chain(cells.map(({ cell }) => centreOf(boxAt(layout, design.cell(cell))))))
  const marks = [
    ...mark({ layer: 'marked', name: 'the next longest', color: '#222222', lineWidth: 1 }, [], lines.slice(1).flat()),
    ...mark({ layer: 'marked', name: 'critical path', color: '#0022cc', lineWidth: 2.5 }, [], lines[0]),
  ]
  const view = layoutView([['', timed]], { colorBy: 'slack', ...options, title })
  return figureOf({ ...view, panels: view.panels.map((panel) => ({ ...panel, marks: [...panel.marks, ...marks] })) })
}
