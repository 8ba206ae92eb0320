import { LIVE_MARK } from '../../lib/lab/view/live-view'
import { type MimeBundle, PLOTLY_TYPE } from '../../lib/lab/view/render'
import { VIEWER_MARK } from '../../lib/lab/view/viewer/embedding'
import { LAST_PICTURE_MARK } from '../jupyter/controls'
import { type Cell, type Notebook, type Output, STORED_OUTPUT } from './document'

/** A PNG larger than this, in base64, is a dense layout, which JPEG holds in a fraction of the space. */
const LARGEST_PNG = 150000

/** The same notebook with pictures in place of interactive figures, and no live views: small, and fit for GitHub. */
export async function withPicturesOnly(notebook: Notebook): Promise<Notebook> {
  const cells = notebook.cells.map(async (cell) =>
    cell.outputs ? { ...cell, outputs: (await Promise.all(cell.outputs.map(still))).flat() } : cell,
  )
  const hasControls = notebook.cells.some(({ outputs }) =>
    outputs?.some((output) => 'data' in output && String(output.data['text/html']).startsWith(LAST_PICTURE_MARK)),
  )
  const stored = await Promise.all(cells)
  return { ...notebook, cells: hasControls ? stored.flatMap(withPlainOutputs) : stored }
}

/**
 * Jupyter shows widgets again only in a notebook that it trusts, and trusts none that still holds a display made on another
 * machine, even a mere picture. Printed text and markdown do not count, so a notebook with controls is stored as those.
 */
function withPlainOutputs(cell: Cell): Cell[] {
  if (!cell.outputs) return [cell]
  const pictures: Cell[] = []
  const outputs = cell.outputs.map((output): Output => {
    if (!('data' in output)) return output
    const type = ['image/png', 'image/jpeg'].find((own) => own in output.data)
    if (type) {
      // Markdown takes no line break or bracket in a picture's description.
      const description = String(output.data['text/plain'])
        .split('\n')[0]
        .replace(/[[\]\\]/g, '')
      const name = `${cell.id}-${pictures.length + 1}.${type.slice('image/'.length)}`
      pictures.push({
        id: `${cell.id.slice(0, 48)}-picture-${pictures.length + 1}`,
        cell_type: 'markdown',
        metadata: { tags: [STORED_OUTPUT] },
        source: `*From the stored run:*\n\n![${description}](attachment:${name})`,
        attachments: { [name]: { [type]: output.data[type] } },
      })
    }
    return {
      output_type: 'stream',
      name: 'stdout',
      text: `${(output.data['text/plain'] as string | undefined) ?? ''}\n`,
    }
  })
  return [{ ...cell, outputs }, ...pictures]
}

async function still(output: Output): Promise<Output[]> {
  if (!('data' in output)) return [output]
  const { 'text/html': html, 'image/png': png, 'text/plain': text } = output.data as Record<string, string | undefined>
  if (html?.startsWith(LIVE_MARK)) return []
  const isPicture =
    png && (!html || PLOTLY_TYPE in output.data || html.includes(LIVE_MARK) || html.startsWith(VIEWER_MARK))
  return [isPicture ? { ...output, data: { ...(await compact(png)), 'text/plain': text } } : output]
}

async function compact(png: string): Promise<MimeBundle> {
  if (png.length <= LARGEST_PNG) return { 'image/png': png }
  const { createCanvas, loadImage } = await import('@napi-rs/canvas')
  const image = await loadImage(Buffer.from(png, 'base64'))
  const canvas = createCanvas(image.width, image.height)
  const pen = canvas.getContext('2d')
  pen.fillStyle = 'white'
  pen.fillRect(0, 0, image.width, image.height)
  pen.drawImage(image, 0, 0)
  return { 'image/jpeg': (await canvas.encode('jpeg', 85)).toString('base64') }
}
