import type { Flow } from '../../core/run/flow'
import { entry, figures, printedRow, ratios } from '../../lab/ledger/cases'
import { onPeko } from '../../lab/ledger/suites'
import type { Claim, Experiment } from '../../lab/ledger/claim'
import { judge, type Judging, notTestable } from '../../lab/ledger/judge'
import { FREED, macroRuns, onMms } from '../../lab/ledger/macro-suites'
import { besideCapo, capoRuns, STORED_CAPO } from '../../lab/ledger/rivals'
import { THESIS } from '../../lab/ledger/sources'
import { dragon } from '../multiscale-survey/dragon'
import { ntuplace3 } from '../ntuplace3/recipe'
import { kapees3Printed } from './kapees3'

const HOW = "The flow kapees3-printed, on generated instances and not on UCLA's files."

const byTheStart = (found: string): string =>
  `The random start accounts for it on peko01: from our spectral start, ${found}.`

/** Kapees3 and some other flows. */
function runsOn(
  { attempt }: Experiment,
  designs: string[],
  others: Record<string, Flow> = {},
): ReturnType<Experiment['attempt']> {
  return attempt({ designs, flows: { kapees3: kapees3Printed, ...others } })
}

const suite1: Claim = {
  id: 'kapees3-suite1',
  source: `${THESIS}, Table 5.9`,
  statement: 'Kapees3 reaches these wirelengths on PEKO suite 1.',
  published: '1.05 million on peko01, or 1.29 times the optimum',
  printed: { table: 'kapees-5.9', column: 'Kapees3' },
  check: onPeko(async (experiment, designs) => {
    const paper = entry('kapees-5.9', (row) => 1e6 * row.Kapees3)
    const cause = byTheStart('the same flow ends within 3% of the printed figure')
    return judge('figure', figures(await runsOn(experiment, designs), { paper }), { how: HOW, cause })
  }),
}

const suite2: Claim = {
  id: 'kapees3-suite2',
  source: `${THESIS}, Table 5.10`,
  statement: 'Kapees3 reaches these wirelengths on PEKO suite 2.',
  published: '12.08 million on peko01, or 1.48 times the optimum',
  check: onPeko(async (experiment, names) => {
    const designs = names.map((name) => `${name}-suite2`)
    const paper = entry('kapees-5.10', (row) => 1e6 * row.Kapees3)
    return judge('figure', figures(await experiment.attempt({ designs, flows: kapees3Printed }), { paper }), {
      how: HOW,
    })
  }, 10),
}

const overDragon: Claim = {
  id: 'kapees3-dragon',
  source: `${THESIS}, Table 5.9`,
  statement: 'On PEKO, Dragon gives longer wires than Kapees3.',
  published: '1.50 times on peko01',
  check: onPeko(async (experiment, designs) => {
    const paper = entry('kapees-5.9', (row) => row.Dragon / row.Kapees3)
    const cases = ratios(await runsOn(experiment, designs, { dragon }), { flow: 'dragon', over: 'kapees3', paper })
    return judge('ratio', cases, {
      how: `${HOW} Our dragon is built from a survey's summary, and ends with our detailed placer. On peko01, seed 1, it matches the table's column before that stage, and is 17% shorter after it.`,
      missing: 'the program Dragon, whose own detailed placement decides this figure',
    })
  }),
}

const overNtuplace3: Claim = {
  id: 'kapees3-ntuplace3',
  source: `${THESIS}, Table 5.9`,
  statement: 'On PEKO, NTUplace3 gives longer wires than Kapees3.',
  published: '1.72 times on peko01',
  check: onPeko(async (experiment, designs) => {
    const paper = entry('kapees-5.9', (row) => row.NTUplace3 / row.Kapees3)
    const cases = ratios(await runsOn(experiment, designs, { ntuplace3 }), {
      flow: 'ntuplace3',
      over: 'kapees3',
      paper,
    })
    return judge('ratio', cases, {
      how: `${HOW} Our ntuplace3 has a spectral start, which matters much on PEKO.`,
      missing: 'the program NTUplace3, since its paper does not say how it starts on a circuit with no pads',
    })
  }),
}

const overCapo: Claim = {
  id: 'kapees3-capo',
  source: `${THESIS}, Table 5.9`,
  statement: 'On PEKO, Capo gives longer wires than Kapees3.',
  published: '1.21 times on peko01',
  check: onPeko(
    async (experiment, designs) => {
      const paper = entry('kapees-5.9', (row) => row['Capo 10.5'] / row.Kapees3)
      const cases = ratios(besideCapo(await runsOn(experiment, designs)), { flow: 'capo', over: 'kapees3', paper })
      return judge('ratio', cases, { how: `${HOW} ${STORED_CAPO}`, cause: byTheStart('Capo is 1.26 times as long') })
    },
    1,
    (name) => capoRuns([name]).length > 0,
  ),
}

function conjugateGradient(
  metric: string,
  pick: (row: Record<string, number>) => number,
  { how, missing }: Judging,
): Claim['check'] {
  return onPeko(async (experiment, designs) => {
    const conjugate = kapees3Printed.with({ 'global.solver.method': 'dynamic-step' })
    const runs = await runsOn(experiment, designs, { conjugate })
    const cases = ratios(runs, { flow: 'conjugate', over: 'kapees3', metric, paper: entry('kapees-5.7', pick) })
    return judge('ratio', cases, {
      how: `${HOW} Conjugate gradient is Algorithm 8, with the step of Table 7.5. ${how}`,
      missing,
    })
  })
}

