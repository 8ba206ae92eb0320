import { entry, figures, ratios } from '../../lab/ledger/cases'
import { onTable } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { judge, notTestable } from '../../lab/ledger/judge'
import { besideCapo, STORED_CAPO } from '../../lab/ledger/rivals'
import { THESIS } from '../../lab/ledger/sources'
import { kapeesPrinted } from './kapees'

const TABLE = 'kapees-4.2'
const source = `${THESIS}, Table 4.2`
const PRINTED = 'The flow kapees-printed. The thesis does not give its effort, and ours was chosen on the easy ibm01.'

const wirelength: Claim = {
  id: 'kapees-wirelength',
  source,
  statement: 'Kapees reaches these wirelengths on IBM-PLACE 2.0.',
  published: '51.8 million on the easy ibm01',
  printed: { table: TABLE, column: 'kapees' },
  check: onTable(TABLE, 'ibm-place2', ['ibm01_easy'], async ({ attempt }, designs) => {
    const runs = await attempt({ designs, flows: kapeesPrinted })
    const cases = figures(runs, { paper: entry(TABLE, (row) => 1e6 * row.kapees) })
    return judge('figure', cases, { how: PRINTED })
  }),
}

const overCapo: Claim = {
  id: 'kapees-capo',
  source,
  statement: 'Kapees gives shorter wires than Capo.',
  published: '0.93 times on the easy ibm01',
  check: onTable(TABLE, 'ibm-place2', ['ibm01_easy'], async ({ attempt }, designs) => {
    const runs = besideCapo(await attempt({ designs, flows: { kapees: kapeesPrinted } }))
    const cases = ratios(runs, { flow: 'kapees', over: 'capo', paper: entry(TABLE, (row) => row.kapees / row.capo) })
    return judge('ratio', cases, {
      how: `${PRINTED} ${STORED_CAPO}`,
      cause:
        "Both sides differ on ibm01. The later Capo is 4% shorter than the table's, and our Kapees is 3% longer than its column.",
    })
  }),
}

const overAmoeba: Claim = {
  id: 'kapees-amoeba',
  source,
  statement: 'Kapees gives shorter wires than Amoeba.',
  published: '0.89 times on the easy ibm01',
  check: () => Promise.resolve(notTestable('the commercial placer Amoeba')),
}

export const KAPEES_CLAIMS: readonly Claim[] = [wirelength, overCapo, overAmoeba]
