import assert from 'node:assert/strict'
import {
  checkGradient,
  constrain,
  defineDensity,
  defineOptimizer,
  defineSchedule,
  defineTerm,
  defineWirelength,
  flows,
  objectiveAt,
  place,
  plot,
  stages,
  z,
} from '../../../lib'
import { adam, deviation, excess } from '../../../kernel/bench/sample-parts'
import { DENSITY_MODELS } from '../../../lib/place/global/density-models'
import { OPTIMIZERS, SCHEDULES } from '../../../lib/place/global/solvers'
import { assertAllClose, assertClose, randomDesign, scattered, smallPeko } from '../../support/designs'

const design = smallPeko(1600, { macros: 3 })
const quick = flows.default.with({ 'global.levels.coarsest': 100, 'detail.sweeps': 4 })
const run = (settings, on = design, threads = 1) => place(on, { flow: quick.with(settings), threads })
const bitsOf = ({ placement }) => [placement.x, placement.y]
const lastOverflow = ({ trace }) =>
  trace.findLast(({ stage, overflow }) => stage === 'global' && overflow >= 0).overflow

const steady = defineSchedule({
  name: 'steady',
  params: z.object({ growth: z.number().min(1).max(2).default(1.03).meta({ live: true }) }),
  *run(state, params) {
    for (state.penalty = 0.3 * state.balance(); state.overflow > state.goal; state.penalty *= params.growth) {
      state.gamma = state.baseGamma * 100 ** state.overflow
      yield
    }
  },
})

describe('the default flow, with one part changed', () => {
  let usual
  before(async () => (usual = await run({})))

  const choices = (path) => quick.parameter(path).choices.filter((choice) => choice !== quick.parameter(path).value)
  const changes = ['global.solver.method', 'global.density.model', 'global.schedule.method'].flatMap((path) =>
    choices(path).map((choice) => [path, choice]),
  )
  const own = [
    ['global.solver.method', adam],
    ['global.density.model', excess],
    ['global.schedule.method', steady],
    ['global.wirelength.model', deviation],
  ]
  for (const [path, value] of [...changes, ...own]) {
    it(`spreads the cells with ${value.name ? `the user's ${value.name}` : value} as '${path}'`, async () => {
      const result = await run({ [path]: value })
      assert.notDeepEqual(bitsOf(result), bitsOf(usual))
      // With no global placement the wires are more than twice as long.
      assert.ok(
        result.hpwl < 1.2 * usual.hpwl && lastOverflow(result) < 0.12,
        `${result.hpwl / usual.hpwl}, ${lastOverflow(result)}`,
      )
    })
  }

  it("gives the same bits when the built-in parts come in as the user's", async () => {
    const result = await run({
      'global.solver.method': defineOptimizer({ name: 'copy', run: OPTIMIZERS.nesterov.run }),
      'global.density.model': DENSITY_MODELS.poisson,
    })
    assert.deepEqual(bitsOf(result), bitsOf(usual))
    const standard = smallPeko(900)
    const schedule = {
      'global.schedule.method': SCHEDULES.eplace,
      'global.eplace.start': 0.5,
      'global.eplace.growth': 1.06,
    }
    assert.deepEqual(bitsOf(await run(schedule, standard)), bitsOf(await run({}, standard)))
  })

  it("gives the same bits on any number of threads with the user's parts", async () => {
    const large = smallPeko(6400)
    const all = Object.fromEntries(own)
    assert.deepEqual(bitsOf(await run(all, large, 3)), bitsOf(await run(all, large, 1)))
  })

  it("uses the user's parts on every level, in each fence and around the legal macros", async () => {
    const seen = { optimizer: new Set(), density: new Set(), depths: new Set() }
    const { core, cellNames } = design
    const cells = [...design.movable].filter((cell) => design.height[cell] === design.rowHeight).slice(0, 120)
    const box = { x: [core.x, core.x + 0.3 * core.width], y: [core.y, core.y + 16 * design.rowHeight] }
    const fenced = constrain(design, [{ kind: 'fence', cells: cells.map((cell) => cellNames[cell]), ...box }])
    let stage = 'global'
    const flow = quick.with({
      'global.solver.method': defineOptimizer({
        name: 'watched',
        run: (problem) => (seen.optimizer.add(stage), adam.run(problem)),
      }),
      'global.density.model': defineDensity({
        name: 'watched',
        start: (bins) => (seen.density.add(stage), excess.start(bins)),
      }),
      'global.schedule.method': defineSchedule({
        name: 'watched',
        run: (state) => (seen.depths.add(state.depth), steady.run(state, { growth: 1.03 })),
      }),
    })
    const running = place(fenced, { flow, threads: 1 })
    running.watch((step) => step?.last && (stage = flow.stages[running.stages.length]?.name))
    assert.ok((await running).placement.isLegal)
    const both = new Set(['global', 'refine'])
    assert.deepEqual(seen, { optimizer: both, density: both, depths: new Set([2, 1, 0]) })
  })

  it("takes ePlace's schedule in a paper's flow, and the user's density in a quadratic one", async () => {
    const standard = smallPeko(900)
    for (const flow of [
      flows.kapees3.with({
        'global.schedule.method': 'eplace',
        'global.solver.method': 'nesterov',
        'global.density.model': 'poisson',
      }),
      flows.kraftwerk2.with({ 'global.density.model': excess }),
    ]) {
      const { hpwl } = await place(standard, { flow, threads: 1 })
      assert.ok(hpwl < 1.45 * standard.optimum, `${flow.name}: ${hpwl / standard.optimum}`)
    }
  })
})

