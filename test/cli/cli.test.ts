import assert from 'node:assert/strict'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { flows, place, readPlacement, writeBookshelf } from '../../lib'
import { handMade, smallPeko } from '../support/designs'
import { cli, placelab, scratch } from '../support/environment'
import { notebookOf } from '../support/session'

describe('the command line', () => {
  const design = smallPeko(400)
  const cwd = scratch({ 'bad.json': '{', 'data/mine/one/x.aux': '' })
  const call = (line, options) => placelab(typeof line === 'string' ? line.split(' ') : line, { cwd, ...options })
  const read = (file) => readFileSync(join(cwd, file), 'utf8')
  before(async () => {
    await writeBookshelf(design, join(cwd, 'd.aux'))
    await writeBookshelf(
      handMade(
        [[0, 0, 9]],
        [
          [5, 10],
          [5, 10],
        ],
      ),
      join(cwd, 'full.aux'),
    )
  })

  it('places as the library does, with results on standard output and progress on standard error', async () => {
    const { status, stdout, stderr } = call(
      'place d.aux --seed 3 --threads 1 --set detail.sweeps=8 global.wirelength.model=lp-norm --out a.pl --json',
    )
    const expected = await place(design, {
      seed: 3,
      flow: flows.default.with({ 'detail.sweeps': 8, 'global.wirelength.model': 'lp-norm' }),
    })
    assert.deepEqual([status, JSON.parse(stdout).hpwl], [0, expected.hpwl])
    assert.deepEqual((await readPlacement(design, join(cwd, 'a.pl'))).x, expected.placement.x)
    assert.match(stderr, /legalize/)
  })

  it('takes back the flow that it prints, and a start', () => {
    const flow = JSON.parse(call('flows default --json').stdout)
    writeFileSync(join(cwd, 'last.json'), JSON.stringify({ ...flow, stages: flow.stages.slice(-2) }))
    const first = JSON.parse(call('place d.aux --out b.pl --json').stdout)
    const { stages } = JSON.parse(call('place d.aux --flow last.json --from b.pl --json').stdout)
    assert.deepEqual([stages.length, stages[0].hpwl], [2, first.hpwl])
  })

  const wrongCalls = {
    'place nothing.aux': /nothing\.aux: no such file/,
    'place d.aux --flow defualt': /Did you mean 'default'/,
    'place d.aux --flow bad.json': /not JSON/,
    'place d.aux --set detail.sweep=1': /Did you mean 'detail.sweeps'/,
    'place d.aux --seed x': /whole number/,
    'place d.aux --out data': /is a folder/,
    'bench d.aux --peer true': /needs \{aux\} and \{out\}/,
    'bench d.aux --partition --beside fm': /placement flows alone/,
    'run d.aux': /not JSON/,
    plaec: /Did you mean place/,
  }
  for (const [line, message] of Object.entries(wrongCalls)) {
    it(`exits with 2 and no stack on: ${line}`, () => {
      const { status, stderr } = call(line)
      assert.match(stderr, message)
      assert.deepEqual([status, /\n\s+at /.test(stderr)], [2, false])
    })
  }

  it('exits with 1, and writes nothing, when there is no legal result', () => {
    assert.deepEqual([call('place full.aux --out none.pl').status, existsSync(join(cwd, 'none.pl'))], [1, false])
  })

  it('lists flows, parameters and datasets', () => {
    assert.match(call('flows').stdout, /default +place +global, macros/)
    assert.match(call('flows default').stdout, /global\.targetDensity +1 +0\.05 to 1/)
    assert.match(
      call('datasets', { env: { PLACELAB_DATA: 'data' } }).stdout,
      /peko18 +generated[^]*mine\/one +file[^]*Downloaded on first use[^]*iccad04/,
    )
  })

  it('benches against a peer, scoring what each wrote', () => {
    const peer = `"${process.execPath}" "${cli}" place {aux} --set detail.sweeps=0 --out {out}`
    const twin = `"${process.execPath}" "${cli}" place {aux} --out {out}`
    const bench = JSON.parse(call(['bench', 'd.aux', '--repeat', '1', '--json', '--peer', peer, '--peer', twin]).stdout)
    const [overPeer, overTwin] = bench.ours.overPeers.map(({ hpwl }) => hpwl)
    assert.ok(overPeer < 1 && overPeer === bench.ours.hpwl / bench.peers[0].hpwl && bench.peers[0].legal)
    assert.equal(overTwin, 1)
    assert.ok(bench.kernels.some(({ kernel }) => kernel === 'weightedAverage') && bench.ours.peakMegabytes > 20)
    assert.match(
      call('bench d.aux --repeat 1 --threads 2 --speed-up').stdout,
      /peak MB[^]*one thread \/ placelab .* 1\n[^]*speedUp[^]*legalize[^]*scatterCharge/,
    )
    assert.match(call(['bench', 'd.aux', '--peer', 'echo {aux} {out}']).stderr, /The peer left no readable result/)
  })

  it('benches other flows beside the first, which alone takes the settings', () => {
    const { ours, beside } = JSON.parse(
      call('bench d.aux --repeat 1 --json --set detail.sweeps=0 --beside default').stdout,
    )
    assert.deepEqual([beside.length, beside[0].flow, beside[0].ratios.hpwl], [1, 'default', beside[0].hpwl / ours.hpwl])
    assert.ok(beside[0].hpwl < ours.hpwl)
  })

  it("sets each hot kernel against the machine's limits", () => {
    const { kernels, gigabytes } = JSON.parse(call('bench d.aux --kernels --repeat 1 --json').stdout)
    assert.equal(kernels.length, 6)
    for (const { kernel, milliseconds, bandwidth, arithmetic } of kernels)
      assert.ok(
        [gigabytes, milliseconds, bandwidth, arithmetic].every((value) => value > 0),
        kernel,
      )
  })

  it('runs a notebook with parameters', () => {
    writeFileSync(
      join(cwd, 'p.ipynb'),
      notebookOf({ source: "const n = 1, who = 'a'", tags: ['parameters'] }, 'console.log(who); console.log(n * 2); n'),
    )
    assert.equal(call('run p.ipynb --param n=21 --param who=<b> --out p2.ipynb --html p.html').status, 0)
    const { cells } = JSON.parse(read('p2.ipynb'))
    assert.deepEqual(cells[1].metadata.tags, ['injected-parameters'])
    assert.deepEqual(cells[2].outputs, [
      { output_type: 'stream', name: 'stdout', text: '<b>\n42\n' },
      { output_type: 'execute_result', execution_count: 3, data: { 'text/plain': '21' }, metadata: {} },
    ])
    assert.match(read('p.html'), /&lt;b&gt;\n42/)
    assert.match(call('run p.ipynb --param whom=1').stderr, /Did you mean 'who'/)
  })

  for (const [failure, code] of [
    ['fails', 'throw new Error("no")'],
    ['ends the kernel', 'process.exit(3)'],
  ]) {
    it(`exits with 1 when a cell ${failure}, and keeps the outputs before it`, () => {
      writeFileSync(join(cwd, 'f.ipynb'), notebookOf('1', { source: 'throw 0', tags: ['raises-exception'] }, code, '4'))
      const { status, stderr } = call('run f.ipynb --out f.ipynb')
      assert.deepEqual([status, /code cell 3 failed/.test(stderr)], [1, true])
      assert.deepEqual(
        JSON.parse(read('f.ipynb')).cells.map(({ outputs }) => outputs[0]?.output_type),
        ['execute_result', 'error', 'error', undefined],
      )
    })
  }
})
