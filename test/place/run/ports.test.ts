import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { flows, load, place, Placement, transform, writePlacement } from '../../../lib'
import { finished } from '../../../lib/core/run/stage'
import { assignPorts } from '../../../lib/place/run/ports'
import { eachResult, kindsOf, port, read } from '../../support/chip-runs'
import { section } from '../../support/chips'
import { permutations, scattered } from '../../support/designs'

describe('ports without a place', () => {
  const names = ['a', 'b', 'c', 'd']
  const def = {
    middle: section('PINS', [...names.map((name) => `${name} + NET ${name}`), port('given', 10100, 50)]),
    nets: names.map((name, i) => `${name} ( u${15 * i} A ) ( u${15 * i + 9} A )`),
  }

  it('go to the slots that trying every choice finds', async () => {
    const { design: whole } = await read(def)
    const portSlots = whole.chip.portSlots.filter((_, i) => i % 40 === 0)
    for (const seed of [1, 2, 3]) {
      const placement = scattered(whole, seed).recast({ chip: { ...whole.chip, portSlots } })
      const lengths = permutations(portSlots).map((slots) => {
        const tried = placement.clone()
        whole.chip.freePorts.forEach(
          (own, i) =>
            ([tried.x[own], tried.y[own]] = [slots[i].x + slots[i].width / 2, slots[i].y + slots[i].height / 2]),
        )
        return tried.hpwl
      })
      finished(assignPorts(placement, whole.netWeight))
      assert.ok(Math.abs(placement.hpwl - Math.min(...lengths)) < 1e-6, `seed ${seed}`)
    }
  })

  it('end on tracks at the edge, apart from each other and from given ports', async () => {
    const { design } = await read(def)
    assert.ok(design.chip.portSlots.every(({ x, y }) => y > 0 || Math.abs(x + 50 - 10100) >= 300))
    await eachResult(design, (_, { placement: { x, y } }) => {
      const spots = Array.from(design.chip.freePorts, (own) => [x[own], y[own]])
      const isOnEdge = (spot) =>
        [0, 1].some((axis) => [200, 19800].includes(spot[axis]) && spot[1 - axis] % 200 === 100)
      return spots.every(isOnEdge) && new Set(spots.map(String)).size === 4
    })
    const { placement } = await place(design)
    placement.x[design.cell('a')] = placement.y[design.cell('a')] = 9000
    assert.deepEqual(kindsOf(placement), ['port'])
  })

  it('are written where a flow has moved them, as are ports that trade places', async () => {
    const middle = section('PINS', [port('a', 0, 0), port('b', 20000, 0), port('c', 0, 20000).replace('m2', 'm3')])
    const { design, folder } = await read({ middle, nets: ['a ( u0 A )', 'b ( u30 A )', 'c ( u59 Z )'] })
    const swapped = (await place(transform.freePads(design), { flow: flows.constrained })).placement
    for (const [name, x, y] of [
      ['a', 0, 20000],
      ['b', 0, 0],
      ['c', 20000, 0],
    ])
      [swapped.x[design.cell(name)], swapped.y[design.cell(name)]] = [x, y]
    await writePlacement(swapped, join(folder, 'out.def'))
    assert.match(readFileSync(join(folder, 'out.def'), 'utf8'), /- a \+ NET a \+ LAYER m3 .* FIXED \( 0 20000 \) N ;/)
    assert.equal(Placement.given(await load(join(folder, 'out.def'))).hpwl, swapped.hpwl)
  })
})
