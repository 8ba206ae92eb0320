import { randomUUID } from 'node:crypto'
import { chmodSync, createReadStream, existsSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { access, constants, readFile, stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import { InputError, messageOf } from '../model/errors'
import { decode, type Text } from './encoding'
import { requireSize, unzipped } from './gzip'
import { expandHome, findFile, physicalPath } from './paths'
import { withTemporary } from './temporary'

/** Lines that are joined into one string at a time, which keeps each far below the longest that JavaScript allows. */
const LINES_PER_PIECE = 1024

/** The text of a file, in any encoding that `decode` knows. A missing file is also looked for with or without `.gz`. */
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
    const text = decode(await unzipped(await storedBytes(found)), pieceBytes)
    if (text.pieces[0].slice(0, 4096).includes('\0')) throw new Error('it is not text')
    return text
  } catch (error) {
    throw new InputError(`${found}: cannot be read (${messageOf(error)}).`)
  }
}

export async function readBytes(path: string): Promise<Buffer> {
  const found = findFile(path)
  if (!found) throw new InputError(`${path}: no such file.`)
  return storedBytes(found).catch((error: unknown) => {
    throw new InputError(`${found}: cannot be read (${messageOf(error)}).`)
  })
}

async function storedBytes(path: string): Promise<Buffer> {
  const facts = await stat(path)
  requireSize(facts.size, 'it has')
  if (facts.isFile()) return readFile(path)
  // A pipe or a device does not say how much is to come.
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    if (size === 0 && chunk.every((byte) => byte === 0)) throw new Error('it is not text')
    chunks.push(chunk)
    requireSize((size += chunk.length), 'it goes on past')
  }
  return Buffer.concat(chunks)
}

/** A word of a file as an error quotes it: shortened, and with no control characters. */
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
  const plans = files.map(([path, content]) => {
    const target = physicalPath(path)
    return { path, content, target, draft: join(dirname(target), draftName()) }
  })
  let current = plans[0]
  const write = async (): Promise<void> => {
    const drafted: typeof plans = []
    for (current of plans) {
      const { path, content, target, draft } = current
      const bytes = !asItIs && /\.gz$/i.test(path) ? await promisify(gzip)(content()) : content()
      const existing = existsSync(expandHome(path)) ? statSync(expandHome(path)) : undefined
      // A device or a pipe must be written to, not replaced. So must the file behind a link.
      if (existing && !existing.isFile()) await writeFile(expandHome(path), bytes)
      else {
        // Created synchronously, so that it cannot appear after a signal handler has removed the temporary files.
        mkdirSync(dirname(target), { recursive: true })
        writeFileSync(draft, '', { mode: existing && existing.mode | constants.S_IWUSR })
        await writeFile(draft, bytes, { flag: 'r+' })
        if (existing && !(existing.mode & constants.S_IWUSR)) chmodSync(draft, existing.mode)
        drafted.push(current)
      }
    }
    // Renamed synchronously, so that no signal handler runs between two of the files.
    for (current of drafted) renameSync(current.draft, current.target)
  }
  await withTemporary(
    plans.map(({ draft }) => draft),
    write,
  ).catch((error: unknown) => {
    const { path, draft, target } = current
    throw new InputError(`${path}: cannot be written (${messageOf(error).replaceAll(draft, target)}).`)
  })
}

/** A temporary name for a file while it is being written. */
export function draftName(): string {
  return `.${randomUUID()}.tmp`
}

export function isDraftName(name: string): boolean {
  return /^\.[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/.test(name)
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
  const target = physicalPath(path)
  let existing = target
  while (!existsSync(existing)) existing = dirname(existing)
  const isFolder = (await stat(existing)).isDirectory()
  if (existing === target ? isFolder : /[/\\]$/.test(path))
    throw new InputError(`${path}: cannot be written (it is a folder).`)
  if (existing !== target && !isFolder)
    throw new InputError(`${path}: cannot be written (${existing} is not a folder).`)
  await access(existing, constants.W_OK).catch((error: unknown) => {
    throw new InputError(`${path}: cannot be written (${messageOf(error)}).`)
  })
}
