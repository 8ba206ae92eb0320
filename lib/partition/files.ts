import type { Design } from '../core/model/design'
import { InputError } from '../core/model/errors'
import { Partition } from './partition'
import { writeWhole } from '../core/formats/files'
import { MOST_COUNT } from '../core/formats/limits'
import { inputsOf, requireOutput } from '../core/formats/outputs'
import { warnOnConsole } from '../core/formats/warnings'
import { NumberLines } from '../core/formats/graphs/number-lines'

/** Reads one part for each cell, a line each. In a file of fixed cells, -1 stands for a free one. */
export async function readParts(design: Design, file: string): Promise<Int32Array> {
  const lines = await NumberLines.open(file)
  const parts = new Int32Array(design.cellCount).map((_, cell) =>
    lines.whole(lines.next(`the part of cell ${cell + 1} of ${design.cellCount}`)[0], -1, MOST_COUNT, 'a part'),
  )
  if (lines.countRemaining(1) > 0)
    throw lines.error(`there are more lines than the ${design.cellCount} cells of ${design.name}`)
  lines.checkEnd(warnOnConsole)
  return parts
}

/**
 * Reads each cell's part from a line, as hMETIS writes them. There are as many parts as the file names, or two.
 *
 * @example
 * await partition(design, { from: await readPartition(design, 'start.part') })
 */
export async function readPartition(design: Design, file: string): Promise<Partition> {
  const partOf = await readParts(design, file)
  if (partOf.includes(-1)) throw new InputError(`${file} gives cell ${partOf.indexOf(-1) + 1} no part.`)
  const partition = new Partition(design, partOf)
  partition.goal = { ...partition.goal, parts: partOf.reduce((most, part) => Math.max(most, part + 1), 2) }
  return partition
}

/**
 * Writes each cell's part on a line, as hMETIS does.
 *
 * @example
 * await writePartition((await partition(design)).partition, 'result.part')
 */
export async function writePartition({ design, partOf }: Partition, file: string): Promise<void> {
  requireOutput(file, 'partition', inputsOf(design))
  await writeWhole(file, Array.from(partOf, (part) => `${part}\n`).join(''))
}
