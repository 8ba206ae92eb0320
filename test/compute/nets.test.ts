import { Design } from '../../lib'
import { BoundToBound } from '../../lib/compute/bound-to-bound'
import { NetBatches } from '../../lib/compute/net-batches'
import { boundToBound } from '../../lib/compute/plain/bound-to-bound'
import { smoothWirelength } from '../../lib/compute/plain/wirelength'
import { SmoothWirelength, WIRELENGTH_MODELS } from '../../lib/compute/wirelength'
import { Workspace } from '../../lib/compute/workspace'
import { Movers } from '../../lib/global/movers'
import { assertAllClose, assertClose, forSeeds, numericGradient, randomDesign, scattered } from '../support/designs'

function setUp(seed, cells) {
  const plain = randomDesign(seed, { cells, macros: 2 })
  const design = new Design({ ...plain.toData(), netWeight: plain.netWeight.map((_, net) => 0.5 + (net % 3)) })
  const placement = scattered(design, seed)
  const movers = new Movers(placement.layout(), design.movable)
  const workspace = new Workspace(1)
  const vector = () => workspace.floats(2 * movers.objectCount)
  const positions = vector()
  movers.load(positions)
  return { placement, movers, nets: movers.nets, batches: new NetBatches(workspace, movers.nets), positions, vector }
}

const withoutAnchor = (gradient, { anchor }) => gradient.subarray(0, 2 * anchor)

for (const model of WIRELENGTH_MODELS) {
  describe(`the ${model} wirelength`, () => {
    it('has a SIMD kernel that agrees with its plain twin, from sharp to blunt', () =>
      forSeeds(4, (seed) => {
        const { placement, movers, nets, batches, positions, vector } = setUp(seed, 700)
        const fast = new SmoothWirelength(batches)
        const gradient = vector()
        for (const gamma of [0.05, 1, 20]) {
          const smoothing = { model, gamma, shift: 2 * Math.max(movers.width, movers.height) }
          const plain = smoothWirelength(nets, positions, smoothing)
          fast.evaluate(positions, smoothing, gradient)
          assertAllClose(gradient, plain.gradient, 2e-4)
          assertClose(fast.value / plain.value, 1, 1e-4)
          assertClose(movers.designHpwl(fast.hpwl) / placement.hpwl, 1, 1e-5)
        }
      }))

    it('has the gradient that finite differences give', () => {
      const { nets, positions } = setUp(1, 25)
      const smoothing = { model, gamma: 0.7, shift: 30 }
      const numeric = numericGradient((at) => smoothWirelength(nets, at, smoothing).value, positions)
      assertAllClose(
        withoutAnchor(smoothWirelength(nets, positions, smoothing).gradient, nets),
        withoutAnchor(numeric, nets),
        1e-6,
      )
    })

    it('tends to the weighted HPWL as it sharpens', () => {
      const { placement, movers, nets, positions } = setUp(2, 200)
      const { value } = smoothWirelength(nets, positions, { model, gamma: 1e-4, shift: 100 })
      assertClose((value * movers.unit) / placement.weightedHpwl, 1, 2e-3)
    })
  })
}

describe('the Bound2Bound model', () => {
  it('has SIMD kernels that agree with their plain twin', () =>
    forSeeds(4, (seed) => {
      const { nets, batches, positions, vector } = setUp(seed, 700)
      const springs = new BoundToBound(batches)
      const [diagonal, gradient, image, move] = [vector(), vector(), vector(), vector()]
      withoutAnchor(move, nets).forEach((_, i) => (move[i] = Math.sin(i)))
      springs.linearize(positions, 0.3, diagonal)
      springs.gradient(positions, gradient)
      springs.multiply(move, image)
      const here = boundToBound(nets, positions, 0.3, positions)
      const there = boundToBound(
        nets,
        positions,
        0.3,
        Float64Array.from(positions, (value, i) => value + move[i]),
      )
      assertAllClose(diagonal, here.diagonal, 1e-4)
      assertAllClose(gradient, here.gradient, 1e-4)
      assertAllClose(
        image,
        there.gradient.map((value, i) => value - here.gradient[i]),
        1e-4,
      )
    }))

  it('has the gradient that finite differences give, and twice its energy is HPWL', () => {
    const { nets, positions } = setUp(3, 25)
    const { energy, gradient } = boundToBound(nets, positions, 1e-9, positions)
    const numeric = numericGradient((at) => boundToBound(nets, positions, 1e-9, at).energy, positions)
    assertAllClose(withoutAnchor(gradient, nets), withoutAnchor(numeric, nets), 1e-6)
    assertClose(2 * energy, smoothWirelength(nets, positions, { model: 'weighted-average', gamma: 1e-7 }).value, 1e-4)
  })
})
