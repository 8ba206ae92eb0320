// Guides and soft blockages give way where they must. A run settles at its start how far, and then keeps them as firm ones.
import type { Constraint } from '../../core/model/constraints'
import type { Row } from '../../core/model/design'
import { freeSegments, segmentsAround, totalArea } from '../../core/model/free-space'
import { type Box, grown, holds, outside, overlap } from '../../core/model/geometry'
import type { Placement } from '../../core/model/placement'
import { boxesOf, intervalsOf } from '../../core/model/rules'

type Guide = Extract<Constraint, { kind: 'guide' }>

/** Legalizers need some white space, so a guide or the space around soft blockages is filled no further than this. */
const FULLEST = 0.9

/** The same placement, of a design in which guides are ranges, and soft blockages are closed as far as the room allows. */
export function withSoftConstraints(
  placement: Placement,
  targetDensity: number,
  warn: (message: string) => void,
): Placement {
  const { design } = placement
  const { constraints = [], core } = design
  const soft = constraints.flatMap((own) => (own.kind === 'blockage' && own.soft ? [own] : []))
  const guides = constraints.filter((own) => own.kind === 'guide')
  if (soft.length + guides.length === 0) return placement
  const fullest = FULLEST * targetDensity
  const firm = constraints.filter((own) => ![...soft, ...guides].includes(own as Guide))
  const opened = (density: number): Placement =>
    placement.recast({
      constraints: [...firm, ...soft.map(({ x, y }): Constraint => ({ kind: 'blockage', x, y, density }))],
    })
  const roomIn = (own: Placement): Row[] => freeSegments(own.layout())
  const widest = design.movable.reduce((most, cell) => Math.max(most, design.width[cell]), 0)
  const suffices = (room: Row[]): boolean =>
    design.movableArea <= fullest * totalArea(room) && room.some(({ width }) => width >= widest)
  let density = 0
  while (soft.length > 0 && density < 1 && !suffices(roomIn(opened(density))))
    density = Math.min(1, 1.1 * density + 0.02)
  const blocked = opened(density)
  if (totalArea(roomIn(blocked)) > totalArea(roomIn(opened(0))))
    warn(`The cells do not fit around the soft blockages, so ${Math.ceil(100 * density)}% of those is open to them.`)
  const held = new Set(firm.flatMap((own) => (own.kind === 'fence' || own.kind === 'range' ? own.cells : [])))
  const ranges: Constraint[] = []
  const taken: { boxes: Box[]; area: number }[] = []
  for (const guide of guides) {
    const names = guide.cells.filter((name) => design.isMovable(design.cell(name)) && held.size < held.add(name).size)
    if (names.length === 0) continue
    const cells = names.map((name) => design.cell(name))
    const area = cells.reduce((sum, cell) => sum + design.width[cell] * design.height[cell], 0)
    const [wide, tallest] = [design.width, design.height].map((sides) =>
      cells.reduce((most, cell) => Math.max(most, sides[cell]), 0),
    )
    const fits = (boxes: Box[]): boolean => {
      const sharing = taken.filter((other) => other.boxes.some((one) => boxes.some((box) => overlap(one, box))))
      const room = segmentsAround(roomIn(blocked), outside(core, boxes)).filter(({ width }) => width >= wide)
      const needed = sharing.reduce((sum, other) => sum + other.area, area)
      return (
        needed <= fullest * totalArea(room) &&
        boxes.some((box) => box.height >= tallest + design.rowHeight * +(tallest > design.rowHeight))
      )
    }
    const given = boxesOf(guide, core)
    let boxes = given
    for (let margin = design.rowHeight; !fits(boxes) && !holds(boxes[0], core); margin *= 1.3)
      boxes = given.map((box) => grown(box, margin, margin))
    if (boxes !== given) warn(`The guide of '${names[0]}' is too small for its cells, so some lie around it.`)
    if (holds(boxes[0], core)) continue
    taken.push({ boxes, area })
    const [first, ...more] = boxes.map(intervalsOf)
    ranges.push({ kind: 'range', cells: names, ...first, more })
  }
  return blocked.recast({ constraints: [...blocked.design.constraints!, ...ranges] })
}

export function isSoft(constraint: Constraint): boolean {
  return constraint.kind === 'guide' || (constraint.kind === 'blockage' && !!constraint.soft)
}
