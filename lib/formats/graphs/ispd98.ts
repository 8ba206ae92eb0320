import { type Design, DIRECTIONS } from '../../model/design'
import { DesignBuilder } from '../../model/design-builder'
import { findListedFile, stemOf } from '../files'
import { MOST_UNMENTIONED } from '../limits'
import { RecordReader, type Warn } from '../records'

/**
 * An ISPD98 .net or .netD file, with the areas of the .are file beside it, or 1 each if there is none. Its header is five
 * numbers: 0, the pins, the nets, the modules, and the index of the last cell. Cells are a0 and up, then pads p1 and up.
 */
export async function readIspd98(file: string, warn: Warn): Promise<Design> {
  const records = await RecordReader.open(file)
  const [, pinCount, netCount, moduleCount, lastCell] = [
    '0',
    'a count of pins',
    'a count of nets',
    'a count of modules',
    'the last cell',
  ].map((expected) => records.need(expected).whole(0, expected))
  if (lastCell >= moduleCount) throw records.error(`the last cell is ${lastCell}, of ${moduleCount} modules`)
  if (moduleCount > records.characters + MOST_UNMENTIONED)
    throw records.error(`expected no more modules than a file of this size can have, found ${moduleCount}`)
  const names = Array.from({ length: moduleCount }, (_, i) => (i <= lastCell ? `a${i}` : `p${i - lastCell}`))
  const indexOf = new Map(names.map((name, i) => [name, i]))
  const moduleOf = (from: RecordReader): number => {
    if (!indexOf.has(from.word(0))) throw from.unexpected(0, `a module from a0 to ${names.at(-1)}`)
    return indexOf.get(from.word(0))!
  }

  const areas = names.map(() => 1)
  const areaFile = findListedFile(file.replace(/\.netD?(\.gz)?$/i, '.are'))
  if (areaFile)
    for (const lines = await RecordReader.open(areaFile); lines.next();)
      areas[moduleOf(lines)] = lines.size(1, 'an area')
  const builder = new DesignBuilder(stemOf(file))
  names.forEach((name, i) => builder.addCell(name, areas[i], 1))
  for (let hasNet = false; records.next();) {
    if (records.is(1, 's')) builder.addNet()
    else if (!hasNet || !records.is(1, 'l')) throw records.unexpected(1, hasNet ? "'s' or 'l'" : "'s'")
    hasNet = true
    builder.addPin(moduleOf(records), 0, 0, Math.max(0, DIRECTIONS.indexOf(records.word(2).toUpperCase() as 'B')))
  }
  const design = builder.build()
  if (design.pinCount < pinCount && design.netCount < netCount && !records.endsWithNewline)
    throw records.error(`expected ${netCount} nets, found the end of the file after ${design.netCount}`)
  if (design.pinCount !== pinCount || design.netCount !== netCount) {
    warn(
      `${file}: its header counts ${pinCount} pins on ${netCount} nets, but there are ${design.pinCount} on ${design.netCount}.`,
    )
  }
  return design
}
