import assert from 'node:assert/strict'
import { geometricMean } from 'simple-statistics'
import { DesignBuilder, flows, load, place, Placement, plot, terms, timing, transform } from '../../../lib'
import { Random } from '../../../lib/core/numeric/random'
import { pathShares } from '../../../lib/place/timing/path-shares'
import { assertClose, forSeeds, randomDesign } from '../../support/designs'
import { describeWith } from '../../support/environment'

const { addTiming } = transform
const MODEL = { cellDelay: 10, driverResistance: 2, pinCapacitance: 1, wireResistance: 0.5, wireCapacitance: 0.2 }

/** Cells are points, in rows 1 high. Each net is its driver and then its sinks. */
function circuit(points, nets, options) {
  const builder = new DesignBuilder('circuit')
  builder.addRow({ x: 0, y: 0, width: 100, height: 1, siteWidth: 1 })
  for (const [name, [x, y]] of Object.entries(points)) builder.locate(builder.addCell(name, 0, 0), x, y)
  for (const net of nets) {
    builder.addNet()
    ;[...net].forEach((name, i) => builder.addPin(Object.keys(points).indexOf(name), 0, 0, i === 0 ? 2 : 1))
  }
  return Placement.given(addTiming(builder.build(), { ...MODEL, registers: [], ...options }))
}

describe('the timer', () => {
  it('agrees with a chain that is worked by hand', () => {
    const timed = timing(circuit({ a: [0, 0], b: [10, 0], c: [10, 5] }, ['ab', 'bc'], { cellDelays: { b: 30 } }), {
      period: 60,
    })
    // a to b: 2 (2 + 1) + 5 (1 + 1) = 16. b to c: 2 (1 + 1) + 2.5 (0.5 + 1) = 7.75.
    const cells = [
      { cell: 'a', arrival: 10 },
      { cell: 'b', arrival: 56 },
      { cell: 'c', arrival: 63.75 },
    ]
    assert.deepEqual(timed.paths(), [{ delay: 63.75, slack: -3.75, cells }])
    assert.deepEqual(
      [timed.worstSlack, timed.totalNegativeSlack, [...timed.slack]],
      [-3.75, -3.75, [-3.75, -3.75, Infinity]],
    )
  })

  it('agrees with a branching net that is worked by hand', () => {
    const { wireDelay } = timing(circuit({ a: [0, 0], b: [10, 5], c: [10, -10] }, ['abc']))
    // The tree forks at (10, 0). The driver sees 25 × 0.2 + 2 = 7, and the trunk 5 and half of its own 2.
    const fork = 2 * 7 + 5 * (5 + 1)
    assertClose(wireDelay[1], fork + 2.5 * (1 + 0.5), 1e-9)
    assertClose(wireDelay[2], fork + 5 * (1 + 1), 1e-9)
  })

  it('cuts paths at registers, and breaks and reports a loop that has none', () => {
    const ring = (registers) => timing(circuit({ a: [0, 0], b: [0, 0], c: [0, 0] }, ['ab', 'bc', 'ca'], { registers }))
    assert.deepEqual([ring(['a']).criticalPath, ring(['a']).loops], [36, []])
    assert.equal(ring(['a', 'b']).criticalPath, 24)
    assert.deepEqual([ring([]).criticalPath, ring([]).loops], [36, [{ from: 'a', to: 'b' }]])
  })

  it('finds the delays, slacks and shares that listing every path finds', () =>
    forSeeds(40, (seed) => {
      const random = new Random(seed)
      const names = [...'abcdefghijkl']
      const points = Object.fromEntries(names.map((name) => [name, [random.below(30), random.below(30)]]))
      const registers = names.filter(() => random.next() < 0.2)
      const nets = names
        .map((name, i) => [
          name,
          ...names.filter((other, j) => (j > i || registers.includes(other)) && random.next() < 0.3),
        ])
        .filter((net) => net.length > 1)
      const timed = timing(circuit(points, nets, { registers }))
      const all = []
      const extend = (cells, delay) => {
        const net = nets.findIndex(([driver]) => driver === cells.at(-1))
        nets[net].slice(1).forEach((sink, i) => {
          const reached = delay + MODEL.cellDelay + timed.wireDelay[timed.placement.design.netStart[net] + 1 + i]
          if (registers.includes(sink) || !nets.some(([driver]) => driver === sink)) all.push({ cells, delay: reached })
          else extend([...cells, sink], reached)
        })
      }
      for (const [driver] of nets)
        if (registers.includes(driver) || !nets.some((net) => net.includes(driver, 1))) extend([driver], 0)
      const longest = (paths) => Math.max(...paths.map(({ delay }) => delay))
      const count = (paths) => paths.reduce((sum, { delay }) => sum + Math.exp(delay / 50), 0)
      assertClose(timed.criticalPath, longest(all), 1e-9)
      const shares = pathShares(timed, 50)
      nets.forEach(([driver], net) => {
        const through = all.filter(({ cells }) => cells.includes(driver))
        assertClose(timed.slack[names.indexOf(driver)], longest(all) - longest(through), 1e-9)
        assertClose(shares[net], count(through) / count(all), 1e-9)
      })
    }))

  it('makes up drivers and registers where there are none, so that no loop and no long chain is left', () =>
    forSeeds(10, (seed) => {
      const timed = timing(Placement.blank(addTiming(randomDesign(seed), { depth: 4 })))
      assert.deepEqual(timed.loops, [])
      assert.ok(timed.madeUp.drivers > 100 && timed.madeUp.registers > 0)
      assert.ok(timed.paths(1000).every(({ cells }) => cells.length <= 4 + 2))
    }))

  it('says what is wrong with a call', () => {
    const design = randomDesign(1)
    assert.throws(() => addTiming(design, { registers: ['c1x'] }), /c1/)
    assert.throws(() => addTiming(design, { cellDelay: -1 }), /'cellDelay' is wrong/)
    assert.throws(() => timing(design), /takes a placement/)
    assert.throws(() => timing(Placement.blank(design), { period: 0 }), /period is 0/)
  })
})

