// Four complex FFTs at once, by Stockham's method, for lengths 2^a 3^b. An element is a vector of real parts and one
// of imaginary parts: 32 bytes. Entry k of `table` is 16 bytes, and starts with the root exp(-2 pi i k / length).
import { add, all, mul, sub } from './lanes'

/** Transforms `data`, using `spare` too. Returns whichever of the two holds the result. */
export function fft(data: usize, spare: usize, length: u32, table: usize): usize {
  for (let stride: u32 = 1; stride < length;) {
    const rest = length / stride
    const radix: u32 = rest % 4 == 0 ? 4 : rest % 3 == 0 ? 3 : 2
    if (radix == 4) radix4(data, spare, rest / 4, stride, table)
    else if (radix == 3) radix3(data, spare, rest / 3, stride, table)
    else lastRadix2(data, spare, stride)
    const filled = spare
    spare = data
    data = filled
    stride *= radix
  }
  return data
}

function radix4(from: usize, to: usize, count: u32, stride: u32, table: usize): void {
  const step = stride << 5
  const part = count * step
  butterflies4(from, to, step, part, table, 0, false)
  for (let p: u32 = 1; p < count; p++)
    butterflies4(from + p * step, to + 4 * p * step, step, part, table, (p * stride) << 4, true)
}

/** The first butterflies of a pass need no turning, since their roots are all 1. */
function butterflies4(a: usize, out: usize, step: u32, part: u32, table: usize, root: u32, turns: bool): void {
  const end = a + step
  do {
    const aRe = re(a)
    const aIm = im(a)
    const cRe = re(a + 2 * part)
    const cIm = im(a + 2 * part)
    const evenSumRe = add(aRe, cRe)
    const evenSumIm = add(aIm, cIm)
    const evenRe = sub(aRe, cRe)
    const evenIm = sub(aIm, cIm)
    const bRe = re(a + part)
    const bIm = im(a + part)
    const dRe = re(a + 3 * part)
    const dIm = im(a + 3 * part)
    const oddSumRe = add(bRe, dRe)
    const oddSumIm = add(bIm, dIm)
    const oddRe = sub(bRe, dRe)
    const oddIm = sub(bIm, dIm)
    put(out, add(evenSumRe, oddSumRe), add(evenSumIm, oddSumIm))
    putTurned(out + step, add(evenRe, oddIm), sub(evenIm, oddRe), table + root, turns)
    putTurned(out + 2 * step, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), table + 2 * root, turns)
    putTurned(out + 3 * step, sub(evenRe, oddIm), add(evenIm, oddRe), table + 3 * root, turns)
    out += 32
  } while ((a += 32) < end)
}

function radix3(from: usize, to: usize, count: u32, stride: u32, table: usize): void {
  const step = stride << 5
  const part = count * step
  butterflies3(from, to, step, part, table, 0, false)
  for (let p: u32 = 1; p < count; p++)
    butterflies3(from + p * step, to + 3 * p * step, step, part, table, (p * stride) << 4, true)
}

function butterflies3(a: usize, out: usize, step: u32, part: u32, table: usize, root: u32, turns: bool): void {
  const sine = all(0.8660254)
  const end = a + step
  do {
    const aRe = re(a)
    const aIm = im(a)
    const bRe = re(a + part)
    const bIm = im(a + part)
    const cRe = re(a + 2 * part)
    const cIm = im(a + 2 * part)
    const sumRe = add(bRe, cRe)
    const sumIm = add(bIm, cIm)
    const middleRe = sub(aRe, mul(sumRe, all(0.5)))
    const middleIm = sub(aIm, mul(sumIm, all(0.5)))
    const sideRe = mul(sub(bRe, cRe), sine)
    const sideIm = mul(sub(bIm, cIm), sine)
    put(out, add(aRe, sumRe), add(aIm, sumIm))
    putTurned(out + step, add(middleRe, sideIm), sub(middleIm, sideRe), table + root, turns)
    putTurned(out + 2 * step, sub(middleRe, sideIm), add(middleIm, sideRe), table + 2 * root, turns)
    out += 32
  } while ((a += 32) < end)
}

/** A lone factor of two is always the last pass, where every root is 1. */
function lastRadix2(from: usize, to: usize, stride: u32): void {
  const step = stride << 5
  for (let a = from, out = to; a < from + step; a += 32, out += 32) {
    put(out, add(re(a), re(a + step)), add(im(a), im(a + step)))
    put(out + step, sub(re(a), re(a + step)), sub(im(a), im(a + step)))
  }
}

export function re(element: usize): v128 {
  return v128.load(element)
}
export function im(element: usize): v128 {
  return v128.load(element, 16)
}

export function put(element: usize, real: v128, imaginary: v128): void {
  v128.store(element, real)
  v128.store(element, imaginary, 16)
}

function putTurned(element: usize, real: v128, imaginary: v128, root: usize, turns: bool): void {
  if (!turns) return put(element, real, imaginary)
  const cos = v128.load32_splat(root)
  const sin = v128.load32_splat(root, 4)
  put(element, sub(mul(real, cos), mul(imaginary, sin)), add(mul(real, sin), mul(imaginary, cos)))
}
