// The kernel's half of the Jupyter widgets protocol, version 2.1 (ipywidgets 8).
import { randomUUID } from 'node:crypto'

export const WIDGET_VIEW_TYPE = 'application/vnd.jupyter.widget-view+json'

const TARGET = 'jupyter.widget'
const CONTROL_TARGET = 'jupyter.widget.control'
const MODULE_VERSION = '2.0.0'

export type WidgetState = Record<string, unknown>
type Send = (type: string, content: object, metadata?: Record<string, unknown>) => void

export interface CommMessage {
  readonly comm_id: string
  readonly target_name?: string
  readonly data?: { readonly method?: string; readonly state?: WidgetState }
}

export interface Widget {
  readonly id: string
  /** How other widgets name it in their state. */
  readonly reference: string
  readonly state: WidgetState
  /** Sends whatever differs to the front ends. */
  update(changes: WidgetState): void
}

/** The widgets' models, kept in step with every front end. */
export class Widgets {
  private readonly models = new Map<string, { state: WidgetState; onChange?: (changes: WidgetState) => void }>()
  private readonly controlComms = new Set<string>()

  constructor(private readonly send: Send) {}

  /** `kind` is one of ipywidgets' own, such as 'FloatSlider', 'SliderStyle' or 'Layout'. */
  create(kind: string, own: WidgetState, onChange?: (changes: WidgetState) => void): Widget {
    const id = randomUUID().replaceAll('-', '')
    const isStyle = kind.endsWith('Style')
    const state: WidgetState = {
      _model_module: `@jupyter-widgets/${kind === 'Layout' ? 'base' : 'controls'}`,
      _model_module_version: MODULE_VERSION,
      _model_name: `${kind}Model`,
      _view_module: `@jupyter-widgets/${kind === 'Layout' || isStyle ? 'base' : 'controls'}`,
      _view_module_version: MODULE_VERSION,
      _view_name: isStyle ? 'StyleView' : `${kind}View`,
      ...own,
    }
    this.models.set(id, { state, onChange })
    this.send(
      'comm_open',
      { comm_id: id, target_name: TARGET, data: { state: { ...state }, buffer_paths: [] } },
      { version: '2.1.0' },
    )
    const update = (changes: WidgetState): void => {
      const differing = Object.fromEntries(Object.entries(changes).filter(([key, value]) => state[key] !== value))
      Object.assign(state, differing)
      if (Object.keys(differing).length > 0 && this.models.has(id))
        this.tell(id, { method: 'update', state: differing })
    }
    return { id, reference: `IPY_MODEL_${id}`, state, update }
  }

  list(target?: string): Record<string, { target_name: string }> {
    return Object.fromEntries(
      target && target !== TARGET ? [] : [...this.models.keys()].map((id) => [id, { target_name: TARGET }]),
    )
  }

  /** A front end that was reloaded opens a control comm, to ask for every model at once. */
  opened({ comm_id, target_name }: CommMessage): void {
    if (target_name === CONTROL_TARGET) this.controlComms.add(comm_id)
    else this.send('comm_close', { comm_id, data: {} })
  }

  closed({ comm_id }: CommMessage): void {
    this.controlComms.delete(comm_id)
    this.models.delete(comm_id)
  }

  heard({ comm_id: id, data: { method, state: changes = {} } = {} }: CommMessage): void {
    const model = this.models.get(id)
    if (method === 'request_states' && this.controlComms.has(id)) {
      const states = [...this.models].map(([modelId, { state }]): [string, object] => [
        modelId,
        {
          model_name: state._model_name,
          model_module: state._model_module,
          model_module_version: MODULE_VERSION,
          state,
        },
      ])
      this.tell(id, { method: 'update_states', states: Object.fromEntries(states) })
    } else if (model && method === 'request_state') this.tell(id, { method: 'update', state: model.state })
    else if (model && method === 'update') {
      Object.assign(model.state, changes)
      this.tell(id, { method: 'echo_update', state: changes })
      model.onChange?.(changes)
    }
  }

  private tell(id: string, data: object): void {
    this.send('comm_msg', { comm_id: id, data: { ...data, buffer_paths: [] } })
  }
}
