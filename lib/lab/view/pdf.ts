import { buffer } from 'node:stream/consumers'
import { FONT } from './theme'

/** A CSS pixel is three quarters of a point. */
const POINTS_IN_PIXEL = 0.75

/** The text is set in Arimo, which has Helvetica's widths. Publishers want fonts embedded, and PDF's own Helvetica is not. */
export async function toPdf(svg: string, width: number, height: number): Promise<Buffer> {
  const [{ default: Document }, { default: drawSvg }] = await Promise.all([import('pdfkit'), import('svg-to-pdfkit')])
  const fontFile = (style: string): string => require.resolve(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`)
  const size = [width, height].map((side) => side * POINTS_IN_PIXEL)
  const page = new Document({ size, margin: 0, font: fontFile('400Regular'), info: { Creator: 'placelab' } })
  drawSvg(page, canSet(page, svg) ? svg : await withOutlinedText(svg), 0, 0, {
    ...{ width: size[0], height: size[1] },
    fontCallback: (_, isBold, isItalic) => fontFile(`${isBold ? '700Bold' : '400Regular'}${isItalic ? '_Italic' : ''}`),
    warningCallback: () => {},
  })
  page.end()
  return buffer(page)
}

function canSet(page: object, svg: string): boolean {
  const { font } = (page as { _font: { font: { hasGlyphForCodePoint(code: number): boolean } } })._font
  const letters = [...svg.matchAll(/&#(\d+);|[^\0-\x7f]/gu)].map(([text, code]) =>
    code ? Number(code) : text.codePointAt(0)!,
  )
  // plotly puts a space of no width around raised and lowered text.
  return letters.every((code) => code === 0x200b || font.hasGlyphForCodePoint(code))
}

/** For a script that the font lacks, the letters become outlines from the system's fonts. */
async function withOutlinedText(svg: string): Promise<string> {
  const { Resvg } = await import('@resvg/resvg-js')
  return new Resvg(svg, { font: { defaultFontFamily: FONT.split(',')[0] } }).toString()
}
