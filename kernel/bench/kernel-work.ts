import type { Kernels } from '../../lib/core/kernels/kernels'
import type { AnalyticalModel } from '../../lib/place/global/analytical-model'

export interface Work {
  readonly kernel: string
  readonly parts: readonly (keyof Kernels)[]
  /** With each array read or written once. */
  readonly bytes: number
  /** Vector sums, products, comparisons and shuffles. */
  readonly operations: number
}

/** The least that one iteration must do. The factors are counted from `lib/core/kernels/assembly`, and change with it. */
export function iterationWork(system: AnalyticalModel): Work[] {
  const { movables, field } = system
  const { netStart, netWeight, pinObject } = movables.nets
  const [objects, pins, nets] = [movables.objectCount, pinObject.length, netWeight.length]
  const bins = field.shape.columns * field.shape.rows
  const pairs = netWeight.filter((_, net) => netStart[net + 1] - netStart[net] === 2).length
  const tiles = tileCount(system)
  const layers = field.grid.workspace.threads
  return [
    {
      kernel: 'wirelength',
      parts: ['weightedAverage'],
      bytes: 20 * pins + 10 * nets + 8 * movables.anchor,
      // Two nets share each vector.
      operations: (39 * pairs + 54 * (pins - 2 * pairs) + 11 * (nets - pairs)) / 2,
    },
    { kernel: 'pins to cells', parts: ['gatherPins'], bytes: 12 * pins + 12 * movables.anchor, operations: pins },
    {
      kernel: 'charge to bins',
      parts: ['scatterCharge', 'collectCharge'],
      // Cells and fillers are collected apart.
      bytes: 20 * objects + 2 * (8 + 8 * layers) * bins,
      operations: 27 * objects + 33 * tiles + (2 * (6 + layers) * bins) / 4,
    },
    {
      kernel: 'Poisson solve',
      parts: ['forwardRows', 'filterColumns', 'inverseRows'],
      bytes: 28 * bins,
      // Eight lines share each pair of vectors: two FFTs an axis, their twists, and the transposes.
      operations: ((8.5 * Math.log2(bins) + 46) * bins) / 8,
    },
    {
      kernel: 'force to cells',
      parts: ['gatherForce'],
      bytes: 28 * objects + 4 * bins,
      operations: 35 * objects + 28 * tiles,
    },
    { kernel: 'Nesterov step', parts: ['precondition', 'nesterovStep'], bytes: 96 * objects, operations: 11 * objects },
  ]
}

/** The patches of 4 by 4 bins that the objects' charges cover. */
function tileCount({ positions, sizes, field: { shape } }: AnalyticalModel): number {
  const along = (at: number, bin: number, count: number): number => {
    const edge = (side: number): number => Math.floor((positions[at] + (side * sizes[at]) / 2) / bin + count / 2 + 0.5)
    return Math.ceil((edge(1) - edge(-1) + 2) / 4)
  }
  let total = 0
  for (let at = 0; at < positions.length; at += 2) {
    total += along(at, shape.binWidth, shape.columns) * along(at + 1, shape.binHeight, shape.rows)
  }
  return total
}
