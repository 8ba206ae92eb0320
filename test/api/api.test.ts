import assert from 'node:assert/strict'
import { join } from 'node:path'
import ts from 'typescript'
import {
  floorplan,
  flows,
  InputError,
  partition,
  place,
  route,
  routers,
  routingProblem,
  stack,
  tiling,
} from '../../lib'
import * as placelab from '../../lib'
import { randomDesign } from '../support/designs'
import { root, scratch } from '../support/environment'
import { useKernel } from '../support/session'

describe('the public API', () => {
  let checker, names
  before(() => {
    const entry = join(root, 'dist/lib/index.d.ts')
    const program = ts.createProgram([entry], { module: ts.ModuleKind.Node16, types: [], noLib: true })
    checker = program.getTypeChecker()
    const namesIn = (module) =>
      checker.getExportsOfModule(module).flatMap((symbol) => {
        if (symbol.name === 'z') return []
        const own = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
        return own.flags & ts.SymbolFlags.ValueModule ? namesIn(own) : [own]
      })
    names = namesIn(checker.getSymbolAtLocation(program.getSourceFile(entry)))
  })

  it('has a doc comment on every name', () => {
    assert.ok(names.length > 100)
    assert.deepEqual(
      names.filter((own) => own.getDocumentationComment(checker).length === 0).map(({ name }) => name),
      [],
    )
  })

  it('has an example for every function, and each of them passes the type checker', () => {
    const examplesOf = (own) => own.getJsDocTags().filter(({ name }) => name === 'example')
    const functions = names.filter(({ flags }) => flags & ts.SymbolFlags.Function)
    assert.deepEqual(
      functions.filter((own) => examplesOf(own).length === 0).map(({ name }) => name),
      [],
    )
    const examples = functions.flatMap(examplesOf).map(({ text }) => `{\n${ts.displayPartsToString(text)}\n}`)
    const source = `import * as placelab from ${JSON.stringify(join(root, 'dist/lib'))}
      const { ${Object.keys(placelab)} } = placelab
      declare const design: placelab.Design, placement: placelab.Placement, result: placelab.PlacementResult
      declare const table: Awaited<ReturnType<typeof study>>
      async function examples() {\n${examples.join('\n')}\n}`
    const file = join(scratch({ 'examples.ts': source }), 'examples.ts')
    const options = { module: ts.ModuleKind.Node16, strict: false, skipLibCheck: true, types: [] }
    const program = ts.createProgram([file], options)
    // An example may speak of variables that the reader has.
    const UNKNOWN_NAME = [2304, 2552, 18004]
    const faults = program
      .getSemanticDiagnostics(program.getSourceFile(file))
      .filter(({ code }) => !UNKNOWN_NAME.includes(code))
      .map(
        ({ start, messageText }) =>
          `${source.slice(start, start + 40)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
      )
    assert.deepEqual(faults, [])
  })

  describe('in a cell', () => {
    const kernel = useKernel()
    it('helps at Shift-Tab, and hides what is internal', async () => {
      await kernel.value("import { plot, stack, Placement } from 'placelab'")
      assert.match((await kernel.at('inspect_request', 'stack(|')).data['text/plain'], /Places a design in 3D/)
      assert.match((await kernel.at('inspect_request', 'plot.pa|ths')).data['text/plain'], /longest paths/)
      assert.match((await kernel.run('Placement.prototype.recast')).traceback, /'recast' does not exist/)
    })
  })
})

describe('every task', () => {
  const design = randomDesign(1)
  const tasks = [
    [place, 'placement', async () => design],
    [floorplan, 'floorplan', async () => tiling(6, { soft: 1 })],
    [partition, 'partition', async () => design],
    [route, 'routing', async () => routingProblem((await place(design)).placement, { capacity: 9, tileRows: 1 })],
    [stack, 'stack', async () => design],
  ]
  for (const [task, noun, makeDesign] of tasks) {
    it(`${task.name} takes the common options, and gives the common result`, async () => {
      const own = await makeDesign()
      const run = task(own, { seed: 3, threads: 1, live: false, signal: new AbortController().signal })
      await run.step()
      assert.deepEqual([run.state, run[noun].design], ['paused', own])
      const result = await run
      assert.deepEqual([result.design, result.seed, result.flow.name, result.flow.task], [own, 3, 'default', task.name])
      assert.equal(result.stages.length, result.flow.stages.length)
      const copy = result[noun].clone()
      assert.deepEqual([copy.isLegal, copy.violations(), copy === result[noun]], [true, [], false])

      assert.throws(() => task(own, { sead: 1 }), /Did you mean 'seed'/)
      assert.throws(
        () => task(own, { flow: task === place ? routers.mars : flows.default }),
        /The flow must be one that/,
      )
      assert.throws(() => task('peko01'), InputError)
      await assert.rejects(async () => task(own, { signal: AbortSignal.abort() }), /cancelled/)
    })
  }
})
