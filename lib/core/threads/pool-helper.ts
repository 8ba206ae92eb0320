// The entry of a thread of a `ThreadPool`.
import { createRequire } from 'node:module'
import { type MessagePort, workerData } from 'node:worker_threads'
import { type Batch, claim, type Outcome, POSTED, type ThreadJob } from './thread-job'

const port = workerData as MessagePort
const load = createRequire(__filename)

port.on('message', (batch: Batch) => {
  const { id, module, name, shared, inputs, counters } = batch
  const job = (load(`../../${module}`) as Record<string, ThreadJob<unknown, unknown, unknown>>)[name]
  for (let index; (index = claim(batch)) < inputs.length;) {
    try {
      const steps = job.run(shared, inputs[index])
      let step = steps.next()
      while (!step.done) step = steps.next()
      port.postMessage({ id, index, output: step.value } satisfies Outcome)
    } catch {
      port.postMessage({ id, index } satisfies Outcome)
    }
    Atomics.add(counters, POSTED, 1)
    Atomics.notify(counters, POSTED)
  }
})
