// Everything that touches tslab's internals is in this file. Its version is pinned for that reason.
import { existsSync, realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, relative, sep } from 'node:path'
import type * as TypeScript from '@tslab/typescript-for-tslab'
import type { Converter } from 'tslab/dist/converter'
import type { Publisher, Router, Socket } from 'zeromq'
import { packageRoot } from '../lib/package'

export type { Converter, Diagnostic, SideOutput } from 'tslab/dist/converter'

/** Packages that a cell can import from any folder: from the user's own if it is there, else from placelab's. */
export const BUNDLED_PACKAGES: readonly string[] = ['danfojs', 'simple-statistics', 'zod']

const fromTslab = createRequire(require.resolve('tslab'))
const compilerPath = fromTslab.resolve('@tslab/typescript-for-tslab')

/** The TypeScript that tslab embeds, which checks every cell. */
export const ts = fromTslab(compilerPath) as typeof TypeScript

// tslab takes no compiler options, so it is handed a compiler that adds ours. Its exports are read-only, hence the copy.
const { Completions } = ts as unknown as { Completions: Record<string, (...args: unknown[]) => unknown> }
require.cache[compilerPath]!.exports = Object.defineProperty(
  {
    ...ts,
    createWatchCompilerHost: (files: string[], options: TypeScript.CompilerOptions, ...rest: [TypeScript.System]) =>
      ts.createWatchCompilerHost(files, { ...options, ...cellOptions(process.cwd()) }, ...rest),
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
  },
  '__esModule',
  { value: true },
)
const converter = fromTslab('./converter') as typeof import('tslab/dist/converter')
const jupyter = fromTslab('./jupyter') as {
  ZmqServer: new (handler: { close(): void }, connectionFile: string) => ZmqServer
}

export const { isCompleteCode } = converter
export const { printQuickInfo } = fromTslab('./inspect') as { printQuickInfo: (info: TypeScript.QuickInfo) => string }

/** The type checker for cells, rooted in the working directory. */
export function createConverter(): Converter {
  return converter.createConverter()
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
    types: ['node'],
    baseUrl: folder,
    paths,
  }
}

function packageFolder(name: string, from: string): string | undefined {
  const candidates = createRequire(join(from, 'cell.js')).resolve.paths(name)!
  const modules = candidates.find((folder) => existsSync(join(folder, name, 'package.json')))
  return modules && realpathSync(join(modules, name))
}

interface ZmqServer {
  readonly connInfo: { key: string; transport: string; ip: string }
  readonly iopub: Publisher
  readonly control: Router
  init(): Promise<void>
  close(): void
}

/** tslab's five sockets and heartbeat, with the messages left to us. */
export class Sockets extends jupyter.ZmqServer {
  constructor(
    connectionFile: string,
    private readonly receive: (socket: Router, frames: Buffer[]) => void,
  ) {
    super({ close() {} }, connectionFile)
  }

  protected handleShellMessage(socket: Router, ...frames: Buffer[]): void {
    this.receive(socket, frames)
  }

  protected async bindSocket(socket: Socket, port: number): Promise<void> {
    // With a limit on its queue, a burst of output would drop messages, and the cell would never be seen to end.
    Object.assign(socket, { sendHighWaterMark: 0, sendTimeout: 0, linger: 1000 })
    const { transport, ip } = this.connInfo
    await socket.bind(transport === 'ipc' ? `ipc://${ip}-${port}` : `${transport}://${ip}:${port}`)
  }
}
