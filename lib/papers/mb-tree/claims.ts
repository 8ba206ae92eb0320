import { load } from '../../../datasets/load'
import type { Flow } from '../../core/run/flow'
import type { Records } from '../../core/tables/data-frame'
import type { Floorplan } from '../../floorplan/floorplan'
import { bTree } from '../../floorplan/flows/annealed'
import { entry, figures, printedRow, ratios } from '../../lab/ledger/cases'
import type { Claim, Experiment } from '../../lab/ledger/claim'
import { judge, notTestable } from '../../lab/ledger/judge'
import type { Case } from '../../lab/ledger/rule'
import { eachOf, withPadsAround } from '../../lab/ledger/floorplan-suites'
import { type CircuitCheck, onTable } from '../../lab/ledger/suites'
import { mbTreePrinted } from './recipe'

const MB_TREE = 'Lee, Chang and Yang, "MB*-Tree: A Multilevel Floorplanner for Large-Scale Building-Module Design"'

const AREA_SAMPLE = ['ami49_1', 'ami49_2', 'ami49_4']
const WIRE_SAMPLE = ['ami49_1']
const FOR_AREA = { 'goal.outline': false, 'goal.areaWeight': 1 }
const FOR_WIRES = { 'goal.outline': false, 'goal.areaWeight': 0, 'goal.pads': 'keep' }
const levels = mbTreePrinted.with(FOR_AREA)
/** The flat B*-tree's moves times its blocks, for each minute that Table II gives it. */
const FLAT_WORK = 2e7
const PRINTED =
  'The flow mb-tree-printed for area alone. The paper gives neither p and P, which set the annealing, nor how ties break in clustering. The result depends on them. We chose what suits the method, on ami49_1 to ami49_40.'
const FLAT =
  "The flat tree is the flow b-tree, whose work grows from size to size as the paper's minutes do, at 20 million placed blocks for a minute. The paper's has no result above 1,960 blocks."
const BETTER_FLAT =
  "Our flat tree is better than the paper's. On ami49_10 it leaves about half the dead space. Why is not known."
const PADS =
  'The pads are fixed on a square of 15% white space, as in the IMF paper, whose Table IV prints the same runs.'

async function packedByLevels({ attempt }: Experiment, designs: string[]): Promise<Records> {
  return attempt({ designs, flows: { levels } })
}

/** A check on the circuits where the paper's flat tree ended in time, and so has a figure in a column. */
function whereFlatEnded(table: string, column: string, sample: string[], check: CircuitCheck): Claim['check'] {
  return onTable(table, 'mcnc', sample, check, (design) => Number.isFinite(printedRow(table, { design })![column]))
}

function packedFlat({ attempt }: Experiment, designs: string[]): Promise<Records> {
  return eachOf(designs, async (design) => {
    const { copies, bTreeMinutes } = printedRow('mb-tree-2', { design })!
    const blocks = 49 * copies
    // The stage gives a small circuit the moves of 100 blocks.
    const movesPerBlock = Math.ceil((FLAT_WORK * bTreeMinutes) / blocks / Math.max(blocks, 100))
    const flat = bTree.with({ ...FOR_AREA, 'pack.hottest': 0.3, 'pack.movesPerBlock': movesPerBlock })
    return attempt({ designs: design, flows: { flat } })
  })
}

/** The dead space at each size over that on one copy, which comes first. */
function growth(runs: Records, column: string): Case[] {
  const paper = entry('mb-tree-2', (row) => row[column])
  const [first, ...larger] = figures(runs, { metric: 'deadSpace', paper })
  return larger.map(({ labels, paper, ours }) => ({
    labels,
    paper: Number(paper) / Number(first.paper),
    ours: ours.map((own, seed) => own / first.ours[seed]),
  }))
}

const deadSpace: Claim = {
  id: 'mb-tree-dead-space',
  source: `${MB_TREE}, Table II`,
  statement: 'For area alone, the MB*-tree leaves this percent of dead space on copies of ami49.',
  published: '2.51 to 3.72%, up to 9,800 blocks',
  printed: { table: 'mb-tree-2', column: 'mbTree' },
  check: onTable('mb-tree-2', 'mcnc', AREA_SAMPLE, async (experiment, designs) => {
    const runs = (await packedByLevels(experiment, designs)).map((run) => ({
      ...run,
      percent: 100 * Number(run.deadSpace),
    }))
    return judge('figure', figures(runs, { metric: 'percent', paper: entry('mb-tree-2', (row) => row.mbTree) }), {
      how: `${PRINTED} With ties left to chance, three seeds on ami49_4 leave 4.1 to 4.7%.`,
    })
  }),
}

const scaling: Claim = {
  id: 'mb-tree-scaling',
  source: `${MB_TREE}, Table II`,
  statement: "For area alone, the MB*-tree's dead space stays level as a circuit grows.",
  published: '0.90 to 1.34 times that on 49 blocks',
  check: onTable('mb-tree-2', 'mcnc', AREA_SAMPLE, async (experiment, designs) =>
    judge('figure', growth(await packedByLevels(experiment, designs), 'mbTree'), {
      how: `${PRINTED} The figure is the dead space over that on ami49_1.`,
      cause:
        "Our dead space on ami49_1 is a quarter below the paper's, which raises every quotient. On no circuit is it more than 8% above the paper's (mb-tree-dead-space).",
    }),
  ),
}

