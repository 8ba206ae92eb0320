import { type Groups, indices } from '../lib/core/model/arrays'
import { InputError } from '../lib/core/model/errors'
import { DisjointSets } from '../lib/core/numeric/disjoint-sets'
import type { Random } from '../lib/core/numeric/random'

/** Slots numbered row by row. The last row may be short. */
export interface SlotGrid {
  readonly columns: number
  readonly slotCount: number
}

/** The least half-perimeter of a net on this many cells, in cell pitches. */
export function leastSpan(degree: number): number {
  const [long, short] = tightestBox(degree)
  return long + short - 2
}

/**
 * Nets of the given degrees, as lists of slots, each with the least possible span. Large nets land at random.
 * Two-pin nets first join what is still apart, so that the circuit is one piece when there are enough of them.
 */
export function localNets(grid: SlotGrid, degrees: readonly number[], random: Random): Groups {
  const { columns, slotCount } = grid
  // An array for each of ten million nets would fill the heap.
  const start = new Int32Array(degrees.length + 1)
  const items = new Int32Array(degrees.reduce((sum, degree) => sum + degree, 0))
  let count = 0
  const add = (net: number[]): void => {
    items.set(net, start[count])
    start[count + 1] = start[count++] + net.length
  }
  const pieces = new DisjointSets(slotCount)
  for (const degree of degrees) {
    if (degree <= 2) continue
    const net = randomNet(grid, degree, random)
    for (const slot of net) pieces.join(slot, net[0])
    add(net)
  }
  for (const edge of random.shuffle(indices(2 * slotCount))) {
    if (count === degrees.length) break
    const slot = edge >> 1
    const neighbour = edge & 1 ? slot + columns : (slot + 1) % columns === 0 ? slotCount : slot + 1
    if (neighbour < slotCount && pieces.join(slot, neighbour)) add([slot, neighbour])
  }
  while (count < degrees.length) add(randomNet(grid, 2, random))
  return { start, items }
}

function tightestBox(degree: number): [long: number, short: number] {
  const long = Math.ceil(Math.sqrt(degree))
  return [long, Math.ceil(degree / long)]
}

/** Any `degree` slots of a tightest box will do: they cannot span less, and the box keeps them from spanning more. */
function randomNet({ columns, slotCount }: SlotGrid, degree: number, random: Random): number[] {
  const rows = Math.ceil(slotCount / columns)
  const [long, short] = tightestBox(degree)
  const shapes = [
    [long, short],
    [short, long],
  ].filter(([width, height]) => width <= columns && height <= rows)
  if (shapes.length === 0 || degree > slotCount) {
    throw new InputError(`A net of ${degree} pins does not fit among ${slotCount} cells.`)
  }
  for (;;) {
    const [width, height] = shapes[random.below(shapes.length)]
    const corner = random.below(rows - height + 1) * columns + random.below(columns - width + 1)
    const slots: number[] = []
    for (let i = 0; i < width * height; i++) {
      const slot = corner + Math.floor(i / width) * columns + (i % width)
      if (slot < slotCount) slots.push(slot)
    }
    if (slots.length >= degree) return random.shuffle(slots).slice(0, degree)
  }
}
