// The entry of a pool thread.
import { Design, type DesignData } from '../../../core/model/design'
import { builtInFlow } from '../../../flows/flows'
import { codeVersion } from '../store/keys'
import { pack, unpack } from '../../../core/formats/packing'
import { type Job, type Outcome, perform } from './job'
import { performCopy } from './perform-copy'

/** A flow of built-in parts comes with its design. Any other comes with a copy of its design and of the user's parts. */
export type JobInput = { readonly job: Job; readonly threads: number } & (
  { readonly packedDesign: Uint8Array } | { readonly packedCopy: Uint8Array }
)

let last: { key: string; design: Design } | undefined

/** Gives the packed outcome. */
export async function work(input: JobInput): Promise<Uint8Array> {
  const { job, threads } = input
  if (job.version !== codeVersion) {
    const reason = `The job is for placelab ${job.version}, and the worker has ${codeVersion}. Restart both on one version.`
    return pack({ job, status: 'failed', reason } satisfies Outcome)
  }
  if ('packedCopy' in input) return pack(await performCopy(job, input.packedCopy, threads))
  if (last?.key !== job.design) last = { key: job.design, design: new Design(unpack(input.packedDesign) as DesignData) }
  const design = job.facts ? new Design({ ...last.design.toData(), def: undefined, ...job.facts }) : last.design
  return pack(await perform(job, design, builtInFlow(job.flow), threads))
}
