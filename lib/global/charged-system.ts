import { type Charges, GRID_SIDES, type GridShape } from '../compute/charge-grid'
import { NetBatches } from '../compute/net-batches'
import { Vectors } from '../compute/vectors'
import { SmoothWirelength, type WirelengthModel } from '../compute/wirelength'
import type { Row } from '../model/design'
import { InputError } from '../model/errors'
import { freeSegments, totalArea } from '../model/free-space'
import { isMacro, type Layout } from '../model/layout'
import type { StageContext } from '../run/stage'
import { ElectricField } from './electric-field'
import { Movers } from './movers'

export interface SystemSettings {
  readonly targetDensity: number
  readonly binsPerCell: number
  readonly fillers: boolean
}

/** A nearly empty core gets no more bins than this for each cell. */
const MOST_BINS_PER_CELL = 16
/** A filler's least side, in bins. Larger fillers are fewer, and so cheaper. */
const FILLER_BINS = 1.5

/** Cells and fillers under two forces, wires and charge: the objective of electrostatic placement, W + λ N. */
export class ChargedSystem implements Charges {
  readonly movers: Movers
  readonly vectors: Vectors
  readonly field: ElectricField
  readonly positions: Float32Array
  readonly sizes: Float32Array
  readonly densities: Float32Array
  /** How far from the origin each centre may go. */
  readonly reach: Float32Array
  /** The two gradients, and the two estimates of curvature that scale them. */
  readonly terms: Record<'wire' | 'density' | 'pinWeight' | 'area', Float32Array>
  /** The side of a square with a bin's area. */
  readonly binSize: number
  targetDensity: number = NaN
  private readonly wirelength: SmoothWirelength
  private readonly freeArea: number
  private readonly fillerCount: number
  private cellCharge = 0

  /** `cells` move. Any other movable cells count as fixed. */
  constructor(layout: Layout, cells: Int32Array, settings: SystemSettings, { workspace, random }: StageContext) {
    const { design, width, height } = layout
    const unit = design.rowHeight
    const moving = new Uint8Array(design.cellCount)
    for (const cell of cells) moving[cell] = 1
    const sites = freeSegments(
      layout,
      design.movable.filter((cell) => !moving[cell]),
    )
    const areaOf = (some: Int32Array): number =>
      some.reduce((sum, cell) => sum + width[cell] * height[cell], 0) / unit ** 2
    const small = cells.filter((cell) => !isMacro(layout, cell))
    const typicalArea = (small.length > 0 ? areaOf(small) / small.length : areaOf(cells) / cells.length) || 1
    const segments = lessWaste(sites, typicalArea * unit, (areaOf(cells) * unit ** 2) / settings.targetDensity)
    const shape = chooseGrid(
      design.core.width / unit,
      design.core.height / unit,
      typicalArea / settings.binsPerCell,
      cells.length,
    )
    this.binSize = Math.sqrt(shape.binWidth * shape.binHeight)
    this.freeArea = totalArea(segments) / unit ** 2
    const fillerSide = Math.min(
      Math.max(Math.sqrt(typicalArea), FILLER_BINS * this.binSize),
      design.core.width / unit,
      design.core.height / unit,
    )
    this.fillerCount = settings.fillers ? Math.ceil(Math.max(0, this.freeArea - areaOf(cells)) / fillerSide ** 2) : 0

    const movers = (this.movers = new Movers(layout, cells, this.fillerCount))
    const vectors = (this.vectors = new Vectors(workspace, movers.objectCount))
    this.wirelength = new SmoothWirelength(new NetBatches(workspace, movers.nets))
    const space = segments.map((row) => ({
      x: movers.modelX(row.x),
      y: movers.modelY(row.y),
      width: row.width / unit,
      height: row.height / unit,
    }))
    this.field = new ElectricField(workspace, shape, space, cells.length)
    this.positions = vectors.create()
    this.sizes = vectors.create()
    this.reach = vectors.create()
    this.densities = workspace.floats(movers.objectCount)
    this.terms = {
      wire: vectors.create(),
      density: vectors.create(),
      pinWeight: vectors.create(),
      area: vectors.create(),
    }

    movers.load(this.positions)
    movers.cells.forEach((cell, object) => this.setSize(object, width[cell] / unit, height[cell] / unit))
    for (let i = 1; i <= this.fillerCount; i++) this.setSize(movers.anchor + i, fillerSide, fillerSide)
    this.sumPinWeights()
    this.setTargetDensity(settings.targetDensity)
    // Cells that coincide feel the same force, and would never part.
    for (let i = 0; i < 2 * cells.length; i++) this.positions[i] += 0.05 * this.binSize * random.between(-1, 1)
    this.scatterFillers(random.next.bind(random))
  }

  get hpwl(): number {
    return this.movers.designHpwl(this.wirelength.hpwl)
  }

  /** The share of the cells' area that exceeds the target density, on the smoothed map. */
  get overflow(): number {
    return this.field.excess / this.cellCharge || 0
  }

