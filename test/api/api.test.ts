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
import { randomDesign } from '../support/designs'
import { root } from '../support/environment'
import { useKernel } from '../support/session'

describe('the public API', () => {
  it('has a doc comment on every name', () => {
    const entry = join(root, 'dist/lib/index.d.ts')
    const program = ts.createProgram([entry], { module: ts.ModuleKind.Node16, types: [], noLib: true })
    const checker = program.getTypeChecker()
    const namesIn = (module) =>
      checker.getExportsOfModule(module).flatMap((symbol) => {
        if (symbol.name === 'z') return []
        const own = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
        return own.flags & ts.SymbolFlags.ValueModule ? namesIn(own) : [own]
      })
    const names = namesIn(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    assert.ok(names.length > 100)
    assert.deepEqual(
      names.filter((own) => own.getDocumentationComment(checker).length === 0).map(({ name }) => name),
      [],
    )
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
