// The static timer beside OpenSTA, on the netlist and the parasitics that we write.
import { execFile } from 'node:child_process'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { median } from 'simple-statistics'
import { InputError, load, loadFlow, place, writeSpef, writeVerilog } from '../../lib'
import type { ChipOptions } from '../../lib/core/formats/chip-options'
import { readText } from '../../lib/core/formats/files'
import { plainName } from '../../lib/core/formats/lefdef/flat-netlist'
import { Liberty } from '../../lib/core/formats/liberty/cells'
import { inTemporaryFolder } from '../../lib/core/formats/temporary'
import type { Placement } from '../../lib/core/model/placement'
import { tableOf, textTable } from '../../lib/lab/view/table'
import { LibertyTiming } from '../../lib/place/timing/liberty-timing'
import { StaticTimer } from '../../lib/place/timing/sta/timer'
import type { BenchOptions } from './placers'

export interface OpenStaReport {
  /** In the time unit of the first library. */
  readonly slacks: Map<string, number>
  /** For each full update: delays, arrivals and slacks, with nothing read or built. */
  readonly seconds: number[]
}

export async function benchTimer(
  sources: string[],
  program: true | string,
  chip: ChipOptions,
  options: BenchOptions,
): Promise<void> {
  if (!chip.lib || !chip.sdc) throw new InputError('--timer needs a design with --lib and --sdc.')
  const flow = (await loadFlow(options.flow)).with(options.set ?? {})
  const rows = []
  for (const source of sources) {
    console.error(`${source}: placing`)
    const { placement, design } = await place(await load(source, chip), {
      flow,
      seed: options.seed,
      threads: options.threads,
    })
    const seconds = (work: () => unknown): number => {
      const began = performance.now()
      work()
      return (performance.now() - began) / 1000
    }
    const [ours, theirs, nudged]: number[][] = [[], [], []]
    const timing = new LibertyTiming(placement)
    let slacks = new Map<string, number>()
    for (let turn = 0; turn < options.repeat; turn++) {
      ours.push(seconds(() => new StaticTimer(design).update(placement.layout())))
      const moved = placement.clone()
      moved.x[design.movable[turn]] += design.rowHeight
      nudged.push(seconds(() => timing.timer.update(moved.layout())))
      const report = await openSta(program === true ? 'sta' : program, placement, [chip.lib].flat(), chip.sdc)
      theirs.push(report.seconds[1])
      slacks = report.slacks
    }
    const ends = timing.update(placement).endpointTimings()
    const unit = await timeUnitOf([chip.lib].flat()[0])
    const misses = ends.map(({ endpoint, slack }) => Math.abs(slack - unit * (slacks.get(plainName(endpoint)) ?? NaN)))
    rows.push({
      ...{ design: design.name, cells: design.cellCount, endpoints: ends.length, "OpenSTA's": slacks.size },
      'worst miss, % of the period': (100 * misses.reduce((most, miss) => Math.max(most, miss), 0)) / timing.period,
      ...{ 'full update, s': median(ours), "OpenSTA's, s": median(theirs), 'one cell moved, s': median(nudged) },
    })
  }
  console.log(options.json ? JSON.stringify(rows) : `${textTable(tableOf(rows))}\n`)
}

async function timeUnitOf(file: string): Promise<number> {
  return (await Liberty.read(file))[0].units.time
}

/** Times a placement with OpenSTA. */
export function openSta(
  program: string,
  placement: Placement,
  libs: readonly string[],
  sdc: string,
): Promise<OpenStaReport> {
  return inTemporaryFolder('placelab-bench-', async (folder) => {
    await writeVerilog(placement, join(folder, 'top.v'))
    await writeSpef(placement, join(folder, 'top.spef'))
    for (const [i, file] of [sdc, ...libs].entries()) await writeFile(join(folder, `${i}.txt`), await readText(file))
    // Choosing its usual calculator again makes OpenSTA forget every delay.
    const update = 'puts "UPDATE [time {set_delay_calculator dmp_ceff_two_pole; sta::worst_slack -max}]"'
    const script = [
      ...libs.map((_, i) => `read_liberty ${i + 1}.txt`),
      ...[
        'read_verilog top.v',
        `link_design ${placement.design.name.replace(/\W/g, '_')}`,
        'read_sdc 0.txt',
        'read_spef top.spef',
      ],
      ...['report_checks -path_delay max -group_count 10000000 -format end -digits 5', update, update, 'exit\n'],
    ]
    await writeFile(join(folder, 'run.tcl'), script.join('\n'))
    const running = promisify(execFile)(program, ['-no_splash', '-no_init', 'run.tcl'], {
      cwd: folder,
      maxBuffer: 2 ** 30,
    })
    running.child.stdin!.end()
    const { stdout } = await running.catch(() =>
      Promise.reject(new InputError(`${program}: it cannot be run. Give the path of OpenSTA after --timer.`)),
    )
    if (/^Error/m.test(stdout)) throw new Error(`OpenSTA: ${stdout.slice(0, 600)}`)
    const slacks = new Map<string, number>()
    for (const [, end, slack] of stdout.matchAll(/^(\S+) \(\S+\)\s+\S+\s+\S+\s+(-?[\d.]+) \((?:MET|VIOLATED)\)/gm))
      slacks.set(plainName(end), Math.min(Number(slack), slacks.get(plainName(end)) ?? Infinity))
    return { slacks, seconds: [...stdout.matchAll(/^UPDATE (\d+)/gm)].map(([, micros]) => Number(micros) / 1e6) }
  })
}
