import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { parse } from 'papaparse'
import { packageRoot } from '../../lib/package'
import { designsInFolder, nameOfLoneFile } from '../naming'
import { SUITES } from '../suites'

export interface RemoteFile {
  readonly name: string
  readonly address: string
  /** Of its unzipped bytes, where that is known. */
  readonly sha256?: string
}

/** Where a design comes from: loose files, or one archive. */
export interface Source {
  /** Where its files go, under a data folder: SUITE/DESIGN, or SUITE for a design of one file. */
  readonly folder: string
  readonly files: readonly RemoteFile[]
  readonly isArchive?: boolean
}

type Pin = Record<'file' | 'sha256' | 'repository' | 'commit' | 'path', string>

/** By the design's name. A pinned copy goes before the publisher's, since it has a checksum. */
export function sources(): Map<string, Source> {
  return new Map([...publishers(), ...pinned()])
}

function* publishers(): Generator<[string, Source], void> {
  for (const [suite, { designs = [], archive, loose } = {}] of Object.entries(SUITES)) {
    const remote = (address: string): RemoteFile => ({ name: posix.basename(address), address })
    for (const design of designs) {
      const folder = `${suite}/${design}`
      if (archive) yield [folder, { folder, files: [remote(archive(design))], isArchive: true }]
      if (loose)
        yield [folder, { folder, files: ['blocks', 'nets', 'pl'].map((end) => remote(`${loose}/${design}.${end}`)) }]
    }
  }
}

function* pinned(): Generator<[string, Source], void> {
  const text = readFileSync(join(packageRoot, 'datasets', 'sources.csv'), 'utf8')
  const folders = new Map<string, RemoteFile[]>()
  for (const pin of parse<Pin>(text, { header: true, comments: '#', skipEmptyLines: true }).data) {
    const path = pin.path.split('/').map(encodeURIComponent).join('/')
    const address = `https://raw.githubusercontent.com/${pin.repository}/${pin.commit}/${path}`
    const { dir: folder, base: name } = posix.parse(pin.file)
    const file = { name, address, sha256: pin.sha256 }
    if (folder.includes('/')) folders.set(folder, [...(folders.get(folder) ?? []), file])
    else yield [nameOfLoneFile(folder, name)!, { folder, files: [file] }]
  }
  for (const [folder, files] of folders) {
    const names = files.map(({ name }) => name)
    for (const [design] of designsInFolder(folder, names)) yield [design, { folder, files }]
  }
}
