/**
 * The potential that draws a cell onto the rows, which are one unit apart, and its slope. `bottom` is the cell's lower edge,
 * measured from any row. The slope is made of parabolas, and is close to sin(2π bottom).
 */
export function rowPotential(bottom: number): { value: number; slope: number } {
  const offset = bottom - Math.round(bottom)
  const distance = Math.abs(offset)
  return { value: 4 * distance ** 2 - (16 * distance ** 3) / 3, slope: 8 * offset * (1 - 2 * distance) }
}
