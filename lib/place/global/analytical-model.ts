import type { Charges } from '../../core/kernels/charge-grid'
import { NetBatches } from '../../core/kernels/net-batches'
import { Vectors } from '../../core/kernels/vectors'
import { indices } from '../../core/model/arrays'
import { type Box, clamp } from '../../core/model/geometry'
import { isMacro, isTall, type Layout } from '../../core/model/layout'
import { footprintOf, rulesOf } from '../../core/model/rules'
import type { Random } from '../../core/numeric/random'
import type { EffectiveDesign } from '../../core/run/effective-design'
import { type Chosen, ownChoice } from '../../core/run/plugin'
import { tooDense } from '../run/utilization'
import type { StageContext } from '../../core/run/stage'
import type { TargetDensityMap } from '../../core/run/reweighting'
import { Confinement } from './confinement'
import { DensityField, type OverflowMeasure } from './density-field'
import { DENSITY_MODELS } from './density-models'
import type { DensityModel } from './engine/density-model'
import { ExtraTerms } from './extra-terms'
import { type FieldSettings, planField } from './field-plan'
import { MovableCells } from './movable-cells'
import type { RowAttraction } from './row-attraction'
import { WirelengthEvaluator } from './wirelength-evaluator'

/** The share of the white space that terms may have left empty. If they ask for more, each place gets less. */
const MOST_WITHHELD = 0.9

/** Cells and fillers under two forces, wires and density: what every analytical placer moves, and its objective W + λ N. */
export class AnalyticalModel implements Charges {
  readonly movables: MovableCells
  readonly vectors: Vectors
  readonly wirelength: WirelengthEvaluator
  /** Where cells may go. */
  readonly freeSpace: readonly Box[]
  readonly field: DensityField
  readonly extras: ExtraTerms
  readonly confinement: Confinement
  readonly positions: Float32Array
  readonly sizes: Float32Array
  readonly densities: Float32Array
  /** How far from the origin each centre may go. */
  readonly reach: Float32Array
  /** The two gradients, and the two estimates of curvature that scale them. */
  readonly parts: Record<'wire' | 'density' | 'pinWeight' | 'area', Float32Array>
  /** The side of a square with a bin's area. */
  readonly binSize: number
  /** That side in the last pass. It is less than `binSize` while the bins are coarsened. */
  readonly finestBinSize: number
  readonly fillerCount: number
  /** Set while the cells take the last steps before they are legalized. */
  rowAttraction?: RowAttraction
  targetDensity: number = NaN
  /** The macros' share of the area that moves. */
  macroShare: number = 0
  private readonly freeArea: number
  private readonly margin: number
  private cellCharge = 0
  private leastDensity = 0
  private macroInertia = 1
  private cellInertia = 1
  private withheldArea = 0
  private multiRowGap = 0
  private readonly effective?: EffectiveDesign

  /** `cells` move. Any other movable cells count as fixed. The density model is Poisson's unless one is given. */
  constructor(
    layout: Layout,
    cells: Int32Array,
    settings: FieldSettings & {
      readonly wirelength?: { readonly model: string }
      readonly overflowBy?: OverflowMeasure
    },
    context: StageContext,
    density: Chosen<DensityModel> = { part: DENSITY_MODELS.poisson, params: {} },
  ) {
    const { workspace, random } = context
    const { shape, binSize, finestBinSize, isCoarse, space, freeArea, fillerSide, fillerCount } = planField(
      layout,
      cells,
      settings,
    )
    this.binSize = binSize
    this.finestBinSize = finestBinSize
    // The field does not push across the core's edge. A cell far smaller than a bin would lie flat against it for good.
    this.margin = isCoarse ? binSize : 0
    this.freeArea = freeArea
    this.fillerCount = fillerCount
    const movables = (this.movables = new MovableCells(layout, cells, this.fillerCount))
    const vectors = (this.vectors = new Vectors(workspace, movables.objectCount))
    const { unit } = movables
    const { core } = layout.design
    this.wirelength = new WirelengthEvaluator(new NetBatches(workspace, movables.nets), vectors, {
      chosen: ownChoice('wirelength', settings.wirelength?.model ?? '', settings, context.plugins),
      terms: context.terms,
      frame: { unit, originX: core.x + core.width / 2, originY: core.y + core.height / 2 },
    })
    const others = context.terms.filter((term) => !(term.isWirelength && term.bySpan))
    this.extras = new ExtraTerms(movables, others)
    this.confinement = new Confinement(movables)
    this.freeSpace = space.map((row) => ({
      x: movables.modelX(row.x),
      y: movables.modelY(row.y),
      width: row.width / unit,
      height: row.height / unit,
    }))
    this.field = new DensityField(workspace, shape, this.freeSpace, cells.length, density, settings.targetDensity)
    this.field.overflowBy = settings.overflowBy ?? 'smoothed'
    this.positions = vectors.create()
    this.sizes = vectors.create()
    this.reach = vectors.create()
    this.densities = workspace.floats(movables.objectCount)
    this.parts = {
      wire: vectors.create(),
      density: vectors.create(),
      pinWeight: vectors.create(),
      area: vectors.create(),
    }

    movables.load(this.positions)
    this.setSizes(fillerSide)
    this.sumPinWeights()
    this.setTargetDensity(settings.targetDensity)
    this.effective = context.effective
    if (this.effective) this.effective.isDensityFactorUsed = true
    if (this.effective?.densityFactor) this.withhold(this.effective.densityFactor)
    // Cells that coincide feel the same force, and would never part.
    for (let i = 0; i < 2 * cells.length; i++) this.positions[i] += 0.05 * this.binSize * random.between(-1, 1)
    this.scatterFillers(random)
  }

