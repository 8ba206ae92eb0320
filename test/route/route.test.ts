import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load, place, plot, reopen, route, routers, Routing, routingProblem, study, writeRouting } from '../../lib'
import { Random } from '../../lib/core/numeric/random'
import { steinerTree } from '../../lib/core/numeric/steiner'
import { forSeeds, randomDesign } from '../support/designs'
import { describeWith, scratch } from '../support/environment'

function labyrinth(columns, rows, capacity, nets) {
  const lines = nets.flatMap((pins, i) => [`n${i} ${i} ${pins.length}`, ...pins.map((pin) => pin.join(' '))])
  const head = `grid ${columns} ${rows}\nvertical capacity ${capacity}\nhorizontal capacity ${capacity}\nnum net ${nets.length}`
  return load(join(scratch({ 'g.txt': `${head}\n${lines.join('\n')}\n` }), 'g.txt'))
}

/** Two layers of 10 by 10 tiles, one for each direction, with wires 2 wide. */
function contest(side, capacity, nets) {
  const lines = nets.flatMap((pins, i) => [
    `n${i} ${i} ${pins.length} 1`,
    ...pins.map(([x, y]) => `${10 * x + 5} ${10 * y + 5} 1`),
  ])
  const head = `grid ${side} ${side} 2\nvertical capacity 0 ${2 * capacity}\nhorizontal capacity ${2 * capacity} 0
minimum width 1 1\nminimum spacing 1 1\nvia spacing 1 1\n0 0 10 10\nnum net ${nets.length}`
  return load(join(scratch({ 'g.gr': `${head}\n${lines.join('\n')}\n0\n` }), 'g.gr'))
}

/** Scores a route file by walking its segments. */
function walk(text, nets, capacity) {
  const load = new Map()
  let [wirelength, vias] = [0, 0]
  for (const [i, block] of text.split('!\n').slice(0, -1).entries()) {
    const near = new Map()
    for (const [, ...ends] of block.matchAll(/\((\d+),(\d+),(\d+)\)-\((\d+),(\d+),(\d+)\)/g)) {
      const [from, to] = [ends.slice(0, 3), ends.slice(3)].map(([x, y, z]) => [
        Math.floor(x / 10),
        Math.floor(y / 10),
        +z,
      ])
      const axes = [0, 1, 2].filter((axis) => from[axis] !== to[axis])
      assert.equal(axes.length, 1)
      for (let at = from; at[axes[0]] < to[axes[0]];) {
        const next = at.with(axes[0], at[axes[0]] + 1)
        for (const [a, b] of [
          [at, next],
          [next, at],
        ])
          near.set(`${a}`, [...(near.get(`${a}`) ?? []), `${b}`])
        if (axes[0] === 2) vias++
        else {
          wirelength++
          assert.equal(at[2], axes[0] + 1, 'a wire runs against its layer')
          load.set(`${at}`, (load.get(`${at}`) ?? 0) + 2)
        }
        at = next
      }
    }
    const reached = new Set([`${nets[i][0]},1`])
    for (const point of reached) for (const other of near.get(point) ?? []) reached.add(other)
    for (const pin of nets[i]) assert.ok(reached.has(`${pin},1`), `net ${i} is open`)
  }
  return {
    wirelength,
    vias,
    overflow: [...load.values()].reduce((sum, used) => sum + Math.max(0, used - 2 * capacity), 0),
  }
}

describe('a Steiner tree', () => {
  const lengthOf = ({ x, y, parent }) =>
    parent.reduce((sum, above, i) => (above < 0 ? sum : sum + Math.abs(x[i] - x[above]) + Math.abs(y[i] - y[above])), 0)
  const spanning = (points) => {
    const [inside, rest] = [[points[0]], points.slice(1)]
    const gap = (a) => Math.min(...inside.map((b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1])))
    let total = 0
    while (rest.length > 0) {
      total += gap(rest.sort((a, b) => gap(b) - gap(a)).at(-1))
      inside.push(rest.pop())
    }
    return total
  }

  it('lies between the optimum on the Hanan grid and the spanning tree, and on the whole within 2% of the optimum', async () => {
    let [ours, best] = [0, 0]
    await forSeeds(100, (seed) => {
      const random = new Random(seed)
      const points = Array.from({ length: 3 + (seed % 2) }, () => [random.below(50), random.below(50)])
      const hanan = points.flatMap(([x]) => points.map(([, y]) => [x, y]))
      const optimum = Math.min(...hanan.flatMap((a) => hanan.map((b) => spanning([...points, a, b]))))
      const length = lengthOf(steinerTree(...[0, 1].map((axis) => points.map((point) => point[axis]))))
      assert.ok(length >= optimum && length <= (points.length === 3 ? optimum : spanning(points)))
      ;[ours, best] = [ours + length, best + optimum]
    })
    assert.ok(ours < 1.02 * best, `${ours / best}`)
  })
})

