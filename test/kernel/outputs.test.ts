import assert from 'node:assert/strict'
import { randomUUID } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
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
    const [first, second] = [await run('plot.convergence(result)'), await run('plot.density(result)')]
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

  it('shows a layout as a viewer that needs no library, with a picture for those who run no scripts', async () => {
    const { data } = await run('plot.layout(result)')
    assert.deepEqual(Object.keys(data), ['text/html', 'image/png', 'text/plain'])
    assert.match(data['text/html'], /^<div data-placelab="viewer"[^>]*><img /)
  })

  it('keeps text and figures in the order that they were made', async () => {
    const { messages } = await run("console.log('a'); display(plot.density(result)); console.log('b'); 1")
    assert.deepEqual(
      // On a slow machine a stand-in keeps the figure's place, and an update follows.
      messages.slice(2, -1).flatMap(({ type }) => (type === 'update_display_data' ? [] : type)),
      ['stream', 'display_data', 'stream', 'execute_result'],
    )
  })

  /** The cell computes until it finds a file, which is written only once its text has been seen. */
  async function untilSeen(code, text) {
    const flag = join(kernel.folder, randomUUID())
    const wait = `while (!require('node:fs').existsSync(${JSON.stringify(flag)}));`
    return run(`${code}; ${wait}`, (message) => message.text?.includes(text) && writeFileSync(flag, ''))
  }

  it('appears before a long computation, however soon after other text', async () => {
    assert.equal((await untilSeen("console.log('one'); console.log('two')", 'two')).text, 'one\ntwo\n')
  })

  it('appears before a long computation behind a figure, which keeps its place', async () => {
    const { messages, of } = await untilSeen("display(plot.density(result)); console.log('after')", 'after')
    assert.deepEqual(
      messages.slice(2, -1).map(({ type }) => type),
      ['display_data', 'stream', 'update_display_data'],
    )
    assert.deepEqual(of('update_display_data')[0].transient, of('display_data')[0].transient)
    assert.ok(of('update_display_data')[0].data['image/png'])
  })

  it('includes that of child processes and of the file descriptors, in order', async () => {
    const { of } = await run(`import { execSync, spawn } from 'node:child_process'
for (let i = 0; i < 20; i++) { console.log('ours'); execSync('echo theirs é', { stdio: 'inherit' }) }
console.log('ours')
await new Promise((resolve) => spawn('sh', ['-c', 'echo oops >&2'], { stdio: 'inherit' }).on('close', resolve))
console.error('then')
void require('node:fs').writeSync(1, 'raw\\0')`)
    const textOf = (name) =>
      of('stream')
        .flatMap((message) => (message.name === name ? message.text : []))
        .join('')
    assert.equal(textOf('stdout'), `${'ours\ntheirs é\n'.repeat(20)}ours\nraw\0`)
    assert.equal(textOf('stderr'), 'oops\nthen\n')
  })

  it("includes a child process's while the cell still waits for it", async () => {
    const flag = join(kernel.folder, randomUUID())
    const { text } = await run(
      `require('node:child_process').execSync('echo early; until [ -e ${flag} ]; do sleep 0.05; done', { stdio: 'inherit' })`,
      ({ type }) => type === 'stream' && writeFileSync(flag, ''),
    )
    assert.equal(text, 'early\n')
  })

  it('says so when JSON cannot hold a value', async () => {
    const { of } = await run("({ [Symbol.for('Jupyter.display')]: () => ({ 'application/json': 1n }) })")
    assert.match(of('display_data')[0].data['text/plain'], /cannot be shown: .*BigInt/)
  })

  it('has no half of a surrogate pair', async () => {
    const { text, reply } = await run(String.raw`console.log('😀😀'.slice(0, 3), '\\ud83d'); throw new Error('😀'[1])`)
    assert.deepEqual([text, reply.evalue], ['😀\uFFFD \\ud83d\n', '\uFFFD'])
  })

  it('is nothing for a silent request, which also leaves the count and the queue alone', async () => {
    const { execution_count } = (await run('1')).reply
    const code = `const hushed = 5; console.log('a'); display(1); require('node:child_process').execSync('echo b', { stdio: 'inherit' }); throw 1`
    const [silent, next] = await Promise.all([
      run(code, undefined, { silent: true, stop_on_error: true }),
      kernel.client.request('execute_request', { code: '' }),
    ])
    assert.deepEqual([silent.reply.status, silent.reply.execution_count, next.status], ['error', execution_count, 'ok'])
    assert.deepEqual(
      silent.messages.map(({ type }) => type),
      ['status', 'status'],
    )
    assert.equal(await value('hushed'), '5')
  })

  it('comes with the values of user expressions', async () => {
    const user_expressions = { sum: 'asked + 1', table: 'result.stageTable()', wrong: 'nowhere' }
    const { sum, table, wrong } = (await run('const asked = 6', undefined, { user_expressions })).reply.user_expressions
    assert.deepEqual(sum, { status: 'ok', data: { 'text/plain': '7' }, metadata: {} })
    assert.match(table.data['text/html'], /legalize/)
    assert.deepEqual([wrong.status, wrong.evalue], ['error', "Cannot find name 'nowhere'."])
  })

  it('says that nobody can be asked, where the front end takes no input', async () => {
    assert.match(
      (await run("import { input } from 'placelab'\nawait input('Name? ')")).traceback,
      /Nobody can be asked/,
    )
  })

  it('updates the view of a run in place', async () => {
    const { of } = await run("const run = place(design)\nawait run.through('global')\nvoid (await run)")
    const [shown, ...updates] = [...of('display_data'), ...of('update_display_data')]
    assert.ok(
      updates.length >= 3 && updates.every(({ transient }) => transient.display_id === shown.transient.display_id),
    )
    assert.match(updates.at(-1).data['text/html'], /<progress value="1.000"[^]*<img alt="HPWL by steps"[^]*<img/)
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
