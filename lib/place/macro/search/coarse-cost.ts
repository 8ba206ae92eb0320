import { indices } from '../../../core/model/arrays'
import { BinGrid } from '../../../core/model/bin-grid'
import type { MacroSet } from '../../legalize/macros/macro-set'
import type { CoarseNetlist } from './coarse-netlist'
import { Journal } from './journal'

export interface CostSettings {
  readonly binSide: number
  readonly targetDensity: number
  /** The wirelength that a unit of overflowing area is worth. */
  readonly overflowPrice: number
}

/** Wirelength plus the priced overflow of bins, for trial moves of macros and clusters. */
export class CoarseCost {
  /** Each object's width and height by turns. A cluster is a square that its cells fill to the target density. */
  readonly sizes: Float64Array
  /** Of the moves that were kept. */
  total: number
  private readonly grid: BinGrid
  /** The area in each bin, less the bin's own. */
  private readonly excess: Float64Array
  private readonly lengths: Float64Array
  /** The trial in which each net was last measured. */
  private readonly measuredIn: Int32Array
  private trial = 0
  private change = 0
  private overflowChange = 0
  private readonly oldCentres = new Journal()
  private readonly oldExcess = new Journal()
  private readonly newLengths = new Journal()
  private mirrored?: [macro: number, axis: number]

  constructor(
    set: MacroSet,
    private readonly netlist: CoarseNetlist,
    private readonly settings: CostSettings,
  ) {
    const { binSide, targetDensity, overflowPrice } = settings
    const core = set.inRows(set.layout.design.core)
    const [columns, rows] = [core.width, core.height].map((side) => Math.max(1, Math.round(side / binSide)))
    const grid = (this.grid = new BinGrid(core, core.width / columns, core.height / rows))
    for (const row of set.freeRows()) grid.add(row.x, row.y, row.width, row.height, -1)
    this.excess = grid.area
    this.sizes = new Float64Array(2 * netlist.anchor)
    for (let object = 0; object < netlist.anchor; object++) {
      const area = netlist.area[object] / targetDensity
      const height = Math.min(core.height, Math.max(Math.sqrt(area), area / core.width))
      this.sizes.set(
        object < set.count ? [set.width[object], set.height[object]] : [area / height || 0, height],
        2 * object,
      )
      this.lay(object, 1)
    }
    netlist.listed.set(indices(netlist.netWeight.length))
    this.lengths = netlist.lengthsOfListed(netlist.netWeight.length).slice()
    this.measuredIn = new Int32Array(this.lengths.length)
    this.total = this.wirelength + overflowPrice * this.overflow
    this.forget()
  }

  get wirelength(): number {
    return this.lengths.reduce((sum, length) => sum + length, 0)
  }

  get overflow(): number {
    return this.excess.reduce((sum, area) => sum + Math.max(0, area), 0)
  }

  /** Moves an object's centre on trial. Two macros of one size that trade places leave the bins as they are. */
  move(object: number, x: number, y: number, changesBins: boolean = true): void {
    const { centres } = this.netlist
    this.oldCentres.note(2 * object, centres[2 * object])
    this.oldCentres.note(2 * object + 1, centres[2 * object + 1])
    if (changesBins) this.lay(object, -1)
    centres[2 * object] = x
    centres[2 * object + 1] = y
    if (changesBins) this.lay(object, 1)
  }

  /** Mirrors a macro's pins along an axis, on trial. */
  mirror(macro: number, axis: number): void {
    const { centres } = this.netlist
    this.move(macro, centres[2 * macro], centres[2 * macro + 1], false)
    this.mirrored = [macro, axis]
    this.netlist.mirror(macro, axis)
  }

  /** What the trial costs. */
  delta(): number {
    const { netlist, oldCentres, measuredIn, lengths, newLengths } = this
    const { start, items } = netlist.pinsOf
    const { listed, pinNet } = netlist
    const trial = ++this.trial
    let count = 0
    for (let i = 0; i < oldCentres.count; i += 2) {
      const object = oldCentres.indices[i] >> 1
      for (let at = start[object]; at < start[object + 1]; at++) {
        const net = pinNet[items[at]]
        listed[count] = net
        count += +(measuredIn[net] !== trial)
        measuredIn[net] = trial
      }
    }
    const measured = netlist.lengthsOfListed(count)
    let change = this.settings.overflowPrice * this.overflowChange
    for (let i = 0; i < count; i++) {
      change += measured[i] - lengths[listed[i]]
      newLengths.note(listed[i], measured[i])
    }
    return (this.change = change)
  }

  /** Keeps the trial. Call `delta` first. */
  keep(): void {
    this.newLengths.writeTo(this.lengths)
    this.total += this.change
    this.forget()
  }

  undo(): void {
    this.oldCentres.writeTo(this.netlist.centres)
    this.oldExcess.writeTo(this.excess)
    if (this.mirrored) this.netlist.mirror(...this.mirrored)
    this.forget()
  }

  private forget(): void {
    this.oldCentres.count = this.oldExcess.count = this.newLengths.count = this.overflowChange = 0
    this.mirrored = undefined
  }

  /** Adds an object's area to the bins under it, or takes it away. */
  private lay(object: number, sign: number): void {
    const { sizes, excess, oldExcess } = this
    const { binWidth, binHeight, columns, rows } = this.grid
    const { centres } = this.netlist
    const left = Math.max(0, (centres[2 * object] - sizes[2 * object] / 2) / binWidth)
    const right = Math.min(columns, (centres[2 * object] + sizes[2 * object] / 2) / binWidth)
    const bottom = Math.max(0, (centres[2 * object + 1] - sizes[2 * object + 1] / 2) / binHeight)
    const top = Math.min(rows, (centres[2 * object + 1] + sizes[2 * object + 1] / 2) / binHeight)
    let change = 0
    for (let row = Math.floor(bottom); row < top; row++) {
      const strip = sign * (Math.min(top, row + 1) - Math.max(bottom, row)) * binWidth * binHeight
      for (let column = Math.floor(left); column < right; column++) {
        const bin = row * columns + column
        const before = excess[bin]
        const after = (excess[bin] = before + strip * (Math.min(right, column + 1) - Math.max(left, column)))
        oldExcess.note(bin, before)
        change += (after > 0 ? after : 0) - (before > 0 ? before : 0)
      }
    }
    this.overflowChange += change
  }
}