const solver: Claim = {
  id: 'kapees3-solver',
  source: `${THESIS}, Table 5.7`,
  statement: "Conjugate gradient gives longer wires than the variant of Nesterov's method.",
  published: '1.048 times on peko01',
  check: conjugateGradient('hpwl', (row) => row.cgHpwl / row.vnmHpwl, {
    how: 'Pawanekar tuned it for wirelength. On peko01, seed 1, that step of 0.2 also gave ours shorter wires than 0.05, 0.1 or 1.',
  }),
}

const solverTime: Claim = {
  id: 'kapees3-solver-time',
  source: `${THESIS}, Table 5.7`,
  statement: "Conjugate gradient takes far longer than the variant of Nesterov's method.",
  published: '10.7 times on peko01',
  check: conjugateGradient('seconds', (row) => row.cgSeconds / row.vnmSeconds, {
    how: 'Its stop is that of Table 5.5. With ten times the Exit_Iteration, seed 1 of peko01 gives the same wirelength in over three times the time.',
    missing: 'the settings of its conjugate gradient, which Pawanekar tuned for wirelength and does not give',
  }),
}

const weighting: Claim = {
  id: 'kapees3-weighting',
  source: `${THESIS}, Table 5.8`,
  statement: 'The first weight of equation 5.18 gives far longer wires than that of equation 5.13.',
  published: '10.6 times on peko01',
  check: onPeko(async (experiment, designs) => {
    const runs = await runsOn(experiment, designs, { high: kapees3Printed.with({ 'global.penalty.start': 1000 }) })
    const paper = entry('kapees-5.8', (row) => row.lambdaHpwl / row.muHpwl)
    return judge('ratio', ratios(runs, { flow: 'high', over: 'kapees3', paper }), {
      missing: 'the unit of length in equation 5.18, on which its value depends and which Pawanekar does not give',
      how: "He says only that the weight came out high. The rows give the effect of 1,000 times equation 5.13's.",
    })
  }),
}

const legalization: Claim = {
  id: 'peko-legalization',
  source: `${THESIS}, Table 5.6`,
  statement: "On PEKO, legalization adds much to Kapees3's wirelength.",
  published: 'from 0.73 to 1.05 million on peko01, or 1.44 times',
  check: onPeko(async (experiment, designs) => {
    const flows = kapees3Printed.with({ 'global.stopOverflow': 0.1, 'global.lookAhead': 0 })
    const runs = await experiment.attempt({ designs, flows })
    const paper = entry('kapees-5.6', (row) => row.after / row.before)
    return judge('ratio', ratios(runs, { metric: 'legalize hpwl', overMetric: 'global hpwl', paper }), {
      how: `${HOW} It is legalized once, at Table 5.5's overflow of 0.1.`,
    })
  }),
}

const onMixedSizes: Claim = {
  id: 'kapees3-mms',
  source: `${THESIS}, Table 5.12`,
  statement: 'Kapees3 reaches these wirelengths on MMS.',
  published: '73.94 million on adaptec1',
  printed: { table: 'kapees-5.12', column: 'kapees3Hpwl' },
  check: onMms(
    async (experiment, designs) => {
      const paper = entry('kapees-5.12', (row) => 1e6 * row.kapees3Hpwl)
      return judge('figure', figures(await macroRuns(experiment, designs, { kapees3: kapees3Printed }), { paper }), {
        how: `The flow kapees3-printed with its own ending, where the thesis ends these runs with FastPlace 3.0. ${FREED} Circuits with a target density are left out, since the thesis does not say whether it scales their HPWL.`,
        missing: 'the legalizer and detailed placer of FastPlace 3.0',
      })
    },
    (design) => printedRow('flop-1', { design })!.targetDensity === 100,
  ),
}

const onFpgas: Claim = {
  id: 'kapees3-fpga',
  source: `${THESIS}, Table 5.13`,
  statement: 'On FPGA circuits, Kapees3 is several times as fast as VPR, for somewhat longer wires.',
  published: '13,549 in 1.6 s on alu4, against 11,999 in 11.8 s',
  check: () => Promise.resolve(notTestable('the program VPR, and the FPGA circuits as it packs them')),
}

const speed: Claim = {
  id: 'kapees3-time',
  source: `${THESIS}, Tables 5.14 and 5.15`,
  statement: 'On most PEKO circuits, Kapees3 is faster than its rivals.',
  published: '19 s on peko01, against 36 s for NTUplace3 and 50 s for mPL6',
  check: () =>
    Promise.resolve(notTestable("the rivals' own programs, since our versions of them say nothing of their speed")),
}

const onCopies: Claim = {
  id: 'kapees3-scale',
  source: `${THESIS}, Tables 5.17 and 5.18`,
  statement: 'On copies of peko18, Kapees3 gives shorter wires than its rivals wherever it finishes.',
  published: '174.55 million at two million cells, against 226.38 million for NTUplace3',
  check: () => Promise.resolve(notTestable("the thesis's synth circuits, and the programs NTUplace3, mPL6 and Dragon")),
}

export const KAPEES3_CLAIMS: readonly Claim[] = [
  suite1,
  suite2,
  overDragon,
  overNtuplace3,
  overCapo,
  solver,
  solverTime,
  weighting,
  legalization,
  onMixedSizes,
  onFpgas,
  speed,
  onCopies,
]
