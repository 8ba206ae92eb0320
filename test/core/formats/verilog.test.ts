import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load, place, Placement, readPlacement, writePlacement, writeVerilog } from '../../../lib'
import { chainDef, lef, loadFiles, NETLIST, section, TIMED } from '../../support/chips'
import { placelab, scratch } from '../../support/environment'

const read = (text, options) => loadFiles({ 'top.v': text, 'cells.lef': lef() }, options)
const pinsOf = (design, net) =>
  Array.from({ length: design.degree(net) }, (_, i) => design.pinName(design.netStart[net] + i))
const netsOf = (design) => Object.fromEntries(design.netNames.map((name, net) => [name, pinsOf(design, net).join(' ')]))
const connectivity = (design) =>
  design.netNames
    .map((_, net) =>
      pinsOf(design, net)
        .map((name) => name.replaceAll('\\', ''))
        .sort()
        .join(' '),
    )
    .sort()

describe('structural Verilog', () => {
  it('is flattened, and a net takes its highest name', async () => {
    const { design, warnings } = await read(NETLIST)
    assert.deepEqual(warnings, [])
    assert.deepEqual(netsOf(design), {
      clk: 'clk from/CK to\\[0\\]/CK',
      'in[1]': 'in[1] gate/B',
      'in[0]': 'in[0] gate/A',
      out: 'out to\\[0\\]/Q',
      g: 'gate/Z from/D',
      'w[0]': 'from/Q pair/first/A',
      'w[1]': 'to\\[0\\]/D pair/second/Z',
      'pair/m': 'pair/first/Z pair/second/A',
    })
  })

  it('has slices, concatenations, replications and constants bit by bit', async () => {
    const { design, warnings } = await read(`\`timescale 1ns / 1ps
      module top (input [3:0] a, input [0:1] b, output [5:0] z, output y);
      \`ifdef POWER
        always nonsense;
      \`else
        assign z = {a[2:1], {2{b[1]}}, a[3 -: 1], 1'bz};
      \`endif
        RAM ram (.D({b[0], a[0]}), .Z(y));
        NAND #(.X(1)) tied (.A(1'b1), .B(1'h0), .Z());
      endmodule`)
    assert.deepEqual(netsOf(design), {
      'a[3]': 'a[3] z[1]',
      'a[2]': 'a[2] z[5]',
      'a[1]': 'a[1] z[4]',
      'a[0]': 'a[0] ram/D[0]',
      'b[0]': 'b[0] ram/D[1]',
      'b[1]': 'b[1] z[3] z[2]',
      'z[0]': 'z[0]',
      y: 'y ram/Z',
    })
    assert.deepEqual(design.library.ties.map(({ pin, value }) => [pin, value]).sort(), [
      [0, 1],
      [1, 0],
    ])
    assert.match(warnings.join(), /tied to the constant 0.*tied to the constant 1/)
  })

  it('has ports that stand for several signals, as tools write a bus that they have split', async () => {
    const { design } = await read(`module inner (.a({\\a[1] , \\a[0] }), .z(y));
        input \\a[1] , \\a[0] ; output y;
        NAND u (.A(\\a[1] ), .B(\\a[0] ), .Z(y));
      endmodule
      module top (input [1:0] d, output q); inner i (.a(d), .z(q)); endmodule`)
    assert.deepEqual(netsOf(design), { 'd[1]': 'd[1] i/u/A', 'd[0]': 'd[0] i/u/B', q: 'q i/u/Z' })
  })

  it('is refused with its line where it is behavioural or wrong', async () => {
    const refusals = {
      'always @(posedge a) z <= a;': /top\.v:3: 'always' is behavioural/,
      'assign z = a & a;': /top\.v:3: the operator '&' is behavioural/,
      'INV u (.A(~a), .Z(z));': /top\.v:3: the operator '~'/,
      'nand (z, a, a);': /top\.v:3: 'nand' is behavioural/,
      'XOR u (.A(a));': /top\.v:3: no LEF file defines the master 'XOR'/,
      'INV u (.Q(a));': /top\.v:3: master 'INV' has no pin 'Q'/,
      'INV u (a, z);': /top\.v:3: 'u' is connected by position/,
      'INV u (.A({a, a}));': /top\.v:3: port 'A' of 'u' has 1 bits, and is given 2/,
      'INV u (.A(a[1]));': /top\.v:3: \[1\] is no part of 'a'/,
      'INV u (), u ();': /top\.v:3: instance 'u' is declared twice/,
      'endmodule module hollow (input a, output z); endmodule module outer; hollow h (); top t ();':
        /no LEF file defines the master 'hollow'/,
    }
    for (const [line, message] of Object.entries(refusals))
      await assert.rejects(read(`/* a\n */ module top (input a, output z);\n${line}\nendmodule\n`), message)
  })

  it("passes over a library's behavioural models, and asks which of two modules is the top", async () => {
    const models = 'module INV (Z, A); input A; output Z; assign Z = ~A; endmodule\n'
    const two = `${models}module one (input a, output z); INV u (z, a); endmodule module other; INV v (); endmodule\n`
    await assert.rejects(read(two), /'one', 'other' could each be the top module/)
    assert.deepEqual(netsOf((await read(two, { top: 'one' })).design), { a: 'a u/A', z: 'z u/Z' })
  })

  it('is written flat, and read again with the same connections', async () => {
    const { design, folder } = await read(NETLIST.replace('assign out', "RAM wire_ (.D({q, 1'b0})); assign out"))
    await writeVerilog(design, join(folder, 'flat.v'))
    const again = await load(join(folder, 'flat.v'), { onWarning() {} })
    assert.deepEqual([connectivity(again), again.library.ties.length], [connectivity(design), 1])
    await assert.rejects(writeVerilog(design, join(folder, 'top.v')), /would replace the input/)
  })

  it('gives the nets of a floorplan DEF, whose own entries stay', async () => {
    const middle = section('PINS', [
      'out + NET old + DIRECTION OUTPUT + LAYER m2 ( -50 -50 ) ( 50 50 ) + FIXED ( 100 50 ) N',
    ])
    const floorplan = chainDef({
      count: 0,
      components: ['to[0] DFF + FIXED ( 0 0 ) N', 'tap FILL + FIXED ( 19800 0 ) N'],
      middle,
    })
    const files = { 'plan.def': floorplan, 'top.v': NETLIST, 'cells.lef': lef() }
    const { design, warnings, folder } = await loadFiles(files, { verilog: 'top.v' })
    assert.deepEqual([warnings, connectivity(design)], [[], connectivity((await read(NETLIST)).design)])
    const result = await place(design)
    await writePlacement(result.placement, join(folder, 'placed.def'))
    assert.match(
      readFileSync(join(folder, 'placed.def'), 'utf8'),
      /to\[0\] DFF \+ FIXED \( 0 0 \) N[^]*out \+ NET out .*FIXED \( 100 50 \)/,
    )
    assert.equal(Placement.given(await load(join(folder, 'placed.def'))).hpwl, result.hpwl)
    await assert.rejects(
      loadFiles({ ...files, 'plan.def': floorplan.replace('] DFF', '] INV') }, { verilog: 'top.v' }),
      /is a INV here, and a DFF in the netlist/,
    )
  })
})

