import type { Flow } from '../../core/run/flow'
import { entry, figures, ratios } from '../../lab/ledger/cases'
import { onTable } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { judge, notTestable } from '../../lab/ledger/judge'
import { besideCapo, STORED_CAPO } from '../../lab/ledger/rivals'
import { APLACE } from '../../lab/ledger/sources'
import { APLACE_CALIBRATION_CLAIMS } from './calibration-claims'
import { aplacePrinted } from './recipe'

const PRINTED =
  "The flow aplace-printed. The paper does not give its first weight, and ours was chosen on ispd04's two circuits."
const mixedSize: Flow = aplacePrinted.with({ 'legalize.factor': 0.9 })
const MIXED = "The flow aplace-printed, with section V's factor of 0.9 in Tetris."
/** The tables give IBM-PLACE 2.0 in metres. */
const UNITS_PER_METRE = 1e8

const wirelength: Claim = {
  id: 'aplace-wirelength',
  source: `${APLACE}, Table VI`,
  statement: 'APlace reaches these wirelengths on the ispd04 circuits.',
  published: '1.74 million on ibm01, 4.83 million on ibm03',
  printed: { table: 'aplace-6', column: 'hpwl' },
  check: onTable('aplace-6', 'ispd04', ['ibm01'], async ({ attempt }, designs) => {
    const paper = entry('aplace-6', (row) => 1e6 * row.hpwl)
    return judge('figure', figures(await attempt({ designs, flows: aplacePrinted }), { paper }), {
      how: PRINTED,
    })
  }),
}

const capo: Claim = {
  id: 'aplace-capo',
  source: `${APLACE}, Table VI`,
  statement: 'Capo gives longer wires than APlace on the ispd04 circuits.',
  published: '1.07 times on ibm01, 1.06 on ibm03',
  check: onTable('aplace-6', 'ispd04', ['ibm01'], async ({ attempt }, designs) => {
    const runs = besideCapo(await attempt({ designs, flows: { aplace: aplacePrinted } }))
    const paper = entry('aplace-6', (row) => row.capo / row.hpwl)
    return judge('ratio', ratios(runs, { flow: 'capo', over: 'aplace', paper }), {
      how: `${PRINTED} ${STORED_CAPO}`,
    })
  }),
}

const ibmPlace: Claim = {
  id: 'aplace-ibm-place',
  source: `${APLACE}, Table IV`,
  statement: 'APlace reaches these wirelengths on IBM-PLACE 2.0.',
  published: '0.49 m on ibm01-easy, 3.21 m on ibm07-easy',
  check: onTable('aplace-4', 'ibm-place2', ['ibm01_easy'], async ({ attempt }, designs) => {
    const paper = entry('aplace-4', (row) => UNITS_PER_METRE * row.legalHpwl)
    const how = `${PRINTED} The paper's legalization includes flipping and row ironing.`
    return judge('figure', figures(await attempt({ designs, flows: aplacePrinted }), { paper }), {
      how,
    })
  }),
}

const legalization: Claim = {
  id: 'aplace-legalization',
  source: `${APLACE}, Table IV`,
  statement: 'On standard cells, legalization adds little to the wirelength.',
  published: '6.5% on ibm01-easy, 2.6% on ibm07-easy',
  check: onTable('aplace-4', 'ibm-place2', ['ibm01_easy'], async ({ attempt }, designs) => {
    const paper = entry('aplace-4', (row) => row.legalHpwl / row.globalHpwl)
    // Less is better here, so it is a figure: a larger increase must not count as a stronger effect.
    const cases = ratios(await attempt({ designs, flows: aplacePrinted }), { overMetric: 'global hpwl', paper })
    return judge('figure', cases, { how: `${PRINTED} The final HPWL over that after global placement.` })
  }),
}

const mixedWirelength: Claim = {
  id: 'aplace-mixed-size',
  source: `${APLACE}, Table VII`,
  statement: 'APlace reaches these legal wirelengths on the mixed-size ispd02 circuits.',
  published: '2.4 million on ibm01',
  check: onTable('aplace-7', 'ispd02', ['ibm01'], async ({ attempt }, designs) => {
    const paper = entry('aplace-7', (row) => 1e7 * row.legal)
    const cases = figures(await attempt({ designs, flows: mixedSize }), { metric: 'legalize hpwl', paper })
    const how = `${MIXED} It is the column before detailed placement, which was Feng Shui's. The paper prints two digits.`
    return judge('figure', cases, { how })
  }),
}

const mixedLegalization: Claim = {
  id: 'aplace-mixed-size-legalization',
  source: `${APLACE}, Table VII`,
  statement: 'With macros, Tetris adds this much to the wirelength.',
  published: '18.5% on ibm01, 0.7% on ibm02',
  check: onTable('aplace-7', 'ispd02', ['ibm01'], async ({ attempt }, designs) => {
    const paper = entry('aplace-7', (row) => 1 + row.increase / 100)
    const runs = await attempt({ designs, flows: mixedSize })
    return judge('figure', ratios(runs, { metric: 'legalize hpwl', overMetric: 'global hpwl', paper }), { how: MIXED })
  }),
}

const mixedRivals: Claim = {
  id: 'aplace-mixed-size-rivals',
  source: `${APLACE}, Table VIII`,
  statement: "With macros, Capo's three-stage flow, mPG-MS and Feng Shui give longer wires than APlace.",
  published: '3.1, 3.0 and 2.4 million on ibm01, against 2.3',
  check: () => Promise.resolve(notTestable("mPG-MS, Feng Shui 2.4 and the scripts of Capo's three-stage flow")),
}

const routedLength: Claim = {
  id: 'aplace-routed',
  source: `${APLACE}, Table V`,
  statement: "After routing, APlace's wires are shorter than those of QPlace, Dragon and Capo.",
  published: '0.75 m on ibm01-easy, against 0.84, 0.86 and 0.85',
  check: () => Promise.resolve(notTestable('the commercial tools WRoute and QPlace, and Dragon 3.01')),
}

export const APLACE_CLAIMS: readonly Claim[] = [
  ...APLACE_CALIBRATION_CLAIMS,
  wirelength,
  capo,
  ibmPlace,
  legalization,
  mixedWirelength,
  mixedLegalization,
  mixedRivals,
  routedLength,
]
