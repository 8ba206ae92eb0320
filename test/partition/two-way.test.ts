import assert from 'node:assert/strict'
import { MaxFlow } from '../../lib/core/numeric/max-flow'
import { Random } from '../../lib/core/numeric/random'
import { biasedRandom, exhaustive } from '../../lib/partition/first-cuts'
import { refineByFlow } from '../../lib/partition/flow-refinement'
import { Fm } from '../../lib/partition/fm'
import { GainBuckets } from '../../lib/partition/gain-buckets'
import { Line } from '../../lib/partition/nap'
import { TwoWay } from '../../lib/partition/two-way'
import { finish, assertAllClose, assertClose, forSeeds, numericGradient } from '../support/designs'
import { cutOf, graphOf, randomGraph } from '../support/graphs'

function problemOf(graph, share = 0.55, fixed = []) {
  const total = graph.vertexWeight.reduce((a, b) => a + b)
  return {
    graph,
    most: [share * total, share * total],
    fixed: Int8Array.from(graph.vertexWeight, (_, v) => fixed[v] ?? -1),
  }
}

describe('a two-way cut', () => {
  it('keeps its cut and every gain equal to recounted ones, and names each vertex whose gain changed', () =>
    forSeeds(20, (seed) => {
      const [graph, random] = [randomGraph(seed, 25), new Random(seed)]
      const state = biasedRandom(problemOf(graph), random)
      for (let move = 0; move < 40; move++) {
        const [vertex, before] = [random.below(25), state.gain.slice()]
        state.move(vertex)
        const touched = [vertex, ...state.touched.subarray(0, state.touchedCount)]
        assertClose(state.cut, cutOf(graph, state.side), 1e-9)
        state.gain.forEach((gain, v) => {
          assertClose(gain, state.cut - cutOf(graph, state.side.with(v, 1 - state.side[v])), 1e-9)
          assert.ok(gain === before[v] || touched.includes(v))
        })
      }
    }))

  it('is found exactly for a few vertices, as brute force finds it', () =>
    forSeeds(20, (seed) => {
      const problem = problemOf(randomGraph(seed, 9), 0.6, [1])
      const { graph, most } = problem
      const weightOn = (side, own) =>
        graph.vertexWeight.reduce((sum, weight, v) => sum + (side[v] === own ? weight : 0), 0)
      const all = Array.from({ length: 256 }, (_, code) =>
        Array.from({ length: 9 }, (_, v) => ((2 * code + 1) >> v) & 1),
      )
      const balanced = all.filter((side) => weightOn(side, 0) <= most[0] && weightOn(side, 1) <= most[1])
      assertClose(exhaustive(problem).cut, Math.min(...balanced.map((side) => cutOf(graph, side))), 1e-9)
    }))
})

describe('gain buckets', () => {
  it('give each side its highest gain, the latest first', () => {
    const buckets = new GainBuckets(graphOf(4, [[0, 1, 2, 3]], { netWeight: [5] }))
    for (const [vertex, side, gain] of [
      [0, 0, 2],
      [1, 0, 2],
      [2, 1, -5],
      [3, 0, 5],
      [3, 0, -1],
    ])
      buckets.set(vertex, side, gain)
    const drained = [0, 0, 0, 0, 1].map((side) => {
      const vertex = buckets.top(side)
      if (vertex >= 0) buckets.remove(vertex)
      return vertex
    })
    assert.deepEqual(drained, [1, 0, 3, -1, 2])
  })
})

describe('FM', () => {
  it('ends balanced, with fixed vertices in place, and with no single move left that helps', () =>
    forSeeds(20, (seed) => {
      const problem = problemOf(randomGraph(seed, 60, { isWhole: true }), 0.7, [0, 1, 0])
      const random = new Random(seed)
      const state = biasedRandom(problem, random)
      const before = state.cut
      new Fm(problem, random).refine(state, { passes: 100, patience: Infinity })
      assert.deepEqual([state.excess, ...state.side.subarray(0, 3)], [0, 0, 1, 0])
      assert.ok(state.cut < before)
      const room = Math.min(...[0, 1].map((side) => problem.most[side] - state.weight[side]))
      if (room > 4) assert.ok(state.gain.subarray(3).every((gain) => gain <= 0))
    }))
})

describe('maximum flow', () => {
  it('equals the least cut that brute force finds, also after more nodes become terminals', () =>
    forSeeds(40, (seed) => {
      const random = new Random(seed)
      const arcs = Array.from({ length: 24 }, () => [random.below(8), random.below(8), 1 + random.below(5)])
      const flow = new MaxFlow(8, arcs.flat())
      for (const roles of [
        [1, -1],
        [1, -1, 1, -1],
      ]) {
        flow.role.set(roles)
        const sets = [...Array(256).keys()].filter((set) =>
          roles.every((role, node) => ((set >> node) & 1) === +(role > 0)),
        )
        const leaving = (set) =>
          arcs.reduce((sum, [from, to, capacity]) => sum + ((set >> from) & ~(set >> to) & 1) * capacity, 0)
        assert.equal(flow.augment(), Math.min(...sets.map(leaving)))
      }
    }))
})

describe('flow-based refinement', () => {
  it('straightens a ragged cut through a grid', () => {
    const [columns, rows] = [20, 8]
    const cells = [...Array(columns * rows).keys()]
    const edges = cells
      .flatMap((v) => [v % columns < columns - 1 && [v, v + 1], v + columns < cells.length && [v, v + columns]])
      .filter(Boolean)
    const side = Uint8Array.from(cells, (v) => +(v % columns >= 9 + 2 * (Math.floor(v / columns) % 2)))
    const state = new TwoWay(problemOf(graphOf(cells.length, edges), 0.5), side)
    assert.ok(finish(refineByFlow(state, new Random(1))))
    assert.deepEqual([state.cut, state.excess], [rows, 0])
  })

  it('never makes a cut worse or unbalanced, and moves no fixed vertex', async () => {
    let gains = 0
    await forSeeds(30, (seed) => {
      const random = new Random(seed)
      const state = biasedRandom(problemOf(randomGraph(seed, 80), 0.6, [0, 1]), random)
      const before = state.cut
      const hasGained = finish(refineByFlow(state, random))
      assert.deepEqual(
        [state.cut < before, state.cut > before, state.excess, state.side[0], state.side[1]],
        [hasGained, false, 0, 0, 1],
      )
      gains += +hasGained
    })
    assert.ok(gains > 10)
  })
})

describe("NAP's objective", () => {
  for (const [part, gradient] of [
    ['wirelength', 'wire'],
    ['penalty', 'density'],
  ]) {
    it(`has the gradient that finite differences give, for its ${part}`, () => {
      for (const power of [1, 4]) {
        const line = new Line(problemOf(randomGraph(1, 20)))
        const at = line.x.map((_, v) => ((v + 0.5) / 20) ** power)
        const numeric = numericGradient((x) => (line.x.set(x), line[part]()), at, 1e-7)
        line.x.set(at)
        line[part]()
        assertAllClose(line[gradient], numeric, 1e-4)
      }
    })
  }
})
