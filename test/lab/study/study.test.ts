import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import {
  CancelledError,
  defineStage,
  Design,
  flows,
  load,
  place,
  reopen,
  rerun,
  study,
  writeBookshelf,
} from '../../../lib'
import { handMade, smallPeko } from '../../support/designs'
import { root, scratch } from '../../support/environment'
import { timeless, watchedStudy } from '../../support/studies'

const design = smallPeko(400)
const stored = (store) =>
  existsSync(join(store, 'results')) ? readdirSync(join(store, 'results')).filter((file) => !file.endsWith('.tmp')) : []
const inProcess = (code) =>
  spawn(process.execPath, ['-e', `const placelab = require(${JSON.stringify(root)}); ${code}`], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })

describe('a study', () => {
  it('has a row for each run of the grid, in order, with what a plain run gives', async () => {
    const aux = join(scratch(), 'file.aux')
    await writeBookshelf(smallPeko(100), aux)
    const params = { 'global.wirelength.model': ['lp-norm', 'log-sum-exp'] }
    const variants = { whole: flows.default, rough: flows.default.without('detail') }
    const { rows, progress } = await watchedStudy({
      designs: [design, aux],
      flows: variants,
      params,
      seeds: [4, 9],
      store: scratch(),
    })
    assert.deepEqual([rows.length, progress.rows.length, progress.state], [16, 16, 'done'])
    const expected = await place(design, {
      flow: variants.rough.with({ 'global.wirelength.model': 'log-sum-exp' }),
      seed: 9,
    })
    const { design: name, flow, seed, legal, hpwl, ratio, cells, ...rest } = rows[7]
    assert.deepEqual(
      [name, flow, seed, legal, hpwl, ratio, cells],
      ['peko', 'rough', 9, true, expected.hpwl, hpwl / design.optimum, 400],
    )
    assert.deepEqual(
      [rest['global hpwl'], rest['global seconds'] > 0, rest['detail seconds']],
      [expected.stages[1].hpwl, true, NaN],
    )
    assert.deepEqual([rows[8].design, rows[8].ratio], ['file', NaN])
  })

  it('turns each kind of failure into a row with its reason, and goes on', async () => {
    const broken = defineStage({ name: 'broken', run: () => assert.fail('a slip') })
    const variants = {
      broken: flows.flat.insertAfter('start', broken),
      tight: flows.default.with({ 'global.targetDensity': 0.5 }),
      slow: flows.flat.with({
        'start.rounds': 100,
        'global.penalty.growth': 1.001,
        'global.maxIterations': 20000,
        'global.binsPerCell': 16,
      }),
      fine: flows.default,
    }
    const full = handMade(
      [[0, 0, 9]],
      [
        [5, 10],
        [5, 10],
      ],
    )
    const store = scratch()
    const { rows } = await watchedStudy({ designs: [design, full], flows: { ...variants, slow: variants.fine }, store })
    assert.deepEqual(
      rows.map(({ status }) => status),
      ['failed', 'rejected', 'ok', 'ok', 'illegal', 'illegal', 'illegal', 'illegal'],
    )
    assert.match(rows.map(({ reason }) => reason).join(), /a slip,.*Use 0.85 or more.*need an area/)
    assert.throws(() => reopen(rows, 1), /ended as 'rejected'/)

    const before = stored(store).length
    const late = await watchedStudy({ designs: design, flows: [variants.slow, variants.fine], timeLimit: 0.01, store })
    assert.deepEqual([late.rows.map(({ status }) => status), stored(store).length], [['timeout', 'ok'], before])
  })

  it('replaces a worker that crashes', async () => {
    const { rows } = await watchedStudy({ designs: ['peko18', design], cores: 1, heapLimit: 16, store: scratch() })
    assert.deepEqual(
      rows.map(({ status }) => status),
      ['crashed', 'ok'],
    )
    assert.match(rows[0].reason, /memory/)
  })

  it('refuses a wrong call before it runs anything', async () => {
    const store = scratch()
    const refusals = [
      [{ designs: [design, 'peko99'] }, /Unknown PEKO circuit/],
      [{ designs: [load('peko01')] }, /Is an await missing/],
      [{ designs: [] }, /designs is empty/],
      [{ params: { 'global.stopOverflow': [0.1, 7] } }, /cannot be 7/],
      [{ params: { 'global.stopOverflow': 0.1 } }, /must be a list/],
      [{ seeds: 0 }, /seeds is 0/],
      [{ seed: 3 }, /Did you mean 'seeds'/],
      [{ store: false }, /store is false; expected a folder/],
      [{ timeLimit: -1 }, /timeLimit is -1/],
    ]
    for (const [options, message] of refusals)
      await assert.rejects(study({ designs: design, store, ...options }), message)
    assert.deepEqual(stored(store), [])
  })
})

