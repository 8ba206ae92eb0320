import { publishedTable } from '../../../datasets/tables'
import { figures, printedRow, ratios } from '../../lab/ledger/cases'
import { onPeko } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { judge, notTestable } from '../../lab/ledger/judge'
import { capoRuns, STORED_CAPO } from '../../lab/ledger/rivals'
import { MULTISCALE_SURVEY } from '../../lab/ledger/sources'
import { dragon } from './dragon'
import { mpg } from './mpg'
import { mpl4 } from './mpl4'

const source = `${MULTISCALE_SURVEY}, section 1.5.2`
const GAP = [1.43, 2.12] as const
const published = '1.43 to 2.12 times the optimum'
const ONLY_A_RANGE = "The paper prints only the range of five placers' means, so each case is held against that."

const gapOfCapo: Claim = {
  id: 'peko-gap',
  source,
  statement: 'On PEKO, Capo ends far from the optimum.',
  published,
  check() {
    const circuits = publishedTable<{ design: string }>('peko-suite').rows.map(({ design }) => design)
    const runs = capoRuns(circuits).map((run) => {
      const { optimum } = printedRow('peko-suite', { design: String(run.design) })!
      return { ...run, ratio: Number(run.hpwl) / optimum }
    })
    const cases = figures(runs, { metric: 'ratio', paper: () => GAP })
    return Promise.resolve(judge('figure', cases, { how: `Generated instances. ${STORED_CAPO} ${ONLY_A_RANGE}` }))
  },
}

const gapOfOthers: Claim = {
  id: 'peko-gap-placers',
  source,
  statement: 'On PEKO, Dragon, mPL and mPG each end far from the optimum.',
  published,
  check: onPeko(async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: [dragon, mpl4, mpg] })
    const cases = figures(runs, { metric: 'ratio', by: ['design', 'flow'], paper: () => GAP })
    const how = `Generated instances. Our mPL is version 4, a later one than the paper's, and all three end with our detailed placer. ${ONLY_A_RANGE}`
    return judge('figure', cases, { how })
  }),
}

const gapOfQPlace: Claim = {
  id: 'peko-gap-qplace',
  source,
  statement: 'On PEKO, QPlace ends far from the optimum.',
  published,
  check: () => Promise.resolve(notTestable('the commercial placer QPlace')),
}

const growth: Claim = {
  id: 'peko-growth',
  source,
  statement: "A placer's distance from the optimum grows when a circuit has ten times the cells.",
  published: 'by a further 9% to 17%',
  check: onPeko(async (experiment, small) => {
    const designs = small.flatMap((name) => [name, `${name}-suite2`])
    const runs = (await experiment.attempt({ designs, flows: experiment.full ? [dragon, mpl4, mpg] : [mpl4] })).map(
      (run) => {
        const [design, suite = 'suite1'] = String(run.design).split('-')
        return { ...run, placer: run.flow, design, flow: suite }
      },
    )
    const by = ['design', 'placer']
    const cases = ratios(runs, { flow: 'suite2', over: 'suite1', metric: 'ratio', by, paper: () => [1.09, 1.17] })
    return judge('ratio', cases, { how: `The ratio to the optimum in suite 2, over that in suite 1. ${ONLY_A_RANGE}` })
  }, 10),
}

export const PEKO_CLAIMS: readonly Claim[] = [gapOfCapo, gapOfOthers, gapOfQPlace, growth]
