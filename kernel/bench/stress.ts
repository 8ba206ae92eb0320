import { load } from '../../datasets/load'
import type { Design } from '../../lib/core/model/design'
import { InputError, unknownName } from '../../lib/core/model/errors'
import { Placement } from '../../lib/core/model/placement'
import type { RunOptions } from '../../lib/core/run/run'
import { floorplan } from '../../lib/floorplan/task'
import { tableOf, textTable } from '../../lib/lab/view/table'
import { partition } from '../../lib/partition/task'
import { wireDemand } from '../../lib/place/congestion/estimate'
import { place } from '../../lib/place/task'
import { route } from '../../lib/route/task'
import { mediansOf } from './medians'
import type { BenchOptions } from './placers'
import { scatteredSites, withBlockages, withFixedCells, withHub, withNetOnAll } from './stress-designs'

type Figures = Record<string, number>
type Case = (design: Design, options: RunOptions & { seed: number }) => Promise<Figures>

/** The share of the edges whose demand fits without the hub. The tiles around the hub overflow at any such capacity. */
const AMPLE = 0.95

const CASES: Record<string, Case> = {
  async hub(design, options) {
    requireRows(design)
    const { placement } = await place(design, options)
    const { x, y, orientation } = placement
    const capacity = wireDemand(placement).capacityFor(AMPLE)
    const hubbed = new Placement(withHub(design), x, y, orientation)
    const { seconds, wirelength } = await route(hubbed, { ...options, capacity })
    return { seconds, wirelength, 'µs a tile of wire': (1e6 * seconds) / wirelength }
  },

  async blockages(design, options) {
    requireRows(design)
    const boxes = scatteredSites(design, options.seed)
    const fixed = await place(withFixedCells(design, boxes), options)
    const { seconds } = await place(withBlockages(design, boxes), options)
    return { boxes: boxes.length, seconds, 'over fixed cells': seconds / fixed.seconds }
  },

  async 'net-on-all'(design, options) {
    if (design.rows.length > 0) throw new InputError(`${design.name} has rows, and this case is for floorplans.`)
    const plain = await floorplan(design, options)
    const { seconds } = await floorplan(withNetOnAll(design), options)
    return { seconds, 'over no such net': seconds / plain.seconds }
  },

  /** A cancel is heard only between two turns of the event loop. */
  async cancel(design, options) {
    let [last, longest] = [performance.now(), 0]
    const turn = (): void => {
      longest = Math.max(longest, performance.now() - last)
      last = performance.now()
    }
    const timer = setInterval(turn, 1)
    try {
      const { seconds } = await partition(design, options)
      turn()
      return { seconds, 'longest wait for a cancel': longest / 1000 }
    } finally {
      clearInterval(timer)
    }
  },
}

/** Times the default flows on inputs whose cost could grow too fast. Give a design and one of ten times its size. */
export async function benchStress(sources: string[], chosen: true | string[], options: BenchOptions): Promise<void> {
  const { repeat, seed, threads } = options
  if (options.peer !== undefined || options.flow !== 'default' || Object.keys(options.set ?? {}).length > 0)
    throw new InputError('--stress times the default flows, and takes no --peer, --flow or --set.')
  const names = chosen === true ? Object.keys(CASES) : chosen
  for (const name of names) if (!Object.hasOwn(CASES, name)) throw unknownName('case', name, Object.keys(CASES))
  const designs = await Promise.all(sources.map((source) => load(source)))
  for (const name of names) {
    const rows: object[] = []
    for (const design of designs) {
      console.error(`${design.name}: ${name}`)
      try {
        const turns: Figures[] = []
        for (let turn = 0; turn < repeat; turn++) turns.push(await CASES[name](design, { seed: seed + turn, threads }))
        rows.push({ design: design.name, cells: design.movable.length, ...mediansOf(turns) })
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        console.error(`It is left out. ${error.message}`)
      }
    }
    if (options.json) console.log(JSON.stringify({ case: name, rows }))
    else if (rows.length > 0) console.log(`${name}: medians of ${repeat} seeds\n${textTable(tableOf(rows))}\n`)
  }
}

function requireRows({ name, rows }: Design): void {
  if (rows.length === 0) throw new InputError(`${name} has no rows, and this case is for placements.`)
}
