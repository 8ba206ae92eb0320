// papermill has no TypeScript. With `-l python` it writes its parameters as Python, which is near enough to translate.

const HEADING = /^# Parameters\r?\n/
const STRING_OR_WORD = /float\(["'](-?inf|nan)["']\)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b(?:True|False|None)\b/g
const VALUES: Readonly<Record<string, string>> = {
  True: 'true',
  False: 'false',
  None: 'null',
  nan: 'NaN',
  inf: 'Infinity',
  '-inf': '-Infinity',
}

/** They become assignments, so a name that the notebook does not declare is an error, and so is a value of another type. */
export function withoutPython(cell: string): string {
  if (!HEADING.test(cell)) return cell
  return cell
    .replace(HEADING, '// Parameters\n')
    .replace(
      STRING_OR_WORD,
      (text, special?: string) =>
        VALUES[special ?? text] ??
        text.replace(/\\(?:U([\da-f]{8})|.)/gi, (escape, code?: string) => (code ? `\\u{${code}}` : escape)),
    )
    .concat('\nvoid 0')
}
