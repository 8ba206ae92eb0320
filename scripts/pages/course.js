const fs = require('node:fs')
const path = require('node:path')
const { page, table } = require('./markdown')

const FOLDER = path.join(__dirname, '../../notebooks')
/** Each part, by the number of its first notebook. */
const PARTS = {
  1: 'Placing, and experiments of your own',
  8: 'Analytical placers',
  15: 'Cuts and annealing',
  17: 'Floorplanning',
  20: 'Macros',
  24: 'Speed, and real files',
  27: 'Beyond wirelength',
  32: 'A study from idea to figure',
  34: 'Designs of today',
  35: 'Looking inside',
  36: 'Your own chip',
}

function notebookNames() {
  return fs
    .readdirSync(FOLDER)
    .filter((name) => name.endsWith('.ipynb'))
    .sort()
}

function cellsOf(name) {
  return JSON.parse(fs.readFileSync(path.join(FOLDER, name), 'utf8')).cells
}

function coursePage() {
  const firsts = Object.keys(PARTS).map(Number)
  const parts = firsts.flatMap((first, i) => {
    const names = notebookNames().filter(
      (name) => parseInt(name) >= first && parseInt(name) < (firsts[i + 1] ?? Infinity),
    )
    const rows = names.map((name) => [
      `[${name.replace('.ipynb', '')}](${name})`,
      cellsOf(name)[0].source[0].slice(2).trim(),
    ])
    return [`## ${PARTS[first]}`, table(['Notebook', 'Question'], rows)]
  })
  return page(
    '# The course',
    'Each notebook asks a question, shows the evidence, and says what was found. Take the first seven in order, and the rest as you like.',
    'They are stored executed, on the benchmarks. Where one is missing, a notebook says so, and most go on with a generated design. ' +
      "The cell tagged `parameters` sets the size: `full = true` runs a paper's whole suite.",
    parts,
  )
}

module.exports = { cellsOf, coursePage, FOLDER, notebookNames }
