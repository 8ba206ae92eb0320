import { indices } from '../lib/model/arrays'
import type { Design } from '../lib/model/design'
import { DesignBuilder } from '../lib/model/design-builder'
import { checkOptions, InputError } from '../lib/model/errors'
import { Placement } from '../lib/model/placement'
import { Random } from '../lib/numeric/random'
import { type NetDegrees, netDegreesOf, publishedDegrees } from './peko-degrees'
import { leastSpan, localNets } from './peko-nets'

export interface PekoOptions {
  /** 1 as published, 2 with ten times the cells and nets, 3 with pads. Default 1. */
  readonly suite?: 1 | 2 | 3
  /** Default 1. */
  readonly seed?: number
  /** The share of the rows that the cells fill. Default 0.85. */
  readonly utilization?: number
}

const CELL_SIZE = 32

// The answers are kept apart from the designs, where no stage can reach them.
const answers = new WeakMap<Design, Placement>()

/**
 * Builds a placement example with a known optimum (Chang, Cong and Xie; multiscale survey, section 1.5.2): equal
 * cells on a grid, and nets that each span the smallest box their pins can fill. Cells and nets are then shuffled.
 *
 * @param like 'peko01' to 'peko18', a design whose net degrees to copy, or the counts themselves.
 * @example
 * peko('peko05', { suite: 3, seed: 2 })
 * peko({ cells: 9, netsByDegree: { 2: 6, 3: 2, 4: 2 } }).optimum // 14 * 32
 */
export function peko(like: string | Design | NetDegrees, options: PekoOptions = {}): Design {
  checkOptions(options, ['suite', 'seed', 'utilization'])
  const { suite = 1, seed = 1, utilization = 0.85 } = options
  if (![1, 2, 3].includes(suite)) throw new InputError(`The PEKO suite is ${suite}; expected 1, 2 or 3.`)
  if (!Number.isSafeInteger(seed)) throw new InputError(`The seed is ${seed}; expected a whole number.`)
  if (!(utilization > 0 && utilization <= 1)) {
    throw new InputError(`The utilization is ${utilization}; expected a number above 0 and at most 1.`)
  }
  const [name, given] =
    typeof like === 'string'
      ? [like, publishedDegrees(like)]
      : 'netsByDegree' in like
        ? ['peko', like]
        : [`peko-like-${like.name}`, netDegreesOf(like)]
  const scale = suite === 2 ? 10 : 1
  const cellCount = scale * given.cells
  const degrees = listDegrees(given, scale)
  const rows = Math.ceil(Math.sqrt(cellCount))
  const columns = Math.ceil(cellCount / rows)
  const random = new Random(seed, 'peko')

  const builder = new DesignBuilder(suite === 1 ? name : `${name}-suite${suite}`)
  const rowWidth = CELL_SIZE * Math.max(columns, cellCount / rows / utilization)
  for (let row = 0; row < rows; row++) {
    builder.addRow({ x: 0, y: row * CELL_SIZE, width: Math.ceil(rowWidth), height: CELL_SIZE, siteWidth: 1 })
  }
  for (let cell = 0; cell < cellCount; cell++) builder.addCell(`a${cell}`, CELL_SIZE, CELL_SIZE)
  const cellAt = random.shuffle(indices(cellCount))
  const nets = localNets({ columns, slotCount: cellCount }, degrees, random)
  for (const net of nets) net.forEach((slot, pin) => (net[pin] = cellAt[slot]))
  if (suite === 3) nets.push(...addPads(builder, cellAt, columns, rows))
  for (const net of random.shuffle(nets)) builder.addNet(random.shuffle(net))

  const design = builder.build({ optimum: CELL_SIZE * nets.reduce((sum, net) => sum + leastSpan(net.length), 0) })
  const answer = Placement.given(design)
  cellAt.forEach((cell, slot) => {
    answer.x[cell] = CELL_SIZE * (slot % columns)
    answer.y[cell] = CELL_SIZE * Math.floor(slot / columns)
  })
  answers.set(design, answer)
  return design
}

/** A placement whose HPWL is `design.optimum`, for a design that the PEKO generator built. */
export function optimalPlacement(design: Design): Placement {
  const answer = answers.get(design)
  if (!answer)
    throw new InputError(`No optimal layout of ${design.name} is known: only generated PEKO designs have one.`)
  return answer.clone()
}

function listDegrees({ cells, netsByDegree }: NetDegrees, scale: number): number[] {
  if (!(Number.isInteger(cells) && cells > 0)) throw new InputError(`PEKO needs one cell or more; found ${cells}.`)
  return Object.entries(netsByDegree).flatMap(([key, count]) => {
    const degree = Number(key)
    if (Number.isInteger(degree) && degree >= 2 && Number.isInteger(count) && count >= 0) {
      return new Array<number>(count * scale).fill(degree)
    }
    throw new InputError(`Found ${count} nets of degree ${key}; expected a whole number of nets of two pins or more.`)
  })
}

/**
 * Puts a pad outside the core beside every second cell that touches its left, bottom or top edge, and returns their
 * nets. No cell can come nearer to a pad than that one is, so the layout stays optimal.
 */
function addPads(builder: DesignBuilder, cellAt: Int32Array, columns: number, rows: number): number[][] {
  const nets: number[][] = []
  const addPad = (column: number, row: number, slot: number): void => {
    if (slot >= cellAt.length) return
    const pad = builder.addCell(`p${nets.length}`, CELL_SIZE, CELL_SIZE)
    builder.locate(pad, column * CELL_SIZE, row * CELL_SIZE)
    builder.fix(pad)
    nets.push([pad, cellAt[slot]])
  }
  for (let row = 0; row < rows; row += 2) addPad(-1, row, row * columns)
  for (let column = 0; column < columns; column += 2) {
    addPad(column, -1, column)
    addPad(column, rows, (rows - 1) * columns + column)
  }
  return nets
}
