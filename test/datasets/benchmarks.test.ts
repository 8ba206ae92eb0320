import assert from 'node:assert/strict'
import { readdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { datasets, load, publishedResults, readPartition, readPlacement } from '../../lib'
import { describeWith } from '../support/environment'

describeWith(['benchmarks'], 'every benchmark file', () => {
  const data = process.env.PLACELAB_DATA
  const files = (pattern) => readdirSync(data, { recursive: true }).filter((file) => pattern.test(file))
  const quiet = { onWarning() {} }

  it('that leads a design loads, and most by a catalogue name', async function () {
    this.timeout(300_000)
    const names = new Map(datasets().map(({ name, path }) => [path, name]))
    const leading = files(/\.(aux|blocks|yal|def|hgr|graph|netD?|gr|txt)(\.gz)?$/)
    assert.ok(leading.length >= 80)
    for (const file of leading) {
      const name = names.get(join(data, file))
      assert.ok(name || /\.(yal|net)(\.gz)?$/.test(file), `${file} has no name`)
      assert.ok((await load(name ?? join(data, file), quiet)).cellCount > 0, file)
    }
  })

  it('that holds a result loads onto its design', async () => {
    const [placements, partitions] = [files(/\/ref\/.*\.pl/), files(/\/ref\/.*\.part/)]
    assert.deepEqual([placements.length, partitions.length], [4, 4])
    for (const file of placements)
      assert.ok((await readPlacement(await load(dirname(dirname(file)), quiet), join(data, file))).hpwl > 1e6)
    for (const file of partitions) {
      const { partOf: parts } = await readPartition(
        await load(`ispd98-hgr/${basename(file).split('.')[0]}`),
        join(data, file),
      )
      assert.deepEqual(new Set(parts), new Set([0, 1]))
    }
  })
})

describe('the published results of a circuit', () => {
  it("join the papers' tables by placer", () => {
    const of = (name, placer) => publishedResults(name).find((result) => result.placer === placer)
    assert.deepEqual(
      [of('ispd2005/bigblue4', 'APlace 2.0').hpwl, of('ispd2005/adaptec1', 'SCPlace').hpwl],
      [871.29e6, 76.5e6],
    )
    assert.deepEqual(of('ispd2006/adaptec5', 'NTUplace3'), {
      placer: 'NTUplace3',
      table: 'ntuplace3-4',
      hpwl: 378.56e6,
      scaledHpwl: 448.58e6,
    })
    assert.deepEqual(publishedResults('peko01'), [])
  })

  it('come with the density that the contest asked for', () => {
    const targets = datasets().filter(({ name }) => name.startsWith('ispd2006/'))
    assert.deepEqual(
      targets.map(({ targetDensity }) => targetDensity),
      [0.5, 0.8, 0.9, 0.8, 0.5, 0.5, 0.8, 0.8],
    )
  })
})
