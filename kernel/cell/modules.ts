import Module, { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { types } from 'node:util'
import { packageRoot } from '../../lib/package'
import { BUNDLED_PACKAGES, type SideOutput } from '../tslab'

type Compilable = Module & { _compile(code: string, filename: string): void }

/** Codes with which `require` turns down what `import` may take. */
const NEEDS_IMPORT = [
  'ERR_REQUIRE_ESM',
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_PACKAGE_PATH_NOT_EXPORTED',
  'MODULE_NOT_FOUND',
]

/** Finds what cells import: placelab itself, the user's packages of either module kind, and local TypeScript files. */
export class Modules {
  private readonly compiled = new Map<string, string>()
  private readonly loaded = new Map<string, Module>()
  private readonly importHere: (specifier: string) => Promise<unknown>

  constructor(private readonly folder: string) {
    // A dynamic import resolves from the file that it stands in, so it is given a file in the user's folder.
    const importer = new Module('') as Compilable
    importer._compile('module.exports = (specifier) => import(specifier)', join(folder, 'cell.js'))
    this.importHere = importer.exports as (specifier: string) => Promise<unknown>
  }

  /** Takes local files as the type checker compiled them. When one has changed, they all load anew. */
  update(files: readonly SideOutput[]): void {
    for (const { path, data } of files) this.compiled.set(resolve(path), data)
    if (files.length > 0) this.loaded.clear()
  }

  async import(specifier: string): Promise<unknown> {
    try {
      return asNamespace(this.require(specifier))
    } catch (error) {
      if (NEEDS_IMPORT.includes((error as { code?: string } | undefined)?.code ?? '')) return this.importHere(specifier)
      throw error
    }
  }

  require(specifier: string, folder: string = this.folder): unknown {
    const ours = createRequire(__filename)
    // Always the kernel's own copy: it is the one that displays and interrupts are wired to.
    if (specifier === 'placelab') return ours(join(packageRoot, 'dist/lib'))
    const path = resolve(folder, specifier)
    const local =
      specifier.startsWith('.') && [path, `${path}.js`, join(path, 'index.js')].find((file) => this.compiled.has(file))
    if (local) return this.loadLocal(local)
    const theirs = createRequire(join(folder, 'cell.js'))
    try {
      theirs.resolve(specifier)
    } catch {
      if (BUNDLED_PACKAGES.includes(specifier)) return ours(specifier)
    }
    return theirs(specifier)
  }

  private loadLocal(path: string): unknown {
    if (!this.loaded.has(path)) {
      const local = new Module(path) as Compilable
      local.require = (specifier: string) => this.require(specifier, dirname(path))
      this.loaded.set(path, local)
      try {
        local._compile(this.compiled.get(path)!, path)
      } catch (error) {
        this.loaded.delete(path)
        throw error
      }
    }
    return this.loaded.get(path)!.exports
  }
}

/** A CommonJS module is its own default export. */
function asNamespace(exported: unknown): unknown {
  if (types.isModuleNamespaceObject(exported) || (exported as { __esModule?: boolean } | null)?.__esModule)
    return exported
  return { ...(exported as object), default: exported }
}
