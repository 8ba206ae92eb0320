import { indices } from '../lib/core/model/arrays'
import type { Design } from '../lib/core/model/design'
import { DesignBuilder } from '../lib/core/model/design-builder'
import { checkOptions, InputError } from '../lib/core/model/errors'
import type { Box } from '../lib/core/model/geometry'
import { Placement } from '../lib/core/model/placement'
import { Random } from '../lib/core/numeric/random'
import { type Counts, requireFit } from '../lib/core/run/size-limit'
import { type NetDegrees, netDegreesOf, publishedDegrees } from './peko-degrees'
import { macroBoxes } from './peko-macros'
import { leastSpan, localNets, type SlotGrid } from './peko-nets'

/** The options of `peko`. */
export interface PekoOptions {
  /** 1 as published, 2 with ten times the cells and nets, 3 with pads. Default 1. */
  readonly suite?: 1 | 2 | 3
  /** Default 1. */
  readonly seed?: number
  /** The share of the rows that the cells fill. Default 0.85. */
  readonly utilization?: number
  /** How many movable macros there are. Default 0. */
  readonly macros?: number
  /** About how much of the cells' area they take. Default 0.3. */
  readonly macroShare?: number
}

export const PEKO_OPTIONS = ['suite', 'seed', 'utilization', 'macros', 'macroShare'] as const

const CELL_SIZE = 32

// The answers are kept apart from the designs, where no stage can reach them.
const answers = new WeakMap<Design, Placement>()
const generators = new WeakMap<Design, () => Design>()

/**
 * Builds a placement example with a known optimum (Chang, Cong and Xie; Chan et al. 2006, section 1.5.2): equal
 * cells on a grid, and nets that each span the smallest box their pins can fill. Cells and nets are then shuffled.
 *
 * A macro is a rectangle of those cells, fused, with their pins. Nets within one are dropped. However a macro lies on the rows,
 * its parts are cells of a legal placement of the plain example, so no net gets shorter, and the layout stays optimal.
 *
 * @param like 'peko01' to 'peko18', a design whose net degrees to copy, or the counts themselves.
 * @example
 * peko('peko05', { suite: 3, seed: 2 })
 * peko('peko01', { macros: 20, macroShare: 0.4 })
 * peko({ cells: 9, netsByDegree: { 2: 6, 3: 2, 4: 2 } }).optimum // 14 * 32
 */
export function peko(like: string | Design | NetDegrees, options: PekoOptions = {}): Design {
  checkOptions(options, PEKO_OPTIONS)
  const { suite = 1, seed = 1, utilization = 0.85, macros = 0, macroShare = 0.3 } = options
  if (![1, 2, 3].includes(suite)) throw new InputError(`The PEKO suite is ${suite}; expected 1, 2 or 3.`)
  if (!Number.isSafeInteger(seed)) throw new InputError(`The seed is ${seed}; expected a whole number.`)
  if (!(utilization > 0 && utilization <= 1)) {
    throw new InputError(`The utilization is ${utilization}; expected a number above 0 and at most 1.`)
  }
  if (!(Number.isInteger(macros) && macros >= 0)) throw new InputError(`macros is ${macros}; expected a whole number.`)
  if (!(macroShare > 0 && macroShare < 1))
    throw new InputError(`macroShare is ${macroShare}; expected between 0 and 1.`)
  if (typeof like !== 'string' && !('netsByDegree' in like) && !('netStart' in like))
    throw new InputError("peko needs a name such as 'peko01', a design, or both `cells` and `netsByDegree`.")
  const [name, given] =
    typeof like === 'string'
      ? [like, publishedDegrees(like)]
      : 'netsByDegree' in like
        ? ['peko', like]
        : [`peko-like-${like.name}`, netDegreesOf(like)]
  const scale = suite === 2 ? 10 : 1
  const cellCount = scale * given.cells
  requireFit(name, countsOf(given, scale))
  const degrees = listDegrees(given, scale)
  const rows = Math.ceil(Math.sqrt(cellCount))
  const columns = Math.ceil(cellCount / rows)
  const random = new Random(seed, 'peko')

  const builder = new DesignBuilder(`${name}${suite === 1 ? '' : `-suite${suite}`}${macros > 0 ? ' with macros' : ''}`)
  const rowWidth = CELL_SIZE * Math.max(columns, cellCount / rows / utilization)
  for (let row = 0; row < rows; row++) {
    builder.addRow({ x: 0, y: row * CELL_SIZE, width: Math.ceil(rowWidth), height: CELL_SIZE, siteWidth: 1 })
  }
  const grid = { columns, slotCount: cellCount }
  const boxes = macroBoxes(grid, macros, macroShare, random)
  const cellAt = addCells(builder, grid, boxes, random)
  const firstMacro = cellAt.reduce((most, cell) => Math.max(most, cell)) + 1 - macros
  const boxOf = (slot: number): Box =>
    cellAt[slot] >= firstMacro
      ? boxes[cellAt[slot] - firstMacro]
      : { x: slot % columns, y: Math.floor(slot / columns), width: 1, height: 1 }
  const { start, items } = localNets(grid, degrees, random)
  const padNets = suite === 3 ? addPads(builder, grid, rows) : []
  const slotsOf = (net: number): Int32Array | number[] =>
    net < degrees.length ? items.subarray(start[net], start[net + 1]) : padNets[net - degrees.length]
  const nets = indices(
    degrees.length + padNets.length,
    (net) => macros === 0 || slotsOf(net).some((slot, _, slots) => cellAt[slot] !== cellAt[slots[0]]),
  )
  let optimum = 0
  for (const index of random.shuffle(nets)) {
    const net = slotsOf(index)
    optimum += CELL_SIZE * leastSpan(net.length)
    builder.addNet()
    for (const slot of random.shuffle(net)) {
      if (slot < 0) builder.addPin(~slot)
      else if (cellAt[slot] < firstMacro) builder.addPin(cellAt[slot])
      else {
        const { x, y, width, height } = boxOf(slot)
        const [dx, dy] = [(slot % columns) - x - (width - 1) / 2, Math.floor(slot / columns) - y - (height - 1) / 2]
        builder.addPin(cellAt[slot], CELL_SIZE * dx, CELL_SIZE * dy)
      }
    }
  }

  const design = builder.build({ optimum })
  const answer = Placement.given(design)
  cellAt.forEach((cell, slot) => {
    answer.x[cell] = CELL_SIZE * boxOf(slot).x
    answer.y[cell] = CELL_SIZE * boxOf(slot).y
  })
  answers.set(design, answer)
  // Bound, since a closure made here would keep this function's arrays alive.
  generators.set(design, peko.bind(undefined, structuredClone(given), { ...options }))
  return design
}

