// A small library of our own in LEF and Liberty, DEF files made of it, and the open libraries under PLACELAB_DATA.
import { join } from 'node:path'
import { load } from '../../lib'
import { designs, scratch } from './environment'

const pin = (name, direction, x) =>
  `  PIN ${name} DIRECTION ${direction} ; PORT LAYER m1 ; RECT ${x} 0.5 ${(x + 0.1).toFixed(1)} 0.6 ; END END ${name}`

/** Its last pin is its output. */
export function master(name, width, pins = ['A', 'Z'], { kind = 'CORE', height = 2, site = 'core', more = '' } = {}) {
  return `MACRO ${name}
  CLASS ${kind} ; SIZE ${width} BY ${height} ; SYMMETRY X Y ; ${kind === 'BLOCK' ? '' : `SITE ${site} ;`}
${pins.map((own, i) => pin(own, i === pins.length - 1 ? 'OUTPUT' : 'INPUT', i / 10)).join('\n')}
  PIN VDD DIRECTION INOUT ; USE POWER ; PORT LAYER m1 ; RECT 0 ${height - 0.1} ${width} ${height + 0.1} ; END END VDD
  ${more}
END ${name}
`
}

const layer = (name, direction) => `LAYER ${name} TYPE ROUTING ; DIRECTION ${direction} ; PITCH 0.2 ; WIDTH 0.1 ;
  RESISTANCE RPERSQ 0.5 ; CAPACITANCE CPERSQDIST 0.001 ; EDGECAPACITANCE 0.00005 ; END ${name}`

export const FILLER = master('FILL', 0.2, [], { kind: 'CORE SPACER' })

/** A site is 200 units wide, and a row 2,000 high. */
export function lef(more = FILLER) {
  return `VERSION 5.8 ;
UNITS DATABASE MICRONS 1000 ; END UNITS
${[layer('m1', 'HORIZONTAL'), layer('m2', 'VERTICAL'), layer('m3', 'HORIZONTAL')].join('\n')}
SITE core CLASS CORE ; SIZE 0.2 BY 2 ; END core
${master('INV', 0.8)}${master('NAND', 0.6, ['A', 'B', 'Z'])}${master('DFF', 1.6, ['D', 'CK', 'Q'])}
${master('RAM', 4, ['D[0]', 'D[1]', 'Z'], { kind: 'BLOCK', height: 4 })}${more}
END LIBRARY
`
}

/** A delay or a slew of `base` ps, and 10 ps more for each fF, and a tenth of the input's slew. Its rows are loads. */
const table = (kind, base) => `${kind} (linear) { values ("${base}, ${base + 10}", \\
          "${base + 100}, ${base + 110}"); }`
const arc = (from, sense, rise, fall, type = 'combinational') => `timing () {
        related_pin : "${from}"; timing_sense : ${sense}; timing_type : ${type};
        ${table('cell_rise', rise)} ${table('cell_fall', fall)}
        ${table('rise_transition', 0)} ${table('fall_transition', 0)}
      }`
const input = (name, more = '') => `pin (${name}) { direction : input; capacitance : 0.001; ${more} }`

export const LIBERTY = `/* Round figures. */
library (small) {
  time_unit : "1ps"
  capacitive_load_unit (1, pf);
  lu_table_template (linear) {
    variable_1 : total_output_net_capacitance; variable_2 : input_net_transition;
    index_1 ("0, 0.01"); index_2 ("0, 100");
  }
  cell (INV) { ${input('A')}
    pin (Z) { direction : output; function : "A'"; ${arc('A', 'negative_unate', 20, 10)} }
  }
  cell ("NAND") { ${input('A, B')}
    pin (Z) { direction : output; function : "!(A B)"; ${arc('A B', 'negative_unate', 30, 15)} }
  }
  cell (DFF) { ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; }
    ${input('CK')}
    ${input('D', 'timing () { related_pin : CK; timing_type : setup_rising; rise_constraint (scalar) { values ("5"); } fall_constraint (scalar) { values ("7"); } }')}
    pin (Q) { direction : output; function : "IQ"; ${arc('CK', 'non_unate', 50, 40, 'rising_edge')} }
  }
}
`

