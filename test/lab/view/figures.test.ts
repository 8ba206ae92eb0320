import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadImage } from '@napi-rs/canvas'
import { constrain, dataFrame, Design, place, Placement, plot } from '../../../lib'
import { drawLayout } from '../../../lib/lab/view/layout-picture'
import { render } from '../../../lib/lab/view/render'
import { handMade, randomDesign, smallPeko } from '../../support/designs'
import { scratch } from '../../support/environment'

describe('figures', () => {
  const HOSTILE = '</script><script>alert(1)</script><b>'
  let result
  before(async () => (result = await place(new Design({ ...randomDesign(1, { macros: 2 }).toData(), name: HOSTILE }))))

  for (const kind of ['convergence', 'layout', 'density', 'animation']) {
    it(`plot.${kind} saves as PNG, SVG and HTML, and a name stays text`, async () => {
      const folder = scratch()
      const figure = plot[kind](result)
      for (const type of ['png', 'svg', 'html']) await figure.save(join(folder, `figure.${type}`))
      assert.ok((await loadImage(join(folder, 'figure.png'))).width > 1000)
      assert.match(readFileSync(join(folder, 'figure.svg'), 'utf8'), /^<svg[^]*alert\(1\)/)
      for (const type of ['svg', 'html'])
        assert.ok(!readFileSync(join(folder, `figure.${type}`), 'utf8').includes('<script>alert'))
      await assert.rejects(figure.save(join(folder, 'figure.bmp')), /saves as .png, .svg, .pdf or .html/)
    })
  }

  it('name their fonts whole without a browser', async () =>
    assert.match(
      await plot.convergence(result).svg(),
      /font-family: Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif;/,
    ))

  it('keep their tick labels without a browser', async () => {
    const svg = await plot.convergence(result).svg()
    const labels = [...svg.matchAll(/class="[xy]\d?tick"><text([^>]*)>/g)]
    assert.ok(labels.length > 8 && labels.every(([, attributes]) => !/display: none|opacity: 0/.test(attributes)))
  })

  it('overlay runs, mark the stages that did something, and draw a known optimum', async () => {
    const design = smallPeko(400)
    const runs = { one: await place(design), two: await place(design, { seed: 2 }) }
    const { data } = plot.convergence(runs, { metrics: ['hpwl'] }).spec
    assert.deepEqual(
      data.map(({ name }) => name),
      ['one', 'two', 'optimum', 'end of global', 'end of legalize', 'end of detail'],
    )
    assert.deepEqual([data[1].y.at(-1), data[2].y[0]], [runs.two.hpwl, design.optimum])
    assert.throws(() => plot.convergence(runs, { metrics: ['overflw'] }), /Did you mean 'overflow'/)
  })

  it('draw each kind of cell where it is, with y upward', () => {
    const rows = [0, 10, 20, 30].map((y) => [0, y, 40])
    const layout = Placement.given(
      handMade(rows, [
        [10, 10, 0, 0],
        [20, 20, 20, 20],
        [10, 10, 0, 30, 'fixed'],
      ]),
    ).layout()
    const pen = drawLayout(layout, { size: 100 }).getContext('2d')
    const hue = (x, y) => {
      const [red, , blue] = pen.getImageData(x, y, 1, 1).data
      return red < blue ? 'blue' : red > blue ? 'orange' : red < 255 ? 'grey' : 'white'
    }
    assert.deepEqual([hue(12, 88), hue(75, 25), hue(12, 12), hue(75, 75)], ['blue', 'orange', 'grey', 'white'])
  })

  it('map density bin by bin', () => {
    const placement = Placement.given(
      handMade(
        [[0, 0, 30]],
        [
          [10, 10, 0, 0],
          [10, 10, 5, 0],
          [10, 10, 20, 0, 'fixed'],
        ],
      ),
    )
    assert.deepEqual(plot.density(placement, { binRows: 1 }).spec.data[0].z, [[1.5, 0.5, null]])
  })

  it('show names as text in tables too', () => {
    for (const value of [result, result.design, result.placement, dataFrame([{ [HOSTILE]: HOSTILE }])]) {
      assert.match(render(value)['text/html'], /&lt;script&gt;alert/)
      assert.doesNotMatch(render(value)['text/html'], /<script/)
    }
  })
})

describe('layouts', () => {
  const design = handMade(
    [0, 10, 20, 30].map((y) => [0, y, 40]),
    [[4, 10]],
  )
  const blocked = Placement.given(constrain(design, [{ kind: 'blockage', x: [20, 40], y: [20, 40] }]))

  it('show a constraint where it is, and in the legend', () => {
    const redAt = (placement, x, y) =>
      drawLayout(placement.layout(), { size: 100 }).getContext('2d').getImageData(x, y, 1, 1).data[0]
    assert.deepEqual([redAt(Placement.given(design), 75, 25), redAt(blocked, 25, 25)], [255, 255])
    assert.ok(redAt(blocked, 75, 25) < 240)
    assert.deepEqual(
      plot.layout(blocked).spec.data.flatMap(({ name, showlegend }) => (showlegend ? name : [])),
      ['standard cells', 'blockage'],
    )
  })

  it('stand side by side under their names, which stay text', async () => {
    const svg = await plot.layouts({ '<b>free': Placement.given(design), blocked }).svg()
    assert.equal(svg.match(/<image/g).length, 2)
    assert.match(svg, /&#60;b&#62;free: 0[^]*blocked: 0/)
    assert.throws(() => plot.layouts({}), /placements by name/)
  })
})
