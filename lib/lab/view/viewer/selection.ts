// The cells, nets and window that a user names for a view.
import type { DataFrame, Series } from 'danfojs'
import { indices } from '../../../core/model/arrays'
import type { Design } from '../../../core/model/design'
import { InputError, unknownName } from '../../../core/model/errors'
import type { Box } from '../../../core/model/geometry'
import { allColumnsOf, isTable } from '../../../core/tables/danfo/tables'
import { netLabels } from '../../../core/tables/placement-tables'

/** Cells or nets: by name or index, by a pattern for their names, or as rows of `placement.cells()` or `placement.nets()`. */
export type Selection = string | number | RegExp | ArrayLike<string | number> | DataFrame | Series

/** A part of the chip in the design's units: a box, two intervals, or left, bottom, right and top. */
export type ViewWindow =
  | Box
  | { readonly x: readonly [number, number]; readonly y: readonly [number, number] }
  | readonly [left: number, bottom: number, right: number, top: number]

export function selected(design: Design, kind: 'cell' | 'net', selection: Selection = []): Int32Array {
  const names = kind === 'cell' ? design.cellNames : netLabels(design)
  if (selection instanceof RegExp) {
    const found = indices(names.length, (i) => names[i].search(selection) >= 0)
    if (found.length === 0) throw new InputError(`No ${kind} of ${design.name} matches ${String(selection)}.`)
    return found
  }
  const items = itemsOf(selection, kind)
  const byName = items.some((item) => typeof item === 'string') ? new Map(names.map((name, i) => [name, i])) : undefined
  const found = items.map((item) => {
    if (typeof item === 'string' && !byName!.has(item)) throw unknownName(kind, item, names)
    if (typeof item === 'string') return byName!.get(item)!
    if (Number.isInteger(item) && (item as number) in names) return item as number
    throw new InputError(`There is no ${kind} ${String(item)}: expected a name, or an index below ${names.length}.`)
  })
  return Int32Array.from(new Set(found))
}

export function windowBox(window: ViewWindow): Box {
  const { x, y, width, height } = (window ?? {}) as Box
  const sides = Array.isArray(window)
    ? (window as number[])
    : Array.isArray(x) && Array.isArray(y)
      ? ([x[0], y[0], x[1], y[1]] as number[])
      : [x, y, x + width, y + height]
  const [left, bottom, right, top] = sides
  if (sides.length === 4 && sides.every(Number.isFinite) && right > left && top > bottom)
    return { x: left, y: bottom, width: right - left, height: top - bottom }
  throw new InputError(
    `The window is ${JSON.stringify(window)}; expected { x, y, width, height } or [left, bottom, right, top], with an area.`,
  )
}

function itemsOf(selection: unknown, kind: string): unknown[] {
  if (isTable(selection)) {
    const column = selection.$isSeries ? 0 : selection.columns.indexOf(kind)
    if (column < 0) throw new InputError(`A table of ${kind}s needs a column '${kind}' with their names.`)
    return Array.from(allColumnsOf(selection)[column] ?? [])
  }
  const isList =
    typeof selection === 'object' && selection !== null && (Symbol.iterator in selection || 'length' in selection)
  return isList ? Array.from(selection as ArrayLike<unknown>) : [selection]
}
