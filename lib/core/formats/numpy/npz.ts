import { gzipSync } from 'node:zlib'
import { InputError, messageOf } from '../../model/errors'
import { readBytes, shown, writeWhole } from '../files'
import { requireSize } from '../gzip'
import { LARGEST_NUMBER } from '../limits'
import type { Warn } from '../warnings'
import { type NpyArray, parseNpy } from './npy'

export function isNpz(path: string): boolean {
  return /\.npz$/i.test(path)
}

export async function writeNpz(path: string, arrays: Readonly<Record<string, Uint8Array>>): Promise<void> {
  const { zipSync } = await import('fflate')
  const members = Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes] as const)
  await writeWhole(path, zipSync(Object.fromEntries(members), { level: 1 }))
}

/** The arrays of a .npz file, each checked as it is taken. */
export class Npz {
  private readonly asked = new Set<string>()

  private constructor(
    readonly path: string,
    private readonly members: Readonly<Record<string, Uint8Array>>,
  ) {}

  static async open(path: string): Promise<Npz> {
    const [{ unzipSync }, bytes] = await Promise.all([import('fflate'), readBytes(path)])
    let total = 0
    const filter = ({ originalSize }: { originalSize: number }): boolean => (
      requireSize((total += originalSize), 'it unzips to'),
      true
    )
    try {
      const members = unzipSync(bytes, { filter })
      for (const [name, member] of Object.entries(members))
        if (!hasChecksum(bytes, name, member)) throw new Error(`${name} is damaged`)
      return new Npz(path, members)
    } catch (error) {
      throw new InputError(`${path}: not a .npz file, as np.savez writes them (${messageOf(error)}).`)
    }
  }

  /** A misspelt array must not pass for one that was left out. */
  warnOfUnread(warn: Warn): void {
    const unread = this.names.filter((name) => !this.asked.has(name))
    if (unread.length > 0) warn(`${this.path}: these arrays are not read: ${unread.map(shown).join(', ')}.`)
  }

  has(name: string): boolean {
    this.asked.add(name)
    return Object.hasOwn(this.members, `${name}.npy`)
  }

  /** Finite numbers from `least` up. `shape` may hold NaN for a size that is free. */
  numbers(
    name: string,
    shape: readonly number[],
    least: number = -LARGEST_NUMBER,
    most: number = LARGEST_NUMBER,
  ): Float64Array {
    const { values } = this.array(name, shape)
    if (Array.isArray(values)) throw this.error(name, 'holds text; expected numbers')
    const at = values.findIndex((value) => !(value >= least && value <= most))
    const range = least > -LARGEST_NUMBER ? ` from ${least} ${most < LARGEST_NUMBER ? `to ${most}` : 'up'}` : ''
    if (at >= 0) throw this.error(name, `has ${values[at]} at index ${at}; expected a number${range}`)
    return values
  }

  /** Whole numbers from 0 up to `most`. */
  counts(name: string, length: number, most: number): Int32Array {
    const values = this.numbers(name, [length], 0, most)
    const at = values.findIndex((value) => !Number.isInteger(value))
    if (at >= 0) throw this.error(name, `has ${values[at]} at index ${at}; expected a whole number`)
    return Int32Array.from(values)
  }

  texts(name: string, shape: readonly number[]): string[] {
    const { values } = this.array(name, shape)
    if (!Array.isArray(values)) throw this.error(name, 'holds numbers; expected text')
    return values
  }

  error(name: string, problem: string): InputError {
    return new InputError(`${this.path}: the array '${name}' ${problem}.`)
  }

  private get names(): string[] {
    return Object.keys(this.members).map((member) => member.replace(/\.npy$/, ''))
  }

  private array(name: string, shape: readonly number[]): NpyArray {
    if (!this.has(name)) throw this.error(name, `is missing. The file has ${this.names.join(', ') || 'none'}`)
    let array: NpyArray
    try {
      array = parseNpy(this.members[`${name}.npy`])
    } catch (error) {
      throw this.error(name, messageOf(error))
    }
    const fits =
      array.shape.length === shape.length && shape.every((size, i) => Number.isNaN(size) || size === array.shape[i])
    if (fits) return array
    throw this.error(
      name,
      `has the shape (${array.shape.join(', ')}); expected (${shape.map((size) => (Number.isNaN(size) ? 'n' : size)).join(', ')})`,
    )
  }
}

/** fflate checks no CRC. The zip's directory, at its end, has each one 30 bytes before the member's name, and gzip ends with the same sum. */
function hasChecksum(zip: Buffer, name: string, member: Uint8Array): boolean {
  const sum = gzipSync(member, { level: 0 }).subarray(-8, -4)
  for (let at = zip.lastIndexOf(name); at >= 46; at = zip.lastIndexOf(name, at - 1))
    if (zip.toString('latin1', at - 46, at - 42) === 'PK\x01\x02' && sum.equals(zip.subarray(at - 30, at - 26)))
      return true
  return false
}