describe('a new floorplan', () => {
  const many = (count, more = '') => `module top (input [${count}:0] a);
    ${Array.from({ length: count }, (_, i) => `NAND u${i} (.A(a[${i}]), .B(n${i}), .Z(n${i + 1}));`).join('\n')} ${more} endmodule\n`

  it('has the utilization and the aspect, or the die, that it was asked for', async () => {
    const { design } = await read(many(2000), { utilization: 0.7, aspect: 2 })
    const { width, height } = design.core
    const filled = design.movableArea / (width * height)
    assert.ok(
      filled <= 0.7 && filled > 0.69 && Math.abs(height / width - 2) < 0.1,
      `${filled} of ${width} by ${height}`,
    )
    assert.deepEqual((await read(many(20), { die: [30, 20] })).design.chip.die[2], [30000, 20000])
  })

  it('gives macros their halos, and a small design with many ports a longer edge', async () => {
    const { design } = await read(many(3, 'RAM one (), other ();').replace('[3:0]', '[999:0]'), { halo: 1 })
    assert.deepEqual(
      design.constraints.map(({ cells, margin }) => [cells[0], margin]),
      [
        ['one', 1000],
        ['other', 1000],
      ],
    )
    assert.ok((await place(design)).placement.isLegal && design.chip.portSlots.length >= 1000)
  })

  it('is written whole, and holds the same placement when it is read again', async () => {
    const { design, folder } = await read(many(200))
    const { placement } = await place(design)
    const out = join(folder, 'placed.def')
    await writePlacement(placement, out)
    const again = await load(out, { onWarning: assert.fail })
    assert.deepEqual(
      [again.givenX, again.givenY, again.def.isPlaced, again.rows],
      [placement.x, placement.y, true, design.rows],
    )
    assert.deepEqual(await readPlacement(design, out), placement)
  })

  it('replaces that of a DEF on request, and says so', async () => {
    const files = { 't.def': chainDef(), 'cells.lef': lef() }
    const [{ design: old }, { design, warnings }] = [
      await loadFiles(files),
      await loadFiles(files, { utilization: 0.8 }),
    ]
    assert.deepEqual(connectivity(design), connectivity(old))
    assert.ok(design.movableArea / (design.core.width * design.core.height) > 0.75)
    assert.match(warnings.join(), /gets a new floorplan/)
  })

  it('refuses options that would have no effect', async () => {
    await assert.rejects(read(NETLIST, { utilization: 60 }), /'utilization' is wrong\. Expected a share of at most 1/)
    await assert.rejects(read(NETLIST, { die: [30, 30], aspect: 2 }), /'aspect' has no effect with 'die'/)
    await assert.rejects(read(NETLIST, { wireRc: [1, 1] }), /'wireRc' needs the cells' delays/)
    await assert.rejects(
      loadFiles({ 't.def': chainDef(), 'cells.lef': lef() }, { halo: 2 }),
      /'halo' is for a new floorplan/,
    )
    await assert.rejects(load('peko01', { aspect: 2 }), /'aspect' goes with a design whose name ends in \.def or \.v/)
    await assert.rejects(read(NETLIST, { utilisation: 0.5 }), /Did you mean 'utilization'/)
    assert.ok((await load('peko01', { utilization: 0.5 })).core.width > (await load('peko01')).core.width)
  })
})

describe('a netlist on the command line', () => {
  it('becomes a placed and timed DEF, with its parasitics', () => {
    const cwd = scratch(TIMED)
    const line =
      'place top.v --lef cells.lef --lib cells.lib --sdc top.sdc --wire-rc 0.004,0.1 --utilization 0.3 --padding 1 --flow timing'
    const { stdout, stderr } = placelab(
      [...line.split(' '), ...'--out a.def --out-spef a.spef --out-verilog a.v --json'.split(' ')],
      { cwd },
    )
    const { worstSlack, totalNegativeSlack } = JSON.parse(stdout || stderr)
    assert.ok(worstSlack > 0 && worstSlack < 100 && totalNegativeSlack === 0, stdout)
    for (const [name, pattern] of Object.entries({ def: /TRACKS/, spef: /\*D_NET out/, v: /module top/ }))
      assert.match(readFileSync(join(cwd, `a.${name}`), 'utf8'), pattern)
    assert.match(placelab(line.replace('0.004,0.1', '0.004').split(' '), { cwd }).stderr, /two numbers with a comma/)
  })
})
