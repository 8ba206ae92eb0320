import type { Row } from '../../model/design'
import { isSideways, ORIENTATIONS, overlap, TOLERANCE } from '../../model/geometry'
import { firstIndex } from '../../model/arrays'
import { Rails } from '../../model/rails'
import { MOST_ROWS } from '../limits'
import type { Library, Master } from './lef'
import type { Tokens } from './tokens'

/** A row with the name of its site. */
export interface DefRow extends Row {
  readonly site: string
}

/** Adds the rows of one ROW statement. Those of pads, and those that lie sideways, hold no standard cells. */
export function readRow(tokens: Tokens, { sites }: Library, scale: (microns: number) => number, rows: DefRow[]): void {
  tokens.name("a row's name")
  const site = sites.get(tokens.word)
  if (!site && tokens.word)
    throw tokens.error(`no LEF file defines the site '${tokens.word}'. Give the technology LEF too`)
  const name = tokens.name("a site's name")
  const [x, y] = [tokens.number('an x coordinate'), tokens.number('a y coordinate')]
  const orientation = tokens.oneOf(ORIENTATIONS, 'an orientation')
  let [across, up, stepX, stepY] = [1, 1, 0, 0]
  if (tokens.accept('DO')) {
    across = tokens.number('a count of sites', 0)
    tokens.expect('BY')
    up = tokens.number('a count of sites', 0)
    if (tokens.accept('STEP')) [stepX, stepY] = [tokens.number('a step', 0), tokens.number('a step', 0)]
  }
  if (site!.isForPads || isSideways(orientation)) return
  if (rows.length + up > MOST_ROWS) throw tokens.error(`expected at most ${MOST_ROWS} rows, found ${rows.length + up}`)
  const [siteWidth, height] = [(across > 1 && stepX) || scale(site!.width), scale(site!.height)]
  if (siteWidth * height === 0) throw tokens.error("this row's site is too small for the DEF's units")
  // The last site ends at its own width, even where the step is wider.
  const width = across * siteWidth - (across > 0 ? Math.max(0, siteWidth - scale(site!.width)) : 0)
  for (let i = 0; i < up; i++)
    rows.push({ x, y: y + i * (stepY || height), width, height, siteWidth, orientation, site: name })
}

/** Tools lay rows of taller sites over the plain ones. The design's own rows are the plain ones. */
export function withoutOverlaid(rows: readonly DefRow[]): DefRow[] {
  const kept: DefRow[] = []
  for (const height of [...new Set(rows.map((row) => row.height))].sort((a, b) => a - b)) {
    const lower = kept.toSorted((a, b) => a.y - b.y)
    const isOverlaid = (row: Row): boolean => {
      let i = firstIndex(lower.length, (i) => lower[i].y > row.y - height)
      for (; i < lower.length && lower[i].y < row.y + height; i++) if (overlap(lower[i], row)) return true
      return false
    }
    for (const row of rows) if (row.height === height && !isOverlaid(row)) kept.push(row)
  }
  return kept
}

/** The `Rails` of each master. The library's cells of one row tell which supply runs along an upright row's bottom. */
export function railsOfMasters(masters: readonly Master[], rowMicrons: number): Map<Master, number> {
  const rowsOf = (master: Master): number => Math.max(1, Math.round(master.height / rowMicrons))
  const bottoms = masters.filter((master) => rowsOf(master) === 1).map((master) => supplyAlong(master, 0))
  const count = (use: string): number => bottoms.filter((bottom) => bottom === use).length
  const usual = count('POWER') > count('GROUND') ? 'POWER' : 'GROUND'
  const railsOf = (master: Master): number => {
    if (rowsOf(master) === 1) return Rails.usual
    if (master.class !== 'CORE' && master.class !== '') return Rails.none
    const [bottom, top] = [supplyAlong(master, 0), supplyAlong(master, master.height)]
    const isUsual = (bottom ?? usual) === usual
    if (bottom && top ? bottom === top : rowsOf(master) % 2 === 0)
      return isUsual ? Rails.uprightRows : Rails.flippedRows
    return isUsual ? Rails.usual : Rails.inverted
  }
  return new Map(masters.map((master) => [master, railsOf(master)]))
}

/** Whether the widest supply shape at a height is POWER or GROUND. */
function supplyAlong({ pins }: Master, level: number): string | undefined {
  let widest: { use: string; width: number } | undefined
  for (const { use, shapes } of pins.values()) {
    if (use !== 'POWER' && use !== 'GROUND') continue
    for (const { y, width, height } of shapes)
      if (y <= level + TOLERANCE && y + height >= level - TOLERANCE && width > (widest?.width ?? 0))
        widest = { use, width }
  }
  return widest?.use
}
