import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { type Design, DIRECTIONS } from '../../model/design'
import { InputError } from '../../model/errors'
import { Placement } from '../../model/placement'
import { decimal } from '../decimal'
import { joinedLines, writeTogether } from '../files'
import { formatPlacement, requireWritableNames, UNWRITABLE } from './pl'
import { formatRows } from './scl'

/**
 * Writes a design, or a placement with its design, as a Bookshelf .aux file and the five files beside it.
 *
 * @example
 * await writeBookshelf(await load('peko01'), 'out/peko01.aux', { gzip: true })
 */
export async function writeBookshelf(
  subject: Design | Placement,
  aux: string,
  { gzip = false }: { gzip?: boolean } = {},
): Promise<void> {
  if (!aux.endsWith('.aux')) throw new InputError(`${aux}: expected a name that ends in .aux.`)
  const placement = subject instanceof Placement ? subject : Placement.given(subject)
  const { design } = placement
  for (const names of [design.cellNames, design.netNames]) requireWritableNames(names)

  const stem = basename(aux, '.aux').split(UNWRITABLE).join('_')
  const netNames = namesForAllNets(design)
  const contents = {
    nodes: () => formatNodes(design),
    nets: () => formatNets(design, netNames),
    wts: () => formatWeights(design, netNames),
    pl: () => formatPlacement(placement),
    scl: () => formatRows(design.rows),
  }
  const listed = Object.keys(contents).map((extension) => `${stem}.${extension}`)
  const paths = listed.map((name) => join(dirname(aux), name))
  // Plain files of an earlier design would be read in place of the zipped ones.
  const ending = gzip && paths.some((path) => existsSync(path)) ? '.gz' : ''
  await writeTogether([
    ...Object.values(contents).map((format, i): [string, typeof format] => [`${paths[i]}${gzip ? '.gz' : ''}`, format]),
    [aux, () => `RowBasedPlacement : ${listed.map((name) => `${name}${ending}`).join(' ')}\n`],
  ])
}

/** Weights go by name, so each net needs one of its own. */
function namesForAllNets({ netNames }: Design): string[] {
  const taken = new Set(netNames)
  const used = new Set([''])
  return netNames.map((given, net) => {
    let name = given
    if (used.has(given)) for (name = `n${net}`; taken.has(name);) name += '_'
    used.add(name)
    return name
  })
}

function formatNodes({ cellNames, width, height, kind, movable, cellCount }: Design): Buffer {
  const head = `UCLA nodes 1.0\n\nNumNodes : ${cellCount}\nNumTerminals : ${cellCount - movable.length}\n\n`
  const marks = ['', ' terminal', ' terminal_NI']
  return joinedLines(
    head,
    cellCount,
    (cell) => `${cellNames[cell]} ${decimal(width[cell])} ${decimal(height[cell])}${marks[kind[cell]]}\n`,
  )
}

function formatNets(design: Design, netNames: string[]): Buffer {
  const { netStart, cellNames, pinCell, pinDirection, pinX, pinY, netCount, pinCount } = design
  return joinedLines(`UCLA nets 1.0\n\nNumNets : ${netCount}\nNumPins : ${pinCount}\n\n`, netCount, (net) => {
    let text = `NetDegree : ${design.degree(net)} ${netNames[net]}\n`
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++)
      text += `  ${cellNames[pinCell[pin]]} ${DIRECTIONS[pinDirection[pin]]} : ${decimal(pinX[pin])} ${decimal(pinY[pin])}\n`
    return text
  })
}

function formatWeights({ netWeight, netCount }: Design, netNames: string[]): Buffer {
  return joinedLines('UCLA wts 1.0\n\n', netCount, (net) =>
    netWeight[net] === 1 ? '' : `${netNames[net]} ${netWeight[net]}\n`,
  )
}
