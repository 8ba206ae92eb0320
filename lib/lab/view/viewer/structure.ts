// The groups of cells that a picture can tell apart: by the hierarchy in their names, or by how they are wired.
import { evenChoice } from '../../../core/cluster/first-choice'
import { indices } from '../../../core/model/arrays'
import type { Design } from '../../../core/model/design'
import { Hypergraph } from '../../../core/model/hypergraph'
import { standardCells } from '../../../core/model/layout'
import { Placement } from '../../../core/model/placement'
import { Random } from '../../../core/numeric/random'
import { finished } from '../../../core/run/stage'

/** More colours than this cannot be told apart. */
export const MOST_GROUPS = 12
/** Names count as a hierarchy if at least this share of the movable cells is in some module. */
const LEAST_NESTED = 0.5
const SEPARATOR = /[/.|]/

/**
 * The module of each cell, or undefined where names show no hierarchy. The largest module is opened for as long as the
 * groups stay few, so a design that is all inside one wrapper still shows its parts.
 */
export function modulesOf({ cellNames, movable }: Design): (string | undefined)[] | undefined {
  if (movable.filter((cell) => cellNames[cell].search(SEPARATOR) > 0).length < LEAST_NESTED * movable.length)
    return undefined
  const opened = (path: string, cells: readonly number[]): Map<string, number[]> => {
    const inner = new Map<string, number[]>()
    for (const cell of cells) {
      const length = cellNames[cell].slice(path.length).search(SEPARATOR) + 1
      const own = cellNames[cell].slice(0, path.length + length)
      if (!inner.get(own)?.push(cell)) inner.set(own, [cell])
    }
    return inner
  }
  const isLarge = (cells: readonly number[]): boolean => cells.length >= 0.01 * movable.length
  const [groups, closed] = [new Map([['', [...movable]]]), new Set<string>()]
  for (;;) {
    const [path, cells] =
      [...groups].filter(([own]) => !closed.has(own)).sort((a, b) => b[1].length - a[1].length)[0] ?? []
    if (!cells || cells.length < movable.length / MOST_GROUPS) break
    closed.add(path)
    const parts = [...opened(path, cells)].filter(([own, members]) => own !== path && isLarge(members))
    if (groups.size > 1 && groups.size + parts.length > MOST_GROUPS) continue
    const taken = new Set(parts.flatMap(([, members]) => members))
    const rest = cells.filter((cell) => !taken.has(cell))
    if (rest.length > 0) groups.set(path, rest)
    else groups.delete(path)
    for (const part of parts) groups.set(...part)
  }
  if (groups.size < 2) return undefined
  const modules = new Array<string | undefined>(cellNames.length).fill(undefined)
  for (const [path, cells] of groups)
    for (const cell of cells) modules[cell] = path.slice(0, -1).replaceAll('\\', '') || 'top level'
  return modules
}

/**
 * A few clusters of tightly wired standard cells, from 0 for the largest, and -1 for any other cell. They come from the
 * netlist alone. With `start`, the clusters that a flow made, they are unions of those.
 */
export function clustersOf(design: Design, start: Int32Array = indices(design.cellCount)): Int32Array {
  const cells = standardCells(Placement.given(design).layout())
  const count = start.reduce((most, cluster) => Math.max(most, cluster + 1), 0)
  let graph = Hypergraph.of(design).contract({ of: start, count })
  let of = start
  const area = cells.reduce((sum, cell) => sum + design.width[cell] * design.height[cell], 0)
  const random = new Random(1)
  for (;;) {
    const family = new Int32Array(graph.vertexCount).fill(-1)
    for (const cell of cells) family[of[cell]] = 0
    const free = family.filter((own) => own === 0).length
    const wanted = Math.max(MOST_GROUPS, Math.ceil(0.6 * free))
    const goal = { count: graph.vertexCount - free + wanted, heaviest: (2 * area) / MOST_GROUPS, family, random }
    const merged = free > MOST_GROUPS ? finished(evenChoice(graph, goal)) : undefined
    if (!merged || merged.count === graph.vertexCount) break
    of = of.map((cluster) => merged.of[cluster])
    graph = graph.contract(merged)
  }
  const largest = [...new Set(cells.map((cell) => of[cell]))].sort(
    (a, b) => graph.vertexWeight[b] - graph.vertexWeight[a],
  )
  const rank = new Map(largest.slice(0, MOST_GROUPS).map((cluster, i) => [cluster, i]))
  const ranks = new Int32Array(design.cellCount).fill(-1)
  for (const cell of cells) ranks[cell] = rank.get(of[cell]) ?? -1
  return ranks
}
