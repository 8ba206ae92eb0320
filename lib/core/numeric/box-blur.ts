/** Each entry's mean over the square that reaches `radius` entries to every side, as far as the map does. */
export function boxBlur(
  map: Float32Array,
  { columns, rows }: { readonly columns: number; readonly rows: number },
  radius: number,
): Float32Array {
  const means = new Float32Array(map.length)
  // Each column's sum over the rows that the square covers.
  const sums = new Float64Array(columns)
  const addRow = (row: number, sign: number): void => {
    if (row < 0 || row >= rows) return
    for (let column = 0; column < columns; column++) sums[column] += sign * map[row * columns + column]
  }
  const covered = (at: number, length: number): number => Math.min(length, at + radius + 1) - Math.max(0, at - radius)
  for (let row = 0; row < radius; row++) addRow(row, 1)
  for (let row = 0; row < rows; row++) {
    addRow(row + radius, 1)
    addRow(row - radius - 1, -1)
    const height = covered(row, rows)
    for (let column = -radius, sum = 0; column < columns; column++) {
      if (column + radius < columns) sum += sums[column + radius]
      if (column > radius) sum -= sums[column - radius - 1]
      if (column >= 0) means[row * columns + column] = sum / (height * covered(column, columns))
    }
  }
  return means
}
