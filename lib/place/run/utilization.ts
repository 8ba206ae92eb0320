import { InputError, NoLegalResultError } from '../../core/model/errors'
import { keepOuts, segmentsAround, totalArea } from '../../core/model/free-space'
import { ORIENTATIONS, TOLERANCE } from '../../core/model/geometry'
import type { Placement } from '../../core/model/placement'
import { mayTurn } from '../../core/model/rails'
import { roundedUp, rulesOf } from '../../core/model/rules'

/** Gives a quarter turn to each block of a library that fits the core no other way, and may be turned. */
export function turnedToFit(placement: Placement): Placement {
  const { design, x, y, orientation } = placement
  const { core, width, height } = design
  for (const cell of design.symmetry ? design.movable : []) {
    const fits = (wide: number, tall: number): boolean =>
      wide <= core.width + TOLERANCE && tall <= core.height + TOLERANCE
    if (fits(width[cell], height[cell]) || !fits(height[cell], width[cell]) || !mayTurn(design, cell, 'quarterTurn'))
      continue
    orientation[cell] = ORIENTATIONS.indexOf('W')
    x[cell] += (width[cell] - height[cell]) / 2
    y[cell] += (height[cell] - width[cell]) / 2
  }
  return placement
}

/** Refuses at once what no flow could place, and says what would fit. */
export function requireRoom(placement: Placement): void {
  const layout = placement.layout()
  const { width, height } = layout
  const { name, core, movable, movableArea, cellNames, rows, rowHeight } = placement.design
  if (movable.length === 0) return
  if (rows.length === 0) throw new NoLegalResultError(`No rows to place cells in are found in ${name}.`)
  for (const cell of movable) {
    if (width[cell] <= core.width + TOLERANCE && height[cell] <= core.height + TOLERANCE) continue
    throw new NoLegalResultError(
      `Cell '${cellNames[cell]}' is ${width[cell]} by ${height[cell]}, and the core of ${name} only ${core.width} by ${core.height}.`,
    )
  }
  const freeArea = freeAreaOf(placement)
  const site = rows.reduce((least, { siteWidth }) => Math.min(least, siteWidth), Infinity)
  const isEven = rows.every((row) => row.siteWidth === site && row.height === rowHeight)
  const taken = (cell: number): number => roundedUp(width[cell], site) * roundedUp(height[cell], rowHeight)
  const needed = isEven ? movable.reduce((sum, cell) => sum + taken(cell), 0) : movableArea
  if (needed <= freeArea * (1 + 1e-9)) return
  const isRounded = needed > movableArea * (1 + 1e-9)
  const moreRows = Math.ceil((needed - freeArea) / (core.width * rowHeight))
  throw new NoLegalResultError(
    `The cells of ${name} need an area of ${brief(needed)}${isRounded ? ' in whole sites and rows' : ''}; its free sites ` +
      `have ${brief(freeArea)}. It takes at least ${moreRows} more ${moreRows === 1 ? 'row' : 'rows'}, or ` +
      `${Math.ceil(1000 * (1 - freeArea / needed)) / 10}% less cell area.`,
  )
}

/** Refuses a target density that the standard cells cannot be spread to, and says which they can. */
export function requireDensity(placement: Placement, target: number): void {
  const { design, width, height } = placement.layout()
  let [smallArea, macroArea] = [0, 0]
  for (const cell of design.movable) {
    if (height[cell] > design.rowHeight + TOLERANCE) macroArea += width[cell] * height[cell]
    else smallArea += width[cell] * height[cell]
  }
  const least = smallArea / (freeAreaOf(placement) - macroArea)
  if (target < least - 1e-6) throw tooDense(target, least)
}

export function tooDense(target: number, least: number): InputError {
  return new InputError(
    `The target density is ${target}, but the standard cells fill ${least.toFixed(3)} of the space left to them. ` +
      `Use ${Math.min(1, Math.ceil(100 * least) / 100)} or more.`,
  )
}

function freeAreaOf(placement: Placement): number {
  const { fences } = rulesOf(placement.design)
  const closed = keepOuts(placement.layout()).filter((box) => !fences.includes(box))
  return totalArea(segmentsAround(placement.design.rows, closed))
}

function brief(area: number): number {
  return Number(area.toPrecision(10))
}
