const fs = require('node:fs')
const path = require('node:path')
const placelab = require('../../dist/lib')
const { FINDING_TYPE } = require('../../dist/lib/lab/view/render')
const { CLAIMS_BY_PAPER } = require('../../dist/lib/papers/claims')
const { PAPERS, SYSTEMS } = require('../../dist/lib/papers/systems')
const { FOLDER, keptFor } = require('../ledger')
const { cellsOf, notebookNames } = require('./course')
const { code, page, table } = require('./markdown')

const RECIPES = path.join(__dirname, '../../lib/papers')
const escaped = (name) => name.replace('*', '\\*')
const linkTo = (notebook) => `[${notebook.slice(0, 2)}](../notebooks/${notebook})`

function findings() {
  return notebookNames().flatMap((notebook) =>
    cellsOf(notebook)
      .flatMap((cell) => cell.outputs ?? [])
      .filter((output) => output.data?.[FINDING_TYPE])
      .flatMap(({ data }) => data[FINDING_TYPE].findings ?? data[FINDING_TYPE])
      .map((finding) => ({ ...finding, notebook })),
  )
}

/** The doc comment on the recipe of this name, as Markdown. */
function commentOn(key) {
  const declared = new RegExp(`/\\*\\*((?:(?!\\*/)[^])*)\\*/\\s*export const ${key}:`)
  const comments = fs
    .readdirSync(RECIPES, { recursive: true })
    .filter((file) => /(?<!claims)\.ts$/.test(file))
    .map((file) => declared.exec(fs.readFileSync(path.join(RECIPES, file), 'utf8')))
  return comments
    .find(Boolean)[1]
    .replace(/^ *\* ?/gm, '')
    .trim()
    .replace(/(?<!\n)\n(?!\n|- ) */g, ' ')
    .replace(/:\n- /g, ':\n\n- ')
    .replaceAll('*', '\\*')
}

function flowsOf(system) {
  const paths = system.flows?.split(' ').map((name) => name.split('.')) ?? []
  return paths.map(([tableName, key]) => ({ key, name: code(placelab[tableName][key].name) }))
}

function systemRow(system, found) {
  const own = found.filter(({ id }) => system.claims?.test(id))
  const notebooks = notebookNames().filter(
    (name) => name.startsWith(system.notebook) || own.some(({ notebook }) => notebook === name),
  )
  const counts = Object.entries(COLUMNS).flatMap(([column, verdicts]) => {
    const { length } = own.filter(({ verdict }) => verdicts.includes(verdict))
    return length > 0 ? `${column.toLowerCase()}: ${length}` : []
  })
  return [
    `[**${escaped(system.name)}**](departures.md#${anchorOf(system.name)}) (${PAPERS[system.paper].authors})`,
    flowsOf(system)
      .map(({ name }) => name)
      .join(', '),
    notebooks.map(linkTo).join(', '),
    system.verdicts ?? `[${counts.join('; ')}](#${own[0].id})`,
  ]
}

function departuresPage() {
  return page(
    "# Where the papers' flows depart from the papers",
    'Read this before you cite a result of one of these flows as that of its paper. A flow whose name ends in `-printed` follows the paper, and lists the choices that the paper leaves open. ' +
      'The flow without that ending is tuned for better results, and lists how it differs. `diff` gives the same difference as parameters:',
    "```ts\nimport { flows } from 'placelab'\n\nflows.mpl5Printed.diff(flows.mpl5)\n```",
    '[Reproductions](reproductions.md) has the verdicts. `npm run docs` generates this page from the recipes under `lib/papers/`.',
    SYSTEMS.flatMap((system) => [
      `## ${escaped(system.name)}`,
      ...(system.departures
        ? [system.departures]
        : flowsOf(system).map(({ key, name }) => `**${name}.** ${commentOn(key)}`)),
    ]),
  )
}

/** The columns of the first table, and the verdicts that each counts. */
const COLUMNS = {
  Holds: ['reproduced', 'trend holds'],
  'In part, or undecided': ['holds in part', 'undecided'],
  'Does not hold': ['not reproduced'],
  'Cannot be tested here': ['not testable', 'data not available'],
}

const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')

/** Whether a verdict rests on only some of the circuits at hand. */
const isPartial = ({ verdict, circuits }) => verdict !== 'not testable' && circuits?.ran < circuits?.atHand

