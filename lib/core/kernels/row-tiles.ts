import { groupBy, type Groups } from '../model/arrays'
import type { Random } from '../numeric/random'
import type { Workspace } from './workspace'

/** Cells on a grid of rows and sites, with their nets. Every length is in sites. */
export interface SiteGrid {
  readonly rows: number
  readonly sites: number
  readonly rowHeight: number
  /** The site, row and width of each cell, and then of each wall. A cell of no width stays out of it all. */
  readonly spots: readonly number[]
  readonly cellCount: number
  readonly netStart: Int32Array
  readonly netWeight: Float64Array
  /** -1 for a pin that stands still. Its offset is then from the grid's corner, and not from its cell's. */
  readonly pinCell: Int32Array
  readonly pinNet: Int32Array
  readonly pinOffset: Float64Array
  readonly cellStart: Int32Array
  readonly cellPins: Int32Array
  /** Each row's height if cells stand upside down in it, and otherwise 0. Offsets are those in a row that is upright. */
  readonly flips: Float64Array
}

export interface TilePass {
  readonly sweeps: number
  readonly temperature: number
  readonly reach: number
  readonly keepsArea: boolean
}

type Cuts = Readonly<Record<'firstSite' | 'firstRow' | 'tileSites' | 'columns' | 'tileCount', number>>

/** A tile is this many rows high and mean cells wide, so that it stays in a core's cache. */
const TILE_SIDE = 24
/** A shift moves whole runs of cells, so its tiles are this many times as wide. */
const SHIFT_WIDENING = 12
const HEADER = { tileItems: 3, scratch: 12 } as const

/**
 * Anneals and shifts a legal placement in tiles, which threads take in any order. A tile sees the cells outside it where they were when the
 * pass began, so the result does not depend on the threads. Each pass cuts the tiles elsewhere.
 */
