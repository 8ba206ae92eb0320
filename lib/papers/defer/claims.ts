import type { Flow } from '../../core/run/flow'
import type { Records } from '../../core/tables/data-frame'
import type { Floorplan } from '../../floorplan/floorplan'
import { entry, figures, ratios, successes } from '../../lab/ledger/cases'
import { onTable } from '../../lab/ledger/suites'
import type { Claim, Experiment } from '../../lab/ledger/claim'
import { judge, notTestable } from '../../lab/ledger/judge'
import { DEFER } from '../../lab/ledger/sources'
import { ASPECTS, BY_ASPECT as by, GSRC, parquetOver, runsOnHbPlus } from '../../lab/ledger/floorplan-suites'
import { imfPrinted } from '../imf/recipe'
import { patomaPrinted } from '../patoma/recipe'
import { deferPrinted } from './recipe'
import { TECHNIQUE_CLAIMS } from './technique-claims'

const SCALED = 'The flow defer-printed, with the pads scaled onto the outline.'
const CHOSEN = 'What the paper leaves unsaid was settled on the GSRC circuits.'
const AMID_PADS = "The flow defer-printed, in a square of the table's white space at the centre of the files' own pads."
const FREE = 'The flow defer-printed, for the sum of area and wirelength, with the pads scaled onto each floorplan.'
const HB_PLUS = ['ibm01']

/** At the goal's usual 10% white space. */
function atAspects({ attempt }: Experiment, designs: string[], ...rivals: Flow<Floorplan>[]): Promise<Records> {
  return attempt({ designs, flows: [deferPrinted, ...rivals], params: ASPECTS })
}

/** Soft blocks take ten times as long, so the quick sample has the square alone. */
function softRuns({ attempt, full }: Experiment, designs: string[]): Promise<Records> {
  const flows = deferPrinted.with({ 'goal.whitespace': 0.01 })
  return attempt({ designs, flows, params: full ? ASPECTS : { 'goal.aspect': [1] } })
}

const hard: Claim = {
  id: 'defer-hard',
  source: `${DEFER}, Table II`,
  statement: 'DeFer reaches these wirelengths on hard GSRC blocks at 10% white space.',
  published: '208,650 on n100 and 498,909 on n300, in a square',
  printed: { table: 'defer-2', column: 'defer' },
  check: onTable('defer-2', 'gsrc-hard', GSRC, async (experiment, designs) => {
    const paper = entry('defer-2', (row) => row.defer)
    return judge('figure', figures(await atAspects(experiment, designs), { by, paper }), {
      how: `${SCALED} ${CHOSEN}`,
    })
  }),
}

const hardFits: Claim = {
  id: 'defer-hard-fits',
  source: `${DEFER}, Table II`,
  statement: 'DeFer always fits hard GSRC blocks into 10% white space.',
  published: 'every run fits',
  printed: { table: 'defer-2', column: 'deferSuccess' },
  check: onTable('defer-2', 'gsrc-hard', GSRC, async (experiment, designs) => {
    const paper = entry('defer-2', (row) => row.deferSuccess / 100)
    return judge('success', successes(await atAspects(experiment, designs), { by, paper }), { how: SCALED })
  }),
}

const leadOverImf: Claim = {
  id: 'defer-lead-imf',
  source: `${DEFER}, Table II`,
  statement: "IMF's wires are longer than DeFer's on hard GSRC blocks.",
  published: '1.17 to 1.20 times, in a square',
  check: onTable('defer-2', 'gsrc-hard', ['n100'], async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: [deferPrinted, imfPrinted], params: { 'goal.aspect': [1] } })
    const paper = entry('defer-2', (row) => row.imfHpwl / row.defer)
    return judge('ratio', ratios(runs, { flow: imfPrinted.name, over: deferPrinted.name, by, paper }), {
      how: "The flow imf-printed over defer-printed, in a square of 10% white space. Yan and Chu ran IMF's own program, and the schedule of ours was chosen on these circuits. The table's other aspect ratios are left out, since imf-printed often misses those outlines.",
      cause:
        "The gap is in the table's column for IMF, and its cause is not known. Our DeFer matches its own column (defer-hard), and our IMF matches its authors' figure for n100 (imf-wirelength), which is 17% under this one. On n300 a run of imf-printed also misses the outline, which may be our schedule's fault.",
    })
  }),
}

const leadOverPatoma: Claim = {
  id: 'defer-lead-patoma',
  source: `${DEFER}, Table II`,
  statement: "Where PATOMA fits hard GSRC blocks into 10% white space, its wires are longer than DeFer's.",
  published: '1.18 to 1.31 times',
  check: onTable('defer-2', 'gsrc-hard', GSRC, async (experiment, designs) => {
    const runs = await atAspects(experiment, designs, patomaPrinted)
    const paper = entry('defer-2', (row) => row.patoma / row.defer)
    return judge('ratio', ratios(runs, { flow: patomaPrinted.name, over: deferPrinted.name, by, paper }), {
      how: "The flow patoma-printed over defer-printed, in the cases where the paper's PATOMA fitted.",
    })
  }),
}

const leadOverParquet: Claim = {
  id: 'defer-lead-parquet',
  source: `${DEFER}, Table II`,
  statement: "Where Parquet fits hard GSRC blocks into 10% white space, its wires are longer than DeFer's.",
  published: '1.17 to 1.38 times',
  check: onTable('defer-2', 'gsrc-hard', GSRC, async (experiment, designs) => {
    const paper = entry('defer-2', (row) => row.parquetHpwl / row.defer)
    return judge('ratio', parquetOver(await atAspects(experiment, designs), 0.1, { by, paper }), {
      how: "The stored runs of the authors' Parquet 4.5 over defer-printed. As in the paper, only Parquet's runs that fit count, so a case may have too few to tell.",
    })
  }),
}

