import assert from 'node:assert/strict'
import { join } from 'node:path'
import { load, readPartition, readStack, writeBookshelf } from '../../lib'
import { placelab, scratch } from '../support/environment'
import { blockFiles, circuit, labyrinth } from '../support/miniatures'

describe('the commands of the five tasks', () => {
  const cwd = scratch({ 'd.gr': labyrinth(), ...blockFiles('b') })
  const report = (...args) => {
    const { status, stdout, stderr } = placelab([...args, '--json', '--seed', '4'], { cwd })
    assert.equal(status, 0, stderr)
    return JSON.parse(stdout)
  }
  before(() => writeBookshelf(circuit(1), join(cwd, 'd.aux')))

  it('report alike, and write what they report', async () => {
    const reports = {
      place: report('place', 'd.aux', '--out', 'out.pl'),
      floorplan: report('floorplan', 'b.blocks', '--whitespace', '0.4'),
      partition: report('partition', 'd.aux', '--parts', '3', '--out', 'out.part'),
      route: report('route', 'd.gr', '--out', 'out.route'),
      stack: report('stack', 'd.aux', '--tiers', '3', '--out', 'out.txt'),
    }
    for (const { flow, seed, legal, seconds, peakMegabytes, stages } of Object.values(reports))
      assert.deepEqual(
        [flow, seed, legal, seconds > 0, peakMegabytes > 0, stages.length > 0],
        ['default', 4, true, true, true, true],
      )
    const design = await load(join(cwd, 'd.aux'))
    const [parts, tiers] = [
      await readPartition(design, join(cwd, 'out.part')),
      await readStack(design, join(cwd, 'out.txt')),
    ]
    assert.deepEqual(
      [parts.cut, parts.weights, parts.isLegal],
      [reports.partition.cut, reports.partition.weights, true],
    )
    assert.deepEqual([tiers.hpwl, tiers.vias, tiers.isLegal], [reports.stack.hpwl, reports.stack.vias, true])
    assert.ok(report('route', 'd.aux', '--from', 'out.pl', '--capacity', '9,8').wirelength > 0)
  })

  it('are timed on hard inputs, each case on the designs that it fits', () => {
    const { stdout, stderr } = placelab(['bench', 'd.aux', 'b.blocks', '--stress', '--repeat', '1', '--json'], { cwd })
    const cases = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
    assert.deepEqual(
      cases.map((own) => [own.case, own.rows.filter(({ seconds }) => seconds > 0).map(({ design }) => design)]),
      [
        ['hub', ['d']],
        ['blockages', ['d']],
        ['net-on-all', ['b']],
        ['cancel', ['d', 'b']],
      ],
    )
    assert.equal(stderr.match(/It is left out/g).length, 3)
  })

  it('say what a call lacks', () => {
    const cases = [
      [['route', 'd.aux'], /Name one with --from/],
      [['route', 'd.gr', '--capacity', '3'], /routing grid of its own/],
      [['stack', 'd.aux', '--tiers', '0'], /goal.tiers/],
      [['bench', '--stress', '--flow', 'fast'], /takes no --peer, --flow or --set/],
      [['bench', '--stress', 'hubs'], /Did you mean 'hub'/],
      [['bench', '--objectives', 'timin', '--flow', 'fast'], /--flow is ignored, since --objectives/],
      [['bench', '--objectives', 'timin'], /Did you mean 'timing'/],
    ]
    for (const [args, message] of cases) {
      const { status, stderr } = placelab(args, { cwd })
      assert.deepEqual([status, message.test(stderr)], [2, true], stderr)
    }
  })
})
