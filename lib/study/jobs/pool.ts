import { join } from 'node:path'
import type { Piscina } from 'piscina'
import { messageOf } from '../../model/errors'
import { packageRoot } from '../../package'
import { pack } from '../store/packing'
import { type Outcome, timedOut } from './job'
import type { Errand } from './thread'

/** A run keeps its own time limit between steps. This much later, its thread is taken to be stuck. */
const GRACE_SECONDS = 10

/** Threads that run whole jobs. A thread that dies is replaced. */
export class Pool {
  private piscina?: Promise<Piscina>

  constructor(
    private readonly size: number,
    private readonly heapMegabytes?: number,
  ) {}

  /** Gives the packed outcome, and throws only when `signal` cancels it. Call it for at most `size` jobs at a time. */
  async run(assignment: Errand, signal: AbortSignal): Promise<Uint8Array> {
    const { job } = assignment
    const piscina = await (this.piscina ??= this.open())
    const stop = new AbortController()
    const abort = (): void => stop.abort()
    signal.throwIfAborted()
    signal.addEventListener('abort', abort)
    const timer =
      job.timeLimit === undefined
        ? undefined
        : setTimeout(abort, Math.min(2 ** 31 - 1, 1000 * (job.timeLimit + GRACE_SECONDS)))
    try {
      return (await piscina.run(assignment, { signal: stop.signal })) as Uint8Array
    } catch (error) {
      signal.throwIfAborted()
      const outcome: Outcome = stop.signal.aborted
        ? timedOut(job)
        : { job, status: 'crashed', reason: messageOf(error) }
      return pack(outcome)
    } finally {
      clearTimeout(timer)
      signal.removeEventListener('abort', abort)
    }
  }

  async close(): Promise<void> {
    await (await this.piscina)?.destroy()
  }

  private async open(): Promise<Piscina> {
    const { Piscina } = await import('piscina')
    const piscina = new Piscina({
      filename: join(packageRoot, 'dist/lib/study/jobs/thread.js'),
      name: 'work',
      minThreads: 0,
      maxThreads: this.size,
      idleTimeout: 60000,
      execArgv: [],
      resourceLimits: this.heapMegabytes ? { maxOldGenerationSizeMb: this.heapMegabytes } : undefined,
    })
    // A thread that dies between jobs has no job to report it through.
    return piscina.on('error', (error) => process.emitWarning(`placelab lost a worker thread: ${messageOf(error)}`))
  }
}
