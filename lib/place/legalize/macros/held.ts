import { type Layout, macros, tallCells } from '../../../core/model/layout'
import type { StageContext } from '../../../core/run/stage'

/** The macros, and the multi-row cells too unless a legalizer that takes those is still to come. */
export function heldAsMacros(layout: Layout, { later = [] }: StageContext): Int32Array {
  return later.some(({ takesMultiRowCells }) => takesMultiRowCells) ? macros(layout) : tallCells(layout)
}

/** Whether a later stage will hold some cells as macros, and spread the others around them. */
export function isRefinedLater(layout: Layout, context: StageContext): boolean {
  if (!context.later?.some(({ spreadsAroundMacros }) => spreadsAroundMacros)) return false
  const held = heldAsMacros(layout, context).length
  return held > 0 && held < layout.design.movable.length
}
