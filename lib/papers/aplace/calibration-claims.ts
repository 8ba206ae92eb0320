// Tables I and II of Kahng and Wang, where each of APlace's two objectives is minimized alone.
import { load } from '../../../datasets/load'
import { GRID_SIDES } from '../../core/kernels/charge-grid'
import { discrepancy } from '../../core/model/density'
import type { Design } from '../../core/model/design'
import type { Placement } from '../../core/model/placement'
import { Flow } from '../../core/run/flow'
import type { Settings } from '../../core/run/parameters'
import { entry } from '../../lab/ledger/cases'
import { onTable } from '../../lab/ledger/suites'
import type { Claim } from '../../lab/ledger/claim'
import { judge } from '../../lab/ledger/judge'
import type { Case } from '../../lab/ledger/rule'
import { APLACE } from '../../lab/ledger/sources'
import { stages } from '../../place/flows/stages'
import { place } from '../../place/task'

const SAMPLE = ['ibm01_easy']
const GRIDS = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
/** Table II's first row: the final HPWL over that of the random start. */
const SMOOTHEST = { grids: 10, hpwl: 0.803, share: 0.803 / 7.311 }
const CHECKPOINTS = [2, 4, 6, 8, 10, 15, 20, 30, 50, 100, 300]

/** Conjugate gradient from random positions, on about `grids` bins a side. */
async function descend(design: Design, grids: number, settings: Settings, seed: number): Promise<[number, Placement]> {
  const { movableArea, movable, core } = design
  const flow = Flow.of('one-objective', {
    start: stages.randomStart,
    global: stages.nonlinear,
    legalize: stages.abacus,
  }).with({
    'global.solver.method': 'line-search',
    'global.solver.preconditioner': 'none',
    'global.maxRounds': 1,
    'global.binsPerCell': (grids ** 2 * movableArea) / movable.length / (core.width * core.height),
    ...settings,
  })
  const run = place(design, { flow, seed, threads: 1, live: false })
  await run.through('start')
  const start = run.placement.hpwl
  await run.through('global')
  const placement = run.placement.clone()
  run.cancel()
  return [start, placement]
}

function spreading(id: string, radius: number, published: string): Claim {
  return {
    id,
    source: `${APLACE}, Table I`,
    statement: `The density penalty alone, with a radius of ${radius}, spreads cells this evenly on each grid.`,
    published,
    check: onTable('aplace-1', 'ibm-place2', SAMPLE, async ({ full, seeds }, [name]) => {
      const design = await load(name)
      const settings = {
        'global.wirelength.model': 'none',
        'global.density.radius': radius,
        'global.density.fromCentre': true,
        'global.solver.iterations': 200,
        'global.solver.accuracy': 0.02,
      }
      const cases: Case[] = []
      for (const grids of full ? GRIDS : [10, 20, 30, 60]) {
        const distance = (side: number): number => Math.abs(Math.log(side / grids))
        const side = GRID_SIDES.reduce((best, own) => (distance(own) < distance(best) ? own : best))
        const labels = { design: name, grids, 'our grids': side }
        const paper = entry('aplace-1', (row) => row[`radius${radius}Discrepancy`])(labels)
        if (!paper) continue
        const ours = []
        for (const seed of seeds) ours.push(discrepancy((await descend(design, side, settings, seed))[1].layout()))
        cases.push({ labels, paper, ours })
      }
      const how =
        'The discrepancy, from random positions, on the nearest grid that our transforms allow. A run ends when an iteration gains under 2%, or after 200; the paper ends by the largest move.'
      return judge('figure', cases, { how })
    }),
  }
}

/** The share of its first HPWL that a random placement keeps, with the α of a grid: half a bin. */
async function shortened(design: Design, grids: number, iterations: number, seed: number): Promise<number> {
  const settings = {
    'global.density.model': 'none',
    'global.solver.iterations': iterations,
    'global.solver.accuracy': 0,
    'global.wirelength.unit': 'percent',
    'global.wirelength.smoothing': 50 / grids,
  }
  const [start, { hpwl }] = await descend(design, 16, settings, seed)
  return hpwl / start
}

/** For each grid, the HPWL after some iterations over that with the α of 10 grids. */
async function overSmoothest(
  design: Design,
  name: string,
  sizes: readonly number[],
  iterations: number,
  seeds: readonly number[],
): Promise<Case[]> {
  const bases: number[] = []
  for (const seed of seeds) bases.push(await shortened(design, SMOOTHEST.grids, iterations, seed))
  const cases: Case[] = []
  for (const grids of sizes) {
    const labels = { design: name, grids, iterations }
    const ours = []
    for (const [i, seed] of seeds.entries()) ours.push((await shortened(design, grids, iterations, seed)) / bases[i])
    cases.push({ labels, paper: entry('aplace-2', (row) => row.hpwl / SMOOTHEST.hpwl)(labels)!, ours })
  }
  return cases
}

const smoothing: Claim = {
  id: 'aplace-smoothing',
  source: `${APLACE}, Table II`,
  statement: 'Under wirelength alone, HPWL falls more slowly with less smoothing.',
  published: '1.14, 1.87 and 2.20 times as long with the α of 30, 60 and 100 grids as with that of 10',
  check: onTable('aplace-2', 'ibm-place2', SAMPLE, async ({ full, seeds }, [name]) => {
    const design = await load(name)
    let iterations = 0
    for (iterations of CHECKPOINTS)
      if ((await shortened(design, SMOOTHEST.grids, iterations, seeds[0])) <= SMOOTHEST.share) break
    const cases = await overSmoothest(design, name, full ? GRIDS.slice(1) : [30, 60, 100], iterations, seeds)
    const how = `From random positions. All are compared after ${iterations} iterations, the first checkpoint at which our smoothest run has come as far as the paper's does in 300.`
    return judge('ratio', cases, { how })
  }),
}

const smoothingAtTheEnd: Claim = {
  id: 'aplace-smoothing-300',
  source: `${APLACE}, Table II`,
  statement: 'Under wirelength alone, less smoothing still leaves a higher HPWL after 300 iterations.',
  published: '2.20 times as long with the α of 100 grids as with that of 10',
  check: onTable('aplace-2', 'ibm-place2', SAMPLE, async ({ full, seeds }, [name]) => {
    const cases = await overSmoothest(await load(name), name, full ? GRIDS.slice(1) : [100], 300, seeds)
    return judge('ratio', cases, {
      how: 'From random positions.',
      cause:
        'Our solver has converged by then, and the lead of more smoothing shows only earlier: see aplace-smoothing.',
    })
  }),
}

export const APLACE_CALIBRATION_CLAIMS: readonly Claim[] = [
  spreading('aplace-grids', 2, 'a discrepancy of 1.656 on 10 grids, and 1.063 on 60'),
  spreading('aplace-grids-wide', 4, 'a discrepancy of 1.890 on 10 grids, and 1.111 on 60'),
  smoothing,
  smoothingAtTheEnd,
]
