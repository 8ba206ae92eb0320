import { setTimeout as sleep } from 'node:timers/promises'
import type { Queue } from 'bullmq'
import type { Redis } from 'ioredis'
import { InputError } from '../../../core/model/errors'
import { pack } from '../../../core/formats/packing'
import type { Job, Outcome } from './job'
import { connect, DESIGN_GONE, designSlot, publicAddress, QUEUE_NAME } from './redis'

const POLL_MILLISECONDS = 250
const RECONNECTS = 5
const KEPT_SECONDS = 24 * 3600
const DESIGN_SECONDS = 7 * KEPT_SECONDS
/** A Redis that is short of memory may evict a design every time. */
const MOST_LOSSES = 3

/** The submitting end of the BullMQ queue. Designs travel through Redis, so workers need no files. */
export class JobQueue {
  /** Workers connected at the last count. */
  workerCount: number = NaN
  private readonly uploads = new Map<string, Promise<void>>()
  private readonly sent = new Set<string>()
  private readonly lost: Promise<never>

  private constructor(
    private readonly redis: Redis,
    private readonly queue: Queue<Job, string>,
    address: string,
  ) {
    const message = `The connection to Redis at ${address} was lost. Finished runs are kept: run the study again to go on.`
    this.lost = new Promise((_, reject) => redis.once('end', () => reject(new InputError(message))))
    this.lost.catch(() => {})
    // Every failure reaches the caller through a command or through `lost`.
    queue.on('error', () => {})
  }

  static async open(url: string): Promise<JobQueue> {
    const [redis, { Queue }] = await Promise.all([connect(url, RECONNECTS), import('bullmq')])
    return new JobQueue(redis, new Queue<Job, string>(QUEUE_NAME, { connection: redis }), publicAddress(url))
  }

  /** Gives the packed outcome. A job with the same id that is queued, running or just done is not made twice. */
  run(id: string, job: Job, packedDesign: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    return this.unlessLost(this.submitAndWait(id, job, packedDesign, signal))
  }

  /** Takes a job out of Redis, unless a worker has it. */
  async forget(id: string): Promise<void> {
    await this.unlessLost(this.queue.remove(id)).catch(() => {})
  }

  async countWorkers(): Promise<void> {
    this.workerCount = await this.queue.getWorkersCount().catch(() => NaN)
  }

  async close(): Promise<void> {
    await this.queue.close().catch(() => {})
    this.redis.disconnect()
  }

  private async submitAndWait(
    id: string,
    job: Job,
    packedDesign: Uint8Array,
    signal: AbortSignal,
  ): Promise<Uint8Array> {
    const { queue } = this
    const kept = { age: KEPT_SECONDS }
    let losses = 0
    for (let state = 'unknown'; !signal.aborted; state = await queue.getJobState(id)) {
      const ended = state === 'completed' || state === 'failed' ? await queue.getJob(id) : undefined
      if (ended && state === 'completed') return Buffer.from(ended.returnvalue, 'base64')
      if (ended?.failedReason === DESIGN_GONE && ++losses <= MOST_LOSSES) await queue.remove(id)
      else if (ended) return pack({ job, status: 'crashed', reason: ended.failedReason } satisfies Outcome)
      // Unknown at first, after Redis has restarted, and if another study took the same job and then removed it.
      if (state === 'unknown') {
        await this.upload(designSlot(job.design), packedDesign)
        await queue.add('run', job, { jobId: id, removeOnComplete: kept, removeOnFail: kept })
      }
      await sleep(POLL_MILLISECONDS)
    }
    await this.forget(id)
    throw signal.reason
  }

  /** Sees to it that Redis has a design. Jobs that ask at the same time share one upload, and each study sends its own bytes once. */
  private upload(slot: string, packedDesign: Uint8Array): Promise<void> {
    const { redis, uploads, sent } = this
    const send = async (): Promise<void> => {
      if (sent.has(slot) && (await redis.expire(slot, DESIGN_SECONDS))) return
      await redis.set(slot, Buffer.from(packedDesign), 'EX', DESIGN_SECONDS)
      sent.add(slot)
    }
    if (!uploads.has(slot))
      uploads.set(
        slot,
        send().finally(() => uploads.delete(slot)),
      )
    return uploads.get(slot)!
  }

  private async unlessLost<Value>(work: Promise<Value>): Promise<Value> {
    try {
      return await Promise.race([this.lost, work])
    } catch (error) {
      return this.redis.status === 'end' ? this.lost : Promise.reject(error as Error)
    }
  }
}
