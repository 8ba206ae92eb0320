import { datasets } from '../../../datasets/catalogue'
import { publishedTable } from '../../../datasets/tables'
import { geometricMeanOf, groups, typicalValue } from '../stats/runs'
import { type Claim, verdictOf } from './claim'

const MODEL = 'global.wirelength.model'

const lpNorm: Claim = {
  id: 'mpl5-lp-norm',
  source: 'Chan, Cong and Sze, "Multilevel Generalized Force-directed Method for Circuit Placement", Table 4',
  statement: 'The Lp-norm model gives longer wires than log-sum-exp.',
  published: '1.03 times, after global placement',
  async check({ full, study }) {
    const printed = publishedTable<{ design: string; lpNormHpwl: number }>('mpl5-4').rows
    const present = new Set(datasets().flatMap(({ name, source }) => (source === 'file' ? [name] : [])))
    const circuits = printed.filter(({ design }) => present.has(`ispd04/${design}`)).slice(0, full ? Infinity : 2)
    if (circuits.length === 0) {
      return {
        verdict: 'data not available',
        ours: '',
        reason: 'It needs the ispd04 circuits under PLACELAB_DATA.',
        rows: [],
      }
    }
    const runs = await study({
      designs: circuits.map(({ design }) => `ispd04/${design}`),
      params: { [MODEL]: ['log-sum-exp', 'lp-norm'] },
    })
    const lengths = groups(runs, ['design', MODEL]).map(({ rows }) => typicalValue(rows, 'global hpwl'))
    const rows = circuits.map(({ design, lpNormHpwl }, i) => ({
      design,
      paper: lpNormHpwl,
      ours: lengths[2 * i + 1] / lengths[2 * i],
    }))
    const ratio = geometricMeanOf(rows.map(({ ours }) => ours))
    return {
      verdict: verdictOf(ratio - 1, [0.02, 0.04], { sameMethod: false }),
      ours: `${ratio.toFixed(3)} times`,
      reason:
        `${runs.length} runs on ${circuits.length} of the paper's 18 circuits, under the electrostatic placer and not mPL5. ` +
        'There p grows into the hundreds as the cells spread, where the paper holds it at 32.',
      rows,
    }
  },
}

export const MPL5_CLAIMS: readonly Claim[] = [lpNorm]
