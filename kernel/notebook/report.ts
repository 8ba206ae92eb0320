import { stripVTControlCharacters } from 'node:util'
import { marked } from 'marked'
import { htmlPage, libraryScript } from '../../lib/lab/view/plotly-page'
import { PLOTLY_TYPE } from '../../lib/lab/view/render'
import { escapeHtml } from '../../lib/lab/view/text'
import type { Cell, Notebook, Output } from './document'

const STYLE = `
body { max-width: 900px; margin: 2rem auto; padding: 0 1rem; font: 16px/1.55 system-ui, sans-serif; color: #222 }
pre, code { font: 13.5px/1.45 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace }
pre { overflow-x: auto; margin: 0.5rem 0 }
pre.source { background: #f5f7f9; border-left: 3px solid #0072B2; padding: 0.7rem 1rem; margin-top: 1rem }
pre.stderr, pre.error { background: #fdf0ea; padding: 0.5rem 1rem }
.output { margin: 0.7rem 0 1.2rem; overflow-x: auto }
body > table { display: block; overflow-x: auto }
h1, h2, h3, p, li { overflow-wrap: anywhere }
img { max-width: 100% }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid #e3e3e3 }
th { border-bottom-color: #666 }`

/** A figure that is wider than the screen, as on a phone, is scaled down to fit. */
const FIT_FIGURES = `<script>
function fitFigures() {
  document.querySelectorAll('.js-plotly-plot').forEach(function (figure) {
    var drawing = figure.querySelector('.svg-container')
    if (!drawing) return
    var scale = Math.min(1, figure.parentElement.clientWidth / drawing.offsetWidth)
    figure.style.cssText = 'transform-origin:0 0;transform:scale(' + scale + ');height:' + scale * drawing.offsetHeight + 'px'
    figure.parentElement.style.overflow = 'clip'
  })
}
addEventListener('load', fitFigures)
addEventListener('resize', fitFigures)
</script>`

/** An executed notebook as one HTML page that needs no network. */
export function htmlReport({ cells }: Notebook, fallbackTitle: string): string {
  const title = /^# (.+)/m.exec(cells.find((cell) => cell.cell_type === 'markdown')?.source ?? '')?.[1] ?? fallbackTitle
  const hasFigures = cells.some((cell) =>
    cell.outputs?.some((output) => 'data' in output && PLOTLY_TYPE in output.data),
  )
  // The library may have come with an output that was later cleared or replaced, so the page brings its own.
  const library = hasFigures ? libraryScript() : ''
  const body = cells.map(cellHtml).join('\n')
  return htmlPage(title, library + (library ? body.replaceAll(library, '') + FIT_FIGURES : body), STYLE)
}

function cellHtml({ cell_type, source, outputs = [] }: Cell): string {
  if (cell_type === 'markdown') return marked.parse(source, { async: false })
  if (cell_type === 'raw' || !source.trim()) return ''
  const shown = outputs.map((output) => `<div class="output">${outputHtml(output)}</div>`)
  return `<pre class="source">${escapeHtml(source)}</pre>${shown.join('')}`
}

function outputHtml(output: Output): string {
  if (output.output_type === 'stream') return preformatted(output.text, output.name)
  if (output.output_type === 'error') return preformatted(output.traceback.join('\n'), 'error')
  const data = output.data as Record<string, string | undefined>
  if (data['text/html']) return data['text/html']
  if (data['image/svg+xml']) return data['image/svg+xml']
  const picture = ['image/png', 'image/jpeg'].find((type) => data[type])
  if (picture)
    return `<img alt="${escapeHtml(data['text/plain'] ?? '')}" src="data:${picture};base64,${escapeHtml(data[picture]!)}">`
  if (data['text/markdown']) return marked.parse(data['text/markdown'], { async: false })
  return preformatted(data['text/plain'] ?? '', 'text')
}

function preformatted(text: string, kind: string): string {
  return `<pre class="${kind}">${escapeHtml(stripVTControlCharacters(text))}</pre>`
}
