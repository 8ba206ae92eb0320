import type { Flow } from '../../core/run/flow'
import { settingsOf } from '../../core/run/flow-part'
import { entry, figures, ratios, successes } from '../../lab/ledger/cases'
import { onTable } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { judge, type Judging, notTestable } from '../../lab/ledger/judge'
import { aplace, aplacePrinted } from '../aplace/recipe'
import { mpl6 } from '../mpl5/recipe'
import { xdpPrinted } from './recipe'

const PAPER = 'Cong and Xie, "A Robust Detailed Placement for Mixed-Size IC Designs"'
const SAMPLE = ['ibm01', 'ibm02']
const FROM_APLACE = "The starts are global placements by our aplace, not the authors' files."
const FROM_MPL6 = "The starts are global placements by our mpl6, an approximation of mPL6, not the authors' files."
const MPL6 = 'the program mPL6 or its global placements, on which these figures depend'

/** A flow's legalization and detailed placement, after the global placement of another. */
function after(placer: Flow, ending: Flow): Flow {
  const part = placer.stages[placer.indexOf('global')]
  return ending.replace('global', part.use).with(settingsOf(part))
}

const afterMpl6 = after(mpl6, xdpPrinted)

function wirelength(table: string, sample: string[], flow: Flow, { how, ...rest }: Judging): Claim['check'] {
  return onTable(table, 'iccad04', sample, async ({ attempt }, designs) => {
    const cases = figures(await attempt({ designs, flows: flow }), { paper: entry(table, (row) => row.xdpHpwl) })
    return judge('figure', cases, { how: `The final HPWL of xdp-printed. ${how}`, ...rest })
  })
}

const aplaceWirelength: Claim = {
  id: 'xdp-after-aplace',
  source: `${PAPER}, Table II`,
  statement: "XDP reaches these wirelengths from APlace's global placements.",
  published: '2.08 million on ibm01',
  printed: { table: 'xdp-2', column: 'xdpHpwl' },
  check: wirelength('xdp-2', ['ibm01'], xdpPrinted, {
    how: FROM_APLACE,
    cause:
      "Most of the gap is not XDP's. From the same starts, APlace's own ending is within 5% of it on every circuit (xdp-against-aplace), so it misses its column too.",
  }),
}

const againstAplace: Claim = {
  id: 'xdp-against-aplace',
  source: `${PAPER}, Table II`,
  statement: "XDP ends about as short as APlace's own legalization and detailed placement.",
  published: '0.97 to 1.02 times',
  check: onTable('xdp-2', 'iccad04', ['ibm01'], async ({ attempt }, designs) => {
    const own = after(aplace, aplacePrinted).without('orient').with({ 'legalize.factor': 0.9 })
    const runs = await attempt({ designs, flows: { xdp: xdpPrinted, aplace: own } })
    const paper = entry('xdp-2', (row) => row.xdpHpwl / row.aplaceHpwl)
    return judge('ratio', ratios(runs, { flow: 'xdp', over: 'aplace', paper }), {
      how:
        'The HPWL of xdp-printed over that of the Tetris and row ironing of aplace-printed, from the same start. ' +
        `Both keep orientations. ${FROM_APLACE}`,
    })
  }),
}

const mpl6Wirelength: Claim = {
  id: 'xdp-after-mpl6',
  source: `${PAPER}, Table III`,
  statement: "XDP reaches these wirelengths from mPL6's global placements.",
  published: '2.18 million on ibm01',
  printed: { table: 'xdp-3', column: 'xdpHpwl' },
  check: wirelength('xdp-3', SAMPLE, afterMpl6, { how: FROM_MPL6, missing: MPL6 }),
}

const legality: Claim = {
  id: 'xdp-legal',
  source: `${PAPER}, Table III`,
  statement: "XDP legalizes every one of mPL6's global placements.",
  published: '18 of 18 circuits',
  check: onTable('xdp-3', 'iccad04', SAMPLE, async ({ attempt }, designs) =>
    judge('success', successes(await attempt({ designs, flows: afterMpl6 }), { paper: () => 1 }), {
      how: `The share of the runs of xdp-printed that end legal, with no fallback. ${FROM_MPL6}`,
      missing: MPL6,
    }),
  ),
}

const againstFengShui: Claim = {
  id: 'xdp-against-feng-shui',
  source: `${PAPER}, Table III`,
  statement: "Feng Shui's legalization and detailed placement end longer than XDP.",
  published: '3% on average',
  check: () => Promise.resolve(notTestable('the program Feng Shui 5.0')),
}

/** The HPWL of a variant over that of XDP, beside the ratio of two columns of a table. */
function costOf(variant: Flow, table: string, [column, base]: readonly string[], sample: string[]): Claim['check'] {
  return onTable(table, 'iccad04', sample, async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: { xdp: afterMpl6, variant } })
    const paper = entry(table, (row) => row[column] / row[base])
    return judge('ratio', ratios(runs, { flow: 'variant', over: 'xdp', paper }), {
      how: `The variant's final HPWL over that of xdp-printed, from the same start. ${FROM_MPL6}`,
    })
  })
}

const linearProgram: Claim = {
  id: 'xdp-linear-program',
  source: `${PAPER}, Table IV`,
  statement: 'Greedy macro positions give longer wires than those of the linear program.',
  published: '0.99 to 1.05 times, 1.01 on average',
  check: costOf(afterMpl6.with({ 'macros.positions': 'greedy' }), 'xdp-4', ['greedyHpwl', 'lpHpwl'], SAMPLE),
}

const movableMacros: Claim = {
  id: 'xdp-movable-macros',
  source: `${PAPER}, Table V`,
  statement: 'Wires are longer if macros are fixed while the cells are legalized.',
  published: '0.99 to 1.12 times, 1.04 on average',
  check: costOf(
    afterMpl6.with({ 'legalize.movableMacros': false, 'legalize.fixedAs': 'contours' }),
    'xdp-5',
    ['fixedHpwl', 'movableHpwl'],
    ['ibm01'],
  ),
}

const backEnd: Claim = {
  id: 'xdp-back-end',
  source: `${PAPER}, Table VI`,
  statement: 'Without the back-end contour, cells push macros off the chip on the circuits that the table marks.',
  published: '8 of 18 circuits legal without it',
  check: onTable('xdp-6', 'iccad04', [...SAMPLE, 'ibm05'], async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: afterMpl6.with({ 'legalize.backEnd': false }).without('detail') })
    const paper = entry('xdp-6', (row) => +Number.isFinite(row.noContourHpwl))
    return judge('success', successes(runs, { paper }), {
      how: `The share of the runs of xdp-printed that its legalization leaves legal without the contour. ${FROM_MPL6}`,
    })
  }),
}

export const XDP_CLAIMS: readonly Claim[] = [
  aplaceWirelength,
  againstAplace,
  mpl6Wirelength,
  legality,
  againstFengShui,
  linearProgram,
  movableMacros,
  backEnd,
]
