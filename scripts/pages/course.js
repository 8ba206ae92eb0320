const fs = require('node:fs')
const path = require('node:path')
const { page, table } = require('./markdown')

const FOLDER = path.join(__dirname, '../../notebooks')
/** The notebooks that a newcomer takes, by number and in order, each with what it teaches. */
const FIRST_PATH = [
  [1, 'Place a circuit'],
  [35, 'Look inside'],
  [4, 'Compare flows'],
  [5, 'Tune'],
  [6, 'Write your own part'],
  [36, 'Bring your own chip'],
  [8, 'Reproduce a paper'],
]
/** The library behind that path. Each part lists the numbers of its notebooks. */
const PARTS = {
  'More experiments of your own': [2, 3, 7, 32, 33],
  'Speed, and real designs': [24, 25, 26, 34],
  'Analytical placers': [9, 10, 11, 12, 13, 14],
  'Cuts and annealing': [15, 16],
  Floorplanning: [17, 18, 19],
  Macros: [20, 21, 22, 23],
  'Beyond wirelength': [27, 28, 29, 30, 31],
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
  const names = new Map(notebookNames().map((name) => [parseInt(name), name]))
  const rowOf = (number) => {
    const name = names.get(number)
    names.delete(number)
    return [`[${name.replace('.ipynb', '')}](${name})`, cellsOf(name)[0].source[0].slice(2).trim()]
  }
  const steps = FIRST_PATH.map(([number, step]) => [step, ...rowOf(number)])
  const parts = [
    '## The first path',
    table(['Step', 'Notebook', 'Question'], steps),
    ...Object.entries(PARTS).flatMap(([title, own]) => [
      `## ${title}`,
      table(['Notebook', 'Question'], own.map(rowOf)),
    ]),
  ]
  if (names.size > 0) throw new Error(`Give ${[...names.values()].join(' and ')} a place in the course.`)
  return page(
    '# The course',
    'Each notebook asks a question, shows the evidence, and says what was found. Take the seven of the first path in order. The others are a library, to read as you need them.',
    'They are stored executed, on the benchmarks. Where one is missing, a notebook says so, and most go on with a generated design. ' +
      "The cell tagged `parameters` sets the size: `full = true` runs a paper's whole suite.",
    parts,
  )
}

module.exports = { cellsOf, coursePage, FOLDER, notebookNames }
