// Arithmetic on four floats at once, under short names so that formulas stay readable.

export function all(value: f32): v128 {
  return f32x4.splat(value)
}
export function pairs(x: f32, y: f32): v128 {
  return f32x4(x, y, x, y)
}
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b)
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b)
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b)
}
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b)
}
export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b)
}
export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b)
}

export function sumOfLanes(value: v128): f32 {
  const halves = add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1))
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1)
}

/** NaN becomes `low`, so the result is always safe to index with. */
export function within(value: v128, low: v128, high: v128): v128 {
  return least(high, most(low, value))
}

/** Adding 2^23 to a small number leaves the nearest whole one in the low bits, which is quicker than converting. */
export function nearestWhole(value: v128): v128 {
  return i32x4.sub(add(value, all(8388608)), all(8388608))
}

/** Two to the power of `t`, for `t` at most 0. It stops at 2^-40, so that no product turns denormal and slow. */
export function exp2(t: v128): v128 {
  const clamped = most(t, all(-40))
  // Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
  const shifted = add(clamped, all(12582912))
  const f = sub(clamped, sub(shifted, all(12582912)))
  let series = add(mul(f, all(0.00967101)), all(0.05587551))
  series = add(mul(f, series), all(0.24022349))
  series = add(mul(f, series), all(0.6931242))
  series = add(mul(f, series), all(1))
  return i32x4.add(series, i32x4.shl(shifted, 23))
}

/** The binary logarithm of a positive number. */
export function log2(value: v128): v128 {
  // Split off a power of two so that the rest lies between 0.707 and 1.414, then use the series of atanh.
  const exponent = i32x4.shr_s(i32x4.sub(value, i32x4.splat(0x3f3504f3)), 23)
  const rest = i32x4.sub(value, i32x4.shl(exponent, 23))
  const z = div(sub(rest, all(1)), add(rest, all(1)))
  const zz = mul(z, z)
  let series = add(mul(zz, all(0.41219858)), all(0.57707802))
  series = add(mul(zz, series), all(0.96179669))
  series = add(mul(zz, series), all(2.88539008))
  return add(f32x4.convert_i32x4_s(exponent), mul(z, series))
}
