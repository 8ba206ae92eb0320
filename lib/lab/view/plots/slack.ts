import { checkOptions, InputError } from '../../../core/model/errors'
import type { Placed } from '../../../core/model/placement'
import { recordsOf } from '../../../core/tables/data-frame'
import { Timing, timing } from '../../../place/timing/timing'
import { Figure } from '../figure'
import { formatValue } from '../text'
import { colorOf } from '../theme'
import { titled } from './axes'

/**
 * The histogram of the endpoints' slacks, with the late ones apart.
 *
 * @example
 * plot.slack(result, { bins: 40 })
 */
export function slack(
  subject: Timing | Placed,
  options: { readonly bins?: number; readonly title?: string } = {},
): Figure {
  checkOptions(options, ['bins', 'title'])
  const timed = subject instanceof Timing ? subject : timing(subject)
  const { name } = timed.placement.design
  if (timed.endpoints.length === 0) throw new InputError(`No path of ${name} is timed.`)
  const bins = recordsOf(timed.histogram(options.bins ?? 30)) as readonly Record<'from' | 'to' | 'endpoints', number>[]
  const data = [true, false].map((isLate) => {
    const own = bins.filter(({ from }) => from < 0 === isLate)
    return {
      ...{ type: 'bar', name: isLate ? 'late' : 'in time', marker: { color: colorOf(+isLate) } },
      ...{
        x: own.map(({ from, to }) => (from + to) / 2),
        y: own.map(({ endpoints }) => endpoints),
        width: 0.92 * (bins[0].to - bins[0].from),
      },
    }
  })
  const [worst, total] = [timed.worstSlack, timed.totalNegativeSlack].map((time) => formatValue(Math.round(time)))
  const { title = `${name}: worst slack ${worst} ps, TNS ${total} ps` } = options
  return new Figure({
    data,
    layout: {
      ...titled(title),
      barmode: 'overlay',
      xaxis: { title: { text: 'slack (ps)' } },
      yaxis: { title: { text: 'endpoints' } },
    },
  })
}
