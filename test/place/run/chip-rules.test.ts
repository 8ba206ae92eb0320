import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { flows, load, place, Placement, route, routingProblem, transform, writePlacement } from '../../../lib'
import { finished } from '../../../lib/core/run/stage'
import { assignPorts } from '../../../lib/place/run/ports'
import { chainDef, FILLER, lef, loadFiles, master, section } from '../../support/chips'
import { permutations, scattered } from '../../support/designs'

const read = (def, more, options) => loadFiles({ 't.def': chainDef(def), 't.lef': lef(more) }, options)
const FLOWS = [flows.default, flows.fast, flows.ntuplace3, flows.dragon]
const port = (name, x, y) => `${name} + NET ${name} + LAYER m2 ( -50 -50 ) ( 50 50 ) + FIXED ( ${x} ${y} ) N`
const kindsOf = (placement) => [...new Set(placement.violations().map(({ kind }) => kind))]

/** The movable cells' boxes, worked out here. */
function boxesOf({ design, x, y }) {
  return Array.from(design.movable, (cell) => ({
    ...{ name: design.cellNames[cell], master: design.masterOf(cell)?.name },
    ...{ left: x[cell], bottom: y[cell], right: x[cell] + design.width[cell], top: y[cell] + design.height[cell] },
  }))
}
const areaIn = (boxes, [left, bottom, right, top]) =>
  boxes.reduce(
    (sum, box) =>
      sum +
      Math.max(0, Math.min(right, box.right) - Math.max(left, box.left)) *
        Math.max(0, Math.min(top, box.top) - Math.max(bottom, box.bottom)),
    0,
  )
/** Each cell with the next in its row, and the gap between them. */
const gapsOf = (boxes) =>
  boxes.flatMap((box) => {
    const [next] = boxes
      .filter((other) => other.left >= box.right && other.bottom < box.top && other.top > box.bottom)
      .sort((a, b) => a.left - b.left)
    return next ? [{ box, next, gap: next.left - box.right }] : []
  })

async function eachResult(design, check, some = FLOWS) {
  for (const flow of some) {
    const result = await place(design, { flow, threads: 1 })
    assert.ok(check(boxesOf(result.placement), result), flow.name)
  }
}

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

