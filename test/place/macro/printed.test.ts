import assert from 'node:assert/strict'
import { Flow, flows, load, NoLegalResultError, place, Placement, stages } from '../../../lib'
import { constraintGraphPrinted } from '../../../lib/papers/constraint-graph/recipe'
import { flopPrinted } from '../../../lib/papers/flop/recipe'
import { mpTreePrinted } from '../../../lib/papers/mp-tree/recipe'
import { xdpPrinted } from '../../../lib/papers/xdp/recipe'
import { largeMacros } from '../../../lib/place/macro/large-macros'
import { relieve } from '../../../lib/place/macro/xdp/relief'
import { finish, forSeeds, handMade, randomDesign, runStage, scattered, smallPeko } from '../../support/designs'
import { describeWith } from '../../support/environment'

const run = (design, flow, more) => place(design, { flow, threads: 1, ...more })
const noResult = (pattern) => (error) => error instanceof NoLegalResultError && pattern.test(error.message)
const rowsOf = (count, width) => Array.from({ length: count }, (_, row) => [0, 10 * row, width])
const large = { 'macros.large.area': 2 }

for (const [flow, cause] of [
  [xdpPrinted, /`fallback` is off/],
  [mpTreePrinted.with({ 'macros.large.area': 1, 'macros.moves': 300 }), /`fallback` is off/],
  [constraintGraphPrinted.with({ 'macros.moves': 100 }), /`fallback` is off/],
  [flopPrinted.with({ ...large, 'macros.blockArea': 0.1 }), /No slicing floorplan/],
]) {
  describe(`the flow ${flow.name}`, () => {
    it('places a mesh near its optimum', async () => {
      const mesh = smallPeko(900)
      const { hpwl } = await run(mesh, flow)
      assert.ok(hpwl < 1.6 * mesh.optimum, `${hpwl / mesh.optimum}`)
    })

    it('ends legal where macros have room', () =>
      forSeeds(3, async (seed) => {
        const design = randomDesign(seed, { cells: 150, macros: 5, fill: 0.6 })
        assert.deepEqual((await run(design, flow, { seed })).placement.violations(), [])
      }))

    it('fails, and says why, where they have none', () =>
      assert.rejects(run(handMade(rowsOf(3, 30), Array(2).fill([16, 20]), [[0, 1]]), flow), noResult(cause)))
  })
}

describe("XDP's windows", () => {
  it('end where passes end that remember no settled window', () =>
    forSeeds(4, async (seed) => {
      const design = randomDesign(seed, { cells: 300, fill: 0.8 })
      const { placement } = await run(design, Flow.of('rough', { legalize: stages.abacus }), {
        from: scattered(design, seed),
      })
      const [together, apart] = [placement.clone(), placement.clone()]
      const settings = { leastGain: 0, shift: seed % 2 === 0 }
      runStage(stages.windowSwapping, together, { ...settings, rounds: 10 })
      for (let pass = 0; pass < 10; pass++) runStage(stages.windowSwapping, apart, { ...settings, rounds: 1 })
      assert.ok(together.hpwl < placement.hpwl)
      assert.deepEqual([together.x, together.y], [apart.x, apart.y])
    }))
})

describe('a fallback', () => {
  it("parts the macros where XDP's graphs are left infeasible, unless it is off", async () => {
    const design = handMade(rowsOf(4, 30), [
      [20, 20, 0, 8],
      [20, 20, 10, 10],
    ])
    const place = (fallback) =>
      run(design, flows.xdp.with({ 'macros.rounds': 0, 'macros.fallback': fallback }), {
        from: Placement.given(design),
      })
    assert.ok((await place(true)).placement.isLegal)
    await assert.rejects(place(false), noResult(/macro 'a' .* left it overlapping/))
  })

  it('finds the macro legalizer another order, unless it is off', async () => {
    const design = handMade(rowsOf(2, 30), [
      [16, 20, 7, 0],
      [14, 20, 8, 0],
    ])
    const flow = Flow.of('macros', { macros: stages.macroLegalizer }).with({ 'macros.sweeps': 0 })
    const place = (fallback) =>
      run(design, flow.with({ 'macros.fallback': fallback }), { from: Placement.given(design) })
    assert.ok((await place(true)).placement.isLegal)
    await assert.rejects(place(false), noResult(/No free spot .* 'b'/))
  })
})

