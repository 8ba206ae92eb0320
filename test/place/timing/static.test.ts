import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { flows, load, place, Placement, plot, study, timing, transform, writePlacement } from '../../../lib'
import { openSta } from '../../../kernel/bench/timer'
import { readText } from '../../../lib/core/formats/files'
import { parseLogic } from '../../../lib/core/formats/liberty/logic'
import { Random } from '../../../lib/core/numeric/random'
import { valueOf } from '../../../lib/place/timing/sta/constants'
import { timingGradient } from '../../../lib/place/timing/sta/gradient'
import { StaticTimer } from '../../../lib/place/timing/sta/timer'
import { loadFiles, nangate45, NETLIST, SDC, sky130, TIMED } from '../../support/chips'
import { assertClose } from '../../support/designs'
import { describeWith, root, scratch } from '../../support/environment'

const slacksOf = (timed) =>
  Object.fromEntries(timed.endpointTimings().map(({ endpoint, slack }) => [endpoint, Math.round(1e6 * slack) / 1e6]))
const small = (changed = {}, options = {}) =>
  loadFiles({ ...TIMED, ...changed }, { lib: 'cells.lib', sdc: 'top.sdc', wireRc: [0, 0], ...options })
const timed = async (...args) => timing(Placement.given((await small(...args)).design))

describe('the static timer', () => {
  it('finds the slacks that the tables give by hand', async () => {
    // Each gate drives 1 fF, which adds 10 ps and gives a slew of 10 ps and a tenth of its input's.
    // From the register: rise 60, fall 10 + 10 + 1, rise 20 + 10 + 1.1, and a setup time of 5.
    const analysis = await timed()
    assert.deepEqual(slacksOf(analysis), { 'from/D': 200 - 10 - 40 - 5, 'to\\[0\\]/D': 82.9, out: 200 - 50 - 20 })
    const [{ cells, delay }] = analysis.paths()
    assert.deepEqual(
      cells.map(({ pin, transition }) => `${pin} ${transition}`),
      ['from/Q rise', 'pair/first/Z fall', 'pair/second/Z rise', 'to\\[0\\]/D rise'],
    )
    assertClose(delay, 112.1, 1e-9)
    assertClose(analysis.slack[analysis.placement.design.cell('pair/first')], 82.9, 1e-9)
    assertClose(timing(analysis.placement, { period: 100 }).totalNegativeSlack, -17.1, 1e-9)
  })

  it('gives its endpoints as tables, and as a histogram that has them all', async () => {
    const analysis = timing((await timed()).placement, { period: 100 })
    assert.deepEqual(analysis.slacks().endpoint.values, ['to\\[0\\]/D', 'out', 'from/D'])
    assert.deepEqual(
      plot.slack(analysis).spec.data.map(({ y }) => y.reduce((a, b) => a + b)),
      [1, 2],
    )
  })

  it('assumes one clock without SDC, and takes its wires from the LEF', async () => {
    const { design, warnings } = await small({}, { sdc: undefined, wireRc: undefined })
    assert.match(warnings.join(), /assumes one clock/)
    assertClose(design.library.timing.wireResistance, 0.005, 1e-12)
    assertClose(design.library.timing.wireCapacitance, 0.2, 1e-12)
    const { worstSlack, criticalPath } = await timed({}, { sdc: undefined })
    assertClose(criticalPath - worstSlack, 117.1, 1e-9)
    assert.throws(() => transform.addTiming(design, { cellDelay: 1 }), /timed by its Liberty library/)
  })

  it('names what it does not know or cannot find, with the line', async () => {
    const more = 'set_timing_derate 1.1\nset_false_path -rise_from main\nset_load 1 nowhere\nexec touch x\n'
    const { warnings } = await small({
      'top.sdc': SDC + more,
      'top.v': NETLIST.replace('assign', 'RAM ram (.Z(r)); assign'),
    })
    assert.match(
      warnings.join(),
      /'RAM', are in no Liberty file.*set_timing_derate is not known.*line 6.*option -rise_from.*line 7.*'nowhere' on line 8.*exec is not known/,
    )
    await assert.rejects(
      small({ 'top.sdc': '\ncreate_clock -period $p clk' }),
      /top\.sdc:2: the variable 'p' is not set/,
    )
  })

  it('limits a path between ports that have no delays of their own', async () => {
    const netlist = 'module top (input a, b, output y, z); INV one (.A(a), .Z(y)), other (.A(b), .Z(z)); endmodule\n'
    assert.deepEqual(slacksOf(await timed({ 'top.v': netlist, 'top.sdc': 'set_max_delay 15 -from a\n' })), { y: -5 })
  })

  it('names the registers that no clock reaches', async () =>
    assert.deepEqual((await timed({ 'top.v': NETLIST.replace('.CK(clk), .Q(q)', '.CK(g), .Q(q)') })).unclocked, [
      'to\\[0\\]',
    ]))

  it('breaks a loop of gates, and says where', async () => {
    const analysis = await timed({
      'top.v': NETLIST.replace('.B(in[1])', '.B(back)').replace('assign', 'INV loop (.A(g), .Z(back)); assign'),
    })
    assert.deepEqual([analysis.loops.length, analysis.endpoints.length], [1, 3])
  })

  it("reads Boolean functions by Liberty's precedence", () => {
    const logic = parseLogic("!A B + C' ^ A * (B | 0)")
    for (let bits = 0; bits < 8; bits++) {
      const [A, B, C] = [bits & 1, (bits >> 1) & 1, bits >> 2]
      assert.equal(valueOf(logic, new Map(Object.entries({ A, B, C }))), ((1 - A) & B) | (((1 - C) ^ A) & B))
    }
  })

  it('has its figures in the rows of a study, from threads and from the store', async () => {
    const { design } = await small({}, { wireRc: [0.004, 0.1], utilization: 0.3 })
    const options = { designs: design, flows: { timing: flows.timing }, seeds: 1, store: scratch() }
    const { criticalPath } = timing(await place(design, { flow: flows.timing }))
    for (const table of [await study(options), await study(options)])
      assert.deepEqual(table.criticalPath.values, [criticalPath])
  })
})

