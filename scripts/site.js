// Builds the manual, the course and the API reference into one site, whose search needs no server.
// Usage: npm run site -- [FOLDER]
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { notebookNames } = require('./pages/course')
const { notebookPage } = require('./pages/notebook')

const ROOT = path.join(__dirname, '..')
const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8')

/** Copies the pages into a folder, with the notebooks as Markdown. Returns the paths of the manual's pages, in the README's order. */
function stagePages(folder) {
  const write = (file, content) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true })
    fs.writeFileSync(path.join(folder, file), content)
  }
  const linked = (text) => text.replace(/\.ipynb(?=[)#])/g, '.md')
  const writePage = (file, text, more = {}) => {
    const title = /^# (.*)/.exec(text)[1]
    // TypeDoc leaves code out of a heading's anchor.
    const plain = text.replace(/^#+ .*/gm, (heading) => heading.replaceAll('`', ''))
    const front = Object.entries({ title, ...more }).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
    write(file, `---\n${front.join('')}---\n${linked(plain)}`)
  }
  write('README.md', linked(read('README.md')))
  // A table of text is unreadable once its lines wrap.
  write('site.css', 'pre { white-space: pre !important; overflow-x: auto }')
  write('datasets/sources.csv', read('datasets/sources.csv'))
  fs.cpSync(path.join(ROOT, 'docs'), path.join(folder, 'docs'), { recursive: true })
  const manual = [...read('README.md').matchAll(/^\| \[.*?\]\((docs\/[\w-]+\.md)\)/gm)].map(([, file]) => file)
  for (const file of manual) writePage(file, read(file))

  const children = notebookNames().map((name) => {
    const stem = path.basename(name, '.ipynb')
    let count = 0
    const keep = (ending, bytes) => {
      write(`notebooks/${stem}-${++count}.${ending}`, bytes)
      return `${stem}-${count}.${ending}`
    }
    writePage(`notebooks/${stem}.md`, notebookPage(name, keep), { title: stem })
    return `${stem}.md`
  })
  writePage('notebooks/README.md', read('notebooks/README.md'), { children })
  return ['notebooks/README.md', ...manual].map((file) => path.join(folder, file))
}

async function buildSite(out) {
  const { Application, TSConfigReader } = await import('typedoc')
  const staged = fs.mkdtempSync(path.join(os.tmpdir(), 'placelab-site-'))
  try {
    const options = {
      name: 'placelab',
      entryPoints: [path.join(ROOT, 'lib/index.ts')],
      tsconfig: path.join(ROOT, 'tsconfig.json'),
      readme: path.join(staged, 'README.md'),
      projectDocuments: stagePages(staged),
      sort: ['documents-first', 'alphabetical-ignoring-documents'],
      alwaysCreateEntryPointModule: false,
      headings: { readme: false },
      customCss: path.join(staged, 'site.css'),
      searchInDocuments: true,
      searchInComments: true,
      excludeInternal: true,
      excludeExternals: true,
      disableSources: true,
      // The build has checked the types already.
      skipErrorChecking: true,
      highlightLanguages: ['typescript', 'shellscript', 'json', 'python'],
      logLevel: 'Warn',
    }
    const app = await Application.bootstrap(options, [new TSConfigReader()])
    await app.generateDocs(await app.convert(), out)
    if (app.logger.hasErrors() || app.logger.hasWarnings()) throw new Error('The site has the faults listed above.')
  } finally {
    fs.rmSync(staged, { recursive: true })
  }
}

const out = path.resolve(process.argv[2] ?? path.join(ROOT, 'reports/site'))
buildSite(out).then(() => console.log(`Wrote ${path.join(out, 'index.html')}`))
