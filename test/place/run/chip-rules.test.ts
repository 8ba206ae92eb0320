import assert from 'node:assert/strict'
import { Flow, place, Placement, stages } from '../../../lib'
import { BOOKSHELF, boxesOf, eachResult, FLOWS, kindsOf, port, read } from '../../support/chip-runs'
import { FILLER, loadFiles, master, section } from '../../support/chips'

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

  it('says so when a flow that only refines a start cannot follow a guide', async () => {
    const { design } = await read(
      regions('a ( 0 0 ) ( 8000 6000 ) + TYPE GUIDE', 'b ( 0 0 ) ( 20000 20000 ) + TYPE GUIDE'),
    )
    const { placement: from, warnings } = await place(design)
    const refined = await place(design, { from, flow: Flow.of('refine', { detail: stages.rowAnnealing }) })
    assert.deepEqual(
      [warnings, refined.warnings].map((own) => /does not follow guides/.test(own.join())),
      [false, true],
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
