import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { parse } from 'papaparse'
import { dataFrame, Figure, formatTable, saveTable } from '../../../lib'
import { packageRoot } from '../../../lib/package'
import { recordsOf } from '../../../lib/core/tables/data-frame'
import { render } from '../../../lib/lab/view/render'
import { scratch } from '../../support/environment'
import { AWKWARD, studyRows } from '../../support/tables'

const rows = studyRows({ flows: { '=base': 1, '007': 0.9 }, fails: (_, flow, seed) => flow === '007' && seed === 2 })

describe('a table in a file', () => {
  let danfo, table, folder
  before(async () => {
    danfo = await import('danfojs')
    ;[table, folder] = [dataFrame(rows), scratch()]
  })

  it('comes back as it was, however it was written', async () => {
    const [a, b, c, d] = ['a.csv', 'b.csv', 'c.csv', 'd.json'].map((name) => join(folder, 'new', name))
    table.toCSV({ filePath: a })
    danfo.toCSV(table, { fileName: b, sep: ';' })
    await saveTable(table, c)
    table.toJSON({ filePath: d })
    for (const read of await Promise.all([...[a, b, c].map((path) => danfo.readCSV(path)), danfo.readJSON(d)]))
      assert.deepEqual([recordsOf(read), read.dtypes], [rows, table.dtypes])
    assert.equal(parse(table.toCSV(), { header: true }).data[5].reason, AWKWARD)
    assert.equal(JSON.parse(JSON.stringify({ table })).table[0].hpwl, rows[0].hpwl)
    table.toExcel({ filePath: join(folder, 'e.xlsx') })
    assert.deepEqual((await danfo.readExcel(join(folder, 'e.xlsx'))).hpwl.values, table.hpwl.values)
  })

  it('may be in the home folder, and zipped', async () => {
    const home = process.env.HOME
    process.env.HOME = scratch()
    try {
      table.toCSV('~/runs.csv.gz')
      assert.equal(readFileSync(join(process.env.HOME, 'runs.csv.gz'))[0], 0x1f)
      assert.deepEqual(recordsOf(await danfo.readCSV('~/runs.csv.gz')), rows)
      assert.throws(() => table.toCSV('~'), /cannot be written/)
    } finally {
      process.env.HOME = home
    }
  })

  it('may be one column, with its gaps', async () => {
    const path = join(folder, 'hpwl.csv')
    await saveTable(table.hpwl, path)
    const lines = rows.map(({ hpwl }) => (hpwl ? String(hpwl) : '""'))
    assert.deepEqual(readFileSync(path, 'utf8').split('\n'), ['hpwl', ...lines, ''])
    assert.deepEqual((await danfo.readCSV(path)).hpwl.values, table.hpwl.values)
  })

  it('keeps labels that mean something, and no others', async () => {
    for (const format of ['csv', 'markdown', 'latex', 'html'])
      assert.match(formatTable(table.describe(), format), /count[^]*mean[^]*variance/)
    assert.match(formatTable(table.seed.valueCounts().sortValues(), 'csv'), /^,count\n1,4\n2,4\n/)
    for (const same of [table.sortValues('hpwl'), table.setIndex({ column: 'key' })])
      assert.match(formatTable(same, 'csv'), /^design,/)
    await saveTable(table.describe(), join(folder, 'described.csv'))
    assert.equal((await danfo.readCSV(join(folder, 'described.csv'))).at('count', 'hpwl'), 14)
  })

  it('is refused if it is missing or cut short', async () => {
    const broken = scratch({ 'short.csv': 'a,b\n1,2\n3', 'open.csv': 'a,b\n1,"2' })
    await assert.rejects(danfo.readCSV(join(broken, 'none.csv')), /no such file/)
    await assert.rejects(danfo.readCSV(join(broken, 'short.csv')), /row 3 has 1 fields; expected 2/)
    await assert.rejects(danfo.readCSV(join(broken, 'open.csv')), /is not CSV/)
  })

  it('is read by a script that has made no table, and danfo loads only when it is asked for', () => {
    const path = JSON.stringify(join(scratch({ 'a.csv': 'a,b\n2,x\n,y\n1,z\n' }), 'a.csv'))
    const use = `readCSV(${path}).then((table) => console.log(table.sortValues('a').b.values.join()))`
    const lazily =
      'if (Object.keys(require.cache).some((file) => /node_modules.danfojs.dist.danfojs-base|dist.tensorflow/.test(file))) process.exit(1)'
    for (const args of [
      ['-e', `require('placelab'); ${lazily}; const { readCSV } = require('danfojs'); ${use}`],
      ['--input-type=module', '-e', `import 'placelab'; import { readCSV } from 'danfojs'; ${use}`],
    ])
      assert.equal(execFileSync(process.execPath, args, { cwd: packageRoot, encoding: 'utf8' }), 'z,x,y\n')
  })
})

