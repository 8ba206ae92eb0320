import type { Design } from '../../../core/model/design'
import { Decoder } from '../copy/decode'
import type { Graph } from '../copy/graph'
import { headerOf, unpack } from '../../../core/formats/packing'
import { type Job, type Outcome, perform } from './job'
import { type OwnValues, rebuildFlow } from './own-parts'

/** The design is copied with the parts, so that a part which has captured it still finds it in its placement. */
export interface Copied {
  readonly design: Design
  readonly own: OwnValues
}

/** The run did something that only the calling thread can do. */
export interface Refusal {
  readonly status: 'refused'
  /** It completes "A part of the flow". */
  readonly reason: string
}

/** A copy that a run has left as it found it serves the next run too, which spares compiling its code again. */
let unchanged: { checksum: string; decoder: Decoder } | undefined

/** Runs a job on a pool thread, with a copy of the user's parts. */
export async function performCopy(job: Job, packedCopy: Uint8Array, threads: number): Promise<Outcome | Refusal> {
  const { checksum } = headerOf(Buffer.from(packedCopy.buffer, packedCopy.byteOffset, packedCopy.length))!
  const decoder = unchanged?.checksum === checksum ? unchanged.decoder : new Decoder(unpack(packedCopy) as Graph)
  unchanged = undefined
  const { design, own } = decoder.value as Copied
  const streams = [process.stdout, process.stderr]
  // A copy has no console, but a library that it calls may print.
  for (const stream of streams) stream.write = () => decoder.refuse('prints')
  try {
    const outcome = await perform(job, design, rebuildFlow(job.flow, own), threads)
    const reason = decoder.objection()
    if (reason) return { status: 'refused', reason }
    unchanged = { checksum, decoder }
    return outcome
  } finally {
    for (const stream of streams) Reflect.deleteProperty(stream, 'write')
  }
}
