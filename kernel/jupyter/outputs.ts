import { randomUUID } from 'node:crypto'
import { messageOf } from '../../lib/model/errors'
import { Interaction } from '../../lib/view/interaction'
import { libraryScript } from '../../lib/view/plotly-page'
import { type MimeBundle, PLOTLY_TYPE, render } from '../../lib/view/render'
import { controlPanel } from './controls'
import { WIDGET_VIEW_TYPE, Widgets } from './widgets'
import type { Header } from './wire'

export type Publish = (
  type: string,
  content: object,
  parent: Partial<Header>,
  metadata?: Record<string, unknown>,
) => void

/** Text is gathered for this long, so that a burst of writes makes few messages. */
const STREAM_MILLISECONDS = 30

/** Sends a notebook's text and displays in the order that they were made, though figures take time to render. */
export class Outputs {
  /** The request that new output belongs to. */
  parent: Partial<Header> = {}
  private text?: { name: string; text: string }
  private textSent = 0
  private timer?: NodeJS.Timeout
  private backlog: Promise<void> = Promise.resolve()
  private backlogSize = 0
  /** Front ends that have the plotly library. A page that is reloaded comes back under a new session. */
  private readonly equipped = new Set<string | undefined>()

  private readonly shownLive = new WeakMap<object, Partial<Header>>()
  readonly widgets: Widgets = new Widgets((type, content, metadata) => this.send(type, content, metadata))

  constructor(private readonly publish: Publish) {}

  write(name: 'stdout' | 'stderr', text: string): void {
    if (this.text?.name === name) this.text.text += text
    else {
      this.flushText()
      this.text = { name, text }
    }
    // A cell that computes without pause lets no timer run.
    if (performance.now() - this.textSent > STREAM_MILLISECONDS) this.flushText()
    else this.timer ??= setTimeout(() => this.flushText(), STREAM_MILLISECONDS)
  }

  /** Shows a value, and returns a function that replaces it, even after its cell has ended. */
  show(value: unknown): (replacement: unknown) => void {
    const transient = { display_id: randomUUID() }
    if (value instanceof Interaction) this.showControls(value as Interaction, transient)
    else this.sendValue('display_data', value, { transient })
    return (replacement) => this.sendValue('update_display_data', replacement, { transient })
  }

  /** A cell's last value, unless it is controls that this cell has shown already. */
  result(value: unknown, counted: object): void {
    if (!(value instanceof Interaction)) this.sendValue('execute_result', value, counted)
    else if (this.shownLive.get(value) !== this.parent) this.show(value)
  }

  /** Widgets, and beside them what a front end without widgets shows: the run that is under way, once it has ended. */
  private showControls(interaction: Interaction, transient: object): void {
    const panel = {
      [WIDGET_VIEW_TYPE]: { version_major: 2, version_minor: 0, model_id: controlPanel(this.widgets, interaction).id },
    }
    const { run } = interaction
    this.shownLive.set(interaction, this.parent)
    this.sendValue('display_data', interaction, { transient }, panel)
    run.watch(
      () =>
        run.hasEnded &&
        run.state !== 'cancelled' &&
        this.sendValue('update_display_data', interaction, { transient }, panel),
    )
  }

  private sendValue(type: string, value: unknown, extra: object, moreData: MimeBundle = {}): void {
    const { session } = this.parent
    const content = (data: MimeBundle): object => ({
      data: { ...moreData, ...this.withLibrary(data, session) },
      metadata: {},
      ...extra,
    })
    const apology = (error: unknown): MimeBundle => ({
      'text/plain': `This value cannot be shown: ${messageOf(error)}`,
    })
    let bundle: MimeBundle | Promise<MimeBundle>
    try {
      bundle = render(value)
    } catch (error) {
      bundle = apology(error)
    }
    this.send(type, bundle instanceof Promise ? bundle.catch(apology).then(content) : content(bundle))
  }

  send(type: string, content: object | Promise<object>, metadata?: Record<string, unknown>): void {
    if (type !== 'stream') this.flushText()
    const { parent } = this
    if (this.backlogSize === 0 && !(content instanceof Promise)) return this.publish(type, content, parent, metadata)
    this.backlogSize++
    this.backlog = this.backlog
      .then(async () => this.publish(type, await content, parent, metadata))
      .catch((error: unknown) => this.publish('stream', { name: 'stderr', text: `${messageOf(error)}\n` }, parent))
      .finally(() => this.backlogSize--)
  }

  /** Sends what `work` puts out as the answer to another request than the cell's. */
  onBehalfOf(request: Header, work: () => void): void {
    const { parent } = this
    this.flushText()
    this.parent = request
    try {
      work()
    } finally {
      this.parent = parent
    }
  }

  /** Resolves when everything so far has been sent. */
  async drain(): Promise<void> {
    this.flushText()
    await this.backlog
  }

  flushText(): void {
    const { text } = this
    clearTimeout(this.timer)
    this.text = this.timer = undefined
    if (!text) return
    this.textSent = performance.now()
    this.send('stream', text)
  }

  private withLibrary(data: MimeBundle, session?: string): MimeBundle {
    if (!(PLOTLY_TYPE in data) || this.equipped.has(session)) return data
    this.equipped.add(session)
    return { ...data, 'text/html': libraryScript() + (data['text/html'] as string) }
  }
}
