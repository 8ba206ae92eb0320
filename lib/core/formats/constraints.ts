import { constrain } from '../model/constrain'
import type { Constraint } from '../model/constraints'
import type { Design } from '../model/design'
import { InputError } from '../model/errors'
import { readJson, writeWhole } from './files'
import { inputAt, inputsOf, noteInputs, requireOutput } from './outputs'

/**
 * The design with the constraints of a JSON file: `{ "format": 1, "constraints": [...] }`, or the list alone.
 *
 * @example
 * await place(await readConstraints(design, 'chip.json'))
 */
export async function readConstraints(design: Design, path: string): Promise<Design> {
  const json = await readJson(path)
  const stored = (json instanceof Array ? { constraints: json } : (json ?? {})) as Record<string, unknown>
  try {
    if ((stored.format ?? 1) !== 1) throw new InputError('This placelab reads constraint format 1.')
    if (!(stored.constraints instanceof Array)) throw new InputError('Expected a list of constraints.')
    const constrained = constrain(design, stored.constraints as Constraint[])
    noteInputs(constrained, inputAt(path, 'constraints'))
    return constrained
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error
  }
}

/**
 * Writes a design's constraints, one to a line. Bookshelf files have no place for them.
 *
 * @example
 * await writeConstraints(transform.addRelations(design), 'chip.json')
 */
export async function writeConstraints(design: Design, path: string): Promise<void> {
  requireOutput(path, 'constraints', inputsOf(design))
  const { constraints = [] } = design
  const lines = constraints.map((constraint) => `\n    ${JSON.stringify(constraint)}`)
  await writeWhole(path, `{\n  "format": 1,\n  "constraints": [${lines.join(',')}\n  ]\n}\n`)
}
