import { randomUUID } from 'node:crypto'
import { setMaxListeners } from 'node:events'
import { availableParallelism } from 'node:os'
import { requireWritable } from '../../core/formats/files'
import type { Design } from '../../core/model/design'
import { InputError } from '../../core/model/errors'
import { ambient } from '../../core/run/ambient'
import type { Flow } from '../../core/run/flow'
import { CancelledError } from '../../core/run/run'
import { programDigest } from '../../external/digest'
import { isRepeatable, type Job, type Outcome } from './jobs/job'
import { ownValues } from './jobs/own-parts'
import { type Attempt, OwnRuns } from './jobs/own-runs'
import { Pool } from './jobs/pool'
import { JobQueue } from './jobs/queue'
import { publicAddress } from './jobs/redis'
import { remember } from './reopen'
import { codeVersion, designKey, flowKey, runKey } from './store/keys'
import { pack, unpack } from '../../core/formats/packing'
import { Store } from './store/store'

/** Where and how runs are made. */
export interface RunnerOptions {
  /** The store's folder. Default: PLACELAB_STORE, or `placelab/store` in the user's cache. */
  readonly store?: string
  /** A Redis address, such as 'redis://host:6379', to have `placelab worker` processes make the runs. */
  readonly queue?: string
  /** The cores to use on this machine. Default: all. */
  readonly cores?: number
  /** Seconds that a run may take. */
  readonly timeLimit?: number
  /** Megabytes of JavaScript heap that a local run may take, and of memory that an outside program may. */
  readonly heapLimit?: number
  /** Whether a notebook shows the progress. Default true. */
  readonly live?: boolean
  readonly signal?: AbortSignal
}

export const RUNNER_OPTIONS = ['store', 'queue', 'cores', 'timeLimit', 'heapLimit', 'live', 'signal'] as const

export interface Request {
  readonly design: Design
  readonly flow: Flow
  readonly seed: number
  readonly fromGiven?: boolean
  readonly stopAbove?: Job['stopAbove']
}

export interface Answer {
  readonly key: string
  readonly outcome: Outcome
  readonly wasStored: boolean
}

/** A run to be made, and the requests that wait for it. */
interface Pending extends Request {
  readonly key: string
  /** Where it is kept if a tuner's limits stop it. */
  readonly stoppedKey: string
  readonly job: Job
  readonly indices: number[]
}

/** Jobs that wait in Redis at a time: more than any cluster that one kernel feeds. */
const QUEUED_AT_ONCE = 512

/** Answers requests from the store, and makes the runs that it lacks: on threads, on a queue, or on this thread. */
export class Runner {
  private readonly store: Store
  private readonly cores: number
  private readonly pool: Pool
  private readonly ownRuns: OwnRuns
  private queue?: JobQueue
  private readonly stop = new AbortController()
  private readonly signals: AbortSignal[]
  private readonly cancel = (): void =>
    this.stop.abort(new CancelledError('The study was cancelled. Its finished runs are kept.'))
  private readonly keys = new Map<Design | Flow, string>()
  private readonly packedDesigns = new Map<string, Promise<Uint8Array>>()

  constructor(private readonly options: RunnerOptions) {
    for (const name of ['cores', 'timeLimit', 'heapLimit'] as const) {
      const value = options[name] ?? 1
      if (!(value > 0 && value < Infinity)) throw new InputError(`${name} is ${value}; expected a positive number.`)
    }
    if (typeof (options.store ?? '') !== 'string') throw new InputError(`store is ${options.store}; expected a folder.`)
    if (options.queue !== undefined) publicAddress(options.queue)
    this.store = new Store(options.store)
    this.cores = Math.ceil(options.cores ?? availableParallelism())
    this.pool = new Pool(options.heapLimit)
    this.ownRuns = new OwnRuns(this.pool, this.stop.signal)
    setMaxListeners(0, this.stop.signal)
    this.signals = [options.signal, ambient.signal].filter((signal) => signal !== undefined)
    for (const signal of this.signals) signal.addEventListener('abort', this.cancel)
    if (this.signals.some(({ aborted }) => aborted)) this.cancel()
  }

  /** Whether it waits on a queue that no worker serves. */
  get lacksWorkers(): boolean {
    return this.queue?.workerCount === 0
  }

  /** Calls `onAnswer` once for each request, those from the store first. */
  async runAll(requests: readonly Request[], onAnswer: (index: number, answer: Answer) => void): Promise<void> {
    const pending = new Map<string, Pending>()
    requests.forEach((request, index) => {
      const run = this.describe(request)
      const stored = pending.has(run.key) ? undefined : (this.lookUp(run.key, run) ?? this.lookUp(run.stoppedKey, run))
      if (stored) onAnswer(index, stored)
      else (pending.get(run.key) ?? pending.set(run.key, run).get(run.key)!).indices.push(index)
    })
    // This also mends a damaged design, which stored runs need in order to be reopened.
    for (const { design } of requests) await this.packed(design)
    this.stop.signal.throwIfAborted()
    if (pending.size === 0) return
    await requireWritable(`${this.store.folder}/results/any`)

    // Seed by seed, so that a drift in the machine's speed hits every variant alike.
    const runs = [...pending.values()].sort((a, b) => a.seed - b.seed)
    if (this.options.queue !== undefined) {
      const own = runs.find(hasOwnParts)
      if (own)
        throw new InputError(
          `Flow '${own.flow.name}' has a part of your own, and workers take no code. Run it without a queue.`,
        )
      this.queue ??= await JobQueue.open(this.options.queue)
    }
    const counter = setInterval(() => void this.queue?.countWorkers(), 1000)
    await this.makeAll(runs, (run, answer) => run.indices.forEach((index) => onAnswer(index, answer)))
    clearInterval(counter)
    this.stop.signal.throwIfAborted()
  }

