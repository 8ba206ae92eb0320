// How files under a data folder become names. Paths here are relative, with forward slashes.

const LEADING_FILES = ['aux', 'blocks', 'yal', 'def', 'netD', 'net'].map(
  (ending) => new RegExp(`\\.${ending}(\\.gz)?$`),
)
const LONE_FILE = /(?<!^(readme|licen[cs]e|notes))\.(hgr|graph|gr|txt)(\.gz)?$/i

/** The name of the design that a file in a suite's folder is, if it is one. */
export function nameOfLoneFile(suite: string, file: string): string | undefined {
  return LONE_FILE.test(file) ? `${suite}/${file.replace(LONE_FILE, '')}` : undefined
}

/** The designs among the files of SUITE/DESIGN, each with its leading file. Several DEF files are a design each. */
export function designsInFolder(folder: string, files: readonly string[]): [name: string, file: string][] {
  const ending = LEADING_FILES.find((ending) => files.some((file) => ending.test(file)))
  if (!ending) return []
  const leading = files.filter((file) => ending.test(file))
  if (ending.test('.def') && leading.length > 1)
    return leading.map((file) => [`${folder}/${file.replace(ending, '')}`, file])
  return [[folder, leading.find((file) => folder.endsWith(`/${file.replace(ending, '')}`)) ?? leading[0]]]
}
