// PATOMA, IMF and the MB*-tree.
import { mean } from 'simple-statistics'
import { publishedTable } from '../../../datasets/tables'
import { bTree } from '../../recipes/annealed-floorplans'
import { imf, imfAff } from '../../recipes/imf'
import { mbTree } from '../../recipes/mb-tree'
import { patoma } from '../../recipes/patoma'
import type { Records } from '../../run/data-frame'
import { storedOutcome } from '../reopen'
import { geometricMeanOf, groups, typicalValue, valuesOf } from '../stats/runs'
import { type Claim, percent, verdictOf } from './claim'
import { agreement, circuitOf, ofFlow, onSuite, times, weakest } from './evidence'
import { againstDeferTable, GSRC, successes } from './floorplan-evidence'
import { DEFER } from './sources'

const PATOMA = 'Cong, Romesis and Shinnerl, "Fast Floorplanning by Look-Ahead Enabled Recursive Bipartitioning"'
const IMF =
  'Chen, Chang and Lin, "IMF: Interconnect-Driven Multilevel Floorplanning for Large-Scale Building-Module Designs"'
const MB_TREE = 'Lee, Chang and Yang, "MB*-Tree: A Multilevel Floorplanner for Large-Scale Building-Module Design"'
const OWN = { sameMethod: true }
const IMF_OUTLINE = { 'goal.whitespace': 0.15 }

const lookAhead: Claim = {
  id: 'patoma-look-ahead',
  source: `${PATOMA}, section II`,
  statement: 'Look-ahead makes recursive bisection end legal, with no legalizer after it.',
  published: 'no failure on any circuit; hard blocks had 30% white space',
  check: onSuite('gsrc-hard', GSRC, async ({ attempt }, designs) => {
    const flows = { patoma, 'no look-ahead': patoma.with({ 'pack.lookAhead': false }) }
    const runs = await attempt({ designs, flows, params: { 'goal.whitespace': [0.1, 0.3, 1, 3] } })
    const of = (flow: string, rows: Records): Records => rows.filter((run) => run.flow === flow)
    const rows = groups(runs, ['goal.whitespace']).map(({ labels, rows: own }) => ({
      'white space': labels['goal.whitespace'],
      'legal with': successes(of('patoma', own)),
      'legal without': successes(of('no look-ahead', own)),
    }))
    const [ahead, blind] = Object.keys(flows).map((flow) =>
      of(flow, runs).filter((run) => run['goal.whitespace'] === 0.3),
    )
    const share = (own: Records): number => own.filter(({ legal }) => legal).length / own.length
    return {
      verdict: weakest(verdictOf(share(ahead), [1, 1], OWN), verdictOf(share(ahead) - share(blind), [0.5, 1], OWN)),
      ours: `at 30% white space, ${successes(ahead)} are legal with it and ${successes(blind)} without`,
      reason: `${runs.length} runs on hard blocks. Those that fail with look-ahead do so at the start, where the rows do not fit.`,
      rows,
    }
  }),
}

const patomaSoft: Claim = {
  id: 'patoma-soft',
  source: `${DEFER}, Table III`,
  statement: 'PATOMA always fits soft GSRC blocks into 1% white space, with these wirelengths.',
  published: '215,455 on n100 and 524,774 on n300, in a square',
  check: onSuite('gsrc-soft', GSRC, (experiment, designs) =>
    againstDeferTable(experiment, patoma.with({ 'goal.whitespace': 0.01 }), designs, 'defer-3'),
  ),
}

const netWeights: Claim = {
  id: 'imf-net-weights',
  source: `${IMF}, Table II`,
  statement: 'After partitioning, traditional terminal propagation leaves longer wires than exact net weights.',
  published: '1.06 to 1.07 times',
  check: onSuite('gsrc-hard', GSRC, async ({ study }, designs) => {
    const exact = imfAff.with(IMF_OUTLINE)
    const runs = await study({ designs, flows: { exact, propagated: exact.with({ 'pack.netModel': 'propagated' }) } })
    // The first figure that the stage reports is that of the blocks at the centres of their regions.
    const partitioned = runs.map((run) => ({
      ...run,
      hpwl: storedOutcome(String(run.key)).outcome.record?.trace.find(({ stage }) => stage === 'pack')?.hpwl,
    }))
    const rows = groups(partitioned, ['design']).map(({ label, rows: own }) => {
      const [exact, propagated] = ['exact', 'propagated'].map((flow) => Math.round(ofFlow(own, flow, 'hpwl')))
      return { design: label, propagated, exact, ratio: propagated / exact }
    })
    const ratio = geometricMeanOf(rows.map((row) => row.ratio))
    return {
      verdict: verdictOf(ratio - 1, [0.06, 0.07], OWN),
      ours: times(ratio),
      reason: `${runs.length} runs, measured with every block at the centre of its region of fewer than ten. The paper does not say which terminals it propagated; we leave out those near the cut.`,
      rows,
    }
  }),
}

