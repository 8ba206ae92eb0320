import { indices } from '../../lib/core/model/arrays'
import { Random } from '../../lib/core/numeric/random'
import { BlockNets } from '../../lib/floorplan/block-nets'
import { assertClose } from '../support/designs'
import { graphOf } from '../support/graphs'

describe('the nets of blocks', () => {
  it('price moves as a fresh count does, also on nets that keep their box', () => {
    const random = new Random(1)
    const lists = [[...indices(90)], [...indices(60)], [3, 70, 80, 85], [1, 2]]
    const nets = new BlockNets(graphOf(90, lists), indices(90), () => [0, 0])
    const span = (list, at) => Math.max(...list.map((b) => at[b])) - Math.min(...list.map((b) => at[b]))
    const counted = () => lists.reduce((sum, list) => sum + span(list, nets.x) + span(list, nets.y), 0)
    // Whole coordinates put several blocks on one edge of a box.
    const scatter = (block) => ([nets.x[block], nets.y[block]] = [random.below(60), random.below(400)])
    indices(90).forEach(scatter)
    let length = nets.total()
    for (let move = 0; move < 3000; move++) {
      const blocks = [random.below(45), 45 + random.below(45)].slice(random.below(2))
      const before = [nets.x.slice(), nets.y.slice()]
      blocks.forEach(scatter)
      assertClose(length + nets.change(blocks), counted(), 1e-9)
      if (random.next() < 0.5) {
        nets.keep()
        length = counted()
      } else [nets.x, nets.y].forEach((own, axis) => own.set(before[axis]))
    }
  })
})
