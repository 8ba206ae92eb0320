import type { Records } from '../../core/tables/data-frame'
import { circuitOf, entry, figures, ratios } from '../../lab/ledger/cases'
import { loadQuietly, onTable } from '../../lab/ledger/suites'
import type { Claim, Evidence, Experiment } from '../../lab/ledger/claim'
import { judge } from '../../lab/ledger/judge'
import { storedOutcome } from '../../lab/study/reopen'
import { eachOf, parquetOver } from '../../lab/ledger/floorplan-suites'
import { imfAff, imfPrinted } from './recipe'

const IMF =
  'Chen, Chang and Lin, "IMF: Interconnect-Driven Multilevel Floorplanning for Large-Scale Building-Module Designs"'

const WHITESPACE = 0.15
const plain = imfPrinted.with({ 'goal.whitespace': WHITESPACE })
const FLOWS = { imf: plain, aff: plain.with({ 'pack.accelerated': true }) }
const SQUARE = 'at 15% white space, with the pads scaled onto a square outline'
const CHOSEN =
  'The paper gives no schedule, weights or balance. Ours were chosen on GSRC and ami49, and the balance on n300, ami49_10 and ami49_20.'
const CENTRES = 'Every block is at the centre of its region of fewer than ten, after the cuts of imf-printed.'

/** The wirelength when partitioning ends, under both net models. */
async function partitioned({ attempt }: Experiment, designs: string[]): Promise<Records> {
  // These are the printed flow's cuts. Only a run that fits keeps its trace, so a quicker and surer search follows them.
  const exact = imfAff.with({
    'goal.whitespace': WHITESPACE,
    'pack.starts': 1,
    'pack.cutLine': 'middle',
    'pack.imbalance': 0.01,
    'pack.movesPerBlock': 100,
  })
  const runs = await attempt({ designs, flows: { exact, propagated: exact.with({ 'pack.netModel': 'propagated' }) } })
  return runs.map((run) => ({
    ...run,
    hpwl: run.legal && storedOutcome(String(run.key)).outcome.record?.trace.find(({ stage }) => stage === 'pack')?.hpwl,
  }))
}

const exactWeights: Claim = {
  id: 'imf-exact-weights',
  source: `${IMF}, Table II`,
  statement: 'Partitioning with exact net weights reaches these wirelengths.',
  published: '191,382 on n100 and 453,806 on n300',
  printed: { table: 'imf-2', column: 'enwMeanHpwl' },
  check: onTable('imf-2', 'gsrc-hard', ['n100'], async (experiment, designs) => {
    const paper = entry('imf-2', (row) => row.enwMeanHpwl)
    return judge('figure', figures(await partitioned(experiment, designs), { flow: 'exact', paper }), { how: CENTRES })
  }),
}

const netWeights: Claim = {
  id: 'imf-net-weights',
  source: `${IMF}, Table II`,
  statement: 'After partitioning, traditional terminal propagation leaves longer wires than exact net weights.',
  published: '1.06 to 1.07 times',
  printed: { table: 'imf-2', column: 'meanRatio' },
  check: onTable('imf-2', 'gsrc-hard', ['n100'], async (experiment, designs) => {
    const runs = await partitioned(experiment, designs)
    const paper = entry('imf-2', (row) => row.meanRatio)
    return judge('ratio', ratios(runs, { flow: 'propagated', over: 'exact', paper }), {
      how: `${CENTRES} The paper says of its baseline only that every net weighs 1. Ours leaves out the terminals near the cut.`,
      cause:
        "Our baseline is as good as the exact weights, which match the paper's. With 55% of the area allowed on a side, other zones around the cut cost at most 2%, and no propagation at all 24 to 27%. None that we tried gives the paper's baseline.",
    })
  }),
}

/** A check on the runs of Table III. */
function onTableThree(
  sample: readonly string[],
  labels: readonly (keyof typeof FLOWS)[],
  check: (runs: Records) => Evidence,
): Claim['check'] {
  return onTable('imf-3', ['mcnc', 'gsrc-hard'], sample, async ({ attempt }, designs) =>
    check(
      await eachOf(designs, async (name) => {
        // Section IV-B: the blocks of hp do not fit a square.
        const outline = { 'goal.aspect': circuitOf(name) === 'hp' ? 1.075 : 1 }
        return attempt({
          designs: await loadQuietly(name),
          flows: Object.fromEntries(labels.map((label) => [label, FLOWS[label].with(outline)])),
        })
      }),
    ),
  )
}

const SAMPLE = ['apte', 'xerox', 'ami33', 'ami49', 'n10', 'n30', 'n100']

