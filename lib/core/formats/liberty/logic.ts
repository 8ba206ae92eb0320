import type { Logic } from '../../model/liberty'

const LONGEST = 2000

/** Parses a Boolean expression as Liberty writes it. From the tightest, the operators are not, xor, and, or. Undefined if it is none. */
export function parseLogic(text: string): Logic | undefined {
  const tokens = text.match(/[\w.[\]]+|[^\s\\]/g) ?? []
  let [at, isSound] = [0, tokens.length <= LONGEST]
  const accept = (signs: string): boolean => at < tokens.length && signs.includes(tokens[at]) && ++at > 0
  const chain = (op: '&' | '|' | '^', part: () => Logic, goesOn: () => boolean): Logic => {
    const of = [part()]
    while (isSound && goesOn()) of.push(part())
    return of.length > 1 ? { op, of } : of[0]
  }
  const any = (): Logic => chain('|', all, () => accept('|+'))
  // Two terms with only a blank between them are ANDed.
  const all = (): Logic => chain('&', odd, () => accept('&*') || /^[\w(!]/.test(tokens[at] ?? ''))
  const odd = (): Logic => chain('^', single, () => accept('^'))
  const single = (): Logic => {
    if (accept('!')) return { op: '!', of: [single()] }
    let logic: Logic
    if (accept('(')) {
      logic = any()
      isSound &&= accept(')')
    } else {
      const word = tokens[at++] ?? ''
      isSound &&= /^\w/.test(word)
      logic = word === '0' ? 0 : word === '1' ? 1 : word
    }
    while (accept("'")) logic = { op: '!', of: [logic] }
    return logic
  }
  const logic = isSound ? any() : undefined
  return isSound && at === tokens.length ? logic : undefined
}
