import assert from 'node:assert/strict'
import { join } from 'node:path'
import { claims, DesignBuilder, study, transform, writeBookshelf } from '../../lib'
import { macros } from '../../lib/core/model/layout'
import { Placement } from '../../lib/core/model/placement'
import { recordsOf } from '../../lib/core/tables/data-frame'
import { scratch } from '../support/environment'

/** A chain of 300 cells, with a fixed macro of over 70 times the mean area, as in ISPD 2005's adaptec1. */
function contestCircuit() {
  const builder = new DesignBuilder('contest')
  for (let row = 0; row < 40; row++) builder.addRow({ x: 0, y: row, width: 40, height: 1, siteWidth: 1 })
  for (let cell = 0; cell < 300; cell++) builder.addCell(`c${cell}`, 1, 1)
  const macro = builder.addCell('ram', 12, 12)
  builder.locate(macro, 0, 0)
  builder.fix(macro)
  for (let cell = 1; cell <= macro; cell++) builder.addNet([cell - 1, cell])
  return builder.build()
}

describe("the macro placers' claims on ISPD 2006 and MMS", () => {
  const { PLACELAB_DATA = '' } = process.env
  const own = claims.filter(({ id }) => /^(mp-tree-(?!ibm)|constraint-graph-|flop-(?!c-))/.test(id))
  const among = async (...names) => {
    const folder = scratch()
    for (const name of names) await writeBookshelf(contestCircuit(), join(folder, name, 'd.aux'))
    process.env.PLACELAB_DATA = folder
  }
  after(() => (process.env.PLACELAB_DATA = PLACELAB_DATA))

  it('run nothing without the files', async () => {
    await among()
    for (const claim of own)
      assert.match((await claim.check({ full: true })).verdict, /^(data not available|not testable)$/, claim.id)
  })

  it("set each run beside the paper's entry for its circuit and utilization", async () => {
    await among('ispd2006/newblue1')
    // Every run is illegal here, which takes no time and must give cases that disagree.
    const attempt = async ({ designs, flows }) =>
      Object.keys(flows).flatMap((flow) =>
        [1, 2].map((seed) => ({ design: Object.keys(designs)[0], flow, seed, legal: false })),
      )
    const entries = {}
    for (const claim of own) {
      const { verdict, rows } = await claim.check({ full: true, attempt })
      assert.match(verdict, /^not (reproduced|testable)$/, claim.id)
      entries[claim.id] = rows.map(({ paper }) => paper)
    }
    assert.deepEqual(entries['mp-tree-utilization'], [6.3 / 6.64, 6.38 / 6.74, 6.62 / 6.85])
    assert.deepEqual(entries['constraint-graph-utilization-xdp'], [5.95 / 6.09, 6.14 / 6.12, 6.31 / 6.18])
    assert.deepEqual(entries['constraint-graph-wirelength'], [62300000])
    assert.deepEqual(entries['flop-rotation'], [73.36 / 67.97])
  })

  it("set Kapees3's runs beside the thesis's, on the circuits with no target density", async () => {
    await among('ispd2005/adaptec1', 'ispd2006/newblue1')
    const attempt = async ({ designs }) =>
      [1, 2].map((seed) => ({ design: Object.keys(designs)[0], flow: 'kapees3', seed, legal: false }))
    const { rows } = await claims.find(({ id }) => id === 'kapees3-mms').check({ full: true, attempt })
    assert.deepEqual(
      rows.map(({ paper }) => paper),
      [73940000],
    )
  })

  it('free the macros of a contest circuit, and take MMS files as they are', async () => {
    const macrosIn = async (...names) => {
      await among(...names)
      const found = {}
      const attempt = async ({ designs }) =>
        Object.entries(designs).map(([name, design]) => {
          found[name] = macros(Placement.blank(design).layout()).length
          return { design: name, seed: 1, legal: false }
        })
      await own.find(({ id }) => id === 'flop-wirelength').check({ full: true, attempt })
      return found
    }
    assert.deepEqual(await macrosIn('ispd2005/adaptec1', 'ispd2005/bigblue2', 'mms/bigblue2'), {
      'ispd2005/adaptec1': 1,
      'mms/bigblue2': 0,
    })
  })

  it('score FLOP on MMS without counting a large macro as overflow', async () => {
    await among()
    await writeBookshelf(transform.freeMacros(contestCircuit()), join(process.env.PLACELAB_DATA, 'mms/adaptec5/d.aux'))
    let run
    const attempt = async (grid) => ([run] = recordsOf(await study({ ...grid, live: false })))
    const { rows } = await own.find(({ id }) => id === 'flop-wirelength').check({ full: false, attempt })
    assert.equal(rows[0].paper, 333720000)
    assert.ok(rows[0].ours > 0.999 * run.hpwl && rows[0].ours < 0.99 * run.scaledHpwl, `${rows[0].ours} ${run.reason}`)
  })
})
