import assert from 'node:assert/strict'
import { exec } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { place, readConstraints, writeBookshelf, writePlacement } from '../../lib'
import { writeHmetis } from '../../lib/core/formats/graphs/metis'
import { PAGES } from '../../scripts/docs'
import { lef, LIBERTY, NETLIST, SDC } from '../support/chips'
import { cli, describeWith, root, scratch } from '../support/environment'
import { amongMiniatures, blockFiles, circuit, inTwoLanes, labyrinth, placelabLater } from '../support/miniatures'
import { SAMPLES } from '../support/samples'
import { notebookOf } from '../support/session'

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => readFileSync(join(root, page), 'utf8')
const blocksOf = (page, language) =>
  [...read(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].filter((block) => block[1] === language).map((block) => block[2])

/** Commands that need a server, a network or the checkout, each with the test that runs it there. */
const ELSEWHERE = [
  [/^npm start$/, 'test/hosts/install.test.ts'],
  [/^npm test$/, '.ci/run'],
  [/^(python3 -m venv|pip install|jupyter lab)/, 'test/hosts/jupyter.test.ts'],
  [/^placelab worker/, 'test/lab/study/queue.test.ts'],
  [/^placelab datasets fetch/, 'test/datasets/fetch.test.ts'],
]

/** A folder with the files that the examples name. */
async function usersFolder() {
  const lefdef = SAMPLES['LEF/DEF'].files
  const folder = scratch({
    'chip.def': lefdef['d.def'],
    'tech.lef': lefdef['d.tlef'],
    'cells.lef': lefdef['d.lef'],
    ...{ 'top.v': NETLIST, 'small.lef': lef(), 'small.lib': LIBERTY, 'top.sdc': SDC },
    'chip.json': JSON.stringify([{ kind: 'halo', cells: ['c400'], margin: 2 }]),
    'chip.gr': labyrinth(),
    ...blockFiles('n100'),
  })
  const chip = circuit(1, 4)
  await writeBookshelf(chip, join(folder, 'chip.aux'))
  await writePlacement((await place(chip)).placement, join(folder, 'global.pl'))
  await writeHmetis(chip, join(folder, 'ibm01.hgr'))
  symlinkSync(cli, join(folder, 'placelab'))
  return folder
}

async function runExamples(page, env) {
  const cwd = await usersFolder()
  writeFileSync(join(cwd, 'page.ipynb'), notebookOf(...blocksOf(page, 'ts')))
  if (blocksOf(page, 'ts').length > 0) await placelabLater(['run', 'page.ipynb'], { cwd, env })
  const lines = blocksOf(page, 'sh').flatMap((block) => block.trim().split('\n'))
  const commands = lines.map((line) => line.replace(/^npx | +#.*/g, ''))
  const own = { ...env, PATH: `${cwd}${delimiter}${env.PATH}`, JUPYTER_DATA_DIR: scratch() }
  for (const command of commands.filter((line) => !ELSEWHERE.some(([pattern]) => pattern.test(line)))) {
    assert.match(command, /^placelab /)
    await promisify(exec)(command, { cwd, env: own })
  }
  return cwd
}

describe('the manual', () => {
  for (const [file, generate] of Object.entries(PAGES))
    it(`has ${file} as \`npm run docs\` writes it`, () => assert.equal(read(file), generate()))

  it('has no link that leads nowhere, and lists every page', () => {
    const anchorsOf = (page) =>
      [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
    for (const page of [...pages, 'notebooks/README.md']) {
      for (const [, file, anchor] of read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
        const target = file ? join(dirname(page), file) : page
        assert.ok(
          existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor)),
          `${page}: ${file}#${anchor}`,
        )
      }
    }
    for (const page of pages.slice(1)) assert.ok(read('README.md').includes(`(${page})`), page)
  })

  it('shows a file of constraints that can be read', async () => {
    const [json] = blocksOf('docs/mixed-size.md', 'json')
    const path = join(scratch({ 'c.json': json.replace('ram0', 'c400') }), 'c.json')
    assert.equal((await readConstraints(circuit(1, 4), path)).constraints.length, 1)
  })
})

describeWith(['PLACELAB_TEST_ALL=1'], "the manual's examples, on small designs", function () {
  this.timeout(600000)
  const withCode = pages.filter((page) => ['ts', 'sh'].some((language) => blocksOf(page, language).length > 0))
  let runs
  before(async () => {
    const env = await amongMiniatures()
    runs = inTwoLanes(withCode.map((page) => () => runExamples(page, env)))
  })
  after(() => Promise.allSettled(runs))
  withCode.forEach((page, i) => it(`run in ${page}`, () => assert.doesNotReject(runs[i])))

  it("end in a paper's table as LaTeX", async () => {
    const folder = await runs[withCode.indexOf('docs/reproductions.md')]
    assert.match(readFileSync(join(folder, 'mpl5.tex'), 'utf8'), /design & paper & ours[^]*ispd04\/ibm01 & 1,670,000/)
  })
})
