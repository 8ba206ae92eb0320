import type { DieOptions } from './lefdef/floorplan'

/** The options of `load` for a design in DEF or Verilog. A DEF that is given a `utilization` or a `die` gets a new floorplan. */
export interface ChipOptions extends DieOptions {
  /** The LEF files, technology and cells, in any order. Default: those in the design's folder. */
  readonly lef?: string | readonly string[]
  /** The netlist of a floorplan DEF, or further files of a Verilog design. */
  readonly verilog?: string | readonly string[]
  /** The top module. Default: the one that no other uses. */
  readonly top?: string
  /** Liberty files. With them, the design is timed by its cells' own tables. */
  readonly lib?: string | readonly string[]
  /** Its clocks and other timing constraints. */
  readonly sdc?: string
  /** The resistance in kΩ and the capacitance in fF of a micron of wire. Default: from the LEF's layers. */
  readonly wireRc?: readonly [resistance: number, capacitance: number]
}

export const CHIP_OPTIONS: readonly string[] = 'lef verilog top lib sdc wireRc utilization aspect die halo'.split(' ')