const leadOverIarfp: Claim = {
  id: 'defer-lead-iarfp',
  source: `${DEFER}, Table II`,
  statement: "The wires of IARFP, its closest rival, are longer than DeFer's on hard GSRC blocks.",
  published: '1.03 times on average',
  check: () => Promise.resolve(notTestable('the program IARFP, which the paper does not describe')),
}

const soft: Claim = {
  id: 'defer-soft',
  source: `${DEFER}, Table III`,
  statement: 'DeFer reaches these wirelengths on soft GSRC blocks at 1% white space.',
  published: '196,457 on n100 and 476,508 on n300, in a square',
  printed: { table: 'defer-3', column: 'defer' },
  check: onTable('defer-3', 'gsrc-soft', ['n100'], async (experiment, designs) => {
    const paper = entry('defer-3', (row) => row.defer)
    return judge('figure', figures(await softRuns(experiment, designs), { by, paper }), {
      how: `${SCALED} ${CHOSEN}`,
    })
  }),
}

const softFits: Claim = {
  id: 'defer-soft-fits',
  source: `${DEFER}, Table III`,
  statement: 'DeFer always fits soft GSRC blocks into 1% white space.',
  published: 'every run fits',
  check: onTable('defer-3', 'gsrc-soft', ['n100'], async (experiment, designs) => {
    const paper = entry('defer-3', (row) => row.deferSuccess / 100)
    return judge('success', successes(await softRuns(experiment, designs), { by, paper }), { how: SCALED })
  }),
}

const hybrid: Claim = {
  id: 'defer-hb',
  source: `${DEFER}, Table IV`,
  statement: 'DeFer reaches these wirelengths on the HB circuits at 10% white space.',
  published: '2.66 million on ibm01, in a square',
  printed: { table: 'defer-4', column: 'deferHpwl' },
  check: onTable('defer-4', 'hb', ['ibm01'], async (experiment, designs) => {
    const paper = entry('defer-4', (row) => 1e6 * row.deferHpwl)
    return judge('figure', figures(await atAspects(experiment, designs), { by, paper }), { how: SCALED })
  }),
}

const hybridPlus: Claim = {
  id: 'defer-hb-plus',
  source: `${DEFER}, Table V`,
  statement: 'DeFer reaches these wirelengths on the HB+ circuits.',
  published: '3.09 million on ibm01 and 16.66 million on ibm09',
  printed: { table: 'defer-5', column: 'defer' },
  check: onTable('defer-5', 'hb-plus', HB_PLUS, async (experiment, designs) => {
    const paper = entry('defer-5', (row) => 1e6 * row.defer)
    return judge('figure', figures(await runsOnHbPlus(experiment, designs, deferPrinted), { paper }), {
      how: AMID_PADS,
    })
  }),
}

const hybridPlusFits: Claim = {
  id: 'defer-hb-plus-fits',
  source: `${DEFER}, Table V`,
  statement: 'DeFer always fits the HB+ circuits.',
  published: 'every run fits',
  check: onTable('defer-5', 'hb-plus', HB_PLUS, async (experiment, designs) => {
    const paper = entry('defer-5', (row) => row.deferSuccess / 100)
    return judge('success', successes(await runsOnHbPlus(experiment, designs, deferPrinted), { paper }), {
      how: AMID_PADS,
    })
  }),
}

/** A column of Table VI. */
function withNoOutline(column: 'cost' | 'hpwl' | 'whitespace'): Pick<Claim, 'printed' | 'check'> {
  return {
    printed: { table: 'defer-6', column },
    check: onTable('defer-6', 'gsrc-hard', GSRC, async ({ attempt }, designs) => {
      const runs = (await attempt({ designs, flows: deferPrinted.with({ 'goal.outline': false }) })).map((run) => ({
        ...run,
        cost: run.area + run.hpwl,
        whitespace: (100 * run.deadSpace) / (1 - run.deadSpace),
      }))
      const paper = entry('defer-6', (row) => row[column])
      return judge('figure', figures(runs, { metric: column, paper }), { how: FREE })
    }),
  }
}

const outlineFree: Claim = {
  id: 'defer-outline-free',
  source: `${DEFER}, Table VI`,
  statement: 'With no outline, DeFer reaches these sums of area and wirelength.',
  published: '400,949 on n100 and 794,696 on n300',
  ...withNoOutline('cost'),
}

const outlineFreeWirelength: Claim = {
  id: 'defer-outline-free-wirelength',
  source: `${DEFER}, Table VI`,
  statement: 'With no outline, DeFer reaches these wirelengths.',
  published: '209,785 on n100 and 503,311 on n300',
  ...withNoOutline('hpwl'),
}

const outlineFreeWhitespace: Claim = {
  id: 'defer-outline-free-white-space',
  source: `${DEFER}, Table VI`,
  statement: "With no outline, DeFer leaves this much white space, in percent of the blocks' area.",
  published: '6.50 to 6.85%',
  ...withNoOutline('whitespace'),
}

export const DEFER_CLAIMS: readonly Claim[] = [
  hard,
  hardFits,
  leadOverImf,
  leadOverPatoma,
  leadOverParquet,
  leadOverIarfp,
  soft,
  softFits,
  hybrid,
  hybridPlus,
  hybridPlusFits,
  outlineFree,
  outlineFreeWirelength,
  outlineFreeWhitespace,
  ...TECHNIQUE_CLAIMS,
]
