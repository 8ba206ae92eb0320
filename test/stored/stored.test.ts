// What users saved with an earlier placelab must open in this one. Add samples for a new format, and never change these.
import assert from 'node:assert/strict'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load, loadFlow, readPlacement, reopen } from '../../lib'

const samples = join(__dirname, 'samples/format-1')
const json = (name) => JSON.parse(readFileSync(join(samples, name), 'utf8'))

describe('what was stored in format 1', () => {
  for (const name of readdirSync(join(samples, 'flows'))) {
    it(`opens the flow ${name} with every setting`, async () => {
      const [stored, opened] = [json(`flows/${name}`), (await loadFlow(join(samples, 'flows', name))).toJSON()]
      assertHolds(opened, stored)
    })
  }

  for (const [task, { key, solution, figures }] of Object.entries(json('runs.json'))) {
    it(`opens a result of ${task} from the store, whole`, () => {
      const result = reopen(key, { store: join(samples, 'store') })
      assertHolds(result, { ...figures, seed: 1, flow: { task } })
      assert.ok(
        result[solution].isLegal && result.trace.length > 0 && result.stages.length === result.flow.stages.length,
      )
    })
  }

  it('opens a design with its constraints, and a placement of it', async () => {
    const design = await load(join(samples, 'design/d.aux'), { constraints: join(samples, 'constraints.json') })
    const placement = await readPlacement(design, join(samples, 'result.pl'))
    assert.deepEqual([design.constraints.length, placement.isLegal], [1, true])
    assert.equal(placement.hpwl, json('runs.json').place.figures.hpwl)
  })
})

/** Later versions may add fields, and must keep these. */
function assertHolds(actual, expected, path = '') {
  if (typeof expected !== 'object') assert.equal(actual, expected, path)
  else for (const [key, value] of Object.entries(expected)) assertHolds(actual[key], value, `${path}.${key}`)
}
