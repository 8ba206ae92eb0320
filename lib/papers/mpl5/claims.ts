import type { Flow } from '../../core/run/flow'
import { entry, figures, ratios } from '../../lab/ledger/cases'
import { onPeko, onTable } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { judge, notTestable } from '../../lab/ledger/judge'
import { besideCapo, STORED_CAPO } from '../../lab/ledger/rivals'
import { scored, solverSteps } from '../../lab/ledger/scores'
import { gfd, mpl5Printed } from './recipe'

const PAPER = 'Chan, Cong and Sze, "Multilevel Generalized Force-directed Method for Circuit Placement"'
const SAMPLE = ['ibm01']
const PRINTED = 'The flow mpl5-printed.'

const flat = gfd(10)
const FLAT =
  'The flow mpl5-printed over GFD(10), which has no levels, and detailed placement after each outer iteration.'

/** The four changes of section 3.4. The paper does not say how much less swapping there is. */
const fastMode: Flow = mpl5Printed.with({
  'global.stop.filledBins': 0.95,
  'global.uzawa.eagerGrowth': 1.5,
  'global.binsPerCell': 0.5,
  'detail.rounds': 2,
})
const FAST = "The flow mpl5-printed with section 3.4's four changes, over the same without them."

const multilevel: Claim = {
  id: 'mpl5-multilevel',
  source: `${PAPER}, Table 3`,
  statement: 'Multilevel placement gives shorter wires than flat placement with ten outer iterations.',
  published: '0.87 times the HPWL on ibm01, and 0.79 on average',
  check: onTable('mpl5-3', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: { levels: mpl5Printed, flat } })
    const paper = entry('mpl5-3', (row) => row.mpl5Hpwl)
    return judge('ratio', ratios(runs, { flow: 'levels', over: 'flat', paper }), {
      how: FLAT,
      cause:
        "On ibm01 the gap is in the baseline: our multilevel runs are within 3% of the paper's, and our flat runs have 1.71 million where its tables imply 1.92. Why is not known.",
    })
  }),
}

const multilevelTime: Claim = {
  id: 'mpl5-multilevel-time',
  source: `${PAPER}, Table 3`,
  statement: 'Multilevel placement takes less time than flat placement with ten outer iterations.',
  published: '0.58 times the time on ibm01, and 0.46 on average',
  check: onTable('mpl5-3', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: { levels: mpl5Printed, flat } })
    const paper = entry('mpl5-3', (row) => row.mpl5Time)
    const how = `${FLAT} These are seconds, which vary with the machine's load, since steps on different levels cost differently.`
    return judge('ratio', ratios(runs, { flow: 'levels', over: 'flat', metric: 'seconds', paper }), { how })
  }),
}

const globalWirelength: Claim = {
  id: 'mpl5-global-wirelength',
  source: `${PAPER}, Table 4`,
  statement: "mPL5's global placement, with log-sum-exp, reaches these wirelengths.",
  published: '1.57 million on ibm01, 4.83 million on ibm03',
  check: onTable('mpl5-4', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: mpl5Printed })
    const cases = figures(runs, { metric: 'global hpwl', paper: entry('mpl5-4', (row) => row.hpwl) })
    return judge('figure', cases, { how: PRINTED })
  }),
}

function againstLogSumExp(model: string, column: string, caveat: string): Claim['check'] {
  return onTable('mpl5-4', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const flows = { base: mpl5Printed, other: mpl5Printed.with({ 'global.wirelength.model': model }) }
    const paper = entry('mpl5-4', (row) => row[column])
    const runs = await attempt({ designs, flows })
    const cases = ratios(runs, { flow: 'other', over: 'base', metric: 'global hpwl', paper })
    return judge('ratio', cases, { how: `HPWL after global placement, in the flow mpl5-printed. ${caveat}` })
  })
}

const lpNorm: Claim = {
  id: 'mpl5-lp-norm',
  source: `${PAPER}, Table 4`,
  statement: 'The Lp-norm with p = 32 gives slightly longer wires than log-sum-exp.',
  published: '1.05 times on ibm01, and 1.03 on average',
  check: againstLogSumExp(
    'lp-norm',
    'lpNormHpwl',
    "Our coordinates run from 0.25 to 1.25 of the core's side, and the paper's from 0 to 1. That shift sets the smoothing.",
  ),
}

const quadratic: Claim = {
  id: 'mpl5-quadratic',
  source: `${PAPER}, Table 4`,
  statement: 'The quadratic model gives much longer wires than log-sum-exp.',
  published: '1.73 times on ibm01, and 1.61 on average',
  check: againstLogSumExp('clique', 'quadraticHpwl', "A clique's edges weigh 1 / (k - 1); the paper gives no weights."),
}

