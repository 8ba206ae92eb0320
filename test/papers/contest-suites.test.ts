import assert from 'node:assert/strict'
import { join } from 'node:path'
import { reproduce, writeBookshelf } from '../../lib'
import { scratch } from '../support/environment'
import { circuit } from '../support/miniatures'

describe("NTUplace's claims on ISPD 2005", () => {
  const { PLACELAB_DATA = '' } = process.env
  after(() => (process.env.PLACELAB_DATA = PLACELAB_DATA))

  it('say that the suite is missing, and run once the user has a circuit of it', async () => {
    const data = (process.env.PLACELAB_DATA = scratch())
    assert.equal((await reproduce('ntuplace-wirelength')).verdict, 'data not available')
    await writeBookshelf(circuit(1), join(data, 'ispd2005/adaptec3/d.aux'))
    const { findings, table, figure, caption } = await reproduce('NTUplace', { seeds: 2 })
    const [{ design, paper, ours, runs }] = findings.find(({ id }) => id === 'ntuplace-wirelength').rows
    assert.deepEqual([design, paper, runs], ['ispd2005/adaptec3', 273.1e6, 2])
    assert.deepEqual(
      table.map((row) => Math.round(row['our hpwl'])),
      [NaN, ours],
    )
    assert.match(figure.spec.layout.title.text, /adaptec3/)
    assert.equal(caption, "The paper's Figure 4, redrawn. The result of ntuplace-printed.")
  })

  it('leave out circuits above `mostCells`, and say so', async () => {
    const data = (process.env.PLACELAB_DATA = scratch())
    for (const name of ['adaptec1', 'adaptec3']) await writeBookshelf(circuit(1), join(data, `ispd2005/${name}/d.aux`))
    const limited = (mostCells) => reproduce('ntuplace-wirelength', { full: true, seeds: 1, mostCells })
    const [few, all] = [await limited(10), await limited(1000)]
    assert.deepEqual([few.rows.length, all.rows.length], [1, 2])
    assert.match(few.reason, /ran on 1 of the table's 2 circuits, of which 2 are at hand.*more than 10 cells/)
    assert.deepEqual(
      [few.circuits, all.circuits],
      [
        { ran: 1, atHand: 2 },
        { ran: 2, atHand: 2 },
      ],
    )
    assert.doesNotMatch(all.reason, /left out/)
    await assert.rejects(limited(0), /mostCells is 0/)
  })

  it("keep their findings when the paper's figure cannot be drawn", async () => {
    process.env.PLACELAB_DATA = scratch()
    const { findings, figure, caption } = await reproduce('MP-tree')
    assert.deepEqual([findings.length > 0, figure], [true, undefined])
    assert.match(caption, /Figure 12 cannot be redrawn. It needs ispd2006\/newblue3 or iccad04\/ibm02/)
  })
})
