import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import {
  DesignBuilder,
  InputError,
  load,
  Placement,
  readPlacement,
  timing,
  writeBookshelf,
  writePlacement,
} from '../../../lib'
import { decode, encode } from '../../../lib/core/formats/encoding'
import { writeHmetis } from '../../../lib/core/formats/graphs/metis'
import { Hypergraph } from '../../../lib/core/model/hypergraph'
import { TIMED } from '../../support/chips'
import { scratch } from '../../support/environment'
import { contentOf, loadSample, SAMPLES } from '../../support/samples'

const RUNS = 300
const ODD_WORDS = '; + - ( ) * " # : / END 0 -1 0.5 1e9 1e999 NaN 99999999999 __proto__ constructor'.split(' ')

/** Each takes a text's words and blanks, and two places among them. */
const slips = fc.oneof(
  fc.constant((parts, at) => parts.slice(0, at)),
  fc.constant((parts, at) => parts.toSpliced(at, 1)),
  fc.constant((parts, at, other) => parts.toSpliced(at, other % 40)),
  fc.constant((parts, at, other) => parts.with(at, parts[other])),
  fc.constant((parts, at, other) => parts.toSpliced(at, 0, ...parts.slice(other, other + 20))),
  fc
    .oneof(fc.constantFrom(...ODD_WORDS), fc.string({ unit: 'binary-ascii' }))
    .map((word) => (parts, at) => parts.with(at, word)),
)

describe('a parser, given a file with slips in it,', () => {
  for (const [format, { lead, files }] of Object.entries(SAMPLES)) {
    it(`gives finite numbers or a plain error, in ${format}`, async () => {
      const folder = scratch(files)
      const outcomes = new Set()
      const edits = fc.array(fc.tuple(slips, fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 })
      const check = async (name, chosen) => {
        const slip = (parts, [edit, at, other]) =>
          parts.length > 0 ? edit(parts, at % parts.length, other % parts.length) : parts
        writeFileSync(join(folder, name), chosen.reduce(slip, files[name].split(/(\s+)/)).join(''))
        const outcome = await load(join(folder, lead), { onWarning() {} }).catch((error) => error)
        writeFileSync(join(folder, name), files[name])
        outcomes.add(outcome instanceof Error)
        if (outcome instanceof Error)
          assert.ok(outcome instanceof InputError && outcome.message.includes(folder), outcome.stack)
        else
          assert.ok(Number.isFinite(Placement.given(outcome).weightedHpwl + outcome.movableArea + outcome.core.width))
      }
      await fc.assert(fc.asyncProperty(fc.constantFrom(...Object.keys(files)), edits, check), {
        numRuns: RUNS,
        seed: 7,
      })
      assert.equal(outcomes.size, 2)
    })
  }
})

