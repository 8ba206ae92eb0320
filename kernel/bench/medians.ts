import { median } from 'simple-statistics'

/** Each figure's median over some turns. */
export function mediansOf(turns: readonly Record<string, number>[]): Record<string, number> {
  return Object.fromEntries(Object.keys(turns[0]).map((name) => [name, median(turns.map((turn) => turn[name]))]))
}
