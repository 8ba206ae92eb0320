import { LIVE_MARK } from '../../lib/view/live-view'
import { type MimeBundle, PLOTLY_TYPE } from '../../lib/view/render'
import type { Notebook, Output } from './document'

/** A PNG larger than this, in base64, is a dense layout, which JPEG holds in a fraction of the space. */
const LARGEST_PNG = 150000

/** The same notebook with pictures in place of interactive figures, and no live views: small, and fit for GitHub. */
export async function withPicturesOnly(notebook: Notebook): Promise<Notebook> {
  const cells = notebook.cells.map(async (cell) =>
    cell.outputs ? { ...cell, outputs: (await Promise.all(cell.outputs.map(still))).flat() } : cell,
  )
  return { ...notebook, cells: await Promise.all(cells) }
}

async function still(output: Output): Promise<Output[]> {
  if (!('data' in output)) return [output]
  const { 'text/html': html, 'image/png': png, 'text/plain': text } = output.data as Record<string, string | undefined>
  if (html?.startsWith(LIVE_MARK)) return []
  const isPicture = png && (!html || PLOTLY_TYPE in output.data || html.includes(LIVE_MARK))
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
