// What timing needs of Liberty and SDC, as plain data. Times are in ps, capacitances in fF and resistances in kΩ.

/** A value for a rising signal, and one for a falling one. */
export type RiseFall<Value = number> = readonly [rise: Value, fall: Value]

/**
 * A look-up table, row by row. For a delay or a slew, the rows are input slews and the columns loads. For a check, they
 * are the slews of the clock and of the data.
 */
export interface LookupTable {
  readonly rows: readonly number[]
  readonly columns: readonly number[]
  readonly values: readonly number[]
}

/** A Boolean function of a cell's pins. A string is a pin's name. */
export type Logic = string | 0 | 1 | { readonly op: '!' | '&' | '|' | '^'; readonly of: readonly Logic[] }

/** A timing arc, or a check of the pin `to` against the clock pin `from`. */
export interface LibertyArc {
  readonly from: string
  readonly to: string
  /** Liberty's `timing_type`. */
  readonly type: string
  /** 1 for positive unate, -1 for negative unate, 0 for neither. */
  readonly sense: number
  readonly when?: Logic
  /** By the transition of `to`. For a check it is the setup or recovery time. */
  readonly delay: RiseFall<LookupTable | null>
  readonly slew: RiseFall<LookupTable | null>
}

/** What the timer keeps of one pin of such a cell. */
export interface LibertyPin {
  readonly name: string
  readonly direction: string
  readonly capacitance: RiseFall
  readonly function?: Logic
}

/** The shares of the supply at which a library measures delays and slews. */
export interface Thresholds {
  readonly middle: number
  readonly lower: number
  readonly upper: number
  /** The time from `lower` to `upper`, over the slew in a table. */
  readonly derate: number
}

/** What the timer keeps of one cell of a Liberty library. */
export interface LibertyCell {
  readonly name: string
  readonly isLatch: boolean
  readonly pins: readonly LibertyPin[]
  readonly arcs: readonly LibertyArc[]
  readonly thresholds: Thresholds
}

/** An ideal clock. */
export interface Clock {
  readonly name: string
  readonly period: number
  /** When it rises, and when it falls. */
  readonly waveform: RiseFall
  /** The design's pins at which it enters. A virtual clock has none. */
  readonly sources: readonly number[]
  readonly latency: number
  readonly uncertainty: number
  readonly slew: number
}

/** An input delay or an output delay of a port's pin. */
export interface PortDelay {
  readonly pin: number
  /** An index into the clocks. */
  readonly clock: number
  /** 0 if it counts from the clock's rise, and 1 from its fall. */
  readonly edge: number
  /** The same for the port's own signal. */
  readonly transition: number
  readonly delay: number
}

/** One end of the paths that an exception is about. */
export interface PathEnd {
  readonly pins: readonly number[]
  readonly clocks: readonly number[]
}

/** An SDC command that changes how some paths are checked. */
export interface TimingException {
  readonly kind: 'false' | 'max-delay' | 'multicycle'
  /** The delay, or the number of cycles. */
  readonly value: number
  /** True if the cycles are those of the launching clock. */
  readonly countsLaunches?: boolean
  readonly from?: PathEnd
  /** A path passes a pin of each list, in order. */
  readonly through: readonly (readonly number[])[]
  readonly to?: PathEnd
}

/** What an SDC file says. Pins go by their numbers in the design. */
export interface TimingConstraints {
  readonly clocks: readonly Clock[]
  readonly inputDelays: readonly PortDelay[]
  readonly outputDelays: readonly PortDelay[]
  readonly exceptions: readonly TimingException[]
  readonly loads: readonly (readonly [pin: number, capacitance: number])[]
  /** The slew at an input. With `arcs`, it is that at the input of a cell that drives the port. */
  readonly drives: readonly { readonly pin: number; readonly slew: RiseFall; readonly arcs?: readonly LibertyArc[] }[]
  readonly constants: readonly (readonly [pin: number, value: number])[]
}

/** All that the static timer needs besides the netlist and its placement. */
export interface LibraryTiming {
  /** For each master of the design. It is null for one that no Liberty file has. */
  readonly cells: readonly (LibertyCell | null)[]
  /** Without them, the timer assumes one clock. */
  readonly constraints?: TimingConstraints
  /** Of a micron of wire. */
  readonly wireResistance: number
  readonly wireCapacitance: number
}
