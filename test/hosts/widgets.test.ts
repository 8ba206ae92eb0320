import assert from 'node:assert/strict'
import { describeWith } from '../support/environment'
import { openInJupyterLab } from '../support/hosts'
import { notebookOf, SMALL_PEKO } from '../support/session'

describeWith(['jupyter', 'chromium'], 'interact in a stock JupyterLab with ipywidgets', () => {
  let lab, panel
  const curve = () => panel.locator('polyline.current').first().getAttribute('points')
  const finished = (ghosts) =>
    panel.locator('.widget-html', { has: lab.page.getByText(`${ghosts} ago`), hasText: '· done ·' }).waitFor()
  before(async () => {
    const paths =
      "['global.penalty.growth', 'global.wirelength.model', 'global.fillers', 'detail.window', 'global.penalty.start']"
    const first = `import { flows, interact, peko } from 'placelab'\nconst knobs = await interact(${SMALL_PEKO}, flows.flat, ${paths})`
    lab = await openInJupyterLab(notebookOf(first, 'console.log(Object.values(knobs.settings).join())'))
    await lab.ready()
    panel = (await lab.runCell(0)).locator('.widget-vbox')
    await panel.getByText('· done ·').waitFor()
  })
  after(() => lab?.close())

  it('redraws the curve when a slider moves, and keeps the old one as a ghost', async () => {
    const before = await curve()
    await panel.locator('.noUi-base').first().click()
    await finished(1)
    assert.notEqual(await curve(), before)
    assert.equal(await panel.locator('polyline.ghost').first().getAttribute('points'), before)
  })

  it('takes a menu and a checkbox, and gives the chosen values back to a cell', async () => {
    await panel.locator('select').selectOption('lp-norm')
    await finished(2)
    await panel.locator('input[type=checkbox]').click()
    await finished(3)
    await (await lab.runCell(1)).getByText(/^1\.2\d*,lp-norm,false,3,0\.01$/m).waitFor()
  })

  it('still works after the page is loaded again', async () => {
    await lab.page.keyboard.press('Control+s')
    await lab.page.getByText('Saving completed').waitFor()
    await lab.ready()
    await panel.locator('input[type=checkbox]').click()
    await finished(4)
  })
})
