// Writes the pages that are generated. A test holds the committed ones to these.
const fs = require('node:fs')
const path = require('node:path')

const PAGES = {
  'docs/flows.md': require('./pages/flows').flowsPage,
  'docs/reproductions.md': require('./pages/reproductions').reproductionsPage,
  'docs/departures.md': require('./pages/reproductions').departuresPage,
  'notebooks/README.md': require('./pages/course').coursePage,
}

module.exports = { PAGES }
if (require.main === module)
  for (const [file, page] of Object.entries(PAGES)) fs.writeFileSync(path.join(__dirname, '..', file), page())
