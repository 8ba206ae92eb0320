import type { Workspace } from '../../../core/kernels/workspace'
import { groupBy, ownersOf } from '../../../core/model/arrays'
import { BinGrid } from '../../../core/model/bin-grid'
import { standardCells } from '../../../core/model/layout'
import type { Random } from '../../../core/numeric/random'
import type { MacroSet } from '../../legalize/macros/macro-set'

/** A net on more objects, such as a clock, spans the design wherever one of them goes. */
const LARGEST_NET = 48
/** Fewer nets are measured sooner than another thread wakes. */
const NET_GRAIN = 4096

interface MergedNet {
  readonly objects: number[]
  /** The pins' offsets, x and y by turns, each summed over the parallel nets by their weights. */
  readonly offsets: Float64Array
  weight: number
}

/**
 * A placement as the macro search sees it, in the units of a `MacroSet`. Its objects are the macros, then the clusters, then one
 * anchor at the origin for all that is fixed. A cluster is the standard cells in one square of a grid. Parallel nets are one net.
 */
export class CoarseNetlist {
  readonly anchor: number
  /** The object of each of the design's cells. */
  readonly objectOf: Int32Array
  /** Each object's centre, x and y by turns. */
  readonly centres: Float64Array
  /** The area of each cluster's cells. */
  readonly area: Float64Array
  /** For each macro, whether its pins are mirrored along x, and along y. */
  readonly isMirrored: Uint8Array
  readonly netStart: Int32Array
  readonly netWeight: Float64Array
  readonly pinObject: Int32Array
  /** From the object's centre, x and y by turns. */
  readonly pinOffset: Float64Array
  readonly pinNet: Int32Array
  readonly pinsOf: { readonly start: Int32Array; readonly items: Int32Array }
  /** Room for a list of nets to measure. */
  readonly listed: Int32Array
  private readonly lengths: Float64Array

  constructor(
    set: MacroSet,
    clusterSide: number,
    private readonly workspace: Workspace,
  ) {
    const { design, x, y, width, height } = set.layout
    const { core, rowHeight: unit } = design
    const grid = new BinGrid(core, clusterSide * unit)
    const cells = standardCells(set.layout)
    const clusterOfBin = new Int32Array(grid.area.length).fill(-1)
    const objectOf = (this.objectOf = new Int32Array(design.cellCount).fill(-1))
    set.cells.forEach((cell, macro) => (objectOf[cell] = macro))
    let count = set.count
    for (const cell of cells) {
      const bin = grid.binAt(x[cell] + width[cell] / 2, y[cell] + height[cell] / 2)
      if (clusterOfBin[bin] < 0) clusterOfBin[bin] = count++
      objectOf[cell] = clusterOfBin[bin]
    }
    this.anchor = count
    this.centres = workspace.doubles(2 * count + 2)
    this.area = new Float64Array(count)
    const members = new Int32Array(count)
    for (let cell = 0; cell < design.cellCount; cell++) {
      const object = objectOf[cell]
      if (object < 0) objectOf[cell] = this.anchor
      else {
        members[object]++
        this.area[object] += (width[cell] * height[cell]) / unit ** 2
        this.centres[2 * object] += (x[cell] + width[cell] / 2 - core.x) / unit
        this.centres[2 * object + 1] += (y[cell] + height[cell] / 2 - core.y) / unit
      }
    }
    for (let i = 0; i < 2 * count; i++) this.centres[i] /= members[i >> 1]

    for (let macro = 0; macro < set.count; macro++)
      this.centres.set([set.x[macro] + set.width[macro] / 2, set.y[macro] + set.height[macro] / 2], 2 * macro)
    this.isMirrored = new Uint8Array(2 * set.count)

    const nets = this.mergedNets(set)
    this.netStart = workspace.ints(nets.length + 1)
    nets.forEach(({ objects }, net) => (this.netStart[net + 1] = this.netStart[net] + objects.length))
    this.netWeight = workspace.doubles(nets.map(({ weight }) => weight))
    this.pinObject = workspace.ints(nets.flatMap(({ objects }) => objects))
    this.pinOffset = workspace.doubles(
      nets.flatMap(({ offsets, weight }) => Array.from(offsets, (sum) => sum / weight)),
    )
    this.pinNet = ownersOf(this.netStart)
    this.pinsOf = groupBy(this.pinObject, count + 1)
    this.listed = workspace.ints(nets.length + 1)
    this.lengths = workspace.doubles(nets.length)
  }

