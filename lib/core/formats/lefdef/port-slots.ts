// Where ports may go: on tracks, along the die's edge, and clear of each other.
import { insideOf, type Point, type PortSlot, sidesOf } from '../../model/chip'
import { type Axis, boundingBox, type Box, grown, holds, overlap } from '../../model/geometry'
import type { Layer, Library } from './lef'
import type { Tokens } from './tokens'

/** Evenly spaced tracks of a layer, at these coordinates along an axis. */
export interface Tracks {
  readonly layer: string
  readonly axis: Axis
  readonly start: number
  readonly count: number
  readonly step: number
}

/** What slots are laid out from. Lengths are in the DEF's units. */
export interface Rim {
  readonly die: readonly Point[]
  /** The DEF's own. A layer without any gets those of its pitch. */
  readonly tracks: readonly Tracks[]
  /** Fixed ports and cells, and blocked metal. One with a layer takes only that. */
  readonly taken: readonly (Box & { readonly layer?: string })[]
  readonly units: number
}

/** A larger die has its slots further apart. */
const MOST_SLOTS = 2 ** 16

export function readTracks(tokens: Tokens): Tracks[] {
  const axis = tokens.oneOf(['X', 'Y'], 'an axis') === 0 ? 'x' : 'y'
  const start = tokens.number('a coordinate')
  tokens.expect('DO')
  const count = tokens.number('a count of tracks', 0)
  tokens.expect('STEP')
  const step = tokens.number('a step', 0)
  const words = tokens.words()
  const layers = words.slice(words.findIndex((word) => word.toUpperCase() === 'LAYER') + 1)
  return layers.map((layer) => ({ layer, axis, start, count, step }))
}

/** A layer's tracks across a die, by the LEF's pitch and offset. */
export function tracksOf(name: string, layer: Layer, axis: Axis, die: Box, units: number): Tracks {
  const [length, step] = [axis === 'x' ? die.width : die.height, Math.max(1, Math.round(layer.pitch * units))]
  const [offset, halfWidth] = [Math.round(layer.offset * units), (layer.width * units) / 2]
  const first = offset < halfWidth ? offset + step : offset
  const count = Math.max(0, Math.floor((length - halfWidth - first) / step) + 1)
  return { layer: name, axis, start: die[axis] + first, count, step }
}

/** In order around the die. They are on every second track, unless there would then be fewer than `needed`. */
export function portSlots(rim: Rim, library: Library, needed: number): PortSlot[] {
  const apart = slotsOnTracks(rim, library, 2)
  return apart.length >= needed ? apart : slotsOnTracks(rim, library, 1)
}

function slotsOnTracks({ die, tracks, taken, units }: Rim, library: Library, every: number): PortSlot[] {
  const [inside, sides] = [insideOf(die), sidesOf(die)]
  const whole = boundingBox(inside)
  const grid = 2 * Math.max(1, Math.round((library.manufacturingGrid ?? 0) * units))
  const onGrid = (microns: number): number => grid * Math.ceil((microns * units) / grid - 1e-9)
  const perimeter = sides.reduce((sum, side) => sum + side.width + side.height, 0)
  return sides.flatMap((side, i) => {
    const [along, across]: Axis[] = side.width > 0 ? ['x', 'y'] : ['y', 'x']
    const [[name, layer], [, crossing]] = [along === 'y', along === 'x'].map((flat) => portLayer(library, flat))
    // A pin reaches past the first crossing track, so that a router on the grid can land on it.
    const [width, depth] = [layer.width, Math.max(2 * crossing.pitch, layer.leastArea / layer.width)].map(onGrid)
    const own = tracks.filter((set) => set.layer === name && set.axis === along && set.step > 0)
    const { start, count, step } = own[0] ?? tracksOf(name, layer, along, whole, units)
    const clearance = onGrid(Math.max(layer.leastArea / layer.width, 2 * layer.pitch, 2 * crossing.pitch)) + width
    const [low, high] = [side[along] + clearance, side[along] + side.width + side.height - clearance]
    const near = taken.filter(
      (box) => (box.layer ?? name) === name && overlap(grown(box, step, step), grown(side, depth, depth)),
    )
    const boxAt = (track: number, shift: number): Box =>
      along === 'x'
        ? { x: track - width / 2, y: side[across] + shift, width, height: depth }
        : { x: side[across] + shift, y: track - width / 2, width: depth, height: width }
    const slots: PortSlot[] = []
    const stride = Math.max(every, Math.ceil(perimeter / step / MOST_SLOTS))
    for (let k = Math.max(0, Math.ceil((low - start) / step)); k < count && start + k * step <= high; k += stride) {
      const box = [0, -depth]
        .map((shift) => boxAt(start + k * step, shift))
        .find((box) => inside.some((part) => holds(part, box)))
      if (box && !near.some((other) => overlap(grown(other, step, step), box))) slots.push({ ...box, layer: name })
    }
    return die[i][along === 'x' ? 0 : 1] > side[along] ? slots.reverse() : slots
  })
}

/** The lowest layer of a direction that is clear of the cells' pins and of the power rails. */
function portLayer({ layers }: Library, isHorizontal: boolean): [string, Layer] {
  const all = [...layers]
  const fitting = all.filter(([, layer]) => layer.isHorizontal === isHorizontal)
  const none: Layer = { isHorizontal, pitch: 1, offset: 0.5, width: 0.5, leastArea: 0, resistance: 0, capacitance: 0 }
  return fitting.find((entry) => all.indexOf(entry) > +isHorizontal) ?? fitting[0] ?? all[0] ?? ['', none]
}