  async close(): Promise<void> {
    for (const signal of this.signals) signal.removeEventListener('abort', this.cancel)
    await Promise.all([this.pool.close(), this.queue?.close()])
  }

  private describe(request: Request): Pending {
    const { design, flow, seed, stopAbove, fromGiven } = request
    if (!this.keys.has(design)) this.keys.set(design, designKey(design))
    if (!this.keys.has(flow))
      this.keys.set(
        flow,
        flowKey(flow, (message) => console.warn(`Warning: ${message}`)),
      )
    const { timeLimit, heapLimit } = this.options
    const programs = programDigest(flow, design, seed)
    const extras = { ...(fromGiven && { fromGiven }), ...(programs && { programs }) }
    const job: Job = {
      version: codeVersion,
      design: this.keys.get(design)!,
      flow: flow.toJSON(),
      seed,
      timeLimit,
      stopAbove,
      ...extras,
      ...(programs && { memoryLimit: heapLimit, facts: { name: design.name, def: design.def } }),
    }
    const key = runKey(job.design, this.keys.get(flow), seed, ...Object.values(extras))
    return { ...request, job, key, stoppedKey: runKey(key, stopAbove), indices: [] }
  }

  private lookUp(key: string, { design, flow }: Request): Answer | undefined {
    const outcome = this.store.read<Outcome>('results', key)
    remember(key, { store: this.store, design, flow })
    return outcome && { key, outcome, wasStored: true }
  }

  /** Each lane takes the next run as it ends one. An error stops them all. */
  private async makeAll(runs: readonly Pending[], onAnswer: (run: Pending, answer: Answer) => void): Promise<void> {
    const lanes = Math.min(this.queue ? QUEUED_AT_ONCE : this.cores, runs.length)
    const threads = (): number => {
      const here = runs.filter(({ flow }) => this.ownRuns.staysHere(flow)).length
      const atOnce = Math.min(lanes, runs.length - here + Math.min(1, here))
      return Math.min(8, Math.max(1, Math.floor(this.cores / atOnce)))
    }
    const waiting = [...runs]
    const unsettled = runs.filter(hasOwnParts)
    const attempts = new Map<Pending, Attempt | undefined>()
    let isSettling = false
    // One lane at a time, and in order, since a run may depend on what those before it have changed.
    const settle = async (): Promise<void> => {
      isSettling = true
      while (attempts.has(unsettled[0])) {
        const run = unsettled.shift()!
        onAnswer(run, await this.keep(run, await this.ownRuns.settle(run, attempts.get(run), threads)))
        attempts.delete(run)
      }
      isSettling = false
    }
    const share = threads()
    const work = async (): Promise<void> => {
      for (let run; (run = waiting.shift());) {
        this.stop.signal.throwIfAborted()
        if (hasOwnParts(run)) {
          attempts.set(run, lanes > 1 ? await this.ownRuns.attempt(run, share) : undefined)
          if (!isSettling) await settle()
        } else onAnswer(run, await this.make(run, share))
      }
    }
    await Promise.all(Array.from({ length: lanes }, () => work().catch((error: unknown) => this.stop.abort(error))))
  }

  /** Makes a run of built-in parts. */
  private async make(run: Pending, threads: number): Promise<Answer> {
    const { job, design, stoppedKey } = run
    const { signal } = this.stop
    const id = runKey(stoppedKey, job.timeLimit)
    const packedDesign = await this.packed(design)
    const packed = this.queue
      ? await this.queue.run(id, job, packedDesign, signal)
      : await this.pool.run({ job, packedDesign, threads }, signal)
    const answer = await this.keep(run, packed)
    await this.queue?.forget(id)
    return answer
  }

  private async keep(run: Pending, packed: Uint8Array): Promise<Answer> {
    const { job, design, flow, stoppedKey } = run
    const outcome = unpack(packed) as Outcome
    // A part that changed while the study went on is not the one that the key stands for. No request will find this one.
    const hasChanged = hasOwnParts(run) && flowKey(flow) !== this.keys.get(flow)
    const key = hasChanged ? runKey(randomUUID()) : outcome.status === 'stopped' ? stoppedKey : run.key
    remember(key, { store: this.store, design, flow })
    if (isRepeatable(outcome)) {
      await this.store.write('results', key, packed)
      await this.store.renew('designs', job.design, await this.packed(design))
    }
    return { key, outcome, wasStored: false }
  }

  private packed(design: Design): Promise<Uint8Array> {
    const key = this.keys.get(design)!
    const save = async (): Promise<Uint8Array> => {
      const bytes = pack(design.toData())
      if (!this.store.read('designs', key)) await this.store.write('designs', key, bytes)
      return bytes
    }
    if (!this.packedDesigns.has(key)) this.packedDesigns.set(key, save())
    return this.packedDesigns.get(key)!
  }
}

function hasOwnParts({ flow }: Request): boolean {
  return ownValues(flow).size > 0
}
