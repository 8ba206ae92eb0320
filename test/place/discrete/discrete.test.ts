import assert from 'node:assert/strict'
import { Placement } from '../../../lib'
import { BinMoves } from '../../../lib/place/discrete/bin-moves'
import { BinnedCells } from '../../../lib/place/discrete/binned-cells'
import { ExactWeights } from '../../../lib/partition/exact-weights'
import { packsFirstFit } from '../../../lib/place/discrete/first-fit'
import { ShiftingSwaps } from '../../../lib/place/discrete/shifting-swaps'
import { Slots } from '../../../lib/place/discrete/slots'
import { SubsetMoves } from '../../../lib/place/discrete/subset-moves'
import { anneal } from '../../../lib/core/numeric/annealer'
import { Random } from '../../../lib/core/numeric/random'
import { cooling, equilibriumTemperature } from '../../../lib/core/numeric/schedules'
import {
  assertClose,
  forSeeds,
  handMade,
  permutations,
  randomDesign,
  scattered,
  smallPeko,
} from '../../support/designs'
import { cutOf } from '../../support/graphs'

function binned(placement, binCount) {
  const layout = placement.layout()
  const slots = Slots.about(layout, binCount)
  return new BinnedCells(layout, slots, slots.deal(layout))
}

describe('a cell in a bin', () => {
  it('is aimed at the bin where its nets are shortest, as trying every bin finds', () =>
    forSeeds(10, (seed) => {
      const random = new Random(seed)
      const nets = Array.from({ length: 12 }, () => [0, 0, 0].map(() => random.below(8)))
      const layout = Placement.given(handMade([[0, 0, 80]], Array(8).fill([10, 10]), nets)).layout()
      const cells = new BinnedCells(
        layout,
        new Slots(layout, 8, 1),
        random.shuffle(Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7)),
      )
      for (let cell = 0; cell < 8; cell++) {
        const costs = Array.from({ length: 8 }, (_, bin) => {
          cells.move(cell, bin)
          const cost = cells.cost()
          cells.undo()
          return cost
        })
        assert.ok(costs[cells.bestBin(cell)] < Math.min(...costs) + 0.1)
      }
    }))
})

describe('the annealer', () => {
  it('visits two states as often as Boltzmann says', () => {
    let [state, high] = [0, 0]
    const coin = { propose: () => ((high += state), state ? -1 : 1), accept: () => (state = 1 - state), reject() {} }
    const oneTemperature = (function* () {
      yield { temperature: 0.7, moves: 1e5, range: 1 }
    })()
    assert.equal([...anneal(coin, oneTemperature, new Random(1))].at(-1).temperature, 0.7)
    assertClose(high / 1e5, 1 / (1 + Math.exp(1 / 0.7)), 0.005)
  })

  it('finds the temperature at which moves gain as much as they cost', () =>
    assertClose(equilibriumTemperature([-1, 4]), 4 / Math.log(4), 1e-6))

  it('finds the best order of six cells, as brute force does', () =>
    forSeeds(5, (seed) => {
      const random = new Random(seed)
      const nets = Array.from({ length: 9 }, () => [0, 0, 0].map(() => random.below(6)))
      const placement = Placement.given(handMade([[0, 0, 60]], Array(6).fill([10, 10]), nets))
      const layout = placement.layout()
      const cells = new BinnedCells(layout, new Slots(layout, 6, 1), Int32Array.of(0, 1, 2, 3, 4, 5))
      const schedule = cooling({ temperature: 50, moves: 300, range: 1, leastRange: 1, end: 0.5 }, () => 0.9)
      assert.ok([...anneal(new BinMoves(cells, { groupings: [] }), schedule, random)].length > 30)
      const span = (net, order) => 10 * (Math.max(...net.map((c) => order[c])) - Math.min(...net.map((c) => order[c])))
      const least = Math.min(
        ...permutations([0, 1, 2, 3, 4, 5]).map((order) => nets.reduce((sum, net) => sum + span(net, order), 0)),
      )
      assertClose(cells.incremental.commit(), least, 0.2)
    }))
})

