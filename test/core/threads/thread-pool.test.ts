import assert from 'node:assert/strict'
import { floorplan, floorplanners, partition, partitioners, place, route } from '../../../lib'
import { isBusy } from '../../../lib/core/threads/thread-job'
import { ThreadPool } from '../../../lib/core/threads/thread-pool'
import { oneStart } from '../../../lib/partition/best-of-starts'
import { randomBlocks } from '../../support/blocks'
import { smallPeko } from '../../support/designs'
import { randomGraph } from '../../support/graphs'
import { timeless } from '../../support/studies'

const graph = randomGraph(1, 1500)
const half = 0.55 * graph.vertexWeight.reduce((sum, weight) => sum + weight)
const problem = { graph, most: [half, half], fixed: new Int8Array(1500).fill(-1) }
const starts = (count) => Array.from({ length: count }, (_, seed) => ({ method: 'fm', seed }))
const outputs = (pool, job, inputs) => [...pool.map(job, problem, inputs)].filter((output) => !isBusy(output))

describe('the thread pool', () => {
  let pool
  beforeEach(() => (pool = new ThreadPool(3)))
  afterEach(() => pool.close())

  it('has other threads do a share of the work, and gives the outputs in order', () => {
    const expected = outputs(new ThreadPool(1), oneStart, starts(6))
    assert.notDeepEqual(expected[0], expected[1])
    let doneHere = 0
    const counted = { ...oneStart, run: (...args) => (doneHere++, oneStart.run(...args)) }
    // The helpers take part once they have started.
    do {
      doneHere = 0
      assert.deepEqual(outputs(pool, counted, starts(6)), expected)
    } while (doneHere === 6)
  })

  it("throws a job's own error, whichever thread met it", () => {
    for (let wrong = 0; wrong < 12; wrong++) {
      const inputs = starts(12).with(wrong, { method: 'none', seed: 1 })
      assert.throws(() => outputs(pool, oneStart, inputs), TypeError)
    }
  })

  it('keeps the outputs of a batch that was given up out of the next', () => {
    const expected = outputs(new ThreadPool(1), oneStart, starts(4))
    for (let turn = 0; turn < 8; turn++) {
      const steps = pool.map(oneStart, problem, starts(9).slice(4))
      steps.next()
      steps.return()
      assert.deepEqual(outputs(pool, oneStart, starts(4)), expected)
    }
  })
})

describe('runs on several threads', () => {
  const assertAlike = async (start, solutionOf) => {
    const [one, several] = [await start(1), await start(3)]
    assert.deepEqual(solutionOf(several), solutionOf(one))
    assert.deepEqual(timeless(several.trace), timeless(one.trace))
    assert.deepEqual(timeless(several.stages), timeless(one.stages))
  }

  for (const name of ['default', 'hmetis'])
    it(`partition as on one, with '${name}'`, () =>
      assertAlike(
        (threads) => partition(smallPeko(2500), { flow: partitioners[name], parts: 3, threads }),
        (result) => result.partition.partOf,
      ))

  it('floorplan as on one', () =>
    assertAlike(
      (threads) => floorplan(randomBlocks(1, 200, { nets: 1600 }), { flow: floorplanners.defer, threads }),
      (result) => result.floorplan.x,
    ))

  it('route as on one', async () => {
    const { placement } = await place(smallPeko(2500))
    await assertAlike(
      (threads) => route(placement, { capacity: 2, tileRows: 2, threads }),
      (result) => result.routing.routes,
    )
  })

  it('can be forked while their threads are at work', async () => {
    const run = partition(smallPeko(2500), { threads: 2 })
    await run.until(({ cut, stage }) => stage === 'cut' && cut > 0)
    const twin = run.fork()
    assert.deepEqual((await twin).partition.partOf, (await run).partition.partOf)
  })
})