/** A cell names only its first claim, so that the table fits a screen. */
function paperRow({ paper, own }) {
  const cell = (verdicts) => {
    const all = own.filter(({ verdict }) => verdicts.includes(verdict))
    const [first, ...more] = all
    if (!first) return ''
    const name = first.id.startsWith(`${paper}-`) ? first.id.slice(paper.length + 1) : first.id
    return `[${name}](#${first.id})${more.length > 0 ? ` and ${more.length} more` : ''}${all.some(isPartial) ? ' †' : ''}`
  }
  const { name } = PAPERS[paper]
  return [`[**${escaped(name)}**](#${anchorOf(name)})`, ...Object.values(COLUMNS).map(cell)]
}

function paperSection({ paper, own, caption }) {
  return [
    `## ${escaped(PAPERS[paper].name)}`,
    table(
      ['Claim', 'Verdict', 'Circuits run, of those at hand', 'What the paper says'],
      own.map(({ id, verdict, circuits, statement }) => [
        `[${id}](#${id})`,
        verdict,
        circuits ? `${circuits.ran} of ${circuits.atHand}` : '',
        escaped(statement),
      ]),
    ),
    fs.existsSync(path.join(FOLDER, `${paper}.png`)) && `![The main figure, redrawn](findings/${paper}.png)`,
    caption,
    ...own.flatMap(section),
  ]
}

function section({ id, statement, source, published, ours, reason, cause, rows, verdict, notebook }) {
  return [
    `### ${id}`,
    `${statement} (${source}.)`,
    placelab.formatTable([{ 'the paper': published, ours, verdict }], 'markdown').trimEnd(),
    [reason, cause, notebook && `See notebook ${linkTo(notebook)}.`].filter(Boolean).join(' '),
    rows.length > 0 && placelab.formatTable(rows, 'markdown').trimEnd(),
  ]
}

function reproductionsPage() {
  const quick = findings()
  const papers = Object.entries(CLAIMS_BY_PAPER).map(([paper, claims]) => {
    const { findings: full, caption } = keptFor(paper)
    const own = claims.flatMap(({ id }) => {
      const [shown, kept] = [quick, full].map((list) => list.findLast((finding) => finding.id === id))
      return shown || kept ? { ...(kept ?? shown), notebook: shown?.notebook } : []
    })
    return { paper, own, caption }
  })
  const found = papers.flatMap(({ own }) => own)
  return page(
    '# Reproductions',
    `These are ${found.length} claims of the sixteen papers, checked on our own implementations. Most circuits are small, so a miss here does not refute a paper. ` +
      `${found.filter(isPartial).length} verdicts, in the cells marked †, leave out the larger circuits at hand and may change with them. ` +
      '[Studies](studies.md#the-ledger) gives the rule for verdicts.',
    table(['Paper', ...Object.keys(COLUMNS)], papers.map(paperRow)),
    '## Running a check',
    "This runs a claim's check again, and saves its table. Given the name of a paper or a system, such as 'DeFer', `reproduce` runs all its claims, and gives the paper's main `table` and `figure`. `full: true` takes all of the paper's circuits that are at hand.",
    "```ts\nimport { reproduce, saveTable } from 'placelab'\n\nconst finding = await reproduce('mpl5-wirelength')\nawait saveTable(finding.rows, 'mpl5.tex')\nfinding\n```",
    'A claim on benchmarks needs their files: `finding.reason` names the suite, and [datasets](formats.md#datasets) says how to get it.',
    "`npm run docs` generates this page. It takes a claim's finding from `docs/findings/`, where `npm run ledger` keeps those of full runs, and otherwise from the quick run in its notebook. " +
      '`npm run ledger -- XDP --most-cells 30000` renews one paper, on circuits up to a size. With `--extend` it keeps the rows that it has, and adds further circuits, and seeds where a case is undecided. A kept finding notes the settings of its flows, and a test fails when they change, until the claim has run again.',
    '## Systems',
    "A system's name leads to the list of where its flows depart from the paper. " +
      'A program that a paper only compares itself with can run as [an outside program](external.md).',
    table(
      ['System', 'Flows', 'Notebooks', 'Claims'],
      SYSTEMS.map((system) => systemRow(system, found)),
    ),
    papers.flatMap(paperSection),
  )
}

module.exports = { departuresPage, reproductionsPage }