export class RowTiles {
  /** Four numbers an item: its site, row and width, and the tile in which it may move. */
  readonly spots: Int32Array
  private readonly moved: Int32Array
  private readonly header: Int32Array
  private readonly tileStart: Int32Array
  private tileItems: Int32Array
  private scratch: Int32Array
  /** The width of a tile that is annealed. */
  private readonly narrowSites: number
  /** Room for each item with each tile that it may reach into. */
  private readonly dealt: { tiles: Int32Array; items: Int32Array }

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: SiteGrid,
    meanWidth: number,
  ) {
    const count = grid.spots.length / 3
    this.spots = workspace.ints(4 * count)
    for (let i = 0; i < 3 * count; i++) this.spots[i + Math.floor(i / 3)] = grid.spots[i]
    this.moved = workspace.ints(2 * grid.cellCount)
    this.narrowSites = Math.ceil(TILE_SIDE * meanWidth)
    let most = 0
    for (let item = 0; item < count; item++) most += 1 + Math.ceil(grid.spots[3 * item + 2] / this.narrowSites)
    this.dealt = { tiles: new Int32Array(most), items: new Int32Array(most) }
    this.tileStart = workspace.ints(this.counts(this.narrowSites).tileCount + 1)
    this.scratch = this.tileItems = workspace.ints(0)
    const [ints, floats] = [workspace.ints.bind(workspace), workspace.floats.bind(workspace)]
    const arrays = [
      ...[this.spots, this.moved, this.tileStart, this.tileItems, ints(grid.netStart), floats(grid.netWeight)],
      ...[ints(grid.pinCell), ints(grid.pinNet), floats(grid.pinOffset), ints(grid.cellStart), ints(grid.cellPins)],
      floats(grid.flips),
    ]
    this.header = workspace.ints(arrays.length + 10)
    this.header.set(arrays.map(({ byteOffset }) => byteOffset))
  }

  /** Offers each cell some moves. */
  anneal({ sweeps, temperature, reach, keepsArea }: TilePass, random: Random): void {
    const count = this.cut(this.narrowSites, random)
    const { workspace, header, grid } = this
    const seed = random.below(2 ** 31)
    workspace.run('annealTiles', count, 1, header, grid.rowHeight, sweeps, temperature, reach, +keepsArea, seed)
    this.collect()
  }

  /** Slides the cells of each row to their optimal sites, keeping their order. */
  shift(random: Random): void {
    const count = this.cut(SHIFT_WIDENING * this.narrowSites, random)
    this.workspace.run('shiftTiles', count, 1, this.header, this.grid.rowHeight)
    this.collect()
  }

  /** Cuts the grid into tiles of some width at a random place, and returns their number. */
  private cut(tileSites: number, random: Random): number {
    const { workspace, grid, header } = this
    const [firstSite, firstRow] = [-random.below(tileSites), -random.below(TILE_SIDE)]
    const cuts = { firstSite, firstRow, tileSites, ...this.counts(tileSites) }
    // A core that one tile can hold is not cut along its rows.
    if (tileSites > this.narrowSites && grid.sites <= tileSites) cuts.firstSite = 0
    const tiles = this.deal(cuts)
    const { bytes, rowBytes } = this.scratchFor(tiles, tileSites)
    if (this.tileItems.length < tiles.items.length) this.tileItems = workspace.ints(Math.ceil(1.2 * tiles.items.length))
    if (this.scratch.byteLength < workspace.threads * bytes)
      this.scratch = workspace.ints((workspace.threads * bytes) / 2)
    this.tileStart.set(tiles.start)
    this.tileItems.set(tiles.items)
    header[HEADER.tileItems] = this.tileItems.byteOffset
    const shape = [cuts.columns, tileSites, TILE_SIDE, cuts.firstSite, firstRow, grid.sites, grid.rows]
    header.set([this.scratch.byteOffset, bytes, rowBytes, ...shape], HEADER.scratch)
    return cuts.tileCount
  }

  private counts(tileSites: number): { columns: number; tileCount: number } {
    const columns = Math.ceil(this.grid.sites / tileSites) + 1
    return { columns, tileCount: columns * (Math.ceil(this.grid.rows / TILE_SIDE) + 1) }
  }

  /** Takes over the places that the tiles have given their cells. */
  private collect(): void {
    const { grid, spots, moved } = this
    for (let cell = 0; cell < grid.cellCount; cell++) {
      if (spots[4 * cell + 3] < 0) continue
      spots[4 * cell] = moved[2 * cell]
      spots[4 * cell + 1] = moved[2 * cell + 1]
    }
  }

  /** The items that reach into each tile. A cell that lies in two is a wall in both. */
  private deal({ firstSite, firstRow, tileSites, columns, tileCount }: Cuts): Groups {
    const { spots } = this
    const { tiles, items } = this.dealt
    let count = 0
    for (let item = 0; 4 * item < spots.length; item++) {
      const site = spots[4 * item] - firstSite
      const width = spots[4 * item + 2]
      const band = columns * Math.floor((spots[4 * item + 1] - firstRow) / TILE_SIDE)
      const first = Math.floor(site / tileSites)
      const last = Math.floor((site + width - 1) / tileSites)
      spots[4 * item + 3] = first === last && width > 0 && item < this.grid.cellCount ? band + first : -1
      for (let column = Math.max(0, first); width > 0 && column <= Math.min(last, columns - 1); column++) {
        tiles[count] = band + column
        items[count++] = item
      }
    }
    const groups = groupBy(tiles.subarray(0, count), tileCount)
    for (let i = 0; i < count; i++) groups.items[i] = items[groups.items[i]]
    return groups
  }

  /** Enough for any tile, even if all its cells came into one row and each pin had a net of its own. */
  private scratchFor({ start, items }: Groups, tileSites: number): { bytes: number; rowBytes: number } {
    const { cellStart, cellCount } = this.grid
    let [mostItems, mostPins] = [0, 0]
    for (let tile = 0; tile + 1 < start.length; tile++) {
      let pins = 0
      for (let at = start[tile]; at < start[tile + 1]; at++)
        if (items[at] < cellCount) pins += cellStart[items[at] + 1] - cellStart[items[at]]
      mostItems = Math.max(mostItems, start[tile + 1] - start[tile])
      mostPins = Math.max(mostPins, pins)
    }
    const rowBytes = 16 * (Math.min(mostItems, tileSites) + 3)
    return { bytes: 512 + TILE_SIDE * rowBytes + 32 * mostItems + 128 * mostPins, rowBytes }
  }
}
