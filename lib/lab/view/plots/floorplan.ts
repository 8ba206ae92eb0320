import { checkOptions, InputError } from '../../../core/model/errors'
import { Floorplan } from '../../../floorplan/floorplan'
import { percent } from '../../ledger/claim'
import { Figure } from '../figure'
import { FLOORPLAN_COLORS, floorplanView } from '../floorplan-picture'
import { escapeLabel, formatValue } from '../text'
import { blockTraces, centreOf, corners, nameTrace, paths, type Point } from './block-traces'
import { chipAxes, PICTURE_SIDE } from './chip-axes'

/** The options of `plot.floorplan`. */
export interface FloorplanPlotOptions {
  readonly title?: string
  /** Whether to draw all nets, or the names of the blocks whose nets to draw. Default false. */
  readonly nets?: boolean | readonly string[]
}

/**
 * The blocks with their names, the pads, the outline and the dead space.
 *
 * @example
 * plot.floorplan(await floorplan(design), { nets: true })
 */
export function floorplan(
  subject: Floorplan | { readonly floorplan: Floorplan },
  options: FloorplanPlotOptions = {},
): Figure {
  checkOptions(options, ['title', 'nets'])
  const plan = subject instanceof Floorplan ? subject : subject?.floorplan
  if (!(plan instanceof Floorplan)) throw new InputError('Expected a floorplan, or a result or run that has one.')
  const { design, goal } = plan
  const view = floorplanView(plan)
  const blocks = Array.from(design.movable, (cell) => ({
    ...plan.box(cell),
    name: design.cellNames[cell],
    isSoft: design.isSoft(cell),
  }))
  const pads = [...design.cellNames.keys()].filter((cell) => !design.isMovable(cell))
  const wires = options.nets ? starsOf(plan, options.nets) : []
  const data = [
    ...blockTraces(blocks, plan.bounds),
    wires.length > 0 &&
      paths(wires, {
        name: 'nets',
        line: { color: FLOORPLAN_COLORS.net, width: 0.7 },
        opacity: Math.min(0.9, 14 / Math.sqrt(wires.length)),
      }),
    goal.outline &&
      paths([corners({ x: 0, y: 0, ...goal.outline })], {
        name: 'outline',
        line: { color: FLOORPLAN_COLORS.outline, width: 1.8 },
      }),
    pads.length > 0 && {
      name: 'pads',
      x: pads.map((pad) => plan.x[pad]),
      y: pads.map((pad) => plan.y[pad]),
      text: pads.map((pad) => escapeLabel(design.cellNames[pad])),
      hoverinfo: 'text',
      mode: 'markers',
      marker: { symbol: 'square', size: 3, color: FLOORPLAN_COLORS.pad },
    },
    nameTrace(blocks, PICTURE_SIDE / Math.max(view.width, view.height)),
  ].filter((trace) => typeof trace === 'object')
  const title = options.title ?? `${design.name}: HPWL ${formatValue(plan.hpwl)}, ${percent(plan.deadSpace)} dead space`
  return new Figure({
    data,
    layout: { ...chipAxes(view, escapeLabel(title)), showlegend: true, legend: { traceorder: 'normal' } },
  })
}

/** Each net as lines from the mean of its cells' centres to each of them. */
function starsOf(plan: Floorplan, chosen: true | readonly string[]): Point[][] {
  const { design } = plan
  const wanted = chosen === true ? undefined : chosen.map((name) => design.cell(name))
  return [...design.netWeight.keys()].flatMap((net) => {
    const cells = [...new Set(design.pinCell.subarray(design.netStart[net], design.netStart[net + 1]))]
    if (cells.length < 2 || (wanted && !cells.some((cell) => wanted.includes(cell)))) return []
    const ends = cells.map((cell) => centreOf(plan.box(cell)))
    const [x, y] = [0, 1].map((axis) => ends.reduce((sum, end) => sum + end[axis], 0) / ends.length)
    return ends.length === 2 ? [ends] : ends.map((end): Point[] => [[x, y], end])
  })
}
