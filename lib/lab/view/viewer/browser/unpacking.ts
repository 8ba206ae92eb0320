import type { PackedArray } from '../packed-format'
import type { Scene } from '../scene'

const ARRAYS = { Float64Array, Int32Array, Uint8Array }

/** The text has the scene's parts in base64, with a space between them. */
export async function unpackedScene(text: string): Promise<Scene> {
  const parts = await Promise.all(text.split(' ').map(unpacked))
  const { netNames, ...scene } = Object.assign({}, ...parts) as Scene & { netNames?: string[] }
  return { ...scene, nets: scene.nets && { ...scene.nets, names: netNames } }
}

async function unpacked(base64: string): Promise<object> {
  const binary = atob(base64)
  const zipped = new Uint8Array(binary.length)
  for (let i = 0; i < binary.length; i++) zipped[i] = binary.charCodeAt(i)
  const buffer = await new Response(
    new Blob([zipped]).stream().pipeThrough(new DecompressionStream('deflate')),
  ).arrayBuffer()
  const jsonBytes = new DataView(buffer).getUint32(0, true)
  const bytes = new Uint8Array(buffer, 4 + jsonBytes)
  // A reviver would be called for every name, which takes several times as long.
  const revived = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null || (Array.isArray(item) && typeof item[0] !== 'object')) return item
    if ('$array' in item) return arrayOf(item as PackedArray, bytes)
    return Array.isArray(item)
      ? item.map(revived)
      : Object.fromEntries(Object.entries(item).map(([key, value]) => [key, revived(value)]))
  }
  return revived(JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, jsonBytes)))) as object
}

function arrayOf(
  { $array, length, least, step, isDelta, planes, start }: PackedArray,
  bytes: Uint8Array,
): ArrayLike<number> {
  const values = new ARRAYS[$array](length)
  for (let i = 0, code = 0; i < length; i++) {
    let stored = 0
    for (let plane = planes - 1; plane >= 0; plane--) stored = 256 * stored + bytes[start + plane * length + i]
    code = !isDelta ? stored : stored % 2 ? code - (stored + 1) / 2 : code + stored / 2
    values[i] = least + step * code
  }
  return values
}