export const NETLIST = `// Two registers, with a module between them.
module twice (input a, output z);
  wire m;
  INV first (.A(a), .Z(m)), second (.A(m), .Z(z));
endmodule
module top (clk, in, out);
  input clk; input [1:0] in; output out;
  wire [1:0] w;
  NAND gate (.A(in[0]), .B(in[1]), .Z(g));
  DFF from (.D(g), .CK(clk), .Q(w[0]));
  (* keep *) twice pair (w[0], w[1]);
  DFF \\to[0]  (.D({w[1]}), .CK(clk), .Q(q));
  assign out = q;
endmodule
`

export const SDC = `set period [expr {2 * 100.0}]
create_clock -name main -period $period [get_ports clk]
foreach port [all_inputs -no_clocks] { set_input_delay -clock main 10 $port }
set_output_delay -clock [get_clocks m*] 20 [all_outputs] ; # A comment.
set_multicycle_path 1 -from [get_cells from] -through pair/first/Z -to {to[0]/D}
`

export const TIMED = { 'top.v': NETLIST, 'cells.lef': lef(), 'cells.lib': LIBERTY, 'top.sdc': SDC }

/** Loads the first of some files, with the options that name files taken from their folder. */
export async function loadFiles(files, options = {}) {
  const folder = scratch(files)
  const paths = Object.fromEntries(
    ['lib', 'sdc', 'verilog'].filter((key) => options[key]).map((key) => [key, join(folder, options[key])]),
  )
  const warnings = []
  const design = await load(join(folder, Object.keys(files)[0]), {
    ...options,
    ...paths,
    onWarning: (text) => warnings.push(text),
  })
  return { design, warnings, folder }
}

export function section(keyword, entries) {
  return `${keyword} ${entries.length} ;\n${entries.map((entry) => `- ${entry} ;\n`).join('')}END ${keyword}\n`
}

/** A chain of cells u0, u1, ... in a die of 20,000 by 20,000 units that is full of rows. */
export function chainDef({
  count = 60,
  masterOf = () => 'INV',
  head = '',
  rows,
  die = '( 0 0 ) ( 20000 20000 )',
  components = [],
  middle = '',
  nets = [],
  tail = '',
} = {}) {
  const cells = Array.from({ length: count }, (_, i) => `u${i} ${masterOf(i)}`)
  rows ??= Array.from({ length: 10 }, (_, i) => `core 0 ${2000 * i} ${i % 2 ? 'FS' : 'N'} DO 100 BY 1 STEP 200 0`)
  return `VERSION 5.8 ;\nDESIGN t ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ${die} ;\n${head}
${rows.map((row, i) => `ROW r${i} ${row} ;`).join('\n')}
${section('COMPONENTS', [...cells, ...components])}${middle}
${section('NETS', [...cells.slice(1).map((_, i) => `n${i} ( u${i} Z ) ( u${i + 1} A )`), ...nets])}${tail}
END DESIGN
`
}

export function nangate45() {
  const at = (name) => join(designs, 'nangate45', name)
  return { at, options: { lef: at('nangate45.lef'), lib: at('nangate45_typ.lib.gz'), wireRc: [0.003574, 0.07516] } }
}

export function sky130() {
  const at = (name) => join(designs, 'sky130hd', name)
  const lefs = ['sky130hd.tlef', 'sky130_fd_sc_hd_merged.lef'].map((name) =>
    join(process.env.PLACELAB_DATA, 'lefdef/sky130hd', name),
  )
  return { at, options: { lef: lefs, lib: at('sky130hd_tt.lib.gz'), wireRc: [0.000893, 0.136] } }
}
