// Tcl's `expr`. Values stay text, since 5 / 2 is 2 there and 5.0 / 2 is 2.5.

const LEVELS = [['||'], ['&&'], ['==', '!=', 'eq', 'ne'], ['<', '>', '<=', '>='], ['+', '-'], ['*', '/', '%']]
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ['abs', Math.abs],
  ['min', Math.min],
  ['max', Math.max],
  ['round', Math.round],
  ['int', Math.trunc],
  ['double', Number],
])
const LONGEST = 500

/** Undefined if the text is no expression, or has no finite value. */
export function evaluate(text: string): string | undefined {
  const tokens = text.match(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|"[^"]*"|\w+|[<>=!]=|&&|\|\||\S/gi) ?? []
  let at = 0
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0
  const binary = (level: number): string => {
    if (level === LEVELS.length) return single()
    let value = binary(level + 1)
    while (LEVELS[level].includes(tokens[at])) value = apply(tokens[at++], value, binary(level + 1))
    return value
  }
  const single = (): string => {
    const token = tokens[at++] ?? 'NaN'
    if (token === '-' || token === '+') return apply(token, '0', single())
    if (token === '!') return apply('==', '0', single())
    if (token !== '(' && !(FUNCTIONS.has(token) && accept('('))) return token.replaceAll('"', '')
    const values = [binary(0)]
    while (accept(',')) values.push(binary(0))
    if (!accept(')')) return 'NaN'
    const isWhole = token === 'int' || token === 'round' || (token !== 'double' && values.every(isInteger))
    return token === '(' ? values[0] : written(FUNCTIONS.get(token)!(...values.map(Number)), isWhole)
  }
  const value = tokens.length <= LONGEST ? binary(0) : 'NaN'
  return at === tokens.length && Number.isFinite(Number(value)) ? value : undefined
}

function apply(operator: string, left: string, right: string): string {
  const [a, b] = [Number(left), Number(right)]
  const isSame = a === b || left === right
  const truth = {
    '||': a || b,
    '&&': a && b,
    '==': isSame,
    eq: isSame,
    '!=': !isSame,
    ne: !isSame,
    '<': a < b,
    '>': a > b,
    '<=': a <= b,
    '>=': a >= b,
  }[operator]
  if (truth !== undefined) return truth ? '1' : '0'
  const isWhole = isInteger(left) && isInteger(right)
  const value = { '+': a + b, '-': a - b, '*': a * b, '/': a / b, '%': a % b }[operator]!
  return written(isWhole ? Math.floor(value) : value, isWhole)
}

function isInteger(text: string): boolean {
  return /^-?\d+$/.test(text)
}

function written(value: number, isWhole: boolean): string {
  return !isWhole && Number.isInteger(value) ? value.toFixed(1) : String(value)
}
