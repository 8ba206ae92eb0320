import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { describeWith, root, scratch } from '../support/environment'
import { openPage } from '../support/hosts'

describeWith(['PLACELAB_TEST_ALL=1', 'chromium'], 'the site', function () {
  this.timeout(300000)
  it('finds functions, pages and notebooks with no network, and shows their pictures', async () => {
    const folder = scratch()
    await promisify(execFile)(process.execPath, [join(root, 'scripts/site.js'), folder])
    const { browser, page, problems } = await openPage('file://')
    try {
      await page.goto(pathToFileURL(join(folder, 'index.html')).href)
      for (const [words, found] of [
        ['writeSpef', 'functions/writeSpef'],
        ['Glossary', 'documents/Glossary'],
        ['quick-start', '01-quick-start'],
      ]) {
        await page.click('#tsd-search-trigger')
        const link = page.locator(`#tsd-search-results a[href*="${found}"]`).first()
        // Words that are typed before the index has been unpacked find nothing.
        for (let tries = 0; tries < 60 && (await link.count()) === 0; tries++) {
          await page.fill('#tsd-search-input', `${words}${' '.repeat(tries % 2)}`)
          await page.waitForTimeout(500)
        }
        await link.click()
        await page.waitForURL((url) => url.href.includes(found))
      }
      assert.ok(
        await page.evaluate('document.images.length > 0 && [...document.images].every((own) => own.naturalWidth)'),
      )
      assert.deepEqual(problems, [])
    } finally {
      await browser.close()
    }
  })
})
