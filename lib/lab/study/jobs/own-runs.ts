import { warnOnConsole } from '../../../core/formats/warnings'
import type { Design } from '../../../core/model/design'
import { messageOf } from '../../../core/model/errors'
import type { Flow } from '../../../core/run/flow'
import { encode } from '../copy/encode'
import { briefly } from '../stats/failures'
import { headerOf, pack, unpack } from '../../../core/formats/packing'
import { type Job, type Outcome, perform, type Status } from './job'
import { ownValues } from './own-parts'
import type { Copied, Refusal } from './perform-copy'
import type { Pool } from './pool'

interface OwnRun {
  readonly job: Job
  readonly design: Design
  readonly flow: Flow<unknown>
}

/** A run that a thread has made, and that does not count yet. */
export interface Attempt {
  readonly packed: Uint8Array
  readonly status: Status
  readonly reason?: string
  /** Of the copy that it began with. */
  readonly checksum: string
}

/** An error may be the fault of the copy, so the calling thread has the last word on these. */
const DOUBTFUL: readonly Status[] = ['failed', 'rejected', 'crashed']

/**
 * Makes the runs of flows with parts of the user's own. Each is attempted on a thread, with a copy of the parts. The attempt
 * counts only if the calling thread would have done just the same. Otherwise the run is made there.
 */
export class OwnRuns {
  /** Parts, and not flows, since a tuner makes a new flow for each trial. */
  private readonly staying = new Set<object>()

  constructor(
    private readonly pool: Pool,
    private readonly signal: AbortSignal,
  ) {}

  /** Whether the flow is known to need the calling thread. */
  staysHere(flow: Flow<unknown>): boolean {
    return this.staying.size > 0 && [...ownValues(flow).values()].some((value) => this.staying.has(value))
  }

  /** Gives nothing if the run needs the calling thread. */
  async attempt(run: OwnRun, threads: number): Promise<Attempt | undefined> {
    const copy = this.staysHere(run.flow) ? undefined : this.copy(run)
    if (!copy) return undefined
    const packed = await this.pool.run({ job: run.job, packedCopy: copy.bytes, threads }, this.signal)
    const { status, reason } = unpack(packed) as Outcome | Refusal
    if (status !== 'refused') return { packed, status, reason, checksum: copy.checksum }
    this.keepHere(run.flow, reason)
    return undefined
  }

  /** Gives the packed outcome. Call it for one run at a time, in the study's order. */
  async settle(run: OwnRun, attempt: Attempt | undefined, threads: () => number): Promise<Uint8Array> {
    const { job, design, flow } = run
    this.signal.throwIfAborted()
    if (attempt && attempt.checksum !== this.copy(run)?.checksum)
      this.keepHere(flow, 'uses a value that has changed since the study began')
    else if (attempt && !DOUBTFUL.includes(attempt.status)) return attempt.packed
    const outcome = await perform(job, design, flow, threads(), this.signal)
    if (attempt && attempt.status !== outcome.status)
      this.keepHere(flow, `fails on another thread (${briefly(attempt.reason ?? '')})`)
    return pack(outcome)
  }

  private copy({ design, flow }: OwnRun): { bytes: Buffer; checksum: string } | undefined {
    try {
      const bytes = pack(encode({ design, own: ownValues(flow) } satisfies Copied))
      return { bytes, checksum: headerOf(bytes)!.checksum }
    } catch (error) {
      this.keepHere(flow, `cannot be copied (${briefly(messageOf(error))})`)
      return undefined
    }
  }

  private keepHere(flow: Flow<unknown>, reason: string): void {
    if (this.staying.size === 0)
      warnOnConsole(`A part of flow '${flow.name}' ${reason}, so its runs are made one at a time and not on all cores.`)
    for (const value of ownValues(flow).values()) this.staying.add(value)
  }
}
