import { boxBlur } from '../../../lib/core/numeric/box-blur'
import { Random } from '../../../lib/core/numeric/random'
import { assertAllClose, forSeeds } from '../../support/designs'

describe('the box blur', () => {
  it('gives the mean over each square, also where that passes the edges', () =>
    forSeeds(20, (seed) => {
      const random = new Random(seed)
      const [columns, rows, radius] = [1 + random.below(12), 1 + random.below(12), random.below(9)]
      const map = Float32Array.from({ length: columns * rows }, () => random.next())
      const apart = (a, b) =>
        Math.max(Math.abs((a % columns) - (b % columns)), Math.abs(Math.floor(a / columns) - Math.floor(b / columns)))
      const means = map.map((_, bin) => {
        const near = map.filter((_, other) => apart(bin, other) <= radius)
        return near.reduce((sum, value) => sum + value) / near.length
      })
      assertAllClose(boxBlur(map, { columns, rows }, radius), means, 1e-5)
    }))
})
