import assert from 'node:assert/strict'
import { SMALL_PEKO, useKernel } from '../support/session'

describe('an interrupt', () => {
  const kernel = useKernel({
    'helper.ts':
      "export async function poll() { for (;;) { console.log('helper'); await new Promise((resolve) => setTimeout(resolve, 5)) } }",
    'node_modules/slow/index.js':
      "require('./user')\nif (!globalThis.isQuick) { console.log('begun'); for (;;); }\nexports.whole = true",
    'node_modules/slow/user.js': "const slow = require('.')\nexports.sees = () => slow.whole",
  })
  const { run, value } = kernel
  before(() =>
    value(
      "import { defineStage, flows, interact, load, peko, place, study } from 'placelab'\nimport { setTimeout as sleep } from 'node:timers/promises'\nlet kept = 0",
    ),
  )

  async function interrupt(code, isDue = ({ type }) => type === 'stream') {
    let isSent = false
    const outcome = await run(code, (message) => {
      if (!isSent && isDue(message)) [isSent] = [true, kernel.client.interrupt()]
    })
    assert.equal(outcome.reply.ename, 'Interrupted', outcome.traceback)
    return outcome
  }

  /** What is printed while a later cell waits a little. */
  const laterText = async () => (await run('await sleep(150)')).text

  const endless = {
    'a bare loop': 'for (;;);',
    'a bare loop after an await': 'for (await null; ; );',
    'a loop of settled awaits, though it catches everything': 'for (;;) try { await null } catch {}',
    'a promise that never settles': 'await new Promise(() => {})',
    'a promise that is the last value': 'new Promise(() => {})',
    'a loop that prints': "for (;;) console.log('more')",
    'a regular expression that backtracks': "/(a+)+$/.test('a'.repeat(60) + 'b')",
    'a busy loop after an await in an async function': 'await (async () => { await sleep(1); for (;;); })()',
    'a busy loop in an async method': 'await new (class { async go() { await null; for (;;); } })().go()',
    'a busy loop in an async generator': 'for await (const _ of (async function* () { await null; for (;;); })());',
    'a busy loop in a timer': 'await new Promise(() => setTimeout(() => { for (;;); }))',
    'a busy loop in a then': 'await sleep(1).then(() => { for (;;); })',
    'settled awaits in an async function': 'await (async () => { for (;;) try { await null } catch {} })()',
    'a chain of settled promises': 'const spin = () => Promise.resolve().then(spin); await spin()',
    'a function that prints and waits': `async function watch() { for (;;) { console.log('tick'); await new Promise((resolve) => setTimeout(resolve, 5)) } }; await watch()`,
    'functions that wait side by side': `await Promise.all([1, 2].map(async (n) => { for (;;) try { await sleep(5); console.log(n) } catch {} }))`,
    'a chain of promises that prints':
      "const again = () => sleep(5).then(() => (console.log('tick'), again())); await again()",
    'an interval': "setInterval(() => console.log('tick'), 5); await sleep(1e9)",
    "a local file's function": "await (await import('./helper')).poll()",
    'a child process, though its failure is caught':
      "for (;;) try { require('node:child_process').execSync('sleep 2') } catch {}",
  }
  Object.entries(endless).forEach(([title, code], i) => {
    it(`stops ${title}, and keeps the variables`, async () => {
      await interrupt(`kept = ${i + 1}; const fresh${i} = 'new'; console.log('begun'); ${code}`)
      assert.equal(await value(`[kept, fresh${i}]`), `[ ${i + 1}, 'new' ]`)
      assert.equal(await laterText(), '')
    })
  })

  it('is not lost between two awaits, where a tight loop spends a third of its time', async () => {
    for (let i = 0; i < 10; i++) await interrupt("console.log('begun'); for (;;) await null")
  })

  it('cancels a run, even one from an earlier cell, and leaves its placement', async () => {
    await value(
      "const slow = place(await load('peko01'), { flow: flows.flat.with({ 'global.penalty.growth': 1.001 }) })\nawait slow.through('start')",
    )
    await interrupt('await slow', ({ data }) => /overflow/.test(data?.['text/plain']))
    assert.equal(
      await value('[slow.state, slow.latest.stage, slow.placement.hpwl > 0]'),
      "[ 'cancelled', 'global', true ]",
    )
  })

  it('ends a stage that never yields, and the next run works', async () => {
    await interrupt(`const stuck = defineStage({ name: 'stuck', *run() { console.log('begun'); for (;;); } })
const held = place(${SMALL_PEKO}, { flow: flows.fast.insertAfter('global', stuck), live: false })
await held`)
    assert.equal(await value(`[held.state, (await place(held.design)).placement.isLegal]`), "[ 'cancelled', true ]")
  })

  it('spares a paused run, wherever it was started', async () => {
    await value(`const waiting = await (async () => ({ run: place(${SMALL_PEKO}) }))()`, 'await waiting.run.step(3)')
    kernel.client.interrupt()
    // A signal may be heard after a request that was sent later, and would then be taken for that cell.
    await kernel.client.request('kernel_info_request', {})
    assert.equal(
      await value('await sleep(50)', '[waiting.run.state, (await waiting.run).hpwl > 0]'),
      "[ 'paused', true ]",
    )
  })

  it('keeps a study from starting once its design has loaded', async () => {
    await interrupt(
      `const big = study({ designs: 'peko05', seeds: 50 }); big.catch(() => {}); console.log('begun'); await big`,
    )
    assert.equal((await run('await big')).reply.status, 'error')
  })

  it("leaves the variable of sliders whose first run it cancels, and skips the cell's other lines", async () => {
    const slow = "flows.flat.with({ 'global.penalty.growth': 1.001 })"
    await interrupt(
      `const knobs = await interact('peko01', ${slow}, ['global.penalty.growth']); kept = 99`,
      ({ type }) => type === 'display_data',
    )
    assert.equal(await value('[knobs.run.state, kept === 99]'), "[ 'cancelled', false ]")
    assert.equal(await value("knobs.set({ 'global.penalty.growth': 1.2 }); (await knobs.run).hpwl > 0"), 'true')
  })

  it('ends a sweep that catches the failures of its runs', async () => {
    await interrupt(`const outcomes = []
async function sweep() {
  for (let seed = 1; seed <= 200; seed++) {
    try { await place(${SMALL_PEKO}, { seed, live: false }); outcomes.push('ok'); console.log(seed) } catch { outcomes.push('failed') }
  }
}
await sweep()`)
    const count = await value('outcomes.length')
    await laterText()
    assert.equal(await value("[outcomes.length, outcomes.includes('failed')]"), `[ ${count}, false ]`)
  })

  it('runs finally blocks from the inside out, awaits and all, and says where the cell waited', async () => {
    const { traceback } = await interrupt(`const steps = []
async function save() { await sleep(1); steps.push('saved') }
async function inner() {
  try { await sleep(1); console.log('begun'); await sleep(1e9) } catch { steps.push('caught') } finally { steps.push('inner') }
}
try { await inner() } finally { steps.push('outer'); await save(); steps.push('last') }
steps.push('beyond')`)
    assert.match(traceback, /line 4\n.*sleep\(1e9\).*\n.*line 6\n/)
    await value('while (steps.length < 4) await sleep(5)')
    assert.equal(await value('steps.join()'), "'inner,outer,saved,last'")
  })

  it("spares an earlier cell's work unless the cell awaits it, and ends that too when the kernel is idle", async () => {
    await value(`const ticks = [0, 0]
const count = async (i: number) => { for (;;) { await sleep(2); ticks[i]++ } }
const first = count(0), second = count(1)`)
    const moving = () =>
      value(
        'const was = [...ticks]; for (let i = 0; i < 20; i++) await sleep(5)',
        'ticks.map((n, i) => n > was[i]).join()',
      )
    await interrupt("console.log('begun'); await sleep(1e9)")
    assert.equal(await moving(), "'true,true'")
    await interrupt("console.log('begun'); await first")
    assert.equal(await moving(), "'false,true'")
    kernel.client.interrupt()
    // A signal may be heard after a request that was sent later, and would then be taken for that cell.
    await kernel.client.request('kernel_info_request', {})
    assert.equal(await moving(), "'false,false'")
    assert.equal((await run('await second')).reply.ename, 'Interrupted')
  })

  it('frees a kernel that the work of an earlier cell holds', async () => {
    await value(
      "void (async () => { await sleep(1); while (kept >= 0) await sleep(1); console.log('begun'); for (;;); })()",
    )
    await interrupt('kept = -1; await sleep(1e9)')
    assert.equal(await value('kept'), '-1')
  })

  it('turns away the cells that are queued behind it', async () => {
    kernel.client.on('iopub', function hear({ header }) {
      if (header.msg_type === 'stream') kernel.client.off('iopub', hear).interrupt()
    })
    const cells = ["console.log('begun'); for (;;);", 'kept = 77']
    const replies = await Promise.all(cells.map((code) => kernel.client.request('execute_request', { code })))
    assert.deepEqual([replies[0].ename, replies[1].status], ['Interrupted', 'aborted'])
  })

  it('leaves no package half loaded', async () => {
    await interrupt("require('slow')")
    assert.equal(
      await value("Object.assign(globalThis, { isQuick: true }); require('slow').whole && require('slow/user').sees()"),
      'true',
    )
  })

  it('does no harm to an idle kernel or to its next cell', async () => {
    kernel.client.interrupt()
    await kernel.client.request('kernel_info_request', {})
    assert.equal(await value('await new Promise((resolve) => setTimeout(resolve, 200)); 1'), '1')
  })
})
