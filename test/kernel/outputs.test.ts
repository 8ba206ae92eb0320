import assert from 'node:assert/strict'
import { SMALL_PEKO, useKernel } from '../support/session'

describe("the kernel's output", () => {
  const kernel = useKernel()
  const { run, value } = kernel
  before(() =>
    value(
      `import { display, flows, peko, place, plot } from 'placelab'\nconst design = ${SMALL_PEKO}\nconst result = await place(design)`,
    ),
  )

  it('survives a burst, whole and in order', async () => {
    const { text } = await run('for (let i = 0; i < 20000; i++) (i % 2 ? console.error : console.log)(i)')
    assert.equal(text, Array.from({ length: 20000 }, (_, i) => `${i}\n`).join(''))
  })

  const rich = {
    design: /standard cells/,
    'result.placement': /<img[^]*/,
    result: /<img[^]*legalize/,
    'flows.default': /global\.targetDensity/,
    'result.traceTable()': /rows × \d+ columns/,
    'result.stageTable().column("hpwl")': /<th[^>]*>hpwl/,
  }
  for (const [code, html] of Object.entries(rich)) {
    it(`shows ${code} as HTML and text`, async () => {
      const { data } = await run(code)
      assert.match(data['text/html'], html)
      assert.ok(data['text/plain'])
    })
  }

  it('shows a figure in four forms, and sends the plotly library once', async () => {
    const [first, second] = [await run('plot.convergence(result)'), await run('plot.layout(result)')]
    assert.deepEqual(Object.keys(first.data), [
      'application/vnd.plotly.v1+json',
      'text/html',
      'image/png',
      'text/plain',
    ])
    assert.deepEqual(
      [first, second].map(({ data }) => data['text/html'].includes('data-placelab="plotly"')),
      [true, false],
    )
  })

  it('keeps text and figures in the order that they were made', async () => {
    const { messages } = await run("console.log('a'); display(plot.density(result)); console.log('b'); 1")
    assert.deepEqual(
      messages.slice(2, -1).map(({ type }) => type),
      ['stream', 'display_data', 'stream', 'execute_result'],
    )
  })

  it('updates the view of a run in place', async () => {
    const { of } = await run("const run = place(design)\nawait run.through('global')\nvoid (await run)")
    const [shown, ...updates] = [...of('display_data'), ...of('update_display_data')]
    assert.ok(
      updates.length >= 3 && updates.every(({ transient }) => transient.display_id === shown.transient.display_id),
    )
    assert.match(updates.at(-1).data['text/html'], /<progress value="1.000"[^]*<polyline[^]*<img/)
    assert.equal((await run('await place(design, { live: false }); 1')).of('display_data').length, 0)
  })

  it('turns away the cells that are queued behind an error', async () => {
    const replies = await Promise.all(
      ['throw 1', '2'].map((code) => kernel.client.request('execute_request', { code })),
    )
    assert.deepEqual(
      replies.map(({ status }) => status),
      ['error', 'aborted'],
    )
    assert.equal(await value('3'), '3')
  })
})

describe('an interrupt', () => {
  const kernel = useKernel()
  const { run, value } = kernel
  before(() => value("import { flows, load, place } from 'placelab'\nlet kept = 0"))

  async function interrupt(code, isDue = ({ type }) => type === 'stream') {
    let isSent = false
    const { reply } = await run(code, (message) => {
      if (!isSent && isDue(message)) [isSent] = [true, kernel.client.interrupt()]
    })
    assert.equal(reply.ename, 'Interrupted')
  }

  const endless = {
    'a bare loop': 'for (;;);',
    'a bare loop after an await': 'for (await null; ; );',
    'a loop of settled awaits, though it catches everything': 'for (;;) try { await null } catch {}',
    'a promise that never settles': 'await new Promise(() => {})',
  }
  Object.entries(endless).forEach(([title, code], i) => {
    it(`stops ${title}, and keeps the variables`, async () => {
      await interrupt(`kept = ${i + 1}; const fresh${i} = 'new'; console.log('begun'); ${code}`)
      assert.equal(await value(`[kept, fresh${i}]`), `[ ${i + 1}, 'new' ]`)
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

  it('does no harm to an idle kernel or to its next cell', async () => {
    kernel.client.interrupt()
    assert.equal(await value('await new Promise((resolve) => setTimeout(resolve, 200)); 1'), '1')
  })
})
