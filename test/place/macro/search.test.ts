import assert from 'node:assert/strict'
import { Workspace } from '../../../lib/core/kernels/workspace'
import { indices } from '../../../lib/core/model/arrays'
import { constrain, defineStage, DesignBuilder, flows, place, Placement, stages } from '../../../lib'
import { macros } from '../../../lib/core/model/layout'
import { Random } from '../../../lib/core/numeric/random'
import { MacroSet } from '../../../lib/place/legalize/macros/macro-set'
import { ClusterMoves } from '../../../lib/place/macro/search/cluster-moves'
import { CoarseCost } from '../../../lib/place/macro/search/coarse-cost'
import { CoarseNetlist } from '../../../lib/place/macro/search/coarse-netlist'
import { MacroMoves } from '../../../lib/place/macro/search/macro-moves'
import { assertClose, forSeeds, randomDesign, runStage, scattered } from '../../support/designs'

/** Six equal macros side by side in a core that they fill. Each is wired to a pad, and starts under another's. */
function shuffledBank({ pinX = 0 } = {}) {
  const builder = new DesignBuilder('bank')
  for (let row = 0; row < 6; row++) builder.addRow({ x: 0, y: 10 * row, width: 240, height: 10, siteWidth: 1 })
  ;[4, 2, 5, 0, 1, 3].forEach((slot, i) => {
    const [macro, pad] = [builder.addCell(`m${i}`, 40, 60), builder.addCell(`p${i}`, 0, 0)]
    builder.locate(macro, 40 * slot, 0)
    builder.locate(pad, 40 * i + 20 - pinX, 70)
    builder.fix(pad)
    builder.addNet([pad])
    builder.addPin(macro, pinX, 0)
  })
  return builder.build()
}

function searched(design, settings = {}, context = {}) {
  const placement = Placement.given(design).clone()
  runStage(stages.macroSearch, placement, { effort: 500, ...settings }, undefined, context)
  assert.deepEqual(placement.violations(), [])
  return placement
}

/** The larger of the gaps along x and along y between two cells. It is negative if they overlap. */
function gapBetween({ x, y, width, height }, a, b) {
  const along = (at, size) => Math.max(at[a] - at[b] - size[b], at[b] - at[a] - size[a])
  return Math.max(along(x, width), along(y, height))
}

describe('the macro search', () => {
  it('finds the best order of equal macros', () => assert.equal(searched(shuffledBank()).hpwl, 6 * 40))

  it('is the macro legalizer at an effort of 0', () => {
    const design = randomDesign(1, { macros: 8, fill: 0.5 })
    const [ours, plain] = [scattered(design, 1), scattered(design, 1)]
    runStage(stages.macroSearch, ours, { effort: 0 })
    runStage(stages.macroLegalizer, plain)
    assert.deepEqual(ours, plain)
  })

  it('mirrors macros only when asked', () => {
    const design = shuffledBank({ pinX: 8 })
    const [upright, flipped] = [searched(design), searched(design, { flips: true })]
    assert.deepEqual([upright.hpwl, upright.orientation.some(Boolean)], [6 * (40 + 16), false])
    assert.equal(flipped.hpwl, 6 * 40)
  })

  it('gives up a gain that costs a term of the flow more', () => {
    const design = shuffledBank()
    const anchor = (weight) => ({ name: 'anchor', weight, evaluate: ({ x }) => Math.abs(x[0] - design.givenX[0]) })
    assert.equal(searched(design, {}, { terms: [anchor(100)] }).x[0], design.givenX[0])
    assert.equal(searched(design, {}, { terms: [anchor(0.01)] }).x[0], 0)
  })

  it('keeps its cost equal to one that is worked out afresh, and its macros apart', () =>
    forSeeds(10, (seed) => {
      const placement = scattered(randomDesign(seed, { cells: 300, macros: 10, obstacles: 2, fill: 0.5 }), seed)
      runStage(stages.macroLegalizer, placement)
      const layout = placement.layout()
      const set = new MacroSet(placement, macros(layout))
      const [netlist, random] = [new CoarseNetlist(set, 2, new Workspace(1)), new Random(seed)]
      const settings = { binSide: 3, targetDensity: 0.8, overflowPrice: 5 }
      const cost = new CoarseCost(set, netlist, settings)
      const clusters = new ClusterMoves(netlist, cost, set.count, set.inRows(layout.design.core), 3)
      const moves = new MacroMoves(set, netlist, cost, clusters, Array(set.count).fill([0, 1]))
      const before = cost.total
      for (let move = 0; move < 2000; move++) {
        if (Number.isNaN(moves.propose(random))) continue
        if (move % 2) moves.accept()
        else moves.reject()
      }
      assert.notEqual(cost.total, before)
      assertClose(cost.total, new CoarseCost(set, netlist, settings).total, 1e-6)
      const span = (net, axis) => {
        const pins = indices(netlist.pinNet.length, (pin) => netlist.pinNet[pin] === net)
        const at = [...pins].map(
          (pin) => netlist.centres[2 * netlist.pinObject[pin] + axis] + netlist.pinOffset[2 * pin + axis],
        )
        return Math.max(...at) - Math.min(...at)
      }
      const length = netlist.netWeight.reduce((sum, weight, net) => sum + weight * (span(net, 0) + span(net, 1)), 0)
      assertClose(cost.wirelength, length, 1e-9)
      moves.write()
      for (const a of set.cells) for (const b of set.cells) assert.ok(a === b || gapBetween(layout, a, b) > -1e-6)
    }))
})

