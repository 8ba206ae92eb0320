import { join } from 'node:path'
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads'
import { packageRoot } from '../../package'
import { type Batch, BUSY, type Busy, claim, type Outcome, POSTED, type ThreadJob } from './thread-job'

/** The longest that the calling thread sleeps before it lets a pause or a cancel through. */
const NAP_MILLISECONDS = 5

/**
 * Threads for plain TypeScript, where a `Workspace` has those for kernels. They run the independent parts of a stage, such as a
 * partitioner's starts. Any thread may take any part, so nobody waits for a thread that is still starting.
 */
export class ThreadPool {
  private readonly helpers: { worker: Worker; port: MessagePort }[] = []
  private batchCount = 0
  /** Why a helper has died, as one does that runs out of memory. Its part would never come. */
  private failure?: Error

  /** The calling thread counts as one. The others start when they are first needed. */
  constructor(readonly threads: number) {}

  /**
   * Runs a job on each input, and gives the outputs in order. In between it gives `BUSY`, a number of times that depends on the
   * threads. A job must not change `shared` or its input, since only another thread would get copies of them.
   */
  *map<Shared, Input, Output>(
    job: ThreadJob<Shared, Input, Output>,
    shared: Shared,
    inputs: readonly Input[],
  ): Generator<Output | Busy, void> {
    const counters = new Int32Array(new SharedArrayBuffer(8))
    const batch: Batch = { id: ++this.batchCount, module: job.module, name: job.name, shared, inputs, counters }
    for (let helper = 0; helper < Math.min(this.threads, inputs.length) - 1; helper++)
      (this.helpers[helper] ??= this.startHelper()).port.postMessage(batch)
    const outcomes = new Map<number, Outcome>()
    try {
      for (let wanted = 0; wanted < inputs.length;) {
        if (this.failure) throw this.failure
        const posted = Atomics.load(counters, POSTED)
        this.collect(batch, outcomes)
        const outcome = outcomes.get(wanted)
        // What failed on another thread runs again here, so that its error is thrown with its class and its stack.
        const index = outcome ? wanted : claim(batch)
        if (outcome && 'output' in outcome) {
          outcomes.delete(wanted++)
          yield outcome.output as Output
        } else if (index < inputs.length) {
          const steps = job.run(shared, inputs[index])
          let step = steps.next()
          for (; !step.done; step = steps.next()) yield BUSY
          outcomes.set(index, { id: batch.id, index, output: step.value })
        } else {
          Atomics.wait(counters, POSTED, posted, NAP_MILLISECONDS)
          yield BUSY
        }
      }
    } finally {
      while (claim(batch) < inputs.length);
    }
  }

  /** Ends the threads, also in the middle of a job. */
  close(): void {
    for (const { worker } of this.helpers.splice(0)) void worker.terminate()
  }

  private collect({ id }: Batch, outcomes: Map<number, Outcome>): void {
    for (const helper of this.helpers) {
      for (let received; (received = receiveMessageOnPort(helper.port));) {
        const outcome = received.message as Outcome
        if (outcome.id === id) outcomes.set(outcome.index, outcome)
      }
    }
  }

  private startHelper(): { worker: Worker; port: MessagePort } {
    const { port1, port2 } = new MessageChannel()
    const entry = join(packageRoot, 'dist/lib/core/threads/pool-helper.js')
    const worker = new Worker(entry, { workerData: port2, transferList: [port2], execArgv: [] })
    worker.on('error', (error) => (this.failure = new Error(`placelab lost a helper thread: ${error.message}`)))
    worker.unref()
    return { worker, port: port1 }
  }
}
