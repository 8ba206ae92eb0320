import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { mock } from 'node:test'
import { pathToFileURL } from 'node:url'
import threads from 'node:worker_threads'
import { median } from 'simple-statistics'
import {
  aroundMacros,
  defineStage,
  defineTerm,
  defineWirelength,
  flows,
  InputError,
  multilevel,
  place,
  reopen,
  stages,
  terms,
  tune,
  z,
} from '../../../lib'
import { firstChoice } from '../../../lib/core/cluster/first-choice'
import { Pool } from '../../../lib/lab/study/jobs/pool'
import { unpack } from '../../../lib/core/formats/packing'
import { smallPeko } from '../../support/designs'
import { root, scratch } from '../../support/environment'
import { timeless, watchedStudy } from '../../support/studies'

const design = smallPeko(700)
const withStage = (run) => flows.fast.insertAfter('global', { name: 'mine', run })
const studyOf = (flow, options = {}) =>
  watchedStudy({ designs: design, flows: flow, seeds: 2, cores: 2, store: scratch(), ...options })
const threadsOf = (table) => table.key.values.map((key) => reopen(key).trace.find((step) => 'thread' in step).thread)

/** It notes in the trace which thread made the run. The calling one is 0. */
const witness = defineStage({ name: 'witness', run: () => [{ fraction: 1, metrics: { thread: threads.threadId } }] })
const witnessed = (flow) => flow.insertBefore(flow.stages[0].name, witness)

