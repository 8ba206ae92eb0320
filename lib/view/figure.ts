import { basename, extname } from 'node:path'
import { writeWhole } from '../formats/files'
import { InputError } from '../model/errors'
import { figureHtml, htmlPage, libraryScript, type PlotlySpec } from './plotly-page'
import { toPng, toSvg } from './static-plotly'
import { BASE_LAYOUT } from './theme'

/**
 * A plotly figure in placelab's look. A notebook shows it; anywhere, it saves as PNG, SVG or HTML with no browser.
 *
 * @example
 * await plot.convergence(result).save('convergence.svg')
 * new Figure({ data: [{ x: [1, 2, 3], y: [2, 1, 4] }], layout: { title: { text: 'My own' } } })
 */
export class Figure {
  /** What plotly is given. */
  readonly spec: PlotlySpec
  private readonly still: PlotlySpec

  /** `still` stands in for a figure that moves, wherever a picture is needed. */
  constructor(spec: { data: PlotlySpec['data'] } & Partial<PlotlySpec>, still?: PlotlySpec) {
    this.spec = { ...spec, layout: { ...BASE_LAYOUT, ...spec.layout } }
    this.still = still ? new Figure(still).spec : this.spec
  }

  /** The same figure with some of plotly's layout keys replaced, such as `title` or `width`. */
  withLayout(changes: Readonly<Record<string, unknown>>): Figure {
    const change = (spec: PlotlySpec): PlotlySpec => ({ ...spec, layout: { ...spec.layout, ...changes } })
    return new Figure(change(this.spec), change(this.still))
  }

  /** The figure as SVG text. */
  svg(): Promise<string> {
    return toSvg(this.still)
  }

  /** At `scale` pixels for each unit of the figure's size. */
  async png(scale: number = 2): Promise<Uint8Array> {
    return toPng(await this.svg(), scale)
  }

  /** A page that needs no network. */
  html(title: string = 'Figure'): string {
    return htmlPage(title, libraryScript() + figureHtml(this.spec, ''))
  }

  /** Writes a .png, .svg or .html file. */
  async save(path: string): Promise<void> {
    const extension = extname(path).toLowerCase()
    if (extension === '.png') return writeWhole(path, await this.png())
    if (extension === '.svg') return writeWhole(path, await this.svg())
    if (extension === '.html') return writeWhole(path, this.html(basename(path, extname(path))))
    throw new InputError(`${path}: a figure saves as .png, .svg or .html.`)
  }
}
