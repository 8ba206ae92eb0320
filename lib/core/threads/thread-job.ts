// What a thread pool and its helpers agree on.

/** A generator that another thread can find: its module exports it under `name`. Its arguments and its output are plain data. */
export interface ThreadJob<Shared, Input, Output> {
  /** The module's path inside `lib/`, without an ending. */
  readonly module: string
  readonly name: string
  run(shared: Shared, input: Input): Iterator<unknown, Output>
}

/** Yielded while threads are at work. A run may pause or end there, but it is no step, since their number depends on timing. */
export const BUSY: Busy = Object.freeze({ fraction: 0, isBusy: true })

export interface Busy {
  readonly fraction: number
  readonly isBusy: true
}

export function isBusy(value: unknown): value is Busy {
  return value === BUSY
}

/** One call of `ThreadPool.map`. */
export interface Batch {
  readonly id: number
  readonly module: string
  readonly name: string
  readonly shared: unknown
  readonly inputs: readonly unknown[]
  /** In shared memory: the inputs that have been claimed, and the outcomes that have been posted. */
  readonly counters: Int32Array
}

/** It has no `output` if the job threw. */
export interface Outcome {
  readonly id: number
  readonly index: number
  readonly output?: unknown
}

const CLAIMED = 0
export const POSTED = 1

/** The index of the next input that no thread has taken. It is past the last one when none is left. */
export function claim({ counters }: Batch): number {
  return Atomics.add(counters, CLAIMED, 1)
}