describe('the store', () => {
  it('serves what it has, whatever the names, and makes only what is new', async () => {
    const store = scratch()
    const first = await watchedStudy({ designs: design, seeds: 2, store })
    const renamed = new Design({ ...design.toData(), name: 'other' })
    const second = await watchedStudy({ designs: renamed, flows: flows.default.named('mine'), seeds: 3, store })
    assert.deepEqual(
      [second.progress.stored, second.rows[1].seconds, second.rows[1].design],
      [2, first.rows[1].seconds, 'other'],
    )
    const reweighted = new Design({ ...design.toData(), netWeight: design.netWeight.with(0, 2) })
    assert.equal((await watchedStudy({ designs: reweighted, store })).progress.stored, 0)
  })

  it('reopens a row, here and in another process, and runs it again to the same bits', async () => {
    const store = scratch()
    const { table, rows } = await watchedStudy({ designs: design, seeds: 2, store })
    const [opened, again] = [reopen(table, 1), await rerun(table, 1)]
    assert.deepEqual([opened.placement, opened.seed, opened.hpwl], [again.placement, 2, rows[1].hpwl])
    assert.deepEqual(timeless(opened.trace), timeless(again.trace))
    const child = inProcess(
      `placelab.rerun('${rows[1].key}', { store: ${JSON.stringify(store)} }).then((result) => console.log(result.hpwl))`,
    )
    assert.equal(Number((await child.stdout.toArray()).join('')), rows[1].hpwl)
  })

  const damage = {
    'a flipped byte': (bytes) => bytes.with(500, bytes[500] ^ 1),
    'a cut': (bytes) => bytes.subarray(0, 2000),
    'no content': () => '',
  }
  for (const [title, spoil] of Object.entries(damage)) {
    it(`makes an entry with ${title} again, with a warning`, async () => {
      const store = scratch()
      const { rows } = await watchedStudy({ designs: design, seeds: 2, store })
      for (const file of [`results/${rows[0].key}`, `designs/${readdirSync(join(store, 'designs'))}`]) {
        writeFileSync(join(store, file), spoil(readFileSync(join(store, file))))
      }
      const mended = await watchedStudy({ designs: design, seeds: 2, store })
      assert.deepEqual(
        [timeless(mended.rows), mended.progress.stored, mended.warnings.match(/is damaged/g).length],
        [timeless(rows), 1, 2],
      )
      assert.equal((await watchedStudy({ designs: design, seeds: 2, store })).warnings, '')
    })
  }

  it('leaves an entry of a newer format alone', async () => {
    const store = scratch()
    const [{ key }] = (await watchedStudy({ designs: design, store })).rows
    writeFileSync(join(store, 'results', key), 'placelab 2 abc 0\n')
    assert.throws(() => reopen(key), /has format 2, and this placelab reads 1/)
  })

  it('loses nothing to SIGKILL or a cancel, and is shared by two processes at once', async () => {
    const store = scratch()
    const aux = join(scratch(), 'd.aux')
    await writeBookshelf(design, aux)
    const options = { designs: aux, seeds: 60, store, cores: 1 }
    const start = () => inProcess(`placelab.study(${JSON.stringify(options)})`)
    const victim = start()
    while (stored(store).length < 2) await sleep(10)
    await Promise.all([once(victim, 'exit'), victim.kill('SIGKILL')])
    const survivors = stored(store).length

    const controller = new AbortController()
    let seen
    const cancelled = watchedStudy(
      { ...options, signal: controller.signal },
      (progress) => (seen = progress).done > survivors && controller.abort(),
    )
    await assert.rejects(cancelled, CancelledError)
    assert.deepEqual([seen.stored, stored(store).length], [survivors, survivors + 1])

    const twins = [start(), start()].map((child) => once(child, 'exit'))
    assert.deepEqual(await Promise.all(twins), [
      [0, null],
      [0, null],
    ])
    const { progress, warnings } = await watchedStudy(options)
    assert.deepEqual([progress.stored, warnings], [60, ''])
  })

  it('never serves a result of other code', async () => {
    const copy = scratch()
    for (const part of ['dist', 'datasets', 'package.json'])
      cpSync(join(root, part), join(copy, part), { recursive: true })
    symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'))
    const keyOfCopy = () => {
      const code =
        "require('.').study({ designs: require('.').peko({ cells: 9, netsByDegree: { 2: 9 } }) }).then((table) => console.log(table.key.values[0]))"
      return execFileSync(process.execPath, ['-e', code], { cwd: copy, encoding: 'utf8' })
    }
    const before = keyOfCopy()
    appendFileSync(join(copy, 'dist/lib/lab/view/theme.js'), '// a new colour\n')
    assert.equal(keyOfCopy(), before)
    appendFileSync(join(copy, 'dist/lib/place/legalize/abacus.js'), '// a new idea\n')
    assert.notEqual(keyOfCopy(), before)
  })
})