/**
 * A placement whose HPWL is `design.optimum`, for a design that the PEKO generator built.
 *
 * @example
 * plot.layout(optimalPlacement(await load('peko01')))
 */
export function optimalPlacement(design: Design): Placement {
  const answer = answers.get(design)
  if (!answer)
    throw new InputError(`No optimal layout of ${design.name} is known: only generated PEKO designs have one.`)
  return answer.clone()
}

/** For a generated design: a function that builds it again, with its optimal layout, and holds none of its memory. */
export function generatorOf(design: Design): (() => Design) | undefined {
  return generators.get(design)
}

function countsOf({ cells, netsByDegree }: NetDegrees, scale: number): Counts {
  if (!(Number.isInteger(cells) && cells > 0)) throw new InputError(`PEKO needs one cell or more; found ${cells}.`)
  const counts = { cellCount: scale * cells, netCount: 0, pinCount: 0 }
  for (const [key, count] of Object.entries(netsByDegree)) {
    const degree = Number(key)
    if (!(Number.isInteger(degree) && degree >= 2 && Number.isInteger(count) && count >= 0))
      throw new InputError(`Found ${count} nets of degree ${key}; expected a whole number of nets of two pins or more.`)
    counts.netCount += scale * count
    counts.pinCount += scale * count * degree
  }
  return counts
}

function listDegrees({ netsByDegree }: NetDegrees, scale: number): number[] {
  return Object.entries(netsByDegree).flatMap(([degree, count]) =>
    new Array<number>(count * scale).fill(Number(degree)),
  )
}

/** Adds the standard cells in a random order, and then the macros. Gives the cell on each slot. */
function addCells(builder: DesignBuilder, { columns, slotCount }: SlotGrid, boxes: Box[], random: Random): Int32Array {
  const count = boxes.reduce((left, { width, height }) => left - width * height, slotCount)
  for (let cell = 0; cell < count; cell++) builder.addCell(`a${cell}`, CELL_SIZE, CELL_SIZE)
  const cellAt = new Int32Array(slotCount).fill(-1)
  boxes.forEach(({ x, y, width, height }, i) => {
    const cell = builder.addCell(`m${i}`, CELL_SIZE * width, CELL_SIZE * height)
    for (let row = y; row < y + height; row++) cellAt.fill(cell, row * columns + x, row * columns + x + width)
  })
  const order = random.shuffle(indices(count))
  let next = 0
  return cellAt.map((cell) => (cell < 0 ? order[next++] : cell))
}

/**
 * Puts a pad outside the core beside every second cell that touches its left, bottom or top edge, and returns their
 * nets: a slot, and the pad's index with its bits flipped. No cell can come nearer to a pad than that one is, so the layout stays optimal.
 */
function addPads(builder: DesignBuilder, { columns, slotCount }: SlotGrid, rows: number): number[][] {
  const nets: number[][] = []
  const addPad = (column: number, row: number, slot: number): void => {
    if (slot >= slotCount) return
    const pad = builder.addCell(`p${nets.length}`, CELL_SIZE, CELL_SIZE)
    builder.locate(pad, column * CELL_SIZE, row * CELL_SIZE)
    builder.fix(pad)
    nets.push([~pad, slot])
  }
  for (let row = 0; row < rows; row += 2) addPad(-1, row, row * columns)
  for (let column = 0; column < columns; column += 2) {
    addPad(column, -1, column)
    addPad(column, rows, (rows - 1) * columns + column)
  }
  return nets
}
