// Everything that touches tslab's internals is in this file. Its version is pinned for that reason.
import { existsSync, realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, relative, sep } from 'node:path'
import type * as TypeScript from '@tslab/typescript-for-tslab'
import type { Converter } from 'tslab/dist/converter'
import { packageRoot } from '../lib/package'

export type { Converter, Diagnostic } from 'tslab/dist/converter'

/** Packages that a cell can import from any folder: from the user's own if it is there, else from placelab's. */
export const BUNDLED_PACKAGES: readonly string[] = ['danfojs', 'simple-statistics', 'zod']

const fromTslab = createRequire(require.resolve('tslab'))
const compilerPath = fromTslab.resolve('@tslab/typescript-for-tslab')

/** The TypeScript that tslab embeds, which checks every cell. */
export const ts = fromTslab(compilerPath) as typeof TypeScript

type Builder = TypeScript.EmitAndSemanticDiagnosticsBuilderProgram

const NO_WATCHER: TypeScript.FileWatcher = { close() {} }

/** Hears how a type checker uses the disk. It watches nothing itself. */
export interface DiskListener {
  /** It has read this file or folder, or looked for it. */
  uses(path: string): void
  /** `onChange` makes it read this source file again. */
  watches(path: string, onChange: () => void): void
}

/** For the converter that is being made. */
let pending: { folder: string; listener: DiskListener }

/** What tslab's build of TypeScript has beyond the usual. */
interface Additions {
  Completions: Record<string, (...args: unknown[]) => unknown>
  getPreEmitDiagnosticsOfFiles: (...args: unknown[]) => TypeScript.Diagnostic[]
}

const { Completions, getPreEmitDiagnosticsOfFiles } = ts as unknown as Additions
/** It matters only where files are emitted, and would forbid an import from another folder. */
const OUTSIDE_ROOT = 6059

/** tslab takes no compiler options, so it is handed a compiler that adds ours. Its exports are read-only, hence the copy. */
const compiler = {
  ...ts,
  __esModule: true,
  // tslab allows one timer, and each of TypeScript's own watchers would start another at any moment.
  sys: { ...ts.sys, watchFile: () => NO_WATCHER, watchDirectory: () => NO_WATCHER },
  createWatchCompilerHost: hostForCells,
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]) {
    // A type that a declaration cannot name is no fault of the cell. Later cells see it as `any`.
    const options = { ...program.getCompilerOptions(), declaration: false }
    const undeclared = Object.assign(Object.create(program) as object, { getCompilerOptions: () => options })
    return getPreEmitDiagnosticsOfFiles(undeclared, files).filter(({ code }) => code !== OUTSIDE_ROOT)
  },
  Completions: {
    // Completing a member with a symbol for its key asks the host about files, and tslab's host is empty.
    getCompletionsAtPositionForTslab: (_host: unknown, program: TypeScript.Program, ...rest: unknown[]) =>
      Completions.getCompletionsAtPositionForTslab(
        {
          ...ts.sys,
          useCaseSensitiveFileNames: () => true,
          getCompilationSettings: () => program.getCompilerOptions(),
        },
        program,
        ...rest,
      ),
  },
}
require.cache[compilerPath]!.exports = compiler
const converter = fromTslab('./converter') as typeof import('tslab/dist/converter')
require.cache[compilerPath]!.exports = ts

export const { isCompleteCode } = converter
export const { printQuickInfo } = fromTslab('./inspect') as { printQuickInfo: (info: TypeScript.QuickInfo) => string }

/** The type checker for cells, rooted in a folder. */
export function createConverter(folder: string, listener: DiskListener): Converter {
  pending = { folder, listener }
  compiler.sys.getCurrentDirectory = () => folder
  return converter.createConverter()
}

function hostForCells(
  files: string[],
  options: TypeScript.CompilerOptions,
  sys: TypeScript.System,
  _createProgram: null,
  ...reporting: [TypeScript.DiagnosticReporter, TypeScript.WatchStatusReporter]
): TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<Builder> {
  const { folder, listener } = pending
  const noting =
    <Answer>(ask: (path: string) => Answer) =>
    (path: string) => {
      if (!files.includes(path)) listener.uses(path)
      return ask(path)
    }
  const watchFile: typeof sys.watchFile = (path, callback) => {
    listener.watches(path, () => callback(path, ts.FileWatcherEventKind.Changed))
    return sys.watchFile!(path, callback)
  }
  const noted = Object.assign(Object.create(sys) as TypeScript.System, {
    readFile: noting((path) => sys.readFile(path)),
    fileExists: noting((path) => sys.fileExists(path)),
    directoryExists: noting((path) => sys.directoryExists(path)),
    watchFile,
  })
  // Only the cell's own declarations are wanted. tslab would emit local files too, and fails on those of other folders.
  const createProgram: TypeScript.CreateProgram<Builder> = (...given) => {
    const builder = ts.createEmitAndSemanticDiagnosticsBuilderProgram(...given)
    const emit: typeof builder.emit = (file, write, _token, _onlyDeclarations, transformers) => {
      if (!files.includes(file!.fileName)) return { emitSkipped: true, diagnostics: [] }
      const program = builder.getProgram() as { emit(...args: unknown[]): TypeScript.EmitResult }
      // The last argument asks for the declarations even if one of them has an error.
      return program.emit(file, write, undefined, undefined, transformers, true)
    }
    return Object.assign(Object.create(builder) as typeof builder, { emit })
  }
  return ts.createWatchCompilerHost(files, { ...options, ...cellOptions(folder) }, noted, createProgram, ...reporting)
}

function cellOptions(folder: string): TypeScript.CompilerOptions {
  const near = (...parts: string[]): string[] => [relative(folder, join(...parts)).replaceAll(sep, '/')]
  const bundled = BUNDLED_PACKAGES.filter((name) => !packageFolder(name, folder))
  const paths: Record<string, string[]> = {
    placelab: near(packageRoot, 'dist/lib/index.d.ts'),
    ...Object.fromEntries(bundled.map((name) => [name, near(packageFolder(name, packageRoot)!)])),
    // One cell's declarations must be able to name any type for the next, and TypeScript names none by a path that
    // leads into another node_modules.
    'placelab-dependency/*': near(packageFolder('danfojs', packageRoot)!, '../*'),
    'placelab/*': near(packageRoot, '*'),
  }
  return {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ['lib.es2023.d.ts'],
    // With real top-level await, `for await` is allowed too.
    disableTopLevelAwait: false,
    typeRoots: [dirname(packageFolder('@types/node', packageRoot)!)],
    types: ['node', join(packageRoot, 'dist/kernel/cell/array-copies')],
    baseUrl: folder,
    paths,
  }
}

function packageFolder(name: string, from: string): string | undefined {
  const candidates = createRequire(join(from, 'cell.js')).resolve.paths(name)!
  const modules = candidates.find((folder) => existsSync(join(folder, name, 'package.json')))
  return modules && realpathSync(join(modules, name))
}
