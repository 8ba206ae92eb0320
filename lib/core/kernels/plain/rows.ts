/**
 * The potential that draws a cell onto the rows, which are one unit apart, and its slope. `bottom` is the cell's lower edge,
 * measured from any row that it may take, and such rows are `period` apart. The slope is made of parabolas, and is close to
 * sin(2π bottom / period).
 */
export function rowPotential(bottom: number, period: number = 1): { value: number; slope: number } {
  const offset = bottom / period - Math.round(bottom / period)
  const distance = Math.abs(offset)
  return { value: period * (4 * distance ** 2 - (16 * distance ** 3) / 3), slope: 8 * offset * (1 - 2 * distance) }
}