describe('a netlist with its library and constraints, given slips,', () => {
  for (const name of Object.keys(TIMED)) {
    it(`gives finite slacks or a plain error, in ${name}`, async () => {
      const folder = scratch(TIMED)
      const options = { lib: join(folder, 'cells.lib'), sdc: join(folder, 'top.sdc'), onWarning() {} }
      const outcomes = new Set()
      const check = async (chosen) => {
        const slip = (parts, [edit, at, other]) =>
          parts.length > 0 ? edit(parts, at % parts.length, other % parts.length) : parts
        writeFileSync(
          join(folder, name),
          chosen.reduce(slip, TIMED[name].split(/(\s+|[(){}[\]";,.])/).filter(Boolean)).join(''),
        )
        const outcome = await load(join(folder, 'top.v'), options).catch((error) => error)
        outcomes.add(outcome instanceof Error)
        if (outcome instanceof Error) assert.ok(outcome instanceof InputError, outcome.stack)
        else assert.ok(Number.isFinite(timing(Placement.given(outcome)).totalNegativeSlack))
      }
      const edits = fc.array(fc.tuple(slips, fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 })
      await fc.assert(fc.asyncProperty(edits, check), { numRuns: +process.env.FUZZ || RUNS, seed: 7 })
      assert.equal(outcomes.size, 2)
    })
  }
})

describe('what is written', () => {
  const number = fc.double({ min: -1e12, max: 1e12, noNaN: true }).map((value) => value + 0)
  const size = number.map(Math.abs)
  const name = fc.oneof(
    fc.constantFrom('NetDegree', 'UCLA', 'NumNodes', 'terminal', 'End', '<script>', '=1+1', 'a,"b"', '\ufeffa'),
    fc.stringMatching(/^[!-"$-9;-~é€]{1,6}$/),
  )
  const cell = fc.record({
    name,
    width: size,
    height: size,
    x: number,
    y: number,
    orientation: fc.nat(7),
    kind: fc.nat(2),
  })
  const net = fc.record({
    weight: size,
    pins: fc.array(fc.tuple(fc.nat(), number, number, fc.nat(2)), { maxLength: 4 }),
  })
  const designs = fc
    .tuple(fc.uniqueArray(cell, { minLength: 1, selector: ({ name }) => name }), fc.array(net))
    .map(([cells, nets]) => {
      const builder = new DesignBuilder('any')
      builder.addRow({ x: -0.19, y: 1e-7, width: 20, height: 1.4, siteWidth: 0.5 })
      for (const [i, { name, width, height, x, y, orientation, kind }] of cells.entries()) {
        builder.locate(builder.addCell(name, width, height), x, y, orientation)
        if (kind) builder.fix(i, { overlay: kind === 2 })
      }
      for (const [i, { weight, pins }] of nets.entries()) {
        builder.weighNet(builder.addNet([], `net_number_${i}`), weight)
        for (const [cell, ...rest] of pins) builder.addPin(cell % cells.length, ...rest)
      }
      return builder.build()
    })
  const holds = (...args) => fc.assert(fc.asyncProperty(...args), { numRuns: RUNS / 3, seed: 7 })
  const onWarning = assert.fail

  it('as Bookshelf is read back the same', () => {
    const aux = join(scratch(), 'any.aux')
    return holds(designs, async (design) => {
      await writeBookshelf(design, aux)
      assert.deepEqual(contentOf(await load(aux, { onWarning })), contentOf(design))
    })
  })

  it('for hMETIS is read back as the same hypergraph', () => {
    const file = join(scratch(), 'any.hgr')
    const essence = (design) =>
      ['pins', 'netStart', 'netWeight', 'vertexWeight'].map((key) => [...Hypergraph.of(design)[key]])
    return holds(
      designs.filter(
        ({ movableArea, width, height }) => movableArea < 1e15 && width.every((own, i) => own * height[i] < 1e15),
      ),
      async (design) => {
        await writeHmetis(design, file)
        assert.deepEqual(essence(await load(file, { onWarning })), essence(design))
      },
    )
  })

  it('as DEF is read back as the same placement', async () => {
    const { design } = await loadSample(SAMPLES['LEF/DEF'])
    const file = join(scratch(), 'any.def.gz')
    const { length } = design.movable
    const spots = fc.array(fc.tuple(fc.integer(), fc.integer(), fc.nat(7)), { minLength: length, maxLength: length })
    await holds(spots, async (chosen) => {
      const placement = Placement.given(design)
      design.movable.forEach(
        (cell, i) => ([placement.x[cell], placement.y[cell], placement.orientation[cell]] = chosen[i]),
      )
      await writePlacement(placement, file)
      assert.deepEqual(await readPlacement(design, file), placement)
    })
  })

  it('in the encoding that it was read in has the same bytes', () =>
    holds(fc.uint8Array({ minLength: 2 }), fc.integer({ min: 1, max: 9 }), async (bytes, pieceBytes) => {
      const even = Buffer.from(bytes).subarray(0, bytes.length & ~1)
      assert.deepEqual(encode(decode(Buffer.from(even), pieceBytes)), even)
    }))
})