describe("danfo's tensors", () => {
  it('work in a script, whether danfo or placelab is loaded first', () => {
    const use = `const table = new danfo.DataFrame({ a: [1, 3], b: [2, 8] })
      const scaled = new danfo.StandardScaler().fitTransform(table)
      console.log(JSON.stringify([table.tensor.sum(0).arraySync(), scaled.values]))`
    const loads = ["require('placelab')", "const danfo = require('danfojs')"]
    for (const order of [loads, [...loads].reverse()]) {
      const script = [...order, use].join('\n')
      const output = execFileSync(process.execPath, ['-e', script], {
        cwd: packageRoot,
        encoding: 'utf8',
        stdio: 'pipe',
      })
      assert.equal(output, '[[4,10],[[-1,-1],[1,1]]]\n')
    }
  })
})

describe('a table as it is shown', () => {
  it('has the reasons in sight, also for rows that are not', () => {
    const long = dataFrame(studyRows({ seeds: 20, fails: (design, flow, seed) => flow === 'other' && seed === 1 }))
    const { 'text/plain': text, 'text/html': html } = render(long)
    assert.match(text.split('\n')[0], /status +reason +legal/)
    assert.match(
      text,
      /No result in 2 of 80 rows:\nillegal \(rows 20, 60\): No room, "none" at all. Use 0.85 or more.$/,
    )
    assert.match(html, /rows 20, 60.*&quot;none&quot;/)
    assert.deepEqual([inspect(long), String(long)], [text, text])
  })
})

describe("a table's own plot", () => {
  it('is a figure of each kind, called as danfo or as pandas does', async () => {
    const table = dataFrame(rows)
    for (const kind of ['line', 'scatter', 'bar', 'hist', 'box', 'violin', 'pie']) {
      const columns = { x: kind === 'bar' ? 'key' : 'flow', y: 'hpwl' }
      const figure = table.plot('element')[kind]({ config: columns })
      assert.ok(figure instanceof Figure)
      assert.deepEqual(figure.spec, table.plot({ kind, ...columns }).spec)
      const { x, y, values } = figure.spec.data[0]
      assert.deepEqual(
        values ?? y ?? x,
        rows.map(({ hpwl }) => hpwl || null),
      )
      assert.match(await figure.svg(), /2 of 16 runs failed/)
    }
    assert.deepEqual(table.hpwl.plot().spec.data[0].x, [...rows.keys()])
    const { data } = table.plot().scatter({ x: 'seconds', y: 'hpwl', by: 'flow' }).spec
    assert.deepEqual(
      data.map(({ name, x }) => `${name} ${x.length}`),
      ['=base 8', '007 8'],
    )
  })

  it('does not stack runs into one bar, or draw a column that is not there', () => {
    assert.throws(() => dataFrame(rows).plot({ kind: 'bar', x: 'flow', y: 'hpwl' }), /Take their mean/)
    assert.throws(() => dataFrame(rows).plot({ y: 'hwpl' }), /Did you mean 'hpwl'/)
  })
})
