import type { Flow } from '../../core/run/flow'
import { entry, figures, ratios } from '../../lab/ledger/cases'
import { type CircuitCheck, onTable } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { atTargetDensities } from '../../lab/ledger/contests'
import { judge, notTestable } from '../../lab/ledger/judge'
import { aplace2 } from '../aplace/recipe'
import { mpl5Printed } from '../mpl5/recipe'
import { ntuplace3Printed } from './recipe'

const PAPER =
  'Chen, Jiang, Hsu, Chen and Chang, "A High-Quality Mixed-Size Analytical Placer Considering Preplaced Blocks and Density Constraints"'
const TABLE = 'ntuplace3-2'
const PRINTED = 'The flow ntuplace3-printed.'
const NO_FIGURES = 'stated, with no figures'

/** The printed steps are so short that even this sample takes minutes a run. */
function onTableTwo(check: CircuitCheck): Claim['check'] {
  return onTable(TABLE, 'iccad04', ['ibm01'], check)
}

const wirelength: Claim = {
  id: 'ntuplace3-wirelength',
  source: `${PAPER}, Table 2`,
  statement: 'NTUplace3 reaches these wirelengths on the iccad04 circuits.',
  published: '2.17 million on ibm01, 4.63 million on ibm02',
  printed: { table: TABLE, column: 'hpwl' },
  check: onTableTwo(async ({ attempt }, designs) => {
    const paper = entry(TABLE, (row) => 1e6 * row.hpwl)
    return judge('figure', figures(await attempt({ designs, flows: ntuplace3Printed }), { paper }), { how: PRINTED })
  }),
}

function againstPeer(peer: Flow, column: string, missing: string): Claim['check'] {
  return onTableTwo(async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: { ntuplace3: ntuplace3Printed, peer } })
    const cases = ratios(runs, {
      flow: 'peer',
      over: 'ntuplace3',
      paper: entry(TABLE, (row) => row[column] / row.hpwl),
    })
    return judge('ratio', cases, { how: `The flow ${peer.name} over ntuplace3-printed.`, missing })
  })
}

const againstAplace: Claim = {
  id: 'ntuplace3-peers',
  source: `${PAPER}, Table 2`,
  statement: 'APlace 2.0 gives about the same wirelength as NTUplace3.',
  published: '0.99 times on ibm01, and 1.01 on average',
  check: againstPeer(aplace2, 'aplaceHpwl', 'the program APlace 2.0, or its paper'),
}

const againstMpl5: Claim = {
  id: 'ntuplace3-mpl5',
  source: `${PAPER}, Table 2`,
  statement: 'mPL5 gives slightly longer wires than NTUplace3.',
  published: '1.02 times on ibm01, and 1.03 on average',
  check: againstPeer(mpl5Printed, 'mpl5Hpwl', "the program mPL5, since mPL5's paper does not say how it places macros"),
}

const peersTime: Claim = {
  id: 'ntuplace3-peers-time',
  source: `${PAPER}, Table 2`,
  statement: 'APlace 2.0 and mPL5 take several times as long as NTUplace3.',
  published: '7.87 and 3.30 times on average',
  check: () => Promise.resolve(notTestable('the programs APlace 2.0 and mPL5')),
}

function onContest(number: number, suite: string, sample: string, column: string, metric: string): Claim['check'] {
  const table = `ntuplace3-${number}`
  return onTable(table, suite, [sample], async (experiment, designs) => {
    const runs = await atTargetDensities(experiment, designs, { printed: ntuplace3Printed })
    const cases = figures(runs, { metric, paper: entry(table, (row) => 1e6 * row[column]) })
    return judge('figure', cases, { how: `${PRINTED} Each circuit has its contest's target density.` })
  })
}

const ispd2005: Claim = {
  id: 'ntuplace3-ispd2005',
  source: `${PAPER}, Table 3`,
  statement: 'NTUplace3 reaches these wirelengths on ISPD 2005.',
  published: '80.93 million on adaptec1, 89.85 million on adaptec2',
  check: onContest(3, 'ispd2005', 'adaptec1', 'hpwl', 'hpwl'),
}

const ispd2006: Claim = {
  id: 'ntuplace3-ispd2006',
  source: `${PAPER}, Table 4`,
  statement: 'NTUplace3 reaches these wirelengths on ISPD 2006.',
  published: '60.74 million on newblue1, 378.56 million on adaptec5',
  check: onContest(4, 'ispd2006', 'newblue1', 'NTUplace3', 'hpwl'),
}

const density: Claim = {
  id: 'ntuplace3-density',
  source: `${PAPER}, Table 5`,
  statement: 'NTUplace3 reaches these density-scaled wirelengths on ISPD 2006.',
  published: '61.08 million on newblue1, 448.58 million on adaptec5',
  check: onContest(5, 'ispd2006', 'newblue1', 'NTUplace3', 'scaledHpwl'),
}

const dynamicStep: Claim = {
  id: 'ntuplace3-techniques',
  source: `${PAPER}, sections 1 and 3.1.3`,
  statement: 'Global placement takes longer with a golden-section line search than with the dynamic step.',
  published: NO_FIGURES,
  check: onTableTwo(async ({ attempt }, designs) => {
    const search = ntuplace3Printed.with({
      'global.solver.method': 'line-search',
      'global.solver.searchTolerance': 0.2,
    })
    const runs = await attempt({ designs, flows: { step: ntuplace3Printed, search } })
    const how = `${PRINTED} The search ends within 20% of the step. On ibm01 both reach the same wirelength within 3%. These are seconds, which vary with the machine's load, since a run does not count its evaluations.`
    const cause =
      "The printed step is that of all cells together, and is so short that ibm01 takes minutes, where the paper needs 30 seconds. With a step of 0.03 bins for each cell, a run takes about a ninth of the search's time, for 6% more wire than the search."
    return judge('more', ratios(runs, { flow: 'search', over: 'step', metric: 'global seconds' }), { how, cause })
  }),
}

/** The paper has no ablation. Its techniques are meant for fixed blocks and density targets, which ISPD 2006 has. */
function technique(id: string, name: string, without: Flow): Claim {
  return {
    id: `ntuplace3-${id}`,
    source: `${PAPER}, section 1`,
    statement: `Without ${name}, the density-scaled wirelength is longer.`,
    published: NO_FIGURES,
    check: onTable('ntuplace3-5', 'ispd2006', ['newblue1'], async (experiment, designs) => {
      const runs = await atTargetDensities(experiment, designs, { with: ntuplace3Printed, without })
      return judge('more', ratios(runs, { flow: 'without', over: 'with', metric: 'scaledHpwl' }), { how: PRINTED })
    }),
  }
}

export const NTUPLACE3_CLAIMS: readonly Claim[] = [
  wirelength,
  againstAplace,
  againstMpl5,
  peersTime,
  ispd2005,
  ispd2006,
  density,
  dynamicStep,
  technique(
    'base-smoothing',
    'the smoothing of fixed blocks',
    ntuplace3Printed.with({ 'global.density.blur': 0, 'global.density.flatten': 1 }),
  ),
  technique('macro-shifting', 'macro shifting', ntuplace3Printed.with({ 'global.levels.macroShifting': false })),
  technique('white-space', 'white-space allocation', ntuplace3Printed.with({ 'global.levels.whiteSpace': false })),
  technique('look-ahead', 'look-ahead legalization', ntuplace3Printed.with({ 'global.lookAhead': 0 })),
  technique('cell-sliding', 'cell sliding', ntuplace3Printed.without('sliding')),
]
