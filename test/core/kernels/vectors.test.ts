import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { Placement, stages } from '../../../lib'
import { ChargeGrid } from '../../../lib/core/kernels/charge-grid'
import * as plain from '../../../lib/core/kernels/plain/vectors'
import { Vectors } from '../../../lib/core/kernels/vectors'
import { Workspace } from '../../../lib/core/kernels/workspace'
import { Random } from '../../../lib/core/numeric/random'
import { assertAllClose, assertClose, runStage, smallPeko } from '../../support/designs'

describe('the vector kernels', () => {
  const PAIRS = 9002
  const random = new Random(1)
  const vectors = new Vectors(new Workspace(1), PAIRS)
  const filled = (low, high) => {
    const vector = vectors.create()
    vector.forEach((_, i) => (vector[i] = random.between(low, high)))
    return vector
  }
  const lists = (record) => Object.fromEntries(Object.entries(record).map(([name, vector]) => [name, [...vector]]))
  const distance = (from, to) => Math.sqrt(from.reduce((sum, value, i) => sum + (value - to[i]) ** 2, 0))

  it('agree with their plain twins on the steps of conjugate gradient', () => {
    const [a, b, out] = [filled(-1, 2), filled(1, 2), vectors.create()]
    assertAllClose(vectors.dot(a, b), plain.dot([...a], [...b]), 1e-5)
    vectors.addScaled(out, a, b, [2, -3])
    assertAllClose(out, plain.addScaled([...a], [...b], [2, -3]), 1e-6)
    vectors.addProduct(out, a, b, a)
    assertAllClose(out, plain.addProduct([...a], [...b], [...a]), 1e-6)
    vectors.divide(out, a, b)
    assertAllClose(out, plain.divide([...a], [...b]), 1e-6)
  })

  it('combine, multiply, divide, take roots and copy as their twins do', () => {
    const [a, b, out] = [filled(-1, 2), filled(1, 2), vectors.create()]
    for (const [step, expected] of [
      [() => vectors.combine(out, 2, a, -3, b), plain.combine(2, [...a], -3, [...b])],
      [() => vectors.multiply(out, a, b), plain.multiply([...a], [...b])],
      [() => vectors.divide(out, a, b, 0.5), plain.divide([...a], [...b], 0.5)],
      [() => vectors.squareRoot(out, b), b.map(Math.sqrt)],
      [() => vectors.copy(out, a), a],
    ]) {
      step()
      assertAllClose(out, expected, 1e-6)
    }
  })

  it('project a point, and tell how far it is from the last or that it has a NaN', () => {
    const [point, last, reach] = [filled(-3, 3), filled(-1, 1), filled(1, 2)]
    const expected = plain.project([...point], [...reach], 0.25)
    const distance = Math.sqrt(expected.reduce((sum, value, i) => sum + (value - last[i]) ** 2, 0))
    assertClose(vectors.project(point, last, reach, 0.25), distance, 1e-4 * distance)
    assertAllClose(point, expected, 1e-6)
    assert.equal(vectors.project(point, last, reach, 0.25), 0)
    point[point.length - 1] = NaN
    assert.equal(vectors.project(point, last, reach, 0), NaN)
  })

  it("agree with their plain twins on the steps of Nesterov's method", () => {
    const terms = { wire: filled(-1, 1), density: filled(-1, 1), pinWeight: filled(0, 2), area: filled(0, 1) }
    const state = { major: filled(-1, 1), lookahead: filled(-1, 1), direction: filled(-1, 1), reach: filled(0.5, 2) }
    const before = lists(state)
    const direction = plain.precondition(lists(terms), 0.7, 0.4)
    assertClose(vectors.precondition(state.direction, terms, 0.7, 0.4), distance(direction, before.direction), 1e-2)
    assertAllClose(state.direction, direction, 1e-6)
    const after = plain.nesterovStep({ ...before, direction }, 0.5, 0.9)
    assertClose(vectors.nesterovStep(state, 0.5, 0.9), distance(after.lookahead, before.lookahead), 1e-2)
    assertAllClose(state.major, after.major, 1e-6)
    assertAllClose(state.lookahead, after.lookahead, 1e-6)
  })
})

describe('a workspace', () => {
  it('has helpers that really take chunks', async () => {
    const workspace = new Workspace(2)
    const grid = new ChargeGrid(workspace, { columns: 8, rows: 8, binWidth: 1, binHeight: 1 })
    const [positions, sizes] = [workspace.floats(4e5), workspace.floats(4e5).fill(1)]
    const densities = workspace.floats(2e5).fill(1)
    const scratch = workspace.floats(1e4)
    // The second layer of charge is written by the second thread alone.
    const [, , , layers, , layerBytes] = grid.header
    const helpersLayer = new Int32Array(grid.header.buffer, layers + layerBytes, layerBytes / 4)
    for (let tries = 0; tries < 500 && !helpersLayer.some(Boolean); tries++, await sleep(20)) {
      workspace.run('scatterCharge', 2e5, 512, grid.header, 0, positions, sizes, densities, 8, scratch)
    }
    workspace.close()
    assert.ok(helpersLayer.some(Boolean))
  })

  it('hands out zeroed memory again after it is cleared, and keeps old arrays when it grows', () => {
    const workspace = new Workspace(1)
    const first = workspace.floats(100).fill(7)
    workspace.floats(1e6)
    assert.equal(first[99], 7)
    workspace.clear()
    assert.ok(workspace.ints(100).every((value) => value === 0))
  })

  it('gives the same results past 2 GB, where addresses no longer fit a signed word', () => {
    const placedAfter = (floats) => {
      const placement = Placement.blank(smallPeko(400))
      for (const stage of [stages.electrostatic, stages.abacus, stages.rowAnnealing]) {
        const workspace = new Workspace(1)
        workspace.floats(floats)
        runStage(stage, placement, {}, undefined, { workspace })
      }
      return placement
    }
    assert.deepEqual(placedAfter(0.75 * 2 ** 30), placedAfter(0))
  })

  it('refuses more than WebAssembly can address', () => {
    assert.throws(() => new Workspace(1).floats(2 ** 30), /too large/)
  })
})
