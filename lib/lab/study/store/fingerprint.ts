import { createHash } from 'node:crypto'
import { statSync } from 'node:fs'
import { basename } from 'node:path'
import { types } from 'node:util'
import { z } from 'zod'
import { Design } from '../../../core/model/design'
import { Closures, freeVariables } from '../../../core/reflection/closures'
import { harmlessModules, loadedLibraries } from '../copy/libraries'
import { isNative, opaqueKind } from '../copy/values'
import { pack } from '../../../core/formats/packing'

/** A value whose changes cannot be seen. The message names it. */
export class UntraceableError extends Error {}

const MOST_FUNCTIONS = 500
const MOST_DEPTH = 200
const STANDARD_GLOBALS = new Set(['require', ...Object.getOwnPropertyNames(globalThis)])

/**
 * A digest of an object and of all that its behaviour depends on: the source of its functions, the values of the
 * variables that they capture, and so on down. What a library exports counts by name. Files that it reads do not count.
 */
export function fingerprint(part: object, ignoredKeys: readonly string[] = []): string {
  const walk = new Walk()
  try {
    walk.members(part, 0, ignoredKeys)
    return walk.hash.digest('hex')
  } finally {
    walk.closures.close()
  }
}

class Walk {
  readonly hash = createHash('sha256')
  readonly closures = new Closures()
  private readonly exported = libraryExports()
  private readonly seen = new Map<unknown, number>()
  private functionCount = 0

  members(object: object, depth: number, ignoredKeys: readonly (string | symbol)[] = []): void {
    for (const key of Reflect.ownKeys(object).filter((own) => !ignoredKeys.includes(own))) {
      const { value, get } = Reflect.getOwnPropertyDescriptor(object, key)! as { value?: unknown; get?: unknown }
      this.note(String(key))
      this.value(get ?? value, depth + 1)
    }
    const prototype = Object.getPrototypeOf(object) as object | null
    if (prototype === Object.prototype || prototype === Array.prototype || prototype === Function.prototype) return
    this.value(prototype, depth + 1)
    if (typeof object !== 'function') this.value(this.closures.privateFields(object), depth + 1)
  }

  private value(value: unknown, depth: number): void {
    if (Object(value) !== value) return this.note(`${typeof value} ${String(value)}`)
    const object = value as object
    const label = this.exported.get(object) ?? this.seen.get(object)
    if (label !== undefined) return this.note(`known ${label}`)
    this.seen.set(object, this.seen.size)
    if (depth > MOST_DEPTH) throw new UntraceableError('data that is nested too deeply')
    const kind = opaqueKind(object)
    if (kind) throw new UntraceableError(`a ${kind}`)
    if (object instanceof Design) this.hash.update(pack(object.toData()))
    else if (object instanceof z.ZodType)
      this.note(JSON.stringify(z.toJSONSchema(object, { io: 'input', unrepresentable: 'any' })))
    else if (ArrayBuffer.isView(object)) {
      this.note(`${object.constructor.name} ${object.byteLength}`)
      this.hash.update(new Uint8Array(object.buffer, object.byteOffset, object.byteLength))
    } else if (types.isAnyArrayBuffer(object)) this.value(new Uint8Array(object), depth)
    else if (types.isMap(object) || types.isSet(object)) this.value([...object], depth + 1)
    else if (types.isDate(object) || types.isRegExp(object))
      this.note(String(types.isDate(object) ? object.getTime() : object))
    else if (typeof object === 'function') this.callable(object as () => unknown, depth)
    else this.members(object, depth)
  }

  private callable(callable: () => unknown, depth: number): void {
    if (++this.functionCount > MOST_FUNCTIONS) throw new UntraceableError(`more than ${MOST_FUNCTIONS} functions`)
    const source = Function.prototype.toString.call(callable)
    if (isNative(callable)) {
      if (callable.name.startsWith('bound ')) throw new UntraceableError('a bound function')
      return this.note(source)
    }
    this.note(source)
    const names = freeVariables(source)
    if (!names || names.includes('eval')) throw new UntraceableError('a function whose variables cannot be listed')
    const captured = this.closures.captured(callable, names)
    for (const name of names) {
      if (name === 'globalThis' || name === 'global') throw new UntraceableError(name)
      this.note(name)
      if (captured.has(name)) this.value(captured.get(name), depth + 1)
      else if (!STANDARD_GLOBALS.has(name)) this.value(Reflect.get(globalThis, name), depth + 1)
    }
    this.members(callable, depth, ['length', 'name', 'arguments', 'caller'])
  }

  private note(text: string): void {
    this.hash.update(`${text.length} ${text}`)
  }
}

/** A name for each thing that placelab, Node or an installed package exports. A package's files count by their date. */
function libraryExports(): Map<unknown, string> {
  const labels = new Map<unknown, string>()
  const files = [...loadedLibraries()].map(({ file, ourName, exported }): [string, object] => [
    `${basename(file)} ${ourName ? '' : statSync(file, { throwIfNoEntry: false })?.mtimeMs}`,
    exported,
  ])
  for (const [source, exported] of [...harmlessModules(), ...files]) {
    labels.set(exported, source)
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(exported)) as [
      string,
      { value?: unknown },
    ][]) {
      if (!labels.has(value)) labels.set(value, `${source} ${name}`)
      if (typeof value === 'function') labels.set(value.prototype, `${source} ${name}.prototype`)
    }
  }
  return labels
}
