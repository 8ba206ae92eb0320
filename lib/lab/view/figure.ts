import { basename, extname } from 'node:path'
import { writeWhole } from '../../core/formats/files'
import { InputError } from '../../core/model/errors'
import { isGroup, merged, mergedWhereSet, type PlotlyLayout, spelledOut } from './layout-changes'
import { type PaperOptions, paperStyled } from './paper-style'
import { toPdf } from './pdf'
import { figureHtml, htmlPage, libraryScript, PLOTLY_CONFIG, type PlotlySpec } from './plotly-page'
import { toPng, toSvg } from './static-plotly'
import { unescapeLabel } from './text'
import { BASE_LAYOUT } from './theme'
import { viewerHtml } from './viewer/embedding'

/**
 * A plotly figure in placelab's look. A notebook shows it; anywhere, it saves as PNG, SVG, PDF or HTML with no browser.
 *
 * @example
 * await plot.convergence(result).save('convergence.svg')
 * new Figure({ data: [{ x: [1, 2, 3], y: [2, 1, 4] }], layout: { title: { text: 'My own' } } })
 */
export class Figure {
  /** What plotly is given. */
  readonly spec: PlotlySpec
  private readonly still: PlotlySpec
  /** Gives the packed scene, if a layout viewer takes the figure's place in a browser. */
  private scene?: () => string

  /** `still` stands in for a figure that moves, wherever a picture is needed. */
  constructor(spec: { data: PlotlySpec['data'] } & Partial<PlotlySpec>, still?: PlotlySpec) {
    this.spec = {
      ...spec,
      layout: { ...BASE_LAYOUT, ...spelledOut(spec.layout ?? {}) },
      config: { ...spec.config, ...PLOTLY_CONFIG },
    }
    this.still = still ? new Figure(still).spec : this.spec
  }

  /**
   * The same figure with some of plotly's layout keys changed. Nested keys that are not named stay, and `null` clears one.
   *
   * @example
   * plot.convergence(result).withLayout({ title: 'Mine', yaxis: { type: 'log' }, 'xaxis.title': 'work' })
   */
  withLayout(changes: Readonly<Record<string, unknown>>): Figure {
    if (!isGroup(changes)) throw new InputError("withLayout takes layout keys, such as { title: 'Mine' }.")
    const full = spelledOut(changes)
    const figure = new Figure(changed(this.spec, full), changed(this.still, full))
    // The viewer follows only the title, so after any other change plotly draws the figure.
    return this.scene && Object.keys(full).every((key) => key === 'title') ? figure.withViewer(this.scene) : figure
  }

  /**
   * The figure as a journal wants it: one or two columns wide, in 8-point type, with no title, and with curves and bars
   * that differ in greyscale.
   *
   * @example
   * await plot.convergence({ ours, theirs }).forPaper({ columns: 1 }).save('convergence.pdf')
   */
  forPaper(options: PaperOptions = {}): Figure {
    return new Figure(paperStyled(this.still, options))
  }

  /** @internal */
  withViewer(scene: () => string): this {
    let packed: string | undefined
    this.scene = () => (packed ??= scene())
    return this
  }

  /** @internal */
  get title(): string {
    const { text = '' } = (this.spec.layout.title ?? {}) as { text?: string }
    return unescapeLabel(text ?? '')
  }

  /** @internal The HTML of its layout viewer, if it has one. `fallback` shows where scripts do not run. */
  viewer(fallback: string): string | undefined {
    return this.scene && viewerHtml(this.scene(), this.title, fallback)
  }

  /** The figure as SVG text. */
  svg(): Promise<string> {
    return toSvg(this.still)
  }

  /** At `scale` pixels for each unit of the figure's size. */
  async png(scale: number = 2): Promise<Uint8Array> {
    return toPng(await this.svg(), scale)
  }

  /** A page of the figure's size, in vectors and with its fonts embedded. */
  async pdf(): Promise<Uint8Array> {
    const { width, height } = this.still.layout as { width: number; height: number }
    return toPdf(await this.svg(), width, height)
  }

  /** A page that needs no network. */
  html(title: string = 'Figure'): string {
    return htmlPage(title, this.viewer('') ?? libraryScript() + figureHtml(this.spec, ''))
  }

  /** Writes a .png, .svg, .pdf or .html file. */
  async save(path: string): Promise<void> {
    const extension = extname(path).toLowerCase()
    if (extension === '.png') return writeWhole(path, await this.png())
    if (extension === '.svg') return writeWhole(path, await this.svg())
    if (extension === '.pdf') return writeWhole(path, await this.pdf())
    if (extension === '.html') return writeWhole(path, this.html(basename(path, extname(path))))
    throw new InputError(`${path}: a figure saves as .png, .svg, .pdf or .html.`)
  }
}

/** Frames and sliders set titles of their own, so they take the changes too. */
function changed(spec: PlotlySpec, changes: PlotlyLayout): PlotlySpec {
  const inScene = (scene: unknown): unknown => (isGroup(scene) ? mergedWhereSet(scene, changes) : scene)
  const sliders = (spec.layout.sliders as { steps?: { method?: string; args?: unknown[] }[] }[] | undefined)?.map(
    (slider) => ({
      ...slider,
      steps: slider.steps?.map((step) =>
        step.method === 'update' ? { ...step, args: step.args?.map((arg, i) => (i === 1 ? inScene(arg) : arg)) } : step,
      ),
    }),
  )
  const frames = spec.frames?.map((frame: { layout?: unknown }) => ({ ...frame, layout: inScene(frame.layout) }))
  return {
    ...spec,
    ...(frames && { frames }),
    layout: merged({ ...spec.layout, ...(sliders && { sliders }) }, changes),
  }
}
