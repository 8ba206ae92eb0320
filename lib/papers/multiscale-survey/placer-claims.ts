import { ratios } from '../../lab/ledger/cases'
import { onSuite } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { judge } from '../../lab/ledger/judge'
import { besideCapo, STORED_CAPO } from '../../lab/ledger/rivals'
import { MULTISCALE_SURVEY } from '../../lab/ledger/sources'
import { dragon } from './dragon'
import { mpl4 } from './mpl4'

const source = `${MULTISCALE_SURVEY}, Figure 15`
const ONLY_A_MEAN = 'The paper prints only a mean over the IBM circuits, so each case is held against that.'

function dragonOverMpl(metric: string, paper: number, how: string): Claim['check'] {
  return onSuite('ispd04', ['ibm01'], async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: { mpl4, dragon } })
    const cases = ratios(runs, { flow: 'dragon', over: 'mpl4', metric, paper: () => paper })
    return judge('ratio', cases, { how: `${how} ${ONLY_A_MEAN}` })
  })
}

const dragonWirelength: Claim = {
  id: 'multiscale-tradeoff',
  source,
  statement: 'Dragon gives shorter wires than mPL4.',
  published: '0.96 times',
  check: dragonOverMpl('hpwl', 0.96, 'Both end with our detailed placer.'),
}

const dragonTime: Claim = {
  id: 'multiscale-dragon-time',
  source,
  statement: 'Dragon takes longer than mPL4.',
  published: '2.2 times',
  check: dragonOverMpl('seconds', 2.2, 'The times follow from efforts that we chose, since the paper gives none.'),
}

const capoWirelength: Claim = {
  id: 'multiscale-capo',
  source,
  statement: 'Capo gives longer wires than mPL4.',
  published: '1.09 times',
  check: onSuite('ispd04', ['ibm01'], async ({ attempt }, designs) => {
    const runs = besideCapo(await attempt({ designs, flows: { mpl4 } }))
    const cases = ratios(runs, { flow: 'capo', over: 'mpl4', paper: () => 1.09 })
    return judge('ratio', cases, {
      how: `${STORED_CAPO} ${ONLY_A_MEAN}`,
      cause:
        "No cause is known. Our mpl4 is built from the survey's summary and departs from it, so the miss may be ours. It is not for want of effort: on ibm03, four times the sweeps or twice the V-cycles gain under 2%.",
    })
  }),
}

export const SURVEYED_PLACER_CLAIMS: readonly Claim[] = [dragonWirelength, dragonTime, capoWirelength]