describe('an optimizer from a cell', () => {
  const inFirstStep = async (body) => {
    const probe = defineOptimizer({
      name: 'probe',
      *run(problem) {
        for (;;) yield body(problem)
      },
    })
    const flow = flows.flat.with({ 'global.solver.method': probe, 'global.maxIterations': 2 })
    await place(smallPeko(400), { flow, threads: 1 })
  }

  it('gets at a trial point the gradient that finite differences give, and then the old one again', async () => {
    let checks = 0
    await inFirstStep(({ x, evaluate, vectors: { create, combine, dot } }) => {
      const [here, there, again, trial, probe] = [create(), create(), create(), create(), create()]
      const value = evaluate(x, here)
      combine(trial, 0.8, x, 0, x)
      assert.notEqual(evaluate(trial, there), value)
      const step = 0.02 / Math.max(...there.map(Math.abs))
      const valueAt = (by) => (combine(probe, 1, trial, by, there), evaluate(probe))
      assertClose((valueAt(step) - valueAt(-step)) / (2 * step) / dot(there, there), 1, 0.02)
      assertClose(evaluate(x, again), value, 1e-5 * value)
      assertAllClose(again, here, 1e-4)
      // A plain loop changes the point too.
      for (let i = 0; i < x.length; i++) x[i] *= 0.8
      evaluate(x, again)
      assertAllClose(again, there, 1e-4)
      checks++
    })
    assert.equal(checks, 2)
  })

  it('is told of an array that is no vector, a NaN, and vectors made in its loop', async () => {
    await assert.rejects(
      inFirstStep(({ x, evaluate }) => evaluate(x.slice())),
      /vectors\.create/,
    )
    await assert.rejects(
      inFirstStep(({ x }) => (x[3] = NaN)),
      /not a number/,
    )
    await assert.rejects(
      inFirstStep(({ vectors }) => Array.from({ length: 200 }, vectors.create)),
      /before its loop/,
    )
  })
})

