import { insideOf } from '../../model/chip'
import type { Constraint } from '../../model/constraints'
import type { Design } from '../../model/design'
import { boundingBox, type Box } from '../../model/geometry'
import { intervalsOf } from '../../model/rules'
import { clauses, type Component, readPoints } from './def'
import type { Tokens } from './tokens'

interface DefRegion {
  readonly type: string
  readonly boxes: Box[]
  readonly members: Set<string>
}

/** Collects a DEF file's blockages, halos, regions and groups, which become constraints. */
export class Areas {
  /** Where wires may not go, by the layer's name. */
  readonly routingBlockages: (Box & { layer: string })[] = []
  private readonly blockages: { box: Box; owner?: string; easing: { soft?: true; density?: number } }[] = []
  private readonly halos = new Map<string, NonNullable<Component['halo']>>()
  private readonly regions = new Map<string, DefRegion>()
  private readonly members: { region: string; patterns: string[]; isExact: boolean; line: number }[] = []

  constructor(
    private readonly tokens: Tokens,
    private readonly note: (kind: string, example: string) => void,
  ) {}

  addComponent({ name, halo, region, line }: Component): void {
    if (halo?.some(Boolean)) this.halos.set(name, halo)
    if (region !== undefined) this.members.push({ region, patterns: [name], isExact: true, line })
  }

  readBlockage(): void {
    const { tokens } = this
    if (tokens.oneOf(['LAYER', 'PLACEMENT'], 'a kind of blockage') === 0) return this.readRoutingBlockage()
    let owner: string | undefined
    const easing: { soft?: true; density?: number } = {}
    while (tokens.word !== ';') {
      if (tokens.accept('+')) {
        const option = tokens.oneOf(['SOFT', 'PUSHDOWN', 'PARTIAL', 'COMPONENT'], 'an option')
        if (option === 0) easing.soft = true
        else if (option === 2) easing.density = Math.min(1, tokens.number('a density', 0) / 100)
        else if (option === 3) owner = tokens.name("a component's name")
        continue
      }
      tokens.expect('RECT')
      for (const box of this.readBoxes()) this.blockages.push({ box, owner, easing })
    }
  }

  readRegion(): void {
    const { tokens } = this
    if (this.regions.has(tokens.word)) throw tokens.error(`region '${tokens.word}' is declared twice`)
    const [name, boxes] = [tokens.name("a region's name"), this.readBoxes()]
    let type = ''
    for (const keyword of clauses(tokens))
      if (keyword === 'TYPE' && tokens.accept(keyword))
        type = ['FENCE', 'GUIDE'][tokens.oneOf(['FENCE', 'GUIDE'], 'a type')]
    this.regions.set(name, { type, boxes, members: new Set() })
  }

  readGroup(): void {
    const { tokens } = this
    const { line } = tokens
    tokens.name("a group's name")
    const patterns: string[] = []
    while (tokens.word !== '+' && tokens.word !== ';') patterns.push(tokens.name("a component's name or ';'"))
    for (const keyword of clauses(tokens)) {
      if (keyword === 'REGION' && tokens.accept(keyword))
        this.members.push({ region: tokens.name("a region's name"), patterns, isExact: false, line })
    }
  }

  /** `components` has the name of every component, with its cell where the design has one. */
  constraints(design: Design, components: ReadonlyMap<string, { cell: number }>): Constraint[] {
    const moves = (name: string = ''): boolean => design.isMovable(components.get(name)?.cell ?? -1)
    const found: Constraint[] = []
    for (const { box, owner, easing } of this.blockages) {
      if (moves(owner)) this.note('blockages that belong to movable components are ignored', `that of '${owner}'`)
      else found.push({ kind: 'blockage', ...intervalsOf(box), ...easing })
    }
    for (const [name, sides] of this.halos) {
      const margin = Math.max(...sides)
      const { cell } = components.get(name)!
      if (moves(name) && design.height[cell] <= design.rowHeight)
        this.note('halos of standard cells are ignored', `that of '${name}'`)
      else if (cell >= 0)
        found.push({ kind: 'halo', cells: [name], margin, ...(Math.min(...sides) < margin && { sides }) })
    }
    this.enrol(components)
    for (const [name, { type, boxes, members }] of this.regions) {
      const cells = [...members].filter(moves)
      const [first, ...more] = boxes.map(intervalsOf)
      if (cells.length > 0) {
        if (!first) throw this.tokens.error(`region '${name}' has components, and no area`)
        const kind = type === 'FENCE' ? 'fence' : type === 'GUIDE' ? 'guide' : 'range'
        found.push({ kind, cells, ...first, ...(more.length > 0 && { more }) })
      } else if (type === 'FENCE') for (const box of boxes) found.push({ kind: 'blockage', ...intervalsOf(box) })
    }
    return found
  }

  private readRoutingBlockage(): void {
    const { tokens } = this
    const layer = tokens.name("a layer's name")
    while (tokens.word !== ';') {
      const keyword = tokens.name("';'").toUpperCase()
      // Those keep out only metal fill and slots.
      if (keyword === 'FILLS' || keyword === 'SLOTS') return
      const boxes = keyword === 'RECT' ? this.readBoxes() : keyword === 'POLYGON' ? insideOf(readPoints(tokens)) : []
      for (const box of boxes) this.routingBlockages.push({ ...box, layer })
    }
  }

  private enrol(components: ReadonlyMap<string, unknown>): void {
    for (const { region, patterns, isExact, line } of this.members) {
      const { members } = this.regions.get(region) ?? {}
      if (!members) throw this.tokens.error(`expected a region of the REGIONS section, found '${region}'`, line)
      for (const pattern of patterns) {
        if (components.has(pattern)) members.add(pattern)
        else if (isExact || !pattern.includes('*'))
          throw this.tokens.error(`expected a component of the COMPONENTS section, found '${pattern}'`, line)
        else for (const name of components.keys()) if (matches(name, pattern.split('*'))) members.add(name)
      }
    }
  }

  /** Pairs of opposite corners. Boxes without area are dropped. */
  private readBoxes(): Box[] {
    const corners = readPoints(this.tokens).map(([x, y]) => ({ x, y, width: 0, height: 0 }))
    if (corners.length % 2 === 1) throw this.tokens.unexpected('the opposite corner')
    const boxes = corners.flatMap((corner, i) => (i % 2 === 0 ? [boundingBox([corner, corners[i + 1]])] : []))
    return boxes.filter(({ width, height }) => width * height > 0)
  }
}

/** Whether a name is made of some parts in order, with anything between them. */
function matches(name: string, [first, ...parts]: string[]): boolean {
  const last = parts.pop()!
  let at = name.startsWith(first) ? first.length : -1
  for (const part of parts) {
    const found = at < 0 ? -1 : name.indexOf(part, at)
    at = found < 0 ? -1 : found + part.length
  }
  return at >= 0 && name.length - at >= last.length && name.endsWith(last)
}
