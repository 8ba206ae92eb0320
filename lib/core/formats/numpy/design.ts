// A design and a placement as NumPy arrays. docs/python.md lists them.
import { indices } from '../../model/arrays'
import { constrain } from '../../model/constrain'
import { CellKind, Design, type DesignData, DIRECTIONS, type Row } from '../../model/design'
import { InputError, messageOf } from '../../model/errors'
import { ORIENTATIONS } from '../../model/geometry'
import type { Placement } from '../../model/placement'
import { placementOfNamed } from '../named-positions'
import { pack, unpack } from '../packing'
import { stemOf } from '../paths'
import type { Warn } from '../warnings'
import { formatNpy } from './npy'
import { Npz, writeNpz } from './npz'

const ROW_FIELDS = ['x', 'y', 'width', 'height', 'siteWidth'] as const

/** What has no array of its own. It belongs to the cells and pins that it was saved with. */
interface Extra {
  readonly counts: readonly number[]
  readonly fields: Partial<DesignData>
  readonly rowOrientations: readonly (number | null)[]
}

export function writeNpzPlacement(placement: Placement, path: string): Promise<void> {
  return writeNpz(path, placementArrays(placement))
}

/** Without `cellNames`, the arrays are in the design's order. */
export async function readNpzPlacement(design: Design, path: string): Promise<Placement> {
  const npz = await Npz.open(path)
  const names = npz.has('cellNames') ? npz.texts('cellNames', [NaN]) : design.cellNames
  const [x, y] = ['x', 'y'].map((axis) => npz.numbers(axis, [names.length]))
  const orientation = npz.has('orientation')
    ? npz.counts('orientation', names.length, ORIENTATIONS.length - 1)
    : undefined
  return placementOfNamed(design, path, { names, x, y, orientation })
}

export function writeNpzDesign(placement: Placement, path: string): Promise<void> {
  const { design } = placement
  const { name, width, height, kind, netNames, netWeight, netStart, pinCell, pinX, pinY, pinDirection, rows, ...rest } =
    design.toData()
  const arrays = { width, height, kind, netNames, netWeight, netStart, pinCell, pinX, pinY, pinDirection }
  // A known optimum would not outlive a change to the arrays.
  const dropped = {
    cellNames: undefined,
    givenX: undefined,
    givenY: undefined,
    givenOrientation: undefined,
    optimum: undefined,
    def: undefined,
  }
  const extra: Extra = {
    counts: countsOf(design),
    fields: { ...rest, ...dropped },
    rowOrientations: rows.map((row) => row.orientation ?? null),
  }
  const hasExtra = Object.values(extra.fields).some(Boolean)
  return writeNpz(path, {
    name: formatNpy([name], []),
    ...placementArrays(placement),
    ...Object.fromEntries(Object.entries(arrays).map(([key, values]) => [key, formatNpy(values)])),
    rows: formatNpy(Float64Array.from(rows.flatMap((row) => ROW_FIELDS.map((field) => row[field]))), [
      rows.length,
      ROW_FIELDS.length,
    ]),
    ...(hasExtra && { extra: formatNpy(new Uint8Array(pack(extra))) }),
  })
}

export async function readNpzDesign(path: string, warn: Warn): Promise<Design> {
  const npz = await Npz.open(path)
  const width = npz.numbers('width', [NaN], 0)
  const pinCell = npz.counts('pinCell', NaN, width.length - 1)
  const netStart = npz.counts('netStart', NaN, pinCell.length)
  if (
    netStart[0] !== 0 ||
    netStart.at(-1) !== pinCell.length ||
    netStart.some((start, net) => start < netStart[net - 1])
  )
    throw npz.error('netStart', `must rise from 0 to the number of pins, ${pinCell.length}`)
  const [cells, nets, pins] = [width.length, netStart.length - 1, pinCell.length]
  const numbers = (name: string, length: number, usual: number = 0, least?: number): Float64Array =>
    npz.has(name) ? npz.numbers(name, [length], least) : new Float64Array(length).fill(usual)
  const codes = (name: string, length: number, most: number): Uint8Array =>
    npz.has(name) ? Uint8Array.from(npz.counts(name, length, most)) : new Uint8Array(length)
  const cellNames = npz.has('cellNames')
    ? npz.texts('cellNames', [cells])
    : Array.from(indices(cells), (cell) => `c${cell}`)
  if (new Set(cellNames).size < cells) throw npz.error('cellNames', 'has a name twice')
  const kind = codes('kind', cells, CellKind.overlay)
  const [givenX, givenY] = ['x', 'y'].map((axis) =>
    kind.some(Boolean) ? npz.numbers(axis, [cells]) : numbers(axis, cells),
  )
  const sides = npz.numbers('rows', [NaN, ROW_FIELDS.length])
  const rowCount = sides.length / ROW_FIELDS.length
  const extra = extraOf(npz, [cells, pins, rowCount])
  const rows = Array.from({ length: rowCount }, (_, i): Row => {
    const [x, y, wide, height, siteWidth] = sides.subarray(ROW_FIELDS.length * i, ROW_FIELDS.length * (i + 1))
    const orientation = extra?.rowOrientations[i] ?? undefined
    return { x, y, width: wide, height, siteWidth, ...(orientation !== undefined && { orientation }) }
  })
  const { constraints = [], ...fields } = extra?.fields ?? {}
  const design = new Design({
    ...fields,
    ...{
      name: npz.has('name') ? npz.texts('name', [])[0] : stemOf(path),
      cellNames,
      width,
      kind,
      givenX,
      givenY,
      rows,
      netStart,
      pinCell,
    },
    height: npz.numbers('height', [cells], 0),
    givenOrientation: codes('orientation', cells, ORIENTATIONS.length - 1),
    netNames: npz.has('netNames') ? npz.texts('netNames', [nets]) : new Array<string>(nets).fill(''),
    netWeight: numbers('netWeight', nets, 1, 0),
    ...{
      pinX: numbers('pinX', pins),
      pinY: numbers('pinY', pins),
      pinDirection: codes('pinDirection', pins, DIRECTIONS.length - 1),
    },
    // Preplaced cells are fixed already, and the other constraints are checked against the arrays as they are now.
    ...(constraints.some((own) => own.kind === 'preplaced') && {
      constraints: constraints.filter((own) => own.kind === 'preplaced'),
    }),
  })
  npz.warnOfUnread(warn)
  return constrain(
    design,
    constraints.filter((own) => own.kind !== 'preplaced'),
  )
}

function placementArrays({ design, x, y, orientation }: Placement): Record<string, Uint8Array> {
  return {
    cellNames: formatNpy(design.cellNames),
    x: formatNpy(x),
    y: formatNpy(y),
    orientation: formatNpy(orientation),
  }
}

function countsOf({ cellCount, pinCount, rows }: Design): number[] {
  return [cellCount, pinCount, rows.length]
}

function extraOf(npz: Npz, counts: readonly number[]): Extra | undefined {
  if (!npz.has('extra')) return undefined
  try {
    const extra = unpack(Uint8Array.from(npz.counts('extra', NaN, 255))) as Extra
    if (String(extra.counts) === String(counts)) return extra
  } catch (error) {
    throw error instanceof InputError ? error : npz.error('extra', `cannot be read: ${messageOf(error)}`)
  }
  throw npz.error(
    'extra',
    'was saved for other cells, pins or rows. Leave it out, and with it the masters, rails and constraints',
  )
}
