import { z } from 'zod'
import { Design } from '../../core/model/design'
import { checkOptions, InputError } from '../../core/model/errors'
import type { DelayModel } from '../../core/model/timing-data'

/** Round figures for a 45 nm library with rows of 1.7 µm. */
export const USUAL_DELAYS: DelayModel = {
  cellDelay: 10,
  driverResistance: 3,
  pinCapacitance: 1,
  wireResistance: 0.004,
  wireCapacitance: 0.3,
}

/** The options of `transform.addTiming`. */
export interface TimingOptions extends Partial<DelayModel> {
  /** The cells at which paths end and begin, besides pads and cells with a clock pin. With this, none are made up. */
  readonly registers?: readonly string[]
  /** Where no register is known: the most cells between two that are made up. Default 16. */
  readonly depth?: number
  /** Delays with no load, by the cells' names. */
  readonly cellDelays?: Readonly<Record<string, number>>
}

const amount = z.number().min(0)
const OPTIONS = z
  .object({
    ...Object.fromEntries(Object.keys(USUAL_DELAYS).map((name) => [name, amount])),
    registers: z.array(z.string()),
    depth: z.int().min(1),
    cellDelays: z.record(z.string(), amount),
  })
  .partial()

/**
 * The design with your registers and delays, which the timer and timing-driven flows then use.
 *
 * @example
 * transform.addTiming(design, { registers: ['r0', 'r1'], cellDelays: { adder: 80 }, wireCapacitance: 0.5 })
 */
export function addTiming(design: Design, options: TimingOptions): Design {
  if (!(design instanceof Design)) throw new InputError('addTiming takes a design and options.')
  if (design.library?.timing)
    throw new InputError(`${design.name} is timed by its Liberty library, so the simple model would have no effect.`)
  checkOptions(options, Object.keys(OPTIONS.shape) as (keyof TimingOptions)[])
  const fault = OPTIONS.safeParse(options).error?.issues[0]
  if (fault) throw new InputError(`'${fault.path.join('.')}' is wrong. ${fault.message}.`)
  const { registers, cellDelays, ...figures } = options
  const timing = {
    ...design.timing,
    ...Object.fromEntries(Object.entries(figures).filter(([, value]) => value !== undefined)),
  }
  if (registers) timing.registers = Int32Array.from(registers, (name) => design.cell(name))
  if (cellDelays) {
    timing.cellDelays = timing.cellDelays?.slice() ?? new Float64Array(design.cellCount).fill(NaN)
    for (const [name, delay] of Object.entries(cellDelays)) timing.cellDelays[design.cell(name)] = delay
  }
  return new Design({ ...design.toData(), timing })
}
