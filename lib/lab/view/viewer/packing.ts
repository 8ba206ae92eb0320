import { deflateSync } from 'node:zlib'
import type { PackedArray } from './packed-format'

/** Values on a grid are kept exactly if it has no more points than this. Others are rounded to the next many steps. */
const [MOST_GRID_POINTS, ROUNDED_STEPS] = [2 ** 30, 2 ** 18]
/** Lengths are whole, or halves, or given to a few decimals. */
const FINEST_FRACTION = 2000

/** Plain data with typed arrays, as small as it can quickly be made. `browser/unpacking.ts` reads it. */
export function packed(value: object): Buffer {
  const blobs: Uint8Array[] = []
  let start = 0
  const json = Buffer.from(
    JSON.stringify(value, (_, item: unknown) => {
      if (!ArrayBuffer.isView(item)) return item
      const { bytes, ...header } = packedArray(item as Float64Array)
      blobs.push(bytes)
      return { ...header, start: (start += bytes.length) - bytes.length }
    }),
  )
  return deflateSync(Buffer.concat([new Uint8Array(Uint32Array.of(json.length).buffer), json, ...blobs]))
}

function packedArray(values: Float64Array): Omit<PackedArray, 'start'> & { bytes: Uint8Array } {
  const { length } = values
  const { least, step } = gridOf(values)
  const [codes, deltas] = [new Uint32Array(length), new Uint32Array(length)]
  let saving = 0
  for (let i = 0; i < length; i++) {
    codes[i] = Math.round((values[i] - least) / step) || 0
    const change = codes[i] - (i > 0 ? codes[i - 1] : 0)
    deltas[i] = change < 0 ? -2 * change - 1 : 2 * change
    saving += Math.clz32(deltas[i]) - Math.clz32(codes[i])
  }
  const isDelta = saving > length
  const stored = isDelta ? deltas : codes
  const planes = Math.ceil((32 - Math.clz32(stored.reduce((bits, code) => bits | code, 0))) / 8)
  const bytes = new Uint8Array(planes * length)
  for (let plane = 0; plane < planes; plane++)
    for (let i = 0; i < length; i++) bytes[plane * length + i] = stored[i] >>> (8 * plane)
  return { $array: values.constructor.name as PackedArray['$array'], length, least, step, isDelta, planes, bytes }
}

function gridOf(values: Float64Array): { least: number; step: number } {
  let [least, most, divisor] = [Infinity, -Infinity, 0]
  for (const value of values)
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)]
  if (!(most > least)) return { least: Number.isFinite(least) ? least : 0, step: 1 }
  const rounded = { least, step: (most - least) / ROUNDED_STEPS }
  for (const value of values) {
    const scaled = (value - least) * FINEST_FRACTION
    let rest = Math.round(scaled)
    if (Math.abs(scaled - rest) > 1e-4) return rounded
    while (rest > 0) [divisor, rest] = [rest, divisor % rest]
  }
  const step = divisor / FINEST_FRACTION
  return (most - least) / step <= MOST_GRID_POINTS ? { least, step } : rounded
}
