import assert from 'node:assert/strict'
import { linkSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import * as lib from '../../lib'
import { placelab, scratch } from '../support/environment'
import { blockFiles, circuit, labyrinth } from '../support/miniatures'
import { SAMPLES } from '../support/samples'

const HGR = '3 4\n1 3\n2 4\n1 2\n'

async function workFolder() {
  const { 'd.def': def, 'd.lef': cells, 'd.tlef': tech } = SAMPLES['LEF/DEF'].files
  const folder = scratch({
    ...blockFiles('b'),
    ...SAMPLES.ISPD98.files,
    'a.hgr': HGR,
    'zipped.hgr.gz': gzipSync(HGR),
    'fixed.txt': '1\n-1\n-1\n-1\n',
    'start.part': '0\n0\n1\n1\n',
    'grid.txt': labyrinth(),
    'dies.txt': SAMPLES['ICCAD 2022'].files['d.txt'],
    'chip.def': def,
    'cells.txt': cells,
    'tech.lef': tech,
    'flow.txt': JSON.stringify(lib.flows.fast),
    'rules.txt': '[]',
    'other.aux': 'RowBasedPlacement : c.nodes c.nets c.pl c.scl\n',
    'n.ipynb': JSON.stringify({ nbformat: 4, cells: [] }),
  })
  await lib.writeBookshelf(circuit(1), join(folder, 'c.aux'))
  await lib.writeBookshelf(circuit(1), join(folder, 'z.aux'), { gzip: true })
  await lib.writePlacement(lib.Placement.given(circuit(1)), join(folder, 'start.pl'))
  return folder
}

const contents = (folder) =>
  readdirSync(folder).map((name) => [name, statSync(join(folder, name)).isFile() && readFileSync(join(folder, name))])

describe('a command', () => {
  let cwd
  before(async () => (cwd = await workFolder()))
  const LEF = '--lef tech.lef --lef cells.txt'
  const refused = {
    'partition a.hgr --out a.hgr': /would replace the input .*a\.hgr/,
    'partition zipped.hgr --out zipped.hgr': /would be read in place of the input .*zipped\.hgr\.gz/,
    'partition a.hgr --fixed fixed.txt --out fixed.txt': /would replace/,
    'floorplan b.blocks --out b.pl': /would replace the input .*b\.pl/,
    'floorplan b.blocks --closest b.nets': /would replace/,
    'place c.aux --out c.nodes': /would replace/,
    'place c.aux --flow flow.txt --out flow.txt': /would replace/,
    'place c.aux --constraints rules.txt --out rules.txt': /would replace/,
    [`place chip.def ${LEF} --out cells.txt`]: /would replace/,
    'route grid.txt --out grid.txt': /would replace/,
    'route c.aux --from start.pl --capacity 9 --out start.pl': /would replace/,
    'stack dies.txt --out dies.txt': /would replace/,
    'convert c.aux --out c.aux': /would replace/,
    'convert other.aux --out c.aux': /c\.nodes: this would replace/,
    'run n.ipynb --html n.ipynb': /would replace/,
    'run n.ipynb --out same --html ./same': /name the same file/,
    'run n.ipynb --out n.html': /a notebook cannot be written as \.html/,
    'place c.aux --out result.xlsx': /a placement cannot be written as \.xlsx/,
    'floorplan b.blocks --out result.def': /a floorplan cannot be written as \.def/,
  }
  for (const [call, message] of Object.entries(refused)) {
    it(`refuses \`${call}\` before the run, and changes nothing`, () => {
      const before = contents(cwd)
      const { status, stderr } = placelab(call.split(' '), { cwd })
      assert.match(stderr, message)
      assert.deepEqual([status, stderr.includes(' · '), contents(cwd)], [2, false, before])
    })
  }

  const allowed = {
    'place c.aux --flow fast --out c.pl': 'c.pl',
    'place c.aux --flow fast --from start.pl --out start.pl': 'start.pl',
    [`place chip.def ${LEF} --out chip.def`]: 'chip.def',
    'partition a.hgr --from start.part --out start.part': 'start.part',
    'run n.ipynb --out n.ipynb': 'n.ipynb',
  }
  for (const [call, name] of Object.entries(allowed)) {
    it(`lets \`${call}\` work in place`, () => {
      const before = readFileSync(join(cwd, name))
      const { status, stderr } = placelab(call.split(' '), { cwd })
      assert.equal(status, 0, stderr)
      assert.notDeepEqual(readFileSync(join(cwd, name)), before)
    })
  }
})

describe("the library's writers", () => {
  let folder
  beforeEach(async () => (folder = await workFolder()))
  const at = (name) => `${folder}/${name}`
  const writePartition = async (source, path) => lib.writePartition(new lib.Partition(await lib.load(at(source))), path)

  it('know an input under any spelling or link', async () => {
    mkdirSync(at('deep/er'), { recursive: true })
    symlinkSync('a.hgr', at('soft'))
    symlinkSync('.', at('here'))
    symlinkSync('deep/er', at('short'))
    linkSync(at('a.hgr'), at('hard'))
    const before = contents(folder)
    for (const name of ['soft', 'hard', 'here/here/soft', 'deep/../hard', 'missing/../hard', 'short/../../hard'])
      await assert.rejects(writePartition('a.hgr', at(name)), /would replace the input/, name)
    assert.deepEqual(contents(folder), before)
  })

  it('know every file of a design, in its variants too', async () => {
    await assert.rejects(writePartition('d.are', at('d.netD')), /would replace/)
    await assert.rejects(writePartition('d.netD', at('d.are')), /would replace/)
    const design = lib.constrain(await lib.load(at('z.aux'), { constraints: at('rules.txt') }), [
      { kind: 'blockage', x: [0, 1], y: [0, 1] },
    ])
    const placement = lib.Placement.given(design)
    for (const name of ['z.aux', 'z.nodes.gz', 'z.nets', 'z.wts', 'z.scl', 'rules.txt'])
      await assert.rejects(lib.writePlacement(placement, at(name)), /the input/, name)
    await assert.rejects(lib.writeConstraints(design, at('z.aux')), /would replace/)
    await assert.rejects(
      lib.writeStack(new lib.Stack(await lib.load(at('dies.txt')), 2), at('dies.txt')),
      /would replace/,
    )
    await assert.rejects(
      lib.writeRouting(new lib.Routing(await lib.load(at('grid.txt'))), at('grid.txt')),
      /would replace/,
    )
    const blocks = await lib.load(at('b.blocks'))
    await assert.rejects(lib.writeFloorplan(lib.Floorplan.given(blocks), at('b.pl')), /would replace/)
    await assert.rejects(lib.writeBookshelf(blocks, at('b.aux')), /b\.nets: this would replace/)
  })

  it('write no Bookshelf text into a DEF file through a link', async () => {
    symlinkSync('chip.def', at('link.pl'))
    const design = await lib.load(at('chip.def'), { lef: [at('tech.lef'), at('cells.txt')], onWarning() {} })
    await assert.rejects(lib.writePlacement(lib.Placement.given(design), at('link.pl')), /would replace/)
  })

  it('refuse the ending of another format, and take any that names none', async () => {
    const placement = lib.Placement.given(circuit(1))
    for (const name of ['r.tsv', 'r.JSON', 'r.json.gz', 'r.aux', 'r.png', 'r.part'])
      await assert.rejects(lib.writePlacement(placement, at(name)), /cannot be written as/, name)
    for (const name of ['r', 'r.txt', 'r.out', 'r.gp.pl', 'r.pl.gz', 'r.pl.3']) {
      await lib.writePlacement(placement, at(name))
      assert.equal((await lib.readPlacement(placement.design, at(name))).hpwl, placement.hpwl)
    }
  })

  it('save a design under its own name, and a floorplan over a .pl file that holds no pads', async () => {
    const design = await lib.load(at('c.aux'))
    await lib.writeBookshelf(design, at('c.aux'))
    assert.equal((await lib.load(at('c.aux'))).pinCount, design.pinCount)
    const padless = scratch({ 'p.blocks': 'a softrectangular 4 1 1\n', 'p.nets': 'NumNets : 0\n', 'p.pl': 'a 0 0\n' })
    await lib.writeFloorplan(lib.Floorplan.given(await lib.load(join(padless, 'p.blocks'))), join(padless, 'p.pl'))
    assert.match(readFileSync(join(padless, 'p.pl'), 'utf8'), /DIMS/)
  })
})
