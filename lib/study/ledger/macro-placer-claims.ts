import { load } from '../../../datasets/load'
import { shrinkCore } from '../../../datasets/transforms'
import { flat } from '../../recipes/flat'
import { mpl5Fast } from '../../recipes/mpl5'
import { ntuplace } from '../../recipes/ntuplace'
import { ntuplace3 } from '../../recipes/ntuplace3'
import { stages } from '../../recipes/stages'
import { withMacroPlacer } from '../../recipes/with-macro-placer'
import type { Flow } from '../../run/flow'
import { type Claim, type Experiment, verdictOf } from './claim'
import { Contest, onSuite, weakest } from './evidence'

const MP_TREES =
  'Chen, Yuh, Chang, Huang and Liu, "MP-Trees: A Packing-Based Macro Placement Algorithm for Modern Mixed-Size Designs"'
const GRAPHS =
  'Chen, Chuang, Chang and Chang, "Constraint Graph-Based Macro Placement for Modern Mixed-Size Circuit Designs"'
const SAMPLE = ['ibm01', 'ibm02']
const OTHER_DATA = { sameMethod: false }
const STAND_IN = 'The ICCAD 2004 circuits, with their cores resized, stand in for the ISPD 2006 ones with freed macros.'

const VARIANTS = {
  alone: (flow: Flow): Flow => flow,
  'MP-tree': (flow: Flow): Flow => withMacroPlacer(flow, stages.mpTreeMacros),
  'constraint graph': (flow: Flow): Flow => withMacroPlacer(flow, stages.graphMacros),
  // Under NTUplace3 only. Its look-ahead would hand over legal macros, and leave XDP nothing to do.
  XDP: (flow: Flow): Flow => withMacroPlacer(flow, stages.xdpMacros).with({ 'global.lookAhead': 0 }),
}

type Variant = keyof typeof VARIANTS

/** The HPWL of some variants of a cell placer over that of the first, at one utilization. */
async function ratios(
  experiment: Experiment,
  names: readonly string[],
  share: number,
  placer: Flow,
  variants: readonly Variant[],
): Promise<Record<Variant, number>> {
  const designs = await Promise.all(names.map(async (name) => shrinkCore(await load(name), share)))
  const flows = Object.fromEntries(variants.map((variant) => [variant, VARIANTS[variant](placer)]))
  const contest = await Contest.of(experiment, designs, flows)
  return Object.fromEntries(variants.slice(1).map((variant) => [variant, contest.ratio(variant)])) as never
}

function listed(values: readonly number[]): string {
  return values.map((value) => value.toFixed(2)).join(', ')
}

function extent({ seeds }: Experiment, designs: readonly string[]): string {
  return `${seeds.length} seeds on ${designs.join(', ')}`
}

const treesByUtilization: Claim = {
  id: 'mp-tree-utilization',
  source: `${MP_TREES}, Table V`,
  statement: "MP-trees shorten NTUplace3's wires, and the more so the fuller the chip.",
  published: '0.99, 0.93, 0.88 times at 85, 90, 95%',
  check: onSuite('iccad04', SAMPLE, async (experiment, designs) => {
    const rows = []
    for (const utilization of [0.85, 0.9, 0.95])
      rows.push({ utilization, ...(await ratios(experiment, designs, utilization, ntuplace3, ['alone', 'MP-tree'])) })
    const found = rows.map((row) => row['MP-tree'])
    return {
      verdict: weakest(
        verdictOf(1 - found[2], [0.06, 0.2], OTHER_DATA),
        verdictOf(found[0] - found[2], [0.05, 0.2], OTHER_DATA),
      ),
      ours: `${listed(found)} times`,
      reason: `${extent(experiment, designs)}. The table is HPWL over that of NTUplace3 alone. ${STAND_IN}`,
      rows,
    }
  }),
}

const graphsByUtilization: Claim = {
  id: 'constraint-graph-utilization',
  source: `${GRAPHS}, Table III`,
  statement: "NTUplace3's wires are longer alone, with MP-trees and with XDP than with constraint graphs.",
  published: 'at 70, 80, 90%: alone 1.04, 1.04, 1.14; MP-tree 1.09, 1.11, 1.00; XDP 1.06, 1.13, 1.09',
  check: onSuite('iccad04', SAMPLE, async (experiment, designs) => {
    const others = ['alone', 'MP-tree', 'XDP'] as const
    const rows: ({ utilization: number } & Record<Variant, number>)[] = []
    for (const utilization of [0.7, 0.8, 0.9]) {
      const found = await ratios(experiment, designs, utilization, ntuplace3, ['constraint graph', ...others])
      rows.push({ utilization, ...found })
    }
    const meanLead = (variant: Variant): number => rows.reduce((sum, row) => sum + row[variant] - 1, 0) / rows.length
    return {
      verdict: weakest(...others.map((variant) => verdictOf(meanLead(variant), [0.04, 0.14], OTHER_DATA))),
      ours: others.map((variant) => `${variant} ${listed(rows.map((row) => row[variant]))}`).join('; '),
      reason: `${extent(experiment, designs)}. The table is HPWL over that with constraint graphs. ${STAND_IN}`,
      rows,
    }
  }),
}

/** What a macro placer does for a min-cut placer, for mPL and for our own. The papers' gains are given for the first two. */
function underCellPlacers(variant: Variant, gains: readonly [minCut: number, mpl: number]): Claim['check'] {
  return onSuite('iccad04', SAMPLE, async (experiment, designs) => {
    const rows = []
    for (const placer of [ntuplace, mpl5Fast, flat])
      rows.push({ 'cell placer': placer.name, ...(await ratios(experiment, designs, 0.9, placer, ['alone', variant])) })
    const found = rows.map((row) => row[variant])
    return {
      verdict: weakest(...gains.map((gain, i) => verdictOf(1 - found[i], [gain, 2 * gain], OTHER_DATA))),
      ours: `${listed(found.slice(0, 2))} times`,
      reason:
        `${extent(experiment, designs)}, at 90%. The table is HPWL over that of the cell placer alone. ` +
        `The min-cut ntuplace stands in for Capo, and mpl5-fast for mPL6. ${STAND_IN}`,
      rows,
    }
  })
}

const treesUnderPlacers: Claim = {
  id: 'mp-tree-cell-placers',
  source: `${MP_TREES}, Table VII`,
  statement: 'MP-trees shorten the wires of Capo and of mPL too.',
  published: '0.88, 0.96 times',
  check: underCellPlacers('MP-tree', [0.12, 0.04]),
}

const graphsUnderPlacers: Claim = {
  id: 'constraint-graph-cell-placers',
  source: `${GRAPHS}, Table IV`,
  statement: 'Constraint graphs shorten the wires of Capo and of mPL too.',
  published: '0.95, 0.94 times',
  check: underCellPlacers('constraint graph', [0.05, 0.06]),
}

export const MACRO_PLACER_CLAIMS: readonly Claim[] = [
  treesByUtilization,
  treesUnderPlacers,
  graphsByUtilization,
  graphsUnderPlacers,
]
