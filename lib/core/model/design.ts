import { indices } from './arrays'
import type { Chip } from './chip'
import type { Constraint } from './constraints'
import { InputError, unknownName } from './errors'
import { boundingBox, type Box } from './geometry'
import { incidenceOf, membersOf, requireIndex } from './incidence'
import type { CellLibrary, Master } from './library'
import type { RoutingGrid, RoutingResources } from './routing-grid'
import type { TimingData } from './timing-data'
import type { TwoDies } from './two-dies'

/** What a placer may do with a cell. An `overlay` is fixed too, but other cells may lie under it. */
export const CellKind = { movable: 0, fixed: 1, overlay: 2 } as const

/** Pin directions as Bookshelf spells them: both or unknown, input, output. Arrays hold an index into this list. */
export const DIRECTIONS = ['B', 'I', 'O'] as const

/** A stretch of equally spaced sites that cells stand on. */
export interface Row extends Box {
  readonly siteWidth: number
  /** In a design whose cells have `rails`: an index into `ORIENTATIONS`. Cells on the row are turned to match. */
  readonly orientation?: number
}

/** A design as plain data, which can be sent to a worker. */
export interface DesignData {
  readonly name: string
  readonly cellNames: readonly string[]
  readonly width: Float64Array
  readonly height: Float64Array
  /** A `CellKind` for each cell. */
  readonly kind: Uint8Array
  /** Lower left corners as the design's files give them. Flows read them for fixed cells only. */
  readonly givenX: Float64Array
  readonly givenY: Float64Array
  readonly givenOrientation: Uint8Array
  /** Empty strings for nets without a name. */
  readonly netNames: readonly string[]
  readonly netWeight: Float64Array
  /** Net `n` owns the pins from `netStart[n]` up to `netStart[n + 1]`. */
  readonly netStart: Int32Array
  readonly pinCell: Int32Array
  /** Offsets from the centre of the cell in orientation N. */
  readonly pinX: Float64Array
  readonly pinY: Float64Array
  readonly pinDirection: Uint8Array
  readonly rows: readonly Row[]
  /** The least HPWL of any legal placement, where that is known. */
  readonly optimum?: number
  /** In a clustered design: how many cells of the original each one stands for. */
  readonly memberCount?: Int32Array
  /** In a design with soft blocks: two entries a cell, its least and greatest height over width. Zeros for a hard one. */
  readonly aspectRange?: Float64Array
  /** Add them with `constrain`, which checks them. */
  readonly constraints?: readonly Constraint[]
  /** One of `Rails` for each cell. Without it, rows ask nothing of a cell's orientation. */
  readonly rails?: Uint8Array
  /** The bits of `Symmetry` for each cell. Without it, every turn is allowed. */
  readonly symmetry?: Uint8Array
  /** In a design from LEF: the masters of its cells, the names of its pins, and its units. */
  readonly library?: CellLibrary
  /** In a design from LEF/DEF or Verilog: its die, its ports, and the rules of its technology. */
  readonly chip?: Chip
  /** In a design from LEF/DEF or Verilog. */
  readonly def?: {
    /** `writePlacement` copies it. */
    readonly file: string
    /** The DEF that was made for a netlist, in pieces. It stands in for the file. */
    readonly text?: readonly string[]
    /** The components that are placed filler cells. They are no cells of the design. */
    readonly fillers?: readonly string[]
    /** Whether every cell had a location there. */
    readonly isPlaced: boolean
    /** The routing layers, from the lowest up. */
    readonly layers: readonly { readonly isHorizontal: boolean; readonly pitch: number }[]
  }
  /** What is known of its timing. Add to it with `transform.addTiming`. */
  readonly timing?: TimingData
  /** Where its files have routing blockages or capacities. `routingProblem` uses them. */
  readonly routingResources?: RoutingResources
  /** In a global routing benchmark. */
  readonly routingGrid?: RoutingGrid
  /** In a design for two dies. Its own rows and shapes are those of the top one. */
  readonly dies?: TwoDies
}

const OPTIONAL_FIELDS = [
  'memberCount',
  'aspectRange',
  'constraints',
  'rails',
  'symmetry',
  'library',
  'chip',
  'def',
  'timing',
  'routingResources',
  'routingGrid',
  'dies',
] as const

// The class takes these fields as its own, and its constructor assigns them all.
export interface Design extends DesignData {}

/**
 * A placement problem: cells, nets and rows, in flat arrays. It is never changed.
 *
 * @example
 * const design = await load('peko01')
 * design.cellCount // 12506
 */
