import { Design } from '../../model/design'
import { InputError } from '../../model/errors'
import type { LibertyCell } from '../../model/liberty'
import { isSupply, type Library } from '../lefdef/lef'
import { readSdc } from '../sdc/read'
import type { Warn } from '../warnings'
import { Liberty } from './cells'

interface TimingFiles {
  readonly lib: readonly string[]
  readonly sdc?: string
  readonly wireRc?: readonly [number, number]
}

/** The design with the tables of its masters, its constraints and its wires. The first library that has a cell counts. */
export async function withTiming(
  design: Design,
  lef: Library,
  { lib, sdc, wireRc }: TimingFiles,
  warn: Warn,
): Promise<Design> {
  const libraries: Liberty[] = []
  for (const file of lib) libraries.push(...(await Liberty.read(file)))
  const cellNamed = (name: string): LibertyCell | null =>
    libraries.reduce<LibertyCell | null>((found, own) => found ?? own.cell(name) ?? null, null)
  if (!design.library) throw new InputError(`${design.name} has no cells to time.`)
  const { masters } = design.library
  const cells = masters.map(({ name }) => cellNamed(name))
  const missing = masters.filter(
    ({ pins }, i) => !cells[i] && pins.some((pin) => !isSupply(pin) && pin.direction !== 1),
  )
  if (missing.length > 0) {
    const message = `${lib.join(', ')}: ${missing.length} masters of ${design.name}, such as '${missing[0].name}', are in no Liberty file`
    if (!cells.some(Boolean)) throw new InputError(`${message}. Is it the library of these cells?`)
    warn(`${message}. No path through them is timed.`)
  }
  if (!sdc) warn(`${design.name} has no SDC file, so the timer assumes one clock, and no delays at the ports.`)
  const [wireResistance, wireCapacitance] = wireRc ?? impliedWire(lef)
  const constraints = sdc
    ? await readSdc(sdc, { design, cells, cellNamed, units: { ...libraries[0].units } }, warn)
    : undefined
  return new Design({
    ...design.toData(),
    library: { ...design.library, timing: { cells, constraints, wireResistance, wireCapacitance } },
  })
}

/** The mean of the two layers above the lowest, which carry most signals. */
function impliedWire({ layers }: Library): [resistance: number, capacitance: number] {
  const known = [...layers.values()]
    .slice(layers.size > 1 ? 1 : 0, 3)
    .filter((layer) => layer.resistance * layer.capacitance > 0)
  if (known.length === 0)
    throw new InputError(
      'The LEF files give no RESISTANCE and CAPACITANCE of wires. Give them with --wire-rc or `wireRc`, in kΩ and fF a micron.',
    )
  const mean = (key: 'resistance' | 'capacitance'): number =>
    known.reduce((sum, layer) => sum + layer[key], 0) / known.length
  return [mean('resistance'), mean('capacitance')]
}
