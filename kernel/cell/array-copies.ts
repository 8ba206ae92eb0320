// Node 20 has these methods, and the TypeScript that checks cells is too old to know them.
export {}

interface Copies<T> {
  /** A sorted copy. */
  toSorted(compare?: (a: T, b: T) => number): T[]
  /** A reversed copy. */
  toReversed(): T[]
  /** A copy with some items taken out, and others put in their place. */
  toSpliced(start: number, deleteCount?: number, ...items: T[]): T[]
  /** A copy with one item replaced. */
  with(index: number, value: T): T[]
}

declare global {
  interface Array<T> extends Copies<T> {}
  interface ReadonlyArray<T> extends Copies<T> {}
}
