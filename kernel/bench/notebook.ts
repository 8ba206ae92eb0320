// What the notebook's tools cost: studies against a plain loop, and live views and sliders against none.
import { availableParallelism } from 'node:os'
import { median } from 'simple-statistics'
import { dataFrame, type Flow, load, loadFlow, place, study } from '../../lib'
import { inTemporaryFolder } from '../../lib/core/formats/temporary'
import { tableOf, textTable } from '../../lib/lab/view/table'
import { KernelClient } from '../notebook/client'
import type { BenchOptions } from './placers'

const STUDY_RUNS = 16
/** Single runs are short and noisy, so each repeat takes this many of each kind. */
const LIVE_TURNS = 15

export async function benchNotebook(sources: string[], options: BenchOptions): Promise<void> {
  const flow = (await loadFlow(options.flow)).with(options.set ?? {})
  const cores = options.threads ?? availableParallelism()
  dataFrame([])
  for (const source of sources) {
    const studies = []
    for (let turn = 1; turn <= options.repeat; turn++) {
      console.error(`${source}: study ${turn} of ${options.repeat}`)
      studies.push(await timeStudy(source, flow, cores))
    }
    console.error(`${source}: live views`)
    const turns = await timeLiveViews(source, options, cores)
    const rows = [
      compared(
        `a study of ${STUDY_RUNS} runs on ${cores} cores, against a loop on one thread`,
        studies.map(({ fresh, serial }) => [fresh, serial]),
      ),
      compared(
        'the same study again, against the first time',
        studies.map(({ again, fresh }) => [again, fresh]),
      ),
      compared(
        'a run in the kernel with live views, against one without',
        turns.map(({ live, plain }) => [live, plain]),
      ),
      compared(
        "from a slider's move to its finished result, against that run without views",
        turns.map(({ slider, plain }) => [slider, plain]),
      ),
    ]
    console.log(
      options.json ? JSON.stringify({ design: source, rows }) : `${source}, medians\n\n${textTable(tableOf(rows))}\n`,
    )
  }
}

async function timeStudy(
  source: string,
  flow: Flow,
  cores: number,
): Promise<Record<'serial' | 'fresh' | 'again', number>> {
  const design = await load(source)
  return inTemporaryFolder('placelab-bench-', async (store) => {
    const whole = (): Promise<unknown> => study({ designs: source, flows: flow, seeds: STUDY_RUNS, store, cores })
    const serial = await seconds(async () => {
      for (let seed = 1; seed <= STUDY_RUNS; seed++) await place(design, { flow, seed, threads: 1 })
    })
    return { serial, fresh: await seconds(whole), again: await seconds(whole) }
  })
}

async function timeLiveViews(
  source: string,
  { flow, set = {}, seed, repeat }: BenchOptions,
  threads: number,
): Promise<Record<'live' | 'plain' | 'slider', number>[]> {
  const client = await KernelClient.start(process.cwd())
  const execute = async (code: string): Promise<void> => {
    const { status, evalue } = await client.request('execute_request', { code })
    if (status !== 'ok') throw new Error(String(evalue))
  }
  const run = (live: boolean): Promise<number> =>
    seconds(() => execute(`void (await place(design, { flow, seed: ${seed}, threads: ${threads}, live: ${live} }))`))
  try {
    await execute(`import { interact, load, loadFlow, place } from 'placelab'
const design = await load(${JSON.stringify(source)}), flow = (await loadFlow(${JSON.stringify(flow)})).with(${JSON.stringify(set)})`)
    await run(true)
    await execute(`const { path } = flow.parameters.find(({ type, min, max }) => type === 'number' && min! < max!)!
const knobs = await interact(design, flow, [path], { seed: ${seed}, threads: ${threads} })`)
    const slide = (): Promise<number> => seconds(() => execute('knobs.set(knobs.settings); void (await knobs.run)'))
    const turns = []
    for (let turn = 0; turn < LIVE_TURNS * repeat; turn++)
      turns.push({ live: await run(true), plain: await run(false), slider: await slide() })
    return turns
  } finally {
    await client.stop()
  }
}

function compared(what: string, pairs: number[][]): object {
  const [seconds, against] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])))
  return { what, seconds, against, ratio: median(pairs.map(([ours, other]) => ours / other)) }
}

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now()
  await work()
  return (performance.now() - began) / 1000
}
