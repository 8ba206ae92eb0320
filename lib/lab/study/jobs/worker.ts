import { availableParallelism } from 'node:os'
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { checkOptions, InputError, messageOf } from '../../../core/model/errors'
import type { Flow } from '../../../core/run/flow'
import { describeProgram, type Program, programsOf } from '../../../external/program'
import { builtInFlow } from '../../../flows/flows'
import { resolveFlows } from '../grid'
import { codeVersion } from '../store/keys'
import type { Job } from './job'
import { Pool } from './pool'
import { connect, DESIGN_GONE, designSlot, publicAddress, QUEUE_NAME } from './redis'

/** The options of `startWorker`. */
export interface WorkerOptions {
  /** Jobs at a time, each on one thread. Default: the machine's cores. */
  readonly jobs?: number
  /** Flows from `external`, or the paths of saved ones, whose commands and folders jobs may use. Default: none. */
  readonly allow?: readonly (Flow<unknown> | string)[]
  /** Hears one line as each job starts and ends. */
  readonly log?: (line: string) => void
}

/** A worker that serves studies from a queue. */
export interface StudyWorker {
  /** Finishes the jobs under way, and disconnects. */
  close(): Promise<void>
}

const JOB = z.strictObject({
  version: z.string(),
  design: z.string().regex(/^\w+$/),
  flow: z.looseObject({}),
  seed: z.int(),
  fromGiven: z.boolean().optional(),
  programs: z.string().optional(),
  facts: z.strictObject({ name: z.string(), def: z.looseObject({ file: z.string() }).optional() }).optional(),
  memoryLimit: z.number().positive().optional(),
  timeLimit: z.number().positive().optional(),
  stopAbove: z.record(z.string(), z.number()).optional(),
})

/** A worker that is silent for this long is taken for dead, and its job goes to another. */
const LOCK_MILLISECONDS = 8000

/**
 * Serves studies from a Redis queue, as `placelab worker` does. It takes data alone: a design, a flow of built-in
 * parts and a seed. It refuses a job from any other version of the code, and any outside program that `allow` lacks.
 *
 * @example
 * const worker = await startWorker('redis://localhost:6379', { jobs: 2 })
 */
export async function startWorker(url: string, options: WorkerOptions = {}): Promise<StudyWorker> {
  checkOptions(options, ['jobs', 'allow', 'log'])
  const { jobs = availableParallelism(), log = () => {} } = options
  if (!(Number.isInteger(jobs) && jobs >= 1)) throw new InputError(`jobs is ${jobs}; expected 1 or more.`)
  const allowed = await allowedPrograms(options.allow)
  const [redis, { Worker }] = await Promise.all([connect(url, Infinity), import('bullmq')])
  const pool = new Pool()
  const serve = async ({ id, data }: { id?: string; data: unknown }): Promise<string> => {
    const { version } = (data ?? {}) as Partial<Job>
    if (version !== codeVersion)
      throw new Error(`A worker refused it: the job is for placelab ${version}, and the worker has ${codeVersion}.`)
    const job = JOB.parse(data) as unknown as Job
    requireAllowed(job, allowed)
    const packedDesign = await redis.getBuffer(designSlot(job.design))
    if (!packedDesign) throw new Error(DESIGN_GONE)
    log(`started ${id}`)
    const outcome = await pool.run({ job, packedDesign, threads: 1 }, new AbortController().signal)
    log(`finished ${id}`)
    return Buffer.from(outcome).toString('base64')
  }
  const timing = { lockDuration: LOCK_MILLISECONDS, stalledInterval: LOCK_MILLISECONDS / 2, maxStalledCount: 2 }
  const worker = new Worker(QUEUE_NAME, serve, { connection: redis, concurrency: jobs, ...timing })
  worker.on('error', (error) => log(`error: ${messageOf(error)}`))
  worker.on('failed', (job, error) => log(`failed ${job?.id}: ${messageOf(error)}`))
  await worker.waitUntilReady()
  log(`serving ${publicAddress(url)} with placelab ${codeVersion}, ${jobs} at a time`)
  return {
    async close() {
      await worker.close()
      await pool.close()
      redis.disconnect()
    },
  }
}

async function allowedPrograms(allow: WorkerOptions['allow'] = []): Promise<Program[]> {
  if (allow.length === 0) return []
  return (await resolveFlows(allow)).flatMap(([name, flow]) => {
    if (programsOf(flow).length > 0) return programsOf(flow)
    throw new InputError(`Flow '${name}' has no outside program to allow.`)
  })
}

/** The whole command must match, since a program such as python does whatever its arguments say. */
function requireAllowed(job: Job, allowed: readonly Program[]): void {
  const flow = builtInFlow(job.flow)
  const barred = programsOf(flow).find((program) => !allowed.some((own) => isDeepStrictEqual(own, program)))
  if (barred)
    throw new Error(
      `A worker refused it: its owner has not allowed ${describeProgram(barred)}. ` +
        'Save the flow as JSON, and start the worker with --allow and that file.',
    )
}