  /** The weighted HPWL of each of the first `count` nets that are `listed`. The next call overwrites the result. */
  lengthsOfListed(count: number): Float64Array {
    const { listed, netStart, netWeight, pinObject, pinOffset, centres, lengths } = this
    this.workspace.run(
      'netLengths',
      count,
      NET_GRAIN,
      listed,
      netStart,
      netWeight,
      pinObject,
      pinOffset,
      centres,
      lengths,
    )
    return lengths
  }

  /** A random pin of another object on one of an object's nets. -1 if it has no nets. */
  pinNear(object: number, random: Random): number {
    const { start, items } = this.pinsOf
    if (start[object] === start[object + 1]) return -1
    const own = items[start[object] + random.below(start[object + 1] - start[object])]
    const first = this.netStart[this.pinNet[own]]
    const pin = first + random.below(this.netStart[this.pinNet[own] + 1] - first - 1)
    return pin < own ? pin : pin + 1
  }

  /** The object of such a pin, or the anchor. */
  neighbourOf(object: number, random: Random): number {
    const pin = this.pinNear(object, random)
    return pin < 0 ? this.anchor : this.pinObject[pin]
  }

  mirror(macro: number, axis: number): void {
    const { start, items } = this.pinsOf
    this.isMirrored[2 * macro + axis] ^= 1
    for (let at = start[macro]; at < start[macro + 1]; at++) this.pinOffset[2 * items[at] + axis] *= -1
  }

  private mergedNets({ layout, count: macroCount }: MacroSet): MergedNet[] {
    const { design, x, y, width, height, pinX, pinY } = layout
    const { core, rowHeight: unit, netStart, pinCell } = design
    const { anchor, objectOf } = this
    const lastNet = new Int32Array(anchor + 1).fill(-1)
    const merged = new Map<string, MergedNet>()
    for (let net = 0; net < design.netCount; net++) {
      const weight = design.netWeight[net]
      let other = netStart[net] + 1
      while (other < netStart[net + 1] && objectOf[pinCell[other]] === objectOf[pinCell[other - 1]]) other++
      // Most nets lie within one cluster.
      if (other >= netStart[net + 1]) continue
      // A cluster has one pin on a net. Macros and fixed cells keep all of theirs.
      const pins: number[] = []
      let reached = 0
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        const object = objectOf[pinCell[pin]]
        if (lastNet[object] !== net) reached++
        if (lastNet[object] !== net || object < macroCount || object === anchor) pins.push(pin)
        lastNet[object] = net
      }
      if (reached < 2 || pins.length > LARGEST_NET || weight === 0) continue
      pins.sort((a, b) => objectOf[pinCell[a]] - objectOf[pinCell[b]])
      const objects = pins.map((pin) => objectOf[pinCell[pin]])
      // Fixed pins lie anywhere, so their mean would be no place at all.
      const key = lastNet[anchor] === net ? `fixed ${net}` : objects.join()
      const own = merged.get(key) ?? { objects, offsets: new Float64Array(2 * pins.length), weight: 0 }
      merged.set(key, own)
      own.weight += weight
      pins.forEach((pin, i) => {
        const cell = pinCell[pin]
        const isFixed = objects[i] === anchor
        if (!isFixed && objects[i] >= macroCount) return
        own.offsets[2 * i] += (weight * (pinX[pin] + (isFixed ? x[cell] + width[cell] / 2 - core.x : 0))) / unit
        own.offsets[2 * i + 1] += (weight * (pinY[pin] + (isFixed ? y[cell] + height[cell] / 2 - core.y : 0))) / unit
      })
    }
    return [...merged.values()]
  }
}