describe('cells in bins', () => {
  it('have incremental costs that add up to the change in HPWL, and keep to their limits', () =>
    forSeeds(8, (seed) => {
      const placement = scattered(randomDesign(seed, { obstacles: 2 }), seed)
      const cells = binned(placement, 30)
      const limit = Math.max(...cells.load)
      const moves = new BinMoves(cells, {
        groupings: [{ groupOf: (column, row) => 100 * row + column, limit }],
        aimed: 0.3,
      })
      cells.incremental.commit()
      const before = placement.hpwl
      const schedule = cooling({ temperature: 20, moves: 500, range: 1, leastRange: 0.2, end: 5 }, () => 0.5)
      const change = [...anneal(moves, schedule, new Random(seed))].reduce(
        (sum, temperatureStep) => sum + temperatureStep.change,
        0,
      )
      cells.incremental.commit()
      assertClose(placement.hpwl, before + change, 1e-6)
      assert.ok(change < 0)
      cells.members.forEach((members, bin) => {
        assert.ok(members.every((cell) => cells.binOf[cell] === bin))
        assert.ok(members.reduce((sum, cell) => sum + cells.area[cell], 0) <= limit)
      })
    }))

  it("shift by the difference in width after each of Algorithm 5's swaps, and keep their rows' limit", () =>
    forSeeds(4, (seed) => {
      const design = randomDesign(seed, { macros: 0, obstacles: 0 })
      const cells = binned(scattered(design, seed), 30)
      const { columns, rows, x } = cells.slots
      const rowLoads = () =>
        Array.from({ length: rows }, (_, row) =>
          cells.load.slice(row * columns, (row + 1) * columns).reduce((a, b) => a + b),
        )
      const limit = Math.max(...rowLoads())
      const perArea = (rows * design.core.width) / design.movableArea
      const abutting = () => {
        let left = 0
        return cells.load.map(
          (area, bin) => (left = (bin % columns ? left : 0) + area * perArea) - (area * perArea) / 2,
        )
      }
      x.set(abutting())
      cells.follow()
      const before = cells.incremental.commit()
      const schedule = cooling({ temperature: 20, moves: 1000, range: 1, leastRange: 0.2, end: 1 }, () => 0.5)
      Array.from(anneal(new ShiftingSwaps(cells, design.core.width, limit), schedule, new Random(seed)))
      abutting().forEach((centre, bin) => assertClose(x[bin], centre, 1e-6))
      cells.follow()
      assert.ok(cells.incremental.commit() < before && Math.max(...rowLoads()) <= limit + 1e-9)
    }))

  it('are dealt evenly, to within one cell', () => {
    const counts = binned(scattered(smallPeko(400), 1), 100).members.map(({ length }) => length)
    assert.ok(Math.max(...counts) - Math.min(...counts) <= 1)
  })

  for (const name of ['relax', 'gotoChain']) {
    it(`only gain by mPL4's ${name}, and no bin grows past its limit`, () => {
      const cells = binned(scattered(randomDesign(1, { cells: 300 }), 1), 100)
      const moves = new SubsetMoves(cells)
      const limit = Math.max(...cells.load, cells.load.reduce((a, b) => a + b) * (1 / cells.slots.count + 0.6 / 300))
      const order = moves.depthFirst(0)
      assert.equal(new Set(order).size, 300)
      const lengths = [cells.incremental.commit()]
      for (let i = 0; i < 300; i += 3) {
        if (name === 'relax') moves.relax(order.slice(i, i + 3))
        else moves.gotoChain(i, 4)
        lengths.push(cells.incremental.commit())
      }
      assert.ok(lengths.every((length, i) => i === 0 || length <= lengths[i - 1] + 1e-9))
      assert.ok(lengths.at(-1) < 0.97 * lengths[0] && Math.max(...cells.load) <= limit + 1e-9)
    })
  }
})

describe('exact net weights', () => {
  it("are NTUplace's Figure 2 with a single weight for a net", () => {
    const weightsWith = (...outside) => {
      const cells = [0, 0, ...outside].map((x) => [2, 10, x - 1, 0])
      const layout = Placement.given(handMade([[0, 0, 100]], cells, [[...cells.keys()]])).layout()
      return [...new ExactWeights(layout, 'single').graphOf(Int32Array.of(0, 1), 'x', 30, 70).netWeight]
    }
    assert.deepEqual(
      [weightsWith(), weightsWith(5, 10), weightsWith(35, 45), weightsWith(10, 90)],
      [[40], [40], [20], []],
    )
  })

  it('make the cut differ from HPWL by a constant, whichever side each cell takes', () =>
    forSeeds(10, (seed) => {
      const random = new Random(seed)
      const cells = Array.from({ length: 12 }, () => [2, 10, random.between(0, 100), 0])
      const nets = Array.from({ length: 16 }, () => Array.from({ length: 2 + random.below(3) }, () => random.below(12)))
      const placement = Placement.given(handMade([[0, 0, 100]], cells, nets))
      const graph = new ExactWeights(placement.layout()).graphOf(Int32Array.of(0, 1, 2, 3, 4), 'x', 30, 70)
      const gaps = Array.from({ length: 32 }, (_, code) => {
        const side = [0, 1, 2, 3, 4].map((cell) => (code >> cell) & 1)
        placement.x.set(side.map((own) => 29 + 40 * own))
        return placement.hpwl - cutOf(graph, [...side, 0, 1])
      })
      assertClose(Math.max(...gaps), Math.min(...gaps), 1e-6)
    }))
})

describe('first-fit look-ahead', () => {
  it('sees that area alone is not enough', () => {
    const packs = (cells) =>
      packsFirstFit(
        Placement.given(handMade([[0, 0, 10]], cells)).layout(),
        Int32Array.from(cells.keys()),
        { x: 0, y: 0, width: 10, height: 20 },
        200,
      )
    const row = (width) => [width, 10]
    assert.deepEqual(
      [
        packs([6, 6, 4, 4].map(row)),
        packs([6, 6, 6].map(row)),
        packs([
          [6, 20],
          [4, 20],
        ]),
        packs([
          [6, 15],
          [5, 15],
        ]),
      ],
      [true, false, true, false],
    )
  })
})
