import { mean } from 'simple-statistics'
import { pekoCircuits } from '../../../datasets/peko-degrees'
import { publishedTable } from '../../../datasets/tables'
import { groups, typicalValue } from '../stats/runs'
import { type Claim, percent, verdictOf } from './claim'

const SURVEY =
  'Chan, Cong, Shinnerl, Sze, Xie and Zhang, "Multiscale Optimization in VLSI Physical Design Automation", section 1.5.2'
const STAND_IN = { sameMethod: false }

function circuits(full: boolean): string[] {
  return full ? pekoCircuits().map(({ design }) => design) : ['peko01', 'peko02', 'peko05', 'peko07']
}

const gap: Claim = {
  id: 'peko-gap',
  source: SURVEY,
  statement: 'On PEKO, placers end far from the optimum.',
  published: '1.43 to 2.12 times the optimum, on average',
  async check({ full, study }) {
    const runs = await study({ designs: circuits(full) })
    const ratio = typicalValue(runs, 'ratio')
    return {
      verdict: verdictOf(ratio - 1, [0.43, 1.12], STAND_IN),
      ours: `${ratio.toFixed(2)} times`,
      reason: `The default flow, in ${runs.length} runs on generated instances. The paper measured five placers of 2003, which were not run.`,
      rows: groups(runs, ['design']).map(({ labels, rows }) => ({ ...labels, ratio: typicalValue(rows, 'ratio') })),
    }
  },
}

const growth: Claim = {
  id: 'peko-growth',
  source: SURVEY,
  statement: 'The gap widens when a circuit has ten times the cells.',
  published: 'by a further 9% to 17%',
  async check({ full, study }) {
    const small = circuits(full).slice(0, full ? 5 : 1)
    const runs = await study({ designs: small.flatMap((name) => [name, `${name}-suite2`]) })
    const ratios = groups(runs, ['design']).map(({ rows }) => typicalValue(rows, 'ratio'))
    const rows = small.map((design, i) => ({ design, 'suite 1': ratios[2 * i], 'suite 2': ratios[2 * i + 1] }))
    const rise = mean(rows.map((row) => row['suite 2'] / row['suite 1'] - 1))
    return {
      verdict: verdictOf(rise, [0.09, 0.17], STAND_IN),
      ours: `by ${percent(rise)}`,
      reason: `The default flow on ${small.join(', ')} of suites 1 and 2, in ${runs.length} runs. The paper's placers were not run.`,
      rows,
    }
  },
}

const legalization: Claim = {
  id: 'peko-legalization',
  source:
    'Pawanekar, "Large Scale Circuit Placement and Partitioning using Nonlinear Analytical Optimization Methods", Table 5.6',
  statement: 'On PEKO, much of the wirelength of an analytical placer is added when it is made legal.',
  published: '24.4% of the legal HPWL on average, from 18.1% to 33.6%',
  async check({ full, study }) {
    const printed = publishedTable<{ design: string; increase: number }>('kapees-5.6').rows
    const runs = await study({ designs: circuits(full) })
    const rows = groups(runs, ['design']).map(({ label, rows: seeds }) => ({
      design: label,
      'paper (%)': printed.find(({ design }) => design === label)!.increase,
      'ours (%)': 100 * (1 - typicalValue(seeds, 'global hpwl') / typicalValue(seeds, 'hpwl')),
    }))
    const share = mean(rows.map((row) => row['ours (%)'])) / 100
    return {
      verdict: verdictOf(share, [0.181, 0.336], STAND_IN),
      ours: percent(share),
      reason: `From the end of global placement to the final result, in ${runs.length} runs of the default flow, which stands in for Kapees3.`,
      rows,
    }
  },
}

export const PEKO_CLAIMS: readonly Claim[] = [gap, growth, legalization]
