import { publishedTable } from '../../../datasets/tables'
import { dragon } from '../../recipes/dragon'
import { kapees } from '../../recipes/kapees'
import { mpl4 } from '../../recipes/mpl4'
import { ntuplace } from '../../recipes/ntuplace'
import { type Claim, verdictOf } from './claim'
import { againstPublished, Contest, onSuite, times, weakest } from './evidence'
import { MULTISCALE_SURVEY, THESIS } from './sources'

const kapeesWirelength: Claim = {
  id: 'kapees-wirelength',
  source: `${THESIS}, Table 4.2`,
  statement: 'Kapees reaches these wirelengths on IBM-PLACE 2.0.',
  published: '51.8 million on ibm01-easy',
  check: onSuite('ibm-place2', ['ibm01-cu85'], (experiment, designs) => {
    const { rows } = publishedTable<{ design: string; kapees: number }>('kapees-4.2')
    return againstPublished(
      experiment,
      kapees,
      designs,
      (circuit) => 1e6 * rows.find(({ design }) => design === `${circuit.slice(0, 5)}_easy`)!.kapees,
    )
  }),
}

const lookAhead: Claim = {
  id: 'ntuplace-look-ahead',
  source:
    'Chen, Hsu, Jiang and Chang, "NTUplace: A Ratio Partitioning Based Placement Algorithm for Large-Scale Mixed-Size Designs", section 2.3',
  statement: 'Without look-ahead bipartitioning, legalization is harder and the final wires are longer.',
  published: 'stated, with no figures',
  check: onSuite('iccad04', ['ibm01'], async (experiment, designs) => {
    const contest = await Contest.of(experiment, designs, {
      ntuplace,
      'no look-ahead': ntuplace.with({ 'global.lookAhead': false }),
    })
    const after = (metric: string): number => contest.ratio('no look-ahead', metric)
    return {
      verdict: verdictOf(after('hpwl') - 1, [0.01, Infinity], { sameMethod: true }),
      ours: `${times(after('hpwl'))} as long`,
      reason: `${contest.extent}. A difference counts from 1%.`,
      rows: ['global', 'legalize', 'detail'].map((stage) => ({
        after: stage,
        'HPWL without, over with': after(`${stage} hpwl`),
      })),
    }
  }),
}

const tradeoff: Claim = {
  id: 'multiscale-tradeoff',
  source: `${MULTISCALE_SURVEY}, Figure 15`,
  statement:
    'Beside mPL4, Dragon is slower and gives shorter wires, and a min-cut placer is quicker and gives longer ones.',
  published: 'Dragon 0.96 times the HPWL in 2.2 times the time; Capo 1.09 in a third of the time',
  check: onSuite('ispd04', ['ibm01'], async (experiment, designs) => {
    const contest = await Contest.of(experiment, designs, { mpl4, dragon, ntuplace })
    const both = (flow: string): string =>
      `${contest.ratio(flow).toFixed(2)} in ${times(contest.ratio(flow, 'seconds'), 2)} the time`
    const standIn = { sameMethod: false }
    return {
      verdict: weakest(
        verdictOf(1 - contest.ratio('dragon'), [0.04, 0.04], standIn),
        verdictOf(contest.ratio('dragon', 'seconds') - 1, [1.2, 1.2], standIn),
        verdictOf(contest.ratio('ntuplace') - 1, [0.09, 0.09], standIn),
        verdictOf(1 - contest.ratio('ntuplace', 'seconds'), [0.67, 0.67], standIn),
      ),
      ours: `dragon ${both('dragon')}; ntuplace ${both('ntuplace')}`,
      reason: `${contest.extent}. NTUplace stands in for Capo. All four effects must hold, and the times follow from efforts that we chose.`,
      rows: contest.rows(),
    }
  }),
}

export const CUT_PLACER_CLAIMS: readonly Claim[] = [kapeesWirelength, lookAhead, tradeoff]