const flatScaling: Claim = {
  id: 'mb-tree-flat-scaling',
  source: `${MB_TREE}, Table II`,
  statement: "For area alone, a flat B*-tree's dead space grows with the circuit by these factors.",
  published: '1.87 times that on 49 blocks at 196, and 3.68 times at 490',
  check: whereFlatEnded('mb-tree-2', 'bTree', AREA_SAMPLE, async (experiment, designs) =>
    judge('ratio', growth(await packedFlat(experiment, designs), 'bTree'), {
      how: `${FLAT} The figure is the dead space over that on ami49_1.`,
      cause: BETTER_FLAT,
    }),
  ),
}

const lead: Claim = {
  id: 'mb-tree-lead',
  source: `${MB_TREE}, Table II`,
  statement: 'For area alone, a flat B*-tree leaves more dead space than the MB*-tree.',
  published: '1.27 times on 49 blocks and 4.88 times on 490',
  check: whereFlatEnded('mb-tree-2', 'bTree', AREA_SAMPLE, async (experiment, designs) => {
    const runs = [...(await packedByLevels(experiment, designs)), ...(await packedFlat(experiment, designs))]
    const paper = entry('mb-tree-2', (row) => row.bTree / row.mbTree)
    return judge('ratio', ratios(runs, { flow: 'flat', over: 'levels', metric: 'deadSpace', paper }), {
      how: `${PRINTED} ${FLAT}`,
      cause: BETTER_FLAT,
    })
  }),
}

const declustering: Claim = {
  id: 'mb-tree-declustering',
  source: `${MB_TREE}, Table III`,
  statement: 'Clustering alone leaves a larger floorplan than the whole MB*-tree.',
  published: '1.15 to 2.67 times the area',
  check: onTable('mb-tree-3', 'mcnc', AREA_SAMPLE, async ({ attempt }, designs) => {
    // With no moves, and the wider module on the left, the clusters come apart where they lie.
    const clustered = levels.with({ 'pack.schedule': 'geometric', 'pack.movesPerModule': 0, 'pack.leftChild': 'width' })
    const runs = await attempt({ designs, flows: { levels, clustered } })
    const paper = entry('mb-tree-3', (row) => row.clusteredArea / row.mbTreeArea)
    return judge('ratio', ratios(runs, { flow: 'clustered', over: 'levels', metric: 'area', paper }), {
      how: 'The area that mb-tree-printed leaves with no annealing, over that with it.',
      cause:
        "Our clustering is tighter than the paper's, because of how we break its ties. With ties left to chance, it leaves 12 to 81% dead space on up to 4,900 blocks, where Table III has 15 to 64%.",
    })
  }),
}

function forWires(
  { attempt }: Experiment,
  designs: string[],
  flows: Record<string, Flow<Floorplan>>,
): Promise<Records> {
  return eachOf(designs, async (name) => {
    const design = await load(name)
    return attempt({ designs: withPadsAround(design, 0.15, Math.sqrt(1.15 * design.movableArea)), flows })
  })
}

const wirelength: Claim = {
  id: 'mb-tree-wirelength',
  source: `${MB_TREE}, Table IV`,
  statement: 'For wirelength alone, the MB*-tree reaches these wirelengths on copies of ami49.',
  published: '0.15 million on 49 blocks and 1.06 million on 196, with sides divided by 5',
  printed: { table: 'mb-tree-4', column: 'mbTreeHpwl' },
  check: onTable('mb-tree-4', 'mcnc', WIRE_SAMPLE, async (experiment, designs) => {
    const runs = await forWires(experiment, designs, { levels: mbTreePrinted.with(FOR_WIRES) })
    // The paper's sides are a fifth of ours, and from ami49_20 on its figures are in tens of millions.
    const paper = entry('mb-tree-4', (row) => 5 * row.mbTreeHpwl * (row.blocks >= 980 ? 1e7 : 1e6))
    return judge('figure', figures(runs, { paper }), {
      how: `The flow mb-tree-printed. ${PADS} The paper's figures are multiplied by 5, since our blocks keep their size.`,
    })
  }),
}

const wirelengthLead: Claim = {
  id: 'mb-tree-wirelength-lead',
  source: `${MB_TREE}, Table IV`,
  statement: "For wirelength alone, a flat B*-tree's wires are longer than the MB*-tree's.",
  published: '1.07 to 1.18 times',
  check: whereFlatEnded('mb-tree-4', 'bTreeHpwl', WIRE_SAMPLE, async (experiment, designs) => {
    const paper = entry('mb-tree-4', (row) => row.bTreeHpwl / row.mbTreeHpwl)
    const runs = await forWires(experiment, designs, {
      levels: mbTreePrinted.with(FOR_WIRES),
      flat: bTree.with({ ...FOR_WIRES, 'pack.movesPerBlock': 2000 }),
    })
    return judge('ratio', ratios(runs, { flow: 'flat', over: 'levels', paper }), {
      how: `The flow b-tree over mb-tree-printed. The flat tree has 2,000 moves a block, so its work grows with the square of the size, as the paper's minutes do. The paper's has no result above 980 blocks. ${PADS}`,
    })
  }),
}

const industry: Claim = {
  id: 'mb-tree-industry',
  source: `${MB_TREE}, Table V`,
  statement: 'On an industrial design, the MB*-tree leaves far less dead space than a flat B*-tree.',
  published: '2.1% against 12.9%',
  check: () => Promise.resolve(notTestable("the authors' private circuit, industry")),
}

export const MB_TREE_CLAIMS: readonly Claim[] = [
  deadSpace,
  scaling,
  flatScaling,
  lead,
  declustering,
  wirelength,
  wirelengthLead,
  industry,
]
