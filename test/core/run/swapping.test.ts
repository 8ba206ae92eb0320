import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  defineDensity,
  defineOptimizer,
  defineStage,
  flows,
  interact,
  loadFlow,
  multilevel,
  place,
  stages,
  study,
  terms,
  tune,
  withMacroPlacer,
  z,
} from '../../../lib'
import { firstChoice } from '../../../lib/core/cluster/first-choice'
import { OPTIMIZERS } from '../../../lib/place/global/solvers'
import { smallPeko } from '../../support/designs'
import { scratch } from '../../support/environment'

const optimizer = (name = 'mine', usual = 0.5) =>
  defineOptimizer({
    name,
    params: z.object({ rate: z.number().min(0.1).max(1).default(usual).describe('Its step.') }),
    run: (problem, { rate }) => OPTIMIZERS.adam.run(problem, { adamStep: rate }, {}),
  })
const mine = optimizer()
const METHOD = 'global.solver.method'
const design = smallPeko(400)

describe("a part of the user's in a parameter", () => {
  const flow = flows.fast.with({ [METHOD]: mine, 'global.mine.rate': 0.3 })

  it('changes that one thing, and brings its own parameters', () => {
    assert.deepEqual(flows.fast.diff(flow), [
      { path: METHOD, from: 'nesterov', to: 'own:mine' },
      { path: 'global.mine.rate', from: undefined, to: 0.3 },
    ])
    assert.throws(() => flow.with({ 'global.mine.rate': 5 }), /'global.mine.rate' cannot be 5/)
    assert.throws(() => flows.fast.with({ [METHOD]: mine, 'global.mine.rat': 1 }), /global\.mine\.rate/)
  })

  it('may be a clustering, which then gives the bits of the same built-in one', async () => {
    let calls = 0
    const counted = function* (graph, goal) {
      calls++
      return yield* firstChoice(graph, goal)
    }
    const [own, builtIn] = [counted, 'first-choice'].map((value) =>
      flows.fast.with({ 'global.levels.clustering': value, 'global.levels.coarsest': 50 }),
    )
    assert.deepEqual(builtIn.diff(own), [{ path: 'global.levels.clustering', from: 'first-choice', to: 'own:counted' }])
    assert.deepEqual(
      (await place(design, { flow: own })).placement.x,
      (await place(design, { flow: builtIn })).placement.x,
    )
    assert.ok(calls > 0)
  })

  it('is refused where it does not belong', () => {
    const density = defineDensity({ name: 'even', start: () => ({}) })
    assert.throws(() => flows.fast.with({ [METHOD]: density }), /a part from defineOptimizer/)
    assert.throws(() => flows.fast.with({ 'global.stopOverflow': mine }), /takes a plain value/)
    assert.throws(() => flows.fast.with({ [METHOD]: optimizer('penalty') }), /already has parameters under 'penalty'/)
    assert.throws(() => flows.fast.with({ [METHOD]: 'own:mine' }), /cannot be "own:mine"/)
    const run = place(design, { flow: flows.fast })
    assert.throws(() => run.set({ [METHOD]: mine }), /in mid-run/)
    run.cancel()
  })

  it('gives way to a namesake with its own defaults, and the difference shows', () => {
    const again = flow.with({ [METHOD]: optimizer('mine', 0.9) })
    assert.deepEqual(flow.diff(again), [
      { path: METHOD, from: 'own:mine', to: 'own:mine (other code)' },
      { path: 'global.mine.rate', from: 0.3, to: 0.9 },
    ])
  })

  it('is named when the saved flow is loaded, and leaves no trace once it is not chosen', async () => {
    const path = join(scratch(), 'flow.json')
    writeFileSync(path, JSON.stringify(flow))
    await assert.rejects(loadFlow(path), /'global.solver.method' is 'mine', a part of your own/)
    const back = flow.with({ [METHOD]: 'nesterov' })
    assert.deepEqual([back.toJSON(), back.diff(flows.fast)], [flows.fast.toJSON(), []])
    assert.deepEqual(back.with({ [METHOD]: 'own:mine' }).diff(flow), [])
  })

  it('goes with its stage into a two-stage flow', () => {
    const twice = withMacroPlacer(flow, stages.mpTreeMacros)
    assert.deepEqual(
      ['solver.method', 'mine.rate'].map((path) => twice.parameter(`globalAgain.${path}`).value),
      ['own:mine', 0.3],
    )
  })

  it('reaches a study, the tuner and sliders, with its parameters', async () => {
    const store = scratch()
    const swept = await study({ designs: [design], flows: [flow], params: { 'global.mine.rate': [0.2, 0.6] }, store })
    assert.equal(new Set(swept.hpwl.values).size, 2)
    const params = { [METHOD]: ['nesterov', mine, optimizer('other', 0.2)] }
    const table = await study({ designs: [design], flows: [flows.fast], params, store })
    assert.deepEqual(table[METHOD].values, ['nesterov', 'own:mine', 'own:other'])
    assert.equal(table.hpwl.values[2], swept.hpwl.values[0])

    const { trials } = await tune({
      designs: [design],
      flow,
      params: { ...params, 'global.mine.rate': [0.1, 1] },
      trials: 6,
      store,
    })
    assert.ok(trials[METHOD].values.every((name) => table[METHOD].values.includes(name)))
    assert.ok(new Set(trials['global.mine.rate'].values).size > 2)

    const knobs = await interact(design, flow, [METHOD, 'global.mine.rate'])
    knobs.set({ [METHOD]: 'nesterov', 'global.mine.rate': 0.6 })
    assert.equal((await knobs.run).hpwl, table.hpwl.values[0])
    knobs.set({ [METHOD]: 'own:mine' })
    assert.equal((await knobs.run).hpwl, swept.hpwl.values[1])
  })

  it('has runs of its own in the store, apart from those of a namesake', async () => {
    const store = scratch()
    const slower = defineOptimizer({ ...mine, run: (problem) => OPTIMIZERS.adam.run(problem, { adamStep: 0.11 }, {}) })
    const lengths = []
    for (const part of [mine, slower])
      lengths.push(
        ...(await study({ designs: [design], flows: [flows.fast.with({ [METHOD]: part })], store })).hpwl.values,
      )
    assert.notEqual(lengths[0], lengths[1])
  })
})

