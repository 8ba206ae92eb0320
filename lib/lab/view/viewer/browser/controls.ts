// The toolbar, the legend and the line of text around the panels.
import { HEAT_SCALE, type Layer, LAYERS, LAYOUT_COLORS, NO_COLOR, Shape } from '../scene'
import { element, pinCount, shortNumber } from './dom'
import { MOST_FOUND, type ViewerState } from './state'

const ROW = 'display:flex;flex-wrap:wrap;gap:3px 12px;align-items:center;margin:4px 0'
const FIELD = 'font:inherit;color:#222;background:#fff;border:1px solid #bbb;border-radius:3px;padding:2px 7px'
const MOST_NETS_NAMED = 8
const HELP = 'Drag to pan. Click the layout, and then scroll to zoom. Click a cell to see its nets.'

export function toolbar(state: ViewerState): HTMLElement {
  const { scene } = state
  const button = (text: string, title: string, onclick: () => void): HTMLElement =>
    element('button', { title, onclick, style: `${FIELD};cursor:pointer` }, text)
  const search = element('input', {
    type: 'search',
    placeholder: 'Find a cell or net',
    ariaLabel: 'Find a cell or net',
    style: `${FIELD};width:170px`,
  })
  search.onkeydown = (event) => {
    // Jupyter would take the keys for its own shortcuts.
    event.stopPropagation()
    if (event.key !== 'Enter') return
    state.search(search.value.trim())
    search.style.borderColor = state.found.length === 0 && search.value.trim() ? '#e00000' : '#bbb'
  }
  const colors = element(
    'select',
    { ariaLabel: 'Colour by', style: FIELD },
    ...scene.colorings.map(({ name }) => element('option', {}, name)),
  )
  colors.onchange = () => {
    state.coloring = scene.colorings[colors.selectedIndex]
    state.changed()
  }
  const buttons = [
    button('+', 'Zoom in', () => state.zoom(2)),
    button('−', 'Zoom out', () => state.zoom(0.5)),
    button('Fit', 'Show the whole chip', () => state.show(scene.bounds)),
  ]
  return element(
    'div',
    {},
    element(
      'div',
      { style: ROW },
      search,
      element('label', {}, 'Colour ', colors),
      element('span', { style: 'display:flex;gap:3px' }, ...buttons),
    ),
    element(
      'div',
      { style: ROW },
      ...LAYERS.filter((layer) => hasLayer(state, layer)).map((layer) => layerSwitch(state, layer)),
    ),
  )
}

export function legend(state: ViewerState): HTMLElement {
  const root = element('div', { style: ROW })
  const { scene, layers } = state
  const shapes = new Set(scene.shape)
  const swatch = (label: string, background: string): HTMLElement =>
    element(
      'span',
      { style: 'overflow-wrap:anywhere' },
      element('span', {
        style: `display:inline-block;width:10px;height:10px;margin-right:4px;background:${background}`,
      }),
      label,
    )
  const bar = (name: string, low: number, high: number, stops: readonly string[]): HTMLElement => {
    const scale = element('span', {
      style: `display:inline-block;width:120px;height:10px;margin:0 4px;background:linear-gradient(to right,${stops.join()})`,
    })
    return element(
      'span',
      {},
      `${name}: ${shortNumber(Number(low.toPrecision(3)))}`,
      scale,
      shortNumber(Number(high.toPrecision(3))),
    )
  }
  let drawnFor = ''
  state.onChange(() => {
    const { name, labels, range, palette, code, coversMacros } = state.coloring
    if (drawnFor === (drawnFor = JSON.stringify([name, ...layers]))) return
    const map = scene.panels[0].maps.find(({ layer }) => layers.has(layer))
    const marks = scene.panels.flatMap((panel) => panel.marks).filter(({ layer }) => layers.has(layer))
    const hasGaps = code.some((own, cell) => own === NO_COLOR && scene.shape[cell] === Shape.standard)
    const ofCells = range
      ? [bar(name, ...range, palette)]
      : (labels ?? ['standard cells']).map((label, i) => swatch(label, palette[i]))
    root.replaceChildren(
      ...(map
        ? [
            bar(
              map.name,
              0,
              2,
              HEAT_SCALE.map(([value, color]) => `${color} ${50 * value}%`),
            ),
          ]
        : ofCells),
      ...(hasGaps && !map ? [swatch(name === 'cluster' ? 'other cells' : 'no value', LAYOUT_COLORS.none)] : []),
      ...(shapes.has(Shape.macro) && !coversMacros ? [swatch('macros', LAYOUT_COLORS.macro)] : []),
      ...(shapes.has(Shape.fixed) ? [swatch('fixed', LAYOUT_COLORS.fixed)] : []),
      ...[...new Map(marks.map((mark) => [mark.name, mark.color]))].map(([label, color]) => swatch(label, color)),
    )
  })
  return root
}

/** Says what is selected or was found, or else how to use the viewer. */
export function status(state: ViewerState): HTMLElement {
  const root = element('div', { role: 'status', style: 'color:#555;overflow-wrap:anywhere' })
  const { names, nets, notes } = state.scene
  const ofNet = (net: number): string => `${nets!.names?.[net] ?? 'a net'} (${pinCount(nets!.degree[net])})`
  state.onChange(() => {
    const { selected, found, foundNets } = state
    const own = selected >= 0 ? [...new Set(Array.from(state.pinsOfCell(selected), (pin) => state.netOf(pin)))] : []
    const more = own.length > MOST_NETS_NAMED ? ` and ${own.length - MOST_NETS_NAMED} more` : ''
    const text =
      selected >= 0
        ? `${names![selected]}${own.length > 0 ? ` is on ${own.slice(0, MOST_NETS_NAMED).map(ofNet).join(', ')}${more}` : ''}.`
        : foundNets.length > 0
          ? `Net ${ofNet(foundNets[0])}.`
          : found.length > 0
            ? `${found.length}${found.length === MOST_FOUND ? ' or more' : ''} cells match.`
            : HELP
    root.textContent = [text, ...notes].join(' ')
  })
  return root
}

function hasLayer({ scene }: ViewerState, layer: Layer): boolean {
  if (['cells', 'macros', 'rows', 'violations'].includes(layer)) return true
  if (layer === 'pins') return scene.nets !== undefined
  return scene.panels.some(({ marks, maps }) => [...marks, ...maps].some((own) => own.layer === layer))
}

function layerSwitch(state: ViewerState, layer: Layer): HTMLElement {
  const box = element('input', { type: 'checkbox', style: 'margin:0 3px 0 0;vertical-align:-2px' })
  const isLegal =
    layer === 'violations' && !state.scene.panels.some(({ marks }) => marks.some((mark) => mark.layer === layer))
  box.onchange = () => {
    // One heat map would hide the other.
    if (layer === 'density' || layer === 'congestion')
      state.layers.delete(layer === 'density' ? 'congestion' : 'density')
    if (box.checked) state.layers.add(layer)
    else state.layers.delete(layer)
    state.changed()
  }
  state.onChange(() => (box.checked = state.layers.has(layer)))
  return element('label', { style: 'white-space:nowrap' }, box, isLegal ? 'violations (none)' : layer)
}
