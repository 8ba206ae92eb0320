import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** The package's folder, whether this file runs from `lib/` or from `dist/lib/`. */
export const packageRoot: string = [dirname(__dirname), dirname(dirname(__dirname))].find((folder) =>
  existsSync(join(folder, 'package.json')),
)!

/** The version of placelab that is running. */
export const version: string = (
  JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string }
).version
