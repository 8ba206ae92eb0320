import { randomUUID } from 'node:crypto'
import { existsSync, readdirSync, statSync } from 'node:fs'
import { access, constants, mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join, parse, resolve } from 'node:path'
import { promisify } from 'node:util'
import { gunzip, gzip } from 'node:zlib'
import { InputError, messageOf } from '../model/errors'
import { decode, type Text } from './encoding'
import { MOST_FILE_BYTES } from './limits'

const MOST_GZIP_LAYERS = 4
const MOST_GZIP_RATIO = 1100
const LINES_PER_PIECE = 1024

/** The path itself if it exists, else its gzipped or unzipped twin if that does. */
export function findFile(path: string): string | undefined {
  return twinsOf(path).find((twin) => existsSync(twin))
}

/** The same for a name that another file gives. Windows and macOS overlook its letter case and the form of its accents. */
export function findListedFile(path: string): string | undefined {
  const plain = (name: string): string => name.normalize().toLowerCase()
  const found = findFile(path)
  if (found || !statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) return found
  const wanted = twinsOf(plain(basename(path)))
  const alike = readdirSync(dirname(path)).filter((name) => wanted.includes(plain(name)))
  return alike.length === 1 ? join(dirname(path), alike[0]) : undefined
}

/** The text of a file or of its twin, gzipped or not, in any encoding that `decode` knows. */
export async function readText(path: string): Promise<string> {
  return (await readPieces(path, Infinity))[0]
}

/** The same in whole lines of about `pieceBytes` at a time. UTF-16 stays in one piece. */
export async function readPieces(path: string, pieceBytes?: number): Promise<string[]> {
  return (await readDecoded(path, pieceBytes)).pieces
}

export async function readDecoded(path: string, pieceBytes: number = 2 ** 26): Promise<Text> {
  const found = findFile(path)
  if (!found) throw new InputError(`${path}: no such file.`)
  try {
    requireSize((await stat(found)).size, 'it has')
    const text = decode(await unzipped(await readFile(found)), pieceBytes)
    if (text.pieces[0].slice(0, 4096).includes('\0')) throw new Error('it is not text')
    return text
  } catch (error) {
    throw new InputError(`${found}: cannot be read (${messageOf(error)}).`)
  }
}

/** What lies under every layer of gzip. Benchmark archives hold files that were zipped twice. */
export async function unzipped(stored: Buffer): Promise<Buffer> {
  let bytes = stored
  for (let layers = 0; bytes[0] === 0x1f && bytes[1] === 0x8b; layers++) {
    if (layers === MOST_GZIP_LAYERS) throw new Error(`it is zipped more than ${layers} times`)
    // The last four bytes announce the size. In a file that was cut short they are noise, which no real ratio explains.
    const announced = bytes.length > 18 ? bytes.readUInt32LE(bytes.length - 4) : 0
    if (announced < bytes.length * MOST_GZIP_RATIO) requireSize(announced, 'it is cut short, or unzips to')
    bytes = await promisify(gunzip)(bytes, { maxOutputLength: MOST_FILE_BYTES })
  }
  return bytes
}

/** A word of a file as an error quotes it: brief, and with nothing that a terminal would obey. */
export function shown(word: string): string {
  return `'${word.slice(0, 60).replace(/\p{Cc}/gu, '?')}'`
}

/** Parses a JSON file, with the file's name in any error. */
export async function readJson(path: string): Promise<unknown> {
  const text = await readText(path)
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new InputError(`${path}: not JSON (${messageOf(error)}).`)
  }
}

/** Writes a file whole or not at all, making its folder. A name that ends in .gz is gzipped, unless `asItIs`. */
export function writeWhole(
  path: string,
  content: string | Uint8Array,
  options: { asItIs?: boolean } = {},
): Promise<void> {
  return writeTogether([[path, () => content]], options)
}

/** The same for files that belong together: none is replaced until all have been written. */
export async function writeTogether(
  files: readonly [path: string, content: () => string | Uint8Array][],
  { asItIs = false }: { asItIs?: boolean } = {},
): Promise<void> {
  const drafts = new Map<string, string>()
  let path = ''
  try {
    for (const [name, content] of files) {
      path = name
      const bytes = !asItIs && /\.gz$/i.test(path) ? await promisify(gzip)(content()) : content()
      const existing = await stat(path).catch(() => undefined)
      // A device or a pipe must be written to, not replaced. So must the file behind a link.
      if (existing && !existing.isFile()) await writeFile(path, bytes)
      else {
        const target = existing ? await realpath(path) : path
        const draft = join(dirname(target), `.${randomUUID()}.tmp`)
        drafts.set(draft, target)
        await mkdir(dirname(target), { recursive: true })
        await writeFile(draft, bytes, { mode: existing?.mode })
      }
    }
    for (const [draft, target] of drafts) await rename(draft, target)
  } catch (error) {
    for (const draft of drafts.keys()) await rm(draft, { force: true }).catch(() => {})
    const reason = [...drafts].reduce((text, [draft, target]) => text.replaceAll(draft, target), messageOf(error))
    throw new InputError(`${path}: cannot be written (${reason}).`)
  }
}

/** The lines of a file that may be too long for one string. */
export function joinedLines(head: string, count: number, line: (index: number) => string): Buffer {
  const pieces = [Buffer.from(head)]
  for (let first = 0; first < count; first += LINES_PER_PIECE) {
    let text = ''
    for (let i = first; i < Math.min(count, first + LINES_PER_PIECE); i++) text += line(i)
    pieces.push(Buffer.from(text))
  }
  return Buffer.concat(pieces)
}

/** Fails now, and not after a long run, if a file could not be written. */
export async function requireWritable(path: string): Promise<void> {
  let existing = resolve(path)
  while (!existsSync(existing)) existing = dirname(existing)
  const isFolder = (await stat(existing)).isDirectory()
  if (existing === resolve(path) && isFolder) throw new InputError(`${path}: cannot be written (it is a folder).`)
  if (existing !== resolve(path) && !isFolder)
    throw new InputError(`${path}: cannot be written (${existing} is not a folder).`)
  await access(existing, constants.W_OK).catch((error: unknown) => {
    throw new InputError(`${path}: cannot be written (${messageOf(error)}).`)
  })
}

/** A file's name without its folder and its ending, gzipped or not. */
export function stemOf(path: string): string {
  return parse(path.replace(/\.gz$/i, '')).name
}

function twinsOf(path: string): string[] {
  return [path, path.endsWith('.gz') ? path.slice(0, -3) : `${path}.gz`]
}

function requireSize(bytes: number, verb: string): void {
  if (bytes > MOST_FILE_BYTES) throw new Error(`${verb} ${(bytes / 2 ** 30).toFixed(1)} GB, and the limit is 2 GB`)
}