describe('a schedule from a cell', () => {
  const following = (body, flow = flows.flat) =>
    place(smallPeko(400), {
      flow: flow.with({ 'global.schedule.method': defineSchedule({ name: 'mine', run: body }) }),
    })

  it('has its λ in the trace, and follows a change of its parameter in mid-run', async () => {
    const running = place(smallPeko(400), { flow: flows.flat.with({ 'global.schedule.method': steady }) })
    const growth = async () => {
      const { penalty } = await running.step(2)
      return (await running.step()).penalty / penalty
    }
    await running.until(({ penalty }) => penalty > 0)
    assertClose(await growth(), 1.03, 1e-9)
    running.set({ 'global.steady.growth': 1.2 })
    assertClose(await growth(), 1.2, 1e-9)
    running.cancel()
  })

  it('can go back to a point that it saved', async () => {
    let lengths
    await following(function* (state) {
      state.penalty = state.balance()
      for (let i = 0; i < 5; i++) yield
      state.save()
      const saved = state.hpwl
      for (let i = 0; i < 20; i++) yield
      const later = state.hpwl
      state.rollBack()
      lengths = [later === saved, state.hpwl === saved]
    })
    assert.deepEqual(lengths, [false, true])
  })

  it("still has the flow's terms asked for their weights", async () => {
    let asked = 0
    const counting = defineTerm({ name: 'counting', reweight: () => () => void asked++ })
    await following(function* (state) {
      state.penalty = 1
      for (let i = 0; i < 80; i++) yield
    }, flows.flat.withTerm(counting))
    assert.equal(asked, flows.flat.stages.length + 10)
  })

  it("is refused with no λ, with a λ that is no number, and beside Uzawa's own", async () => {
    const refused = (body, pattern, flow) => assert.rejects(async () => following(body, flow), pattern)
    await refused(function* () {
      yield
    }, /must set `state.penalty`/)
    await refused(function* (state) {
      yield (state.penalty = NaN)
    }, /set λ to NaN/)
    await refused(() => {}, /must be a generator/)
    await refused(function* () {}, /'uzawa' brings its own schedule/, flows.mpl5)
  })
})

describe('a density model from a cell', () => {
  const at = randomDesign(1, { cells: 800, macros: 2, obstacles: 2 })
  const scaled = (value, slope, more = {}) =>
    defineDensity({
      name: 'scaled',
      start(bins) {
        const { evaluate } = excess.start(bins)
        return {
          ...more,
          evaluate(density, potential) {
            const penalty = evaluate(density, potential)
            potential.forEach((own, bin) => (potential[bin] = slope * own))
            return value * penalty
          },
        }
      },
    })

  it('passes the gradient check when it is right, as the built-in ones do, and fails it when it is not', () => {
    const plain = defineDensity({ name: 'plain', start: () => ({}) })
    const { none, ...spreading } = DENSITY_MODELS
    for (const model of [excess, plain, scaled(1, 1, { radius: 2 }), ...Object.values(spreading)]) {
      const { ok, error } = checkGradient(model, at)
      assert.ok(ok, `${model.name}: ${error}`)
    }
    for (const slope of [1.05, -1, 0]) assert.equal(checkGradient(scaled(1, slope), at).ok, false)
    assert.throws(() => checkGradient(none, at), /flat at this placement/)
  })

  it('places alike whatever its scale, since the schedule balances λ', async () => {
    const [small, large] = [
      await run({ 'global.density.model': scaled(2 ** -10, 2 ** -10) }),
      await run({ 'global.density.model': scaled(2 ** 10, 2 ** 10) }),
    ]
    assertClose(small.hpwl / large.hpwl, 1, 0.01)
  })

  it('is named when it gives something that is not finite', async () => {
    const infinite = defineDensity({ name: 'infinite', start: () => ({ gain: (u) => 1 / u }) })
    for (const model of [scaled(NaN, 1), scaled(1, NaN), infinite])
      await assert.rejects(async () => run({ 'global.density.model': model }), /Density model '(scaled|infinite)'/)
  })
})

describe('a wirelength model from a cell', () => {
  it('gives the same bits as a parameter and as a term, and may not be both', async () => {
    const asTerm = await place(design, { flow: quick.withTerm(deviation), threads: 1 })
    assert.deepEqual(bitsOf(await run({ 'global.wirelength.model': deviation })), bitsOf(asTerm))
    const both = quick.withTerm(deviation).with({ 'global.wirelength.model': deviation })
    await assert.rejects(async () => place(design, { flow: both }), /would be ignored/)
  })

  it('says whether it was compiled, and why not', async () => {
    let calls = 0
    const counting = defineWirelength({
      name: 'counting',
      span: (at, slopes, gamma) => (calls++, deviation.evaluate.model.span(at, slopes, gamma)),
    })
    const compiled = async (model) =>
      (await run({ 'global.wirelength.model': model })).trace.find((step) => 'compiled' in step).compiled
    assert.deepEqual([await compiled(deviation), await compiled(counting), calls > 0], [1, 0, true])
    assert.equal(checkGradient(deviation, design).notCompiled, undefined)
    assert.match(checkGradient(counting, design).notCompiled, /changes `calls`/)
  })

  it('adds up with another, each by its weight', () => {
    const placement = scattered(randomDesign(1), 1)
    const once = objectiveAt(placement, { flow: quick.withTerm(deviation) }).wirelength
    const flow = quick
      .withTerm(deviation)
      .withTerm(deviation, 'again')
      .with({ 'deviation.weight': 0.5, 'again.weight': 2 })
    const { value, gradient } = objectiveAt(placement, { flow }).wirelength
    assertClose(value / once.value, 2.5, 1e-5)
    assertAllClose(
      gradient.x,
      once.gradient.x.map((slope) => 2.5 * slope),
      1e-5,
    )
  })
})

