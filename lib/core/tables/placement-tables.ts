import type { DataFrame } from 'danfojs'
import { CellKind, type Design } from '../model/design'
import { ORIENTATIONS } from '../model/geometry'
import { netBox, netLength, netPoints } from '../model/hpwl'
import { isMacro, type Layout } from '../model/layout'
import { steinerTree, treeLength } from '../numeric/steiner'
import { frameOfColumns } from './data-frame'

export function cellTable(layout: Layout): DataFrame {
  return frameOfColumns(cellColumns(layout))
}

/** `degree` counts a cell's nets, and `hpwl` adds up their lengths. */
export function cellColumns(layout: Layout): Record<string, ArrayLike<string | number> | undefined> {
  const { design, x, y, width, height } = layout
  const { cellNames, netStart, pinCell } = design
  const [degree, hpwl] = [new Int32Array(design.cellCount), new Float64Array(design.cellCount)]
  const lastNet = degree.map(() => -1)
  for (let net = 0; net < design.netCount; net++) {
    const length = netLength(layout, net)
    for (const cell of pinCell.subarray(netStart[net], netStart[net + 1])) {
      if (lastNet[cell] === net) continue
      lastNet[cell] = net
      degree[cell]++
      hpwl[cell] += length
    }
  }
  return {
    cell: cellNames,
    master: design.library && cellNames.map((_, cell) => design.masterOf(cell)?.name ?? 'port'),
    kind: cellNames.map((_, cell) => kindOf(layout, cell)),
    ...{ x, y, width, height },
    orientation: Array.from(layout.orientation, (own) => ORIENTATIONS[own]),
    ...{ degree, hpwl },
  }
}

export function netTable(layout: Layout): DataFrame {
  const { design } = layout
  const each = (value: (net: number) => number): Float64Array => design.netWeight.map((_, net) => value(net))
  const boxes = design.netNames.map((_, net) => netBox(layout, net))
  return frameOfColumns({
    net: netLabels(design),
    degree: each((net) => design.degree(net)),
    weight: design.netWeight,
    x: each((net) => boxes[net].x),
    y: each((net) => boxes[net].y),
    width: each((net) => boxes[net].width),
    height: each((net) => boxes[net].height),
    hpwl: each((net) => netLength(layout, net)),
    steiner: each((net) => treeLength(steinerTree(...netPoints(layout, net)))),
  })
}

/** A net without a name goes by its index, as in '#12'. No file can give a net that name. */
export function netLabels({ netNames }: Design): string[] {
  return netNames.map((name, net) => name || `#${net}`)
}

function kindOf(layout: Layout, cell: number): string {
  const kind = layout.design.kind[cell]
  if (kind !== CellKind.movable) return kind === CellKind.fixed ? 'fixed' : 'overlay'
  return isMacro(layout, cell) ? 'macro' : 'standard'
}
