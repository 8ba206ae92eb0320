// The format of stored results and designs, on disk and in Redis:
//   placelab <format> <SHA-256 of the rest> <bytes of JSON>\n<JSON><typed arrays, little-endian>
import { createHash } from 'node:crypto'

export const FORMAT = 1
export const HEADER_BYTES = 128
const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint8Array }

/** The bytes are not what was written. */
export class DamagedError extends Error {}

/** The bytes are sound, but of a format that this placelab does not know. */
export class NewerFormatError extends Error {}

/** Plain data, typed arrays and non-finite numbers, as bytes. */
export function pack(value: unknown): Buffer {
  const arrays: Uint8Array[] = []
  let offset = 0
  const json = JSON.stringify(value, (_, item: unknown) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) }
    if (!ArrayBuffer.isView(item)) return item
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength))
    return { $array: item.constructor.name, start: offset, end: (offset += item.byteLength) }
  })
  const body = Buffer.concat([Buffer.from(json), ...arrays])
  return Buffer.concat([Buffer.from(`placelab ${FORMAT} ${sha256(body)} ${Buffer.byteLength(json)}\n`), body])
}

export function unpack(packed: Uint8Array): unknown {
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.byteLength)
  const header = headerOf(bytes)
  if (!header) throw new DamagedError('it has no header')
  const { format, checksum, jsonBytes } = header
  if (format !== FORMAT) throw new NewerFormatError(`it has format ${format}, and this placelab reads ${FORMAT}`)
  const body = bytes.subarray(header.length)
  if (sha256(body) !== checksum) throw new DamagedError('its checksum is wrong')
  const arrays = body.subarray(jsonBytes)
  try {
    return JSON.parse(body.toString('utf8', 0, jsonBytes), (_, item: Record<string, unknown> | null) => {
      if (item?.$number) return Number(item.$number)
      if (!item?.$array) return item
      const copy = new Uint8Array(arrays.subarray(item.start as number, item.end as number))
      return new ARRAYS[item.$array as keyof typeof ARRAYS](copy.buffer)
    })
  } catch {
    throw new DamagedError('its content cannot be read')
  }
}

/** What the first line says, and its length. */
export function headerOf(
  bytes: Buffer,
): { format: number; checksum: string; jsonBytes: number; length: number } | undefined {
  const [line, format, checksum, jsonBytes] =
    /^placelab (\d+) (\w+) (\d+)\n/.exec(bytes.toString('latin1', 0, HEADER_BYTES)) ?? []
  return line ? { format: Number(format), checksum, jsonBytes: Number(jsonBytes), length: line.length } : undefined
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex')
}