  get hpwl(): number {
    return this.movables.designHpwl(this.wirelength.hpwl)
  }

  /** The share of the cells' area that exceeds the target density, on the smoothed map. */
  get overflow(): number {
    return this.field.excess / this.cellCharge || 0
  }

  get isReweighted(): boolean {
    return this.effective?.isReweighted ?? false
  }

  /** A copy of the figures of the flow's terms, for the trace. */
  get termValues(): Record<string, number> {
    return Object.assign({}, this.wirelength.values, this.extras.values)
  }

  /** The objects as they would lie at another point. */
  chargesAt(positions: Float32Array): Charges {
    return { positions, sizes: this.sizes, densities: this.densities }
  }

  /** Updates `hpwl` and `overflow` alone. */
  measure(): this {
    this.wirelength.measure(this.positions)
    this.field.measure(this)
    return this
  }

  /** Shows the flow's terms where the cells are, and takes on the net weights and target densities that they then give. */
  reweight(overflow: number = this.overflow): void {
    const { effective, movables } = this
    if (!effective?.isReweighted) return
    movables.store(this.positions)
    if (!effective.reweight(overflow)) return
    Object.assign(this.extras.values, effective.metrics)
    movables.designNet.forEach((net, own) => (movables.nets.netWeight[own] = effective.netWeight[net]))
    this.wirelength.nets.weigh(movables.nets.netWeight)
    this.sumPinWeights()
    if (effective.densityFactor) this.withhold(effective.densityFactor)
  }

  /**
   * The bins blur a cell's charge but not a macro's, so the field is stiffer for a macro. Macros are too few to show in
   * the estimate of the step, and can swing ever wider. This calms them, at some cost in wirelength.
   */
  makeMacrosHeavier(): void {
    this.macroInertia *= 3
    this.setTargetDensity(this.targetDensity)
  }

  /**
   * Where fillers outnumber the cells, they decide the estimate of the step. Crowded cells feel a stiffer field than they do,
   * and would be flung into the empty space. This gives the cells up to twice their inertia.
   */
  allowForFillers(): void {
    this.cellInertia = 1 + this.fillerCount / (this.fillerCount + this.movables.anchor)
    this.setTargetDensity(this.targetDensity)
  }

  /**
   * Multi-row cells tie rows together, so gaps stay open beside them. Each is given this share of a mean cell's area for those.
   * Otherwise a full region overflows in legalization, and its last cells have to go far.
   */
  allowForGaps(share: number): void {
    this.multiRowGap = share
    this.setTargetDensity(this.targetDensity)
  }

  /** Charges the objects so that together they fill the free space to the target exactly. */
  setTargetDensity(target: number): void {
    const { movables, sizes, densities } = this
    const area = (object: number): number => sizes[2 * object] * sizes[2 * object + 1]
    let smallArea = 0
    let macroArea = 0
    const { ofCell } = rulesOf(movables.layout.design)
    const { cells, layout } = movables
    for (let object = 0; object < cells.length; object++) {
      // A fence counts as blocked, so what is in it carries no charge.
      if (ofCell.size > 0 && ofCell.get(cells[object])?.fence) continue
      // A macro is solid whatever the target, so it is charged like blocked area.
      const isLarge = isMacro(layout, cells[object])
      densities[object] = isLarge ? target : 1
      if (isLarge) macroArea += area(object)
      else smallArea += area(object)
    }
    this.leastDensity = smallArea / (this.freeArea - macroArea)
    this.requireDensity(target)
    this.macroShare = macroArea / (smallArea + macroArea) || 0
    this.cellCharge = smallArea + target * macroArea
    this.cellCharge += this.chargeGaps(smallArea, target * (this.freeArea - this.withheldArea) - this.cellCharge)
    const fillerCharge = Math.max(0, target * (this.freeArea - this.withheldArea) - this.cellCharge)
    const first = movables.anchor + 1
    densities.fill(fillerCharge / (this.fillerCount * area(first)), first, first + this.fillerCount)
    for (let object = 0; object <= Math.min(first, densities.length - 1); object++) this.setCurvature(object)
    this.parts.area.fill(this.parts.area[2 * first], 2 * first, 2 * (first + this.fillerCount))
    this.field.setTarget(target)
    this.targetDensity = target
  }

