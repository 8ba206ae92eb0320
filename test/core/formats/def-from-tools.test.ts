import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load, place, Placement, writePlacement } from '../../../lib'
import { port, read } from '../../support/chip-runs'
import { master, section } from '../../support/chips'

describe('a DEF file as tools write it', () => {
  it('has a port on the net that only PINS names', async () => {
    const { design } = await read({ middle: section('PINS', [port('a', 0, 0)]), nets: ['a ( u0 A )'] })
    assert.equal(design.degree(design.netNames.indexOf('a')), 2)
  })

  it('leaves out a supply that is marked only in SPECIALNETS, or nowhere', async () => {
    for (const middle of [section('SPECIALNETS', ['VDD ( * VDD ) + USE POWER']), ''])
      assert.equal((await read({ middle, nets: ['VDD ( * VDD )'] })).design.netCount, 59)
  })

  it('finds the bits of a bus under other BUSBITCHARS', async () => {
    const more = `BUSBITCHARS "<>" ;\n${master('ROM', 4, ['D<0>', 'Z'], { kind: 'BLOCK', height: 4 })}`
    const { design } = await read(
      { head: 'BUSBITCHARS "()" ;', components: ['rom ROM'], nets: ['x ( rom D(0) )'] },
      more,
    )
    assert.equal(design.pinName(design.pinCount - 1), 'rom/D[0]')
  })

  it('has a pin at the centre of its polygon, whatever its decimals', async () => {
    for (let low = 10; low < 60; low += 7) {
      const corners = [0.1, low / 100, 0.7, low / 100, 0.7, 0.975, 0.6, 0.975, 0.6, 0.905, 0.1, 0.905]
      const odd = master('ODD', 0.8).replace('RECT 0 0.5 0.1 0.6', `POLYGON ${corners.join(' ')}`)
      const { design } = await read({ count: 2, masterOf: () => 'ODD' }, odd)
      assert.deepEqual([design.pinX[1], design.pinY[1]], [0, (10 * low + 975) / 2 - 1000])
    }
  })

  it('has all its rows after a HISTORY, and ends one at its last site', async () => {
    assert.equal((await read({ head: 'HISTORY fixed bug #12 of "x ;' })).design.rows.length, 10)
    assert.equal((await read({ count: 4, rows: ['core 0 0 N DO 10 BY 1 STEP 1000 0'] })).design.core.width, 9200)
  })

  it('may have a master without a size, as long as it is not used', async () => {
    const more = 'MACRO BARE CLASS CORE ; END BARE\n'
    assert.equal((await read({}, more)).design.cellCount, 60)
    await assert.rejects(read({ components: ['b BARE'] }, more), /t\.lef:\d+: macro 'BARE' has no SIZE/)
  })

  it('gets a warning for fixed wires, for no nets, and for no rows, which are then made', async () => {
    assert.match(
      (await read({ nets: ['w ( u59 Z ) + FIXED m1 ( 0 0 ) ( 1000 * )'] })).warnings.join(),
      /nets are routed/,
    )
    assert.match((await read({ count: 0, components: ['a INV', 'b INV'] })).warnings.join(), /it has no nets/)
    const { design, warnings, folder } = await read({ rows: [] })
    assert.match(warnings.join(), /it has no rows/)
    await writePlacement((await place(design)).placement, join(folder, 'out.def'))
    assert.ok(Placement.given(await load(join(folder, 'out.def'), { onWarning: assert.fail })).isLegal)
  })

  it('does not count its filler cells, and is written without them once cells have moved', async () => {
    const components = Array.from(
      { length: 900 },
      (_, i) => `f${i} FILL + PLACED ( ${200 * (i % 100)} ${2000 * Math.floor(i / 100)} ) N`,
    )
    const { design, warnings, folder } = await read({ components })
    assert.deepEqual([design.cellCount, /filler cells are left out/.test(warnings.join())], [60, true])
    await writePlacement((await place(design)).placement, join(folder, 'out.def'))
    assert.doesNotMatch(readFileSync(join(folder, 'out.def'), 'utf8'), /FILL/)
    assert.equal((await load(join(folder, 'out.def'), { onWarning: assert.fail })).cellCount, 60)
  })
})