  /** Updates both gradients, `hpwl` and `overflow` at `positions`. */
  evaluate(model: WirelengthModel, gamma: number): void {
    const shift = 2 * Math.max(this.movers.width, this.movers.height)
    this.wirelength.evaluate(this.positions, { model, gamma, shift }, this.terms.wire)
    this.field.evaluate(this, this.terms.density)
  }

  /** How much stronger the wires pull on the cells than the field pushes. 1 where either is idle. */
  forceRatio(): number {
    const [wire, density] = [this.terms.wire, this.terms.density].map((gradient) =>
      gradient.subarray(0, 2 * this.movers.anchor).reduce((sum, value) => sum + Math.abs(value), 0),
    )
    return wire > 0 && density > 0 ? wire / density : 1
  }

  /** Charges the objects so that together they fill the free space to the target exactly. */
  setTargetDensity(target: number): void {
    const { movers, sizes, densities } = this
    const area = (object: number): number => sizes[2 * object] * sizes[2 * object + 1]
    let [smallArea, macroArea] = [0, 0]
    movers.cells.forEach((cell, object) => {
      // A macro is solid whatever the target, so it is charged like blocked area.
      const isLarge = isMacro(movers.layout, cell)
      densities[object] = isLarge ? target : 1
      if (isLarge) macroArea += area(object)
      else smallArea += area(object)
    })
    const least = smallArea / (this.freeArea - macroArea)
    if (target < 1 && target < least - 1e-6) {
      throw new InputError(
        `The target density is ${target}, but the standard cells fill ${least.toFixed(3)} of the space left to them. ` +
          `Use ${Math.min(1, Math.ceil(100 * least) / 100)} or more.`,
      )
    }
    this.cellCharge = smallArea + target * macroArea
    const fillerCharge = Math.max(0, target * this.freeArea - this.cellCharge)
    const first = movers.anchor + 1
    densities.fill(fillerCharge / (this.fillerCount * area(first)), first, first + this.fillerCount)
    densities.forEach((density, object) => {
      this.terms.area[2 * object] = this.terms.area[2 * object + 1] = density * area(object)
    })
    this.field.setTarget(target)
    this.targetDensity = target
  }

  private setSize(object: number, width: number, height: number): void {
    this.sizes[2 * object] = width
    this.sizes[2 * object + 1] = height
    this.reach[2 * object] = Math.max(0, this.movers.width - width) / 2
    this.reach[2 * object + 1] = Math.max(0, this.movers.height - height) / 2
  }

  private sumPinWeights(): void {
    const { netStart, netWeight, pinObject } = this.movers.nets
    const { pinWeight } = this.terms
    netWeight.forEach((weight, net) => {
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        pinWeight[2 * pinObject[pin] + 1] = pinWeight[2 * pinObject[pin]] += weight
      }
    })
  }

  /** Deals the fillers out, bin by bin, in proportion to the room that the cells leave. */
  private scatterFillers(draw: () => number): void {
    const { columns, rows, binWidth, binHeight } = this.field.shape
    const room = this.field.roomLeft(this).map((density) => density + 1e-6)
    const perFiller = room.reduce((sum, density) => sum + density, 0) / this.fillerCount
    let bin = 0
    let passed = room[0]
    for (let i = 0; i < this.fillerCount; i++) {
      for (const mark = (i + draw()) * perFiller; passed < mark && bin + 1 < room.length;) passed += room[++bin]
      const at = 2 * (this.movers.anchor + 1 + i)
      this.positions[at] = ((bin % columns) + draw() - columns / 2) * binWidth
      this.positions[at + 1] = (Math.floor(bin / columns) + draw() - rows / 2) * binHeight
    }
  }
}

/**
 * Cells rarely fill a segment to its ends, so each counts as shorter by `waste`. Without this, the slivers between
 * macros draw in cells that cannot stay. In a tight design, it takes no more than half of the spare area.
 */
function lessWaste(segments: Row[], waste: number, neededArea: number): Row[] {
  const spare = Math.max(0, totalArea(segments) - neededArea)
  const cut = Math.min(waste, spare / 2 / segments.reduce((sum, { height }) => sum + height, 0))
  return segments
    .filter(({ width }) => width > cut)
    .map((row) => ({ ...row, x: row.x + cut / 2, width: row.width - cut }))
}

/** The grid whose bins are nearest to squares of the area wanted. */
function chooseGrid(width: number, height: number, binArea: number, cellCount: number): GridShape {
  const side = Math.sqrt(Math.max(binArea, (width * height) / (MOST_BINS_PER_CELL * Math.max(cellCount, 256))))
  const nearest = (wanted: number): number =>
    GRID_SIDES.reduce((best, count) =>
      Math.abs(Math.log(count / wanted)) < Math.abs(Math.log(best / wanted)) ? count : best,
    )
  const [columns, rows] = [nearest(width / side), nearest(height / side)]
  return { columns, rows, binWidth: width / columns, binHeight: height / rows }
}
