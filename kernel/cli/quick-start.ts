// `npm start`: runs the first notebook, and says how to go on.
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { packageRoot } from '../../lib/package'
import { runCommand } from './run'

const html = join(packageRoot, 'reports', '01-quick-start.html')
const out = join(packageRoot, 'reports', '01-quick-start.ipynb')

void runCommand(join(packageRoot, 'notebooks', '01-quick-start.ipynb'), { html, out }).then(() => {
  if (process.exitCode) return
  console.log(`
Open the report in a browser:
  ${pathToFileURL(html).href}

To go on in Jupyter:
  npx placelab kernel install
  python3 -m venv .venv && . .venv/bin/activate
  pip install jupyterlab ipywidgets
  jupyter lab notebooks

Notebook 05 has the sliders.`)
})
