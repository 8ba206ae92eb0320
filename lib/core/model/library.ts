/** A pin of a master. */
export interface MasterPin {
  readonly name: string
  /** 0 for both ways or unknown, 1 for an input, 2 for an output. */
  readonly direction: number
  /** LEF's USE, such as 'SIGNAL', 'CLOCK' or 'POWER'. */
  readonly use: string
}

/** A kind of cell, as LEF's MACRO defines it. Lengths are in the design's units. */
export interface Master {
  readonly name: string
  /** The words of its CLASS, such as 'CORE SPACER', or ''. */
  readonly class: string
  /** The site that it stands on, or ''. */
  readonly site: string
  readonly width: number
  readonly height: number
  readonly pins: readonly MasterPin[]
}

/** What the cells and pins of a design from LEF are instances of. */
export interface CellLibrary {
  /** How many of the design's units make a micron. */
  readonly unitsPerMicron: number
  /** Those that the design uses. */
  readonly masters: readonly Master[]
  /** For each cell, an index into `masters`. It is -1 for a port. */
  readonly cellMaster: Int32Array
  /** For each pin, an index into its master's `pins`. It is -1 for a port. */
  readonly masterPin: Int32Array
}
