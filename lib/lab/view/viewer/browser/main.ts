// The layout viewer, as it runs in a page. The build bundles it into dist/viewer.js.
import type { Scene } from '../scene'
import { legend, status, toolbar } from './controls'
import { element } from './dom'
import { PanelView } from './panel-view'
import { ViewerState } from './state'
import { timeline } from './timeline'
import { unpackedScene } from './unpacking'

const LOOK = 'font:12px/1.4 Helvetica,Arial,sans-serif;color:#222;background:#fff;padding:6px;box-sizing:border-box'

/** Puts a viewer in place of each picture with this id. If that fails, the picture stays. */
export async function open(id: string, title: string, data: string): Promise<void> {
  const scene = await unpackedScene(data)
  const mountAll = (): number => {
    const hosts = document.querySelectorAll<HTMLElement>(`[data-figure="${id}"]`)
    for (const host of hosts) if (!host.dataset.ready) mount(host, title, scene)
    return hosts.length
  }
  if (mountAll() > 0) return
  // JupyterLab keeps cells that are out of sight off the page.
  const watcher = new MutationObserver(() => mountAll() > 0 && watcher.disconnect())
  watcher.observe(document.body, { childList: true, subtree: true })
}

function mount(host: HTMLElement, title: string, scene: Scene): void {
  const state = new ViewerState(scene)
  const panels = scene.panels.map((panel) => new PanelView(state, panel).root)
  const root = element(
    'div',
    { style: `${LOOK};max-width:${panels.length > 1 ? 1100 : 700}px` },
    element('div', { style: 'font-size:15px;overflow-wrap:anywhere' }, title),
    toolbar(state),
    element('div', { style: 'display:flex;flex-wrap:wrap;gap:8px' }, ...panels),
    ...(scene.film ? [timeline(state, scene.film)] : []),
    legend(state),
    status(state),
  )
  root.dataset.lmSuppressShortcuts = 'true'
  host.replaceChildren(root)
  state.draw()
  host.dataset.ready = 'true'
  host.dispatchEvent(new CustomEvent('placelab-viewer', { bubbles: true, detail: state }))
}