describeWith(['designs'], 'the static timer on gcd', () => {
  let design, placement
  before(async () => {
    const { at, options } = nangate45()
    const sdc = join(scratch({ 'gcd.sdc': (await readText(at('gcd.sdc'))).replace('0.6', '0.43') }), 'gcd.sdc')
    design = await load(at('gcd.v'), { ...options, sdc, wireRc: [0.01, 0.2] })
    placement = (await place(design)).placement
  })

  it('gives after each update what it gives afresh', () => {
    const [random, moved, analysis] = [new Random(3), placement.clone(), timing(placement)]
    const first = analysis.totalNegativeSlack
    for (let turn = 0; turn < 30; turn++) {
      moved.x[design.movable[random.below(design.movable.length)]] += random.between(-30000, 30000)
      const [updated, afresh] = [analysis.update(moved), timing(moved)]
      assert.deepEqual([updated.endpointTimings(), updated.slack], [afresh.endpointTimings(), afresh.slack])
    }
    assert.notEqual(analysis.totalNegativeSlack, first)
  })

  it('has the gradient that finite differences find', () => {
    const timer = new StaticTimer(design).update(placement.layout())
    const { byLoad } = timingGradient(timer, (slack) => +(slack < 0), 1e-6)
    const { capacitance, driver } = timer.graph.network
    const nets = [...byLoad.keys()].sort((a, b) => byLoad[b] - byLoad[a]).slice(0, 12)
    for (const net of nets) {
      const load = (change) => [0, 1].forEach((edge) => (capacitance[2 * driver[net] + edge] += change))
      load(1e-3)
      const slope =
        (timer.totalNegativeSlack - new StaticTimer(design).update(placement.layout()).totalNegativeSlack) / 1e-3
      load(-1e-3)
      // The gradient leaves out how shielding and setup times change.
      assert.ok(
        slope > 0 && Math.abs(byLoad[net] / slope - 1) < 0.15,
        `${design.netNames[net]}: ${byLoad[net]} against ${slope}`,
      )
    }
  })

  it("drives APlace's timing flow", async () => {
    for (const seed of [1, 2]) {
      const [plain, driven] = [
        await place(design, { seed, flow: flows.aplace }),
        await place(design, { seed, flow: flows.aplaceTiming }),
      ]
      assert.ok(timing(driven).totalNegativeSlack > timing(plain).totalNegativeSlack)
    }
  })
})

