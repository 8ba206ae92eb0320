import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import {
  CellKind,
  datasets,
  flows,
  load,
  ORIENTATIONS,
  place,
  Placement,
  Rails,
  stages,
  writePlacement,
} from '../../../lib'
import { decode } from '../../../lib/core/formats/encoding'
import { readText } from '../../../lib/core/formats/files'
import { Tokens } from '../../../lib/core/formats/lefdef/tokens'
import { describeWith, placelab, root, scratch } from '../../support/environment'
import { CELL_LEF, DEF, loadSample, SAMPLES, TECH_LEF } from '../../support/samples'
import { plainFlows } from '../../support/flows'

const SAMPLE = SAMPLES['LEF/DEF']
const flipping = flows.default.insertAfter('detail', stages.cellFlipping)
const withoutPlacement = (text) =>
  text.replace(/(loose \+ NET n2)[^;]*/, '$1').replace(/ \+ (UNPLACED|PLACED \( \S+ \S+ \) \w+)/g, '')

describe('a LEF/DEF design', () => {
  let design, warnings
  before(async () => ({ design, warnings } = await loadSample(SAMPLE)))
  const of = (array, ...names) => names.map((name) => array[design.cell(name)])
  const pinsOf = (name) => {
    const { x, y, width, height, pinX, pinY } = Placement.given(design).layout()
    const net = design.netNames.indexOf(name)
    return Array.from({ length: design.degree(net) }, (_, i) => {
      const pin = design.netStart[net] + i
      const cell = design.pinCell[pin]
      return [x[cell] + width[cell] / 2 + pinX[pin], y[cell] + height[cell] / 2 + pinY[pin], design.pinDirection[pin]]
    })
  }

  it("is in the DEF's units, without the rows that overlay others", () => {
    assert.deepEqual([design.core, design.rows.length], [{ x: 1000, y: 2000, width: 10000, height: 10000 }, 10])
    assert.deepEqual([design.rows[1].siteWidth, ORIENTATIONS[design.rows[1].orientation]], [200, 'FS'])
    assert.deepEqual(
      [of(design.width, 'u2', 'mem'), of(design.height, 'u2', 'mem')],
      [
        [600, 1600],
        [1000, 3000],
      ],
    )
  })

  it('has its pins where shapes, origins and orientations put them', () => {
    // By hand: `din` is turned left about its point, `café` is upside down, and `mem` is turned right, with its origin moved.
    assert.deepEqual(pinsOf('n1'), [
      [500, 7200, 2],
      [1100, 3700, 1],
      [3300, 10000, 1],
    ])
    assert.deepEqual(pinsOf('n2')[0], [1300, 3300, 2])
  })

  it('leaves out supplies, and keeps weights and the pins that have no location', () => {
    assert.deepEqual(
      [design.netNames, [...design.netWeight], design.degree(1)],
      [['n1', 'n2', 'n3', 'n4'], [2, 1, 1, 1], 4],
    )
    assert.deepEqual([warnings, [...design.chip.freePorts]], [[], [design.cell('loose')]])
  })

  it('knows what is fixed, what may be covered, and how each cell meets the rails', () => {
    const { movable, fixed, overlay } = CellKind
    assert.deepEqual(of(design.kind, 'café', 'u2', 'u2@pin', 'mem', 'free', 'lid'), [
      movable,
      movable,
      fixed,
      fixed,
      movable,
      overlay,
    ])
    assert.deepEqual(of(design.rails, 'café', 't1', 't2', 'free'), [
      Rails.usual,
      Rails.uprightRows,
      Rails.flippedRows,
      Rails.none,
    ])
  })

  it('has its blockages, halos and fences as constraints', () =>
    assert.deepEqual(design.constraints, [
      { kind: 'blockage', x: [5000, 6000], y: [7000, 12000] },
      { kind: 'halo', cells: ['mem'], margin: 200, sides: [100, 100, 200, 100] },
      {
        kind: 'fence',
        cells: ['lone', 'alu/a', 'alu/b'],
        x: [7000, 11000],
        y: [2000, 3000],
        more: [{ x: [9000, 11000], y: [3000, 6000] }],
      },
    ]))

  it('keeps a placed block whose rows were cut away, and reads partial blockages and guides', async () => {
    const def = DEF.replace('( 8000 8000 )', '( 12000 8000 )')
      .replace('PLACEMENT RECT', 'PLACEMENT + PARTIAL 40 RECT')
      .replace('TYPE FENCE', 'TYPE GUIDE')
    const odd = await loadSample(SAMPLE, { 'd.def': def })
    assert.deepEqual(
      [odd.design.isMovable(design.cell('free')), odd.design.constraints[0].density, odd.design.constraints[2].kind],
      [false, 0.4, 'guide'],
    )
    assert.match(odd.warnings.join(), /no rows under them/)
  })

  it('is placed by every flow with each cell facing as its row, on its rails and in its fence', async () => {
    for (const flow of [flipping, ...plainFlows]) {
      const { x, y, orientation } = (await place(design, { flow, threads: 1 })).placement
      const rowOf = (cell) => (y[cell] - 2000) / 1000
      for (const cell of design.movable) {
        const [name, turn] = [design.cellNames[cell], ORIENTATIONS[orientation[cell]]]
        const allowed = name === 'free' ? ['N'] : rowOf(cell) % 2 ? ['FS', 'S'] : ['N', 'FN']
        assert.ok(
          allowed.slice(0, flow === flipping && name !== 'u2' ? 2 : 1).includes(turn),
          `${flow.name}: ${name} is ${turn}`,
        )
        const inFence = (x[cell] >= 7000 && rowOf(cell) === 0) || (x[cell] >= 9000 && rowOf(cell) < 4)
        assert.equal(inFence, /^(alu|lone)/.test(name), `${flow.name}: ${name}`)
      }
      assert.deepEqual(
        ['t1', 'alu/b', 't2'].map((name) => rowOf(design.cell(name)) % 2),
        [0, 0, 1],
        flow.name,
      )
    }
  })

  it('is illegal where a cell does not meet the rails', async () => {
    const { placement } = await place(design)
    const faults = (change) => {
      const changed = placement.clone()
      change(changed)
      return changed
        .violations()
        .filter(({ kind }) => kind === 'off-rail')
        .flatMap(({ cells }) => cells)
    }
    assert.deepEqual(
      faults(({ orientation }) => (orientation[design.cell('café')] ^= 3)),
      ['café'],
    )
    assert.deepEqual(
      faults(({ y }) => (y[design.cell('t1')] = 3000)),
      ['t1'],
    )
  })

  it('is written back with nothing changed but the placement, in its own encoding and line endings', async () => {
    const crlf = `# é€\r\n${DEF.replaceAll('\n', '\r\n')}`
    const encodings = [
      (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
      (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    ]
    for (const save of encodings) {
      const own = (await loadSample(SAMPLE, { 'd.def': save(crlf) })).design
      const { placement } = await place(own)
      await writePlacement(placement, own.def.file)
      const text = await readText(own.def.file)
      assert.deepEqual(readFileSync(own.def.file), save(text))
      assert.equal(withoutPlacement(text), withoutPlacement(crlf))
      const again = await load(own.def.file, { onWarning() {} })
      assert.deepEqual(
        [again.givenX, again.givenY, again.givenOrientation, again.def.isPlaced],
        [placement.x, placement.y, placement.orientation, true],
      )
    }
  })

  it('is read in the same words, wherever its pieces part', () => {
    const text = `${TECH_LEF.replace('m1 ; MACRO', 'm1 ;\nMACRO')}${DEF}`
    const [whole, parted] = [Infinity, 1].map((pieceBytes) => {
      const words = []
      for (const tokens = new Tokens('d', decode(Buffer.from(text), pieceBytes)); tokens.word; tokens.advance())
        words.push([tokens.word, tokens.line, tokens.start, tokens.lastEnd])
      return words
    })
    assert.deepEqual(parted, whole)
  })
})

describe('LEF/DEF on the command line', () => {
  const cwd = scratch({ 'chip.def': DEF, 'lib/tech.lef': TECH_LEF, 'lib/cells.lef': CELL_LEF })
  const call = (line) => placelab(line.split(' '), { cwd })
  const LEFS = '--lef lib/cells.lef --lef lib/tech.lef'

  it("goes from DEF to DEF, and then reports the original's HPWL beside ours", () => {
    const first = JSON.parse(call(`place chip.def ${LEFS} --flow dragon --out placed.def --json`).stdout)
    const second = JSON.parse(call(`place placed.def ${LEFS} --from placed.def --flip --json`).stdout)
    assert.deepEqual([first.givenHpwl, second.givenHpwl, second.stages.at(-1).stage], [undefined, first.hpwl, 'flip'])
    assert.match(call(`place placed.def ${LEFS}`).stdout, /It came placed with HPWL [\d,]+, legal\. Ours is/)
  })

  it('converts to Bookshelf, with the constraints beside it', async () => {
    assert.equal(call(`convert chip.def ${LEFS} --out out/chip.aux`).status, 0)
    const converted = await load(join(cwd, 'out/chip.aux'), { constraints: join(cwd, 'out/chip.constraints.json') })
    const { design } = await loadSample(SAMPLE)
    assert.deepEqual(
      [Placement.given(converted).weightedHpwl, converted.constraints],
      [Placement.given(design).weightedHpwl, design.constraints],
    )
  })

  it('names the LEF file that is missing, and an output that cannot be', () => {
    const refusals = {
      'place chip.def': /needs its LEF files/,
      'place chip.def --lef lib/cells.lef': /no units or layers\. Give the technology LEF too/,
      'place chip.def --lef lib/tech.lef': /chip\.def:20: no LEF file defines the master 'inv' of 'café'/,
      'place chip.def --lef chip.def': /chip\.def:2: expected a LEF statement, such as MACRO, found 'DESIGN'/,
      'place peko01 --out peko.def': /peko01 came from none\. Write a \.pl file/,
    }
    for (const [line, message] of Object.entries(refusals)) {
      const { status, stderr } = call(line)
      assert.match(stderr, message)
      assert.deepEqual([status, stderr.split('\n').length], [2, 2])
    }
  })
})

/** Places a design, writes it, and holds what KLayout reads there to the placement. */
async function assertKlayoutAgrees(design, units) {
  const { placement } = await place(design, { flow: flipping })
  const [folder, own] = [scratch(), dirname(design.def.file)]
  await writePlacement(placement, join(folder, 'placed.def'))
  const lefs = readdirSync(own)
    .filter((name) => /\.t?lef/.test(name))
    .sort((a, b) => /tlef|tech/.test(b) - /tlef|tech/.test(a))
  for (const [i, name] of lefs.entries()) writeFileSync(join(folder, `${i}.lef`), await readText(join(own, name)))
  const given = { design: 'placed.def', lefs: lefs.map((_, i) => `${i}.lef`).join(), units }
  const args = [
    '-b',
    '-r',
    join(root, 'test/support/klayout_positions.py'),
    ...Object.entries(given).flatMap((pair) => ['-rd', pair.join('=')]),
  ]
  const output = execFileSync('klayout', args, {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...process.env, KLAYOUT_HOME: folder },
  })
  const theirs = JSON.parse(output.trim().split('\n').at(-1))
  const { x, y, width, height, orientation } = placement.layout()
  const ours = design.cellNames.flatMap((name, cell) =>
    width[cell] > 0
      ? [[name.replaceAll('\\', ''), [x[cell], y[cell], width[cell], height[cell], ORIENTATIONS[orientation[cell]]]]]
      : [],
  )
  assert.deepEqual(theirs, Object.fromEntries(ours))
}

describeWith(['klayout'], 'our DEF in KLayout', () => {
  it('has each cell where we put it', async () => {
    const files = { 'd.def': DEF.replaceAll('café', 'cafe') }
    await assertKlayoutAgrees((await loadSample(SAMPLE, files)).design, 1000)
  })

  describeWith(['benchmarks'], 'of real designs', () => {
    for (const [name, units] of [
      ['sky130hd', 1000],
      ['asap7/gcd_asap7_placed', 1000],
      ['ispd18_test1', 2000],
    ])
      it(`agrees on ${name}`, async () => assertKlayoutAgrees(await load(`lefdef/${name}`), units))
  })
})

describeWith(['benchmarks'], 'the LEF/DEF benchmarks', () => {
  it('are placed legally from scratch, and shorter than they came', async () => {
    const names = datasets().filter(({ name }) => name.startsWith('lefdef/'))
    assert.equal(names.length, 5)
    for (const { name } of names) {
      const design = await load(name, { onWarning: assert.fail })
      const [{ hpwl }, given] = [await place(design), Placement.given(design)]
      // The library of ispd18_sample has no filler, and its own placement has five gaps that would need one.
      const faults = design.def.isPlaced ? given.violations().map(({ kind }) => kind) : []
      assert.deepEqual(faults, Array(name.endsWith('sample') ? 5 : 0).fill('one-site-gap'), name)
      if (design.def.isPlaced) assert.ok(hpwl < given.hpwl, `${name}: ${hpwl} against ${given.hpwl}`)
    }
  })
})
