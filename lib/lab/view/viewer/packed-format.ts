// A packed value is zlib data: four bytes for the length of some JSON, the JSON, and the bytes of its typed arrays.

/** Stands in the JSON for a typed array, whose values are `least + step * code`. */
export interface PackedArray {
  readonly $array: 'Float64Array' | 'Int32Array' | 'Uint8Array'
  readonly length: number
  readonly least: number
  readonly step: number
  /** Whether each code is stored as its difference from the one before, with the sign in its lowest bit. */
  readonly isDelta: boolean
  /** The codes' lowest bytes come first, and then the next lowest, since that deflates best. */
  readonly planes: number
  readonly start: number
}
