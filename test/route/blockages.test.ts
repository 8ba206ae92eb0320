import assert from 'node:assert/strict'
import { place, route, routingProblem } from '../../lib'
import { BOOKSHELF, read } from '../support/chip-runs'
import { FILLER, loadFiles, master, section } from '../support/chips'

describe('routing capacity', () => {
  const sides = ({ adjustments }) =>
    adjustments.map(({ layer, axis, column, row, capacity }) => `${layer} ${axis} ${column} ${row}: ${capacity}`).sort()

  it('comes from a .route file, less what its blockages take', async () => {
    const result = await place((await loadFiles(BOOKSHELF)).design)
    const { routingGrid } = routingProblem(result.placement)
    // Each arm of the L lies across half of one side, and a fifth of that stays open.
    assert.deepEqual(
      [sides(routingGrid), [...routingGrid.pinLayer]],
      [
        ['0 x 0 0: 12', '1 y 0 0: 24'],
        [0, 0, 1],
      ],
    )
    assert.equal((await route(result)).overflow, 0)
    await assert.rejects(
      loadFiles({ ...BOOKSHELF, 't.route': BOOKSHELF['t.route'].replace('L 2 1 2', 'L 1 3') }),
      /t\.route:14: expected a layer/,
    )
  })

  it("is less under a macro's obstructions, where they lie as it is turned, and under blockages", async () => {
    const block = master('TOWER', 8, [], {
      kind: 'BLOCK',
      height: 4,
      more: 'OBS LAYER m3 ; RECT 0 0 8 1 ; RECT 0 0 8 2 ; END',
    })
    const middle = section('BLOCKAGES', ['LAYER m2 RECT ( 0 15000 ) ( 8000 17000 )'])
    const { placement } = await place(
      (await read({ components: ['t TOWER + FIXED ( 4000 6000 ) FS'], middle }, FILLER + block)).design,
    )
    assert.deepEqual(sides(routingProblem(placement, { trackShare: 1 }).routingGrid), ['1 y 0 1: 0', '2 x 0 1: 30'])
    assert.deepEqual(sides(routingProblem(placement, { capacity: 8 }).routingGrid), ['0 x 0 1: 6', '0 y 0 1: 0'])
  })
})
