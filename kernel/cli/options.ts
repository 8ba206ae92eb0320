import { InvalidArgumentError } from 'commander'
import { CHIP_OPTIONS, type ChipOptions } from '../../lib/core/formats/chip-options'

export type Assignments = Record<string, unknown>

/** Collects `name=value` arguments. A value is JSON where it can be, and text otherwise. */
export function assignment(argument: string, earlier: Assignments = {}): Assignments {
  const split = argument.indexOf('=')
  if (split < 1) throw new InvalidArgumentError('Expected name=value.')
  const [name, text] = [argument.slice(0, split), argument.slice(split + 1)]
  try {
    return { ...earlier, [name]: JSON.parse(text) as unknown }
  } catch {
    return { ...earlier, [name]: /^[-+]?\.?\d/.test(text) && Number.isFinite(Number(text)) ? Number(text) : text }
  }
}

export function repeated(argument: string, earlier: string[] = []): string[] {
  return [...earlier, argument]
}

export function wholeNumber(argument: string): number {
  if (!/^-?\d+$/.test(argument)) throw new InvalidArgumentError('Expected a whole number.')
  return Number(argument)
}

export function decimal(argument: string): number {
  if (!/^(\d+\.?\d*|\.\d+)$/.test(argument)) throw new InvalidArgumentError('Expected a number such as 2 or 0.5.')
  return Number(argument)
}

export function pair(argument: string): [number, number] {
  const parts = argument.split(',').map((part) => (part.trim() ? Number(part) : NaN))
  if (parts.length !== 2 || !parts.every(Number.isFinite))
    throw new InvalidArgumentError('Expected two numbers with a comma between them.')
  return [parts[0], parts[1]]
}

/** Those of a command's options that say how to read a chip. */
export function chipOptions(options: ChipOptions): ChipOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => CHIP_OPTIONS.includes(name)))
}

export function positiveNumber(argument: string): number {
  if (wholeNumber(argument) < 1) throw new InvalidArgumentError('Expected 1 or more.')
  return Number(argument)
}

export const BYTES: Readonly<Record<string, number>> = { B: 1, kB: 1e3, MB: 1e6, GB: 1e9, TB: 1e12 }
export const MILLISECONDS: Readonly<Record<string, number>> = { s: 1e3, min: 6e4, h: 36e5, d: 864e5 }

/** Parses a number with one of some units, such as 2GB. Zero needs none. */
export function quantity(units: Readonly<Record<string, number>>): (argument: string) => number {
  return (argument) => {
    const [, amount, unit] = /^(\d+\.?\d*|\.\d+) ?([a-z]+)$/i.exec(argument) ?? []
    const known = Object.keys(units).find((own) => own.toLowerCase() === unit?.toLowerCase())
    if (known) return Number(amount) * units[known]
    if (argument === '0') return 0
    throw new InvalidArgumentError(`Expected a number with a unit: ${Object.keys(units).join(', ')}.`)
  }
}

/** The options of every command that runs a flow. */
export interface FlowOptions {
  readonly flow: string
  readonly set?: Assignments
  readonly seed: number
  readonly threads?: number
  readonly json?: boolean
}