describe('objectiveAt', () => {
  const placement = scattered(randomDesign(3, { cells: 80, macros: 1, obstacles: 1, site: 10 }), 1)
  const { movable, rowHeight } = placement.design

  for (const name of ['default', 'mpl5', 'aplace']) {
    it(`gives the gradients that finite differences give, in the design's units, for ${name}`, () => {
      const options = { flow: flows[name], gamma: 3 * rowHeight }
      const values = objectiveAt(placement, options)
      const step = 0.02 * rowHeight
      for (const half of ['wirelength', 'density']) {
        const { x } = values[half].gradient
        const steepest = [...movable].sort((a, b) => Math.abs(x[b]) - Math.abs(x[a])).slice(0, 5)
        for (const cell of steepest) {
          const valueAt = (by) => {
            const moved = placement.clone()
            moved.x[cell] += by
            return objectiveAt(moved, options)[half].value
          }
          assertClose((valueAt(step) - valueAt(-step)) / (2 * step) / x[cell], 1, 0.03, half)
        }
      }
    })
  }

  it("has a wirelength that tends to HPWL, and the user's model as the user's own code gives it", () => {
    const mesh = scattered(smallPeko(400), 2)
    assertClose(objectiveAt(mesh, { gamma: 0.01 }).wirelength.value / mesh.weightedHpwl, 1, 1e-4)
    const far = defineWirelength({
      name: 'far',
      span: (at, slopes, gamma) => at.reduce((sum, x, pin) => ((slopes[pin] = x / gamma), sum + x ** 2 / gamma / 2), 0),
    })
    const gradient = { x: new Float64Array(mesh.x.length), y: new Float64Array(mesh.x.length) }
    const value = far.evaluate(mesh, gradient, {}, 50)
    const { wirelength } = objectiveAt(mesh, {
      flow: flows.default.with({ 'global.wirelength.model': far }),
      gamma: 50,
    })
    assertClose(wirelength.value / value, 1, 1e-4)
    assertAllClose(wirelength.gradient.y, gradient.y, 1e-4)
  })

  it('has a field whose arrows point away from a clump', () => {
    const clump = scattered(smallPeko(400), 2)
    const { core } = clump.design
    for (const cell of clump.design.movable) clump.x[cell] = core.x + 0.2 * (clump.x[cell] - core.x)
    const [map, arrows] = plot.field(objectiveAt(clump)).spec.data
    assert.ok(map.z[3][0] > map.z[3].at(-1))
    const tails = arrows.x.flatMap((x, i) => (i % 6 === 0 && x > core.x + 0.3 * core.width ? [i] : []))
    assert.ok(tails.length > 100 && tails.every((i) => arrows.x[i + 1] > arrows.x[i]))
  })

  it('refuses a flow with no such objective', () => {
    assert.throws(() => objectiveAt(placement, { flow: flows.dragon }), /No stage of flow 'dragon'/)
    assert.throws(() => objectiveAt(placement, { stage: 'legalize' }), /Stage 'legalize' does not have/)
  })
})

describe('a stage with parameters that were written out for the first release', () => {
  it('runs as it did', async () => {
    const old = (stage, added) => ({
      ...stage,
      run: (placement, params, context) =>
        stage.run(
          placement,
          Object.fromEntries(Object.entries(params).filter(([name]) => !added.includes(name))),
          context,
        ),
    })
    for (const [stage, added] of [
      [stages.electrostatic, ['density', 'solver', 'schedule', 'uzawa']],
      [stages.nonlinear, ['schedule']],
    ]) {
      const placed = async (use) => bitsOf(await place(smallPeko(400), { flow: flows.flat.replace('global', use) }))
      assert.deepEqual(await placed(old(stage, added)), await placed(stage))
    }
  })
})
