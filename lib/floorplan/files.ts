import type { Design } from '../core/model/design'
import { InputError } from '../core/model/errors'
import { Floorplan } from './floorplan'
import { isSideways, ORIENTATIONS } from '../core/model/geometry'
import { decimal } from '../core/formats/decimal'
import { writeWhole } from '../core/formats/files'
import { inputsOf, requireOutput } from '../core/formats/outputs'
import { readPositions, requireWritableNames } from '../core/formats/bookshelf/pl'

/**
 * Reads a .pl file as a floorplan of a design, with no outline. Every block must be in it, and a soft one needs `DIMS`.
 *
 * @example
 * const theirs = await readFloorplan(design, 'theirs.pl')
 */
export async function readFloorplan(design: Design, path: string): Promise<Floorplan> {
  const floorplan = Floorplan.given(design)
  await readPositions(design, path, (cell, { x, y, orientation, size }) => {
    if (!size && design.isSoft(cell))
      throw new InputError(`${path}: soft block '${design.cellNames[cell]}' has no DIMS.`)
    floorplan.x[cell] = x
    floorplan.y[cell] = y
    if (!design.isMovable(cell)) return
    const { width, height } = size ?? { width: design.width[cell], height: design.height[cell] }
    floorplan.width[cell] = isSideways(orientation) ? height : width
    floorplan.height[cell] = isSideways(orientation) ? width : height
    floorplan.orientation[cell] = orientation
  })
  return floorplan
}

/**
 * Writes a floorplan as a Bookshelf .pl file. `DIMS` is a block's size before it is turned.
 *
 * @example
 * await writeFloorplan((await floorplan(design)).floorplan, 'result.pl')
 */
export async function writeFloorplan(
  { design, x, y, width, height, orientation }: Floorplan,
  path: string,
): Promise<void> {
  requireOutput(path, 'floorplan', inputsOf(design))
  requireWritableNames(design.cellNames)
  const lines = design.cellNames.map((name, cell) => {
    const position = `${name} ${decimal(x[cell])} ${decimal(y[cell])}`
    if (!design.isMovable(cell)) return `${position} : N\n`
    const sides = isSideways(orientation[cell]) ? [height[cell], width[cell]] : [width[cell], height[cell]]
    return `${position} DIMS = (${sides.map(decimal).join(', ')}) : ${ORIENTATIONS[orientation[cell]]}\n`
  })
  await writeWhole(path, `UCLA pl 1.0\n\n${lines.join('')}`)
}
