import { Design } from '../model/design'
import { InputError } from '../model/errors'
import { type Placed, Placement, placementOf } from '../model/placement'
import { writeBookshelf } from './bookshelf/write'
import { writeNpzDesign } from './numpy/design'
import { isNpz } from './numpy/npz'
import { inputsOf, requireNoInput } from './outputs'

/**
 * Writes a design as NumPy's .npz or as Bookshelf's .aux, which `load` reads again. Given a placement, the cells are where that has them.
 *
 * @example
 * await writeDesign(result, 'chip.npz')
 */
export async function writeDesign(subject: Design | Placed, path: string): Promise<void> {
  const placement = subject instanceof Design ? Placement.given(subject) : placementOf(subject, 'writeDesign')
  if (path.endsWith('.aux')) return writeBookshelf(placement, path)
  if (!isNpz(path)) throw new InputError(`${path}: a design is written as .npz or .aux.`)
  requireNoInput(path, inputsOf(placement.design))
  return writeNpzDesign(placement, path)
}