for (const flow of Object.values(routers)) {
  describe(`the router ${flow.name}`, () => {
    it('takes the shortest detours that fit, and reports what cannot', async () => {
      const across = (count) =>
        Array(count).fill([
          [0, 1],
          [4, 1],
        ])
      const { wirelength, overflow } = await route(await labyrinth(5, 3, 1, across(3)), { flow })
      assert.deepEqual({ wirelength, overflow }, { wirelength: 4 + 6 + 6, overflow: 0 })
      assert.equal((await route(await labyrinth(5, 3, 1, across(4)), { flow })).overflow, 4)
    })

    it('writes routes that connect every pin, with the figures that a walk of the file finds', () =>
      forSeeds(12, async (seed) => {
        const random = new Random(seed)
        const [side, capacity] = [[2, 9, 45][seed % 3], 1 + (seed % 4)]
        const nets = Array.from({ length: 40 }, () =>
          Array.from({ length: 1 + random.below(6) }, () => [random.below(side), random.below(side)]),
        )
        const { routing, wirelength, vias, overflow } = await route(await contest(side, capacity, nets), { flow, seed })
        const file = join(scratch(), 'out.route')
        await writeRouting(routing, file)
        assert.deepEqual({ wirelength, vias, overflow }, walk(readFileSync(file, 'utf8'), nets, capacity))
      }))
  })
}

describe('negotiation', () => {
  /** Four wires can leave the tile of the hub. */
  async function roundsFor(spokes) {
    const nets = Array.from({ length: spokes }, (_, i) => [
      [4, 4],
      [i % 9, 8 * (i % 2)],
    ])
    const { trace, overflow } = await route(await labyrinth(9, 9, 1, nets))
    assert.ok(overflow >= spokes - 4)
    return trace.filter((step) => step.stage === 'negotiate' && step.overflow > 0).length
  }

  it('keeps its patience for a little overflow, and gives up soon where most wire is overflow', async () => {
    assert.ok((await roundsFor(5)) > 25)
    assert.ok((await roundsFor(400)) <= 6)
  })
})

describe('routing a placement', () => {
  let placed
  before(async () => (placed = await place(randomDesign(3, { cells: 400 }))))

  it('is as long as the boxes of its nets at least, and overflows only when capacity is short', async () => {
    const [ample, short] = [
      await route(placed, { capacity: 500, tileRows: 1 }),
      await route(placed, { capacity: [1, 2], tileRows: 1 }),
    ]
    const inTiles = placed.hpwl / placed.design.rowHeight
    assert.ok(ample.wirelength > 0.9 * inTiles && ample.wirelength < 1.3 * inTiles)
    assert.ok(ample.overflow === 0 && short.overflow > 0)
    assert.ok(
      plot
        .congestion(short)
        .spec.data[0].z.flat()
        .some((use) => use > 1),
    )
    assert.ok(
      plot
        .congestion(ample)
        .spec.data[0].z.flat()
        .every((use) => use <= 1),
    )
  })

  it('runs in a study, and comes back from the store', async () => {
    const store = scratch()
    const table = await study({
      designs: routingProblem(placed.placement, { capacity: 9 }),
      flows: routers.mars,
      store,
    })
    const { routing } = reopen(table, 0)
    assert.deepEqual(routing.routes, (await route(placed, { capacity: 9, flow: routers.mars })).routing.routes)
  })

  it('names an open net, and says what is wrong with a call', () => {
    assert.match(new Routing(routingProblem(placed.placement, { capacity: 9 })).violations()[0].message, /is open/)
    assert.throws(() => route(placed), /no routing layers from a LEF file. Give a capacity/)
    assert.throws(() => route(placed, { capacity: 1.5 }), /expected a whole number of wires/)
    assert.throws(() => route(placed.design), /has no routing grid/)
  })
})

describeWith(['benchmarks'], 'routing real designs', () => {
  it('leaves no overflow on ibm01', async () => {
    const design = await load('ispd98-routing/ibm01.modified')
    for (const flow of Object.values(routers)) assert.equal((await route(design, { flow })).overflow, 0)
  })

  it("takes its layers from the LEF's tracks", async () => {
    const { routing, overflow, vias } = await route(await place(await load('lefdef/asap7/gcd_asap7_placed')))
    const [lowest, second, third] = routing.grid.layers
    // Four rows of 0.27 µm, and 0.6 of the tracks at a pitch of 0.036 µm.
    assert.deepEqual([lowest.verticalCapacity, second.verticalCapacity, third.verticalCapacity], [0, 0, 18])
    assert.ok(overflow === 0 && vias > 0)
  })
})

describe('the vias of a route', () => {
  const randomNets = (count, degree) => {
    const random = new Random(1)
    return Array.from({ length: count }, () =>
      Array.from({ length: degree }, () => [random.below(30), random.below(30)]),
    )
  }

  for (const [name, flow] of Object.entries(routers)) {
    it(`are the fewest possible on a grid with room, with ${name}`, async () => {
      const nets = randomNets(200, 2)
      const { wirelength, vias } = await route(await contest(30, 200, nets), { flow })
      // A net that changes its row climbs to the vertical layer once, and comes down once.
      const least = nets.reduce((sum, [a, b]) => sum + Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]), 0)
      assert.deepEqual([wirelength, vias], [least, 2 * nets.filter(([a, b]) => a[1] !== b[1]).length])
    })
  }

  it('count in what shortening keeps, so that length plus vias does not rise', async () => {
    for (const capacity of [200, 9]) {
      const design = await contest(30, capacity, randomNets(120, 4))
      const [before, after] = [await route(design, { flow: routers.default.without('shorten') }), await route(design)]
      assert.deepEqual([before.overflow, after.overflow], [0, 0])
      assert.ok(after.wirelength + after.vias <= before.wirelength + before.vias)
    }
  })
})
