import { basename, dirname, join } from 'node:path'
import { type Design, DIRECTIONS } from '../../model/design'
import { InputError } from '../../model/errors'
import { Placement } from '../../model/placement'
import { decimal } from '../decimal'
import { writeWhole } from '../files'
import { formatPlacement } from './pl'
import { formatRows } from './scl'

const UNWRITABLE_NAME = /[\s:#]/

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
  const unwritable = [...design.cellNames, ...design.netNames].find((name) => UNWRITABLE_NAME.test(name))
  if (unwritable) throw new InputError(`Bookshelf cannot hold the name '${unwritable}': it has a space, : or #.`)

  const stem = basename(aux, '.aux').split(UNWRITABLE_NAME).join('_')
  const netNames = namesForAllNets(design)
  const contents = {
    nodes: () => formatNodes(design),
    nets: () => formatNets(design, netNames),
    wts: () => formatWeights(design, netNames),
    pl: () => formatPlacement(placement),
    scl: () => formatRows(design.rows),
  }
  for (const [extension, format] of Object.entries(contents)) {
    await writeWhole(join(dirname(aux), `${stem}.${extension}${gzip ? '.gz' : ''}`), format())
  }
  const listed = Object.keys(contents).map((extension) => `${stem}.${extension}`)
  await writeWhole(aux, `RowBasedPlacement : ${listed.join(' ')}\n`)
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

function formatNodes({ cellNames, width, height, kind, movable }: Design): string {
  const lines = cellNames.map(
    (name, cell) => `${name} ${width[cell]} ${height[cell]}${['', ' terminal', ' terminal_NI'][kind[cell]]}\n`,
  )
  const terminals = cellNames.length - movable.length
  return `UCLA nodes 1.0\n\nNumNodes : ${cellNames.length}\nNumTerminals : ${terminals}\n\n${lines.join('')}`
}

function formatNets(design: Design, netNames: string[]): string {
  const { netStart, cellNames, pinCell, pinDirection, pinX, pinY } = design
  const blocks = netNames.map((name, net) => {
    const lines = [`NetDegree : ${design.degree(net)} ${name}\n`]
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      lines.push(
        `  ${cellNames[pinCell[pin]]} ${DIRECTIONS[pinDirection[pin]]} : ${decimal(pinX[pin])} ${decimal(pinY[pin])}\n`,
      )
    }
    return lines.join('')
  })
  return `UCLA nets 1.0\n\nNumNets : ${design.netCount}\nNumPins : ${design.pinCount}\n\n${blocks.join('')}`
}

function formatWeights({ netWeight }: Design, netNames: string[]): string {
  const lines = netNames.map((name, net) => (netWeight[net] === 1 ? '' : `${name} ${netWeight[net]}\n`))
  return `UCLA wts 1.0\n\n${lines.join('')}`
}