describe("a study with parts of the user's own", () => {
  afterEach(() => mock.restoreAll())

  class Pull {
    constructor(readonly strength) {}
    toward(from, to) {
      return from + this.strength * (to - from)
    }
  }
  const shares = new Map([['x', Float64Array.of(0.5, 0.25)]])
  const gather = defineStage({
    name: 'gather',
    params: z.object({
      pull: z.object({ strength: z.number().default(0.1) }).prefault({}),
      limit: z.number().nullable().default(null),
    }),
    *run(placement, { pull, limit }, { random }) {
      assert.equal(limit, null)
      const middle = median([...placement.x])
      const spring = new Pull(pull.strength * (placement.design === design ? 1 : 2))
      for (const cell of placement.design.movable)
        placement.x[cell] = spring.toward(placement.x[cell], middle) + shares.get('x')[random.below(2)]
      yield { fraction: design.cell(design.cellNames[1]) }
    },
  })
  const left = defineTerm({ name: 'left', evaluate: ({ x }, gradient) => ((gradient.x[0] += 3), 3 * x[0]) })
  const heavy = defineTerm({
    name: 'heavy',
    reweight: (given) => () => ({ netFactor: given.netWeight.map((_, net) => 1 + (net % 3)) }),
  })
  const deviation = defineWirelength({
    name: 'deviation',
    span(at, slopes, gamma) {
      let [sum, squares] = [0, gamma * gamma]
      for (let i = 0; i < at.length; i++) sum += at[i]
      for (let i = 0; i < at.length; i++) squares += (at[i] - sum / at.length) ** 2
      for (let i = 0; i < at.length; i++) slopes[i] = (at[i] - sum / at.length) / Math.sqrt(squares)
      return Math.sqrt(squares)
    },
  })
  const pairs = function* (graph, goal) {
    return yield* firstChoice(graph, { ...goal, heaviest: 0.9 * goal.heaviest })
  }
  const kinds = {
    'a stage': flows.fast.insertAfter('global', gather).with({ 'gather.pull.strength': 0.2 }),
    terms: flows.fast.withTerm(left).withTerm(heavy).with({ 'left.weight': 2 }),
    'a wirelength model': flows.fast.withTerm(deviation),
    'a clustering': flows.fast.replace('global', multilevel(stages.electrostatic, pairs)),
    'a stage made multilevel': flows.fast.insertAfter('global', multilevel(gather)),
    'a stage around macros': flows.fast.insertAfter('global', aroundMacros(gather)),
    'variants of built-in parts': flows.fast
      .replace('legalize', { ...stages.abacus, name: 'mine' })
      .withTerm({ ...Object.values(terms)[0], name: 'term' }),
  }
  for (const [kind, plain] of Object.entries(kinds)) {
    it(`gives the same bits on other threads with ${kind}`, async () => {
      const flow = witnessed(plain)
      const { table, warnings } = await studyOf(flow)
      assert.deepEqual([warnings, table.status.values, threadsOf(table).includes(0)], ['', ['ok', 'ok'], false])
      const [there, here] = [reopen(table, 1), await place(design, { flow, seed: 2 })]
      assert.deepEqual([there.placement.x, there.placement.y], [here.placement.x, here.placement.y])
      assert.deepEqual(timeless(there.trace).slice(1), timeless(here.trace).slice(1))
    })
  }

  it('has the same keys and rows wherever it ran', async () => {
    const flow = witnessed(kinds['a stage'])
    const [there, here] = [await studyOf(flow), await studyOf(flow, { cores: 1 })]
    assert.deepEqual([threadsOf(here.table), here.warnings], [[0, 0], ''])
    assert.deepEqual(timeless(there.rows), timeless(here.rows))
  })

  it('makes two runs at once', async () => {
    // The first run cannot end before the second has.
    const flag = join(scratch(), 'flag')
    const { run } = Pool.prototype
    mock.method(Pool.prototype, 'run', function (...args) {
      return run.apply(this, args).finally(() => writeFileSync(flag, ''))
    })
    const flow = withStage(function* (placement) {
      while (placement.design.cellCount > 500 && !existsSync(flag)) yield { fraction: 0 }
    })
    const { table } = await studyOf(witnessed(flow), { designs: [design, smallPeko(100)], seeds: 1, timeLimit: 60 })
    assert.deepEqual([table.status.values, new Set([0, ...threadsOf(table)]).size], [['ok', 'ok'], 3])
  })

  it('tunes on other threads', async () => {
    const run = mock.method(Pool.prototype, 'run')
    const warn = mock.method(console, 'warn', () => {})
    const options = { designs: smallPeko(100), flow: kinds['a stage'], params: { 'gather.pull.strength': [0, 0.5] } }
    await tune({ ...options, trials: 3, seeds: 2, cores: 2, holdout: { seeds: 1 }, store: scratch() })
    const outcomes = await Promise.all(run.mock.calls.map(async ({ result }) => unpack(await result)))
    assert.ok(outcomes.filter(({ status }) => status === 'ok').length >= 4)
    assert.equal(warn.mock.callCount(), 0)
  })

  it('runs from plain scripts of both kinds', () => {
    const body = `
      const shift = (x) => x + mean([STEP, STEP]), STEP = 3
      const mine = { name: 'mine', run({ x }) { x[0] = shift(x[0]); return [{ fraction: 1, metrics: { thread: threads.threadId } }] } }
      const flow = placelab.flows.fast.insertAfter('global', placelab.multilevel(mine))
      const designs = placelab.peko({ cells: 100, netsByDegree: { 2: 100 } })
      placelab.study({ designs, flows: flow, seeds: 2, cores: 2 }).then(async (table) => {
        const [there, here] = [placelab.reopen(table, 0), await placelab.place(designs, { flow })]
        console.log(there.trace.some(({ thread }) => thread > 0), there.hpwl === here.hpwl)
      })`
    const [library, statistics] = [join(root, 'dist/lib/index.js'), require.resolve('simple-statistics')]
    const folder = scratch({
      'script.cjs': `const placelab = require(${JSON.stringify(library)}), threads = require('node:worker_threads')
        const { mean } = require(${JSON.stringify(statistics)}); ${body}`,
      'mean.mjs': 'const sum = (list) => list.reduce((a, b) => a + b); export const mean = (list) => sum(list) / 2',
      'script.mjs': `import * as placelab from '${pathToFileURL(library)}'; import threads from 'node:worker_threads'
        import { mean } from './mean.mjs'; ${body}`,
    })
    for (const script of ['script.cjs', 'script.mjs']) {
      const { stdout, stderr } = spawnSync(process.execPath, [join(folder, script)], { encoding: 'utf8' })
      assert.deepEqual([stdout, stderr], ['true true\n', ''])
    }
  })

  describe('that only the calling thread can run', () => {
    const sentence = (reason) =>
      `Warning: A part of flow 'fast' ${reason}, so its runs are made one at a time and not on all cores.`

    it('counts as before, and says why once', async () => {
      let count = 0
      const { rows, warnings } = await studyOf(
        withStage(() => (count++, [])),
        { seeds: 4 },
      )
      assert.deepEqual([count, rows.length, warnings], [4, 4, sentence("changes 'count'")])
    })

    it('fills a log in the order of the runs, and leaves other flows on their threads', async () => {
      const log = []
      const logging = withStage((placement) => (log.push(placement.design.cellCount), []))
      const variants = { logging, pure: witnessed(flows.fast) }
      const { table, warnings } = await studyOf(variants, { designs: [design, smallPeko(100)], cores: 3 })
      assert.deepEqual([log, warnings], [[700, 100, 700, 100], sentence("changes 'log'")])
      assert.ok(!threadsOf(table.query(table.flow.eq('pure'))).includes(0))
    })

    it('lets a run see what an earlier one has changed', async () => {
      const state = { size: 0 }
      const flow = withStage(({ design: { cellCount } }) => {
        if (cellCount > 500) state.size = cellCount
        return [{ fraction: 1, metrics: { size: state.size } }]
      })
      const { table } = await studyOf(flow, { designs: [design, smallPeko(100)], seeds: 1 })
      assert.equal(reopen(table, 1).trace.find((step) => 'size' in step).size, 700)
    })

    it('prints once a run', async () => {
      const log = mock.method(console, 'log', () => {})
      const { warnings } = await studyOf(withStage(() => (console.log('step'), [])))
      assert.deepEqual([log.mock.callCount(), warnings], [2, sentence('uses console')])
    })

    it('gives the result of the calling thread if a part fails only elsewhere', async () => {
      const { rows, warnings } = await studyOf(withStage(() => (assert.ok(threads.isMainThread, 'not here'), [])))
      assert.deepEqual(
        [rows.map(({ status }) => status), warnings],
        [['ok', 'ok'], sentence('fails on another thread (not here)')],
      )
    })
  })

  it('reports errors and time limits as the calling thread does', async () => {
    const variants = {
      slip: withStage((placement) => placement.missing.length),
      picky: withStage(() => {
        throw new InputError('Not this design.')
      }),
      endless: withStage(function* () {
        const pause = new Int32Array(new SharedArrayBuffer(4))
        while (Atomics.wait(pause, 0, 0, 50)) yield { fraction: 0 }
      }),
    }
    const options = { designs: smallPeko(50), seeds: 1, timeLimit: 1.5 }
    const [there, here] = [await studyOf(variants, options), await studyOf(variants, { ...options, cores: 1 })]
    assert.deepEqual([there.table.status.values, there.warnings], [['failed', 'rejected', 'timeout'], ''])
    assert.deepEqual(there.table.reason.values, here.table.reason.values)
  })
})
