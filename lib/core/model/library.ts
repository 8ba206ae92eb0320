import type { Box } from './geometry'
import type { LibraryTiming } from './liberty'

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
  /** Metal that wires cannot use, from its lower left corner. Layers count from 0. */
  readonly obstructions?: readonly (Box & { readonly layer: number })[]
  /** The types of its left edge and of its right edge, for rules of edge spacing. */
  readonly edges?: readonly [left: readonly string[], right: readonly string[]]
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
  /** The inputs that are tied to a supply. They are on no net of the design. `pin` is an index into the master's. */
  readonly ties?: readonly { readonly cell: number; readonly pin: number; readonly value: 0 | 1 }[]
  /** In a design that was loaded with Liberty files. */
  readonly timing?: LibraryTiming
}
