import { isUtf8 } from 'node:buffer'
import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { access, constants, mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname, parse, resolve } from 'node:path'
import { promisify } from 'node:util'
import { gunzip, gzip } from 'node:zlib'
import { InputError, messageOf } from '../model/errors'

/** The path itself if it exists, else its gzipped or unzipped twin if that does. */
export function findFile(path: string): string | undefined {
  return [path, path.endsWith('.gz') ? path.slice(0, -3) : `${path}.gz`].find((twin) => existsSync(twin))
}

/** The text of a file or of its twin, gzipped or not: UTF-8, UTF-16 with a byte-order mark, or else Latin-1. */
export async function readText(path: string): Promise<string> {
  return (await readPieces(path, Infinity))[0]
}

/** The same in whole lines of about `pieceBytes` at a time, since a string holds only 512 MB. UTF-16 stays in one piece. */
export async function readPieces(path: string, pieceBytes: number = 2 ** 26): Promise<string[]> {
  const found = findFile(path)
  if (!found) throw new InputError(`${path}: no such file.`)
  try {
    const stored = await readFile(found)
    const bytes = stored[0] === 0x1f && stored[1] === 0x8b ? await promisify(gunzip)(stored) : stored
    if (bytes[0] === 0xff && bytes[1] === 0xfe) return [bytes.toString('utf16le', 2)]
    if (bytes[0] === 0xfe && bytes[1] === 0xff) return [bytes.swap16().toString('utf16le', 2)]
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1'
    const pieces: string[] = []
    for (let start = 0; start < bytes.length || pieces.length === 0;) {
      const end = bytes.indexOf('\n', Math.min(start + pieceBytes, bytes.length)) + 1 || bytes.length
      pieces.push(bytes.toString(encoding, start, end))
      start = end
    }
    return pieces.with(0, pieces[0].replace(/^\ufeff/, ''))
  } catch (error) {
    throw new InputError(`${found}: cannot be read (${messageOf(error)}).`)
  }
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

/** Writes a file whole or not at all, making its folder. A name that ends in .gz is gzipped. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  const bytes = path.endsWith('.gz') ? await promisify(gzip)(content) : content
  const draft = `${path}.${randomUUID()}.tmp`
  try {
    const existing = await stat(path).catch(() => undefined)
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) return await writeFile(path, bytes)
    await mkdir(dirname(path), { recursive: true })
    await writeFile(draft, bytes)
    await rename(draft, path)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {})
    throw new InputError(`${path}: cannot be written (${messageOf(error).replaceAll(draft, path)}).`)
  }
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
  return parse(path.replace(/\.gz$/, '')).name
}
