// NumPy's .npy format, for arrays of numbers and of text.

export interface NpyArray {
  readonly shape: readonly number[]
  /** Row by row. */
  readonly values: Float64Array | string[]
}

export type Writable = Float64Array | Int32Array | Uint8Array | readonly string[]

const MAGIC = '\x93NUMPY'
const DESCRIPTIONS: Readonly<Record<string, string>> = { Float64Array: '<f8', Int32Array: '<i4', Uint8Array: '|u1' }
const READERS: Readonly<Record<string, (view: DataView, at: number, isLittle: boolean) => number>> = {
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
}

export function formatNpy(values: Writable, shape: readonly number[] = [values.length]): Buffer {
  const [description, data] = ArrayBuffer.isView(values)
    ? [DESCRIPTIONS[values.constructor.name], new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]
    : textData(values)
  const fields = `{'descr': '${description}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(' ')}), }`
  // The data starts at a multiple of 64 bytes.
  const header = `${fields.padEnd(64 * Math.ceil((fields.length + 11) / 64) - 11)}\n`
  return Buffer.concat([
    Buffer.from(`${MAGIC}\x01\x00`, 'latin1'),
    Buffer.of(header.length & 255, header.length >> 8),
    Buffer.from(header),
    data,
  ])
}

/** Throws a plain error, whose message says what is wrong with the array. */
export function parseNpy(stored: Uint8Array): NpyArray {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength)
  if (bytes.length < 12 || bytes.toString('latin1', 0, 6) !== MAGIC) throw new Error('is not a NumPy array')
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8)
  const header = bytes.toString('latin1', 0, start)
  const [, order, kind, digits] = /'descr': *'([<>|=])([a-zA-Z])(\d*)'/.exec(header) ?? []
  const shape = /'shape': *\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? []
  if (kind === 'O') throw new Error('holds Python objects. Convert it first, as with .astype(str)')
  if (kind !== 'U' && kind !== 'S' && !Object.hasOwn(READERS, kind + digits))
    throw new Error('has a type that is neither text, nor whole numbers, nor float32 or float64')
  const [count, size] = [shape.reduce((product, own) => product * own, 1), Number(digits) * (kind === 'U' ? 4 : 1)]
  if (start + count * Math.max(size, 1) > bytes.length) throw new Error('is cut short')
  const view = new DataView(bytes.buffer, bytes.byteOffset)
  const isByColumn = shape.length === 2 && /'fortran_order': *True/.test(header)
  const placeOf = (i: number): number =>
    start + size * (isByColumn ? (i % shape[1]) * shape[0] + Math.floor(i / shape[1]) : i)
  const read = READERS[kind + digits] as (typeof READERS)[string] | undefined
  if (read) return { shape, values: new Float64Array(count).map((_, i) => read(view, placeOf(i), order !== '>')) }
  const textAt = (first: number): string => {
    if (kind === 'S') return bytes.toString('utf8', first, first + size).replace(/\0+$/, '')
    let text = ''
    for (let at = first, code; at < first + size && (code = view.getUint32(at, order !== '>')); at += 4)
      text += String.fromCodePoint(code)
    return text
  }
  return { shape, values: Array.from({ length: count }, (_, i) => textAt(placeOf(i))) }
}

/** NumPy's text has four bytes a letter, and is padded to the longest. */
function textData(texts: readonly string[]): [description: string, data: Uint8Array] {
  const longest = texts.reduce((most, text) => Math.max(most, text.length), 1)
  const codes = new Uint32Array(longest * texts.length)
  texts.forEach((text, i) => {
    let at = i * longest
    for (const letter of text) codes[at++] = letter.codePointAt(0)!
  })
  return [`<U${longest}`, new Uint8Array(codes.buffer)]
}