export class Design {
  /** The box around all rows. */
  readonly core: Box
  /** The least height of any row. */
  readonly rowHeight: number
  /** The cells that a placer may move. */
  readonly movable: Int32Array
  private cellsByName?: Map<string, number>

  constructor(data: DesignData) {
    Object.assign(this, data, { rows: data.rows.toSorted((a, b) => a.y - b.y || a.x - b.x) })
    // A variant with other cells or pins would take the wrong masters from its original.
    const { cellMaster, masterPin } = data.library ?? {}
    if (cellMaster && (cellMaster.length !== this.cellCount || masterPin!.length !== this.pinCount))
      Object.assign(this, { library: undefined, chip: undefined })
    this.core = boundingBox(this.rows)
    this.rowHeight = this.rows.reduce((least, row) => Math.min(least, row.height), this.core.height)
    this.movable = indices(this.cellCount, (cell) => this.isMovable(cell))
    for (const row of this.rows) {
      if (row.height > 0 && row.siteWidth > 0 && row.width >= 0 && Number.isFinite(row.x + row.y + row.width)) continue
      throw new InputError(`A row needs a position, a positive height and site width; found ${JSON.stringify(row)}.`)
    }
  }

  /** The number of cells, movable and fixed. */
  get cellCount(): number {
    return this.width.length
  }

  /** The number of nets. */
  get netCount(): number {
    return this.netWeight.length
  }

  /** The number of pins on all nets. */
  get pinCount(): number {
    return this.pinCell.length
  }

  /** The total area of the movable cells. */
  get movableArea(): number {
    return this.movable.reduce((sum, cell) => sum + this.width[cell] * this.height[cell], 0)
  }

  /** Whether a placer may move a cell. */
  isMovable(cell: number): boolean {
    return this.kind[cell] === CellKind.movable
  }

  /** Whether a floorplanner may give a cell another shape of the same area. */
  isSoft(cell: number): boolean {
    return this.aspectRange !== undefined && this.aspectRange[2 * cell] > 0
  }

  /** The number of pins on a net. */
  degree(net: number): number {
    return this.netStart[net + 1] - this.netStart[net]
  }

  /**
   * The nets that a cell has a pin on, each once and in order.
   *
   * @example
   * const neighbours = design.netsOf(cell).flatMap((net) => design.cellsOf(net))
   */
  netsOf(cell: number): number[] {
    requireIndex('cell', cell, this.cellCount)
    return membersOf(incidenceOf(this).nets, cell)
  }

  /** The cells that have a pin on a net, fixed ones too, each once and in order. */
  cellsOf(net: number): number[] {
    requireIndex('net', net, this.netCount)
    return membersOf(incidenceOf(this).cells, net)
  }

  /** What a cell is an instance of. Undefined for a port, and in a design with no library. */
  masterOf(cell: number): Master | undefined {
    return this.library?.masters[this.library.cellMaster[cell]]
  }

  /** A pin's name, such as 'u1/A'. For a port, and in a design with no library, it is the name of its cell. */
  pinName(pin: number): string {
    requireIndex('pin', pin, this.pinCount)
    const cell = this.pinCell[pin]
    const own = this.masterOf(cell)?.pins[this.library!.masterPin[pin]]
    return own ? `${this.cellNames[cell]}/${own.name}` : this.cellNames[cell]
  }

  /** The index of the cell with this name. */
  cell(name: string): number {
    this.cellsByName ??= new Map(this.cellNames.map((cellName, cell) => [cellName, cell]))
    const cell = this.cellsByName.get(name)
    if (cell === undefined) throw unknownName('cell', name, this.cellNames)
    return cell
  }

  /** The design's fields alone. `new Design({ ...design.toData(), netWeight })` makes a variant. */
  toData(): DesignData {
    const { name, cellNames, width, height, kind, givenX, givenY, givenOrientation, rows, optimum } = this
    const { netNames, netWeight, netStart, pinCell, pinX, pinY, pinDirection } = this
    const cells = { cellNames, width, height, kind, givenX, givenY, givenOrientation }
    return {
      name,
      ...cells,
      netNames,
      netWeight,
      netStart,
      pinCell,
      pinX,
      pinY,
      pinDirection,
      rows,
      optimum,
      ...Object.fromEntries(OPTIONAL_FIELDS.filter((field) => this[field]).map((field) => [field, this[field]])),
    }
  }
}