describe('a placement of a chip', () => {
  it('has each cell on rows of its own site, and those of a stacked site on both', async () => {
    const sites =
      'SITE high CLASS CORE ; SIZE 0.2 BY 2.4 ; END high\nSITE both CLASS CORE ; SIZE 0.2 BY 4.4 ; ROWPATTERN high N core FS ; END both\n'
    const more =
      FILLER +
      sites +
      master('HIGH', 0.8, undefined, { height: 2.4, site: 'high' }) +
      master('BOTH', 0.8, undefined, { height: 4.4, site: 'both' })
    const rows = Array.from(
      { length: 8 },
      (_, i) =>
        `${i % 2 ? 'core' : 'high'} 0 ${4400 * (i >> 1) + 2400 * (i % 2)} ${i % 2 ? 'FS' : 'N'} DO 100 BY 1 STEP 200 0`,
    )
    const { design } = await read(
      { count: 100, rows, masterOf: (i) => ['INV', 'HIGH', 'INV', 'HIGH', 'BOTH'][i % 5] },
      more,
    )
    await eachResult(design, (boxes) =>
      boxes.every(({ master, bottom }) => bottom % 4400 === (master === 'INV' ? 2400 : 0)),
    )
    const { placement } = await place(design)
    placement.y[0] -= 2400
    assert.ok(kindsOf(placement).includes('wrong-site'))
  })

  it('lies inside a die that is no rectangle', async () => {
    const die = '( 0 0 ) ( 20000 0 ) ( * 10000 ) ( 10000 * ) ( * 20000 ) ( 0 * )'
    const { design } = await read({
      die,
      middle: section('PINS', [port('a', 19950, 9000), port('b', 9000, 19950)]),
      nets: ['a ( u0 A )', 'b ( u59 Z )'],
    })
    await eachResult(design, (boxes) => areaIn(boxes, [10000, 10000, 20000, 20000]) === 0)
  })

  const regions = (...entries) => ({
    head: section('REGIONS', entries),
    tail: section('GROUPS', ['A u1* + REGION a', 'B u2* + REGION b']),
  })
  const members = (boxes, first) => boxes.filter(({ name }) => name.startsWith(first))

  it('keeps the members of plain regions inside them, and shuts nobody out', async () => {
    const { design } = await read({
      count: 180,
      ...regions('a ( 0 0 ) ( 20000 14000 )', 'b ( 8000 8000 ) ( 20000 20000 )'),
    })
    await eachResult(
      design,
      (boxes) =>
        members(boxes, 'u1').every(({ top }) => top <= 14000) &&
        members(boxes, 'u2').every(({ left, bottom }) => left >= 8000 && bottom >= 8000),
    )
  })

  it('has cells in their guide, and around one that is too small', async () => {
    const { design } = await read(
      regions('a ( 0 0 ) ( 8000 6000 ) + TYPE GUIDE', 'b ( 19000 18000 ) ( 20000 20000 ) + TYPE GUIDE'),
    )
    await eachResult(
      design,
      (boxes, { warnings }) =>
        members(boxes, 'u1').every(({ right, top }) => right <= 8000 && top <= 6000) &&
        members(boxes, 'u2').every(({ left, bottom }) => left >= 12000 && bottom >= 12000) &&
        /guide of 'u2' is too small/.test(warnings.join()),
    )
  })

  it('keeps each side of a halo, as the macro is turned, and uses the other sides', async () => {
    const fixed = (await read({ count: 200, components: ['ram RAM + FIXED ( 8000 8000 ) FN + HALO 8000 0 0 0'] }))
      .design
    await eachResult(
      fixed,
      (boxes) => areaIn(boxes, [8000, 8000, 20000, 12000]) === 0 && areaIn(boxes, [0, 8000, 8000, 12000]) > 0,
    )
    const { design } = await read({ count: 100, components: ['ram RAM + HALO 12000 0 0 2000'] })
    await eachResult(
      design,
      (boxes) => {
        const { left, bottom, right, top } = boxes.pop()
        return areaIn(boxes, [left - 12000, bottom, right, top + 2000]) === 0
      },
      FLOWS.slice(0, 3),
    )
  })

  it('keeps off a soft blockage while there is room, and then uses it with a warning', async () => {
    const middle = section('BLOCKAGES', ['PLACEMENT + SOFT RECT ( 0 0 ) ( 20000 10000 )'])
    for (const [count, isUsed] of [
      [60, false],
      [160, true],
    ])
      await eachResult(
        (await read({ count, middle })).design,
        (boxes, { warnings }) =>
          areaIn(boxes, [0, 0, 20000, 10000]) > 0 === isUsed && /soft blockages/.test(warnings.join()) === isUsed,
      )
  })

  it('fills a partial blockage no further than it allows', async () => {
    const { design } = await read({
      count: 170,
      middle: section('BLOCKAGES', ['PLACEMENT + PARTIAL 30 RECT ( 2000 2000 ) ( 18000 16000 )']),
    })
    const share = (boxes) => areaIn(boxes, [2000, 2000, 18000, 16000]) / (16000 * 14000)
    await assert.rejects(async () => place(design), /need an area/)
    const roomy = (
      await read({
        count: 120,
        middle: section('BLOCKAGES', ['PLACEMENT + PARTIAL 30 RECT ( 2000 2000 ) ( 18000 16000 )']),
      })
    ).design
    await eachResult(roomy, (boxes) => share(boxes) > 0 && share(boxes) <= 0.3)
    const { x, y, orientation } = (await place((await read({ count: 120 })).design)).placement
    assert.deepEqual(kindsOf(new Placement(roomy, x, y, orientation)), ['blockage'])
  })

  it('has no gap of one site where no master could fill it', async () => {
    const taps = Array.from({ length: 10 }, (_, i) =>
      [0, 9400, 19400].map((x, k) => `t${i}_${k} NAND + FIXED ( ${x} ${2000 * i} ) ${i % 2 ? 'FS' : 'N'}`),
    ).flat()
    const def = { count: 235, masterOf: (i) => (i % 3 ? 'INV' : 'NAND'), components: taps }
    const { design } = await read(def, '')
    const fixed = taps
      .map((_, i) => design.cell(`t${Math.floor(i / 3)}_${i % 3}`))
      .map((cell) => ({
        left: design.givenX[cell],
        right: design.givenX[cell] + 600,
        bottom: design.givenY[cell],
        top: design.givenY[cell] + 2000,
      }))
    const hasGap = (boxes) => gapsOf([...boxes, ...fixed]).some(({ gap }) => gap === 200)
    await eachResult(design, (boxes) => !hasGap(boxes))
    const { placement } = await place((await read(def)).design)
    assert.deepEqual(
      [hasGap(boxesOf(placement)), kindsOf(new Placement(design, placement.x, placement.y, placement.orientation))],
      [true, ['one-site-gap']],
    )
  })

  it('keeps padding, and the spacing that edges ask for', async () => {
    const { design } = await read({ count: 100 }, undefined, { padding: 2 })
    await eachResult(design, (boxes) => gapsOf(boxes).every(({ gap }) => gap >= 800))
    const table =
      'PROPERTYDEFINITIONS LIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE\n EDGETYPE 1 2 0.5 ; " ; END PROPERTYDEFINITIONS\n'
    const edged = master('EDGED', 0.8, undefined, {
      more: 'PROPERTY LEF58_EDGETYPE "EDGETYPE LEFT 1 ; EDGETYPE RIGHT 2 ;" ;',
    })
    const spaced = (await read({ count: 100, masterOf: () => 'EDGED' }, FILLER + table + edged)).design
    await eachResult(spaced, (boxes) => gapsOf(boxes).every(({ gap }) => gap >= 500))
    const { x, y, orientation } = (await place((await read({ count: 100 })).design)).placement
    assert.deepEqual(
      [design, spaced].map((own) => kindsOf(new Placement(own, x, y, orientation))),
      [['padding'], ['edge-spacing']],
    )
  })

  it('has cells in the notch of a block, in LEF and in Bookshelf', async () => {
    const block = master('L', 20, [], {
      kind: 'BLOCK',
      height: 20,
      more: 'OBS LAYER OVERLAP ; POLYGON 0 0 20 0 20 4 4 4 4 20 0 20 ; END',
    })
    const { design } = await read({ components: ['l L + FIXED ( 0 0 ) S'] }, FILLER + block)
    await eachResult(design, (boxes) => boxes.every(({ right, top }) => right <= 16000 && top <= 16000))
    await eachResult((await loadFiles(BOOKSHELF)).design, (boxes) =>
      boxes.every(({ left, bottom }) => left >= 10 && bottom >= 10),
    )
  })
})

