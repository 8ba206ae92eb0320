import { checkOptions, InputError } from '../../../core/model/errors'
import { Stack } from '../../../stack/stack'
import { Figure } from '../figure'
import { drawStack, MOST_VIAS_DRAWN } from '../stack-picture'
import { dataUrl, escapeLabel, formatValue } from '../text'
import { colorOf, MUTED } from '../theme'

const WIDTH = 520

/**
 * The tiers in 3D, with vias between them. `plot.layout(stack.level(0))` shows one from above.
 *
 * @example
 * plot.stack(await stack(design, { tiers: 4 }))
 */
export function stack(subject: Stack | { readonly stack: Stack }, options: { readonly title?: string } = {}): Figure {
  checkOptions(options, ['title'])
  const shown = subject instanceof Stack ? subject : subject?.stack
  if (!(shown instanceof Stack)) throw new InputError('Expected a stack, or a result or a run of `stack`.')
  const { design, hpwl, vias, utilization } = shown
  const { title = `${design.name}: HPWL ${formatValue(hpwl)}, ${formatValue(vias)} vias` } = options
  const canvas = drawStack(shown, 2 * WIDTH)
  const tiers = utilization.map((share, tier) => ({
    name: `tier ${tier}, ${Math.round(100 * share)}% full`,
    mode: 'markers',
    marker: { symbol: 'square', size: 12, color: colorOf(tier) },
  }))
  const lines = {
    name: vias > MOST_VIAS_DRAWN ? 'some of the vias' : 'vias',
    mode: 'lines',
    line: { color: MUTED, width: 1 },
  }
  return new Figure({
    data: [...tiers.reverse(), lines].map((trace) => ({ ...trace, x: [null], y: [null] })),
    layout: {
      title: { text: escapeLabel(title) },
      ...{ width: WIDTH + 190, height: canvas.height / 2 + 60, margin: { l: 10, r: 180, t: 50, b: 10 } },
      ...{ xaxis: { visible: false }, yaxis: { visible: false }, showlegend: true },
      images: [
        {
          source: dataUrl('image/png', canvas.encodeSync('png')),
          xref: 'paper',
          yref: 'paper',
          x: 0,
          y: 1,
          sizex: 1,
          sizey: 1,
        },
      ],
    },
  })
}
