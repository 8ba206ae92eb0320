// docs/formats.md states these.

/** Of one file, zipped and unzipped. The nets of 18 million cells just fit. */
export const MOST_FILE_BYTES: number = 2 ** 31 - 1

/** Of the cells or nets that a header may announce. */
export const MOST_COUNT: number = 2 ** 27

/** A header may announce this many more vertices than its file has characters to mention them with. */
export const MOST_UNMENTIONED: number = 100_000

export const MOST_ROWS: number = 4_000_000

/** Of a routing grid, over all its layers. */
export const MOST_TILES: number = 2 ** 28

/** Larger numbers lose their units' digits, and their squares and sums may overflow. */
export const LARGEST_NUMBER: number = 1e15
