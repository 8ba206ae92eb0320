import assert from 'node:assert/strict'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Checker } from '../../kernel/cell/checker'
import { Language } from '../../kernel/cell/language'
import { scratch } from '../support/environment'
import { useKernel } from '../support/session'

describe("the checker's library", () => {
  const { run, value } = useKernel()

  it('knows the methods that copy an array, with their types', async () => {
    assert.equal(await value('[3, 1, 2].toSorted((a, b) => a - b).toReversed().with(0, 9).toSpliced(1, 1)'), '[ 9, 1 ]')
    assert.match((await run('const words: string[] = [1].toSorted()')).traceback, /not assignable/)
  })
})

describe('files that change beside the notebook', () => {
  const kernel = useKernel({ 'package.json': '{}' })
  const { run, value } = kernel
  const save = (name, text) => {
    mkdirSync(dirname(join(kernel.folder, name)), { recursive: true })
    writeFileSync(join(kernel.folder, name), text)
  }
  before(() =>
    value("import { flows, loadFlow } from 'placelab'\nimport { writeFileSync } from 'node:fs'\nconst kept = 7"),
  )
  afterEach(async () => assert.match((await run('const wrong: string = kept')).traceback, /not assignable/))

  it('do no harm when they are new', async () => {
    await value("writeFileSync('mine.json', JSON.stringify(flows.fast))")
    save('new.ts', 'export {}')
    save('package.json', '{ "name": "study" }')
    // Time for a watcher of the folder, if there were one.
    await sleep(500)
    assert.equal(await value("[(await loadFlow('mine.json')).name, kept]"), "[ 'fast', 7 ]")
  })

  it('are found once they are there, and missed once they have gone', async () => {
    const cell = "import { late } from './late'\nlate"
    assert.match((await run(cell)).traceback, /Cannot find module/)
    save('late.ts', 'export const late = 1')
    assert.equal(await value(cell), '1')
    rmSync(join(kernel.folder, 'late.ts'))
    assert.match((await run(cell)).traceback, /Cannot find module/)
  })

  it('include a package that is installed meanwhile', async () => {
    const cell = "import { fresh } from 'fresh'\nfresh"
    assert.match((await run(cell)).traceback, /Cannot find module/)
    save('node_modules/fresh/package.json', '{ "name": "fresh" }')
    save('node_modules/fresh/index.js', 'exports.fresh = 2')
    assert.equal(await value(cell), '2')
  })

  it('give their new values and types to the very next cell, through other files too', async () => {
    save('outer.ts', "export { inner } from './inner'")
    for (const [inner, wrong] of [
      ['1', 'string'],
      ["'two'", 'number'],
      ['3', 'string'],
    ]) {
      save('inner.ts', `export const inner = ${inner}`)
      save('data.json', `{ "size": ${inner.length} }`)
      const cell = "import { inner } from './outer'\nimport data from './data.json'\n[inner, data.size]"
      assert.equal(await value(cell), `[ ${inner}, ${inner.length} ]`)
      assert.match((await run(`const wrong: ${wrong} = inner`)).traceback, /not assignable/)
    }
  })

  it('may lie in another folder, and errors name their lines', async () => {
    const folder = scratch({
      'far.ts': 'interface Gone {\n}\nexport function fail(): never {\n  throw new Error("far")\n}',
    })
    const { traceback } = await run(`import { fail } from '../${folder.split('/').at(-1)}/far'\nfail()`)
    assert.match(traceback, /far\.ts, line 4\n +throw new Error/)
  })
})

describe('a type checker that fails', () => {
  it('is made anew', () => {
    const checker = new Checker(scratch())
    const asked = []
    const { diagnostics } = checker.ask((converter) => {
      if (asked.push(converter) === 1) throw new Error('broken')
      return converter.convert('declare const n: number', 'const s: string = n')
    })
    assert.notEqual(asked[0], asked[1])
    assert.match(diagnostics[0].messageText, /not assignable/)
  })

  it('on one cell lets that run, and keeps the types of the others', () => {
    const warnings = []
    const language = new Language(
      scratch(),
      () => {},
      (warning) => warnings.push(warning),
    )
    const messages = (cell) => language.check(cell).map(({ messageText }) => messageText)
    assert.deepEqual(messages('const kept = 7'), [])
    // A chain this long overflows the checker's stack.
    assert.deepEqual(messages(`const deep = 'a'${'.trim()'.repeat(5000)}`), [])
    language.declare(['kept', 'deep'])
    assert.match(warnings.join(), /runs unchecked/)
    assert.deepEqual(messages('const wrong: string = kept; deep'), [
      "Type 'number' is not assignable to type 'string'.",
    ])
  })
})

describe('a Node without process.binding', () => {
  const { value } = useKernel({ 'hide.js': 'delete process.binding' }, (folder) => ({
    ...process.env,
    NODE_OPTIONS: `--require ${join(folder, 'hide.js')}`,
  }))
  it('runs cells', async () => assert.equal(await value("'binding' in process"), 'false'))
})
