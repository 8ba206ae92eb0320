import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { constrain, Design, flows, load, place, Placement, plot } from '../../../lib'
import { htmlPage } from '../../../lib/lab/view/plotly-page'
import { unpackedScene } from '../../../lib/lab/view/viewer/browser/unpacking'
import { coloringOf } from '../../../lib/lab/view/viewer/colorings'
import { viewerHtml } from '../../../lib/lab/view/viewer/embedding'
import { layoutView } from '../../../lib/lab/view/viewer/layout-view'
import { packedScene } from '../../../lib/lab/view/viewer/level-of-detail'
import { packed } from '../../../lib/lab/view/viewer/packing'
import { clustersOf, modulesOf } from '../../../lib/lab/view/viewer/structure'
import { handMade, randomDesign } from '../../support/designs'
import { describeWith, scratch } from '../../support/environment'
import { openPage } from '../../support/hosts'
import { SAMPLES } from '../../support/samples'

const legend = (figure) => figure.spec.data.flatMap(({ name, showlegend }) => (showlegend ? name : []))
const renamed = (design, name) => new Design({ ...design.toData(), cellNames: design.cellNames.map((_, i) => name(i)) })

describe("a layout's view", () => {
  const design = randomDesign(3, { cells: 600, macros: 2, pads: 8 })
  let result
  before(async () => (result = await place(design, { flow: flows.fast })))

  it('packs values on a grid exactly, and others to a 262,144th of their range', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.integer({ min: -1e8, max: 1e8 })),
        fc.constantFrom(1, 0.5, 190, Math.PI),
        async (whole, pitch) => {
          const values = Float64Array.from(whole, (own) => own * pitch)
          const back = await unpackedScene(
            packed({ values, inner: [{ whole: Int32Array.from(whole) }] }).toString('base64'),
          )
          const slack = pitch === Math.PI ? (Math.max(...values) - Math.min(...values)) / 2 ** 18 : 0
          assert.deepEqual([...back.inner[0].whole], whole)
          assert.ok(values.every((value, i) => Math.abs(back.values[i] - value) <= slack))
        },
      ),
      { seed: 1, numRuns: 60 },
    ))

  it("is coloured by the flow's clusters, or by a hierarchy where the names have one", () => {
    assert.ok(legend(plot.layout(result)).includes('cluster 2'))
    assert.equal(legend(plot.layout(result.placement))[0], 'standard cells')
    const nested = renamed(design, (i) => `top/${['cpu/alu', 'cpu/regs', 'cpu/regs', 'dma'][i % 4]}/u${i}`)
    const placement = new Placement(nested, result.placement.x, result.placement.y, result.placement.orientation)
    assert.deepEqual(legend(plot.layout(placement)).slice(0, 3).sort(), ['top/cpu/alu', 'top/cpu/regs', 'top/dma'])
    assert.equal(modulesOf(design), undefined)
  })

  it("never splits one of the flow's clusters, and keeps wired cells together", () => {
    const ranks = clustersOf(design, result.clusters)
    const seen = new Map()
    result.clusters.forEach((cluster, cell) =>
      assert.equal(ranks[cell], seen.get(cluster) ?? seen.set(cluster, ranks[cell]).get(cluster)),
    )
    const uncut = design.netNames.filter((_, net) => new Set(design.cellsOf(net).map((cell) => ranks[cell])).size === 1)
    assert.ok(uncut.length > 0.3 * design.netCount)
  })

  it('takes a column by its labels, however the table was sorted', () => {
    const cells = result.placement.cells()
    const plain = coloringOf(result, 'degree')
    assert.deepEqual(coloringOf(result, cells.sortValues('x').column('degree')).code, plain.code)
    assert.deepEqual(coloringOf(result, (cell) => design.netsOf(cell).length).code, plain.code)
  })

  it('has its marks in the picture', () => {
    const moved = result.placement.clone()
    moved.x[0] = moved.x[1]
    moved.y[0] = moved.y[1]
    const figure = plot.layout(moved, { cells: [design.cellNames[5]], nets: [7], from: result })
    assert.match(legend(figure).join(), /\d violations?,moves,chosen nets,chosen cells$/)
    const { x } = figure.spec.data.find(({ name }) => name === 'chosen nets')
    assert.equal(x.length, 3 * (design.degree(7) - 1))
  })

  it('refuses what it cannot show', () => {
    const wrong = [
      [{ cells: ['nobody'] }, /Unknown cell 'nobody'/],
      [{ cells: /^zz/ }, /No cell .* matches/],
      [{ nets: [1e6] }, /There is no net 1000000/],
      [{ window: [5, 5, 1, 9] }, /with an area/],
      [{ colorBy: 'degre' }, /Did you mean 'degree'/],
      [{ colorBy: [1, 2] }, /a value for each of the \d+ cells; found 2/],
      [{ colorBy: 'displacement' }, /`from`/],
      [{ colorBy: 'hierarchy' }, /no hierarchy/],
      [{ colorBy: 'master' }, /no masters/],
      [{ layers: ['densty'] }, /Did you mean 'density'/],
      [{ colourBy: 'degree' }, /Did you mean 'colorBy'/],
      [{ from: Placement.given(randomDesign(4)) }, /two netlists/],
    ]
    for (const [options, message] of wrong) assert.throws(() => plot.layout(result, options), message)
    assert.throws(() => plot.compare({ result }), /two placements/)
  })

  it('gives up nets and then cells to stay within its size, and says so', async () => {
    const { core } = design
    const window = { ...core, width: core.width / 8, height: core.height / 8 }
    const view = layoutView([['', result]], { title: '', window })
    const sizes = packedScene(view)
      .split(' ')
      .map((part) => Buffer.from(part, 'base64').length)
    const [whole, netless, partial] = await Promise.all(
      [Infinity, sizes[0] + 10, sizes[0] - 10].map((most) => unpackedScene(packedScene(view, most))),
    )
    assert.deepEqual([whole.names, [...whole.nets.pinCell], whole.notes], [design.cellNames, [...design.pinCell], []])
    assert.deepEqual([netless.names.length, netless.nets], [design.cellCount, undefined])
    assert.match(netless.notes[0], /nets are too many/)
    assert.match(partial.notes[0], new RegExp(`Only ${partial.names.length} of the ${design.cellCount} cells`))
    assert.match(partial.panels[0].backdrop, /^data:image/)
  })

  describeWith(['chromium'], 'in a browser', () => {
    const folder = scratch(SAMPLES['LEF/DEF'].files)
    let browser, page, problems
    let pages = 0
    before(async () => ({ browser, page, problems } = await openPage(pathToFileURL(folder).href)))
    after(() => browser?.close())
    afterEach(() => assert.deepEqual(problems, []))
    async function show(html) {
      const path = join(folder, `${pages++}.html`)
      writeFileSync(path, html)
      await page.goto(pathToFileURL(path).href)
      await page.locator('[data-ready]').waitFor()
    }
    const drawn = () => page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))')
    const pixels = async (panel = 0) => (
      await drawn(),
      page
        .locator('canvas')
        .nth(panel)
        .evaluate((canvas) => canvas.toDataURL())
    )
    const find = async (text) => (await page.getByRole('searchbox').fill(text), page.keyboard.press('Enter'), drawn())
    const tip = async (panel = 0) => (
      await drawn(),
      await page.locator('canvas').nth(panel).hover(),
      page.getByRole('tooltip').textContent()
    )

    it('finds a cell by name, and gives its master, size and place, and its nets at a click', async () => {
      const chip = await load(join(folder, 'd.def'), { onWarning() {} })
      const { placement } = await place(chip)
      const [cell] = chip.movable
      await show(plot.layout(placement).html())
      await find(chip.cellNames[cell])
      const number = (value) => value.toLocaleString('en-US')
      const lines = (await tip()).split('\n')
      assert.deepEqual(lines.slice(0, 2), [chip.cellNames[cell], `${chip.masterOf(cell).name}, standard cell`])
      assert.ok(
        lines[2].startsWith(`size ${number(chip.width[cell])} × ${number(chip.height[cell])}`) &&
          lines[2].endsWith('µm)'),
      )
      assert.ok(lines[3].startsWith(`at ${number(placement.x[cell])}, ${number(placement.y[cell])}`))
      await find('')
      const plain = await pixels()
      await page.locator('canvas').click()
      assert.notEqual(await pixels(), plain)
      for (const net of chip.netsOf(cell))
        assert.ok((await page.getByRole('status').textContent()).includes(chip.netNames[net]))
    })

    it('is sharp at a single site, far from the origin', async () => {
      const far = 1e9
      const pair = handMade(
        [[far, far, 4000]],
        [
          [1, 10, far + 2000, far],
          [1, 10, far + 2001, far],
        ],
      )
      await show(
        plot
          .layout(Placement.given(pair), { window: [far + 1999, far + 3, far + 2003, far + 7], colorBy: ['a', 'b'] })
          .html(),
      )
      const runs = await page.locator('canvas').evaluate((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, canvas.height / 3, canvas.width, 1)
        const lengths = new Map()
        for (let at = 0; at < data.length; at += 4)
          if (data[at + 3] > 150) lengths.set(data[at], (lengths.get(data[at]) ?? 0) + 1)
        return [...lengths.values()]
          .sort((a, b) => b - a)
          .slice(0, 2)
          .map((length) => length / canvas.height)
      })
      assert.ok(runs.length === 2 && runs.every((share) => Math.abs(share - 0.25) < 0.01), String(runs))
    })

    it('pans and zooms two placements together', async () => {
      await show(plot.compare({ one: result, other: result }, { layers: { moves: false } }).html())
      const before = await pixels(1)
      await page
        .locator('canvas')
        .first()
        .click({ position: { x: 2, y: 2 } })
      await page.mouse.wheel(0, -300)
      await page.mouse.down()
      await page.mouse.move(200, 300)
      await page.mouse.up()
      assert.notEqual(await pixels(1), before)
      assert.equal(await pixels(1), await pixels(0))
      await page.getByText('Fit').click()
      assert.equal(await pixels(1), before)
    })

    it('changes with each layer and each colouring', async () => {
      const { core } = design
      const box = (from, to) => ({
        x: [core.x + from * core.width, core.x + to * core.width],
        y: [core.y, core.y + 4 * design.rowHeight],
      })
      const bound = constrain(design, [
        { kind: 'blockage', ...box(0, 0.1) },
        { kind: 'fence', cells: [design.cellNames[0]], ...box(0.15, 0.3) },
      ])
      const placement = new Placement(bound, result.placement.x, result.placement.y, result.placement.orientation)
      await show(plot.layout(placement, { colorBy: 'degree' }).html())
      const toggled = async (layer) => {
        const before = await pixels()
        await page.getByLabel(layer).click()
        assert.notEqual(await pixels(), before, layer)
        await page.getByLabel(layer).click()
        assert.equal(await pixels(), before, layer)
      }
      for (const layer of ['cells', 'macros', 'fences', 'blockages', 'density', 'congestion', 'violations'])
        await toggled(layer)
      await find(design.cellNames[9])
      for (const layer of ['rows', 'pins']) await toggled(layer)
      const before = await pixels()
      await page.getByLabel('Colour by').selectOption('plain')
      assert.notEqual(await pixels(), before)
    })

    it('scrubs a run along its curve', async () => {
      await show(plot.replay(result).html())
      const end = await pixels()
      assert.match(await page.locator('.frame').textContent(), /after detail/)
      await page.getByLabel('Convergence').click({ position: { x: 12, y: 50 } })
      assert.notEqual(await pixels(), end)
      assert.match(await page.locator('.frame').textContent(), /global/)
      await page.getByText('Play').click()
      await page.getByText(/after detail/).waitFor()
      assert.equal(await pixels(), end)
    })

    it('opens with only a part of the cells', async () => {
      const view = layoutView([['', result]], { title: '' })
      await show(htmlPage('', viewerHtml(packedScene(view, 100), 'part', '')))
      assert.match(await page.getByRole('status').textContent(), /The rest are a picture/)
    })
  })
})
