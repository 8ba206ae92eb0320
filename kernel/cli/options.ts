import { InvalidArgumentError } from 'commander'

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

export function positiveNumber(argument: string): number {
  if (wholeNumber(argument) < 1) throw new InvalidArgumentError('Expected 1 or more.')
  return Number(argument)
}

/** The options of every command that runs a flow. */
export interface FlowOptions {
  readonly flow: string
  readonly set?: Assignments
  readonly seed: number
  readonly threads?: number
  readonly json?: boolean
}