const imfWirelength: Claim = {
  id: 'imf-wirelength',
  source: `${IMF}, Table III`,
  statement: 'IMF reaches these wirelengths at 15% white space, and the accelerated search nearly the same far sooner.',
  published: '207,852 on n100 and 489,868 on n300; accelerated, 1% longer in a fifth to a seventeenth of the time',
  check: onSuite('gsrc-hard', GSRC, async ({ study }, designs) => {
    const printed = publishedTable<{ design: string; imf: number; aff: number }>('imf-3').rows
    const runs = await study({ designs, flows: [imf, imfAff].map((flow) => flow.with(IMF_OUTLINE)) })
    const rows = groups(runs, ['design']).map(({ label, rows: own }) => {
      const paper = printed.find(({ design }) => design === circuitOf(label))
      const [full, quick] = ['imf', 'imf-aff'].map((flow) => Math.round(ofFlow(own, flow, 'hpwl')))
      const speedup = ofFlow(own, 'imf', 'seconds') / ofFlow(own, 'imf-aff', 'seconds')
      return {
        design: label,
        'paper IMF': paper?.imf ?? NaN,
        imf: full,
        'paper AFF': paper?.aff ?? NaN,
        'imf-aff': quick,
        speedup,
      }
    })
    const overall = (figure: (row: (typeof rows)[number]) => number): number =>
      geometricMeanOf(rows.map(figure).filter(Number.isFinite))
    const [full, quick, speedup] = [
      overall((row) => row.imf / row['paper IMF']),
      overall((row) => row['imf-aff'] / row['paper AFF']),
      overall((row) => row.speedup),
    ]
    return {
      verdict: weakest(agreement(full), agreement(quick), verdictOf(speedup, [5, 17], OWN)),
      ours: `${full.toFixed(3)} and ${times(quick)} the paper's; accelerated, ${times(speedup, 1)} as fast`,
      reason: `${runs.length} runs. Both wirelengths and the gain in time must hold.`,
      rows,
    }
  }),
}

/** The flat tree packs this many blocks in all, which takes about as long as the MB*-tree on a thousand. */
const FLAT_WORK = 3e8

const scaling: Claim = {
  id: 'mb-tree-scaling',
  source: `${MB_TREE}, Table II`,
  statement: "For area alone, the MB*-tree's dead space stays level as a circuit grows, while a flat B*-tree's grows.",
  published: 'at most 3.72% up to 9,800 blocks; flat, 18.55% at 980',
  check: onSuite('mcnc', ['ami49'], async ({ study, full }) => {
    const printed = publishedTable<{ copies: number; mbTree: number; bTree: number | null }>('mb-tree-2').rows
    const free = { 'goal.outline': false, 'goal.areaWeight': 1 }
    const rows = []
    for (const paper of printed.filter(({ copies }) => full || [1, 4, 20, 200].includes(copies))) {
      const blocks = 49 * paper.copies
      const flat = bTree.with({
        ...free,
        'pack.hottest': 0.3,
        'pack.movesPerBlock': Math.ceil(FLAT_WORK / blocks / Math.max(blocks, 100)),
      })
      const runs = await study({ designs: `mcnc/ami49_${paper.copies}`, flows: [mbTree.with(free), flat] })
      const [levels, one] = groups(runs, ['flow']).map(({ rows: own }) => ({
        dead: 100 * mean(valuesOf(own, 'deadSpace')),
        seconds: typicalValue(own, 'seconds'),
      }))
      rows.push({
        blocks,
        'paper MB*-tree (%)': paper.mbTree,
        'mb-tree (%)': levels.dead,
        'its seconds': levels.seconds,
        'paper B*-tree (%)': paper.bTree ?? NaN,
        'b-tree (%)': one.dead,
        seconds: one.seconds,
      })
    }
    const worst = Math.max(...rows.map((row) => row['mb-tree (%)']))
    const flat = rows.find(({ blocks }) => blocks === 980)!['b-tree (%)']
    return {
      verdict: weakest(
        worst <= 3.72 ? 'reproduced' : worst <= 2 * 3.72 ? 'trend holds' : 'not reproduced',
        verdictOf(flat - worst, [18.55 - 3.72, Infinity], OWN),
      ),
      ours: `at most ${percent(worst / 100)}; flat, ${percent(flat / 100)} at 980`,
      reason: 'Means over the seeds. The flat tree has the same work at every size, near that of the MB*-tree.',
      rows,
    }
  }),
}

export const FLOORPLANNER_CLAIMS: readonly Claim[] = [lookAhead, patomaSoft, netWeights, imfWirelength, scaling]
