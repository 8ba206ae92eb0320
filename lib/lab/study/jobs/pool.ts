import { join } from 'node:path'
import type { Piscina } from 'piscina'
import { messageOf } from '../../../core/model/errors'
import { packageRoot } from '../../../package'
import { pack } from '../../../core/formats/packing'
import { type Outcome, timedOut } from './job'
import type { JobInput } from './thread'

/** A run keeps its own time limit between steps. This much later, its thread is taken to be stuck. */
const GRACE_SECONDS = 10
/** Allowed on top of a run's limit, for the tables of flows that every thread loads. */
const CODE_MEGABYTES = 6

/**
 * Threads that run whole jobs, one for each job under way. A thread that dies is replaced.
 *
 * Each has a piscina to itself. One that dies as it starts has no job yet, and in a shared pool that job would wait for ever.
 */
export class Pool {
  private readonly threads = new Set<Piscina>()
  private readonly idle = new Set<Piscina>()

  constructor(private readonly heapMegabytes?: number) {}

  /** Gives the packed outcome, and throws only when `signal` cancels it. */
  async run(input: JobInput, signal: AbortSignal): Promise<Uint8Array> {
    const { job } = input
    const thread = await this.take()
    const stop = new AbortController()
    const abort = (): void => stop.abort()
    let death: unknown
    const die = (error: unknown): void => {
      death = error
      abort()
    }
    signal.throwIfAborted()
    signal.addEventListener('abort', abort)
    thread.on('error', die)
    const timer =
      job.timeLimit === undefined
        ? undefined
        : setTimeout(abort, Math.min(2 ** 31 - 1, 1000 * (job.timeLimit + GRACE_SECONDS)))
    try {
      const packed = (await thread.run(input, { signal: stop.signal })) as Uint8Array
      this.idle.add(thread)
      return packed
    } catch (error) {
      const outcome: Outcome =
        stop.signal.aborted && !death ? timedOut(job) : { job, status: 'crashed', reason: this.reason(death ?? error) }
      await this.discard(thread)
      signal.throwIfAborted()
      return pack(outcome)
    } finally {
      clearTimeout(timer)
      thread.off('error', die)
      signal.removeEventListener('abort', abort)
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads].map((thread) => this.discard(thread)))
  }

  private reason(error: unknown): string {
    const isOverLimit = this.heapMegabytes && (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY'
    return isOverLimit ? `It ran out of memory at its heapLimit of ${this.heapMegabytes} MB.` : messageOf(error)
  }

  private async take(): Promise<Piscina> {
    const [waiting] = this.idle
    if (waiting && this.idle.delete(waiting)) return waiting
    const { Piscina } = await import('piscina')
    const thread = new Piscina({
      filename: join(packageRoot, 'dist/lib/lab/study/jobs/thread.js'),
      name: 'work',
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: 60000,
      execArgv: [],
      resourceLimits: this.heapMegabytes ? { maxOldGenerationSizeMb: this.heapMegabytes + CODE_MEGABYTES } : undefined,
    })
    this.threads.add(thread)
    return thread.on('error', (error) => {
      // A thread that dies between jobs has no job to report it through.
      if (!this.idle.has(thread)) return
      process.emitWarning(`placelab lost a worker thread: ${messageOf(error)}`)
      void this.discard(thread)
    })
  }

  private async discard(thread: Piscina): Promise<void> {
    this.idle.delete(thread)
    if (this.threads.delete(thread)) await thread.destroy()
  }
}
