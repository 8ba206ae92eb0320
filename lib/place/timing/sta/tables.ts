import type { LookupTable } from '../../../core/model/liberty'

/** Bilinear interpolation, and extrapolation beyond a table's ends. It keeps the slopes of its last look-up, so that nothing is allocated. */
export class Lookup {
  byRow: number = 0
  byColumn: number = 0

  at({ rows, columns, values }: LookupTable, row: number, column: number): number {
    let i = 0
    let j = 0
    while (i < rows.length - 2 && row > rows[i + 1]) i++
    while (j < columns.length - 2 && column > columns[j + 1]) j++
    const down = rows.length > 1 ? columns.length : 0
    const right = columns.length > 1 ? 1 : 0
    const tall = down ? rows[i + 1] - rows[i] : 1
    const wide = right ? columns[j + 1] - columns[j] : 1
    const u = (row - rows[i]) / tall
    const v = (column - columns[j]) / wide
    const first = i * columns.length + j
    const nearRise = values[first + right] - values[first]
    const farRise = values[first + down + right] - values[first + down]
    const near = values[first] + v * nearRise
    const far = values[first + down] + v * farRise
    this.byRow = (far - near) / tall
    this.byColumn = (nearRise + u * (farRise - nearRise)) / wide
    return near + u * (far - near)
  }
}
