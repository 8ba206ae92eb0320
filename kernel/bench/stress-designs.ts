// Variants of a design that tempt an algorithm into quadratic time.
import { constrain } from '../../lib/core/model/constrain'
import { CellKind, Design } from '../../lib/core/model/design'
import { InputError } from '../../lib/core/model/errors'
import type { Box } from '../../lib/core/model/geometry'
import { Random } from '../../lib/core/numeric/random'

const CELLS_PER_BOX = 20

/** One more net from the first movable cell to each of the others. */
export function withHub(design: Design): Design {
  const [hub, ...others] = design.movable
  return withNets(
    design,
    others.map((cell) => [hub, cell]),
  )
}

/** One more net on all that can move. */
export function withNetOnAll(design: Design): Design {
  return withNets(design, [[...design.movable]])
}

/** Boxes of one site each, drawn at random from the rows. */
export function scatteredSites({ rows, movable }: Design, seed: number): Box[] {
  const random = new Random(seed)
  const boxes = Array.from({ length: Math.ceil(movable.length / CELLS_PER_BOX) }, (): [string, Box] => {
    const { x, y, width, height, siteWidth } = rows[random.below(rows.length)]
    const left = x + siteWidth * random.below(Math.floor(width / siteWidth))
    return [`${left} ${y}`, { x: left, y, width: siteWidth, height }]
  })
  return [...new Map(boxes).values()]
}

export function withBlockages(design: Design, boxes: readonly Box[]): Design {
  return constrain(
    design,
    boxes.map(({ x, y, width, height }) => ({ kind: 'blockage', x: [x, x + width], y: [y, y + height] })),
  )
}

export function withFixedCells(design: Design, boxes: readonly Box[]): Design {
  const more = (pick: (box: Box) => number): number[] => boxes.map(pick)
  const zeros = more(() => 0)
  return new Design({
    ...plainData(design),
    cellNames: [...design.cellNames, ...boxes.map((_, i) => `stress/box${i}`)],
    width: Float64Array.from([...design.width, ...more(({ width }) => width)]),
    height: Float64Array.from([...design.height, ...more(({ height }) => height)]),
    givenX: Float64Array.from([...design.givenX, ...more(({ x }) => x)]),
    givenY: Float64Array.from([...design.givenY, ...more(({ y }) => y)]),
    kind: Uint8Array.from([...design.kind, ...more(() => CellKind.fixed)]),
    givenOrientation: Uint8Array.from([...design.givenOrientation, ...zeros]),
  })
}

function withNets(design: Design, nets: readonly number[][]): Design {
  const pins = nets.flat()
  const zeros = pins.map(() => 0)
  let end = design.pinCount
  return new Design({
    ...plainData(design),
    netNames: [...design.netNames, ...nets.map((_, i) => `stress/net${i}`)],
    netWeight: Float64Array.from([...design.netWeight, ...nets.map(() => 1)]),
    netStart: Int32Array.from([...design.netStart, ...nets.map(({ length }) => (end += length))]),
    pinCell: Int32Array.from([...design.pinCell, ...pins]),
    pinX: Float64Array.from([...design.pinX, ...zeros]),
    pinY: Float64Array.from([...design.pinY, ...zeros]),
    pinDirection: Uint8Array.from([...design.pinDirection, ...zeros]),
  })
}

/** A library or a routing grid describes every cell or pin, and would not know the new ones. */
function plainData(design: Design): ReturnType<Design['toData']> {
  if (design.library || design.timing || design.routingGrid || design.rails || design.symmetry)
    throw new InputError(`${design.name} has a cell library, cell symmetries or a routing grid. Take a plain netlist.`)
  return { ...design.toData(), optimum: undefined }
}