describeWith(['designs'], 'the timing flow', () => {
  it('halves the negative slack of aes for at most 3% of wire', async () => {
    const { at, options } = nangate45()
    const design = await load(at('aes.v'), { ...options, sdc: at('aes.sdc') })
    const [plain, driven] = [await place(design, { seed: 2 }), await place(design, { seed: 2, flow: flows.timing })]
    const [before, after] = [plain, driven].map((result) => timing(result).totalNegativeSlack)
    assert.ok(
      after > before / 2 && driven.hpwl < 1.03 * plain.hpwl,
      `${after} against ${before}, at ${driven.hpwl / plain.hpwl}`,
    )
  })
})

async function assertAgrees(placement, lib, sdc) {
  const analysis = timing(placement)
  const { slacks } = await openSta('sta', placement, [lib], sdc)
  const ours = new Map(analysis.endpointTimings().map(({ endpoint, slack }) => [endpoint.replaceAll('\\', ''), slack]))
  assert.deepEqual([...ours.keys()].sort(), [...slacks.keys()].sort())
  const misses = [...slacks].filter(
    ([name, slack]) => !(Math.abs(ours.get(name) - 1000 * slack) <= 0.02 * analysis.period),
  )
  assert.deepEqual(
    misses.slice(0, 9).map(([name, slack]) => `${name}: ${ours.get(name)} against ${1000 * slack}`),
    [],
  )
}

describeWith(['designs', 'benchmarks', 'opensta'], 'the static timer beside OpenSTA', () => {
  for (const [library, name] of [
    [nangate45, 'ibex.def'],
    [sky130, 'aes.v'],
  ]) {
    it(`has every endpoint of ${name} in ${library.name} within 2% of the period`, async () => {
      const { at, options } = library()
      const sdc = at(name.replace(/\.\w+$/, '.sdc'))
      const design = await load(at(name), { ...options, sdc, onWarning() {} })
      await assertAgrees((await place(design, { flow: flows.fast })).placement, options.lib, sdc)
    })
  }
})

const CLOCKS = `create_clock -name fast -period 0.8 [get_ports fast]
create_clock -name slow -period 1.2 -waveform {0.1 0.5} [get_ports slow]
create_clock -name outside -period 1.6
set_input_delay -clock fast 0.1 [get_ports {x* enable reset_n mode}]
set_input_delay -clock outside -clock_fall -max 0.2 [get_ports y]
set_input_delay -clock slow -rise -add_delay 0.3 [get_ports {y[2]}]
set_output_delay -clock outside 0.25 [all_outputs]
`
const CONSTRAINTS = {
  'several clocks': '',
  'loads, drives and margins': `set_load 12 [all_outputs]
    set_driving_cell -lib_cell BUF_X1 -input_transition_rise 0.05 [get_ports x]
    set_input_transition 0.15 [get_ports y]
    set_clock_uncertainty 0.04 [get_clocks fast]
    set_clock_latency 0.12 slow
    set_clock_transition 0.08 [get_clocks {fast slow}]`,
  exceptions: `set_false_path -from [get_ports reset_n]
    set_multicycle_path 3 -setup -from [get_clocks fast] -to [get_clocks slow]
    set_multicycle_path 2 -start -from [get_cells first/*] -to [get_cells second/*]
    set_false_path -through [get_pins borrower/Q]
    set_max_delay 0.3 -from [get_ports {x[1] x[2]}] -to [get_ports product*]`,
  'groups, a case and a divided clock': `set_clock_groups -asynchronous -group slow -group fast
    set_case_analysis 1 [get_ports mode]
    create_generated_clock -name half -source [get_ports fast] -divide_by 2 [get_pins HALF/Q]`,
}

