import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { InputError } from '../model/errors'
import { packageRoot } from '../../package'
import { BOARD_BYTES, JobBoard } from './job-board'
import { kernelModule, type Kernels } from './kernels'

const PAGE_BYTES = 65536
const MAX_PAGES = 65536
const CACHE_LINE = 64

/** All that WebAssembly can address. */
export const MOST_BYTES: number = MAX_PAGES * PAGE_BYTES

export interface KernelTime {
  calls: number
  seconds: number
}

/** Lets the helpers of a run go when it was paused and then forgotten. */
const abandoned = new FinalizationRegistry<JobBoard>((board) => board.close())

/** Memory that SIMD kernels can reach, and the threads that run them. */
export class Workspace {
  /** The time spent in each kernel so far. */
  readonly times: Record<string, KernelTime> = {}
  private readonly memory = new WebAssembly.Memory({
    initial: Math.ceil(BOARD_BYTES / PAGE_BYTES),
    maximum: MAX_PAGES,
    shared: true,
  })
  private readonly board = new JobBoard(kernelModule(), this.memory, 0)
  private readonly helpers: Worker[] = []
  /** The kernel numbers of the modules that were compiled at run time. */
  private readonly added = new Map<WebAssembly.Module, number>()
  private used = BOARD_BYTES
  private everUsed = BOARD_BYTES

  constructor(readonly threads: number) {
    for (let thread = 1; thread < threads; thread++) {
      const workerData = { kernels: kernelModule(), memory: this.memory, thread }
      const helper = new Worker(join(packageRoot, 'dist/lib/core/kernels/helper.js'), { workerData, execArgv: [] })
      helper.on('error', (error) => process.emitWarning(`placelab lost a helper thread: ${error.message}`))
      helper.unref()
      this.helpers.push(helper)
    }
    abandoned.register(this, this.board)
  }

  /** The size of the arrays that are handed out now. */
  get bytesUsed(): number {
    return this.used - BOARD_BYTES
  }

  /** A zeroed array, or a copy of the values given. */
  floats(content: number | ArrayLike<number>): Float32Array {
    return this.allocate(Float32Array, content)
  }

  /** A zeroed array, or a copy of the values given. */
  ints(content: number | ArrayLike<number>): Int32Array {
    return this.allocate(Int32Array, content)
  }

  /** A zeroed array, or a copy of the values given. */
  doubles(content: number | ArrayLike<number>): Float64Array {
    const length = typeof content === 'number' ? content : content.length
    const { buffer, byteOffset } = this.floats(2 * length)
    const view = new Float64Array(buffer, byteOffset, length)
    if (typeof content !== 'number') view.set(content)
    return view
  }

  /** Runs a kernel over `itemCount` items, in chunks of about `grain`. */
  run<Name extends keyof Kernels>(kernel: Name, itemCount: number, grain: number, ...args: Kernels[Name]): void {
    const start = performance.now()
    this.board.run(kernel, itemCount, grain, args)
    this.record(kernel, start)
  }

  /** @internal Runs the one kernel of a module that was compiled at run time. Its time goes under `name`. */
  runModule(
    name: string,
    module: WebAssembly.Module,
    itemCount: number,
    grain: number,
    ...args: (number | ArrayBufferView)[]
  ): void {
    const start = performance.now()
    if (!this.added.has(module)) {
      this.added.set(module, this.board.add(module))
      for (const helper of this.helpers) helper.postMessage(module)
    }
    this.board.run(this.added.get(module)!, itemCount, grain, args)
    this.record(name, start)
  }

  /** The last kernel's first (0) or second (1) result, summed over its x lanes (0) or its y lanes (1). */
  along(result: 0 | 1, axis: 0 | 1): number {
    return this.board.sum(4 * result + axis) + this.board.sum(4 * result + axis + 2)
  }

  /** The last kernel's first (0) or second (1) result, summed over all lanes. */
  total(result: 0 | 1): number {
    return this.along(result, 0) + this.along(result, 1)
  }

  /** The largest lane of the last kernel's first (0) or second (1) result. */
  peak(result: 0 | 1): number {
    const { board } = this
    return Math.max(
      board.max(4 * result),
      board.max(4 * result + 1),
      board.max(4 * result + 2),
      board.max(4 * result + 3),
    )
  }

  /** Takes back every array handed out, for reuse. */
  clear(): void {
    this.used = BOARD_BYTES
  }

  close(): void {
    this.board.close()
  }

  private record(kernel: string, start: number): void {
    const time = (this.times[kernel] ??= { calls: 0, seconds: 0 })
    time.calls++
    time.seconds += (performance.now() - start) / 1000
  }

  private allocate<View extends Float32Array | Int32Array>(
    Type: new (buffer: SharedArrayBuffer, byteOffset: number, length: number) => View,
    content: number | ArrayLike<number>,
  ): View {
    const length = typeof content === 'number' ? content : content.length
    const start = this.used
    const end = start + CACHE_LINE * Math.ceil((4 * length) / CACHE_LINE)
    if (end > MOST_BYTES) {
      throw new InputError('The design is too large: its working arrays pass the 4 GB that WebAssembly can address.')
    }
    const missing = end - this.memory.buffer.byteLength
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES))
    const view = new Type(this.memory.buffer, start, length)
    if (typeof content !== 'number') view.set(content)
    else if (start < this.everUsed) view.fill(0)
    this.used = end
    this.everUsed = Math.max(this.everUsed, end)
    return view
  }
}
