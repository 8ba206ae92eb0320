import assert from 'node:assert/strict'
import { place, Placement } from '../../lib'
import { scatteredSites, withBlockages, withFixedCells, withHub, withNetOnAll } from '../../kernel/bench/stress-designs'
import { circuit } from '../support/miniatures'

describe('the hard inputs of bench', () => {
  it('add the wire of a hub, or of one net on all cells', async () => {
    const design = circuit(1)
    const { placement, hpwl } = await place(design)
    const added = (variant) => new Placement(variant, placement.x, placement.y, placement.orientation).hpwl - hpwl
    const [xs, ys] = [
      Array.from(design.movable, (cell) => placement.x[cell] + design.width[cell] / 2),
      Array.from(design.movable, (cell) => placement.y[cell] + design.height[cell] / 2),
    ]
    const spokes = xs.reduce((sum, x, i) => sum + Math.abs(x - xs[0]) + Math.abs(ys[i] - ys[0]), 0)
    const box = Math.max(...xs) - Math.min(...xs) + Math.max(...ys) - Math.min(...ys)
    assert.ok(Math.abs(added(withHub(design)) - spokes) < 1e-6)
    assert.ok(Math.abs(added(withNetOnAll(design)) - box) < 1e-6)
  })

  it('keep cells off the same sites, as blockages or as fixed cells', async () => {
    const design = circuit(1)
    const boxes = scatteredSites(design, 1)
    assert.ok(boxes.length > 1)
    for (const variant of [withBlockages(design, boxes), withFixedCells(design, boxes)]) {
      const { x, y } = (await place(variant)).placement
      const covers = (cell, box) =>
        x[cell] < box.x + box.width &&
        box.x < x[cell] + design.width[cell] &&
        y[cell] < box.y + box.height &&
        box.y < y[cell] + design.height[cell]
      assert.ok(!design.movable.some((cell) => boxes.some((box) => covers(cell, box))))
    }
  })
})
