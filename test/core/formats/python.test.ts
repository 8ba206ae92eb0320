import assert from 'node:assert/strict'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  constrain,
  Design,
  Flow,
  flows,
  load,
  place,
  Placement,
  readPlacement,
  stages,
  writeDesign,
  writePlacement,
} from '../../../lib'
import { Random } from '../../../lib/core/numeric/random'
import { randomDesign } from '../../support/designs'
import { describeWith, placelab, root, scratch } from '../../support/environment'
import { runPython } from '../../support/hosts'
import { SAMPLES } from '../../support/samples'

const ODD = ['=1+1', 'a,"b"', 'é😀', '007', 'x;y']
const plain = randomDesign(2, { cells: 300, macros: 2, pads: 8, fill: 0.6 })
const design = new Design({ ...plain.toData(), cellNames: plain.cellNames.map((name, i) => ODD[i] ?? name) })
const arraysOf = ({ x, y, orientation }) => [x, y, orientation]

describe('.npz and .csv files', () => {
  let placement
  before(async () => {
    ;({ placement } = await place(design, { flow: flows.fast }))
    for (const cell of design.movable) placement.orientation[cell] = cell % 8
  })

  for (const name of ['p.npz', 'p.csv', 'p.csv.gz'])
    it(`hold a placement to the bit, as ${name}`, async () => {
      const [path, loose] = [join(scratch(), name), placement.clone()]
      loose.x[3] += Math.PI * 1e-9
      await writePlacement(loose, path)
      assert.deepEqual(arraysOf(await readPlacement(design, path)), arraysOf(loose))
    })

  it('hold a whole design, with its library and its constraints', async () => {
    const folder = scratch(SAMPLES['LEF/DEF'].files)
    const chip = await load(join(folder, 'd.def'), { onWarning() {} })
    const held = constrain(design, [{ kind: 'halo', cells: ['c300'], margin: 2 }])
    for (const own of [chip, held]) {
      await writeDesign(own, join(folder, 'd.npz'))
      assert.deepEqual({ ...(await load(join(folder, 'd.npz'))).toData(), def: 0 }, { ...own.toData(), def: 0 })
    }
  })

  it('go through the command line', async () => {
    const cwd = scratch()
    await writeDesign(design, join(cwd, 'd.npz'))
    for (const args of ['place d.npz --flow fast --out p.csv', 'convert d.npz --from p.csv --out e.npz'])
      assert.equal(placelab(args.split(' '), { cwd }).status, 0, args)
    assert.ok(Placement.given(await load(join(cwd, 'e.npz'))).isLegal)
    assert.match(placelab(['place', 'd.npz', '--out', 'd.npz'], { cwd }).stderr, /would replace the input/)
  })

  it('say what is wrong with a table', async () => {
    const wrong = {
      'name,x,y\nc9,1,2\n': /expected the columns cell, x and y; found 'name', 'x', 'y'/,
      'cell,x,y\nc9,1,\n': /row 2 has the y ''; expected a number/,
      'cell;x;y\nc9;1,5;2\n': /row 2 has the x '1,5'/,
      'cell,x,y\nc9,1,2\nc9,1,2\n': /'c9' has two positions/,
      'cell,x,y\nnobody,1,2\n': /'nobody' is not a cell/,
      'cell,x,y\nc9,1,2\n': /no position for 301 cells/,
      'cell,x,y,orientation\nc9,1,2,R90\n': /expected N, S/,
    }
    for (const [text, message] of Object.entries(wrong))
      await assert.rejects(readPlacement(design, join(scratch({ 'p.csv': text }), 'p.csv')), message)
  })

  it('give a clear error or a sound design, however they are damaged', async () => {
    const path = join(scratch(), 'd.npz')
    await writeDesign(randomDesign(1, { cells: 20 }), path)
    const [whole, random] = [readFileSync(path), new Random(1)]
    const intact = (await load(path)).toData()
    for (let trial = 0; trial < 200; trial++) {
      const bytes = Buffer.from(trial % 4 ? whole : whole.subarray(0, random.below(whole.length)))
      bytes[random.below(bytes.length)] ^= 1 << random.below(8)
      writeFileSync(path, bytes)
      let hasWarned = false
      await load(path, { onWarning: () => (hasWarned = true) }).then(
        (found) => hasWarned || assert.deepEqual(found.toData(), intact),
        (error) => assert.equal(error.name, 'InputError', error.stack),
      )
    }
  })

  describeWith(['numpy'], 'in the real NumPy and pandas', () => {
    const python = (folder, code) =>
      runPython(['-c', `import os, numpy as np, pandas as pd\nos.chdir(${JSON.stringify(folder)})\n${code}`])
    const legalized = (from) =>
      place(design, { from, flow: Flow.of('legalize', { macros: stages.macroLegalizer, legalize: stages.abacus }) })

    it("runs the manual's example: it finds our HPWL, and moves the cells, which we legalize", async () => {
      const folder = scratch()
      await writeDesign(placement, join(folder, 'chip.npz'))
      const [, example] = /```python\n([^]*?)```/.exec(readFileSync(join(root, 'docs/python.md'), 'utf8'))
      assert.ok(Math.abs(Number(python(folder, example)) / placement.hpwl - 1) < 1e-12)
      const moved = await readPlacement(design, join(folder, 'moved.npz'))
      assert.ok(design.movable.every((cell) => moved.x[cell] !== placement.x[cell]))
      moved.orientation.set(design.givenOrientation)
      assert.deepEqual([moved.isLegal, (await legalized(moved)).placement.isLegal], [false, true])
    })

    it('reads a table that pandas has shuffled and changed', async () => {
      const folder = scratch()
      await writePlacement(placement, join(folder, 'p.csv'))
      python(
        folder,
        "t = pd.read_csv('p.csv', dtype={'cell': str})\nt.loc[t.movable, 'x'] += 0.25\nt[t.movable].sample(frac=1).to_csv('q.csv')",
      )
      const moved = await readPlacement(design, join(folder, 'q.csv'))
      assert.deepEqual(arraysOf(moved), [
        placement.x.map((x, cell) => x + 0.25 * +design.isMovable(cell)),
        placement.y,
        placement.orientation,
      ])
    })

    it('reads a design that NumPy made, in any type and order', async () => {
      const folder = scratch()
      const rows = "np.asfortranarray([[0, 0, 20, 2, 1], [0, 2, 20, 2, 1]], dtype='>i2')"
      python(
        folder,
        `np.savez_compressed('d', width=np.float32([2, 3, 1]), height=[2, 2, 2], netStart=[0, 2, 4], pinCell=[0, 1, 1, 2], rows=${rows})`,
      )
      assert.equal((await place(await load(join(folder, 'd.npz')))).hpwl, 2.5 + 2)
    })

    it('says what is wrong with an array', async () => {
      const wrong = {
        'x=np.zeros(5), y=np.zeros(5)': /'x' has the shape \(5\); expected \(310\)/,
        'np.zeros(310)': /'x' is missing. The file has arr_0/,
        'x=np.full(310, np.nan), y=np.zeros(310)': /'x' has NaN at index 0/,
        "cellNames=np.array(['a'], dtype=object)": /holds Python objects/,
        'x=np.zeros(310), y=np.zeros(310), orientation=np.full(310, 8)': /from 0 to 7/,
      }
      const folder = scratch()
      python(
        folder,
        Object.keys(wrong)
          .map((arrays, i) => `np.savez('${i}', ${arrays})`)
          .join('\n'),
      )
      for (const [i, message] of Object.values(wrong).entries())
        await assert.rejects(readPlacement(design, join(folder, `${i}.npz`)), message)
    })
  })
})
