import { load } from '../../datasets/load'
import { requireBookshelfOutput, writeBookshelf } from '../../lib/core/formats/bookshelf/write'
import type { ChipOptions } from '../../lib/core/formats/chip-options'
import { writeConstraints } from '../../lib/core/formats/constraints'
import { isNpz } from '../../lib/core/formats/numpy/npz'
import { requireNoInput } from '../../lib/core/formats/outputs'
import { readPlacement } from '../../lib/core/formats/placements'
import { writeDesign } from '../../lib/core/formats/write-design'
import { InputError } from '../../lib/core/model/errors'
import { chipOptions } from './options'
import { inputsOfCall } from './output'

export async function convertCommand(
  source: string,
  target: string | undefined,
  options: ChipOptions & { from?: string; out?: string; gzip?: boolean },
): Promise<void> {
  const out = options.out ?? target
  if (!out || !(out.endsWith('.aux') || isNpz(out)))
    throw new InputError("convert writes Bookshelf or NumPy's arrays: give --out a name that ends in .aux or .npz.")
  const design = await load(source, chipOptions(options))
  const subject = options.from ? await readPlacement(design, options.from) : design
  if (design.chip?.freePorts.length && !options.from && !isNpz(out))
    console.warn(
      `Warning: ${design.chip.freePorts.length} ports have no place yet, and are written evenly around the die.`,
    )
  const wrote = `Wrote ${out}: ${design.cellCount} cells, ${design.netCount} nets, ${design.rows.length} rows.`
  if (isNpz(out)) return writeDesign(subject, out).then(() => console.log(wrote))
  if (design.rows.length === 0)
    throw new InputError(`${design.name} has no rows, and convert writes row-based Bookshelf.`)
  const inputs = inputsOfCall(design, options)
  const constraints = out.replace(/aux$/, 'constraints.json')
  requireBookshelfOutput(out, options.gzip ?? false, inputs)
  if (design.constraints) requireNoInput(constraints, inputs)
  await writeBookshelf(subject, out, { gzip: options.gzip })
  console.log(wrote)
  if (design.rails)
    console.warn('Warning: Bookshelf has no place for power rails, so cells will not follow their rows.')
  if (!design.constraints) return
  await writeConstraints(design, constraints)
  console.log(`Wrote ${constraints}, for --constraints.`)
}