const wirelength: Claim = {
  id: 'mpl5-wirelength',
  source: `${PAPER}, Table 5`,
  statement: 'mPL5 reaches these wirelengths on the ispd04 circuits.',
  published: '1.67 million on ibm01, 4.57 million on ibm03',
  printed: { table: 'mpl5-5', column: 'hpwl' },
  check: onTable('mpl5-5', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const cases = figures(await attempt({ designs, flows: mpl5Printed }), { paper: entry('mpl5-5', (row) => row.hpwl) })
    return judge('figure', cases, { how: PRINTED })
  }),
}

const capo: Claim = {
  id: 'mpl5-capo',
  source: `${PAPER}, Table 5`,
  statement: 'Capo gives longer wires than mPL5.',
  published: '1.08 times on ibm01, 1.10 on ibm03',
  printed: { table: 'mpl5-5', column: 'capoHpwl' },
  check: onTable('mpl5-5', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const runs = besideCapo(await attempt({ designs, flows: { mpl5: mpl5Printed } }))
    const cases = ratios(runs, { flow: 'capo', over: 'mpl5', paper: entry('mpl5-5', (row) => row.capoHpwl) })
    return judge('ratio', cases, {
      how: `${PRINTED} ${STORED_CAPO}`,
    })
  }),
}

const rivals: Claim = {
  id: 'mpl5-rivals',
  source: `${PAPER}, Table 5`,
  statement: 'Dragon, FastPlace and Feng Shui give longer wires than mPL5.',
  published: '3%, 8% and 5% longer on average',
  check: () => Promise.resolve(notTestable('the programs Dragon 3.01, FastPlace 1.0 and Feng Shui 5.0')),
}

const fast: Claim = {
  id: 'mpl5-fast',
  source: `${PAPER}, Table 5`,
  statement: 'The fast mode gives somewhat longer wires.',
  published: '1.09 times on ibm01, and 1.07 on average',
  printed: { table: 'mpl5-5', column: 'fastHpwl' },
  check: onTable('mpl5-5', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: { usual: mpl5Printed, fast: fastMode } })
    const paper = entry('mpl5-5', (row) => row.fastHpwl)
    return judge('ratio', ratios(runs, { flow: 'fast', over: 'usual', paper }), {
      how: FAST,
      cause:
        'No cause is known. It is not how much less swapping there is: with none at all, seed 1 on ibm01 gives 1.03 times.',
    })
  }),
}

const fastTime: Claim = {
  id: 'mpl5-fast-time',
  source: `${PAPER}, Table 5`,
  statement: 'The fast mode takes much less time.',
  published: '0.23 times on ibm01, and 0.30 on average',
  printed: { table: 'mpl5-5', column: 'fastTime' },
  check: onTable('mpl5-5', 'ispd04', SAMPLE, async ({ attempt }, designs) => {
    const runs = await scored(await attempt({ designs, flows: { usual: mpl5Printed, fast: fastMode } }), solverSteps)
    const paper = entry('mpl5-5', (row) => row.fastTime)
    const how = `${FAST} It counts Euler steps in place of seconds, and so leaves out what fewer bins and less swapping save.`
    return judge('ratio', ratios(runs, { flow: 'fast', over: 'usual', metric: 'score', paper }), { how })
  }),
}

const pekoSuite3: Claim = {
  id: 'mpl5-peko',
  source: `${PAPER}, Figure 6`,
  statement: 'On PEKO suite 3, which has pads, mPL5 comes close to the optimum.',
  published: '1.20 times the optimum',
  check: onPeko(async (experiment, names) => {
    const designs = names.map((design) => `${design}-suite3`)
    const cases = figures(await experiment.attempt({ designs, flows: mpl5Printed }), {
      metric: 'ratio',
      paper: () => 1.2,
    })
    return judge('figure', cases, {
      how: `${PRINTED} The instances are generated, and the paper prints one figure for the suite. On peko01, seed 1, global placement ends at 1.06 times the optimum. The same run ends at 1.29 with our greedy swapping, and at 1.20 with XDP's windows and row shifts.`,
      missing: "mPL5's legalizer and cell swapping, which the paper only names, and which decide this figure",
    })
  }),
}

export const MPL5_CLAIMS: readonly Claim[] = [
  wirelength,
  globalWirelength,
  capo,
  rivals,
  multilevel,
  multilevelTime,
  lpNorm,
  quadratic,
  fast,
  fastTime,
  pekoSuite3,
]
