import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { median } from 'simple-statistics'
import { load } from '../../datasets/load'
import { readPlacement } from '../../lib/formats/bookshelf/pl'
import { writeBookshelf } from '../../lib/formats/bookshelf/write'
import { writeWhole } from '../../lib/formats/files'
import type { Design } from '../../lib/model/design'
import { InputError, messageOf, NoLegalResultError } from '../../lib/model/errors'
import { packageRoot } from '../../lib/package'
import { loadFlow } from '../../lib/recipes/flows'
import { tableOf, textTable } from '../../lib/view/table'
import type { FlowOptions } from './options'
import type { PlaceReport } from './place'
import { type Finished, timeProcess } from './timed-process'

export type BenchOptions = FlowOptions & { readonly repeat: number; readonly peer?: string; readonly beside?: string[] }

/** One whole process, with its result scored from the file that it wrote. */
interface Sample {
  readonly seconds: number
  readonly peakMegabytes: number
  readonly hpwl: number
  readonly legal: boolean
}

type Figures = Omit<Sample, 'legal'>

interface Bench {
  readonly design: string
  readonly threads: number
  readonly ours: Sample
  readonly peer?: Sample
  /** Ours over the peer's: medians of the ratios, pair by pair. */
  readonly ratios?: Figures
  /** Other flows, each with its ratios to ours. */
  readonly beside: (Sample & { flow: string; ratios: Figures })[]
  readonly stages: { stage: string; seconds: number }[]
  readonly kernels: { kernel: string; calls: number; seconds: number; millisecondsEach: number }[]
}

export async function benchCommand(sources: string[], options: BenchOptions): Promise<void> {
  if (options.peer !== undefined && !(options.peer.includes('{aux}') && options.peer.includes('{out}'))) {
    throw new InputError('The --peer command needs {aux} and {out} in it.')
  }
  const flows = [(await loadFlow(options.flow, 'place')).with(options.set ?? {})]
  for (const name of options.beside ?? []) flows.push(await loadFlow(name, 'place'))
  const scratch = await mkdtemp(join(tmpdir(), 'placelab-bench-'))
  try {
    for (const [i, flow] of flows.entries()) await writeWhole(flowFile(scratch, i), JSON.stringify(flow))
    for (const source of sources) {
      const bench = await benchDesign(await load(source), scratch, options)
      console.log(options.json ? JSON.stringify(bench) : describe(bench, options.repeat))
    }
  } finally {
    await rm(scratch, { recursive: true, force: true })
  }
}

function flowFile(scratch: string, index: number): string {
  return join(scratch, `flow${index}.json`)
}

/** All placers read the same plain Bookshelf files, and take turns, so that a drift in the machine hits each. */
async function benchDesign(
  design: Design,
  scratch: string,
  { repeat, peer, beside = [], seed, threads }: BenchOptions,
): Promise<Bench> {
  const [aux, out] = [join(scratch, 'design.aux'), join(scratch, 'result.pl')]
  await writeBookshelf(design, aux)
  const main = join(packageRoot, 'dist/kernel/cli/main.js')
  const settings = ['--seed', String(seed), ...(threads ? ['--threads', String(threads)] : [])]
  const runFlow = async (index: number): Promise<Sample & { report: PlaceReport }> => {
    const command = [main, 'place', aux, '--out', out, '--json', '--flow', flowFile(scratch, index), ...settings]
    const finished = await timeProcess([process.execPath, ...command])
    const sample = await score('placelab', finished, design, out)
    const report = JSON.parse(finished.stdout) as PlaceReport
    return { ...sample, peakMegabytes: report.peakMegabytes, report }
  }
  const ours: (Sample & { report: PlaceReport })[] = []
  const others = beside.map((): Sample[] => [])
  const theirs: Sample[] = []
  for (let turn = 1; turn <= repeat; turn++) {
    console.error(`${design.name}: run ${turn} of ${repeat}`)
    ours.push(await runFlow(0))
    for (const [i, samples] of others.entries()) samples.push(await runFlow(i + 1))
    if (!peer) continue
    const line = peer.replaceAll('{aux}', () => `"${aux}"`).replaceAll('{out}', () => `"${out}"`)
    theirs.push(await score('The peer', await timeProcess(line), design, out))
  }

  const reports = ours.map(({ report }) => report)
  const typical = (pick: (report: PlaceReport) => number): number => median(reports.map(pick))
  const stages = reports[0].stages.map(({ stage }, i) => ({
    stage,
    seconds: typical((report) => report.stages[i].seconds),
  }))
  const kernels = Object.entries(reports[0].kernels).map(([kernel, { calls }]) => {
    const seconds = typical((report) => report.kernels[kernel].seconds)
    return { kernel, calls, seconds, millisecondsEach: (1000 * seconds) / calls }
  })
  return {
    design: design.name,
    threads: reports[0].threads,
    ours: summarize(ours),
    ...(peer && { peer: summarize(theirs), ratios: ratiosOf(ours, theirs) }),
    beside: others.map((samples, i) => ({ flow: beside[i], ...summarize(samples), ratios: ratiosOf(samples, ours) })),
    stages: [{ stage: '(reading)', seconds: typical((report) => report.readSeconds) }, ...stages],
    kernels: kernels.sort((a, b) => b.seconds - a.seconds),
  }
}

async function score(who: string, finished: Finished, design: Design, out: string): Promise<Sample> {
  const { status, stderr, seconds, peakMegabytes } = finished
  if (status !== 0)
    throw new NoLegalResultError(`${who} failed on ${design.name} (exit ${status}).\n${stderr.slice(-2000)}`.trimEnd())
  const placement = await readPlacement(design, out).catch((error: unknown) => {
    throw new NoLegalResultError(`${who} left no readable result for ${design.name}: ${messageOf(error)}`)
  })
  await rm(out, { force: true })
  return { seconds, peakMegabytes, hpwl: placement.hpwl, legal: placement.isLegal }
}

function ratiosOf(samples: Sample[], against: Sample[]): Figures {
  return medians((figure) => samples.map((sample, i) => sample[figure] / against[i][figure]))
}

function medians(values: (figure: keyof Figures) => number[]): Figures {
  return {
    seconds: median(values('seconds')),
    peakMegabytes: median(values('peakMegabytes')),
    hpwl: median(values('hpwl')),
  }
}

function summarize(samples: Sample[]): Sample {
  return { ...medians((figure) => samples.map((sample) => sample[figure])), legal: samples.every(({ legal }) => legal) }
}

function describe({ design, threads, ours, peer, ratios, beside, stages, kernels }: Bench, repeat: number): string {
  const lines: Record<string, Partial<Sample> | undefined> = { placelab: ours, peer, 'placelab / peer': ratios }
  for (const other of beside) Object.assign(lines, { [other.flow]: other, [`${other.flow} / placelab`]: other.ratios })
  const totals = Object.entries(lines).flatMap(([placer, sample]) =>
    sample
      ? [
          {
            'whole process': placer,
            seconds: sample.seconds,
            'peak MB': sample.peakMegabytes,
            HPWL: sample.hpwl,
            legal: sample.legal,
          },
        ]
      : [],
  )
  const hot = kernels.map(({ millisecondsEach, ...kernel }) => ({ ...kernel, 'ms each': millisecondsEach }))
  const tables = [totals, stages, hot].map((records) => textTable(tableOf(records)))
  return `${design} on ${threads} threads, medians of ${repeat}\n\n${tables.join('\n\n')}\n`
}
