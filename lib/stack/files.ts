// The result format of the ICCAD 2022 contest's problem B. A stack of equal tiers has `TierPlacement N COUNT` for its headings.
import type { Design } from '../core/model/design'
import { Stack } from './stack'
import { requireWritableNames } from '../core/formats/bookshelf/pl'
import { joinedLines, writeWhole } from '../core/formats/files'
import { inputsOf, requireOutput } from '../core/formats/outputs'
import { RecordReader } from '../core/formats/records'
import { warnOnConsole } from '../core/formats/warnings'

const DIE_HEADINGS = ['BottomDiePlacement', 'TopDiePlacement']

/**
 * Writes the lower left corners of each tier's cells, and the centres of any terminals.
 *
 * @example
 * await writeStack((await stack(design)).stack, 'case2.out')
 */
export async function writeStack(stack: Stack, path: string): Promise<void> {
  const { design, x, y, tier, terminalX, terminalY } = stack
  requireOutput(path, 'stack', inputsOf(design))
  requireWritableNames(design.cellNames)
  const sections = [...stack.tiers.dies.keys()].reverse().map((own) => {
    const cells = design.movable.filter((cell) => tier[cell] === own)
    const heading = `${design.dies ? DIE_HEADINGS[own] : `TierPlacement ${own}`} ${cells.length}\n`
    return joinedLines(
      heading,
      cells.length,
      (i) => `Inst ${design.cellNames[cells[i]]} ${x[cells[i]]} ${y[cells[i]]}\n`,
    )
  })
  const nets = [...terminalX.keys()].filter((net) => !Number.isNaN(terminalX[net]))
  const terminal = (i: number): string =>
    `Terminal ${design.netNames[nets[i]]} ${terminalX[nets[i]]} ${terminalY[nets[i]]}\n`
  if (design.dies) sections.push(joinedLines(`NumTerminals ${nets.length}\n`, nets.length, terminal))
  await writeWhole(path, Buffer.concat(sections))
}

/**
 * Reads what `writeStack` or a contestant wrote. Every cell must be in it. It need not be legal.
 *
 * @example
 * const { hpwl, isLegal } = await readStack(design, 'result.txt')
 */
export async function readStack(design: Design, path: string): Promise<Stack> {
  const records = await RecordReader.open(path)
  const cells = new Map(Array.from(design.movable, (cell) => [design.cellNames[cell], cell]))
  const nets = new Map(design.dies ? design.netNames.map((name, net) => [name, net]) : [])
  const take = (open: Map<string, number>, what: string): number[] => {
    const index = open.get(records.word(1))
    if (index === undefined) throw records.unexpected(1, `${what} of ${design.name} that has not come before`)
    open.delete(records.word(1))
    return [index, records.number(2, 'an x coordinate'), records.number(3, 'a y coordinate')]
  }
  const [instances, terminals]: number[][][] = [[], []]
  let declared: number | undefined
  let [tier, count] = [-1, design.dies ? 2 : 1]
  while (records.next()) {
    const die = DIE_HEADINGS.findIndex((heading) => records.is(0, heading.toLowerCase()))
    if (design.dies && die >= 0) tier = die
    else if (!design.dies && records.is(0, 'tierplacement'))
      count = Math.max(count, 1 + (tier = records.whole(1, 'a tier', 0, 63)))
    else if (tier >= 0 && records.is(0, 'inst')) instances.push([...take(cells, 'a cell'), tier])
    else if (records.is(0, 'terminal')) terminals.push(take(nets, 'a net'))
    else if (records.is(0, 'numterminals')) declared = records.whole(1, 'a count')
    else
      throw records.unexpected(
        0,
        design.dies ? "'TopDiePlacement' or a line under it" : "'TierPlacement' or a line under it",
      )
  }
  if (cells.size > 0) throw records.error(`expected ${cells.size} more cells, such as '${[...cells.keys()][0]}'`)
  if (design.dies && declared !== terminals.length)
    warnOnConsole(
      `${path}: NumTerminals ${declared === undefined ? 'is missing' : `says ${declared}`}, and there are ${terminals.length}.`,
    )
  records.checkEnd(warnOnConsole)
  const stack = new Stack(design, count)
  for (const [cell, ...place] of instances) [stack.x[cell], stack.y[cell], stack.tier[cell]] = place
  for (const [net, ...centre] of terminals) [stack.terminalX[net], stack.terminalY[net]] = centre
  return stack
}