describe("XDP's relief", () => {
  it('sends up the cell whose net is there', () => {
    for (const drawn of [0, 1, 2]) {
      const cells = [...[0, 5, 10].map((x) => [10, 10, x, 0]), [0, 0, 10, 40, 'fixed']]
      const placement = Placement.given(handMade(rowsOf(2, 20), cells, [[drawn, 3]]))
      finish(relieve(placement.layout(), false))
      assert.deepEqual(
        [...placement.y.subarray(0, 3)],
        [0, 1, 2].map((cell) => (cell === drawn ? 10 : 0)),
      )
    }
  })

  it('leads its flow past a sliver that no cell fits', () => {
    const cells = [...[0, 5, 10].map((x) => [10, 10, x, 0]), [17, 10, 3, 10, 'fixed'], [0, 0, 10, 40, 'fixed']]
    const placement = Placement.given(handMade(rowsOf(3, 20), cells, [[0, 4]]))
    finish(relieve(placement.layout(), false))
    assert.deepEqual([...placement.y.subarray(0, 3)], [20, 0, 0])
  })

  it('is needed less once the cells have settled around the macros', async () => {
    const design = randomDesign(2, { cells: 600, macros: 40, fill: 0.95 })
    const leftOver = async (flow) =>
      (await run(design, flow.without('detail'))).trace.find((step) => 'leftOver' in step).leftOver
    const [settled, unsettled] = [await leftOver(flows.xdp), await leftOver(flows.xdp.without('refine'))]
    assert.ok(settled < unsettled, `${settled}, ${unsettled}`)
  })
})

describe('four independent packing trees', () => {
  // Three macros start in the lower left quarter, which holds two.
  const macros = [0, 2, 4].map((x) => [20, 20, x, 0])
  const packed = (design, trees) => {
    const placement = Placement.given(design)
    const settings = { trees, 'large.area': 0, moves: 300, rotate: false }
    return { misfit: runStage(stages.mpTreeMacros, placement, settings).at(-1).misfit, placement }
  }

  it('overfill a quarter where the MP-tree finds room', () => {
    const design = handMade(rowsOf(4, 80), macros)
    assert.deepEqual([packed(design, 'joined').misfit, packed(design, 'independent').misfit], [0, 2])
  })

  it('pack each macro to the corner of the quarter that it starts in', () => {
    const starts = [
      [15, 10],
      [45, 15],
      [10, 45],
      [42, 42],
    ]
    const { misfit, placement } = packed(
      handMade(
        rowsOf(8, 80),
        starts.map((at) => [20, 20, ...at]),
      ),
      'independent',
    )
    assert.deepEqual([misfit, [...placement.x], [...placement.y]], [0, [0, 60, 0, 60], [0, 0, 60, 60]])
  })
})

describe("FLOP's floorplan", () => {
  const floorplanned = (design, settings) => {
    const placement = scattered(design, 1)
    const [figures] = runStage(stages.flopMacros, placement, { 'large.area': 2, blockArea: 0.03, ...settings })
    return { ...figures, orientations: [...placement.orientation] }
  }

  it('mirrors macros by a switch of its own', () => {
    const design = randomDesign(3, { cells: 100, macros: 8, fill: 0.5 })
    const isMirrored = (settings) => floorplanned(design, { rotate: false, ...settings }).orientations.some(Boolean)
    assert.deepEqual([isMirrored({}), isMirrored({ mirror: 'always' })], [false, true])
  })

  it("keeps equation 1's inflation by DeFer's further runs, where one run would shrink the blocks", () => {
    const design = randomDesign(1, { cells: 100, macros: 10, fill: 0.85 })
    const [once, persistent] = [0, 8].map((runs) => floorplanned(design, { runs, rotate: false }))
    assert.ok(once.inflation < 1, `${once.inflation}`)
    assert.deepEqual([persistent.inflation.toFixed(3), persistent.misfit], ['1.035', 0])
  })
})

describeWith(['benchmarks'], "the MP-tree paper's rule for large macros", () => {
  it("gives Table VIII's counts", async () => {
    const { large: rule } = mpTreePrinted.stages[mpTreePrinted.indexOf('macros')].params
    for (const [name, count] of Object.entries({ ibm01: 0, ibm02: 4, ibm04: 3, ibm07: 7, ibm08: 4 }))
      assert.equal(largeMacros(Placement.given(await load(`iccad04/${name}`)).layout(), rule).length, count, name)
  })
})
