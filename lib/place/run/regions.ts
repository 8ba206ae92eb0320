// Fences, ranges and the rows of different sites part a design into problems of their own. So any stage keeps them, by
// running once for each.
import { type Constraint, isRelation } from '../../core/model/constraints'
import { CellKind, type Row } from '../../core/model/design'
import { segmentsAround, totalArea, utilization } from '../../core/model/free-space'
import { boundingBox, boxAt, clamp, outside } from '../../core/model/geometry'
import { isTall, macros } from '../../core/model/layout'
import { violations } from '../../core/model/legality'
import { type Placement } from '../../core/model/placement'
import { boxesOf, intervalsOf } from '../../core/model/rules'
import type { Progress } from '../../core/run/stage'

/** A part of the core, with the cells that belong there. */
export interface Region {
  /** For messages. */
  readonly name: string
  readonly cells: Int32Array
  readonly rows: readonly Row[]
  readonly constraints: readonly Constraint[]
  /** True if regions overlap, so that the cells of one have to keep off those of another. */
  readonly isShared: boolean
}

type Area = Extract<Constraint, { kind: 'fence' | 'range' }>

/** The fences and ranges that need a region: all but a single box of macros, which the macro placers keep themselves. */
export function wholeAreas(placement: Placement): Area[] {
  const { design } = placement
  const areas = (design.constraints ?? []).filter((own) => own.kind === 'fence' || own.kind === 'range')
  const isStandard = (cell: number): boolean =>
    design.isMovable(cell) && (!isTall(placement.layout(), cell) || !!design.masterOf(cell)?.class.startsWith('CORE'))
  return areas.filter(({ cells, more }) => more?.length || cells.some((name) => isStandard(design.cell(name))))
}

/** One for each set of cells with the same areas and the same site, in the order of their turns. Empty for a design that needs none. */
export function regionsOf(placement: Placement): Region[] {
  const { design } = placement
  const [areas, sites] = [wholeAreas(placement), design.chip?.siteRows ?? []]
  if (areas.length + sites.length === 0) return []
  const keys = design.cellNames.map((): number[] => [])
  areas.forEach(({ cells }, i) => new Set(cells).forEach((name) => keys[design.cell(name)].push(i)))
  sites.forEach(({ cells }, i) => cells.forEach((cell) => keys[cell].push(areas.length + i)))
  const members = new Map<string, number[]>([['', []], ...areas.map((_, i): [string, number[]] => [String(i), []])])
  for (const cell of design.movable) {
    const key = String(keys[cell])
    if (!members.get(key)?.push(cell)) members.set(key, [cell])
  }
  const others = (design.constraints ?? []).filter((constraint) => !areas.includes(constraint as Area))
  const closed = areas.flatMap((area) => (area.kind === 'fence' ? boxesOf(area, design.core) : []))
  const isShared = sites.length > 0 || areas.some(({ kind }) => kind === 'range')

  const regions = [...members]
    .filter(([, cells]) => cells.length > 0)
    .map(([key, cells]): Region => {
      const own = keys[cells[0]].flatMap((i) => areas[i] ?? [])
      const [site] = keys[cells[0]].flatMap((i) => sites[i - areas.length] ?? [])
      const isHere = (name: string): boolean =>
        !design.isMovable(design.cell(name)) || String(keys[design.cell(name)]) === key
      const constraints = others.flatMap((constraint): Constraint[] => {
        if (!('cells' in constraint) || isRelation(constraint)) return [constraint]
        const cells = constraint.cells.filter(isHere)
        return cells.length > 0 ? [{ ...constraint, cells }] : []
      })
      if (!own.some(({ kind }) => kind === 'fence'))
        for (const box of closed) constraints.push({ kind: 'blockage', ...intervalsOf(box) })
      const rows = site?.rows ?? design.rows
      const where =
        own.length > 0
          ? `the ${own[0].kind} of '${own[0].cells[0]}'`
          : closed.length > 0
            ? 'the space outside the fences'
            : 'the core'
      return {
        name: site ? `the rows of site ${site.site} in ${where}` : where,
        cells: Int32Array.from(cells),
        rows:
          own.length > 0
            ? segmentsAround(
                rows,
                own.flatMap((area) => outside(design.core, boxesOf(area, design.core))),
              )
            : rows,
        ...{ constraints, isShared },
      }
    })
  // Cells with the fewest places to go choose first.
  const heightOf = ({ rows }: Region): number => rows[0]?.height ?? 0
  return isShared ? regions.sort((a, b) => heightOf(b) - heightOf(a) || totalArea(a.rows) - totalArea(b.rows)) : regions
}