describe('a halo and a channel', () => {
  const design = randomDesign(4, { cells: 600, macros: 8, fill: 0.45 })
  const large = [...macros(Placement.blank(design).layout())]
  const leastGap = ({ placement }, others, from = large) =>
    Math.min(...from.flatMap((a) => others.flatMap((b) => (a === b ? [] : gapBetween(placement.layout(), a, b)))))
  const placed = (settings, subject = design, options = {}) =>
    place(subject, { flow: flows.default.with(settings), ...options })

  it('are both absent unless asked for', async () => {
    const result = await placed({})
    assert.ok(leastGap(result, large) < 15 && leastGap(result, [...design.movable]) < 1e-6)
  })

  it('a halo keeps every cell away, also from a legal and shorter start', async () => {
    const from = (await placed({})).placement
    for (const options of [{}, { from }])
      assert.ok(leastGap(await placed({ 'macros.halo': 7 }, design, options), [...design.movable]) >= 7)
  })

  it('a channel parts the macros, and is open to cells', async () => {
    const result = await placed({ 'macros.channel': 25 })
    assert.ok(leastGap(result, large) >= 25)
    assert.ok(leastGap(result, [...design.movable]) < 1e-6)
  })

  it('hold around fixed macros, and beside a fence', async () => {
    const data = design.toData()
    const [block] = large
    const [kind, height, givenX, givenY] = [data.kind, data.height, data.givenX, data.givenY].map((own) => own.slice())
    ;[kind[block], height[block], givenX[block], givenY[block]] = [1, 60, 100, 100]
    const fence = { kind: 'fence', cells: ['c0', 'c1', 'c2'], x: [-50, 10], y: [-50, -10] }
    const subject = constrain(new design.constructor({ ...data, kind, height, givenX, givenY }), [fence])
    const result = await placed({ 'macros.halo': 7, 'macros.channel': 30 }, subject)
    assert.ok(leastGap(result, [...subject.movable]) >= 7)
    assert.ok(leastGap(result, large) >= 30)
  })

  it('a later stage that closes a channel fails the run', async () => {
    const closer = defineStage({
      name: 'closer',
      *run({ x, y, design: { width } }) {
        ;[x[large[1]], y[large[1]]] = [x[large[0]] + width[large[0]], y[large[0]]]
        yield { fraction: 1 }
      },
    })
    const run = place(design, { flow: flows.default.with({ 'macros.channel': 25 }).insertAfter('detail', closer) })
    await assert.rejects(run, /illegal/)
    assert.ok(run.placementProblem.violations().some(({ message }) => /channel of less than 25/.test(message)))
  })

  it('flips without a search give a warning', async () =>
    assert.match((await placed({ 'macros.effort': 0, 'macros.flips': true })).warnings.join(), /'flips' has no effect/))

  it('a later stage that enters the halo fails the run', async () => {
    const intruder = defineStage({
      name: 'intruder',
      *run({ x, y, design: { width } }) {
        ;[x[0], y[0]] = [x[large[0]] + width[large[0]], y[large[0]]]
        yield { fraction: 1 }
      },
    })
    const flow = flows.default.with({ 'macros.halo': 20 }).insertAfter('detail', intruder)
    await assert.rejects(place(design, { flow }), /illegal.*halo/)
  })
})