describe('flow.swap', () => {
  it('keeps the settings that replace resets', () => {
    const stage = multilevel(stages.electrostatic, firstChoice)
    const ofStage = { path: 'global', from: 'multilevel-electrostatic', to: 'own:multilevel-electrostatic' }
    assert.deepEqual(flows.default.diff(flows.default.swap('global', stage)), [ofStage])
    assert.equal(flows.default.diff(flows.default.replace('global', stage)).length, 13)
    const own = flows.default.with({ [METHOD]: mine, 'global.mine.rate': 0.2 })
    assert.deepEqual(own.diff(own.swap('global', stage)), [ofStage])
  })

  it('refuses a value that the new stage cannot take', () => {
    assert.throws(
      () => flows.aplace.swap('global', stages.multilevelElectrostatic),
      /'global.penalty.growth' cannot be 2/,
    )
  })
})

describe('flow.diff', () => {
  it('lists stages and terms that come and go, and a change of order', () => {
    const other = flows.default
      .without('refine', 'macros')
      .insertAfter('legalize', stages.macroSearch, 'macros')
      .withTerm(terms.pathWeights, 'timing')
    assert.deepEqual(flows.default.diff(other), [
      { path: 'order', from: 'global, macros, legalize, detail', to: 'global, legalize, macros, detail' },
      { path: 'refine', from: 'electrostatic-refine', to: undefined },
      { path: 'timing', from: undefined, to: terms.pathWeights.name },
    ])
  })
})

describe('a parameter under its former name', () => {
  it('is set, read and swept as before', async () => {
    for (const [flow, former, present] of [
      [flows.default, 'detail.heat', 'detail.temperature'],
      [flows.kapees, 'global.binWarmth', 'global.binTemperature'],
      [flows.mpg, 'global.warmth', 'global.temperature'],
    ]) {
      const changed = flow.with({ [former]: 0.123 })
      assert.deepEqual(flow.diff(changed), [{ path: present, from: flow.parameter(former).value, to: 0.123 }])
      assert.throws(() => flow.with({ [former]: -1 }), new RegExp(`'${former}' cannot be -1`))
    }
    assert.equal(flows.fast.stages.at(-1).params.heat, 0.15)
    const table = await study({
      designs: [design],
      flows: [flows.fast],
      params: { 'detail.heat': [0, 2] },
      store: scratch(),
    })
    assert.deepEqual([table['detail.heat'].values, new Set(table.hpwl.values).size], [[0, 2], 2])
  })

  it("counts when a user's stage hands it to the built-in one", async () => {
    const hot = defineStage({
      ...stages.rowAnnealing,
      run: (placement, params, context) => stages.rowAnnealing.run(placement, { ...params, heat: 3 }, context),
    })
    const lengthOf = async (flow) => (await place(design, { flow })).hpwl
    assert.equal(
      await lengthOf(flows.fast.swap('detail', hot)),
      await lengthOf(flows.fast.with({ 'detail.temperature': 3 })),
    )
  })
})