  /** The free space was planned for the first target, so a later one may not go quite as low as a first one may. */
  requireDensity(target: number): void {
    if (target < 1 && target < this.leastDensity - 1e-6) throw tooDense(target, this.leastDensity)
  }

  private setCurvature(object: number): void {
    const area = this.sizes[2 * object] * this.sizes[2 * object + 1]
    const inertia = Math.min(this.macroInertia, Math.max(1, Math.sqrt(area) / (2 * this.binSize)))
    const stiffness =
      (object < this.movables.anchor ? this.cellInertia : 1) * this.field.model.stiffness(Math.sqrt(area))
    this.parts.area[2 * object] = this.parts.area[2 * object + 1] = inertia * stiffness * this.densities[object] * area
  }

  /** Returns the charge that it adds, which is at most half of what is spare. */
  private chargeGaps(smallArea: number, spare: number): number {
    if (this.multiRowGap === 0) return 0
    const { movables, sizes, densities } = this
    const { layout, cells } = movables
    const objects = indices(
      cells.length,
      (object) => densities[object] > 0 && isTall(layout, cells[object]) && !isMacro(layout, cells[object]),
    )
    const each = clamp(spare / 2 / objects.length || 0, 0, (this.multiRowGap * smallArea) / cells.length)
    for (const object of objects) densities[object] += each / (sizes[2 * object] * sizes[2 * object + 1]) || 0
    return each * objects.length
  }

  private withhold(densityFactor: TargetDensityMap): void {
    const { field, movables, targetDensity } = this
    const { columns, binWidth, binHeight } = field.shape
    const { x, y } = movables.layout.design.core
    const wanted = field.open.map((share, bin) => {
      const [across, up] = [((bin % columns) + 0.5) * binWidth, (Math.floor(bin / columns) + 0.5) * binHeight]
      return share * (1 - densityFactor(x + across * movables.unit, y + up * movables.unit))
    })
    const area = binWidth * binHeight * wanted.reduce((sum, share) => sum + share, 0)
    this.withheldArea = clamp(MOST_WITHHELD * (this.freeArea - this.cellCharge / targetDensity), 0, area)
    field.withheld = wanted.map((share) => (share * this.withheldArea) / area || 0)
    this.setTargetDensity(targetDensity)
  }

  private setSizes(fillerSide: number): void {
    const { cells, layout, unit, anchor } = this.movables
    for (let object = 0; object < anchor; object++) {
      const { width, height } = footprintOf(layout, cells[object])
      this.setSize(object, width / unit, height / unit)
    }
    for (let i = 1; i <= this.fillerCount; i++) this.setSize(anchor + i, fillerSide, fillerSide)
  }

  private setSize(object: number, width: number, height: number): void {
    this.sizes[2 * object] = width
    this.sizes[2 * object + 1] = height
    this.reach[2 * object] = Math.max(0, this.movables.width - Math.max(width, this.margin)) / 2
    this.reach[2 * object + 1] = Math.max(0, this.movables.height - Math.max(height, this.margin)) / 2
  }

  private sumPinWeights(): void {
    const { netStart, netWeight, pinObject } = this.movables.nets
    const pinWeight = this.parts.pinWeight.fill(0)
    for (let net = 0; net < netWeight.length; net++) {
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        pinWeight[2 * pinObject[pin] + 1] = pinWeight[2 * pinObject[pin]] += netWeight[net]
      }
    }
  }

  /** Deals the fillers out, bin by bin, in proportion to the room that the cells leave. */
  private scatterFillers(random: Random): void {
    const { columns, rows, binWidth, binHeight } = this.field.shape
    const room = this.field.roomLeft(this)
    let total = 0
    for (let bin = 0; bin < room.length; bin++) {
      room[bin] += 1e-6
      total += room[bin]
    }
    const perFiller = total / this.fillerCount
    let bin = 0
    let passed = room[0]
    for (let i = 0; i < this.fillerCount; i++) {
      for (const mark = (i + random.next()) * perFiller; passed < mark && bin + 1 < room.length;) passed += room[++bin]
      const at = 2 * (this.movables.anchor + 1 + i)
      this.positions[at] = ((bin % columns) + random.next() - columns / 2) * binWidth
      this.positions[at + 1] = (Math.floor(bin / columns) + random.next() - rows / 2) * binHeight
    }
  }
}