const wirelength: Claim = {
  id: 'imf-wirelength',
  source: `${IMF}, Table III`,
  statement: 'IMF reaches these wirelengths on MCNC and GSRC at 15% white space.',
  published: '867,663 on ami49 and 207,852 on n100',
  printed: { table: 'imf-3', column: 'imf' },
  check: onTableThree(SAMPLE, ['imf'], (runs) =>
    judge('figure', figures(runs, { paper: entry('imf-3', (row) => row.imf) }), {
      how: `The flow imf-printed ${SQUARE}. ${CHOSEN}`,
    }),
  ),
}

const affWirelength: Claim = {
  id: 'imf-aff-wirelength',
  source: `${IMF}, Table III`,
  statement: 'With the accelerated search, AFF, IMF reaches these wirelengths.',
  published: '947,897 on ami49 and 208,772 on n100',
  printed: { table: 'imf-3', column: 'aff' },
  check: onTableThree(SAMPLE, ['aff'], (runs) =>
    judge('figure', figures(runs, { paper: entry('imf-3', (row) => row.aff) }), {
      how: `The flow imf-printed with pack.accelerated, ${SQUARE}. ${CHOSEN}`,
    }),
  ),
}

const affOverhead: Claim = {
  id: 'imf-aff-overhead',
  source: `${IMF}, Table III`,
  statement: 'AFF lengthens the wires by this factor, which is small on the large circuits.',
  published: '1.05 to 1.41 times on MCNC, and at most 1.01 times from n100 up',
  check: onTableThree(SAMPLE, ['imf', 'aff'], (runs) =>
    judge('ratio', ratios(runs, { flow: 'aff', over: 'imf', paper: entry('imf-3', (row) => row.aff / row.imf) }), {
      how: 'The flow imf-printed with pack.accelerated over the same without it. Both have the same budget of moves.',
    }),
  ),
}

const affSpeed: Claim = {
  id: 'imf-aff-speed',
  source: `${IMF}, Table III`,
  statement: 'IMF takes this many times as long without AFF.',
  published: '5 times on n100 and 17 times on n300',
  check: onTableThree(['ami49', 'n100'], ['imf', 'aff'], (runs) => {
    const paper = entry('imf-3', (row) => row.imfSeconds / row.affSeconds)
    return judge('ratio', ratios(runs, { flow: 'imf', over: 'aff', metric: 'seconds', paper }), {
      how: 'Seconds of our own two runs, which vary with the load of the machine. Both have the same budget of moves, so AFF saves only the measuring of wires, and a count of moves would not show that.',
    })
  }),
}

const leadOverParquet: Claim = {
  id: 'imf-lead-parquet',
  source: `${IMF}, Table III`,
  statement: "Parquet's wires are longer than IMF's.",
  published: '1.02 to 1.32 times',
  check: onTableThree(SAMPLE, ['imf'], (runs) =>
    judge('ratio', parquetOver(runs, WHITESPACE, { paper: entry('imf-3', (row) => row.parquetHpwl / row.imf) }), {
      how: "The stored runs of the authors' Parquet 4.5 that fit, over imf-printed, on the circuits that have such runs at 15% white space. The paper took the better of Parquet 3.1 and 4.0.",
    }),
  ),
}

const scaling: Claim = {
  id: 'imf-scaling',
  source: `${IMF}, Table IV`,
  statement: 'IMF with AFF reaches these wirelengths on copies of ami49.',
  published: '1.07 million on 196 blocks and 3.31 million on 490, with sides divided by 5',
  printed: { table: 'imf-4', column: 'affHpwl' },
  check: onTable('imf-4', 'mcnc', ['ami49_1', 'ami49_4'], async ({ attempt }, designs) => {
    // The paper's sides are a fifth of ours, and from ami49_40 on its figures are in tens of millions.
    const paper = entry('imf-4', (row) => 5 * row.affHpwl * (row.blocks >= 1960 ? 1e7 : 1e6))
    return judge('figure', figures(await attempt({ designs, flows: FLOWS.aff }), { paper }), {
      how: `The flow imf-printed with pack.accelerated, ${SQUARE}. The paper's figures are multiplied by 5, since our blocks keep their size. ${CHOSEN}`,
      cause:
        'Our runs that fail miss the outline, since the halves of a cut are not equally full. The paper does not say how it balances them. With the cut line moved to where they are, three runs of three on ami49_60 fit, within 3% of the printed figure.',
    })
  }),
}

export const IMF_CLAIMS: readonly Claim[] = [
  exactWeights,
  netWeights,
  wirelength,
  affWirelength,
  affOverhead,
  affSpeed,
  leadOverParquet,
  scaling,
]