const BOOKSHELF = {
  't.aux': 'RowBasedPlacement : t.nodes t.nets t.pl t.scl t.shapes t.route\n',
  't.nodes': 'UCLA nodes 1.0\nNumNodes : 4\nNumTerminals : 2\na 4 10\nb 4 10\nL 40 40 terminal\np 0 0 terminal_NI\n',
  't.nets': 'UCLA nets 1.0\nNumNets : 1\nNumPins : 3\nNetDegree : 3\na I\nb I\np O\n',
  't.pl': 'UCLA pl 1.0\na 0 0 : N\nb 0 0 : N\nL 0 0 : N /FIXED\np 35 35 : N /FIXED_NI\n',
  't.scl': `UCLA scl 1.0\nNumRows : 4\n${[0, 10, 20, 30].map((y) => `CoreRow Horizontal\nCoordinate : ${y}\nHeight : 10\nSitewidth : 1\nSitespacing : 1\nSubrowOrigin : 0 NumSites : 40\nEnd\n`).join('')}`,
  't.shapes': 'shapes 1.0\nNumNonRectangularNodes : 1\nL : 2\n Shape_0 0 0 40 10\n Shape_1 0 10 10 30\n',
  't.route': `route 1.0\nGrid : 2 2 2\nVerticalCapacity : 0 40\nHorizontalCapacity : 20 0\nMinWireWidth : 1 1\nMinWireSpacing : 1 1
ViaSpacing : 0 0\nGridOrigin : 0 0\nTileSize : 20 20\nBlockagePorosity : 0.2\nNumNiTerminals : 1\np 2\nNumBlockageNodes : 1\nL 2 1 2\n`,
}

describe('routing capacity', () => {
  const sides = ({ adjustments }) =>
    adjustments.map(({ layer, axis, column, row, capacity }) => `${layer} ${axis} ${column} ${row}: ${capacity}`).sort()

  it('comes from a .route file, less what its blockages take', async () => {
    const result = await place((await loadFiles(BOOKSHELF)).design)
    const { routingGrid } = routingProblem(result.placement)
    // Each arm of the L lies across half of one side, and a fifth of that stays open.
    assert.deepEqual(
      [sides(routingGrid), [...routingGrid.pinLayer]],
      [
        ['0 x 0 0: 12', '1 y 0 0: 24'],
        [0, 0, 1],
      ],
    )
    assert.equal((await route(result)).overflow, 0)
    await assert.rejects(
      loadFiles({ ...BOOKSHELF, 't.route': BOOKSHELF['t.route'].replace('L 2 1 2', 'L 1 3') }),
      /t\.route:14: expected a layer/,
    )
  })

  it("is less under a macro's obstructions, where they lie as it is turned, and under blockages", async () => {
    const block = master('TOWER', 8, [], {
      kind: 'BLOCK',
      height: 4,
      more: 'OBS LAYER m3 ; RECT 0 0 8 1 ; RECT 0 0 8 2 ; END',
    })
    const middle = section('BLOCKAGES', ['LAYER m2 RECT ( 0 15000 ) ( 8000 17000 )'])
    const { placement } = await place(
      (await read({ components: ['t TOWER + FIXED ( 4000 6000 ) FS'], middle }, FILLER + block)).design,
    )
    assert.deepEqual(sides(routingProblem(placement, { trackShare: 1 }).routingGrid), ['1 y 0 1: 0', '2 x 0 1: 30'])
    assert.deepEqual(sides(routingProblem(placement, { capacity: 8 }).routingGrid), ['0 x 0 1: 6', '0 y 0 1: 0'])
  })
})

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