/** The same placement, on the same arrays, of a design in which other regions' cells are mere pins, but for those that are `solid`. */
export function within(
  placement: Placement,
  { name, cells, rows, constraints }: Region,
  solid: Iterable<number> = [],
): Placement {
  const { design } = placement
  const kind = design.kind.map((own) => (own === CellKind.movable ? CellKind.overlay : own))
  for (const cell of solid) kind[cell] = CellKind.fixed
  for (const cell of cells) kind[cell] = design.kind[cell]
  return placement.recast({ name: `${name} in ${design.name}`, kind, rows, constraints, chip: undefined })
}

/** Brings each cell into the box around its region: to the centre for a blank start, or else by the shortest way. */
export function enterRegions(placement: Placement, regions: readonly Region[], isBlank: boolean): void {
  const { x, y, width, height } = placement.layout()
  for (const { cells, rows } of regions) {
    const box = boundingBox(rows)
    for (const cell of cells) {
      const [roomX, roomY] = [box.width - width[cell], box.height - height[cell]]
      x[cell] = isBlank ? box.x + roomX / 2 : clamp(x[cell], box.x, box.x + roomX)
      y[cell] = isBlank ? box.y + roomY / 2 : clamp(y[cell], box.y, box.y + roomY)
    }
  }
}

/** Runs a stage on each of some regions in turn, as one stage. `targetDensity` is that of a stage that spreads cells. */
export function* regionByRegion(
  placement: Placement,
  regions: readonly Region[],
  targetDensity: number | undefined,
  run: (part: Placement) => Iterable<Progress>,
): Generator<Progress, void> {
  // The first region is spread while the cells of the others are still clumped, so spreading goes round twice.
  const turns = targetDensity !== undefined && regions.length > 1 ? [...regions, ...regions] : regions
  const total = turns.reduce((sum, { cells }) => sum + cells.length, 0)
  const needsSolids = regions[0].isShared && targetDensity === undefined
  const solids = new Map(needsSolids ? regions.map((region) => [region, solidCells(placement, region)]) : [])
  let done = 0
  for (const region of turns) {
    const part =
      region.isShared && targetDensity !== undefined
        ? besideEarlier(placement, region, regions.slice(0, regions.indexOf(region)), targetDensity)
        : within(
            placement,
            region,
            [...solids.values()].flatMap((cells) => [...cells]),
          )
    for (const progress of run(part))
      yield { ...progress, fraction: (done + (progress?.fraction ?? 0) * region.cells.length) / total }
    if (needsSolids) solids.set(region, solidCells(placement, region))
    done += region.cells.length
  }
}

/** What other regions must keep off: all the cells of a region once they are legal, and before that its macros. */
function solidCells(placement: Placement, region: Region): Int32Array {
  const layout = within(placement, { ...region, constraints: [] }).layout()
  // Cells are turned to face their rows only after the stage.
  for (const { kind } of violations(layout)) if (kind !== 'off-rail') return macros(layout)
  return region.cells
}

/** A region in which the cells of earlier ones, which are spread but not legal, count as partial blockages. */
function besideEarlier(
  placement: Placement,
  region: Region,
  earlier: readonly Region[],
  targetDensity: number,
): Placement {
  const layout = placement.layout()
  const blockages = earlier.flatMap(({ cells, rows }): Constraint[] => {
    if (totalArea(segmentsAround(region.rows, rows)) === totalArea(segmentsAround(region.rows, []))) return []
    const box = boundingBox(Array.from(cells, (cell) => boxAt(layout, cell)))
    const area = cells.reduce((sum, cell) => sum + layout.width[cell] * layout.height[cell], 0)
    return [{ kind: 'blockage', ...intervalsOf(box), density: Math.max(0, 1 - area / (box.width * box.height) || 0) }]
  })
  const part = within(placement, { ...region, constraints: [...region.constraints, ...blockages] })
  return utilization(part.layout()) < 0.95 * targetDensity ? part : within(placement, region)
}
