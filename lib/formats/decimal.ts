/** A number with all its digits and no exponent, which other placers' parsers may refuse. */
export function decimal(value: number): string {
  const text = String(value)
  if (!text.includes('e-')) return text
  const [, sign, digit, rest = '', power] = /^(-?)(\d)(?:\.(\d+))?e-(\d+)$/.exec(text)!
  return `${sign}0.${'0'.repeat(Number(power) - 1)}${digit}${rest}`
}
