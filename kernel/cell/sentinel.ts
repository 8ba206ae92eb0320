// Node wipes a SIGINT that comes just as a guard ends, unless another guard is there to take it. This thread holds one.
import { Script } from 'node:vm'
import { isMainThread, workerData } from 'node:worker_threads'

/** The first word that the threads share. The second is 1 while this thread's guard is up. */
export const Watch = { off: 0, on: 1, heard: 2 } as const

const REPEAT_MILLISECONDS = 100

if (!isMainThread) keepWatch(workerData as Int32Array)

function keepWatch(state: Int32Array): never {
  Object.assign(globalThis, { state })
  const wait = new Script(`Atomics.wait(state, 0, ${Watch.on})`)
  for (;;) {
    Atomics.wait(state, 0, Watch.off)
    Atomics.store(state, 1, 1)
    try {
      wait.runInThisContext({ breakOnSigint: true })
    } catch {
      Atomics.compareExchange(state, 0, Watch.on, Watch.heard)
    }
    Atomics.store(state, 1, 0)
    Atomics.notify(state, 1)
    // A cell in a bare loop never looks here. With this guard down, its own gets the signal.
    while (Atomics.wait(state, 0, Watch.heard, REPEAT_MILLISECONDS) === 'timed-out') process.kill(process.pid, 'SIGINT')
  }
}
