// Runs claims on all circuits at hand, and keeps their findings and their papers' figures for docs/reproductions.md.
// Usage: npm run ledger -- [PAPER | SYSTEM | CLAIM]... [--most-cells N] [--seeds N] [--most-seeds N] [--cores N] [--out FOLDER]
// With --extend it keeps a finding's rows, and adds other circuits, and seeds for undecided cases. With --figures it only draws the papers' figures again.
const fs = require('node:fs')
const path = require('node:path')
const { parseArgs } = require('node:util')
const { claims, reproduce } = require('../dist/lib')
const { CLAIMS_BY_PAPER } = require('../dist/lib/papers/claims')
const { claimsOn, redraw } = require('../dist/lib/papers/reproduce')
const { changedFlows, noting } = require('./flow-digests')

const FOLDER = path.join(__dirname, '../docs/findings')

/** The findings that have been kept for a paper, and the caption of its figure. */
function keptFor(paper, folder = FOLDER) {
  const file = path.join(folder, `${paper}.json`)
  const kept = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : { findings: [] }
  // JSON has no NaN.
  const known = (row) => Object.fromEntries(Object.entries(row).map(([column, value]) => [column, value ?? NaN]))
  return { ...kept, findings: kept.findings.map((finding) => ({ ...finding, rows: finding.rows.map(known) })) }
}

/** A finding takes one line, so that a new run changes only its own. */
function keep(paper, folder, { finding, caption }) {
  const kept = keptFor(paper, folder)
  const findings = CLAIMS_BY_PAPER[paper].flatMap(
    ({ id }) => [finding, ...kept.findings].find((own) => own?.id === id) ?? [],
  )
  const lines = findings.map((own) => JSON.stringify(own)).join(',\n')
  const text = `{"caption":${JSON.stringify(caption ?? kept.caption ?? '')},"findings":[\n${lines}\n]}\n`
  fs.writeFileSync(path.join(folder, `${paper}.json`), text)
}

async function main() {
  const flags = { 'most-cells': 'mostCells', seeds: 'seeds', 'most-seeds': 'mostSeeds', cores: 'cores' }
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      ...Object.fromEntries([...Object.keys(flags), 'out'].map((flag) => [flag, { type: 'string' }])),
      figures: { type: 'boolean' },
      extend: { type: 'boolean' },
    },
  })
  const { out = FOLDER, figures, extend, ...counts } = values
  const given = Object.fromEntries(Object.entries(counts).map(([flag, count]) => [flags[flag], Number(count)]))
  const options = { full: true, live: false, ...given }
  const paperOf = (claim) => Object.keys(CLAIMS_BY_PAPER).find((paper) => CLAIMS_BY_PAPER[paper].includes(claim))
  fs.mkdirSync(out, { recursive: true })
  for (const name of positionals.length > 0 ? positionals : Object.keys(CLAIMS_BY_PAPER)) {
    const named = claims.filter(({ id }) => id === name)
    const own = named.length > 0 ? named : claimsOn(name).own
    const paper = paperOf(own[0])
    for (const claim of figures ? [] : own) {
      const kept = extend ? keptFor(paperOf(claim), out).findings.find(({ id }) => id === claim.id) : undefined
      const earlier = kept?.rows[0]?.outcome ? kept : undefined
      const [changed] = changedFlows(earlier ?? {})
      if (changed) throw new Error(`The flow ${changed} has changed since '${claim.id}' ran. Run it without --extend.`)
      const digests = { ...earlier?.digests }
      const finding = await reproduce(noting(claim, digests), { ...options, extend: earlier })
      keep(paperOf(claim), out, { finding: { ...finding, digests } })
      console.log(`${claim.id}: ${finding.verdict}. ${finding.ours}`)
    }
    if (own.length < CLAIMS_BY_PAPER[paper].length) continue
    const { figure, caption } = await redraw(paper, keptFor(paper, out).findings, options)
    if (figure) fs.writeFileSync(path.join(out, `${paper}.png`), await figure.png(1))
    else fs.rmSync(path.join(out, `${paper}.png`), { force: true })
    keep(paper, out, { caption })
    console.log(caption)
  }
}

module.exports = { FOLDER, keptFor }
if (require.main === module)
  main().catch((error) => {
    console.error(error.message)
    process.exitCode = 1
  })