describeWith(['designs', 'yosys', 'opensta', 'qrouter', 'klayout'], 'RTL through Yosys', () => {
  let folder, options
  before(async () => {
    options = nangate45().options
    folder = scratch({ 'cells.lib': await readText(options.lib), 'cells.lef': await readText(options.lef) })
    const script = `read_liberty -lib -ignore_miss_func cells.lib; read_verilog ${join(root, 'test/support/mixer.v')}; synth -top mixer
      dfflibmap -liberty cells.lib; abc -liberty cells.lib; opt_clean -purge; write_verilog mixer.v`
    execFileSync('yosys', ['-q', '-p', script.replace('\n', ';')], { cwd: folder, stdio: 'pipe' })
  })

  for (const [name, more] of Object.entries(CONSTRAINTS)) {
    it(`is timed as OpenSTA times it, with ${name}`, async () => {
      const plain = await load(join(folder, 'mixer.v'), { lef: options.lef, onWarning() {} })
      const half = plain
        .cellsOf(plain.netNames.indexOf('half'))
        .find((cell) => connectionsOf(plain, cell).includes('Q half'))
      const sdc = join(folder, 'mixer.sdc')
      writeFileSync(sdc, `${CLOCKS}${more.replace('HALF', plain.cellNames[half])}\n`)
      const warnings = []
      const design = await load(join(folder, 'mixer.v'), { ...options, sdc, onWarning: (text) => warnings.push(text) })
      assert.deepEqual(
        warnings.filter((text) => !/tied to the constant/.test(text)),
        [],
      )
      await assertAgrees((await place(design)).placement, options.lib, sdc)
    })
  }

  it('becomes a DEF that KLayout opens, and gcd one that qrouter routes', async () => {
    for (const [name, netlist] of [
      ['mixer', join(folder, 'mixer.v')],
      ['gcd', nangate45().at('gcd.v')],
    ]) {
      const { placement, design } = await place(await load(netlist, { lef: options.lef, onWarning() {} }))
      await writePlacement(placement, join(folder, `${name}.def`))
      writeFileSync(
        join(folder, 'count.py'),
        `import pya\nlayout = pya.Layout()\nlayout.read('${name}.def')\nprint(layout.cell('${name}').child_instances())\n`,
      )
      assert.equal(
        Number(
          execFileSync('klayout', ['-b', '-r', 'count.py'], { cwd: folder, encoding: 'utf8' })
            .trim()
            .split('\n')
            .at(-1),
        ),
        design.movable.length,
      )
    }
    writeFileSync(
      join(folder, 'route.cfg'),
      'read_lef cells.lef\nlayers 6\nread_def gcd.def\nqrouter::standard_route routed.def false\nquit\n',
    )
    const log = execFileSync('qrouter', ['-nog', '-s', 'route.cfg', 'gcd'], {
      cwd: folder,
      input: '',
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 26,
    })
    assert.match(log, /Final: No failed routes/)
  })
})

/** Each pin of a cell by its name, with that of its net. */
function connectionsOf(design, cell) {
  return design.netsOf(cell).flatMap((net) =>
    Array.from({ length: design.degree(net) }, (_, i) => design.netStart[net] + i)
      .filter((pin) => design.pinCell[pin] === cell)
      .map((pin) => `${design.pinName(pin).split('/').at(-1)} ${design.netNames[net]}`),
  )
}
