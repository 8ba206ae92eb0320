// Stand-ins for the ISPD 2005 and 2006 circuits, made from smaller ones.
import { CellKind, Design } from '../../model/design'
import { macros } from '../../model/layout'
import type { Placement } from '../../model/placement'

/** The design with its macros of at least a share of the core fixed where a placement has them. */
export function withPreplacedBlocks(placement: Placement, share: number): Design {
  const { design, x, y } = placement
  const kind = design.kind.slice()
  for (const cell of macros(placement.layout())) {
    if (design.width[cell] * design.height[cell] >= share * design.core.width * design.core.height)
      kind[cell] = CellKind.fixed
  }
  return new Design({ ...design.toData(), name: `${design.name} preplaced`, kind, givenX: x, givenY: y })
}

/** The design in a core that is `factor` times as wide and as tall. Its fixed cells move out with the edges. */
export function withLargerCore(design: Design, factor: number): Design {
  const { core, rowHeight } = design
  const { siteWidth } = design.rows[0]
  const width = siteWidth * Math.round((factor * core.width) / siteWidth)
  const rows = Array.from({ length: Math.round((factor * core.height) / rowHeight) }, (_, row) => ({
    x: core.x,
    y: core.y + row * rowHeight,
    width,
    height: rowHeight,
    siteWidth,
  }))
  return new Design({
    ...design.toData(),
    name: `${design.name} enlarged`,
    rows,
    givenX: design.givenX.map((x) => core.x + ((x - core.x) * width) / core.width),
    givenY: design.givenY.map((y) => core.y + ((y - core.y) * rows.length * rowHeight) / core.height),
  })
}