describe('timing-driven placement', () => {
  // Wires dominate, so that there is much to gain.
  const designs = [1, 2, 3, 4, 5].map((seed) =>
    addTiming(randomDesign(seed, { cells: 600 }), { cellDelay: 0, pinCapacitance: 0 }),
  )
  const design = designs[4]
  const meanPath = async (flow) => {
    const results = await Promise.all(designs.map((own) => place(own, { flow, threads: 1 })))
    results.forEach((result, i) => assert.equal(result.design, designs[i]))
    return geometricMean(results.map((result) => timing(result).criticalPath))
  }
  for (const flow of [flows.default, flows.ntuplace3, flows.kraftwerk2]) {
    it(`shortens the critical path of five designs by 8% under ${flow.name}`, async () => {
      const plain = await meanPath(flow)
      for (const term of [terms.pathWeights, terms.slackWeights]) {
        const ratio = (await meanPath(flow.withTerm(term))) / plain
        assert.ok(ratio < 0.92, `${term.name}: ${ratio}`)
      }
    })
  }

  it('draws the critical path through its cells', async () => {
    const timed = timing(await place(design))
    const { x } = plot.paths(timed).spec.data.find(({ name }) => name === 'critical path')
    const cells = timed.paths()[0].cells.map(({ cell }) => design.cell(cell))
    assert.deepEqual(
      x.filter((_, i) => i === 0 || i % 3 === 1),
      cells.map((cell) => timed.placement.x[cell] + design.width[cell] / 2),
    )
  })
})

describeWith(['benchmarks'], 'timing on real designs', () => {
  it('finds the registers of a library by their clock pins, and gains 8% for at most 3% of wire', async () => {
    const design = await load('lefdef/asap7/aes_place')
    const [plain, driven] = [await place(design), await place(design, { flow: flows.timing })]
    assert.deepEqual([timing(plain).madeUp, timing(plain).loops], [{ drivers: 0, registers: 0 }, []])
    assert.ok(timing(driven).criticalPath < 0.92 * timing(plain).criticalPath && driven.hpwl < 1.03 * plain.hpwl)
  })
})
